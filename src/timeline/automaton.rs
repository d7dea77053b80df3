//! A pattern's automata, each built when it is first needed, and their runs on a string.

mod cells;
mod runs;
mod splits;

use std::rc::Rc;

pub(crate) use cells::{Cell, Filling, Target};
pub(crate) use runs::{DfaStep, NfaStep, Read};
pub(crate) use splits::{Part, SplitStep};

use super::Lazy;
use crate::automata::DfaState;
use crate::automata::construction::Construction;
use crate::automata::derivatives::from_derivatives;
use crate::automata::dfa::Dfa;
use crate::automata::minimise::Minimisation;
use crate::automata::nfa::{Nfa, StateSet};
use crate::automata::subsets::from_subsets;
use crate::automata::thompson::Thompson;
use crate::regex::{Alphabet, Regex, alphabet};
use crate::source::{Result, Source, limits, progress};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Thompson's NFA
    Nfa,
    /// The DFA of the subset construction
    Dfa,
    /// The minimal DFA
    #[default]
    Min,
    /// The DFA whose states are derivatives
    Derivative,
}

pub(crate) struct AutomatonTimeline {
    regex: Regex,
    pub text: Rc<Source>,
    /// The offset of each character of the text.
    offsets: Vec<usize>,
    pub alphabet: Rc<Alphabet>,
    /// The DFA that is run on the text.
    pub run_kind: Kind,
    thompson: Lazy<Thompson>,
    simulation: Lazy<Vec<StateSet>>,
    subsets: Lazy<Construction<StateSet>>,
    derivatives: Lazy<Construction<Regex>>,
    minimisation: Lazy<Minimisation>,
    path: Lazy<Vec<DfaState>>,
}

/// A construction that the user stopped is not kept; one that met a limit is, as far as it got.
fn unless_cancelled<Meaning>(built: Construction<Meaning>) -> Result<Construction<Meaning>> {
    match &built.unfinished {
        Some(problem) if problem.is_cancelled() => Err(problem.clone()),
        _ => Ok(built),
    }
}

impl AutomatonTimeline {
    /// The DFA that is run is the `chosen` one, or the minimal one if the choice is the NFA.
    pub fn new(regex: Regex, text: &Rc<Source>, chosen: Kind) -> AutomatonTimeline {
        AutomatonTimeline {
            regex,
            text: text.clone(),
            offsets: text.text.char_indices().map(|(offset, _)| offset).collect(),
            alphabet: Rc::new(alphabet(&[regex])),
            run_kind: if chosen == Kind::Nfa { Kind::Min } else { chosen },
            thompson: Lazy::default(),
            simulation: Lazy::default(),
            subsets: Lazy::default(),
            derivatives: Lazy::default(),
            minimisation: Lazy::default(),
            path: Lazy::default(),
        }
    }

    /// The classes of characters, without that of "any other" when nothing can move on it.
    pub fn classes_in_use(&self) -> Vec<usize> {
        let count = self.alphabet.len();
        let uses_all = self.regex.has_complement() || count == 1;
        (0..count).filter(|&class| uses_all || self.alphabet.is_in_a_set(class)).collect()
    }

    /// As far as it could be built.
    pub fn thompson(&self) -> Result<&Thompson> {
        self.thompson.get(|| Ok(Thompson::of(self.regex)))
    }

    /// The whole NFA.
    pub fn nfa(&self) -> Result<&Nfa> {
        let built = self.thompson()?;
        match &built.unfinished {
            Some(problem) => Err(problem.clone()),
            None => Ok(&built.nfa),
        }
    }

    pub fn subsets(&self) -> Result<&Construction<StateSet>> {
        self.subsets.get(|| unless_cancelled(from_subsets(self.nfa()?, &self.alphabet)))
    }

    pub fn derivatives(&self) -> Result<&Construction<Regex>> {
        self.derivatives.get(|| unless_cancelled(from_derivatives(self.regex, &self.alphabet)))
    }

    pub fn minimisation(&self) -> Result<&Minimisation> {
        self.minimisation.get(|| Minimisation::of(self.dfa(Kind::Dfa)?))
    }

    /// What is built when `asked` is asked for. Derivatives stand in for subsets where there is a
    /// complement, or no room for the NFA.
    pub fn built_for(&self, asked: Kind) -> Kind {
        if asked == Kind::Dfa && (self.regex.has_complement() || self.nfa().is_err()) {
            Kind::Derivative
        } else {
            asked
        }
    }

    /// The whole DFA of a kind. For the NFA, it is the one that is made from it.
    pub fn dfa(&self, kind: Kind) -> Result<&Dfa> {
        match self.built_for(kind) {
            Kind::Nfa | Kind::Dfa => self.subsets()?.finished(),
            Kind::Min => Ok(&self.minimisation()?.minimal),
            Kind::Derivative => self.derivatives()?.finished(),
        }
    }

    /// The NFA's states before each character, up to the first empty set.
    fn simulation(&self) -> Result<&[StateSet]> {
        Ok(self.simulation.get(|| self.simulate())?)
    }

    fn simulate(&self) -> Result<Vec<StateSet>> {
        let mut sets = Vec::new();
        let mut members = 0;
        for set in self.nfa()?.simulate(&self.text.text) {
            progress::tick("running the NFA", sets.len(), Some(self.offsets.len()))?;
            members += set.len();
            limits::AUTOMATON_CELLS.check(members)?;
            let is_stuck = set.is_empty();
            sets.push(set);
            if is_stuck {
                break;
            }
        }
        Ok(sets)
    }

    /// The states that the text leads through in the DFA that is run.
    fn path(&self) -> Result<&[DfaState]> {
        Ok(self.path.get(|| Ok(self.dfa(self.run_kind)?.run(&self.text.text).collect()))?)
    }
}
