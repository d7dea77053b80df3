//! The table that every stage of lexing draws: a label, two cells that wrap, and a note.

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::Viewport;
use crate::present::kit::pretty::{Doc, Sink};
use crate::present::kit::text::{Line, Mark, styled};

/// The blanks between two columns.
const GAP: usize = 2;

/// Labels and notes get at least so many columns, so that the cells stay put from step to step.
const USUAL_LABEL: usize = 10;

pub(super) struct TableRow {
    pub label: Line,
    pub left: Doc,
    pub right: Doc,
    pub note: Line,
}

impl TableRow {
    pub fn heads(label: &str, left: &str, right: &str) -> TableRow {
        let head = |text: &str| cell(styled![Faint text]);
        TableRow {
            label: styled![Faint label],
            left: head(left),
            right: head(right),
            note: Line::default(),
        }
    }
}

/// A line as a cell, which may break after any piece that ends in a blank.
pub(super) fn cell(line: Line) -> Doc {
    let mut doc = Doc::default();
    for piece in line.0 {
        let text = piece.text.strip_suffix(' ');
        doc.text(piece.role, text.unwrap_or(&piece.text), piece.mark == Mark::Changed);
        if text.is_some() {
            doc.gap();
        }
    }
    doc
}

pub(super) fn table(rows: Vec<TableRow>, view: Viewport) -> Vec<Line> {
    let glyphs = view.glyphs;
    let widest = |part: fn(&TableRow) -> Line| {
        rows.iter().map(|row| part(row).width(glyphs)).max().unwrap_or(0)
    };
    let label_width = widest(|row| row.label.clone()).max(USUAL_LABEL).min(view.width / 3);
    let note_width = widest(|row| row.note.clone());
    let note_gap = if note_width > 0 { GAP } else { 0 };
    let room = view.width.saturating_sub(label_width + 2 * GAP + note_gap + note_width);
    let left_width = left_share(
        room,
        widest(|row| row.left.clone().line()),
        widest(|row| row.right.clone().line()),
    );
    let right_width = room - left_width;

    let mut lines = Vec::new();
    for row in rows {
        let columns = [
            (row.label.wrapped(label_width, glyphs), label_width + GAP),
            (row.left.lines(left_width, glyphs), left_width + GAP),
            (row.right.lines(right_width, glyphs), right_width + note_gap),
            (vec![row.note], 0),
        ];
        lines.extend(side_by_side(&columns, glyphs));
    }
    lines
}

/// Half of the room, unless one cell needs more and the other can spare it.
fn left_share(room: usize, left: usize, right: usize) -> usize {
    let half = room / 2;
    if right > half {
        left.min(half).max(room.saturating_sub(right))
    } else {
        left.clamp(half, room - right)
    }
}

/// Each column comes with its width.
fn side_by_side(columns: &[(Vec<Line>, usize)], glyphs: Glyphs) -> Vec<Line> {
    let height = columns.iter().map(|(lines, _)| lines.len()).max().unwrap_or(0);
    let mut joined = vec![Line::default(); height];
    for (lines, width) in columns {
        for (index, line) in joined.iter_mut().enumerate() {
            let own = lines.get(index).cloned().unwrap_or_default();
            line.0.extend(own.padded(*width, glyphs).0);
        }
    }
    joined
}

/// The first of `versions` that has at most `height` lines, or else the last.
pub(super) fn first_that_fits(
    height: usize,
    versions: impl IntoIterator<Item = Vec<Line>>,
) -> Vec<Line> {
    let mut lines = Vec::new();
    for version in versions {
        lines = version;
        if lines.len() <= height {
            break;
        }
    }
    lines
}
