//! Fills the cells of the screen from the state, which it only reads.

mod editor;
pub(super) mod overlay;
mod painter;
mod pane;

pub(super) mod svg;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position as Point, Size};

use super::layout::area::BORDERS;
use super::layout::panes::Placed;
use super::layout::{self, Arrangement};
use super::state::App;
use super::state::shown::{Shown, ShownPane};
use super::theme::Slot;
use crate::present::kit::text::styled;
use painter::{Border, Painter};

const SMALLEST: Size = Size::new(40, 12);

/// What a frame has besides its cells.
#[derive(Default)]
pub(crate) struct Drawn {
    pub shown: Shown,
    /// The text cursor.
    pub cursor: Option<Point>,
}

pub(crate) fn screen(app: &App, buffer: &mut Buffer) -> Drawn {
    let mut painter = Painter { buffer, themes: &app.themes, glyphs: app.glyphs };
    painter.tint(app.area, Slot::Plain);
    let Size { width, height } = SMALLEST;
    let excuse = if app.area.width < width || app.area.height < height {
        format!("The terminal is too small: whilst needs {width}x{height}.")
    } else if let Ok(arrangement) = layout::arrange(app) {
        return arranged(app, arrangement, &mut painter);
    } else {
        "Stopped. ← goes back, and any other key tries again.".into()
    };
    painter.lines(app.area, styled![Plain excuse].wrapped(app.area.width.into(), app.glyphs));
    Drawn::default()
}

fn arranged(app: &App, arrangement: Arrangement, painter: &mut Painter) -> Drawn {
    for strip in [arrangement.header, arrangement.commentary, arrangement.footer] {
        painter.lines(strip.area, strip.lines);
    }
    let mut shown = Shown { tabs: arrangement.tabs, ..Shown::default() };
    let mut cursor = arrangement.prompt_cursor;
    if let Some(overlay) = &app.overlay {
        overlay::draw(overlay, arrangement.middle, painter, &mut shown);
        return Drawn { shown, cursor };
    }
    painter.lines(arrangement.banner.area, arrangement.banner.lines);
    panes(app, &arrangement.panes, painter, &mut shown);
    if let Some(editor) = &app.editor {
        let editor_cursor = editor::draw(app, editor, arrangement.editor, painter);
        cursor = cursor.or(editor_cursor);
    }
    Drawn { shown, cursor }
}

fn panes(app: &App, panes: &[Placed], painter: &mut Painter, shown: &mut Shown) {
    for placed in panes {
        if placed.area.width <= BORDERS || placed.area.height <= BORDERS {
            continue;
        }
        let name = placed.pane.name;
        let lines = if placed.is_focused {
            shown.focused = Some(name);
            let border = if app.editor.is_some() { Border::Plain } else { Border::Focused };
            pane::draw(placed, border, painter)
        } else {
            pane::draw(placed, Border::Plain, painter)
        };
        shown.panes.push(ShownPane { area: placed.area, name, lines });
    }
}
