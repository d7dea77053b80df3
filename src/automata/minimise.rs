//! Minimisation (Hopcroft 1971). Two states can be merged unless some string is accepted from one
//! and not from the other.
//!
//! ```text
//! split the accepting states from the rest
//! for each new group G, and each character c:
//!     in every group, split the states that c takes into G from those that it does not
//! make each group a state
//! ```
//!
//! Of the two parts of a split only the smaller counts as new, which is enough, and makes the time
//! n log n. The dead state takes part like any other. Every split is recorded, to be shown.

use super::dfa::Dfa;
use super::partition::{Parting, Partition};
use super::{DfaState, Group};
use crate::source::{Result, progress};

/// Split number `n` makes group `n + 1` out of part of an older group. All states begin in group 0.
pub(crate) struct Split {
    pub parent: Group,
    pub cause: Cause,
    /// A state that left for the new group.
    pub left: DfaState,
    /// A state that stayed in the parent.
    pub stayed: DfaState,
}

/// What tells the two parts of a split apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    /// One part accepts and the other does not.
    Acceptance,
    /// They go to different groups on this class of characters.
    Class(usize),
}

/// A string that tells two states apart.
pub(crate) struct Witness {
    pub text: String,
    pub accepted_from: DfaState,
    pub rejected_from: DfaState,
}

/// The groups at one moment.
pub(crate) struct Groups {
    /// Those of each group, sorted.
    pub members: Vec<Vec<DfaState>>,
    of_state: Vec<Group>,
}

impl Groups {
    pub fn of(&self, state: DfaState) -> Group {
        self.of_state[state.index()]
    }
}

pub(crate) struct Minimisation {
    pub splits: Vec<Split>,
    /// The group of each state in the end.
    groups: Vec<Group>,
    pub minimal: Dfa,
    /// For each state of the minimal DFA, the states that it merges.
    pub merged: Vec<Vec<DfaState>>,
}

/// A move, as seen from the state that it leads to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    class: u32,
    from: DfaState,
}

impl Minimisation {
    pub fn of(dfa: &Dfa) -> Result<Minimisation> {
        let arriving = arrivals(dfa);
        let mut partition = Partition::new(arriving.len());
        let mut splits = Vec::new();

        let accepting = dfa.states_with_dead().filter(|&state| dfa.is_accepting(state));
        partition.refine(accepting, |parting| splits.push(Split::new(&parting, Cause::Acceptance)));

        let mut new_group = 1;
        while new_group < partition.group_count() {
            progress::tick("minimising", new_group, None)?;
            let mut into_group: Vec<Arrival> = Vec::new();
            for state in partition.members(Group::new(new_group)) {
                into_group.extend(&arriving[state.index()]);
            }
            into_group.sort_unstable();
            for on_one_class in into_group.chunk_by(|a, b| a.class == b.class) {
                let cause = Cause::Class(on_one_class[0].class as usize);
                let sources = on_one_class.iter().map(|arrival| arrival.from);
                partition.refine(sources, |parting| splits.push(Split::new(&parting, cause)));
            }
            new_group += 1;
        }

        let groups = partition.into_groups();
        let (minimal, merged) = merge(dfa, &groups);
        Ok(Minimisation { splits, groups, minimal, merged })
    }

    /// The groups as they are after so many splits.
    pub fn groups_after(&self, splits: usize) -> Groups {
        let mut members = vec![Vec::new(); splits + 1];
        let mut of_state = Vec::new();
        for state in (0..self.groups.len()).map(DfaState::new) {
            let group = self.group_after(splits, state);
            members[group.index()].push(state);
            of_state.push(group);
        }
        Groups { members, of_state }
    }

    /// The group that a state is in after so many splits.
    pub fn group_after(&self, splits: usize, state: DfaState) -> Group {
        let mut group = self.groups[state.index()];
        while group.index() > splits {
            group = self.origin(group).parent;
        }
        group
    }

    /// Tells the two states of a split apart. Its class takes them to two states that an earlier
    /// split has parted, and so on, back to one that accepts and one that does not.
    pub fn witness(&self, dfa: &Dfa, split: &Split) -> Witness {
        let mut text = String::new();
        let mut one = split.left;
        let mut other = split.stayed;
        let mut cause = split.cause;
        while let Cause::Class(class) = cause {
            text.push(dfa.alphabet.sample(class));
            one = dfa.target(one, class);
            other = dfa.target(other, class);
            cause = self.split_between(one, other).cause;
        }
        if dfa.is_accepting(one) {
            Witness { text, accepted_from: split.left, rejected_from: split.stayed }
        } else {
            Witness { text, accepted_from: split.stayed, rejected_from: split.left }
        }
    }

    /// The split that first parted two states of different groups.
    fn split_between(&self, one: DfaState, other: DfaState) -> &Split {
        let mut a = self.groups[one.index()];
        let mut b = self.groups[other.index()];
        loop {
            let older = a.min(b);
            let split = self.origin(a.max(b));
            if split.parent == older {
                return split;
            }
            a = older;
            b = split.parent;
        }
    }

    /// The split that made a group other than the first.
    fn origin(&self, group: Group) -> &Split {
        &self.splits[group.index() - 1]
    }
}

impl Split {
    fn new(parting: &Parting, cause: Cause) -> Split {
        Split { parent: parting.parent, cause, left: parting.left, stayed: parting.stayed }
    }
}

pub(crate) fn group_made_by(split: usize) -> Group {
    Group::new(split + 1)
}

/// For each state, the dead one included, the moves that lead to it.
fn arrivals(dfa: &Dfa) -> Vec<Vec<Arrival>> {
    let mut arriving = vec![Vec::new(); dfa.len() + 1];
    for from in dfa.states_with_dead() {
        for class in 0..dfa.alphabet.len() {
            arriving[dfa.target(from, class).index()].push(Arrival { class: class as u32, from });
        }
    }
    arriving
}

/// One state for each group but the dead one, in the order of their first members.
fn merge(dfa: &Dfa, groups: &[Group]) -> (Dfa, Vec<Vec<DfaState>>) {
    let dead_group = groups[dfa.dead().index()];
    let mut state_of_group: Vec<Option<DfaState>> = vec![None; groups.len()];
    let mut merged: Vec<Vec<DfaState>> = Vec::new();
    for (old, &group) in groups.iter().enumerate() {
        if group == dead_group {
            continue;
        }
        let new = state_of_group[group.index()].get_or_insert_with(|| {
            merged.push(Vec::new());
            DfaState::new(merged.len() - 1)
        });
        merged[new.index()].push(DfaState::new(old));
    }

    // All members of a group behave alike, so the first can speak for it.
    let mut accepting = Vec::new();
    let mut moves = Vec::new();
    for members in &merged {
        accepting.push(dfa.is_accepting(members[0]));
        for class in 0..dfa.alphabet.len() {
            let group = groups[dfa.target(members[0], class).index()];
            moves.push(state_of_group[group.index()]);
        }
    }
    (Dfa { alphabet: dfa.alphabet.clone(), accepting, moves }, merged)
}
