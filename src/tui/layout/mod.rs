//! What goes where on the screen.

pub(super) mod area;
pub(super) mod explanation;
pub(super) mod panes;
