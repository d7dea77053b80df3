//! A graph as a step shows it, and how its states and labels look.

use std::ops::Range;

use super::plan::{self, MOST_SHAPED_STATES, Place, Sketch};
use super::{Edge, Graph, Slot, State, merged};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Link, Mark, Role, styled};

const LONGEST_LABEL: usize = 16;
const WIDEST_NOTE: usize = 44;

/// An edge, with the look that its label has while it is not active.
pub(crate) struct Arrow {
    pub edge: Edge,
    pub role: Role,
}

/// A graph that is asked for a state at a time, as it may be far too large to be listed.
pub(crate) trait Drawable {
    /// The number of states.
    fn count(&self) -> usize;

    fn state(&self, state: usize) -> State;

    fn leaving(&self, from: usize) -> Vec<Arrow>;

    /// Is there such an edge? Cheaper than `leaving`, as it makes no labels.
    fn leads(&self, from: usize, to: usize) -> bool;

    fn starts(&self) -> Vec<usize> {
        vec![0]
    }

    /// For each state, if the graph has a shape of its own.
    fn slots(&self) -> Option<Vec<Slot>> {
        None
    }
}

/// A graph, and the states that a step is about.
pub(crate) struct Picture<'a> {
    pub(super) graph: Box<dyn Drawable + 'a>,
    /// Sorted.
    active: Vec<usize>,
    focus: Option<usize>,
    /// The states that have a frame round them.
    pub(super) framed: Range<usize>,
    pub(super) glyphs: Glyphs,
}

impl<'a> Picture<'a> {
    pub fn new(graph: impl Drawable + 'a, glyphs: Glyphs) -> Picture<'a> {
        Picture { graph: Box::new(graph), active: Vec::new(), focus: None, framed: 0..0, glyphs }
    }

    pub fn with_active(self, active: impl IntoIterator<Item = usize>) -> Picture<'a> {
        let mut active: Vec<usize> = active.into_iter().collect();
        active.sort_unstable();
        Picture { active, ..self }
    }

    /// The number of states.
    pub fn count(&self) -> usize {
        self.graph.count()
    }

    /// By default the last of the active states is kept in view.
    pub fn with_focus(self, focus: Option<usize>) -> Picture<'a> {
        Picture { focus, ..self }
    }

    pub fn has_a_shape(&self) -> bool {
        self.count() <= MOST_SHAPED_STATES && self.graph.slots().is_some()
    }

    pub fn with_frame(self, framed: Range<usize>) -> Picture<'a> {
        Picture { framed, ..self }
    }

    /// The cells that are kept free on each side, for a frame.
    pub(super) fn margin(&self) -> usize {
        usize::from(!self.framed.is_empty())
    }

    pub(super) fn is_active(&self, state: usize) -> bool {
        self.active.binary_search(&state).is_ok()
    }

    /// The state to keep in view.
    pub(super) fn focus(&self, selected: Option<usize>) -> usize {
        selected.or(self.focus).or(self.active.last().copied()).unwrap_or(0)
    }

    /// `None` if it is plainly too large for a plan.
    pub(super) fn sketch(&self) -> Option<Sketch> {
        if self.count() > MOST_SHAPED_STATES {
            return None;
        }
        let link = |arrow: Arrow| {
            let label_width = self.label(&arrow).width(self.glyphs).max(1);
            plan::Link { from: arrow.edge.from, to: arrow.edge.to, label_width }
        };
        let shapes = (0..self.count()).map(|state| self.shape(state)).collect();
        Sketch::new(
            shapes,
            self.arrows().map(link).collect(),
            self.graph.starts(),
            self.graph.slots(),
        )
    }

    fn shape(&self, state: usize) -> Place {
        let State { name, notes, .. } = self.graph.state(state);
        let width = |text: &String| styled![Plain text].width(self.glyphs);
        let Some(widest) = notes.iter().map(width).max() else {
            return Place::sized(self.node(state, None).width(self.glyphs), 1);
        };
        let inside = widest.min(WIDEST_NOTE).max(width(&name) + 1);
        Place { title: width(&name), ..Place::sized(inside + 2, notes.len() + 2) }
    }

    /// All of it, for an export.
    pub fn to_graph(&self) -> Graph {
        let arrows = (0..self.count()).flat_map(|from| self.graph.leaving(from));
        Graph {
            states: (0..self.count()).map(|state| self.graph.state(state)).collect(),
            edges: arrows.map(|arrow| arrow.edge).collect(),
            starts: self.graph.starts(),
            slots: self.graph.slots(),
        }
    }

    /// One from any state to any other.
    pub(super) fn arrows(&self) -> impl Iterator<Item = Arrow> {
        let leaving = |from| merged(self.graph.leaving(from), |arrow| &mut arrow.edge);
        (0..self.count()).flat_map(leaving)
    }

    /// `(3)`, or `((3))` for an accepting state.
    pub(super) fn node(&self, state: usize, selected: Option<usize>) -> Line {
        self.node_within(state, 0, selected)
    }

    /// The same, with blanks round the name to make up `width`.
    pub(super) fn node_within(&self, state: usize, width: usize, selected: Option<usize>) -> Line {
        let State { name, accepting, .. } = self.graph.state(state);
        let (role, rings) = if accepting { (Role::Good, 2) } else { (Role::Plain, 1) };
        let spare = width.saturating_sub(styled![Plain name].width(self.glyphs) + 2 * rings);
        let [before, after] = [spare / 2, spare.div_ceil(2)].map(|blanks| " ".repeat(blanks));
        let text = format!("{}{before}{name}{after}{}", "(".repeat(rings), ")".repeat(rings));
        Line::default()
            .and(role, text)
            .linked(Link::State(state))
            .marked_if(selected == Some(state), Mark::Linked)
            .marked_if(self.is_active(state), Mark::Changed)
    }

    /// A lone sign gets quotes, or it could pass for a part of the line.
    pub(super) fn label(&self, arrow: &Arrow) -> Line {
        let Edge { label, active, .. } = &arrow.edge;
        let is_sign = label.parse().is_ok_and(|c: char| !c.is_alphanumeric());
        let text = if is_sign { format!("'{label}'") } else { label.clone() };
        let line = Line::default().and(arrow.role, text).shortened(LONGEST_LABEL, self.glyphs);
        line.marked_if(*active, Mark::Changed)
    }
}
