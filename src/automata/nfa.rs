//! NFAs with ε-edges, and how one is run (Aho et al., *Compilers*, §3.7.2):
//!
//! ```text
//! move(S, c)    the states that an edge for c leads to from a state in S
//! ε-closure(S)  the states that ε-edges alone lead to from S, and S itself
//! ```
//!
//! A run begins in `ε-closure(the starts)`, and goes from `S` to `ε-closure(move(S, c))` on each `c`.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::{NfaEdge, NfaState};
use crate::regex::{self, Alphabet, CharSet, Kind};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Label {
    Epsilon,
    Chars(&'static CharSet),
}

impl Label {
    pub(super) fn of(chars: CharSet) -> Label {
        let Kind::Set(kept) = regex::set(chars).kind() else { unreachable!("a set is a set") };
        Label::Chars(kept)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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

pub(crate) struct Nfa {
    edges: Vec<Edge>,
    /// For each state, the edges that leave it.
    leaving: Vec<Vec<NfaEdge>>,
    starts: StateSet,
    /// The accepting states.
    ends: StateSet,
    /// Empty if the states go by their numbers.
    names: Vec<String>,
}

fn sorted(mut states: Vec<NfaState>) -> StateSet {
    states.sort_unstable();
    states.dedup();
    states
}

impl Nfa {
    /// In Thompson's NFA, the one start.
    pub const START: NfaState = NfaState(0);

    /// The beginning of Thompson's NFA, whose last state is always the one that accepts.
    pub(super) fn with_start_alone() -> Nfa {
        Nfa {
            leaving: vec![Vec::new()],
            ..Nfa::named(Vec::new(), vec![Nfa::START], vec![Nfa::START])
        }
    }

    pub(super) fn add_state(&mut self) -> NfaState {
        self.ends[0] = NfaState::new(self.len());
        self.leaving.push(Vec::new());
        self.ends[0]
    }

    /// A state for each name, and no edge yet.
    pub(super) fn named(names: Vec<String>, starts: Vec<NfaState>, ends: Vec<NfaState>) -> Nfa {
        let leaving = vec![Vec::new(); names.len()];
        Nfa { edges: Vec::new(), leaving, starts: sorted(starts), ends: sorted(ends), names }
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

    pub fn states(&self) -> impl DoubleEndedIterator<Item = NfaState> + use<> {
        (0..self.len()).map(NfaState::new)
    }

    pub fn starts(&self) -> &[NfaState] {
        &self.starts
    }

    pub fn ends(&self) -> &[NfaState] {
        &self.ends
    }

    pub fn is_end(&self, state: NfaState) -> bool {
        self.ends.binary_search(&state).is_ok()
    }

    pub fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    pub fn name(&self, state: NfaState) -> String {
        self.names.get(state.index()).cloned().unwrap_or_else(|| state.index().to_string())
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The classes of characters that its edges tell apart.
    pub fn alphabet(&self) -> Alphabet {
        let mut sets: IndexSet<&CharSet> = IndexSet::new();
        for edge in &self.edges {
            if let Label::Chars(chars) = edge.label {
                sets.insert(chars);
            }
        }
        Alphabet::new(&Vec::from_iter(sets))
    }

    /// A state that keeps it from being deterministic, with the character for which it has several
    /// edges, or with none if it has an ε-edge.
    pub fn choice(&self, alphabet: &Alphabet) -> Option<(NfaState, Option<char>)> {
        self.states().find_map(|state| {
            let own = [state];
            if self.edges_from(&own).any(Edge::is_epsilon) {
                return Some((state, None));
            }
            let mut samples = (0..alphabet.len()).map(|class| alphabet.sample(class));
            samples.find(|&c| self.step(&own, c).len() > 1).map(|c| (state, Some(c)))
        })
    }

    /// For each state, does some path lead to it from a start?
    pub(super) fn reachable(&self) -> Vec<bool> {
        let mut reached = vec![false; self.len()];
        let mut pending = self.starts.clone();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut reached[state.index()], true) {
                pending.extend(self.edges_from(&[state]).map(|edge| edge.to));
            }
        }
        reached
    }

    pub fn edge(&self, number: NfaEdge) -> Edge {
        self.edges[number.index()]
    }

    pub fn leaving(&self, state: NfaState) -> &[NfaEdge] {
        &self.leaving[state.index()]
    }

    /// `move(states, c)`.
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
        sorted(reached)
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
        std::iter::successors(Some(self.closure(&self.starts)), move |states| {
            let c = chars.next()?;
            Some(self.closure(&self.step(states, c)))
        })
    }

    /// Is one of these states accepting?
    pub fn accepting(&self, states: &[NfaState]) -> bool {
        states.iter().rev().any(|&state| self.is_end(state))
    }

    pub fn accepts(&self, text: &str) -> bool {
        self.simulate(text).last().is_some_and(|states| self.accepting(&states))
    }
}
