//! An NFA as a picture and as a table.

use std::rc::Rc;

use super::{shape, table};
use crate::automata::nfa::{Label, Nfa};
use crate::automata::thompson::{Fragment, Thompson};
use crate::automata::{NfaEdge, NfaState};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::{Arrow, Drawable, Edge, Picture, Slot, State};
use crate::present::kit::grid::Grid;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::regex::terms::set_label;
use crate::timeline::automaton::AutomatonTimeline;

/// An NFA as far as a step has built it.
#[derive(Clone)]
pub(super) struct ShownNfa<'a> {
    pub nfa: &'a Nfa,
    /// The last state so far.
    pub last: NfaState,
    /// The record of its construction, which gives it a shape.
    thompson: Option<&'a Thompson>,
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
            last: NfaState::new(nfa.len() - 1),
            thompson: None,
            is_finished: true,
            unbuilt: nfa.next_edge(),
            is_marked,
            glyphs,
        }
    }

    pub fn shaped_by(self, built: &'a Thompson) -> ShownNfa<'a> {
        ShownNfa { thompson: Some(built), ..self }
    }

    /// As it is when this fragment has just been built.
    pub fn up_to(self, fragment: &Fragment) -> ShownNfa<'a> {
        ShownNfa { last: fragment.accept, unbuilt: fragment.edges.end, ..self }
    }

    pub fn marking(self, is_marked: impl Fn(NfaEdge) -> bool + 'a) -> ShownNfa<'a> {
        ShownNfa { is_marked: Rc::new(is_marked), ..self }
    }

    pub fn picture(&self, active: &[NfaState]) -> Picture<'a> {
        Picture::new(self.clone(), self.glyphs)
            .with_active(active.iter().map(|state| state.index()))
    }

    /// A column for each class of characters, and a last one for any ε-edges.
    pub fn grid(&self, timeline: &'a AutomatonTimeline) -> Grid<'a> {
        let nfa = self.nfa;
        let name_width = table::widest(nfa.states().rev().map(|state| nfa.name(state)));
        let mut columns = table::columns(timeline, name_width, self.glyphs);
        if !nfa.has_names() || nfa.edges().iter().any(|edge| edge.is_epsilon()) {
            columns.push((styled![Number "ε"], name_width));
        }
        let classes = timeline.classes_in_use();
        let on = move |column: usize| {
            classes.get(column - 1).map(|&class| timeline.alphabet.sample(class))
        };
        for (column, (_, width)) in columns.iter_mut().enumerate().skip(1) {
            let cells = (0..self.count()).map(|state| self.targets(state, on(column)).plain());
            *width = table::widest(cells).max(*width);
        }
        let shown = self.clone();
        let cell = move |state: usize, column: usize| {
            if column == 0 {
                let State { name, accepting, .. } = shown.state(state);
                let is_start = nfa.starts().contains(&NfaState::new(state));
                return table::row_heading(is_start, &name, accepting, shown.glyphs);
            }
            shown.targets(state, on(column))
        };
        Grid::new(columns, self.count(), cell).of_states()
    }

    /// Where a character leads from a state, or with `None` where ε does.
    fn targets(&self, state: usize, on: Option<char>) -> Line {
        let mut targets = Vec::new();
        for number in self.edges_from(state) {
            let edge = self.nfa.edge(number);
            if on.map_or(edge.is_epsilon(), |c| edge.reads(c)) {
                let target = styled![Plain self.nfa.name(edge.to)];
                targets.push(target.marked_if(self.is_marked(number), Mark::Changed));
            }
        }
        if targets.is_empty() { styled![Faint "-"] } else { Line::joined(targets, ",") }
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
        self.last.index() + 1
    }

    fn state(&self, state: usize) -> State {
        let state = NfaState::new(state);
        let accepting = self.is_finished && self.nfa.is_end(state);
        State { name: self.nfa.name(state), accepting, notes: Vec::new() }
    }

    fn starts(&self) -> Vec<usize> {
        self.nfa.starts().iter().map(|state| state.index()).collect()
    }

    fn slots(&self) -> Option<Vec<Slot>> {
        let built = self.thompson.filter(|built| built.unfinished.is_none())?;
        Some(shape::slots(built))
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
