//! A pattern's automata, each built when it is first needed.

use std::rc::Rc;

use super::Lazy;
use crate::automata::DfaState;
use crate::automata::dfa::{Construction, Dfa, from_derivatives, from_subsets};
use crate::automata::minimise::Minimisation;
use crate::automata::nfa::{Nfa, StateSet};
use crate::regex::{Alphabet, Regex, alphabet};
use crate::source::{Problem, Result, Source, limits, progress};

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
    pub regex: Regex,
    pub text: Rc<Source>,
    pub alphabet: Rc<Alphabet>,
    nfa: Lazy<Nfa>,
    simulation: Lazy<Vec<StateSet>>,
    subsets: Lazy<Construction<StateSet>>,
    derivatives: Lazy<Construction<Regex>>,
    minimisation: Lazy<Minimisation>,
    run: Lazy<Vec<DfaState>>,
    /// The offset of each character of the text.
    pub offsets: Vec<usize>,
}

fn whole(unfinished: &Option<Problem>) -> Result<()> {
    unfinished.clone().map_or(Ok(()), Err)
}

/// A construction that the user stopped is not kept; one that met a limit is, as far as it got.
fn unless_cancelled<Meaning>(construction: Construction<Meaning>) -> Result<Construction<Meaning>> {
    super::settled(whole(&construction.unfinished)).map(|_| construction)
}

impl AutomatonTimeline {
    pub fn new(regex: Regex, text: &Rc<Source>) -> AutomatonTimeline {
        let (nfa, simulation, subsets, derivatives, minimisation, run) = Default::default();
        let offsets = text.text.char_indices().map(|(offset, _)| offset).collect();
        AutomatonTimeline {
            regex,
            text: text.clone(),
            alphabet: Rc::new(alphabet(&[regex])),
            nfa,
            simulation,
            subsets,
            derivatives,
            minimisation,
            run,
            offsets,
        }
    }

    /// As far as it could be built.
    pub fn thompson(&self) -> Result<&Nfa> {
        self.nfa.get(|| Ok(Nfa::thompson(self.regex)))
    }

    pub fn nfa(&self) -> Result<&Nfa> {
        self.thompson().and_then(|nfa| whole(&nfa.unfinished).map(|()| nfa))
    }

    /// The NFA's states before each character, up to the first empty set.
    pub fn simulation(&self) -> Result<&[StateSet]> {
        let simulate = || {
            let (mut sets, mut members) = (Vec::new(), 0);
            for set in self.nfa()?.simulate(&self.text.text) {
                progress::tick("running the NFA", sets.len(), Some(self.offsets.len()))?;
                members += set.len();
                limits::AUTOMATON_CELLS.check(members)?;
                sets.push(set);
                if sets[sets.len() - 1].is_empty() {
                    break;
                }
            }
            Ok(sets)
        };
        self.simulation.get(simulate).map(Vec::as_slice)
    }

    pub fn subsets(&self) -> Result<&Construction<StateSet>> {
        self.subsets.get(|| unless_cancelled(from_subsets(self.nfa()?, &self.alphabet)))
    }

    pub fn derivatives(&self) -> Result<&Construction<Regex>> {
        self.derivatives.get(|| unless_cancelled(from_derivatives(self.regex, &self.alphabet)))
    }

    /// Is the way to a DFA that of derivatives? It is where there is a complement, or no room for the NFA.
    pub fn goes_by_derivatives(&self) -> bool {
        self.regex.has_complement() || self.nfa().is_err()
    }

    pub fn dfa(&self, kind: Kind) -> Result<&Dfa> {
        match kind {
            Kind::Min => Ok(&self.minimisation()?.minimal),
            Kind::Dfa | Kind::Nfa if !self.goes_by_derivatives() => {
                self.subsets().and_then(|built| whole(&built.unfinished).map(|()| &built.dfa))
            }
            _ => self.derivatives().and_then(|built| whole(&built.unfinished).map(|()| &built.dfa)),
        }
    }

    pub fn minimisation(&self) -> Result<&Minimisation> {
        self.minimisation.get(|| Minimisation::of(self.dfa(Kind::Dfa)?))
    }

    /// The states that the text leads through, in the DFA of the one kind that this timeline runs.
    pub fn run(&self, kind: Kind) -> Result<&[DfaState]> {
        self.run.get(|| Ok(self.dfa(kind)?.run(&self.text.text).collect())).map(Vec::as_slice)
    }
}
