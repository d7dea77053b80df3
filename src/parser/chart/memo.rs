//! The memo table: the calls that have been made, what they have returned, and who waits for them.
//!
//! A run finishes each place before the next. So all that can be asked for again is the latest call
//! of a nonterminal, and the latest result of a call.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Item, Nonterminal};
use crate::parser::forest::{CallId, NodeId};
use crate::parser::link::Link;

pub(super) struct Memo {
    /// For each nonterminal.
    latest_call: Vec<Option<CallId>>,
    /// For each call.
    entries: Vec<Entry>,
    /// The lists of all calls, in one array so that a call allocates nothing.
    waiters: Vec<Waiter>,
    /// The sequences that end at the current place, and whose latest part is a nonterminal.
    pub sequences_here: FxHashMap<(Item, CallId), NodeId>,
}

struct Entry {
    latest_result: Option<NodeId>,
    latest_waiter: Link,
}

/// A sequence that waits for the results of a call.
#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub sequence: NodeId,
    earlier: Link,
}

impl Memo {
    pub fn new(grammar: &Grammar) -> Memo {
        Memo {
            latest_call: vec![None; grammar.nonterminals.len()],
            entries: Vec::new(),
            waiters: Vec::new(),
            sequences_here: FxHashMap::default(),
        }
    }

    pub fn add_call(&mut self, nonterminal: Nonterminal, call: CallId) {
        debug_assert_eq!(call.index(), self.entries.len());
        self.latest_call[nonterminal.index()] = Some(call);
        self.entries.push(Entry { latest_result: None, latest_waiter: Link::NONE });
    }

    pub fn latest_call(&self, nonterminal: Nonterminal) -> Option<CallId> {
        self.latest_call[nonterminal.index()]
    }

    pub fn add_result(&mut self, call: CallId, result: NodeId) {
        self.entries[call.index()].latest_result = Some(result);
    }

    pub fn latest_result(&self, call: CallId) -> Option<NodeId> {
        self.entries[call.index()].latest_result
    }

    pub fn add_waiter(&mut self, call: CallId, sequence: NodeId) {
        let entry = &mut self.entries[call.index()];
        let earlier = entry.latest_waiter;
        entry.latest_waiter = Link::to(self.waiters.len());
        self.waiters.push(Waiter { sequence, earlier });
    }

    pub fn latest_waiter(&self, call: CallId) -> Option<Waiter> {
        Some(self.waiters[self.entries[call.index()].latest_waiter.index()?])
    }

    /// The one that began to wait for the same call just before `waiter` did.
    pub fn waiter_before(&self, waiter: Waiter) -> Option<Waiter> {
        Some(self.waiters[waiter.earlier.index()?])
    }

    pub fn leave_place(&mut self) {
        // Clearing costs the capacity, which one crowded place must not make every later one pay.
        self.sequences_here.shrink_to(0);
        self.sequences_here.clear();
    }
}
