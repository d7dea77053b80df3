//! The interpreter's fast path: the same steps, translated for a register machine.
//! A step that it cannot finish is left untouched, for the interpreter proper.

mod op;
#[cfg(test)]
mod tests;
mod translate;

use std::hint::cold_path;

use fixedbitset::FixedBitSet;

use super::flow::StepId;
use super::state::{Slot, State};
use op::{Action, Op, OpId, Operands, Register};

pub(super) struct Code {
    ops: Vec<Op>,
    /// For each op, the step that it is a part of.
    steps: Vec<StepId>,
    /// For each step, and for the end, its first op.
    entries: Vec<OpId>,
    /// Unset variables, then constants and working space. They are a power of two in number.
    first_slots: Vec<Slot>,
}

impl Code {
    pub fn first_slots(&self) -> Vec<Slot> {
        self.first_slots.clone()
    }

    /// Takes up to `fuel` steps. It stops before a breakpoint, input, output or an error.
    pub fn run(&self, state: &mut State, fuel: u64, breakpoints: Option<&FixedBitSet>) {
        // Each call gets its own copy of the loop, so the first pays nothing for breakpoints.
        match breakpoints {
            None => self.run_until(state, fuel, |_| false),
            Some(breakpoints) => {
                self.run_until(state, fuel, |pc| breakpoints.contains(self.steps[pc].index()));
            }
        }
    }

    #[inline(never)]
    fn run_until(&self, state: &mut State, fuel: u64, stops_at: impl Fn(usize) -> bool) {
        let ops = &self.ops[..];
        let mut r = Registers::of(&mut state.slots);
        let mut pc = self.entries[state.next.index()].index();
        let fuel = i64::try_from(fuel).unwrap_or(i64::MAX);
        let mut fuel_left = fuel;
        let mut idle_steps = 0;
        loop {
            let op = &ops[pc];
            fuel_left -= i64::from(op.begins_step);
            if fuel_left < 0 || (stops_at(pc) && op.begins_step) {
                break;
            }
            pc += 1;
            match op.action {
                Action::Copy { a, result } => r.set(result, r.get(a)),
                Action::Add(operands) => r.apply(operands, i32::wrapping_add),
                Action::Sub(operands) => r.apply(operands, i32::wrapping_sub),
                Action::Mul(operands) => r.apply(operands, i32::wrapping_mul),
                Action::Div(operands) if r.get(operands.b) != 0 => {
                    r.apply(operands, i32::wrapping_div);
                }
                Action::Rem(operands) if r.get(operands.b) != 0 => r.apply(operands, remainder),
                Action::AddNumber { a, n, result } => r.set(result, r.get(a).wrapping_add(n)),
                Action::DivByPower { a, bits, result } => r.set(result, shifted(r.get(a), bits)),
                Action::RemByPower { a, bits, result } => {
                    r.set(result, r.get(a) - (shifted(r.get(a), bits) << bits));
                }
                Action::Goto(goal) => pc = goal.index(),
                Action::IfEq(test) => jump_if(r.get(test.a) == r.get(test.b), &mut pc, test.goal),
                Action::IfNe(test) => jump_if(r.get(test.a) != r.get(test.b), &mut pc, test.goal),
                Action::IfLt(test) => jump_if(r.get(test.a) < r.get(test.b), &mut pc, test.goal),
                Action::IfLe(test) => jump_if(r.get(test.a) <= r.get(test.b), &mut pc, test.goal),
                Action::CountIfLe { by, test } => {
                    let counter = r.get(test.a).wrapping_add(by.into());
                    r.set(test.a, counter);
                    // The test is a step too. If it fails or may not be taken, the next op has it.
                    if counter <= r.get(test.b) && fuel_left > 0 && !stops_at(pc) {
                        fuel_left -= 1;
                        pc = test.goal.index();
                    } else {
                        cold_path();
                    }
                }
                Action::Check(variable) if r.is_set(variable) => {}
                Action::Idle => idle_steps += 1,
                Action::Div(_) | Action::Rem(_) | Action::Check(_) | Action::GiveUp => {
                    pc -= 1;
                    break;
                }
            }
            if let Some(jump) = &op.then
                && fuel_left > 0
                && !stops_at(pc)
            {
                fuel_left -= i64::from(jump.begins_step);
                pc += 1;
                let test = jump.test;
                jump_if(jump.is_taken(r.get(test.a), r.get(test.b)), &mut pc, test.goal);
            }
        }
        // The step in which the loop ended has been paid for, but not taken.
        let taken = (fuel - (fuel_left + 1)) as u64;
        state.next = self.steps[pc];
        state.clock.steps += taken;
        state.clock.statements += taken - idle_steps;
    }
}

/// The slots of a run. They are a power of two in number, so a mask stands in for bounds checks.
struct Registers<'a> {
    slots: &'a mut [Slot],
    mask: usize,
}

impl Registers<'_> {
    fn of(slots: &mut [Slot]) -> Registers<'_> {
        let mask = slots.len() - 1;
        // Slicing shows the optimiser that every masked index is in bounds.
        Registers { slots: &mut slots[..=mask], mask }
    }

    fn is_set(&self, register: Register) -> bool {
        self.slots[register.index() & self.mask] != Slot::UNSET
    }

    fn get(&self, register: Register) -> i32 {
        self.slots[register.index() & self.mask].value()
    }

    fn set(&mut self, register: Register, value: i32) {
        self.slots[register.index() & self.mask] = Slot::holding(value);
    }

    fn apply(&mut self, Operands { a, b, result }: Operands, operator: impl Fn(i32, i32) -> i32) {
        self.set(result, operator(self.get(a), self.get(b)));
    }
}

fn jump_if(condition: bool, pc: &mut usize, goal: OpId) {
    if condition {
        // The hint keeps this a branch that the processor predicts, not a move that it waits for.
        cold_path();
        *pc = goal.index();
    }
}

fn remainder(a: i32, b: i32) -> i32 {
    // Unsigned division is the quicker, and needs no care for the smallest integer.
    if a >= 0 && b > 0 { (a as u32 % b as u32) as i32 } else { a.wrapping_rem(b) }
}

/// `value / 2^bits`. A shift rounds down, so a negative value is raised first.
fn shifted(value: i32, bits: u32) -> i32 {
    let raise = if value < 0 { (1 << bits) - 1 } else { 0 };
    (value + raise) >> bits
}
