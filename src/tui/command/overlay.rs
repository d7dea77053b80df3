//! Keys and clicks in the help, the gallery, or an opened term.

use ratatui::layout::Position as Point;

use super::browse::sign;
use super::opening;
use crate::gallery::EXAMPLES;
use crate::tui::keys::Action;
use crate::tui::state::App;
use crate::tui::state::overlay::{Content, Overlay};
use crate::tui::state::prompt::Leaving;

const ROWS_A_PAGE: isize = 10;
/// Further than any overlay is long.
const ALL_THE_WAY: isize = isize::MAX;

pub(super) fn act(app: &mut App, action: Action) {
    let Some(overlay) = &mut app.overlay else { return };
    match action {
        Action::Step(direction) if overlay.has_parts() => reveal(overlay, sign(direction)),
        Action::End(direction) if overlay.has_parts() => {
            reveal(overlay, sign(direction) * ALL_THE_WAY);
        }
        Action::Cursor(direction) => scroll(app, sign(direction)),
        Action::Step(direction) => scroll(app, sign(direction) * ROWS_A_PAGE),
        Action::End(direction) => scroll(app, sign(direction) * ALL_THE_WAY),
        Action::Open if overlay.is_gallery() => {
            let example = &EXAMPLES[overlay.row];
            opening::leave_or_ask(app, Leaving::ForExample(example));
        }
        Action::Close | Action::Open | Action::Help | Action::Gallery => app.overlay = None,
        Action::Quit => opening::leave_or_ask(app, Leaving::Quit),
        _ => {}
    }
}

/// Shows so many more parts of a term, and keeps the latest in view.
fn reveal(overlay: &mut Overlay, more: isize) {
    if let Content::Detail { detail, revealed } = &mut overlay.content {
        *revealed = revealed.saturating_add_signed(more).clamp(1, detail.parts.len());
        overlay.row = if *revealed == 1 { 0 } else { usize::MAX };
    }
}

pub(super) fn scroll(app: &mut App, by: isize) {
    let Some(overlay) = &mut app.overlay else { return };
    let last = if overlay.is_gallery() { EXAMPLES.len() - 1 } else { app.shown.overlay_excess };
    overlay.row = overlay.row.min(last).saturating_add_signed(by).min(last);
}

/// Chooses the example that is clicked on.
pub(super) fn click(app: &mut App, point: Point) {
    if let Some(overlay) = &mut app.overlay
        && let Some(&(_, index)) = app.shown.examples.iter().find(|(area, _)| area.contains(point))
    {
        overlay.row = index;
    }
}
