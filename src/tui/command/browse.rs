//! Looking about within one step: the focus, the cursor, and opening a row.

use crate::present::kit::pane::{Body, Detail};
use crate::source::Result;
use crate::timeline::Direction;
use crate::tui::draw::overlay::DETAIL_TRIMMINGS;
use crate::tui::layout::{self, panes::Placed};
use crate::tui::state::App;
use crate::tui::state::browsing::Cursor;
use crate::tui::state::overlay::{Content, Overlay};

pub(super) fn sign(direction: Direction) -> isize {
    match direction {
        Direction::Forward => 1,
        Direction::Back => -1,
    }
}

/// The item after or before the one at `index`, going round at the ends.
pub(super) fn next_round<T: Copy>(items: &[T], index: usize, direction: Direction) -> T {
    let ahead = match direction {
        Direction::Forward => 1,
        Direction::Back => items.len() - 1,
    };
    items[(index + ahead) % items.len()]
}

fn focused_index(panes: &[Placed]) -> usize {
    panes.iter().position(|placed| placed.is_focused).expect("one pane has the focus")
}

pub(super) fn focused_body(app: &App) -> Result<Body<'_>> {
    let mut panes = layout::arrange(app)?.panes;
    Ok(panes.swap_remove(focused_index(&panes)).body)
}

/// A cursor on a row, or in a drawing on a stop.
pub(super) fn cursor_at(body: &Body, index: usize) -> Cursor {
    let link = match body.stops.get(index) {
        Some(&stop) => Some(stop),
        None => (body.row)(index).link,
    };
    Cursor { index, link, held_at: None, is_exact: false }
}

pub(super) fn cycle_focus(app: &mut App, direction: Direction) -> Result<()> {
    // A zoom would leave the other panes out.
    let zoomed = std::mem::take(&mut app.browsing.zoomed);
    let next = next_pane(app, direction);
    app.browsing.zoomed = zoomed;
    app.browsing.focus_on(next?);
    Ok(())
}

/// The first press goes to the first pane, which is the source where there is one.
fn next_pane(app: &App, direction: Direction) -> Result<&'static str> {
    let panes = layout::arrange(app)?.panes;
    let names: Vec<&str> = panes.iter().map(|placed| placed.pane.name).collect();
    let focused = focused_index(&panes);
    if app.browsing.focus.is_none() && focused > 0 && direction == Direction::Forward {
        return Ok(names[0]);
    }
    Ok(next_round(&names, focused, direction))
}

pub(super) fn move_cursor(app: &mut App, by: isize) -> Result<()> {
    let moved = moved_cursor(&focused_body(app)?, app.browsing.cursor_index(), by);
    app.browsing.cursor = moved;
    Ok(())
}

/// A new cursor sets out from the current row, or else appears at the top.
fn moved_cursor(body: &Body, from: Option<usize>, by: isize) -> Option<Cursor> {
    let is_drawing = !body.stops.is_empty();
    let count = if is_drawing { body.stops.len() } else { body.rows };
    let from = if is_drawing { from } else { from.or(body.current) };
    let last = count.checked_sub(1)?;
    let index = from.map_or(0, |from| from.saturating_add_signed(by));
    Some(cursor_at(body, index.min(last)))
}

/// A row that has nothing to open zooms its pane instead.
pub(super) fn open_row(app: &mut App) -> Result<()> {
    let width = usize::from(app.area.width).saturating_sub(DETAIL_TRIMMINGS);
    let detail = detail_of(&focused_body(app)?, app.browsing.cursor_index(), width);
    match detail {
        Some(detail) => app.overlay = Some(Overlay::of(Content::Detail { detail, revealed: 1 })),
        None => app.browsing.zoomed = !app.browsing.zoomed,
    }
    Ok(())
}

fn detail_of(body: &Body, cursor: Option<usize>, width: usize) -> Option<Detail> {
    let open = body.open.as_ref()?;
    let row = cursor.or(body.current)?;
    if row < body.rows { open(row, width) } else { None }
}
