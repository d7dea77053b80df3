//! States in groups, kept so that a split costs no more than the states that cause it.

use std::ops::Range;

use super::{DfaState, Group};

/// One group has become two.
pub(super) struct Parting {
    /// The group that keeps its number.
    pub parent: Group,
    /// A state that left for the new group.
    pub left: DfaState,
    pub stayed: DfaState,
}

pub(super) struct Partition {
    /// In an order in which each group is one stretch.
    states: Vec<DfaState>,
    /// For each state, where it is in `states`.
    places: Vec<usize>,
    /// For each state, its group.
    groups: Vec<Group>,
    /// For each group, where it is in `states`.
    stretches: Vec<Range<usize>>,
    /// For each group, how many states at its front are chosen. All are 0 between refinements.
    chosen: Vec<usize>,
}

impl Partition {
    /// So many states, all in group 0.
    pub fn new(count: usize) -> Partition {
        let everything = 0..count;
        Partition {
            states: everything.clone().map(DfaState::new).collect(),
            places: everything.clone().collect(),
            groups: vec![Group(0); count],
            stretches: vec![everything],
            chosen: vec![0],
        }
    }

    pub fn group_count(&self) -> usize {
        self.stretches.len()
    }

    pub fn members(&self, group: Group) -> &[DfaState] {
        &self.states[self.stretches[group.index()].clone()]
    }

    /// The group of each state.
    pub fn into_groups(self) -> Vec<Group> {
        self.groups
    }

    /// Parts `chosen` from the rest in every group that has some of each, and reports each parting.
    pub fn refine(
        &mut self,
        chosen: impl Iterator<Item = DfaState>,
        mut report: impl FnMut(Parting),
    ) {
        let mut touched = Vec::new();
        for state in chosen {
            let group = self.groups[state.index()];
            if self.chosen[group.index()] == 0 {
                touched.push(group);
            }
            self.move_to_front(state, group);
        }
        for group in touched {
            if let Some(parting) = self.part(group) {
                report(parting);
            }
        }
    }

    fn move_to_front(&mut self, state: DfaState, group: Group) {
        let from = self.places[state.index()];
        let to = self.stretches[group.index()].start + self.chosen[group.index()];
        let displaced = self.states[to];
        self.states.swap(from, to);
        self.places[displaced.index()] = from;
        self.places[state.index()] = to;
        self.chosen[group.index()] += 1;
    }

    /// Cuts a group after its chosen states. The smaller part gets the next number.
    fn part(&mut self, parent: Group) -> Option<Parting> {
        let whole = self.stretches[parent.index()].clone();
        let cut = whole.start + std::mem::take(&mut self.chosen[parent.index()]);
        let front = whole.start..cut;
        let back = cut..whole.end;
        if back.is_empty() {
            return None;
        }
        let (smaller, larger) =
            if front.len() <= back.len() { (front, back) } else { (back, front) };
        let left = self.states[smaller.start];
        let stayed = self.states[larger.start];

        let new_group = Group::new(self.group_count());
        for state in &self.states[smaller.clone()] {
            self.groups[state.index()] = new_group;
        }
        self.stretches[parent.index()] = larger;
        self.stretches.push(smaller);
        self.chosen.push(0);
        Some(Parting { parent, left, stayed })
    }
}
