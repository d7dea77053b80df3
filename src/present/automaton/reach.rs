//! `move` and `ε-closure` worked out, edge by edge, for Run NFA and Subsets.

use rustc_hash::FxHashSet;

use super::nfa::ShownNfa;
use super::notation::{arrows, state_set};
use crate::automata::NfaState;
use crate::automata::nfa::{Edge, Nfa};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::predict::Question;

/// So many states have their edges written out. The list of the NFA marks them all.
const MOST_MOVES: usize = 4;
const MOST_CLOSED: usize = 9;
/// Nobody would type a larger set.
const MOST_ASKED: usize = 30;

/// The edges that a step follows, and where they lead.
pub(super) struct Reach<'a> {
    nfa: &'a Nfa,
    /// The call, such as `move({0,1}, 'a')`.
    call: Line,
    pub edges: Vec<Edge>,
    pub reached: Vec<NfaState>,
}

impl<'a> Reach<'a> {
    /// `name` and `label` are how `states` and `c` are written.
    pub fn by_move(
        nfa: &'a Nfa,
        states: &[NfaState],
        name: &str,
        c: char,
        label: &str,
    ) -> Reach<'a> {
        Reach {
            nfa,
            call: styled![Plain "move(", Plain name, Plain ", ", Literal label, Plain ")"],
            edges: nfa.edges_from(states).filter(|edge| edge.reads(c)).collect(),
            reached: nfa.step(states, c),
        }
    }

    pub fn by_closure(nfa: &'a Nfa, states: &[NfaState]) -> Reach<'a> {
        Reach {
            nfa,
            call: styled![Plain format!("ε-closure({})", state_set(nfa, states))],
            edges: nfa.closure_edges(states),
            reached: nfa.closure(states),
        }
    }

    /// `move({0,1}, 'a') = {2}`.
    pub fn equation(&self) -> Line {
        self.call
            .clone()
            .and(Role::Plain, " = ")
            .and(Role::Number, state_set(self.nfa, &self.reached))
    }

    /// `by 1 ─a─▶ 2`, or no line if no edge is followed.
    pub fn by(&self, glyphs: Glyphs) -> Vec<Line> {
        let is_closure = self.edges.first().is_some_and(|edge| edge.is_epsilon());
        let most = if is_closure { MOST_CLOSED } else { MOST_MOVES };
        arrows(self.nfa, "  by  ", &self.edges, most, glyphs)
    }

    /// Asks for the set that is reached.
    pub fn question(&self, prompt: String) -> Option<Question> {
        if self.reached.len() > MOST_ASKED {
            return None;
        }
        Some(Question::set(prompt, self.reached.iter().map(|&state| self.nfa.name(state))))
    }

    pub fn call(&self) -> String {
        self.call.plain()
    }
}

/// The NFA with the edges of these steps marked.
pub(super) fn marking<'a>(shown: ShownNfa<'a>, followed: &[&Reach]) -> ShownNfa<'a> {
    let nfa = shown.nfa;
    let edges: FxHashSet<Edge> = followed.iter().flat_map(|reach| &reach.edges).copied().collect();
    shown.marking(move |edge| edges.contains(&nfa.edge(edge)))
}
