//! What one step looks like, as data: its panes and its working.

use std::collections::BTreeSet;

use super::kit::glyphs::Glyphs;
use super::kit::layout::Layout;
use super::kit::pane::Pane;
use super::kit::text::{Line, Link};
use super::kit::working::Commentary;
use crate::source::Span;

pub(crate) struct Scene<'a> {
    /// Lines above the panes.
    pub banner: Vec<Line>,
    pub layout: Layout<'a>,
    pub commentary: Commentary,
    /// What the step is about, for the other panes to mark.
    pub selection: Option<Link>,
    /// A second pane that the stage cannot do without, for its view to place.
    pub companion: Option<Pane<'a>>,
    /// The place of the error that this step shows, for the view to mark in its source.
    pub fault: Option<Span>,
}

impl<'a> Scene<'a> {
    pub fn new(layout: impl Into<Layout<'a>>, commentary: impl Into<Commentary>) -> Scene<'a> {
        Scene {
            banner: Vec::new(),
            layout: layout.into(),
            commentary: commentary.into(),
            selection: None,
            companion: None,
            fault: None,
        }
    }

    pub fn about(self, span: Option<Span>) -> Scene<'a> {
        Scene { selection: span.map(Link::Text), ..self }
    }
}

/// What a scene has to know of the screen and of the user's choices there.
#[derive(Clone, Copy)]
pub(crate) struct Look<'a> {
    pub width: usize,
    pub height: usize,
    pub glyphs: Glyphs,
    /// Nothing may give away a later step.
    pub predicting: bool,
    /// Lines of the source, from 0.
    pub breakpoints: &'a BTreeSet<usize>,
}

impl Look<'_> {
    /// Is there room for every pane?
    pub fn is_roomy(&self) -> bool {
        self.width >= 140 && self.height >= 40
    }
}
