//! The automata of a pattern or of the user's own, each built when it is first needed, and their runs on a string.

mod cells;
mod given;
mod names;
mod runs;
mod splits;

use std::rc::Rc;

pub(crate) use cells::{Cell, Filling, Target};
pub(crate) use given::Given;
pub(crate) use runs::{DfaStep, NfaStep, Read};
pub(crate) use splits::{Part, SplitStep};

use super::{Lazy, settled};
use crate::automata::DfaState;
use crate::automata::construction::Construction;
use crate::automata::derivatives::from_derivatives;
use crate::automata::dfa::Dfa;
use crate::automata::elimination::Elimination;
use crate::automata::minimise::Minimisation;
use crate::automata::nfa::{Nfa, StateSet};
use crate::automata::strings::FirstStrings;
use crate::automata::subsets::from_subsets;
use crate::automata::thompson::Thompson;
use crate::regex::{Alphabet, Regex};
use crate::source::{Result, Source, limits, progress};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Thompson's NFA, or the user's own
    Nfa,
    /// The DFA of the subset construction
    Dfa,
    /// The minimal DFA
    #[default]
    Min,
    /// The DFA whose states are derivatives
    Derivative,
    /// The pattern that state elimination gives
    Regex,
}

pub(crate) struct AutomatonTimeline {
    pub given: Given,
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
    elimination: Lazy<Elimination>,
    strings: Lazy<Option<FirstStrings>>,
    subset_names: Lazy<Vec<String>>,
    minimal_names: Lazy<Vec<String>>,
}

/// A construction that the user stopped is not kept; one that met a limit is, as far as it got.
fn unless_cancelled<Meaning>(built: Construction<Meaning>) -> Result<Construction<Meaning>> {
    match &built.unfinished {
        Some(problem) if problem.is_cancelled() => Err(problem.clone()),
        _ => Ok(built),
    }
}

impl AutomatonTimeline {
    /// The DFA that is run is the `chosen` one, or the minimal one if the choice is no DFA.
    pub fn new(given: Given, text: &Rc<Source>, chosen: Kind) -> AutomatonTimeline {
        AutomatonTimeline {
            text: text.clone(),
            offsets: text.text.char_indices().map(|(offset, _)| offset).collect(),
            alphabet: Rc::new(given.alphabet()),
            given,
            run_kind: if matches!(chosen, Kind::Nfa | Kind::Regex) { Kind::Min } else { chosen },
            thompson: Lazy::default(),
            simulation: Lazy::default(),
            subsets: Lazy::default(),
            derivatives: Lazy::default(),
            minimisation: Lazy::default(),
            path: Lazy::default(),
            elimination: Lazy::default(),
            strings: Lazy::default(),
            subset_names: Lazy::default(),
            minimal_names: Lazy::default(),
        }
    }

    /// The classes of characters, without that of "any other" when nothing can move on it.
    pub fn classes_in_use(&self) -> Vec<usize> {
        let count = self.alphabet.len();
        let uses_all = self.given.has_complement() || count == 1;
        (0..count).filter(|&class| uses_all || self.alphabet.is_in_a_set(class)).collect()
    }

    /// For the user's own automaton, it is the one that state elimination gives.
    fn regex(&self) -> Result<Regex> {
        match self.given {
            Given::Pattern(regex) => Ok(regex),
            Given::Own(_) => Ok(self.elimination()?.pattern),
        }
    }

    /// The automaton whose states are eliminated: the minimal DFA, unless the user's is smaller.
    pub fn eliminated(&self) -> Result<Kind> {
        let Given::Own(nfa) = &self.given else { return Ok(Kind::Min) };
        Ok(match settled(self.dfa(Kind::Min))? {
            Ok(minimal) if minimal.len() <= nfa.len() => Kind::Min,
            _ => Kind::Nfa,
        })
    }

    pub fn elimination(&self) -> Result<&Elimination> {
        self.elimination.get(|| match self.eliminated()? {
            Kind::Nfa => Elimination::of_nfa(self.nfa()?),
            kind => Elimination::of_dfa(self.dfa(kind)?),
        })
    }

    pub fn first_strings(&self) -> Result<Option<&FirstStrings>> {
        self.strings.get(|| self.given.first_strings()).map(Option::as_ref)
    }

    /// As far as it could be built.
    pub fn thompson(&self) -> Result<&Thompson> {
        self.thompson.get(|| Ok(Thompson::of(self.regex()?)))
    }

    /// The whole NFA.
    pub fn nfa(&self) -> Result<&Nfa> {
        if let Given::Own(nfa) = &self.given {
            return Ok(nfa);
        }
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
        self.derivatives.get(|| unless_cancelled(from_derivatives(self.regex()?, &self.alphabet)))
    }

    pub fn minimisation(&self) -> Result<&Minimisation> {
        self.minimisation.get(|| Minimisation::of(self.dfa(Kind::Dfa)?))
    }

    /// What is built when `asked` is asked for. Derivatives stand in for subsets where there is a
    /// complement, or no room for the NFA.
    pub fn built_for(&self, asked: Kind) -> Kind {
        if asked == Kind::Dfa && (self.given.has_complement() || self.nfa().is_err()) {
            Kind::Derivative
        } else {
            asked
        }
    }

    /// The whole DFA of a kind. For the NFA, it is the one that is made from it.
    pub fn dfa(&self, kind: Kind) -> Result<&Dfa> {
        match self.built_for(kind) {
            Kind::Nfa | Kind::Dfa => self.subsets()?.finished(),
            Kind::Min | Kind::Regex => Ok(&self.minimisation()?.minimal),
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
