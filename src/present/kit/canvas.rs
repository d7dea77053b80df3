//! A grid on which lines are drawn that join up, and labels are placed.

use std::collections::BTreeMap;

use super::glyphs::Glyphs;
use super::text::{Line, Role};

/// The directions in which lines leave a cell, as a set of the four bits below.
pub(crate) type Arms = u8;

pub(crate) const UP: Arms = 1;
pub(crate) const DOWN: Arms = 2;
pub(crate) const LEFT: Arms = 4;
pub(crate) const RIGHT: Arms = 8;

/// The character with arms in these directions.
pub(crate) fn glyph(arms: Arms) -> &'static str {
    let has = |arm: Arms| arms & arm != 0;
    match (has(UP), has(DOWN), has(LEFT), has(RIGHT)) {
        (false, false, false, false) => " ",
        (_, _, false, false) => "│",
        (false, false, _, _) => "─",
        (true, false, true, false) => "╯",
        (true, false, false, true) => "╰",
        (false, true, true, false) => "╮",
        (false, true, false, true) => "╭",
        (true, true, true, false) => "┤",
        (true, true, false, true) => "├",
        (true, false, true, true) => "┴",
        (false, true, true, true) => "┬",
        (true, true, true, true) => "┼",
    }
}

/// A stroke is faint unless it belongs to what the step is about.
pub(crate) fn stroke(text: &str, active: bool) -> Line {
    Line::default().and(if active { Role::Rule } else { Role::Faint }, text)
}

#[derive(Default)]
struct Cell {
    arms: Arms,
    active: bool,
}

/// What has been drawn on one line, by column.
#[derive(Default)]
struct Row {
    strokes: BTreeMap<usize, Cell>,
    labels: BTreeMap<usize, Line>,
    /// Each of one column, and shown only where there is nothing else.
    underlays: BTreeMap<usize, Line>,
}

impl Row {
    fn line(self, glyphs: Glyphs) -> Line {
        let mut parts = self.labels;
        for (x, cell) in self.strokes {
            parts.entry(x).or_insert_with(|| stroke(glyph(cell.arms), cell.active));
        }
        for (x, underlay) in self.underlays {
            parts.entry(x).or_insert(underlay);
        }
        let mut line = Line::default();
        let mut column = 0;
        for (x, part) in parts {
            if x < column {
                // It lies under a label that began further left.
                continue;
            }
            if x > column {
                line = line.then(Line::blanks(x - column));
            }
            column = x + part.width(glyphs);
            line.append(part);
        }
        line
    }
}

#[derive(Default)]
pub(crate) struct Canvas {
    rows: Vec<Row>,
}

impl Canvas {
    fn row(&mut self, y: usize) -> &mut Row {
        if self.rows.len() <= y {
            self.rows.resize_with(y + 1, Row::default);
        }
        &mut self.rows[y]
    }

    /// Adds arms to a cell, which keeps those that it has.
    pub fn arms(&mut self, x: usize, y: usize, arms: Arms, active: bool) {
        let cell = self.row(y).strokes.entry(x).or_default();
        cell.arms |= arms;
        cell.active |= active;
    }

    /// A line along row `y`, between the middles of two columns.
    pub fn across(&mut self, from: usize, to: usize, y: usize, active: bool) {
        for x in from.min(to)..from.max(to) {
            self.arms(x, y, RIGHT, active);
            self.arms(x + 1, y, LEFT, active);
        }
    }

    /// A line along column `x`, between the middles of two rows.
    pub fn upright(&mut self, x: usize, from: usize, to: usize, active: bool) {
        for y in from.min(to)..from.max(to) {
            self.arms(x, y, DOWN, active);
            self.arms(x, y + 1, UP, active);
        }
    }

    /// A label hides the strokes under it.
    pub fn label(&mut self, x: usize, y: usize, label: Line) {
        self.row(y).labels.insert(x, label);
    }

    pub fn underlay(&mut self, x: usize, y: usize, sign: Line) {
        self.row(y).underlays.insert(x, sign);
    }

    pub fn lines(self, glyphs: Glyphs) -> Vec<Line> {
        self.rows.into_iter().map(|row| row.line(glyphs)).collect()
    }
}
