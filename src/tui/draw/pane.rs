//! Draws a pane. Where it is scrolled to follows from its current row alone, never from earlier frames.

use std::collections::VecDeque;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Painter, Placed, take};
use crate::present::kit::text::{Line, Link, styled};
use crate::present::scene::{Body, POINTER};
use crate::tui::browse::{Cursor, ShownLine};
use crate::tui::theme::Slot;

/// A line of a row: the row, the line's place in it, the text, and the row's link.
type Entry = (usize, usize, Line, Option<Link>);

/// The lines that fill `height` round the row `anchor`, which begins at `held_at` or else near the middle.
fn window(body: &Body, anchor: usize, held_at: Option<usize>, height: usize) -> VecDeque<Entry> {
    let entries = |index: usize| {
        let row = (body.row)(index);
        row.lines.into_iter().enumerate().map(move |(place, line)| (index, place, line, row.link))
    };
    let mut lines: VecDeque<Entry> = entries(anchor).collect();
    if lines.len() >= height {
        let marked = lines.iter().position(|entry| entry.2.is_marked()).unwrap_or(0);
        return lines.split_off(
            (marked + 1)
                .saturating_sub(height)
                .max(marked.saturating_sub(height / 2))
                .min(lines.len() - height),
        );
    }
    let (mut above, mut below) = (
        (0..anchor).rev().flat_map(|index| entries(index).rev()),
        (anchor + 1..body.rows).flat_map(entries),
    );
    let wanted_above = held_at.unwrap_or((height - lines.len()) / 2).min(height - lines.len());
    above.by_ref().take(wanted_above).for_each(|entry| lines.push_front(entry));
    lines.extend(below.by_ref().take(height - lines.len()));
    above.take(height - lines.len()).for_each(|entry| lines.push_front(entry));
    lines
}

pub(super) fn draw(
    placed: &Placed,
    cursor: Option<Cursor>,
    may_focus: bool,
    painter: &mut Painter,
) -> Vec<ShownLine> {
    let mut body = (placed.pane.body)(placed.viewport);
    let mut rest = painter.frame(
        placed.area,
        placed.pane.name,
        &placed.pane.caption,
        placed.is_focused && may_focus,
    );
    let (header, footer) = (std::mem::take(&mut body.header), std::mem::take(&mut body.footer));
    let spare = |rest: Rect| usize::from(rest.height).saturating_sub(body.rows.min(1));
    let (header_height, room) = (header.len().min(spare(rest)), &mut rest);
    painter.lines(take(room, header_height, true), header);
    let footer_height = footer.len().min(spare(*room));
    painter.lines(take(room, footer_height, false), footer);
    let cursor = cursor.filter(|_| body.stops.is_empty());
    let Some(anchor) = body.rows.checked_sub(1).map(|last| {
        cursor.map(|cursor| cursor.index).or(body.linked).or(body.current).unwrap_or(0).min(last)
    }) else {
        return Vec::new();
    };

    let lines = window(&body, anchor, cursor.and_then(|cursor| cursor.held_at), rest.height.into());
    let hidden = [
        lines.front().is_some_and(|first| first.0 > 0),
        lines
            .iter()
            .take(rest.height.into())
            .next_back()
            .is_some_and(|last| last.0 + 1 < body.rows),
    ];
    for ((is_hidden, sign), y) in
        hidden.into_iter().zip(["▲", "▼"]).zip([rest.y, rest.bottom().saturating_sub(1)])
    {
        if is_hidden && rest.height > 1 {
            painter.line(
                Rect::new(placed.area.right() - 1, y, 1, 1),
                styled![Plain sign],
                Style::new(),
            );
        }
    }
    let mut shown = Vec::new();
    for (index, (mut area, (row, place, line, link))) in rest.rows().zip(lines).enumerate() {
        if cursor.is_some_and(|cursor| cursor.index == row && !cursor.is_exact) {
            painter.buffer.set_style(area, painter.themes.style(Slot::Cursor));
        }
        if let Some(is_shown) = body.pointer {
            let margin = area.width.min(POINTER as u16);
            painter.line(
                area,
                styled![Rule if is_shown && body.current == Some(row) && place == 0 { "▶" } else { "" }],
                Style::new(),
            );
            (area.x, area.width) = (area.x + margin, area.width - margin);
        }
        painter.line(area, line.clone(), Style::new());
        shown.push(ShownLine { area, row, top: index.saturating_sub(place), line, link });
    }
    shown
}
