//! Tables that run over pages. One that is too wide is cut into parts, each with the first column.

use super::escape::escaped;
use crate::source::escape::grouped;

/// TeX's memory bounds what can be set.
const MOST_CHARS: usize = 2_000_000;
/// The characters of typewriter type that fit across the page, and the width of one.
const PAGE_CHARS: usize = 130;
const CHAR_EMS: f32 = 0.525;
/// The space between two columns, in characters.
const GAP: usize = 3;
/// A table of so few columns is never cut into parts: its cells wrap instead.
const FEW_COLUMNS: usize = 5;
/// In a table of more, no column counts as wider than this.
const WIDEST_OF_MANY: usize = 30;
const NARROWEST_WRAPPED: usize = 4;

pub(super) struct Table<'a> {
    heading: &'a [String],
    rows: &'a [Vec<String>],
    /// Of each column in characters, with its gap.
    widths: Vec<usize>,
}

impl<'a> Table<'a> {
    pub fn new(heading: &'a [String], rows: &'a [Vec<String>]) -> Table<'a> {
        let count = rows.iter().map(Vec::len).max().unwrap_or(0).max(heading.len()).max(1);
        let widest = if count <= FEW_COLUMNS { PAGE_CHARS } else { WIDEST_OF_MANY };
        let mut widths = vec![GAP; count];
        for row in rows.iter().map(Vec::as_slice).chain([heading]) {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = (cell.chars().count().min(widest) + GAP).max(*width);
            }
        }
        Table { heading, rows, widths }
    }

    pub fn set(&self) -> String {
        let parts = self.parts();
        parts.iter().map(|columns| self.set_part(columns, MOST_CHARS / parts.len())).collect()
    }

    /// The columns of each part.
    fn parts(&self) -> Vec<Vec<usize>> {
        let mut parts = Vec::new();
        let mut part = vec![0];
        for (column, width) in self.widths.iter().enumerate().skip(1) {
            let used: usize = part.iter().map(|&column| self.widths[column]).sum();
            if self.widths.len() > FEW_COLUMNS && used + width > PAGE_CHARS {
                parts.push(std::mem::replace(&mut part, vec![0]));
            }
            part.push(column);
        }
        parts.push(part);
        parts
    }

    /// Rows are left out once the part has taken `room` characters.
    fn set_part(&self, columns: &[usize], room: usize) -> String {
        let specifiers = self.specifiers(columns);
        let mut out = format!("{{\\ttfamily\n\\begin{{longtable}}[l]{{{specifiers}}}\n");
        if !self.heading.is_empty() {
            // The heading is set before the rows. Without a hidden row of their widest cells,
            // only a second run would align it.
            out += &(cells(&self.widest_cells(columns), columns) + " \\kill\n");
            out += &(cells(self.heading, columns) + " \\\\\n\\hline\\endhead\n");
        }
        for (index, row) in self.rows.iter().enumerate() {
            if out.len() > room {
                let more = format!("… and {} more rows", grouped(self.rows.len() - index));
                out += &(cells(&[more], columns) + " \\\\\n");
                break;
            }
            out += &(cells(row, columns) + " \\\\\n");
        }
        out + "\\end{longtable}}\n"
    }

    /// Where the columns do not all fit, those wider than a fair share wrap in what is left.
    fn specifiers(&self, columns: &[usize]) -> String {
        let fair = PAGE_CHARS / columns.len();
        let widths = columns.iter().map(|&column| self.widths[column]);
        let (narrow, wide): (Vec<usize>, Vec<usize>) =
            widths.clone().partition(|&width| width <= fair);
        let spare = PAGE_CHARS.saturating_sub(narrow.iter().sum());
        let must_wrap = wide.iter().sum::<usize>() > spare;
        let specifier = |width: usize| {
            if width <= fair || !must_wrap {
                return "l".to_owned();
            }
            let chars = (spare / wide.len()).saturating_sub(GAP).max(NARROWEST_WRAPPED);
            format!(">{{\\raggedright\\arraybackslash}}p{{{:.1}em}}", chars as f32 * CHAR_EMS)
        };
        widths.map(specifier).collect()
    }

    fn widest_cells(&self, columns: &[usize]) -> Vec<String> {
        let mut widest = vec![String::new(); self.widths.len()];
        for &column in columns.iter().filter(|&&column| column < self.heading.len()) {
            let cells = self.rows.iter().filter_map(|row| row.get(column));
            if let Some(cell) = cells.max_by_key(|cell| cell.chars().count()) {
                widest[column].clone_from(cell);
            }
        }
        widest
    }
}

/// These columns of a row, which may be short.
fn cells(row: &[String], columns: &[usize]) -> String {
    let cell = |&column: &usize| row.get(column).map_or(String::new(), |cell| escaped(cell));
    columns.iter().map(cell).collect::<Vec<_>>().join(" & ")
}
