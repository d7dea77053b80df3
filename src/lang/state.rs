//! Where a run stands: its next step, and its environment.

use super::ast::Var;
use super::flow::StepId;
use crate::machine::Clock;

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub next: StepId,
    /// The variables, and after them the working space of the fast path.
    pub(super) slots: Vec<Slot>,
    pub clock: Clock,
}

impl State {
    /// `None` until the variable is assigned.
    pub fn value(&self, variable: Var) -> Option<i32> {
        let slot = self.slots[variable.index()];
        if slot == Slot::UNSET { None } else { Some(slot.value()) }
    }

    pub(super) fn assign(&mut self, variable: Var, value: i32) {
        self.slots[variable.index()] = Slot::holding(value);
    }
}

/// An `Option<i32>` that is filled by one store, and read without a test where it is sure to be set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot(u64);

impl Slot {
    /// A value leaves the upper half clear.
    pub const UNSET: Slot = Slot(u64::MAX);

    pub fn holding(value: i32) -> Slot {
        Slot(u64::from(value as u32))
    }

    pub fn value(self) -> i32 {
        self.0 as i32
    }
}
