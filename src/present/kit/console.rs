//! The input and the output of a running program, with what one step read and wrote marked.

use super::pane::{Body, Pane, Viewport};
use super::text::{Line, Mark, styled};
use crate::machine::{Clock, Tape};
use crate::source::boundary;

/// Only so many bytes of each part are laid out.
const NEAR: usize = 1000;
/// What each pane asks for, so that it does not grow with the output.
const LINES: usize = 3;
const COLUMNS: usize = 12;

/// For the step that took the clock from `before` to `after`.
pub(crate) struct Console<'t> {
    pub tape: &'t Tape,
    pub before: Clock,
    pub after: Clock,
}

impl Console<'_> {
    /// What the step read, and what is still to be read.
    pub fn input<'a>(&self) -> Pane<'a> {
        let input = &self.tape.input;
        let own = end_of(input, self.before.read, self.after.read);
        let unread = end_of(input, self.after.read, self.after.read + NEAR);
        let lines = lines_of([(own, Mark::Changed), (unread, Mark::None)]);
        let caption = if lines.is_empty() { "none left" } else { "" };
        Pane::new("Input", move |view| body(&lines, Row::First, view))
            .captioned(caption)
            .wide(COLUMNS)
    }

    pub fn output<'a>(&self) -> Pane<'a> {
        let output = &self.tape.output;
        let earlier = end_of(output, 0, self.before.written);
        let own = end_of(output, self.before.written, self.after.written);
        let lines = lines_of([(earlier, Mark::None), (own, Mark::Changed)]);
        let caption = if lines.is_empty() { "none" } else { "" };
        let pane = Pane::new("Output", move |view| body(&lines, Row::Last, view));
        pane.captioned(caption).wide(COLUMNS).tall(LINES)
    }
}

/// The last bytes from `start` up to `end`.
fn end_of(text: &str, start: usize, end: usize) -> &str {
    &text[boundary(text, start.max(end.saturating_sub(NEAR)))..boundary(text, end)]
}

fn lines_of(parts: [(&str, Mark); 2]) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut line = Line::default();
    for (text, mark) in parts {
        for (index, piece) in text.split('\n').enumerate() {
            if index > 0 {
                lines.push(std::mem::take(&mut line));
            }
            if !piece.is_empty() {
                line = line.then(styled![Plain piece.replace('\t', "    ")].marked(mark));
            }
        }
    }
    if !line.is_empty() {
        lines.push(line);
    }
    lines
}

/// Which row is in view when the step has marked none.
#[derive(Clone, Copy)]
enum Row {
    First,
    Last,
}

fn body<'a>(lines: &[Line], row: Row, view: Viewport) -> Body<'a> {
    let wrapped = lines.iter().flat_map(|line| line.clone().wrapped(view.width, view.glyphs));
    let lines: Vec<Line> = wrapped.collect();
    let current = lines.iter().rposition(Line::is_marked).unwrap_or(match row {
        Row::First => 0,
        Row::Last => lines.len().saturating_sub(1),
    });
    let first = lines.iter().position(Line::is_marked).unwrap_or(current);
    Body::of(lines).showing(Some(current)).keeping(first..current)
}
