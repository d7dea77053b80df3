//! Lets long work say how far it is, and be stopped, without knowing who is watching.

use std::cell::RefCell;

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
            None => write!(out, "{}: {}", self.doing, super::escape::grouped(self.done)),
        }
    }
}

/// Answers whether the work should go on.
pub(crate) type Watcher = Box<dyn FnMut(Progress) -> bool>;

thread_local! {
    static WATCHER: RefCell<Option<Watcher>> = const { RefCell::new(None) };
}

pub(crate) fn watch(watcher: Option<Watcher>) {
    WATCHER.set(watcher);
}

pub(crate) fn report(doing: &'static str, done: u64, total: Option<u64>) -> Result<()> {
    let progress = Progress { doing, done, total };
    if WATCHER.with_borrow_mut(|watcher| watcher.as_mut().is_none_or(|watcher| watcher(progress))) {
        Ok(())
    } else {
        Err(Problem::new(format!("stopped while {doing}")).with_severity(Severity::Cancelled))
    }
}

/// For a loop of cheap rounds, counted by `done`: reports every so many of them.
#[inline]
pub(crate) fn tick(doing: &'static str, done: usize, total: Option<usize>) -> Result<()> {
    if done % 256 == 255 {
        report(doing, done as u64, total.map(|total| total as u64))
    } else {
        Ok(())
    }
}
