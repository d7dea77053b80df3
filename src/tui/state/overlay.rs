//! What can lie over the panes.

use crate::present::kit::pane::Detail;

pub(crate) struct Overlay {
    pub content: Content,
    /// The chosen example of the gallery, and otherwise the first line in view.
    /// A line past the end stands for the end.
    pub row: usize,
}

pub(crate) enum Content {
    Help,
    Gallery,
    /// A term or a call, of which one or more parts are revealed.
    Detail {
        detail: Detail,
        revealed: usize,
    },
}

impl Overlay {
    pub fn of(content: Content) -> Overlay {
        Overlay { content, row: 0 }
    }

    pub fn is_gallery(&self) -> bool {
        matches!(self.content, Content::Gallery)
    }

    /// Is it revealed a part at a time?
    pub fn has_parts(&self) -> bool {
        matches!(&self.content, Content::Detail { detail, .. } if detail.parts.len() > 1)
    }
}
