//! The memo table. It keeps when each call began, returned and was forgotten, so that it can be
//! read as it stood at any step.

use std::hash::BuildHasher;
use std::iter::successors;
use std::ops::{Index, IndexMut, Range};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::results::PairId;
use crate::grammar::Nonterminal;
use crate::index::index_type;
use crate::parser::link::Link;

index_type!(
    /// Calls are numbered in the order in which they begin.
    CallId
);

/// The step of something that has not happened.
const NEVER: u32 = u32::MAX;

/// The alternative of a call that is being tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trial {
    pub call: CallId,
    /// Which of the nonterminal's rules it is, from 0.
    pub alternative: u32,
}

/// The parser for a nonterminal, applied at one place. Each round of a left recursion is a call.
pub(crate) struct Call {
    pub nonterminal: Nonterminal,
    /// The first token of its input.
    pub start: u32,
    caller: Link,
    callers_alternative: u32,
    pairs: Range<u32>,
    called_at: u32,
    returned_at: u32,
}

/// What left recursion does to a call. Few calls have any, so it is kept apart from them.
#[derive(Clone, Copy)]
pub(crate) struct Recursion {
    /// From 1.
    pub round: u32,
    /// The call of the same parser at the same place before this one.
    earlier: Option<CallId>,
    came_back_at: u32,
    forgotten_at: u32,
}

impl Recursion {
    const NONE: Recursion =
        Recursion { round: 1, earlier: None, came_back_at: NEVER, forgotten_at: NEVER };

    pub fn previous_round(self) -> Option<CallId> {
        if self.round > 1 { self.earlier } else { None }
    }

    /// Has the call been asked for its own set, by this step?
    pub fn is_left_recursive(self, step: usize) -> bool {
        self.came_back_at as usize <= step
    }
}

impl Call {
    fn key(&self) -> (Nonterminal, u32) {
        (self.nonterminal, self.start)
    }

    /// `None` for the start symbol's call.
    pub fn caller(&self) -> Option<Trial> {
        let call = CallId::new(self.caller.index()?);
        Some(Trial { call, alternative: self.callers_alternative })
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = PairId> + use<> {
        self.pairs.clone().map(|index| PairId::new(index as usize))
    }

    pub fn called_at(&self) -> usize {
        self.called_at as usize
    }

    pub fn returned_at(&self) -> Option<usize> {
        if self.returned_at == NEVER { None } else { Some(self.returned_at as usize) }
    }

    pub(super) fn finish(&mut self, pairs: Range<u32>, step: usize) {
        self.pairs = pairs;
        self.returned_at = step as u32;
    }
}

/// What the table has for a parser at a place.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Missing,
    Running(CallId),
    Returned(CallId),
}

#[derive(Default)]
pub(super) struct Memo {
    calls: Vec<Call>,
    /// The last call of each parser at each place. Its key is in the call, and is not kept twice.
    latest: HashTable<CallId>,
    recursions: FxHashMap<CallId, Recursion>,
}

impl Index<CallId> for Memo {
    type Output = Call;

    fn index(&self, call: CallId) -> &Call {
        &self.calls[call.index()]
    }
}

impl IndexMut<CallId> for Memo {
    fn index_mut(&mut self, call: CallId) -> &mut Call {
        &mut self.calls[call.index()]
    }
}

impl Memo {
    pub fn len(&self) -> usize {
        self.calls.len()
    }

    pub fn begin(
        &mut self,
        nonterminal: Nonterminal,
        start: u32,
        caller: Option<Trial>,
        step: usize,
    ) -> CallId {
        let call = CallId::new(self.len());
        self.calls.push(Call {
            nonterminal,
            start,
            caller: caller.map_or(Link::NONE, |trial| Link::to(trial.call.index())),
            callers_alternative: caller.map_or(0, |trial| trial.alternative),
            pairs: 0..0,
            called_at: step as u32,
            returned_at: NEVER,
        });
        let key_of = |call: &CallId| self.calls[call.index()].key();
        let hash = |call: &CallId| FxBuildHasher.hash_one(key_of(call));
        let latest = self.latest.entry(hash(&call), |other| key_of(other) == key_of(&call), hash);
        let earlier = std::mem::replace(latest.or_insert(call).into_mut(), call);
        if earlier != call {
            self.recursion_mut(call).earlier = Some(earlier);
        }
        call
    }

    pub fn recursion(&self, call: CallId) -> Recursion {
        self.recursions.get(&call).copied().unwrap_or(Recursion::NONE)
    }

    fn recursion_mut(&mut self, call: CallId) -> &mut Recursion {
        self.recursions.entry(call).or_insert(Recursion::NONE)
    }

    pub fn come_back(&mut self, call: CallId, step: usize) {
        self.recursion_mut(call).came_back_at = step as u32;
    }

    pub fn forget(&mut self, call: CallId, step: usize) {
        self.recursion_mut(call).forgotten_at = step as u32;
    }

    pub fn begin_next_round(&mut self, previous: CallId, step: usize) -> CallId {
        let Call { nonterminal, start, .. } = self[previous];
        let call = self.begin(nonterminal, start, self[previous].caller(), step);
        self.recursion_mut(call).round = self.recursion(previous).round + 1;
        self.come_back(call, step);
        call
    }

    /// The entry as `step` finds it. A call is still running at the step at which it returns.
    pub fn entry(&self, nonterminal: Nonterminal, start: u32, step: usize) -> Entry {
        let key = (nonterminal, start);
        let latest = self.latest.find(FxBuildHasher.hash_one(key), |&call| self[call].key() == key);
        let mut history = successors(latest.copied(), |&call| self.recursion(call).earlier);
        match history.find(|&call| self[call].called_at() <= step) {
            None => Entry::Missing,
            Some(call) if self.recursion(call).forgotten_at as usize <= step => Entry::Missing,
            Some(call) if (self[call].returned_at as usize) < step => Entry::Returned(call),
            Some(call) => Entry::Running(call),
        }
    }
}
