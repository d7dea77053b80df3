//! The part of a finished table that a step looks at. The cells in use may lie far apart, so the
//! pane leaves out the rows and columns between them that it has no room for.

use super::tables::grid;
use crate::grammar::{Grammar, Symbol};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::grid::Grid;
use crate::present::kit::pane::{POINTER, Pane, Viewport};
use crate::present::kit::text::{Line, Mark};
use crate::present::scene::Look;
use crate::timeline::grammar::Table;

/// What a line has besides its columns: the pointer, a wider first gap, and the end of `GOTO`.
const TRIMMINGS: usize = POINTER + 4;

/// A pane with fewer lines does not spare one for the names `ACTION` and `GOTO`.
const LINES_FOR_SECTIONS: usize = 4;

/// So many rows are in view on the smallest screen.
const ROWS_THAT_FIT: usize = 2;

/// The row, and the column unless the input has something that is no terminal.
pub(super) type Place = (usize, Option<usize>);

pub(super) fn place(grammar: &Grammar, row: usize, symbol: Symbol) -> Place {
    let is_foreign = symbol == Symbol::T(grammar.foreign());
    (row, if is_foreign { None } else { Some(grid::column_of(grammar, symbol)) })
}

#[derive(Clone)]
pub(super) struct Lookup<'a> {
    pub grammar: &'a Grammar,
    pub table: Table<'a>,
    /// These are marked, and the first has the pointer.
    pub used: Vec<Place>,
    /// In view, but not marked.
    pub also_shown: Option<Place>,
    /// Is there no line to spare for the names `ACTION` and `GOTO`?
    pub is_squeezed: bool,
}

impl<'a> Lookup<'a> {
    /// The columns that the pane asks for.
    pub fn width(&self, look: Look) -> usize {
        asked_width(whole_width(&grid::finished(self.grammar, self.table, look.glyphs), look), look)
    }

    pub fn pane(self, look: Look) -> Pane<'a> {
        let whole = grid::finished(self.grammar, self.table, look.glyphs);
        let needed = whole_width(&whole, look);
        let width = asked_width(needed, look);
        // An excerpt must not be taken for the whole table.
        let caption = match whole.rows {
            _ if width < needed => "cut to the part in use".into(),
            ..=ROWS_THAT_FIT => String::new(),
            rows => format!("{rows} rows in all"),
        };
        let body = move |view: Viewport| {
            let whole = grid::finished(self.grammar, self.table, view.glyphs);
            // Once the user scrolls, it is to see what was left out.
            let shown = match view.pan {
                0 => self.excerpt(&whole, view),
                _ => whole.at(self.used.first().copied()),
            };
            shown.body(view).keyed(grid::signs(self.grammar, self.table))
        };
        Pane::new("Table", body).captioned(caption).wide(width)
    }

    fn excerpt(&self, whole: &Grid<'a>, view: Viewport) -> Grid<'a> {
        let has_sections = matches!(self.table, Table::Lr(_))
            && !self.is_squeezed
            && view.height >= LINES_FOR_SECTIONS;
        let wanted = || self.used.iter().chain(&self.also_shown);
        let lines = view.height.saturating_sub(1 + usize::from(has_sections));
        let rows = nearest(wanted().map(|&(row, _)| row), whole.rows, lines, |_| 1);
        let mut columns = nearest(
            wanted().filter_map(|&(_, column)| column).chain([0]),
            whole.columns.len(),
            view.width.saturating_sub(TRIMMINGS),
            |column| column_width(whole, column, view.glyphs),
        );

        // A few of the GOTO columns would pass for all of them.
        if columns.len() < whole.columns.len() {
            let is_wanted = |column| wanted().any(|&(_, own)| own == Some(column));
            columns.retain(|&column| column <= self.grammar.terminals.len() || is_wanted(column));
        }
        let among = |chosen: &[usize], index| chosen.partition_point(|&other| other < index);
        let current = self.used.first().map(|&(row, column)| {
            (among(&rows, row), column.map(|column| among(&columns, column)))
        });
        let mut sections = Vec::new();
        if has_sections {
            sections =
                vec![(1, "ACTION"), (among(&columns, 1 + self.grammar.terminals.len()), "GOTO")];
        }
        let headings: Vec<(Line, usize)> =
            columns.iter().map(|&column| whole.columns[column].clone()).collect();
        let own_cell = whole.cell.clone();
        let used = self.used.clone();
        let count = rows.len();
        let cell = move |row: usize, column: usize| {
            let is_used = used.contains(&(rows[row], Some(columns[column])));
            own_cell(rows[row], columns[column]).marked_if(is_used, Mark::Changed)
        };
        Grid { sections, ..Grid::new(headings, count, cell).at(current) }
    }
}

/// The columns that all of a table takes.
pub(super) fn whole_width(grid: &Grid, look: Look) -> usize {
    let widths = (0..grid.columns.len()).map(|column| column_width(grid, column, look.glyphs));
    TRIMMINGS + widths.sum::<usize>()
}

/// Up to two fifths of the screen.
fn asked_width(needed: usize, look: Look) -> usize {
    needed.min(look.width * 2 / 5 + TRIMMINGS)
}

/// With the blank after it.
fn column_width(grid: &Grid, column: usize, glyphs: Glyphs) -> usize {
    grid.width(column, glyphs) + 1
}

/// The `wanted` indexes below `count`, and then as many of those nearest to the first as `room`
/// holds, in order.
fn nearest(
    wanted: impl Iterator<Item = usize>,
    count: usize,
    room: usize,
    size: impl Fn(usize) -> usize,
) -> Vec<usize> {
    let mut chosen: Vec<usize> = wanted.collect();
    let centre = chosen.first().copied().unwrap_or(0);
    chosen.sort_unstable();
    chosen.dedup();
    let mut taken: usize = chosen.iter().copied().map(&size).sum();
    let outwards = (0..count).flat_map(|away| [centre.checked_sub(away), Some(centre + away)]);
    for index in outwards.flatten().filter(|&index| index < count) {
        if let Err(place) = chosen.binary_search(&index) {
            taken += size(index);
            if taken > room {
                break;
            }
            chosen.insert(place, index);
        }
    }
    chosen
}
