//! A table that scrolls both ways with its headings fixed. Only the cells in view are made.

use std::rc::Rc;

use super::glyphs::Glyphs;
use super::pane::{Body, POINTER, Row, Viewport};
use super::sign::Sign;
use super::text::{Line, Link, Mark, Role, labelled};
use crate::present::export::Figure;
use crate::source::Result;

/// A longer heading does not widen its column.
const LONGEST_HEADING: usize = 16;
/// The column for the `›` that says that more lies to the right.
const SCROLL_SIGN: usize = 1;
/// The columns between the first column and the others.
const DIVIDER: usize = 2;
/// What may stand round the name of a state, and need not be typed to find it.
const STATE_SIGNS: [char; 4] = [' ', '→', '>', '*'];

pub(crate) struct Grid<'a> {
    /// The heading and the width of each column. The first column stays put.
    pub columns: Vec<(Line, usize)>,
    pub rows: usize,
    pub cell: Rc<dyn Fn(usize, usize) -> Line + 'a>,
    pub link: Option<fn(usize) -> Link>,
    /// The row in use, and the column if one cell of it is.
    pub current: Option<(usize, Option<usize>)>,
    /// Whether the last column takes all the room that is left, and wraps in it.
    pub last_wraps: bool,
    /// Names over the headings, each with the first of the columns that it is for.
    pub sections: Vec<(usize, &'static str)>,
}

impl<'a> Grid<'a> {
    /// A column is at least as wide as its heading.
    pub fn new(
        columns: impl IntoIterator<Item = (Line, usize)>,
        rows: usize,
        cell: impl Fn(usize, usize) -> Line + 'a,
    ) -> Grid<'a> {
        Grid {
            columns: columns.into_iter().collect(),
            rows,
            cell: Rc::new(cell),
            link: None,
            current: None,
            last_wraps: false,
            sections: Vec::new(),
        }
    }

    pub fn at(self, current: Option<(usize, Option<usize>)>) -> Grid<'a> {
        Grid { current, ..self }
    }

    /// For a table whose rows are the states of an automaton.
    pub fn of_states(self) -> Grid<'a> {
        Grid { link: Some(Link::State), ..self }
    }

    pub fn figure(&self, title: impl Into<String>) -> Result<Figure> {
        let headings: Vec<String> =
            self.columns.iter().map(|(heading, _)| heading.plain()).collect();
        let headings: Vec<&str> = headings.iter().map(String::as_str).collect();
        let row =
            |row| (0..headings.len()).map(|column| (self.cell)(row, column).plain()).collect();
        Figure::table(title, &headings, (0..self.rows).map(row))
    }

    pub fn body(self, view: Viewport) -> Body<'a> {
        let focus =
            self.own_focus().saturating_add_signed(view.pan).min(self.columns.len() - 1).max(1);
        let window = self.window(focus, view);
        let mut header = Vec::from_iter(self.section_names(&window, view));
        header.push(self.header(&window, focus, view));
        let signs = window.signs(view);
        let current = match view.state() {
            Some(state) if self.link.is_some() && state < self.rows => Some(state),
            _ => self.current.map(|(row, _)| row),
        };
        let grid = Rc::new(self);
        let searched = grid.clone();
        let body = Body::new(grid.rows, move |row| grid.row(row, &window, view)).pointing(current);
        let locate = Box::new(move |wanted: &str| searched.locate(wanted, view));
        Body { header, locate: Some(locate), signs, ..body }
    }

    fn column_in_use(&self) -> Option<usize> {
        self.current.and_then(|(_, column)| column)
    }

    /// The column that is kept in view until the user scrolls.
    fn own_focus(&self) -> usize {
        self.column_in_use().unwrap_or(1)
    }

    pub fn width(&self, column: usize, glyphs: Glyphs) -> usize {
        let (heading, width) = &self.columns[column];
        heading.width(glyphs).min(LONGEST_HEADING).max(*width)
    }

    /// The first column, and as many round `focus` as fit.
    fn window(&self, focus: usize, view: Viewport) -> Window {
        let count = self.columns.len();
        let width = |column| self.width(column, view.glyphs);
        let mut room = view.width.saturating_sub(POINTER + SCROLL_SIGN + width(0) + 1);
        let mut take_room = |column: usize| {
            let fits = column < count && width(column) < room;
            if fits {
                room -= width(column) + 1;
            }
            fits
        };
        take_room(focus);
        let mut shown = focus..focus + 1;
        loop {
            let before = shown.clone();
            if shown.start > 1 && take_room(shown.start - 1) {
                shown.start -= 1;
            }
            if take_room(shown.end) {
                shown.end += 1;
            }
            if shown == before {
                break;
            }
        }
        shown.end = shown.end.min(count);
        let more_left = shown.start > 1;
        let more_right = shown.end < count;
        // Where the whole table fits with room to spare, its columns stand two blanks apart.
        let airy_width: usize = shown.clone().chain([0]).map(|column| width(column) + 2).sum();
        let is_airy = !more_left && !more_right && airy_width + POINTER <= view.width;
        let mut columns: Vec<(usize, usize)> =
            shown.map(|column| (column, width(column) + usize::from(is_airy))).collect();
        let wrapping = columns.pop_if(|(column, _)| self.last_wraps && *column + 1 == count);
        Window {
            first_width: width(0),
            columns,
            wrapping: wrapping.map(|(column, _)| column),
            more_left,
            more_right,
        }
    }

    /// Each name stands over the first column of its section that is in view.
    fn section_names(&self, window: &Window, view: Viewport) -> Option<Line> {
        let mut line = Line::default();
        let mut indent = POINTER + window.first_width + DIVIDER;
        let mut named = None;
        for &(column, width) in &window.columns {
            let &(_, name) = self.sections.iter().rfind(|&&(first, _)| first <= column)?;
            if named != Some(name) {
                line.push(Role::Plain, " ");
                let start = indent.min(view.width.saturating_sub(name.len()));
                line = line.padded(start, view.glyphs).and(Role::Faint, name);
                named = Some(name);
            }
            indent += width + 1;
        }
        named.and(Some(line))
    }

    fn header(&self, window: &Window, focus: usize, view: Viewport) -> Line {
        let mark = match self.column_in_use() {
            _ if view.pan != 0 => Mark::Linked,
            Some(_) => Mark::Changed,
            None => Mark::None,
        };
        let heading = |column: usize| {
            let (heading, _) = &self.columns[column];
            heading.clone().marked_if(column == focus && mark != Mark::None, mark)
        };
        let divider = if window.more_left { " ‹" } else { "  " };
        let line = window.lay_out(&heading, divider, view).swap_remove(0);
        Line::blanks(POINTER).then(line).and(Role::Faint, if window.more_right { "›" } else { "" })
    }

    fn row(&self, row: usize, window: &Window, view: Viewport) -> Row {
        let marked = |column| {
            let content = (self.cell)(row, column);
            if self.current != Some((row, Some(column))) {
                content
            } else if content.is_empty() {
                Line::blanks(2).marked(Mark::Wrong)
            } else {
                content.marked(Mark::Changed)
            }
        };
        Row { lines: window.lay_out(&marked, "  ", view), link: self.link.map(|link| link(row)) }
    }

    /// Finds a column or else a row by its heading: the row, and the pan that shows the column.
    fn locate(&self, wanted: &str, view: Viewport) -> Option<(Option<usize>, isize)> {
        let text = |heading: &Line| view.glyphs.spell(&heading.plain()).into_owned();
        let headings = || self.columns.iter().map(|(heading, _)| text(heading));
        let pan_to = |column: usize| (None, column as isize - self.own_focus() as isize);
        if let Some(column) = headings().position(|heading| heading == wanted) {
            return Some(pan_to(column));
        }
        let is_wanted =
            |&row: &usize| text(&(self.cell)(row, 0)).trim_matches(STATE_SIGNS) == wanted;
        if let Some(row) = (0..self.rows).find(is_wanted) {
            return Some((Some(row), view.pan));
        }
        headings().position(|heading| heading.eq_ignore_ascii_case(wanted)).map(pan_to)
    }
}

/// The columns that are in view.
struct Window {
    first_width: usize,
    /// Those after the first, each with its width.
    columns: Vec<(usize, usize)>,
    /// A last column that takes the room that is left.
    wrapping: Option<usize>,
    more_left: bool,
    more_right: bool,
}

impl Window {
    fn signs(&self, view: Viewport) -> Vec<Sign> {
        let mut signs = Vec::new();
        if self.more_left || self.more_right {
            let cue = if self.more_left { "‹" } else { "›" };
            signs.push(Sign::new(cue, "more columns").shown_as("‹ ›"));
        }
        if view.pan != 0 {
            signs.push(Sign::of_mark(Mark::Linked, "heading", "the column scrolled to"));
        }
        signs
    }

    fn lay_out(&self, cell: &dyn Fn(usize) -> Line, divider: &str, view: Viewport) -> Vec<Line> {
        let fitted =
            |column, width| cell(column).clipped(width, view.glyphs).padded(width, view.glyphs);
        let others = self.columns.iter().map(|&(column, width)| fitted(column, width));
        let line =
            fitted(0, self.first_width).and(Role::Faint, divider).then(Line::joined(others, " "));
        let Some(last) = self.wrapping else { return vec![line] };
        labelled(
            line.and(Role::Plain, " "),
            cell(last),
            view.width.saturating_sub(POINTER),
            view.glyphs,
        )
    }
}
