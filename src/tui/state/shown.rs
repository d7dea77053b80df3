//! What the last frame put where, so that the mouse can point at it.

use ratatui::layout::Rect;

use crate::present::kit::text::{Line, Link};
use crate::present::view::StageKey;

#[derive(Default)]
pub(crate) struct Shown {
    pub tabs: Vec<Tab>,
    pub panes: Vec<ShownPane>,
    /// The name of the pane that has the focus.
    pub focused: Option<&'static str>,
    /// The lines of the overlay that did not fit, which is as far as it can scroll.
    pub overlay_excess: usize,
    /// The places of examples, each with its index in the gallery.
    pub examples: Vec<(Rect, usize)>,
}

/// The name of a stage in the header.
pub(crate) struct Tab {
    pub area: Rect,
    pub stage: StageKey,
}

pub(crate) struct ShownPane {
    pub area: Rect,
    pub name: &'static str,
    pub lines: Vec<ShownLine>,
}

pub(crate) struct ShownLine {
    pub area: Rect,
    pub row: usize,
    /// The line of the pane on which the row begins.
    pub top: usize,
    pub line: Line,
    /// That of the whole row.
    pub link: Option<Link>,
}
