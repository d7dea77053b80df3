//! Figures as plain text.

use super::{Content, Figure};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, styled};

/// A wider cell pushes the rest of its own row along, and no other.
const WIDEST_ALIGNED: usize = 60;
/// A cell of so many bytes is sure to be wider than that, and is not measured.
const SURELY_TOO_WIDE: usize = WIDEST_ALIGNED * char::MAX_LEN_UTF8;

pub(super) fn document(figures: &[Figure], glyphs: Glyphs) -> String {
    let texts: Vec<String> = figures.iter().filter_map(|figure| text(figure, glyphs)).collect();
    texts.join("\n")
}

/// A graph has no text of its own: the table beside it says the same.
fn text(figure: &Figure, glyphs: Glyphs) -> Option<String> {
    let lines = match &figure.content {
        Content::Table { heading, rows } => aligned(heading, rows, glyphs),
        Content::Tree(diagram) => diagram.text(glyphs).collect(),
        Content::Graph(_) => return None,
    };
    let mut out = styled![Plain figure.title].spelt(glyphs).plain() + "\n";
    for line in lines {
        out.extend(["  ", line.spelt(glyphs).plain().trim_end(), "\n"]);
    }
    Some(out)
}

fn aligned(heading: &[String], rows: &[Vec<String>], glyphs: Glyphs) -> Vec<Line> {
    let mut rows: Vec<&[String]> = rows.iter().map(Vec::as_slice).collect();
    if !heading.is_empty() {
        rows.insert(0, heading);
    }
    let mut widths = vec![0; rows.iter().map(|row| row.len()).max().unwrap_or(0)];
    for (cell, column) in rows.iter().flat_map(|row| row.iter().zip(0..)) {
        if cell.len() < SURELY_TOO_WIDE {
            let width = styled![Plain cell].width(glyphs).min(WIDEST_ALIGNED);
            widths[column] = width.max(widths[column]);
        }
    }
    let padded = |(cell, &width): (&String, &usize)| {
        let line = styled![Plain cell];
        if cell.len() < SURELY_TOO_WIDE { line.padded(width, glyphs) } else { line }
    };
    rows.iter().map(|row| Line::joined(row.iter().zip(&widths).map(padded), "  ")).collect()
}
