//! Minimisation by splitting groups of states (Hopcroft 1971), with a record of every split.

use super::DfaState;
use super::dfa::Dfa;
use crate::source::{Result, progress};

/// Split number `n` makes group `n + 1` out of part of an older group. All states begin in group 0.
pub(crate) struct Split {
    pub parent: usize,
    /// The class of characters on which the two parts go to different groups.
    /// `None` for the first split, which parts accepting states from the rest.
    pub class: Option<usize>,
    /// A state that left for the new group, and one that stayed.
    pub left: DfaState,
    pub stayed: DfaState,
}

/// Works on the complete DFA, whose dead state has the number after the last.
pub(crate) struct Minimisation {
    pub splits: Vec<Split>,
    /// The group of each state in the end.
    groups: Vec<usize>,
    pub minimal: Dfa,
    /// For each state of the minimal DFA, the states that it merges.
    pub merged: Vec<Vec<DfaState>>,
}

fn target(dfa: &Dfa, state: DfaState, class: usize) -> DfaState {
    let known = (state.index() < dfa.len()).then(|| dfa.row(state)[class]);
    known.flatten().unwrap_or(DfaState::new(dfa.len()))
}

fn accepting(dfa: &Dfa, state: DfaState) -> bool {
    dfa.accepting.get(state.index()) == Some(&true)
}

/// The states in an order in which each group is one stretch.
struct Partition {
    states: Vec<DfaState>,
    places: Vec<usize>,
    groups: Vec<usize>,
    stretches: Vec<std::ops::Range<usize>>,
    /// How many states at the front of each group are marked.
    marked: Vec<usize>,
    splits: Vec<Split>,
}

impl Partition {
    /// Parts `chosen` from the rest in every group that has some of each. The smaller part gets the new number.
    fn refine(&mut self, chosen: impl Iterator<Item = DfaState>, class: Option<usize>) {
        let mut touched = Vec::new();
        for state in chosen {
            let group = self.groups[state.index()];
            let (from, to) =
                (self.places[state.index()], self.stretches[group].start + self.marked[group]);
            self.states.swap(from, to);
            self.places[self.states[from].index()] = from;
            self.places[state.index()] = to;
            self.marked[group] += 1;
            touched.extend((self.marked[group] == 1).then_some(group));
        }
        for parent in touched {
            let whole = self.stretches[parent].clone();
            let cut = whole.start + std::mem::take(&mut self.marked[parent]);
            let mut parts = [whole.start..cut, cut..whole.end];
            parts.sort_by_key(|part| part.len());
            let [smaller, larger] = parts;
            if !smaller.is_empty() {
                self.splits.push(Split {
                    parent,
                    class,
                    left: self.states[smaller.start],
                    stayed: self.states[larger.start],
                });
                self.states[smaller.clone()]
                    .iter()
                    .for_each(|state| self.groups[state.index()] = self.stretches.len());
                self.stretches[parent] = larger;
                self.stretches.push(smaller);
                self.marked.push(0);
            }
        }
    }
}

impl Minimisation {
    pub fn of(dfa: &Dfa) -> Result<Minimisation> {
        let states: Vec<_> = (0..=dfa.len()).map(DfaState::new).collect();
        let mut arriving = vec![Vec::new(); states.len()];
        for &state in &states {
            (0..dfa.alphabet.len()).for_each(|class| {
                arriving[target(dfa, state, class).index()].push((class as u32, state))
            });
        }
        let mut partition = Partition {
            places: (0..states.len()).collect(),
            groups: vec![0; states.len()],
            stretches: std::iter::once(0..states.len()).collect(),
            marked: vec![0],
            splits: Vec::new(),
            states: states.clone(),
        };
        partition.refine(states.iter().copied().filter(|&state| accepting(dfa, state)), None);
        // Each new group is the smaller part of its parent, and splitting by those alone is enough.
        let mut splitter = 1;
        while splitter < partition.stretches.len() {
            progress::tick("minimising", splitter, None)?;
            let members = &partition.states[partition.stretches[splitter].clone()];
            let mut edges: Vec<_> =
                members.iter().flat_map(|state| &arriving[state.index()]).copied().collect();
            edges.sort_unstable();
            for same_class in edges.chunk_by(|a, b| a.0 == b.0) {
                partition
                    .refine(same_class.iter().map(|edge| edge.1), Some(same_class[0].0 as usize));
            }
            splitter += 1;
        }
        let (minimal, merged) = merge(dfa, &partition.groups);
        Ok(Minimisation { splits: partition.splits, groups: partition.groups, minimal, merged })
    }

    /// The group of `state` once `splits` splits have been made.
    pub fn group_after(&self, splits: usize, state: DfaState) -> usize {
        let mut group = self.groups[state.index()];
        while group > splits {
            group = self.splits[group - 1].parent;
        }
        group
    }

    /// A string that one of the two states of a split accepts and the other does not, and the one that does.
    pub fn witness(&self, dfa: &Dfa, split: usize) -> (String, DfaState) {
        let first = &self.splits[split];
        let (mut one, mut other, mut class, mut text) =
            (first.left, first.stayed, first.class, String::new());
        while let Some(by) = class {
            text.push(dfa.alphabet.sample(by));
            (one, other) = (target(dfa, one, by), target(dfa, other, by));
            class = self.splits[self.split_between(one, other)].class;
        }
        (text, if accepting(dfa, one) { first.left } else { first.stayed })
    }

    /// The split that first parted two states.
    fn split_between(&self, one: DfaState, other: DfaState) -> usize {
        let (mut a, mut b, mut parted) = (self.groups[one.index()], self.groups[other.index()], 0);
        while a != b {
            let younger = if a > b { &mut a } else { &mut b };
            parted = *younger - 1;
            *younger = self.splits[parted].parent;
        }
        parted
    }
}

/// One state for each group but the dead one, numbered by their first members.
fn merge(dfa: &Dfa, groups: &[usize]) -> (Dfa, Vec<Vec<DfaState>>) {
    let mut numbers = vec![None; groups.len()];
    let mut merged: Vec<Vec<DfaState>> = Vec::new();
    for state in (0..dfa.len()).filter(|&state| groups[state] != groups[dfa.len()]) {
        let number = *numbers[groups[state]].get_or_insert(DfaState::new(merged.len()));
        merged.resize(merged.len().max(number.index() + 1), Vec::new());
        merged[number.index()].push(DfaState::new(state));
    }
    let rows = merged.iter().flat_map(|members| dfa.row(members[0]));
    let moves = rows.map(|to| to.and_then(|to| numbers[groups[to.index()]])).collect();
    let accepting = merged.iter().map(|members| dfa.accepting[members[0].index()]).collect();
    (Dfa { alphabet: dfa.alphabet.clone(), accepting, moves }, merged)
}
