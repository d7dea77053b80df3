//! Each subject as numbered steps. A timeline is lazy and seekable: it works out what is asked for,
//! and what it gives for a step never depends on what was asked before.

pub(crate) mod automaton;
pub(crate) mod comparison;
mod direction;
pub(crate) mod execution;
pub(crate) mod expression;
pub(crate) mod grammar;
pub(crate) mod interpretation;
pub(crate) mod lexing;
pub(crate) mod matching;
pub(crate) mod parsing;
pub(crate) mod program;
pub(crate) mod replay;
pub(crate) mod settings;

use std::cell::OnceCell;

pub(crate) use direction::Direction;

use crate::source::Result;

/// A result that is worked out when first needed. Work that the user stopped is tried again.
pub(crate) struct Lazy<T>(OnceCell<Result<T>>);

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Lazy(OnceCell::new())
    }
}

impl<T> Lazy<T> {
    pub fn get(&self, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        if let Some(stored) = self.0.get() {
            return stored.as_ref().map_err(Clone::clone);
        }
        let result = settled(make())?;
        let stored = self.0.get_or_init(|| result);
        stored.as_ref().map_err(Clone::clone)
    }
}

/// Keeps a fault of the input, which is a step like any other, apart from the user's stopping
/// the work.
pub(crate) fn settled<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(problem) if problem.is_cancelled() => Err(problem),
        other => Ok(other),
    }
}

/// Numbers the steps of a row of groups, such as the cells of each row of a table.
pub(crate) struct Groups {
    /// The first step of each group, and then the number of all steps.
    starts: Vec<usize>,
}

impl Groups {
    pub fn new(sizes: impl IntoIterator<Item = usize>) -> Groups {
        let mut groups = Groups { starts: vec![0] };
        for size in sizes {
            groups.push(size);
        }
        groups
    }

    pub fn push(&mut self, size: usize) {
        self.starts.push(self.steps() + size);
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn steps(&self) -> usize {
        self.starts[self.count()]
    }

    /// The first step of a group.
    pub fn start(&self, group: usize) -> usize {
        self.starts[group.min(self.count())]
    }

    /// The group of a step, and the step's place in it.
    pub fn locate(&self, step: usize) -> (usize, usize) {
        let group = self.starts.partition_point(|&start| start <= step) - 1;
        (group, step - self.starts[group])
    }

    /// The first step of the next group, or of the group that the step before is in.
    pub fn leap(&self, step: usize, direction: Direction) -> usize {
        match direction {
            Direction::Forward => {
                let (group, _) = self.locate(step);
                self.start(group + 1).max(step + 1)
            }
            Direction::Back => {
                let (group, _) = self.locate(step.saturating_sub(1));
                self.start(group)
            }
        }
    }
}
