//! The interpreter's fast path: the same steps, translated for a register machine.
//! A step that it cannot finish is left untouched, for the interpreter proper.
//!
//! ```text
//! while n > 0 do {        0  n                 if it is <= 0, go to 4
//!   s := s + n % 10;      1  t := n % 10
//!                         2  s := t + s
//!   n := n / 10           3  n := n / 10       if it is > 0, go to 1
//! }                       4  give up
//! ```
//!
//! [`translate`] and [`expression`] turn steps into calculations and jumps, [`assemble`] packs
//! those into the instructions of [`op`], and [`execute`] runs them in bursts. This file decides
//! how long a burst may be, and keeps the clock.

mod assemble;
mod divide;
mod execute;
mod expression;
mod handlers;
mod op;
#[cfg(test)]
mod tests;
mod translate;

use std::mem;

use fixedbitset::FixedBitSet;

use super::flow::StepId;
use super::state::{Slot, State};
use divide::Divisor;
use execute::{LONGEST_BURST, Run};
use op::{Op, OpId, Register};

/// An op may finish an assignment, and then the test that follows it.
const MOST_STEPS_IN_AN_OP: u64 = 2;

pub(super) struct Code {
    /// They end with a burst's worth of padding, so that a burst may start at any step.
    ops: Vec<Op>,
    /// For each op, where it comes from.
    origins: Vec<Origin>,
    /// For each step, and for the end, its first op. A test that shares an op has none.
    entries: Vec<Option<OpId>>,
    divisors: Vec<Divisor>,
    /// Unset variables, then constants and working space.
    first_slots: Vec<Slot>,
    /// Counts the steps that have no bytecode, which the clock has to know.
    idle_steps: Register,
}

/// The steps that an op is a part of.
#[derive(Clone, Copy)]
struct Origin {
    step: StepId,
    /// The step of its jump, which may be the one after.
    last_step: StepId,
    /// How many steps a run would finish before this op, if it came from op 0 and never jumped.
    /// So ops need not count steps: only a jump does, to make up for what it skips or repeats.
    milestone: i32,
}

impl Code {
    pub fn first_slots(&self) -> Vec<Slot> {
        self.first_slots.clone()
    }

    /// Takes up to `fuel` steps. It stops before a breakpoint, input, output or an error, and may
    /// stop a step sooner than it has to.
    pub fn run(&self, state: &mut State, fuel: u64, breakpoints: Option<&FixedBitSet>) {
        let Some(mut at) = self.entries[state.next.index()] else { return };
        let mut run = Run::new(&self.ops, &self.divisors);
        let mut origin = self.origins[at.index()];
        let start = origin.milestone;
        let mut taken = 0;
        let mut idle_steps = 0;
        while !run.has_given_up {
            let affordable = (fuel - taken) / MOST_STEPS_IN_AN_OP;
            let length = match breakpoints {
                None => affordable.min(LONGEST_BURST as u64),
                Some(breakpoints) if origin.is_among(breakpoints) => 0,
                // Ops do not look for breakpoints, so each has to come back here.
                Some(_) => affordable.min(1),
            };
            if length == 0 {
                break;
            }
            at = run.burst(at, length as usize, &mut state.slots);
            origin = self.origins[at.index()];
            taken = (i64::from(origin.milestone - start) + run.detours) as u64;

            // Emptied after each burst, the counter cannot overflow.
            let idle = mem::replace(&mut state.slots[self.idle_steps.index()], Slot::holding(0));
            idle_steps += idle.value() as u64;
        }
        // A step that is only begun has changed no variable, so it can be begun again.
        state.next = origin.step;
        state.clock.steps += taken;
        state.clock.statements += taken - idle_steps;
    }
}

impl Origin {
    fn is_among(self, breakpoints: &FixedBitSet) -> bool {
        breakpoints.contains(self.step.index()) || breakpoints.contains(self.last_step.index())
    }
}
