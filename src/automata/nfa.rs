//! NFAs with ε-edges, and how one is run (Aho et al., *Compilers*, §3.7.2):
//!
//! ```text
//! move(S, c)    the states that an edge for c leads to from a state in S
//! ε-closure(S)  the states that ε-edges alone lead to from S, and S itself
//! ```
//!
//! A run begins in `ε-closure({start})`, and goes from `S` to `ε-closure(move(S, c))` on each `c`.

use rustc_hash::FxHashSet;

use super::{NfaEdge, NfaState};
use crate::regex::CharSet;

#[derive(Clone, Copy)]
pub(crate) enum Label {
    Epsilon,
    Chars(&'static CharSet),
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub from: NfaState,
    pub to: NfaState,
    pub label: Label,
}

impl Edge {
    pub fn is_epsilon(self) -> bool {
        matches!(self.label, Label::Epsilon)
    }

    pub fn reads(self, c: char) -> bool {
        matches!(self.label, Label::Chars(set) if set.contains(c))
    }
}

/// A sorted set of states.
pub(crate) type StateSet = Vec<NfaState>;

/// The first state is the start, and the last is the only one that accepts.
pub(crate) struct Nfa {
    edges: Vec<Edge>,
    /// For each state, the edges that leave it.
    leaving: Vec<Vec<NfaEdge>>,
}

impl Nfa {
    pub const START: NfaState = NfaState(0);

    pub(super) fn with_start_alone() -> Nfa {
        Nfa { edges: Vec::new(), leaving: vec![Vec::new()] }
    }

    pub(super) fn add_state(&mut self) -> NfaState {
        self.leaving.push(Vec::new());
        self.accept()
    }

    pub(super) fn add_edge(&mut self, edge: Edge) {
        let number = self.next_edge();
        self.leaving[edge.from.index()].push(number);
        self.edges.push(edge);
    }

    /// The number of states.
    pub fn len(&self) -> usize {
        self.leaving.len()
    }

    /// The number that follows those of all its edges.
    pub fn next_edge(&self) -> NfaEdge {
        NfaEdge::new(self.edges.len())
    }

    pub fn accept(&self) -> NfaState {
        NfaState::new(self.len() - 1)
    }

    pub fn edge(&self, number: NfaEdge) -> Edge {
        self.edges[number.index()]
    }

    pub fn leaving(&self, state: NfaState) -> &[NfaEdge] {
        &self.leaving[state.index()]
    }

    /// `move(states, c)`. In Thompson's NFA no two edges for characters lead to one state.
    pub fn step(&self, states: &[NfaState], c: char) -> StateSet {
        let mut reached = Vec::new();
        for &state in states {
            for &number in self.leaving(state) {
                let edge = self.edge(number);
                if edge.reads(c) {
                    reached.push(edge.to);
                }
            }
        }
        reached.sort_unstable();
        reached
    }

    /// `ε-closure(states)`.
    pub fn closure(&self, states: &[NfaState]) -> StateSet {
        let mut seen: FxHashSet<NfaState> = states.iter().copied().collect();
        let mut closed = states.to_vec();
        let mut followed = 0;
        while let Some(&state) = closed.get(followed) {
            for &number in self.leaving(state) {
                let edge = self.edge(number);
                if edge.is_epsilon() && seen.insert(edge.to) {
                    closed.push(edge.to);
                }
            }
            followed += 1;
        }
        closed.sort_unstable();
        closed
    }

    /// The edges that leave these states.
    pub fn edges_from(&self, states: &[NfaState]) -> impl Iterator<Item = Edge> {
        states.iter().flat_map(|&state| self.leaving(state)).map(|&number| self.edge(number))
    }

    /// The ε-edges of `ε-closure(states)`, each after one that leads to its source.
    pub fn closure_edges(&self, states: &[NfaState]) -> Vec<Edge> {
        let mut seen: FxHashSet<NfaState> = states.iter().copied().collect();
        let mut edges: Vec<Edge> =
            self.edges_from(states).filter(|edge| edge.is_epsilon()).collect();
        let mut followed = 0;
        while let Some(&Edge { to, .. }) = edges.get(followed) {
            if seen.insert(to) {
                edges.extend(self.edges_from(&[to]).filter(|edge| edge.is_epsilon()));
            }
            followed += 1;
        }
        edges
    }

    /// The set of states before each character of `text`, and after the last.
    pub fn simulate<'a>(&'a self, text: &'a str) -> impl Iterator<Item = StateSet> {
        let mut chars = text.chars();
        std::iter::successors(Some(self.closure(&[Nfa::START])), move |states| {
            let c = chars.next()?;
            Some(self.closure(&self.step(states, c)))
        })
    }

    /// Is the accepting state in this sorted set?
    pub fn accepting(&self, states: &[NfaState]) -> bool {
        states.last() == Some(&self.accept())
    }
}
