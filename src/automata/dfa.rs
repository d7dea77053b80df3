//! DFAs, built by the subset construction or from derivatives. The dead state is left out:
//! a missing move rejects.

use std::hash::Hash;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::DfaState;
use super::nfa::{Nfa, StateSet};
use crate::regex::derivative::der;
use crate::regex::simplify::Simp;
use crate::regex::{Alphabet, Regex, TermBudget, language};
use crate::source::{Problem, Result, limits, progress};

pub(crate) struct Dfa {
    pub alphabet: Rc<Alphabet>,
    pub accepting: Vec<bool>,
    /// A row a state and a column a class of characters.
    pub moves: Vec<Option<DfaState>>,
}

impl Dfa {
    pub const START: DfaState = DfaState(0);

    /// The DFA of the empty language has no states at all.
    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    /// The number of states whose moves are known: all, unless a limit stopped the construction.
    pub fn rows(&self) -> usize {
        self.moves.len() / self.alphabet.len()
    }

    pub fn row(&self, state: DfaState) -> &[Option<DfaState>] {
        &self.moves[state.index() * self.alphabet.len()..][..self.alphabet.len()]
    }

    /// The states that `text` leads through, up to a missing move.
    pub fn run<'a>(&'a self, text: &'a str) -> impl Iterator<Item = DfaState> {
        let mut chars = text.chars();
        let start = (self.len() > 0).then_some(Dfa::START);
        std::iter::successors(start, move |&state| {
            self.row(state)[self.alphabet.class_of(chars.next()?)]
        })
    }

    pub fn accepts(&self, text: &str) -> bool {
        self.run(text).nth(text.chars().count()).is_some_and(|last| self.accepting[last.index()])
    }
}

/// A DFA together with what each state stands for.
pub(crate) struct Construction<Meaning> {
    pub dfa: Dfa,
    pub meanings: IndexSet<Meaning, FxBuildHasher>,
    /// Why it stopped early, if it did.
    pub unfinished: Option<Problem>,
}

impl<Meaning: Hash + Eq> Construction<Meaning> {
    /// Fills in a row for each state, and numbers the states that it meets, until no new one turns up.
    fn explore(
        alphabet: &Rc<Alphabet>,
        start: Meaning,
        mut next: impl FnMut(&Meaning, char) -> Result<Option<Meaning>>,
        accepting: impl Fn(&Meaning) -> bool,
    ) -> Self {
        let mut meanings = IndexSet::from_iter([start]);
        let mut moves = Vec::new();
        let mut fill = || {
            let mut state = 0;
            while state < meanings.len() {
                progress::tick("building the DFA", state, None)?;
                limits::AUTOMATON_CELLS.check(moves.len() * 2)?;
                let targets: Vec<_> = (0..alphabet.len())
                    .map(|class| next(&meanings[state], alphabet.sample(class)))
                    .collect::<Result<_>>()?;
                moves.extend(
                    targets
                        .into_iter()
                        .map(|target| Some(DfaState::new(meanings.insert_full(target?).0))),
                );
                limits::AUTOMATON_STATES.check(meanings.len())?;
                state += 1;
            }
            Ok(())
        };
        let unfinished = fill().err();
        let dfa = Dfa {
            alphabet: alphabet.clone(),
            accepting: meanings.iter().map(accepting).collect(),
            moves,
        };
        Construction { dfa, meanings, unfinished }
    }
}

/// The subset construction: a state is the set of states that the NFA could be in.
pub(crate) fn from_subsets(nfa: &Nfa, alphabet: &Rc<Alphabet>) -> Construction<StateSet> {
    let mut members = 0;
    let next = |states: &StateSet, c| {
        let reached = nfa.closure(&nfa.step(states, c));
        members += reached.len();
        limits::AUTOMATON_CELLS.check(members)?;
        Ok(Some(reached).filter(|reached| !reached.is_empty()))
    };
    Construction::explore(alphabet, nfa.closure(&[Nfa::START]), next, |states| {
        nfa.accepting(states)
    })
}

/// Brzozowski's construction: a state is what is left to match.
pub(crate) fn from_derivatives(r: Regex, alphabet: &Rc<Alphabet>) -> Construction<Regex> {
    let mut budget = TermBudget::default();
    let next = |r: &Regex, c| {
        let derivative = budget.spend(|| Simp::Full.apply(der(c, *r)).term)?;
        Ok((!language::is_empty(derivative)?).then_some(derivative))
    };
    Construction::explore(alphabet, r, next, |r| r.nullable())
}
