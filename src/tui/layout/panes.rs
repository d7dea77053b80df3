//! Places the panes of a scene in rectangles.

use ratatui::layout::{Constraint, Direction, Layout as Solver, Rect};

use super::area::inside;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, Size};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::Link;
use crate::tui::state::browsing::Browsing;

/// A pane with its place.
pub(crate) struct Placed<'a> {
    pub pane: Pane<'a>,
    /// With the border.
    pub area: Rect,
    pub is_focused: bool,
    viewport: Viewport,
}

impl<'a> Placed<'a> {
    pub fn body(&self) -> Body<'a> {
        (self.pane.body)(self.viewport)
    }

    /// A list keeps its rows while the cursor moves in it; everything else follows the cursor.
    fn follow_cursor(&mut self, browsing: &Browsing) {
        let Some(cursor) = browsing.cursor else { return };
        if !self.is_focused || cursor.is_exact || !self.body().stops.is_empty() {
            self.viewport.selection = cursor.link.or(self.viewport.selection);
        }
    }
}

/// Exactly one of the panes has the focus. `selection` is what the step is about.
pub(crate) fn place<'a>(
    layout: Layout<'a>,
    area: Rect,
    browsing: &Browsing,
    selection: Option<Link>,
    glyphs: Glyphs,
) -> Vec<Placed<'a>> {
    let mut panes = Vec::new();
    divide(layout, area, &mut panes);
    let chosen = panes.iter().position(|(pane, _)| Some(pane.name) == browsing.focus);
    let active = panes.iter().position(|(pane, _)| pane.active);
    let focused = chosen.or(active).unwrap_or(0);

    let mut all = Vec::new();
    for (index, (pane, own_area)) in panes.into_iter().enumerate() {
        let is_focused = index == focused;
        if browsing.zoomed && !is_focused {
            continue;
        }
        let area = if browsing.zoomed { area } else { own_area };
        let viewport = Viewport {
            width: inside(area).width.into(),
            height: inside(area).height.into(),
            glyphs,
            selection,
            pan: if is_focused { browsing.pan } else { 0 },
        };
        let mut placed = Placed { pane, area, is_focused, viewport };
        placed.follow_cursor(browsing);
        all.push(placed);
    }
    all
}

/// Shares out `area` among the panes of `layout`, and adds them to `panes` in reading order.
fn divide<'a>(layout: Layout<'a>, area: Rect, panes: &mut Vec<(Pane<'a>, Rect)>) {
    let (direction, parts) = match layout {
        Layout::Pane(pane) => return panes.push((pane, area)),
        Layout::Beside(parts) => (Direction::Horizontal, parts),
        Layout::Stacked(parts) => (Direction::Vertical, parts),
    };
    let constraints = parts.iter().map(|(size, _)| match *size {
        Size::Fixed(length) => Constraint::Length(length as u16),
        Size::Share(share) => Constraint::Fill(share),
    });
    let areas = Solver::new(direction, constraints).split(area);
    for ((_, part), &area) in parts.into_iter().zip(areas.iter()) {
        divide(part, area, panes);
    }
}
