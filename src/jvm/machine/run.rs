//! The machine's loop. It stays in [`run_plain`] for as long as ops touch only the frame, which
//! lets the program counter and the fuel live in registers.

use fixedbitset::FixedBitSet;

use super::Jvm;
use super::link::initialised_with;
use super::op::{Address, Cell, Op, Orderings, Step};
use super::state::{Activation, State, tag_of};
use crate::jvm::heap::Reference;
use crate::jvm::library::Interruption;
use crate::machine::{Clock, Console, Halt, Machine};
use crate::source::Result;

impl Machine for Jvm {
    type State = State;

    fn start(&self) -> State {
        let main = &self.code.routines[self.verified.main];
        let mut cells = vec![0; main.frame_size];
        cells[0] = Reference::ARGUMENTS.cell();
        let mut state = State {
            current: Activation { pc: main.entry, base: 0 },
            callers: Vec::new(),
            cells,
            statics: self.code.fields.statics.clone(),
            heap: self.code.heap.clone(),
            initialised: FixedBitSet::with_capacity(self.program.units.len()),
            caught: None,
            reads_past_end: 0,
            is_finished: false,
            clock: Clock::default(),
        };
        self.begin_initialisers(&mut state, &initialised_with(&self.program, 0));
        state
    }

    fn advance(
        &self,
        state: &mut State,
        fuel: u64,
        breakpoints: Option<&FixedBitSet>,
        console: &mut dyn Console,
    ) -> Result<Halt> {
        let steps = &self.code.steps;
        let limit = state.clock.steps.saturating_add(fuel);
        while !state.is_finished {
            let fuel = limit - state.clock.steps;
            // The loop is compiled twice, so that a run without breakpoints never looks for one.
            let halt = match breakpoints {
                None => run_plain(steps, state, fuel, |_| false),
                Some(breakpoints) => run_plain(steps, state, fuel, |pc| breakpoints.contains(pc)),
            };
            if let Some(halt) = halt {
                return Ok(halt);
            }
            let step = steps[state.current.pc];
            let outcome = match step.op {
                Op::Rare { at, what } => self.run_rare(state, at, what, console),
                // No other op leaves the loop unless it fails.
                _ => Err(Interruption::division_by_zero()),
            };
            let outcome = match outcome {
                Ok(()) => Ok(()),
                Err(Interruption::AwaitsInput) => return Ok(Halt::NeedsInput),
                Err(Interruption::Exits) => {
                    state.is_finished = true;
                    Ok(())
                }
                Err(Interruption::Throws(thrown)) => self.throw_new(state, &thrown),
                Err(Interruption::ThrowsObject(exception)) => self.throw(state, exception),
                Err(Interruption::Fails(problem)) => Err(problem),
            };
            outcome.map_err(|problem| self.located(problem, state))?;
            state.clock.steps += 1;
            state.clock.statements += u64::from(step.begins_statement);
        }
        Ok(Halt::Finished)
    }

    fn clock(state: &State) -> Clock {
        state.clock
    }

    fn weight(state: &State) -> usize {
        state.weight()
    }
}

/// Runs ops that touch only the frame. `None` means that the next is a rare one, or divides by 0.
#[inline(never)]
fn run_plain(
    steps: &[Step],
    state: &mut State,
    fuel: u64,
    stops_at: impl Fn(usize) -> bool,
) -> Option<Halt> {
    let cells = &mut state.cells[state.current.base..];
    let mut pc = state.current.pc;
    let mut left = fuel;
    let mut statements = 0;
    let halt = loop {
        if left == 0 || stops_at(pc) {
            break Some(if left == 0 { Halt::OutOfFuel } else { Halt::Breakpoint });
        }
        let step = &steps[pc];
        let may_take = |more: usize| left > more as u64 && !(pc + 1..=pc + more).any(&stops_at);
        match step.op {
            Op::Set { to, value } => cells[to as usize] = value,
            Op::Copy { to, from } => cells[to as usize] = cells[from as usize],
            Op::Define { to, from, tag_distance, sort } => {
                cells[to as usize] = cells[from as usize];
                cells[to as usize + usize::from(tag_distance)] = tag_of(sort);
            }
            Op::Increment { at, by } => cells[at as usize] = cells[at as usize].wrapping_add(by),
            Op::LoadLoad { to, from, second } => {
                cells[to as usize] = cells[from as usize];
                if may_take(1) {
                    cells[to as usize + 1] = cells[second as usize];
                    pc += 1;
                    left -= 1;
                }
            }
            Op::LoadSet { to, from, value } => {
                cells[to as usize] = cells[from as usize];
                if may_take(1) {
                    cells[to as usize + 1] = value;
                    pc += 1;
                    left -= 1;
                }
            }
            Op::AddStore { at, to } => {
                combine(cells, at, i32::wrapping_add);
                if may_take(1) {
                    cells[to as usize] = cells[at as usize];
                    pc += 1;
                    left -= 1;
                }
            }
            Op::LoadSetAddStore { at, from, value, to } if may_take(3) => {
                let sum = cells[from as usize].wrapping_add(value);
                cells[at as usize + 1] = value;
                cells[at as usize] = sum;
                cells[to as usize] = sum;
                pc += 3;
                left -= 3;
            }
            Op::LoadSetIf { at, from, value, when, to } if may_take(2) => {
                let operands = [cells[from as usize], value];
                pc = if load_and_test(cells, at, operands, when) {
                    branch_taken(to)
                } else {
                    pc + 2
                };
                left -= 2;
            }
            Op::LoadLoadIf { at, from, second, when, to } if may_take(2) => {
                let operands = [cells[from as usize], cells[second as usize]];
                pc = if load_and_test(cells, at, operands, when) {
                    branch_taken(to)
                } else {
                    pc + 2
                };
                left -= 2;
            }
            Op::LoadSetAddStore { at, from, .. }
            | Op::LoadSetIf { at, from, .. }
            | Op::LoadLoadIf { at, from, .. } => cells[at as usize] = cells[from as usize],
            Op::Add { at } => combine(cells, at, i32::wrapping_add),
            Op::Sub { at } => combine(cells, at, i32::wrapping_sub),
            Op::Mul { at } => combine(cells, at, i32::wrapping_mul),
            Op::Binary { at, how } => match how.apply(cells[at as usize], cells[at as usize + 1]) {
                Some(result) => cells[at as usize] = result,
                None => break None,
            },
            Op::Negate { at } => cells[at as usize] = cells[at as usize].wrapping_neg(),
            Op::IfZero { at, when, to } => {
                if when.hold_for(cells[at as usize], 0) {
                    pc = branch_taken(to);
                }
            }
            Op::IfCompare { at, when, to } => {
                if when.hold_for(cells[at as usize], cells[at as usize + 1]) {
                    pc = branch_taken(to);
                }
            }
            Op::Goto { to } => pc = just_before(to),
            Op::Rare { .. } => break None,
        }
        pc = pc.wrapping_add(1);
        left -= 1;
        statements += u64::from(step.begins_statement);
    };
    state.current.pc = pc;
    state.clock.steps += fuel - left;
    state.clock.statements += statements;
    halt
}

/// Replaces the two values from `at` by what `how` makes of them.
#[inline]
fn combine(cells: &mut [i32], at: Cell, how: impl Fn(i32, i32) -> i32) {
    cells[at as usize] = how(cells[at as usize], cells[at as usize + 1]);
}

/// Puts the operands where single steps would have left them.
#[inline]
fn load_and_test(cells: &mut [i32], at: Cell, [left, right]: [i32; 2], when: Orderings) -> bool {
    cells[at as usize + 1] = right;
    cells[at as usize] = left;
    when.hold_for(left, right)
}

/// Where a jump sets the program counter, as the loop will add one.
#[inline]
fn just_before(to: Address) -> usize {
    (to as usize).wrapping_sub(1)
}

/// Marking the path cold keeps the jump a branch that the processor can predict. A conditional
/// move would make every later instruction wait for the comparison.
#[expect(clippy::inline_always, reason = "the hint has to end up in the loop's own branch")]
#[inline(always)]
fn branch_taken(to: Address) -> usize {
    std::hint::cold_path();
    just_before(to)
}
