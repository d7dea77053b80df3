//! A table that scrolls both ways with its headings fixed. Only the cells in view are made.

use std::rc::Rc;

use super::text::{Line, Link, Mark, Role, labelled, styled};
use crate::present::export::Figure;
use crate::present::scene::{Body, POINTER, Row, Viewport};
use crate::source::Result;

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
}

impl<'a> Grid<'a> {
    /// A column is at least as wide as its heading.
    pub fn new(
        columns: impl IntoIterator<Item = (Line, usize)>,
        rows: usize,
        cell: impl Fn(usize, usize) -> Line + 'a,
    ) -> Grid<'a> {
        let columns = columns.into_iter();
        Grid {
            columns: columns.collect(),
            rows,
            cell: Rc::new(cell),
            link: None,
            current: None,
            last_wraps: false,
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
        let heading: Vec<String> =
            self.columns.iter().map(|(heading, _)| heading.plain()).collect();
        let row =
            |row| (0..self.columns.len()).map(|column| (self.cell)(row, column).plain()).collect();
        Figure::table(
            title,
            &heading.iter().map(String::as_str).collect::<Vec<_>>(),
            (0..self.rows).map(row),
        )
    }

    /// The columns that fit: the first, and a stretch round `focus`.
    fn visible(&self, focus: usize, width: usize) -> Vec<usize> {
        let mut room = width.saturating_sub(self.columns[0].1 + 1);
        let mut fits = |column: usize| {
            self.columns
                .get(column)
                .and_then(|(_, width)| room.checked_sub(width + 1))
                .map(|left| room = left)
                .is_some()
        };
        let (mut first, mut end) = (focus, focus + 1);
        fits(focus);
        loop {
            let (left, right) = (first > 1 && fits(first - 1), fits(end));
            (first, end) = (first - usize::from(left), end + usize::from(right));
            if !left && !right {
                return std::iter::once(0).chain(first..end.min(self.columns.len())).collect();
            }
        }
    }

    pub fn body(mut self, view: Viewport) -> Body<'a> {
        for (heading, width) in &mut self.columns {
            *width = heading.width(view.glyphs).min(16).max(*width);
        }
        let own_focus = self.current.and_then(|current| current.1).unwrap_or(1);
        let focus = own_focus.saturating_add_signed(view.pan).min(self.columns.len() - 1).max(1);
        let visible = self.visible(focus, view.width.saturating_sub(POINTER + 1));
        let (more_left, more_right) = (
            visible.get(1).is_some_and(|&first| first > 1),
            visible[visible.len() - 1] + 1 < self.columns.len(),
        );
        let needed: usize = visible.iter().map(|&column| self.columns[column].1 + 2).sum();
        let air = usize::from(!more_left && !more_right && needed + POINTER <= view.width);
        let mut widths: Vec<(usize, usize)> = visible
            .into_iter()
            .map(|column| (column, self.columns[column].1 + air * column.min(1)))
            .collect();
        let wrapping = widths
            .pop_if(|last| self.last_wraps && last.0 + 1 == self.columns.len())
            .map(|last| last.0);
        let lay_out = move |cell: &dyn Fn(usize) -> Line, divider: &str| {
            let mut cells = widths.iter().map(|&(column, width)| {
                cell(column).clipped(width, view.glyphs).padded(width, view.glyphs)
            });
            let line = cells
                .next()
                .unwrap_or_default()
                .and(Role::Faint, divider)
                .then(Line::joined(cells, " "));
            match wrapping {
                Some(last) => labelled(
                    line.and(Role::Plain, " "),
                    cell(last),
                    view.width.saturating_sub(POINTER),
                    view.glyphs,
                ),
                None => vec![line],
            }
        };
        let is_focus = |column| {
            column == focus
                && (view.pan != 0 || self.current.is_some_and(|current| current.1.is_some()))
        };
        let heading = lay_out(
            &|column| self.columns[column].0.clone().marked_if(is_focus(column), Mark::Linked),
            if more_left { " ‹" } else { "  " },
        );
        let header = vec![
            styled![Plain " ".repeat(POINTER)]
                .then(heading[0].clone())
                .and(Role::Faint, if more_right { "›" } else { "" }),
        ];
        let Grid { columns, rows, cell, link, current, .. } = self;
        let first_cells = cell.clone();
        let row = move |row: usize| {
            let marked = |column| match (cell(row, column), current == Some((row, Some(column)))) {
                (empty, true) if empty.is_empty() => styled![Plain "  "].marked(Mark::Wrong),
                (content, in_use) => content.marked_if(in_use, Mark::Changed),
            };
            Row { lines: lay_out(&marked, "  "), link: link.map(|link| link(row)) }
        };
        let locate = move |wanted: &str| {
            let column = |is_it: &dyn Fn(String) -> bool| {
                Some((
                    None,
                    columns.iter().position(|(heading, _)| is_it(heading.plain()))? as isize
                        - own_focus as isize,
                ))
            };
            let row = || {
                (0..rows).find(|&row| {
                    first_cells(row, 0).plain().trim_matches([' ', '→', '>', '*']) == wanted
                })
            };
            column(&|heading| heading == wanted)
                .or_else(|| Some((Some(row()?), view.pan)))
                .or_else(|| column(&|heading| heading.eq_ignore_ascii_case(wanted)))
        };
        let current = view
            .state()
            .filter(|&state| link.is_some() && state < rows)
            .or(current.map(|current| current.0));
        Body { header, locate: Some(Box::new(locate)), ..Body::new(rows, row).pointing(current) }
    }
}
