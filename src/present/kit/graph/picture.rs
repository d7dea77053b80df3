//! A graph as a step shows it, and how its states and labels look.

use super::{Edge, Graph, State};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Link, Mark, Role, styled};

const LONGEST_LABEL: usize = 14;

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
}

/// A graph, and the states that a step is about.
pub(crate) struct Picture<'a> {
    pub(super) graph: Box<dyn Drawable + 'a>,
    /// Sorted.
    active: Vec<usize>,
    pub(super) glyphs: Glyphs,
}

impl<'a> Picture<'a> {
    pub fn new(graph: impl Drawable + 'a, glyphs: Glyphs) -> Picture<'a> {
        Picture { graph: Box::new(graph), active: Vec::new(), glyphs }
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

    pub fn last_active(&self) -> Option<usize> {
        self.active.last().copied()
    }

    /// All of it, for an export.
    pub fn to_graph(&self) -> Graph {
        Graph {
            states: (0..self.count()).map(|state| self.graph.state(state)).collect(),
            edges: self.arrows().map(|arrow| arrow.edge).collect(),
        }
    }

    pub(super) fn arrows(&self) -> impl Iterator<Item = Arrow> {
        (0..self.count()).flat_map(|from| self.graph.leaving(from))
    }

    /// `(3)`, or `((3))` for an accepting state.
    pub(super) fn node(&self, state: usize, selected: Option<usize>) -> Line {
        let State { name, accepting, .. } = self.graph.state(state);
        let line = if accepting {
            styled![Good format!("(({name}))")]
        } else {
            styled![Plain format!("({name})")]
        };
        line.linked(Link::State(state))
            .marked_if(selected == Some(state), Mark::Linked)
            .marked_if(self.active.binary_search(&state).is_ok(), Mark::Changed)
    }

    /// Does any label lose its end?
    pub(super) fn cuts_a_label(&self) -> bool {
        self.arrows()
            .any(|arrow| styled![Plain arrow.edge.label].width(self.glyphs) > LONGEST_LABEL)
    }

    pub(super) fn label(&self, arrow: &Arrow) -> Line {
        let Edge { label, active, .. } = &arrow.edge;
        let role = if *active { Role::Rule } else { arrow.role };
        let line = Line::default().and(role, label).clipped(LONGEST_LABEL, self.glyphs);
        line.marked_if(*active, Mark::Changed)
    }
}
