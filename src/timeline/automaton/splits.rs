//! One split of minimisation, with what it takes to check it.

use std::collections::BTreeSet;

use crate::automata::dfa::Dfa;
use crate::automata::minimise::{Cause, Groups, Minimisation, group_made_by};
use crate::automata::{DfaState, Group};

pub(crate) struct SplitStep {
    pub cause: Cause,
    pub before: Groups,
    pub parent: Part,
    pub new: Part,
}

/// One of the two groups that a split leaves.
pub(crate) struct Part {
    pub group: Group,
    pub members: Vec<DfaState>,
    /// The groups into which the class of the split takes them. The other part goes into none.
    pub goes_into: BTreeSet<Group>,
}

impl SplitStep {
    /// `None` after the last split.
    pub fn new(dfa: &Dfa, minimisation: &Minimisation, number: usize) -> Option<SplitStep> {
        let split = minimisation.splits.get(number)?;
        let before = minimisation.groups_after(number);

        let part = |group: Group| {
            let mut members = before.members[split.parent.index()].clone();
            members.retain(|&state| minimisation.group_after(number + 1, state) == group);
            let mut goes_into = BTreeSet::new();
            if let Cause::Class(class) = split.cause {
                goes_into.extend(members.iter().map(|&state| before.of(dfa.target(state, class))));
            }
            Part { group, members, goes_into }
        };
        let parent = part(split.parent);
        let new = part(group_made_by(number));
        Some(SplitStep { cause: split.cause, before, parent, new })
    }

    /// The states of the group that is split.
    pub fn members(&self) -> &[DfaState] {
        &self.before.members[self.parent.group.index()]
    }

    /// The part that is easier to tell, and then the other. That is the one that accepts, or the
    /// one that goes into fewer groups, or else one that keeps clear of the dead state.
    pub fn sides(&self, dfa: &Dfa) -> [&Part; 2] {
        let mut parts = [&self.new, &self.parent];
        let dead = self.before.of(dfa.dead());
        match self.cause {
            Cause::Acceptance => parts.sort_by_key(|part| !dfa.is_accepting(part.members[0])),
            Cause::Class(_) => {
                parts.sort_by_key(|part| (part.goes_into.len(), part.goes_into.contains(&dead)));
            }
        }
        parts
    }
}
