//! Where terms live. Each thread has one store, in which nothing is ever freed, so a [`TermBudget`]
//! bounds what one piece of work may add to it.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::Facts;
use super::{Kind, Memos, Node, Regex};
use crate::regex::CharSet;
use crate::source::{Result, limits};

#[derive(Default)]
struct Store {
    terms: FxHashMap<Kind, Regex>,
    sets: FxHashSet<&'static CharSet>,
    /// Those of records.
    names: FxHashSet<&'static str>,
}

thread_local! {
    static STORE: RefCell<Store> = RefCell::default();
    /// How many terms and rectifications have been leaked.
    static LEAKED: Cell<usize> = const { Cell::new(0) };
}

/// Gives a value a home for good, and counts it against the budgets.
pub(in crate::regex) fn leak<T>(value: T) -> &'static T {
    LEAKED.set(LEAKED.get() + 1);
    Box::leak(Box::new(value))
}

/// The one term of this kind and these parts.
pub(super) fn intern(kind: Kind) -> Regex {
    let make = || Regex(leak(Node { kind, facts: Facts::of(kind), memos: Memos::default() }));
    STORE.with_borrow_mut(|store| *store.terms.entry(kind).or_insert_with(make))
}

pub(super) fn intern_set(chars: CharSet) -> &'static CharSet {
    STORE.with_borrow_mut(|store| {
        if let Some(&known) = store.sets.get(&chars) {
            return known;
        }
        let new: &CharSet = Box::leak(Box::new(chars));
        store.sets.insert(new);
        new
    })
}

pub(super) fn intern_name(name: &str) -> &'static str {
    STORE.with_borrow_mut(|store| {
        if let Some(&known) = store.names.get(name) {
            return known;
        }
        let new: &str = name.to_owned().leak();
        store.names.insert(new);
        new
    })
}

/// Bounds the memory that one piece of work leaves in the store.
#[derive(Default)]
pub(crate) struct TermBudget {
    spent: usize,
}

impl TermBudget {
    /// Makes a term, and checks its size and all that this budget has paid for.
    pub fn spend(&mut self, make: impl FnOnce() -> Regex) -> Result<Regex> {
        let before = LEAKED.get();
        let term = make();
        self.spent += LEAKED.get() - before;
        limits::TERMS.check(self.spent)?;
        limits::DERIVATIVE_SIZE.check(term.size())?;
        Ok(term)
    }
}
