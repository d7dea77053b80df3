//! From an automaton to a pattern, by state elimination (Brzozowski and McCluskey 1963).
//! Edges are labelled with patterns, and a new start and a new end are joined on by ε-edges.
//! Then each old state `q` is removed in turn:
//!
//! ```text
//! p ─R─▶ q,   q ─S─▶ q,   q ─T─▶ r      adds  R · S* · T  to the edge from p to r
//! ```
//!
//! What is left between the new start and the new end is the pattern.

use std::collections::BTreeMap;

use super::dfa::Dfa;
use super::nfa::{Label, Nfa};
use super::{DfaState, NfaState};
use crate::regex::{Kind, Regex, alt, one, seq, set, star, zero};
use crate::source::{Result, limits, progress};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Node {
    Start,
    /// A state of the automaton, by its number.
    State(usize),
    End,
}

/// By source and target.
pub(crate) type Edges = BTreeMap<(Node, Node), Regex>;

/// A way through the state that is removed, and the edge that takes its place.
#[derive(Clone, Copy)]
pub(crate) struct Bypass {
    pub from: Node,
    pub to: Node,
    /// Any label that the edge had, or `R · S* · T`.
    pub new: Regex,
}

pub(crate) struct Removal {
    pub state: Node,
    pub bypasses: Vec<Bypass>,
}

pub(crate) struct Elimination {
    first_edges: Edges,
    pub removals: Vec<Removal>,
    pub pattern: Regex,
}

impl Elimination {
    pub fn of_nfa(nfa: &Nfa) -> Result<Elimination> {
        limits::ELIMINATED_STATES.check(nfa.len())?;
        let node = |state: NfaState| Node::State(state.index());
        let mut edges = Edges::new();
        for edge in nfa.edges() {
            let label = match edge.label {
                Label::Epsilon => one(),
                Label::Chars(chars) => set(chars.clone()),
            };
            add(&mut edges, node(edge.from), label, node(edge.to));
        }
        edges.extend(nfa.starts().iter().map(|&state| ((Node::Start, node(state)), one())));
        edges.extend(nfa.ends().iter().map(|&state| ((node(state), Node::End), one())));
        Elimination::of(edges, nfa.len())
    }

    pub fn of_dfa(dfa: &Dfa) -> Result<Elimination> {
        limits::ELIMINATED_STATES.check(dfa.len())?;
        let node = |state: DfaState| Node::State(state.index());
        let mut edges = Edges::new();
        for from in (0..dfa.len()).map(DfaState::new) {
            for (to, chars) in dfa.edges_from(from, dfa.alphabet.len()) {
                edges.insert((node(from), node(to)), set(chars));
            }
            if from == Dfa::START {
                edges.insert((Node::Start, node(from)), one());
            }
            if dfa.is_accepting(from) {
                edges.insert((node(from), Node::End), one());
            }
        }
        Elimination::of(edges, dfa.len())
    }

    fn of(first_edges: Edges, states: usize) -> Result<Elimination> {
        let mut edges = first_edges.clone();
        let mut left: Vec<usize> = (0..states).collect();
        let mut removals = Vec::new();
        let mut written = 0;
        while let Some(state) = take_cheapest(&mut left, &edges, states) {
            progress::report("removing states", removals.len() as u64, Some(states as u64))?;
            let removal = Removal::of(&edges, Node::State(state));
            written += removal.bypasses.iter().map(|bypass| bypass.new.size()).sum::<usize>();
            limits::ELIMINATION.check(written)?;
            removal.apply(&mut edges);
            removals.push(removal);
        }
        let pattern = edges.get(&(Node::Start, Node::End)).copied().unwrap_or_else(zero);
        Ok(Elimination { first_edges, removals, pattern })
    }

    pub fn edges_after(&self, removals: usize) -> Edges {
        let mut edges = self.first_edges.clone();
        for removal in &self.removals[..removals] {
            removal.apply(&mut edges);
        }
        edges
    }
}

/// Any order gives a right pattern. The state with the fewest ways through it gives a short one.
fn take_cheapest(left: &mut Vec<usize>, edges: &Edges, states: usize) -> Option<usize> {
    let mut arriving = vec![0; states];
    let mut leaving = vec![0; states];
    for &(from, to) in edges.keys().filter(|(from, to)| from != to) {
        if let Node::State(state) = from {
            leaving[state] += 1;
        }
        if let Node::State(state) = to {
            arriving[state] += 1;
        }
    }
    let cheapest = (0..left.len()).min_by_key(|&at| arriving[left[at]] * leaving[left[at]])?;
    Some(left.remove(cheapest))
}

impl Removal {
    fn of(edges: &Edges, state: Node) -> Removal {
        let rounds = edges.get(&(state, state)).map_or_else(one, |&label| repeated(label));
        let arriving = edges.iter().filter(|((from, to), _)| *to == state && *from != state);
        let mut bypasses = Vec::new();
        for (&(from, _), &into) in arriving {
            let leaving = edges.range((state, Node::Start)..=(state, Node::End));
            for (&(_, to), &out) in leaving.filter(|((_, to), _)| *to != state) {
                let through = then(into, then(rounds, out));
                let old = edges.get(&(from, to)).copied();
                bypasses.push(Bypass { from, to, new: either(old, through) });
            }
        }
        Removal { state, bypasses }
    }

    fn apply(&self, edges: &mut Edges) {
        edges.retain(|&(from, to), _| from != self.state && to != self.state);
        edges.extend(self.bypasses.iter().map(|own| ((own.from, own.to), own.new)));
    }
}

fn add(edges: &mut Edges, from: Node, label: Regex, to: Node) {
    edges.insert((from, to), either(edges.get(&(from, to)).copied(), label));
}

/// `old + new`, without a branch twice.
fn either(old: Option<Regex>, new: Regex) -> Regex {
    match old {
        Some(old) if old != new => alt(old, new),
        _ => new,
    }
}

/// `first · second`, without a `1`, and nested to the right.
fn then(first: Regex, second: Regex) -> Regex {
    let mut parts = Vec::new();
    let mut rest = first;
    while let Kind::Seq(part, more) = rest.kind() {
        parts.push(part);
        rest = more;
    }
    parts.extend([rest, second]);
    parts.retain(|&part| part != one());
    parts.into_iter().rev().reduce(|later, part| seq(part, later)).unwrap_or_else(one)
}

fn repeated(label: Regex) -> Regex {
    if matches!(label.kind(), Kind::One | Kind::Star(_)) { label } else { star(label) }
}
