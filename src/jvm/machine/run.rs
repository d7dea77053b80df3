//! The machine's loop.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::*;
use crate::jvm::types::Printed;
use crate::jvm::verify::missing_method;
use crate::machine::{Console, Halt, Input, Machine, Stream};
use crate::source::{Problem, Result, limits};

/// A program that has been told this often that its input is over is taken to hang.
const MOST_READS_PAST_END: u32 = 1000;

impl Machine for Jvm {
    type State = State;

    fn start(&self) -> State {
        let main = &self.routines[self.verified.main];
        let mut cells = vec![0; main.cells];
        // The first array is main's argument, which is empty.
        cells[0] = 1;
        let (current, arrays) = (Activation { pc: main.entry, base: 0 }, vec![Rc::default()]);
        State {
            current,
            callers: Vec::new(),
            cells,
            arrays,
            array_cells: 0,
            reads_past_end: 0,
            finished: false,
            clock: Clock::default(),
        }
    }

    fn advance(
        &self,
        state: &mut State,
        fuel: u64,
        breakpoints: Option<&FixedBitSet>,
        console: &mut dyn Console,
    ) -> Result<Halt> {
        let limit = state.clock.steps.saturating_add(fuel);
        while !state.finished {
            let fuel = limit - state.clock.steps;
            let stopped = match breakpoints {
                None => self.run_plain(state, fuel, |_| false),
                Some(breakpoints) => self.run_plain(state, fuel, |pc| breakpoints.contains(pc)),
            };
            if let Some(halt) = stopped {
                return Ok(halt);
            }
            let step = self.code[state.current.pc];
            if !self
                .run_rare(state, step.op, console)
                .map_err(|problem| problem.or_at(self.blame(state)))?
            {
                return Ok(Halt::NeedsInput);
            }
            state.clock.steps += 1;
            state.clock.statements += u64::from(step.begins_statement);
        }
        Ok(Halt::Finished)
    }

    fn clock(state: &State) -> Clock {
        state.clock
    }

    fn weight(state: &State) -> usize {
        200 + 4 * (state.cells.len() + state.array_cells) + 16 * state.callers.len()
    }
}

impl Jvm {
    /// Runs the instructions that touch only the frame. `None` means that the next is not one of those.
    #[inline(never)]
    fn run_plain(
        &self,
        state: &mut State,
        fuel: u64,
        stops_at: impl Fn(usize) -> bool,
    ) -> Option<Halt> {
        let (code, cells) = (&self.code[..], &mut state.cells[state.current.base..]);
        let (mut pc, mut left, mut statements) = (state.current.pc, fuel, 0);
        let jumps = |when: u8, a: i32, b: i32| when >> (1 + a.cmp(&b) as i8) & 1 == 1;
        let halt = loop {
            if left == 0 || stops_at(pc) {
                break Some(if left == 0 { Halt::OutOfFuel } else { Halt::Breakpoint });
            }
            let (step, may_pair) = (&code[pc], || left > 1 && !stops_at(pc + 1));
            let mut binary = |at: u32, how: Arithmetic| {
                how.apply(cells[at as usize], cells[at as usize + 1])
                    .map(|result| cells[at as usize] = result)
            };
            match step.op {
                Op::Set { to, value } => cells[to as usize] = value,
                Op::Copy { to, from } => cells[to as usize] = cells[from as usize],
                Op::Define { to, from, count, sort } => {
                    (cells[to as usize], cells[to as usize + usize::from(count)]) =
                        (cells[from as usize], tag_of(sort))
                }
                Op::Increment { at, by } => {
                    cells[at as usize] = cells[at as usize].wrapping_add(by)
                }
                Op::LoadLoad { to, from, second } => {
                    cells[to as usize] = cells[from as usize];
                    if may_pair() {
                        (cells[to as usize + 1], pc, left) =
                            (cells[second as usize], pc + 1, left - 1);
                    }
                }
                Op::LoadSet { to, from, value } => {
                    cells[to as usize] = cells[from as usize];
                    if may_pair() {
                        (cells[to as usize + 1], pc, left) = (value, pc + 1, left - 1);
                    }
                }
                Op::AddStore { at, to } => {
                    binary(at, Arithmetic::Add);
                    if may_pair() {
                        (cells[to as usize], pc, left) = (cells[at as usize], pc + 1, left - 1);
                    }
                }
                Op::Add { at } => drop(binary(at, Arithmetic::Add)),
                Op::Sub { at } => drop(binary(at, Arithmetic::Sub)),
                Op::Mul { at } => drop(binary(at, Arithmetic::Mul)),
                Op::Binary { at, how } if binary(at, how).is_some() => {}
                Op::Unary { at, how } => cells[at as usize] = unary(how, cells[at as usize]),
                Op::IfZero { at, when, to } if jumps(when, cells[at as usize], 0) => pc = taken(to),
                Op::IfCompare { at, when, to }
                    if jumps(when, cells[at as usize], cells[at as usize + 1]) =>
                {
                    pc = taken(to)
                }
                Op::IfZero { .. } | Op::IfCompare { .. } => {}
                Op::Goto { to } => pc = (to as usize).wrapping_sub(1),
                Op::Binary { .. } | Op::Rare { .. } => break None,
            }
            (pc, left, statements) =
                (pc.wrapping_add(1), left - 1, statements + u64::from(step.begins_statement));
        };
        state.current.pc = pc;
        state.clock.steps += fuel - left;
        state.clock.statements += statements;
        halt
    }

    /// Tells whether the instruction could be run; it cannot if it has to wait for input.
    #[inline]
    fn run_rare(&self, state: &mut State, op: Op, console: &mut dyn Console) -> Result<bool> {
        let Op::Rare { at, what } = op else {
            return Err(thrown("division by zero", "ArithmeticException"));
        };
        let at = state.current.base + at as usize;
        match what {
            Rare::Shuffle => {
                if let Effect::Shuffle(taken, order) =
                    self.instruction(self.next_place(state)).opcode.effect
                {
                    let popped = state.cells[at..][..taken.into()].to_vec();
                    order
                        .iter()
                        .zip(&mut state.cells[at..])
                        .for_each(|(&place, cell)| *cell = popped[usize::from(place)]);
                }
            }
            Rare::NewArray => {
                let negative = |_| {
                    thrown(
                        &format!("an array cannot have the length {}", state.cells[at]),
                        "NegativeArraySizeException",
                    )
                };
                let length = usize::try_from(state.cells[at]).map_err(negative)?;
                limits::MACHINE_MEMORY.check(state.array_cells + length)?;
                state.arrays.push(Rc::new(vec![0; length]));
                (state.cells[at], state.array_cells) =
                    (state.arrays.len() as i32, state.array_cells + length + 16);
            }
            Rare::ArrayLength => {
                state.cells[at] = state.arrays[array(state.cells[at])?].len() as i32
            }
            Rare::ArrayLoad => {
                let (array, index) = element(state, at)?;
                state.cells[at] = state.arrays[array][index];
            }
            Rare::ArrayStore => {
                let (array, index) = element(state, at)?;
                Rc::make_mut(&mut state.arrays[array])[index] = state.cells[at + 2];
            }
            Rare::Call(method) => {
                // The arguments are the top of the caller's stack, and so already the first locals of the new frame.
                let routine = &self.routines[usize::from(method)];
                limits::CALL_DEPTH.check(state.callers.len() + 1)?;
                limits::MACHINE_MEMORY.check(at + routine.cells)?;
                state.cells.resize(state.cells.len().max(at + routine.cells), 0);
                state.cells[at + routine.locals..][..routine.locals].fill(0);
                state.callers.push(std::mem::replace(
                    &mut state.current,
                    Activation { pc: routine.entry, base: at },
                ));
                return Ok(true);
            }
            Rare::Return { gives } => {
                if gives {
                    state.cells[state.current.base] = state.cells[at];
                }
                match state.callers.pop() {
                    Some(caller) => state.current = caller,
                    None => state.finished = true,
                }
            }
            Rare::Builtin(builtin) if !self.call_builtin(state, builtin, at, console)? => {
                return Ok(false);
            }
            Rare::Builtin(_) => {}
            Rare::MissingMethod => {
                if let Operand::Method(callee) = &self.instruction(self.next_place(state)).operand {
                    return Err(missing_method(&self.class, callee));
                }
            }
        }
        state.current.pc += usize::from(!state.finished);
        Ok(true)
    }

    fn call_builtin(
        &self,
        state: &mut State,
        builtin: Builtin,
        at: usize,
        console: &mut dyn Console,
    ) -> Result<bool> {
        if builtin.receiver().is_some() && state.cells[at] == NULL {
            return Err(thrown("a method is called on null", "NullPointerException"));
        }
        match builtin {
            Builtin::Print { what, newline } => {
                let mut text = match (what, state.cells.get(at + 1).copied().unwrap_or_default()) {
                    (Printed::Nothing, _) => String::new(),
                    (Printed::Int, number) => number.to_string(),
                    (Printed::Char, code) => {
                        char::from_u32((code as u16).into()).unwrap_or('?').into()
                    }
                    (Printed::Boolean, flag) => (flag != 0).to_string(),
                    (Printed::Text, NULL) => "null".into(),
                    (Printed::Text, text) => self.texts[(FIRST_TEXT - text) as usize].to_string(),
                };
                text.extend(newline.then_some('\n'));
                let stream = if state.cells[at] == field_reference(SystemField::Err) {
                    Stream::Err
                } else {
                    Stream::Out
                };
                console.write(state.clock.written, stream, &text)?;
                state.clock.written += text.len();
            }
            Builtin::Read => match console.read(state.clock.read)? {
                Input::Awaited => return Ok(false),
                Input::Byte(byte) => {
                    (state.cells[at], state.clock.read) = (byte.into(), state.clock.read + 1)
                }
                Input::Ended if state.reads_past_end < MOST_READS_PAST_END => {
                    (state.cells[at], state.reads_past_end) = (-1, state.reads_past_end + 1)
                }
                Input::Ended => {
                    let hint = "read() gives -1 from then on, so a real JVM hangs; does the loop stop at -1, and at a newline (10) as well as a CR (13)?";
                    return Err(Problem::new(
                        "the program keeps reading after the input has ended",
                    )
                    .hint(hint));
                }
            },
            Builtin::Exit if state.cells[at] != 0 => {
                return Err(Problem::new(format!(
                    "the program stops with System.exit({})",
                    state.cells[at]
                )));
            }
            Builtin::Exit => state.finished = true,
            Builtin::Flush => {}
        }
        Ok(true)
    }

    /// The innermost instruction that has a place in the source; the compiler's helpers have none.
    pub fn blame(&self, state: &State) -> crate::source::Span {
        self.call_stack(state)
            .map(|place| self.instruction(place).span)
            .find(|span| !span.is_empty())
            .unwrap_or_default()
    }
}

/// The place just before `to`, as the loop will add one. Marking it cold keeps the jump a branch that the
/// processor can predict, where a conditional move would make every later instruction wait for the comparison.
#[inline(always)]
fn taken(to: u32) -> usize {
    std::hint::cold_path();
    (to as usize).wrapping_sub(1)
}

fn unary(how: Unary, value: i32) -> i32 {
    match how {
        Unary::Negate => value.wrapping_neg(),
        Unary::ToByte => (value as i8).into(),
        Unary::ToChar => (value as u16).into(),
        Unary::ToShort => (value as i16).into(),
    }
}

#[cold]
fn thrown(message: &str, exception: &str) -> Problem {
    Problem::new(message).hint(format!("a real JVM throws {exception} here"))
}

fn array(reference: i32) -> Result<usize> {
    if reference == NULL {
        Err(thrown("the array is null", "NullPointerException"))
    } else {
        Ok(reference as usize - 1)
    }
}

/// The array and the index in the two cells from `at`.
#[inline]
fn element(state: &State, at: usize) -> Result<(usize, usize)> {
    let (array, index) = (array(state.cells[at])?, state.cells[at + 1]);
    let length = state.arrays[array].len();
    let outside = || {
        thrown(
            &format!("index {index} is outside an array of length {length}"),
            "ArrayIndexOutOfBoundsException",
        )
    };
    Ok((array, usize::try_from(index).ok().filter(|&index| index < length).ok_or_else(outside)?))
}
