//! Gives each pane of a scene its rectangle, and finds what it shows there.

use ratatui::layout::Rect;

use super::area::inside;
use crate::present::kit::layout::{Area, Fitted, Layout};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::window::{Anchor, Window};
use crate::tui::state::browsing::{Browsing, Cursor};

/// A pane with its place.
pub(crate) struct Placed<'a> {
    pub pane: Pane<'a>,
    /// With the border.
    pub area: Rect,
    pub is_focused: bool,
    pub body: Body<'a>,
    pub window: Window,
    /// On a row. In a drawing the cursor is on a stop, which the pane marks by itself.
    pub cursor: Option<Cursor>,
}

/// The panes of a scene, measured once, to be placed in whatever height the working leaves.
pub(super) struct Panes<'a, 'b> {
    fitted: Fitted<'a>,
    browsing: &'b Browsing,
    /// All the room that there may be, and what the step is about.
    room: Viewport,
}

impl<'a, 'b> Panes<'a, 'b> {
    pub fn new(layout: Layout<'a>, room: Viewport, browsing: &'b Browsing) -> Panes<'a, 'b> {
        Panes { fitted: layout.fitted(room), browsing, room }
    }

    /// Exactly one of the panes has the focus. They may leave the bottom of `room` free.
    pub fn place(&self, room: Rect) -> Vec<Placed<'a>> {
        let mut panes = self.fitted.place(room.height.into());
        let chosen = panes.iter().position(|(pane, _)| Some(pane.name) == self.browsing.focus);
        let active = panes.iter().position(|(pane, _)| pane.active);
        let focused = chosen.or(active).unwrap_or(0);
        if self.browsing.zoomed {
            return vec![self.fill(panes.swap_remove(focused).0, room, true)];
        }
        let mut placed = Vec::new();
        for (index, (pane, Area { x, y, width, height })) in panes.into_iter().enumerate() {
            let area = Rect::new(room.x + x as u16, room.y + y as u16, width as u16, height as u16);
            placed.push(self.fill(pane, area, index == focused));
        }
        placed
    }

    fn fill(&self, pane: Pane<'a>, area: Rect, is_focused: bool) -> Placed<'a> {
        let view = Viewport {
            width: inside(area).width.into(),
            height: inside(area).height.into(),
            pan: if is_focused { self.browsing.pan } else { 0 },
            ..self.room
        };
        let mut body = (pane.body)(view);
        // A list keeps its rows while the cursor moves in it; everything else follows the cursor.
        if let Some(Cursor { link: Some(link), is_exact, .. }) = self.browsing.cursor
            && (!is_focused || is_exact || !body.stops.is_empty())
        {
            body = (pane.body)(Viewport { selection: Some(link), ..view });
        }
        let cursor = if is_focused && body.stops.is_empty() { self.browsing.cursor } else { None };
        let anchor = cursor.map(|cursor| Anchor { row: cursor.index, held_at: cursor.held_at });
        let window = body.window(view.height, anchor);
        Placed { pane, area, is_focused, body, window, cursor }
    }
}
