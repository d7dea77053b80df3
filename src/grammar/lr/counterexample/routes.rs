//! The shortest input that leads to each state, by Dijkstra's algorithm. A transition is as long
//! as the shortest sentence of its symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::Grammar;
use crate::grammar::facts::Facts;
use crate::grammar::lr::LrState;
use crate::grammar::lr::automaton::Automaton;

/// The ways into each state.
pub(crate) struct Routes {
    predecessors: Vec<Vec<LrState>>,
    /// `None` for a state that no input reaches.
    shortest: Vec<Option<Arrival>>,
}

/// The end of a way from an initial state. The shortest is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    length: u64,
    state: LrState,
    before: Option<LrState>,
}

impl Routes {
    pub fn of(grammar: &Grammar, facts: &Facts, automaton: &Automaton) -> Routes {
        let mut shortest = vec![None; automaton.states.len()];
        let mut queue = BinaryHeap::new();
        for state in (0..grammar.starts.len()).map(LrState::new) {
            queue.push(Reverse(Arrival { length: 0, state, before: None }));
        }
        while let Some(Reverse(arrival)) = queue.pop() {
            let here = arrival.state;
            if shortest[here.index()].is_some() {
                continue;
            }
            shortest[here.index()] = Some(arrival);
            for &(symbol, state) in &automaton[here].transitions {
                if shortest[state.index()].is_none()
                    && let Some(more) = facts.length(&[symbol])
                {
                    let length = arrival.length.saturating_add(more);
                    queue.push(Reverse(Arrival { length, state, before: Some(here) }));
                }
            }
        }
        Routes { predecessors: automaton.predecessors(), shortest }
    }

    pub(super) fn predecessors(&self, state: LrState) -> &[LrState] {
        &self.predecessors[state.index()]
    }

    /// The stack of states once the shortest input has reached `state`.
    pub(super) fn path_to(&self, state: LrState) -> Option<Vec<LrState>> {
        let mut path = Vec::new();
        let mut next = Some(state);
        while let Some(state) = next {
            path.push(state);
            next = self.shortest[state.index()]?.before;
        }
        path.reverse();
        Some(path)
    }
}
