//! The ops that reach beyond the frame or can fail: arrays, calls and returns.
//!
//! One that fails or has to wait leaves the state as it was, so that the step can be shown.

use std::rc::Rc;

use super::Jvm;
use super::op::{Cell, Rare};
use super::outcome::{Outcome, thrown};
use super::state::{Activation, Reference, State, UNTAGGED};
use super::translate::Routine;
use crate::jvm::Operand;
use crate::jvm::opcode::Effect;
use crate::machine::Console;
use crate::source::{Problem, Result, limits};

/// What an array costs besides its elements, in cells, so that empty ones use memory up too.
const ARRAY_OVERHEAD: usize = 16;

impl Jvm {
    #[inline]
    pub(super) fn run_rare(
        &self,
        state: &mut State,
        operands: Cell,
        what: Rare,
        console: &mut dyn Console,
    ) -> Result<Outcome> {
        let at = state.current.base + operands as usize;
        match what {
            Rare::Shuffle => self.shuffle(state, at),
            Rare::NewArray => new_array(state, at)?,
            Rare::ArrayLength => {
                state.cells[at] = state.arrays[array_in(state.cells[at])?].len() as i32;
            }
            Rare::ArrayLoad => {
                let Element { array, index } = element(state, at)?;
                state.cells[at] = state.arrays[array][index];
            }
            Rare::ArrayStore => {
                let Element { array, index } = element(state, at)?;
                Rc::make_mut(&mut state.arrays[array])[index] = state.cells[at + 2];
            }
            Rare::Call(method) => {
                enter(state, &self.code.routines[usize::from(method)], at)?;
                return Ok(Outcome::Done);
            }
            Rare::Return => leave(state),
            Rare::ReturnValue => {
                // The frame began at the arguments, whose place the result takes.
                state.cells[state.current.base] = state.cells[at];
                leave(state);
            }
            Rare::Builtin(builtin) => {
                if self.call_builtin(state, builtin, at, console)? == Outcome::Waiting {
                    return Ok(Outcome::Waiting);
                }
            }
            Rare::MissingMethod => return Err(self.missing_method(state)),
        }
        // A program that has ended stays at its last instruction.
        if !state.is_finished {
            state.current.pc += 1;
        }
        Ok(Outcome::Done)
    }

    fn shuffle(&self, state: &mut State, at: usize) {
        let effect = self.instruction(self.next_place(state)).opcode.effect;
        let Effect::Shuffle(taken, order) = effect else { unreachable!("its op is a shuffle") };
        let popped = state.cells[at..][..taken.into()].to_vec();
        for (cell, &place) in state.cells[at..].iter_mut().zip(order) {
            *cell = popped[usize::from(place)];
        }
    }

    fn missing_method(&self, state: &State) -> Problem {
        let operand = &self.instruction(self.next_place(state)).operand;
        let Operand::Method(callee) = operand else { unreachable!("its op is a call") };
        self.class.missing_method(callee)
    }
}

/// The arguments lie from `base`, at the top of the caller's stack, and so are already the first
/// locals of the new frame.
#[inline]
fn enter(state: &mut State, routine: &Routine, base: usize) -> Result<()> {
    let end = base + routine.frame_size;
    limits::CALL_DEPTH.check(state.callers.len() + 1)?;
    limits::MACHINE_MEMORY.check(end)?;
    if state.cells.len() < end {
        state.cells.resize(end, 0);
    }
    state.cells[base + routine.locals..base + routine.stack_start()].fill(UNTAGGED);
    state.callers.push(state.current);
    state.current = Activation { pc: routine.entry, base };
    Ok(())
}

#[inline]
fn leave(state: &mut State) {
    match state.callers.pop() {
        Some(caller) => state.current = caller,
        None => state.is_finished = true,
    }
}

fn new_array(state: &mut State, at: usize) -> Result<()> {
    let Ok(length) = usize::try_from(state.cells[at]) else {
        let message = format!("an array cannot have the length {}", state.cells[at]);
        return Err(thrown(&message, "NegativeArraySizeException"));
    };
    limits::MACHINE_MEMORY.check(state.array_cells + length)?;
    state.cells[at] = Reference::Array(state.arrays.len()).cell();
    state.arrays.push(Rc::new(vec![0; length]));
    state.array_cells += length + ARRAY_OVERHEAD;
    Ok(())
}

/// The index of the array that a cell refers to. The verifier lets nothing else by but null.
#[inline]
fn array_in(cell: i32) -> Result<usize> {
    match Reference::in_cell(cell) {
        Reference::Array(array) => Ok(array),
        _ => Err(thrown("the array is null", "NullPointerException")),
    }
}

struct Element {
    array: usize,
    index: usize,
}

/// The element that the two cells from `at` name.
#[inline]
fn element(state: &State, at: usize) -> Result<Element> {
    let array = array_in(state.cells[at])?;
    let length = state.arrays[array].len();
    let wanted = state.cells[at + 1];
    match usize::try_from(wanted) {
        Ok(index) if index < length => Ok(Element { array, index }),
        _ => {
            let message = format!("index {wanted} is outside an array of length {length}");
            Err(thrown(&message, "ArrayIndexOutOfBoundsException"))
        }
    }
}
