//! Lets long work say how far it is, and be stopped, without knowing who is watching.

use std::cell::RefCell;

use super::escape::grouped;
use super::{Problem, Result, Severity};

#[derive(Clone, Copy)]
pub(crate) struct Progress {
    pub doing: &'static str,
    pub done: u64,
    pub total: Option<u64>,
}

impl std::fmt::Display for Progress {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.total {
            Some(total) => write!(out, "{}: {}%", self.doing, self.done * 100 / total.max(1)),
            None => write!(out, "{}: {}", self.doing, grouped(self.done)),
        }
    }
}

/// Answers whether the work should go on.
pub(crate) type Watcher = Box<dyn FnMut(Progress) -> bool>;

thread_local! {
    /// Global, so that no algorithm has a parameter that is not in its definition.
    static WATCHER: RefCell<Option<Watcher>> = const { RefCell::new(None) };
}

pub(crate) fn watch(watcher: Option<Watcher>) {
    WATCHER.set(watcher);
}

/// An error means that the user has stopped the work.
pub(crate) fn report(doing: &'static str, done: u64, total: Option<u64>) -> Result<()> {
    let progress = Progress { doing, done, total };
    let goes_on = WATCHER.with_borrow_mut(|watcher| match watcher {
        Some(watcher) => watcher(progress),
        None => true,
    });
    if goes_on {
        Ok(())
    } else {
        Err(Problem::new(format!("stopped while {doing}")).with_severity(Severity::Cancelled))
    }
}

/// For a loop of cheap rounds, counted by `done`: reports every so many of them.
#[inline]
pub(crate) fn tick(doing: &'static str, done: usize, total: Option<usize>) -> Result<()> {
    const ROUNDS: usize = 256;
    if done % ROUNDS == ROUNDS - 1 {
        report(doing, done as u64, total.map(|total| total as u64))
    } else {
        Ok(())
    }
}
