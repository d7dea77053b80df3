//! The meaning of WHILE, a statement or a condition at a time.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::Newline;
use super::ast::*;
use super::fast::{Code, UNSET};
use super::flow::{self, Step, StepId};
use crate::machine::{Clock, Console, Halt, Input, Machine, Stream};
use crate::recursion::deeper;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

pub(crate) struct Interpreter {
    pub program: Rc<Program>,
    pub steps: Vec<Step>,
    pub ends_lines: bool,
    fast: Code,
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub next: StepId,
    /// The variables, and after them the working space of the fast path.
    pub(super) registers: Vec<i64>,
    pub clock: Clock,
}

impl State {
    pub fn value(&self, variable: Var) -> Option<i32> {
        Some(self.registers[variable.index()])
            .filter(|&value| value != UNSET)
            .map(|value| value as i32)
    }
}

/// What a step did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Nothing,
    Assigned(Var, i32),
    Tested(bool),
    Wrote(Option<i32>),
}

impl Interpreter {
    pub fn new(program: Rc<Program>, newline: Newline) -> Interpreter {
        let steps = flow::steps(&program);
        Interpreter {
            fast: Code::of(&program, &steps),
            ends_lines: newline.ends_lines(&program),
            program,
            steps,
        }
    }

    pub fn upcoming(&self, state: &State) -> Option<&Step> {
        self.steps.get(state.next.index())
    }

    pub fn eval(&self, root: AExpId, state: &State) -> Result<i32> {
        let mut stack: Vec<i32> = Vec::new();
        for node in self.program.postfix(root).into_iter().map(|node| &self.program[node]) {
            let mut pop = || stack.pop().unwrap_or_default();
            let value = match node.kind {
                AExp::Num(number) => number,
                AExp::Var(variable) => state.value(variable).ok_or_else(|| {
                    Problem::at(
                        node.span,
                        format!("the variable {} has no value", cite(&self.program[variable])),
                    )
                    .hint("assign to it, or read it, first")
                })?,
                AExp::Neg(_) => pop().wrapping_neg(),
                AExp::Binary(operator, ..) => {
                    let (right, left) = (pop(), pop());
                    operator
                        .apply(left, right)
                        .ok_or_else(|| Problem::at(node.span, "division by zero"))?
                }
            };
            stack.push(value);
        }
        Ok(stack[0])
    }

    pub fn holds(&self, condition: BExpId, state: &State) -> Result<bool> {
        match self.program[condition].kind {
            BExp::Const(value) => Ok(value),
            BExp::Compare(comparison, left, right) => {
                Ok(comparison.holds(self.eval(left, state)?, self.eval(right, state)?))
            }
            BExp::Logic(logic, ..) => {
                let decisive = logic == Logic::Or;
                for operand in self.program.operands(condition, logic) {
                    if deeper(|| self.holds(operand, state))? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
        }
    }

    /// Takes one step, or none if the program is over or has to wait for input.
    pub fn step(&self, state: &mut State, console: &mut dyn Console) -> Result<Option<Effect>> {
        let Some(step) = self.upcoming(state) else { return Ok(None) };
        let (mut next, stmt) = (step.next, &self.program[step.stmt]);
        let effect = match (step.test, &stmt.kind) {
            (Some((condition, otherwise)), _) => {
                let holds = self.holds(condition, state)?;
                next = if holds { next } else { otherwise };
                Effect::Tested(holds)
            }
            (_, &Stmt::Assign(variable, value, _)) => {
                Effect::Assigned(variable, self.eval(value, state)?)
            }
            (_, &Stmt::Read(variable)) => {
                match read_integer(&mut state.clock, console)
                    .map_err(|problem| problem.or_at(stmt.span))?
                {
                    Some(value) => Effect::Assigned(variable, value),
                    None => return Ok(None),
                }
            }
            (_, &Stmt::Write(value)) => Effect::Wrote(Some(self.eval(value, state)?)),
            (_, Stmt::WriteText(_)) => Effect::Wrote(None),
            _ => Effect::Nothing,
        };
        match effect {
            Effect::Assigned(variable, value) => state.registers[variable.index()] = value.into(),
            Effect::Wrote(value) => self.write(step, value, &mut state.clock, console)?,
            _ => {}
        }
        state.next = next;
        state.clock.steps += 1;
        state.clock.statements += u64::from(step.has_code(&self.program));
        Ok(Some(effect))
    }

    /// Writes `value`, or else the text of the step.
    fn write(
        &self,
        step: &Step,
        value: Option<i32>,
        clock: &mut Clock,
        console: &mut dyn Console,
    ) -> Result<()> {
        let stmt = &self.program[step.stmt];
        let mut text = match stmt.kind {
            Stmt::WriteText(text) => self.program.texts[text as usize].to_string(),
            _ => value.unwrap_or_default().to_string(),
        };
        text.extend(self.ends_lines.then_some('\n'));
        console
            .write(clock.written, Stream::Out, &text)
            .map_err(|problem| problem.or_at(stmt.span))?;
        clock.written += text.len();
        Ok(())
    }
}

/// Like the compiled helper, takes every byte up to the space as a blank, and uses up the one that ends the number.
fn read_integer(clock: &mut Clock, console: &mut dyn Console) -> Result<Option<i32>> {
    let (mut word, mut offset) = (Vec::new(), clock.read);
    while word.len() < 1 << 20 {
        match console.read(offset)? {
            Input::Awaited => return Ok(None),
            Input::Ended if word.is_empty() => {
                return Err(Problem::new("`read` finds that the input has run out"));
            }
            Input::Ended => break,
            Input::Byte(byte) => {
                offset += 1;
                if byte > b' ' {
                    word.push(byte);
                } else if !word.is_empty() {
                    break;
                }
            }
        }
    }
    let word = String::from_utf8_lossy(&word);
    let value = word.parse().map_err(|_| {
        Problem::new(format!("`read` finds {}, which is not an integer of 32 bits", cite(&word)))
    })?;
    clock.read = offset;
    Ok(Some(value))
}

impl Machine for Interpreter {
    type State = State;

    fn start(&self) -> State {
        State { next: StepId(0), registers: self.fast.registers(), clock: Clock::default() }
    }

    /// The fast path runs until it meets input, output or an error, and leaves that one step to `step`.
    fn advance(
        &self,
        state: &mut State,
        fuel: u64,
        breakpoints: Option<&FixedBitSet>,
        console: &mut dyn Console,
    ) -> Result<Halt> {
        let limit = state.clock.steps.saturating_add(fuel);
        loop {
            self.fast.run(state, limit - state.clock.steps, breakpoints);
            if self.upcoming(state).is_none() {
                return Ok(Halt::Finished);
            } else if state.clock.steps == limit {
                return Ok(Halt::OutOfFuel);
            } else if breakpoints
                .is_some_and(|breakpoints| breakpoints.contains(state.next.index()))
            {
                return Ok(Halt::Breakpoint);
            } else if self.step(state, console)?.is_none() {
                return Ok(Halt::NeedsInput);
            }
        }
    }

    fn clock(state: &State) -> Clock {
        state.clock
    }

    fn weight(state: &State) -> usize {
        100 + 8 * state.registers.len()
    }
}
