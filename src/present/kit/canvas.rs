//! A grid on which lines are drawn that join up, and labels are placed.

use std::collections::BTreeMap;

use super::glyphs::Glyphs;
use super::text::{Line, Role};

pub(crate) const UP: u8 = 1;
pub(crate) const DOWN: u8 = 2;
pub(crate) const LEFT: u8 = 4;
pub(crate) const RIGHT: u8 = 8;

/// The character with arms in these directions.
pub(crate) fn glyph(arms: u8) -> &'static str {
    [" ", "│", "│", "│", "─", "╯", "╮", "┤", "─", "╰", "╭", "├", "─", "┴", "┬", "┼"]
        [usize::from(arms)]
}

/// A stroke is faint unless it belongs to what the step is about.
pub(crate) fn stroke(text: &str, active: bool) -> Line {
    Line::default().and(if active { Role::Rule } else { Role::Faint }, text)
}

#[derive(Default)]
struct Row {
    /// The arms of each cell, and whether it is active.
    strokes: BTreeMap<usize, (u8, bool)>,
    labels: BTreeMap<usize, Line>,
}

#[derive(Default)]
pub(crate) struct Canvas(Vec<Row>);

impl Canvas {
    fn row(&mut self, y: usize) -> &mut Row {
        self.0.resize_with(self.0.len().max(y + 1), Row::default);
        &mut self.0[y]
    }

    pub fn arms(&mut self, x: usize, y: usize, arms: u8, active: bool) {
        let cell = self.row(y).strokes.entry(x).or_default();
        *cell = (cell.0 | arms, cell.1 | active);
    }

    pub fn across(&mut self, from: usize, to: usize, y: usize, active: bool) {
        let (left, right) = (from.min(to), from.max(to));
        (left..=right).for_each(|x| {
            self.arms(
                x,
                y,
                if x > left { LEFT } else { 0 } | if x < right { RIGHT } else { 0 },
                active,
            )
        });
    }

    pub fn upright(&mut self, x: usize, from: usize, to: usize, active: bool) {
        let (top, bottom) = (from.min(to), from.max(to));
        (top..=bottom).for_each(|y| {
            self.arms(
                x,
                y,
                if y > top { UP } else { 0 } | if y < bottom { DOWN } else { 0 },
                active,
            )
        });
    }

    /// A label hides the strokes under it.
    pub fn label(&mut self, x: usize, y: usize, label: Line) {
        self.row(y).labels.insert(x, label);
    }

    pub fn lines(self, glyphs: Glyphs) -> Vec<Line> {
        let line = |Row { strokes, mut labels }: Row| {
            for (x, (arms, active)) in strokes {
                labels.entry(x).or_insert_with(|| stroke(glyph(arms), active));
            }
            let (mut line, mut column) = (Line::default(), 0);
            for (x, part) in labels {
                if let Some(gap) = x.checked_sub(column) {
                    column = x + part.width(glyphs);
                    line = if gap > 0 { line.and(Role::Plain, " ".repeat(gap)) } else { line }
                        .then(part);
                }
            }
            line
        };
        self.0.into_iter().map(line).collect()
    }
}
