//! Which lines of a pane are in view. That follows from one row, and never from earlier frames.

use std::collections::VecDeque;

use crate::present::kit::pane::Body;
use crate::present::kit::text::{Line, Link};

/// One of the lines of a row.
pub(super) struct RowLine {
    pub row: usize,
    /// How many lines of the row come before it.
    pub place: usize,
    pub line: Line,
    /// That of the whole row.
    pub link: Option<Link>,
}

fn lines_of(body: &Body, row: usize) -> impl DoubleEndedIterator<Item = RowLine> + use<> {
    let made = (body.row)(row);
    let link = made.link;
    made.lines.into_iter().enumerate().map(move |(place, line)| RowLine { row, place, line, link })
}

/// The lines that fill `height` round the row `anchor`, which begins on the line `held_at` or else
/// near the middle. No other rows are made.
pub(super) fn window(
    body: &Body,
    anchor: usize,
    held_at: Option<usize>,
    height: usize,
) -> VecDeque<RowLine> {
    let mut lines: VecDeque<RowLine> = lines_of(body, anchor).collect();
    if lines.len() >= height {
        // The row alone fills the pane, so its first mark is brought to the middle.
        let marked = lines.iter().position(|own| own.line.is_marked()).unwrap_or(0);
        let first = marked.saturating_sub(height / 2).max((marked + 1).saturating_sub(height));
        lines = lines.split_off(first.min(lines.len() - height));
        lines.truncate(height);
        return lines;
    }
    let mut above = (0..anchor).rev().flat_map(|row| lines_of(body, row).rev());
    let below = (anchor + 1..body.rows).flat_map(|row| lines_of(body, row));
    let spare = height - lines.len();
    let wanted_above = held_at.unwrap_or(spare / 2).min(spare);
    for line in above.by_ref().take(wanted_above) {
        lines.push_front(line);
    }
    lines.extend(below.take(height - lines.len()));
    // Near the end there is too little below.
    for line in above.take(height - lines.len()) {
        lines.push_front(line);
    }
    lines
}
