//! A DFA whose states are made as they are asked for. So a question about its first strings does
//! not wait for all the others.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::nfa::{Nfa, StateSet};
use crate::regex::Alphabet;
use crate::regex::language::Derivatives;
use crate::source::{Result, limits};

pub(crate) const START: usize = 0;

/// States are numbered as they are met.
pub(crate) trait Recogniser {
    fn alphabet(&self) -> &Alphabet;

    fn next(&mut self, state: usize, c: char) -> Result<usize>;

    fn accepts(&self, state: usize) -> bool;

    /// Is it plain that nothing is accepted from here?
    fn is_dead(&self, state: usize) -> bool;
}

impl Recogniser for Derivatives {
    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn next(&mut self, state: usize, c: char) -> Result<usize> {
        Derivatives::next(self, state, c)
    }

    fn accepts(&self, state: usize) -> bool {
        self.term(state).nullable()
    }

    fn is_dead(&self, state: usize) -> bool {
        self.term(state).zeroable()
    }
}

pub(crate) struct Subsets<'a> {
    nfa: &'a Nfa,
    alphabet: Alphabet,
    sets: IndexSet<StateSet, FxBuildHasher>,
    members: usize,
}

impl<'a> Subsets<'a> {
    pub fn of(nfa: &'a Nfa) -> Subsets<'a> {
        let sets = IndexSet::from_iter([nfa.closure(nfa.starts())]);
        Subsets { nfa, alphabet: nfa.alphabet(), sets, members: 0 }
    }
}

impl Recogniser for Subsets<'_> {
    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn next(&mut self, state: usize, c: char) -> Result<usize> {
        let reached = self.nfa.closure(&self.nfa.step(&self.sets[state], c));
        self.members += reached.len();
        limits::AUTOMATON_CELLS.check(self.members)?;
        Ok(self.sets.insert_full(reached).0)
    }

    fn accepts(&self, state: usize) -> bool {
        self.nfa.accepting(&self.sets[state])
    }

    fn is_dead(&self, state: usize) -> bool {
        self.sets[state].is_empty()
    }
}
