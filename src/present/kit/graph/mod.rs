//! Graphs of named states and labelled edges, for export and for the screen. A small one is drawn
//! whole, and a large one a state and its neighbours at a time.

mod neighbourhood;
mod picture;
mod row;

pub(crate) use picture::{Arrow, Drawable, Picture};

use crate::present::kit::pane::{Body, Viewport};
use crate::present::kit::text::{Line, Link};
use row::RowDrawing;

pub(crate) struct State {
    pub name: String,
    pub accepting: bool,
    /// More lines for an exported figure, such as the items of an LR state.
    pub notes: Vec<String>,
}

pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    /// Is the step about it?
    pub active: bool,
}

/// State 0 is the start.
#[derive(Default)]
pub(crate) struct Graph {
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
}

/// The columns and lines that a drawing takes.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub width: usize,
    pub height: usize,
}

/// A graph with more states is not drawn whole.
const MOST_DRAWN: usize = 24;

/// The columns that are added between two states if the pane has room for them.
const SLACK: usize = 2;

impl Picture<'_> {
    pub fn is_drawn_whole(&self) -> bool {
        self.count() <= MOST_DRAWN
    }

    /// That of the whole drawing, if there is one in which no label is cut or can be given to the
    /// wrong edge.
    pub fn extent(&self) -> Option<Extent> {
        if self.count() == 0 || !self.is_drawn_whole() || self.cuts_a_label() {
            return None;
        }
        let drawing = RowDrawing::new(self, None, 0);
        if drawing.is_ambiguous {
            return None;
        }
        Some(Extent { width: drawing.width, height: drawing.lines.len() })
    }

    /// The graph must have a state.
    pub fn body<'b>(&self, view: Viewport) -> Body<'b> {
        let selected = view.state().filter(|&state| state < self.count());
        let focus = selected.or(self.last_active()).unwrap_or(0);
        if !self.is_drawn_whole() {
            return neighbourhood::body(self, focus, view);
        }
        let mut drawing = RowDrawing::new(self, selected, SLACK);
        if drawing.width > view.width {
            drawing = RowDrawing::new(self, selected, 0);
        }
        let margin = view.height.saturating_sub(drawing.lines.len()) / 2;
        let mut lines = vec![Line::default(); margin];
        lines.extend(drawing.lines);
        let focus_place = (drawing.lefts[focus], drawing.row + margin);
        Body {
            stops: (0..self.count()).map(Link::State).collect(),
            ..Body::drawing(lines, Some(focus_place), view)
        }
    }
}
