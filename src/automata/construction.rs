//! The search that both ways to a DFA share. Each state has a meaning, such as a set of NFA states,
//! and two states with one meaning are one state.

use std::hash::Hash;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::DfaState;
use super::dfa::Dfa;
use crate::regex::Alphabet;
use crate::source::{Problem, Result, limits, progress};

/// What a move counts for against the limit on memory.
const CELLS_A_MOVE: usize = 2;

/// A DFA together with what each state stands for.
pub(crate) struct Construction<Meaning> {
    pub dfa: Dfa,
    meanings: IndexSet<Meaning, FxBuildHasher>,
    /// Why it stopped early, if it did.
    pub unfinished: Option<Problem>,
}

impl<Meaning> Construction<Meaning> {
    pub fn meaning(&self, state: DfaState) -> &Meaning {
        &self.meanings[state.index()]
    }

    /// The DFA, if no limit stopped its construction.
    pub fn finished(&self) -> Result<&Dfa> {
        match &self.unfinished {
            Some(problem) => Err(problem.clone()),
            None => Ok(&self.dfa),
        }
    }
}

impl<Meaning: Hash + Eq> Construction<Meaning> {
    /// Finds all states that can be reached from `start`. `next` gives `None` for the dead state.
    pub(super) fn explore(
        alphabet: &Rc<Alphabet>,
        start: Meaning,
        next: impl FnMut(&Meaning, char) -> Result<Option<Meaning>>,
        is_accepting: impl Fn(&Meaning) -> bool,
    ) -> Self {
        let dfa = Dfa { alphabet: alphabet.clone(), accepting: Vec::new(), moves: Vec::new() };
        let meanings = IndexSet::from_iter([start]);
        let mut built = Construction { dfa, meanings, unfinished: None };
        built.unfinished = built.fill_rows(next).err();
        built.dfa.accepting = built.meanings.iter().map(is_accepting).collect();
        built
    }

    /// Fills in a row for each state and numbers the states that it meets, until none is new.
    fn fill_rows(
        &mut self,
        mut next: impl FnMut(&Meaning, char) -> Result<Option<Meaning>>,
    ) -> Result<()> {
        let alphabet = self.dfa.alphabet.clone();
        let mut row = 0;
        while row < self.meanings.len() {
            progress::tick("building the DFA", row, None)?;
            limits::AUTOMATON_CELLS.check(self.dfa.moves.len() * CELLS_A_MOVE)?;
            // A row goes in whole or not at all.
            let mut targets = Vec::with_capacity(alphabet.len());
            for class in 0..alphabet.len() {
                targets.push(next(&self.meanings[row], alphabet.sample(class))?);
            }
            for target in targets {
                let state = target.map(|meaning| self.state_of(meaning));
                self.dfa.moves.push(state);
            }
            limits::AUTOMATON_STATES.check(self.meanings.len())?;
            row += 1;
        }
        Ok(())
    }

    /// The state with this meaning, which is added if there is none.
    fn state_of(&mut self, meaning: Meaning) -> DfaState {
        let (index, _is_new) = self.meanings.insert_full(meaning);
        DfaState::new(index)
    }
}
