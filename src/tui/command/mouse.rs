//! Clicks and the wheel, which point at what the last frame has drawn.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position as Point;

use super::{browse, overlay, travel};
use crate::source::Result;
use crate::tui::state::App;
use crate::tui::state::browsing::Cursor;
use crate::tui::state::shown::ShownPane;

const ROWS_A_NOTCH: isize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Gesture {
    Click,
    /// By so many rows down.
    Scroll(isize),
}

/// Tells whether the screen may have changed.
pub(super) fn handle(app: &mut App, event: MouseEvent) -> bool {
    if app.prompt.is_some() || app.editor.is_some() {
        return false;
    }
    let gesture = match event.kind {
        MouseEventKind::Down(MouseButton::Left) => Gesture::Click,
        MouseEventKind::ScrollDown => Gesture::Scroll(ROWS_A_NOTCH),
        MouseEventKind::ScrollUp => Gesture::Scroll(-ROWS_A_NOTCH),
        _ => return false,
    };
    let point = Point::new(event.column, event.row);
    app.notice = None;
    if app.overlay.is_some() {
        match gesture {
            Gesture::Click => overlay::click(app, point),
            Gesture::Scroll(by) => overlay::scroll(app, by),
        }
    } else {
        let outcome = on_tabs_and_panes(app, gesture, point);
        app.report(outcome);
    }
    true
}

fn on_tabs_and_panes(app: &mut App, gesture: Gesture, point: Point) -> Result<()> {
    if gesture == Gesture::Click
        && let Some(tab) = app.shown.tabs.iter().find(|tab| tab.area.contains(point))
    {
        return travel::enter_stage(app, tab.stage);
    }
    let Some(pane) = app.shown.panes.iter().find(|pane| pane.area.contains(point)) else {
        return Ok(());
    };
    if app.shown.focused != Some(pane.name) {
        // Several notches of the wheel may come before the next frame, so this is noted at once.
        app.shown.focused = Some(pane.name);
        app.browsing.focus_on(pane.name);
    }
    match gesture {
        Gesture::Scroll(by) => browse::move_cursor(app, by)?,
        Gesture::Click => {
            if let Some(on_row) = cursor_on_row(app, pane, point) {
                app.browsing.cursor = fitted_to_pane(app, on_row);
            }
        }
    }
    Ok(())
}

fn cursor_on_row(app: &App, pane: &ShownPane, point: Point) -> Option<Cursor> {
    let shown = pane.lines.iter().find(|shown| shown.area.contains(point))?;
    let column = usize::from(point.x - shown.area.x);
    let link = shown.line.link_at(column, app.glyphs).or(shown.link);
    Some(Cursor { index: shown.row, link, held_at: Some(shown.top), is_exact: link != shown.link })
}

/// In a drawing the cursor counts stops and not rows, and a click may miss them all.
fn fitted_to_pane(app: &App, on_row: Cursor) -> Option<Cursor> {
    let body = browse::focused_body(app).ok()?;
    if body.stops.is_empty() {
        return Some(on_row);
    }
    let index = body.stops.iter().position(|&stop| Some(stop) == on_row.link)?;
    Some(Cursor { index, ..on_row })
}
