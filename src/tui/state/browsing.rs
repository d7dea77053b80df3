//! Where the user is looking, within one step.

use crate::present::kit::text::Link;
use crate::source::Span;

/// The user's place in the focused pane.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    /// A row, or in a drawing one of its stops.
    pub index: usize,
    pub link: Option<Link>,
    /// After a click, the line of the pane on which the row stays, so that it does not jump from
    /// under the mouse.
    pub held_at: Option<usize>,
    /// Whether a click picked one thing within the row, such as a token of the source.
    pub is_exact: bool,
}

#[derive(Default)]
pub(crate) struct Browsing {
    /// The name of a pane. With none, the pane of the current step has the focus.
    pub focus: Option<&'static str>,
    pub cursor: Option<Cursor>,
    /// Steps to the right, in the focused pane.
    pub pan: isize,
    pub zoomed: bool,
    pub search: Option<String>,
}

impl Browsing {
    pub fn leave_step(&mut self) {
        self.cursor = None;
        self.pan = 0;
    }

    pub fn leave_stage(&mut self) {
        self.focus = None;
        self.search = None;
    }

    pub fn focus_on(&mut self, pane: &'static str) {
        *self = Browsing { focus: Some(pane), zoomed: self.zoomed, ..Browsing::default() };
    }

    pub fn cursor_index(&self) -> Option<usize> {
        Some(self.cursor?.index)
    }

    /// The part of the source that the cursor is on.
    pub fn picked_span(&self) -> Option<Span> {
        if let Link::Text(span) = self.cursor?.link? { Some(span) } else { None }
    }
}
