//! Draws one pane: its box, the lines that stay put, and the rows in view.

use std::mem::take;

use ratatui::layout::Rect;

use super::painter::{Border, Painter};
use super::scroll::{self, RowLine};
use crate::present::kit::pane::{Body, POINTER};
use crate::present::kit::text::styled;
use crate::tui::layout::area::{take_bottom, take_top};
use crate::tui::layout::panes::Placed;
use crate::tui::state::browsing::Cursor;
use crate::tui::state::shown::ShownLine;
use crate::tui::theme::Slot;

/// Gives the lines of the rows as they were drawn, for the mouse.
pub(super) fn draw(
    placed: &Placed,
    cursor: Option<Cursor>,
    border: Border,
    painter: &mut Painter,
) -> Vec<ShownLine> {
    let mut body = placed.body();
    let inner = painter.frame(placed.area, placed.pane.name, &placed.pane.caption, border);
    let rows_area = draw_header_and_footer(&mut body, inner, painter);
    let Some(last_row) = body.rows.checked_sub(1) else { return Vec::new() };

    // In a drawing the cursor is on a stop, which the pane marks by itself.
    let cursor = if body.stops.is_empty() { cursor } else { None };
    let anchor = match cursor {
        Some(cursor) => cursor.index,
        None => body.linked.or(body.current).unwrap_or(0),
    };
    let held_at = cursor.and_then(|cursor| cursor.held_at);
    let lines = scroll::window(&body, anchor.min(last_row), held_at, rows_area.height.into());

    if rows_area.height > 1 {
        let on_border = |y| Rect::new(placed.area.right() - 1, y, 1, 1);
        if lines.front().is_some_and(|first| first.row > 0) {
            painter.line(on_border(rows_area.y), styled![Plain "▲"]);
        }
        if lines.back().is_some_and(|last| last.row < last_row) {
            painter.line(on_border(rows_area.bottom() - 1), styled![Plain "▼"]);
        }
    }

    let mut shown = Vec::new();
    for (index, (mut area, row_line)) in rows_area.rows().zip(lines).enumerate() {
        let RowLine { row, place, line, link } = row_line;
        if cursor.is_some_and(|cursor| cursor.index == row && !cursor.is_exact) {
            painter.tint(area, Slot::Cursor);
        }
        if let Some(is_shown) = body.pointer {
            if is_shown && body.current == Some(row) && place == 0 {
                painter.line(area, styled![Rule "▶"]);
            }
            let margin = area.width.min(POINTER as u16);
            area.x += margin;
            area.width -= margin;
        }
        painter.line(area, line.clone());
        shown.push(ShownLine { area, row, top: index.saturating_sub(place), line, link });
    }
    shown
}

/// Gives the area between the two, which keeps a line if there are any rows.
fn draw_header_and_footer(body: &mut Body, mut rest: Rect, painter: &mut Painter) -> Rect {
    let spare = usize::from(rest.height).saturating_sub(body.rows.min(1));
    let header_height = body.header.len().min(spare);
    let footer_height = body.footer.len().min(spare - header_height);
    painter.lines(take_top(&mut rest, header_height), take(&mut body.header));
    painter.lines(take_bottom(&mut rest, footer_height), take(&mut body.footer));
    rest
}
