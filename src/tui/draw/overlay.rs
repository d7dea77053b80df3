//! Draws the help, the gallery, or an opened term.

use ratatui::layout::{Margin, Rect};

use super::painter::{Border, Painter};
use crate::gallery::EXAMPLES;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Detail, POINTER};
use crate::present::kit::text::{Line, Role, hanging, labelled, styled};
use crate::tui::keys::BINDINGS;
use crate::tui::state::overlay::{Content, Overlay};
use crate::tui::state::shown::Shown;
use crate::tui::theme::Slot;

/// The border, and a free column within it.
const MARGIN: Margin = Margin::new(2, 1);
/// The columns of the screen that an opened term cannot use.
pub(crate) const DETAIL_TRIMMINGS: usize = 2 * MARGIN.horizontal as usize + POINTER;

const NAME_COLUMNS: usize = 16;
const TITLE_COLUMNS: usize = 42;
/// A gallery that is wider also says what to watch for in each example.
const NARROW_GALLERY: usize = 110;

pub(super) fn draw(overlay: &Overlay, area: Rect, painter: &mut Painter, shown: &mut Shown) {
    let inner = area.inner(MARGIN);
    let width = usize::from(inner.width);
    let height = usize::from(inner.height);
    let (title, lines) = match &overlay.content {
        Content::Help => ("Keys", help(width, painter.glyphs)),
        Content::Gallery => ("Gallery", gallery(overlay.row, width, painter.glyphs)),
        Content::Detail { detail, revealed } => {
            (detail.title.as_str(), revealed_parts(detail, *revealed, painter.glyphs))
        }
    };
    let excess = lines.len().saturating_sub(height);
    let lines_above_row = if overlay.is_gallery() { height / 2 } else { 0 };
    let first = overlay.row.saturating_sub(lines_above_row).min(excess);
    let more = if first < excess { "↓ for more" } else { "" };
    let caption = match &overlay.content {
        Content::Gallery => "in the order of the course".into(),
        Content::Detail { detail, revealed } if overlay.has_parts() => {
            format!("{revealed} of {}  {more}", detail.parts.len())
        }
        Content::Help | Content::Detail { .. } => more.into(),
    };

    shown.overlay_excess = excess;
    painter.frame(area, title, caption.trim_end(), Border::Focused);
    for (area, (index, line)) in inner.rows().zip(lines.into_iter().enumerate().skip(first)) {
        if overlay.is_gallery() {
            shown.examples.push((area, index));
            if index == overlay.row {
                painter.tint(area, Slot::Cursor);
            }
        }
        painter.line(area, line);
    }
}

fn help(width: usize, glyphs: Glyphs) -> Vec<Line> {
    let mut rows: Vec<(Line, &str)> =
        BINDINGS.iter().map(|binding| (styled![Key binding.names()], binding.help)).collect();
    rows.push((styled![Key "mouse"], "click to focus and select, wheel to scroll"));
    let widest = rows.iter().map(|(keys, _)| keys.width(glyphs)).max().unwrap_or(0);
    let mut lines = Vec::new();
    for (keys, does) in rows {
        let label = keys.padded(widest + 2, glyphs);
        lines.extend(labelled(label, styled![Plain does], width, glyphs));
    }
    lines
}

fn gallery(chosen: usize, width: usize, glyphs: Glyphs) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, example) in EXAMPLES.iter().enumerate() {
        let pointer = styled![Rule if index == chosen { "▶ " } else { "  " }];
        let name = styled![Name example.name].padded(NAME_COLUMNS, glyphs);
        let title = styled![Plain example.title].padded(TITLE_COLUMNS, glyphs);
        let watch_for = if width > NARROW_GALLERY { example.watch_for } else { "" };
        lines.push(pointer.then(name).then(title).and(Role::Faint, watch_for));
    }
    lines
}

fn revealed_parts(detail: &Detail, revealed: usize, glyphs: Glyphs) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, (part, _)) in detail.parts[..revealed].iter().enumerate() {
        let is_latest = index > 0 && index + 1 == revealed;
        let pointer = styled![Rule if is_latest { "▶ " } else { "  " }];
        lines.extend(hanging(pointer, part.clone(), glyphs));
    }
    lines
}
