//! An NFA as a picture and as a table.

use std::rc::Rc;

use super::table;
use crate::automata::nfa::{Label, Nfa};
use crate::automata::thompson::Fragment;
use crate::automata::{NfaEdge, NfaState};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::{Arrow, Drawable, Edge, Picture, State};
use crate::present::kit::grid::Grid;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::regex::terms::set_label;
use crate::timeline::automaton::AutomatonTimeline;

/// An NFA as far as a step has built it.
#[derive(Clone)]
pub(super) struct ShownNfa<'a> {
    pub nfa: &'a Nfa,
    /// The last state so far.
    pub accept: NfaState,
    /// If a limit has stopped its construction, its last state does not accept.
    pub is_finished: bool,
    /// The first edge that is still to come.
    unbuilt: NfaEdge,
    is_marked: Rc<dyn Fn(NfaEdge) -> bool + 'a>,
    pub glyphs: Glyphs,
}

impl<'a> ShownNfa<'a> {
    pub fn whole(nfa: &'a Nfa, glyphs: Glyphs) -> ShownNfa<'a> {
        let is_marked = Rc::new(|_| false);
        ShownNfa {
            nfa,
            accept: nfa.accept(),
            is_finished: true,
            unbuilt: nfa.next_edge(),
            is_marked,
            glyphs,
        }
    }

    /// As it is when this fragment has just been built.
    pub fn up_to(self, fragment: &Fragment) -> ShownNfa<'a> {
        ShownNfa { accept: fragment.accept, unbuilt: fragment.edges.end, ..self }
    }

    pub fn marking(self, is_marked: impl Fn(NfaEdge) -> bool + 'a) -> ShownNfa<'a> {
        ShownNfa { is_marked: Rc::new(is_marked), ..self }
    }

    pub fn picture(&self, active: &[NfaState]) -> Picture<'a> {
        Picture::new(self.clone(), self.glyphs)
            .with_active(active.iter().map(|state| state.index()))
    }

    /// A column for each class of characters, and a last one for ε.
    pub fn grid(&self, timeline: &'a AutomatonTimeline) -> Grid<'a> {
        let name_width = self.count().to_string().len();
        let mut columns = table::columns(timeline, name_width, self.glyphs);
        // At most two ε-edges leave a state, and a comma stands between their targets.
        columns.push((styled![Number "ε"], 2 * name_width + 1));

        let classes = timeline.classes_in_use();
        let shown = self.clone();
        let cell = move |state: usize, column: usize| {
            if column == 0 {
                let State { name, accepting, .. } = shown.state(state);
                return table::row_heading(state, &name, accepting, shown.glyphs);
            }
            let on = classes.get(column - 1).map(|&class| timeline.alphabet.sample(class));
            shown.targets(state, on)
        };
        Grid::new(columns, self.count(), cell).of_states()
    }

    /// Where a character leads from a state, or with `None` where ε does.
    fn targets(&self, state: usize, on: Option<char>) -> Line {
        let mut targets = Vec::new();
        for number in self.edges_from(state) {
            let edge = self.nfa.edge(number);
            if on.map_or(edge.is_epsilon(), |c| edge.reads(c)) {
                let target = styled![Plain edge.to.index().to_string()];
                targets.push(target.marked_if(self.is_marked(number), Mark::Changed));
            }
        }
        Line::joined(targets, ",")
    }

    pub fn is_marked(&self, edge: NfaEdge) -> bool {
        (self.is_marked)(edge)
    }

    /// Those that are built by now.
    pub fn edges_from(&self, state: usize) -> impl Iterator<Item = NfaEdge> {
        let all = self.nfa.leaving(NfaState::new(state));
        all.iter().copied().filter(|&number| number < self.unbuilt)
    }
}

impl Drawable for ShownNfa<'_> {
    fn count(&self) -> usize {
        self.accept.index() + 1
    }

    fn state(&self, state: usize) -> State {
        let accepting = state == self.accept.index();
        State { name: state.to_string(), accepting, notes: Vec::new() }
    }

    fn leaving(&self, from: usize) -> Vec<Arrow> {
        let mut arrows = Vec::new();
        for number in self.edges_from(from) {
            let edge = self.nfa.edge(number);
            let (label, role) = match edge.label {
                Label::Epsilon => ("ε".into(), Role::Number),
                Label::Chars(set) => (set_label(set, self.glyphs), Role::Literal),
            };
            let active = self.is_marked(number);
            arrows.push(Arrow { edge: Edge { from, to: edge.to.index(), label, active }, role });
        }
        arrows
    }

    fn leads(&self, from: usize, to: usize) -> bool {
        self.edges_from(from).any(|number| self.nfa.edge(number).to.index() == to)
    }
}
