//! Cutting rectangles.

use ratatui::layout::{Margin, Rect};

/// The columns or lines that the two sides of a border take.
pub(crate) const BORDERS: u16 = 2;

/// What is left within a border.
pub(crate) fn inside(area: Rect) -> Rect {
    area.inner(Margin::new(1, 1))
}

/// Takes up to `height` lines off the top of `rest`.
pub(crate) fn take_top(rest: &mut Rect, height: usize) -> Rect {
    let height = (height as u16).min(rest.height);
    let taken = Rect { height, ..*rest };
    rest.y += height;
    rest.height -= height;
    taken
}

/// Takes up to `height` lines off the bottom of `rest`.
pub(crate) fn take_bottom(rest: &mut Rect, height: usize) -> Rect {
    let height = (height as u16).min(rest.height);
    rest.height -= height;
    Rect { y: rest.bottom(), height, ..*rest }
}
