//! The subset construction (Rabin and Scott 1959; Aho et al., *Compilers*, §3.7.1).
//! A state of the DFA is the set of states that the NFA could be in.
//!
//! ```text
//! start      ε-closure(the NFA's starts)
//! S on c     ε-closure(move(S, c)), where the empty set is the dead state
//! S accepts  if an accepting state of the NFA is in S
//! ```

use std::rc::Rc;

use super::construction::Construction;
use super::nfa::{Nfa, StateSet};
use crate::regex::Alphabet;
use crate::source::limits;

pub(crate) fn from_subsets(nfa: &Nfa, alphabet: &Rc<Alphabet>) -> Construction<StateSet> {
    let start = nfa.closure(nfa.starts());
    let mut members = 0;
    let next = |states: &StateSet, c| {
        let reached = nfa.closure(&nfa.step(states, c));
        members += reached.len();
        limits::AUTOMATON_CELLS.check(members)?;
        Ok(if reached.is_empty() { None } else { Some(reached) })
    };
    let is_accepting = |states: &StateSet| nfa.accepting(states);
    Construction::explore(alphabet, start, next, is_accepting)
}
