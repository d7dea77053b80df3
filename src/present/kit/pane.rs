//! A pane and its body. Rows are made on demand, so that a frame costs what is visible and no more.

use super::glyphs::Glyphs;
use super::sign::Sign;
use super::text::{Line, Link, Role, styled};
use super::working::{Commentary, Remark};
use crate::source::{Problem, Span};
use std::ops::Range;
use std::rc::Rc;

/// The room that a pane has, and what the user has done to it.
#[derive(Clone, Copy)]
pub(crate) struct Viewport {
    pub width: usize,
    pub height: usize,
    pub selection: Option<Link>,
    /// Steps to the side, from where the pane would be by itself.
    pub pan: isize,
    pub glyphs: Glyphs,
}

impl Viewport {
    pub fn span(&self) -> Option<Span> {
        if let Some(Link::Text(span)) = self.selection { Some(span) } else { None }
    }

    pub fn state(&self) -> Option<usize> {
        if let Some(Link::State(state)) = self.selection { Some(state) } else { None }
    }
}

#[derive(Default)]
pub(crate) struct Row {
    pub lines: Vec<Line>,
    pub link: Option<Link>,
}

impl From<Line> for Row {
    fn from(line: Line) -> Row {
        Row { lines: vec![line], link: None }
    }
}

impl From<Vec<Line>> for Row {
    fn from(lines: Vec<Line>) -> Row {
        Row { lines, link: None }
    }
}

impl Row {
    pub fn at(self, span: Span) -> Row {
        Row { link: Some(Link::Text(span)), ..self }
    }
}

/// What Enter opens.
pub(crate) struct Detail {
    pub title: String,
    /// Each with the working to show while it is the latest.
    pub parts: Vec<(Vec<Line>, Option<Commentary>)>,
}

type ByRow<'a, T> = Box<dyn Fn(usize) -> T + 'a>;
/// What Enter opens for a row, given the width.
type Opener<'a> = Box<dyn Fn(usize, usize) -> Option<Detail> + 'a>;
/// Finds a row or a column of a table by its heading: the row, and the pan that shows the column.
type Locator<'a> = Box<dyn Fn(&str) -> Option<(Option<usize>, isize)> + 'a>;

pub(crate) struct Body<'a> {
    /// Lines that stay put above and below the rows.
    pub header: Vec<Line>,
    pub footer: Vec<Line>,
    pub rows: usize,
    pub row: ByRow<'a, Row>,
    /// The row to keep in view.
    pub current: Option<usize>,
    /// Further rows that the step reads, to be in view with the current one.
    pub kept: Option<Range<usize>>,
    /// A row to keep in view instead, as the user has selected its text elsewhere.
    pub linked: Option<usize>,
    /// Whether the current row gets a `▶`, in a margin of [`POINTER`] columns.
    pub pointer: Option<bool>,
    pub open: Option<Opener<'a>>,
    /// In a drawing, the things that the arrow keys go through in place of rows.
    pub stops: Vec<Link>,
    pub locate: Option<Locator<'a>>,
    /// The signs that the body may use.
    pub signs: Vec<Sign>,
    /// A drawing stands in the middle of a pane that is wider.
    pub indent: usize,
}

pub(crate) const POINTER: usize = 2;

impl<'a> Body<'a> {
    pub fn new<R: Into<Row>>(rows: usize, row: impl Fn(usize) -> R + 'a) -> Body<'a> {
        let row = Box::new(move |index| row(index).into());
        Body {
            header: Vec::new(),
            footer: Vec::new(),
            rows,
            row,
            current: None,
            kept: None,
            linked: None,
            pointer: None,
            open: None,
            stops: Vec::new(),
            locate: None,
            signs: Vec::new(),
            indent: 0,
        }
    }

    pub fn of(lines: Vec<Line>) -> Body<'a> {
        Body::new(lines.len(), move |index| lines[index].clone())
    }

    /// A few words in place of content.
    pub fn note(text: &str, view: Viewport) -> Body<'a> {
        Body::of(Line::prose(Role::Faint, text).wrapped(view.width, view.glyphs))
    }

    pub fn problem(problem: &Problem, view: Viewport) -> Body<'a> {
        let Remark { headline, more } = Remark::problem(problem);
        let lines = [headline, Line::default(), more].into_iter();
        Body::of(lines.flat_map(|line| line.wrapped(view.width, view.glyphs)).collect())
    }

    pub fn pointing(self, current: Option<usize>) -> Body<'a> {
        Body { current, pointer: Some(current.is_some()), ..self }
    }

    pub fn showing(self, current: Option<usize>) -> Body<'a> {
        Body { current, ..self }
    }

    pub fn keeping(self, rows: Range<usize>) -> Body<'a> {
        Body { kept: Some(rows), ..self }
    }

    /// Asks for every row to be in view.
    pub fn whole(self) -> Body<'a> {
        let rows = 0..self.rows;
        self.keeping(rows)
    }

    pub fn keyed(mut self, signs: impl IntoIterator<Item = Sign>) -> Body<'a> {
        self.signs.extend(signs);
        self
    }

    /// For a second text on the screen, whose places mean nothing to the other panes.
    pub fn unlinked(self) -> Body<'a> {
        let linked_row = self.row;
        let row = Box::new(move |index| {
            let lines: Vec<Line> =
                linked_row(index).lines.into_iter().map(Line::unlinked).collect();
            Row::from(lines)
        });
        Body { row, stops: Vec::new(), ..self }
    }

    pub fn opening(self, open: impl Fn(usize, usize) -> Option<Detail> + 'a) -> Body<'a> {
        Body { open: Some(Box::new(open)), ..self }
    }

    /// A drawing that may be wider than the pane, moved so that `focus` is in view.
    pub fn drawing(lines: Vec<Line>, focus: Option<(usize, usize)>, view: Viewport) -> Body<'a> {
        let width = lines.iter().map(|line| line.width(view.glyphs)).max().unwrap_or(0);
        let focus_line = focus.map(|(_, line)| line);
        if width <= view.width {
            let indent = (view.width - width) / 2;
            return Body { indent, ..Body::of(lines).showing(focus_line) };
        }
        let excess = width - view.width;
        let focus_column = focus.map_or(0, |(column, _)| column);
        let centred = focus_column.saturating_sub(view.width / 2).min(excess);
        let hidden = centred.saturating_add_signed(view.pan * COLUMNS_A_PAN).min(excess);
        let shifted = lines.into_iter().map(|line| without_first(hidden, line, view.glyphs));
        Body::of(shifted.collect()).showing(focus_line)
    }
}

/// How far one press of a key moves a drawing to the side.
const COLUMNS_A_PAN: isize = 8;

/// The line from column `hidden` on, with `…` in that column if anything is lost.
fn without_first(hidden: usize, line: Line, glyphs: Glyphs) -> Line {
    if hidden == 0 {
        return line;
    }
    let (lost, kept) = line.split_at(hidden + 1, glyphs);
    let sign = if lost.plain().trim().is_empty() { " " } else { "…" };
    styled![Cut sign].then(kept)
}

#[derive(Clone)]
pub(crate) struct Pane<'a> {
    pub name: &'static str,
    /// Stands after the name in the border.
    pub caption: String,
    /// Does the current step happen here?
    pub active: bool,
    /// Can the step be checked without it?
    pub is_extra: bool,
    /// The columns that it asks for, where they are not to be measured.
    pub width: Option<usize>,
    /// The lines that it asks for at least.
    pub height: Option<usize>,
    /// Does it keep to `height`, as a strip above other panes?
    pub is_strip: bool,
    /// Called to measure the pane as well as to draw it.
    pub body: Rc<dyn Fn(Viewport) -> Body<'a> + 'a>,
}

impl<'a> Pane<'a> {
    pub fn new(name: &'static str, body: impl Fn(Viewport) -> Body<'a> + 'a) -> Pane<'a> {
        Pane {
            name,
            caption: String::new(),
            active: false,
            is_extra: false,
            width: None,
            height: None,
            is_strip: false,
            body: Rc::new(body),
        }
    }

    pub fn note(name: &'static str, text: &'a str) -> Pane<'a> {
        Pane::new(name, move |view| Body::note(text, view))
    }

    pub fn active(self, active: bool) -> Pane<'a> {
        Pane { active, ..self }
    }

    pub fn captioned(self, caption: impl Into<String>) -> Pane<'a> {
        Pane { caption: caption.into(), ..self }
    }

    /// Adds signs to those of its body.
    pub fn keyed(self, signs: impl IntoIterator<Item = Sign>) -> Pane<'a> {
        let signs: Vec<Sign> = signs.into_iter().collect();
        let body = self.body;
        Pane { body: Rc::new(move |view| body(view).keyed(signs.clone())), ..self }
    }

    /// Makes it give way to the other panes, and be left out where they need all the room.
    pub fn extra(self) -> Pane<'a> {
        Pane { is_extra: true, ..self }
    }

    /// The widest that its content gets in the stage, so that the borders stay put as it changes.
    pub fn wide(self, columns: usize) -> Pane<'a> {
        Pane { width: Some(columns), ..self }
    }

    /// The tallest that its content gets in the stage, for the same reason.
    pub fn tall(self, lines: usize) -> Pane<'a> {
        Pane { height: Some(lines), ..self }
    }

    /// Keeps it to so many lines, of which it gives up all but its current row if others need them.
    pub fn strip(self, lines: usize) -> Pane<'a> {
        Pane { height: Some(lines), is_strip: true, ..self }
    }

    pub fn title(&self) -> Line {
        title(self.name, &self.caption)
    }
}

/// What stands in the top border of a box.
pub(crate) fn title(name: &str, caption: &str) -> Line {
    let gap = if caption.is_empty() { "" } else { "  " };
    styled![Heading " ", Heading name, Faint gap, Faint caption, Plain " "]
}
