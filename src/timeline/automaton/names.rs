//! The names of the DFAs that are made from the user's own automaton.

use super::AutomatonTimeline;
use crate::automata::DfaState;
use crate::automata::nfa::Nfa;
use crate::source::Result;

/// What stands before the number of a subset: the first that no name of the user's begins with.
const PREFIXES: [&str; 4] = ["S", "D", "T", "set"];

impl AutomatonTimeline {
    /// A subset keeps the name of its member, if all have just one.
    pub fn subset_names(&self) -> Result<&[String]> {
        let names = || {
            let nfa = self.nfa()?;
            let built = self.subsets()?;
            let subsets = (0..built.dfa.len()).map(|state| built.meaning(DfaState::new(state)));
            if subsets.clone().all(|subset| subset.len() == 1) {
                return Ok(subsets.map(|subset| nfa.name(subset[0])).collect());
            }
            let prefix = free_prefix(nfa);
            Ok((0..built.dfa.len()).map(|state| format!("{prefix}{state}")).collect())
        };
        Ok(self.subset_names.get(names)?)
    }

    /// A state of the minimal DFA goes by the first of those that it merges.
    pub fn minimal_names(&self) -> Result<&[String]> {
        let names = || {
            let old = self.subset_names()?;
            let merged = self.minimisation()?.merged.iter();
            Ok(merged.map(|members| old[members[0].index()].clone()).collect())
        };
        Ok(self.minimal_names.get(names)?)
    }
}

fn free_prefix(nfa: &Nfa) -> &'static str {
    let is_free = |prefix: &&str| nfa.states().all(|state| !nfa.name(state).starts_with(prefix));
    PREFIXES.into_iter().find(is_free).unwrap_or("subset")
}
