//! Draws one pane: its box, the lines that stay put, and the rows in view.

use ratatui::layout::Rect;

use super::painter::{Border, Painter};
use crate::present::kit::pane::POINTER;
use crate::present::kit::text::{Line, styled};
use crate::present::kit::window::RowLine;
use crate::source::escape::grouped;
use crate::tui::layout::area::{BORDERS, take_bottom, take_top};
use crate::tui::layout::panes::Placed;
use crate::tui::state::shown::ShownLine;
use crate::tui::theme::Slot;

/// Gives the lines of the rows as they were drawn, for the mouse.
pub(super) fn draw(placed: &Placed, border: Border, painter: &mut Painter) -> Vec<ShownLine> {
    let Placed { pane, body, window, cursor, .. } = placed;
    let mut rest = painter.frame(placed.area, pane.name, &pane.caption, border);
    painter.lines(take_top(&mut rest, window.header.len()), window.header.clone());
    painter.lines(take_bottom(&mut rest, window.footer.len()), window.footer.clone());
    draw_scroll_note(placed, painter);

    let mut shown = Vec::new();
    for (index, (mut area, row_line)) in rest.rows().zip(&window.rows).enumerate() {
        let &RowLine { row, place, ref line, link } = row_line;
        if cursor.is_some_and(|cursor| cursor.index == row && !cursor.is_exact) {
            painter.tint(area, Slot::Cursor);
        }
        if body.pointer == Some(true) && body.current == Some(row) && place == 0 {
            painter.line(area, styled![Rule "▶"]);
        }
        let margin = body.indent + if body.pointer.is_some() { POINTER } else { 0 };
        let margin = area.width.min(margin as u16);
        area.x += margin;
        area.width -= margin;
        painter.line(area, line.clone());
        let top = index.saturating_sub(place);
        shown.push(ShownLine { area, row, top, line: line.clone(), link });
    }
    shown
}

/// Says in the bottom border what is out of sight, as fully as there is room for.
fn draw_scroll_note(placed: &Placed, painter: &mut Painter) {
    let window = &placed.window;
    let (Some(first), Some(last)) = (window.rows.front(), window.rows.back()) else { return };
    let mut hidden = Vec::new();
    if window.more_above {
        hidden.push(("↑", first.row));
    }
    if window.more_below {
        hidden.push(("↓", placed.body.rows - last.row - 1));
    }
    let counted = hidden.iter().map(|&(arrow, rows)| match rows {
        0 => styled![Faint format!(" {arrow} more ")],
        _ => styled![Faint format!(" {arrow} {} more ", grouped(rows))],
    });
    let bare = hidden.iter().map(|(arrow, _)| styled![Faint format!(" {arrow} ")]);
    let area = placed.area;
    for note in [Line::joined(counted, ""), Line::joined(bare, "")] {
        let width = note.width(painter.glyphs) as u16;
        if width + BORDERS <= area.width {
            return painter
                .line(Rect::new(area.right() - 1 - width, area.bottom() - 1, width, 1), note);
        }
    }
}
