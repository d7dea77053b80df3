//! The meaning of WHILE, after the interpreter in Christian Urban's "Compilers and Formal
//! Languages". An environment `env` gives some of the variables an integer.
//!
//! ```text
//! eval(n, env)           = n
//! eval(x, env)           = env(x), and an error if x has no value
//! eval(-a, env)          = -eval(a, env)
//! eval(a1 op a2, env)    = eval(a1, env) op eval(a2, env)
//! eval(b1 && b2, env)    = false if eval(b1, env) is false, and else eval(b2, env)
//! eval(b1 || b2, env)    = true if eval(b1, env) is true, and else eval(b2, env)
//!
//! eval(skip, env)        = env
//! eval(x := a, env)      = env[x ↦ eval(a, env)]
//! eval(read x, env)      = env[x ↦ the next integer]
//! eval(write a, env)     = env, and eval(a, env) is printed
//! eval(s1; s2, env)      = eval(s2, eval(s1, env))
//! eval(if b then s1 else s2, env) = eval(s1, env), if b is true
//!                                 = eval(s2, env), if b is false
//! eval(while b do s, env)         = eval(while b do s, eval(s, env)), if b is true
//!                                 = env, if b is false
//! ```
//!
//! A run has to be able to stop after any step. So the rules for `;`, `if` and `while`, which only
//! say what comes next, are applied beforehand by [`flow`], and [`Interpreter::step`] has the rest.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::Newline;
use super::ast::{AExp, AExpId, BExp, BExpId, Node, Program, Var};
use super::fast::Code;
use super::flow::{self, Step, StepId, Task};
use super::state::{Slot, State};
use crate::machine::{Clock, Console, Halt, Input, Machine, Stream};
use crate::recursion::deeper;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

pub(crate) struct Interpreter {
    pub program: Rc<Program>,
    pub steps: Vec<Step>,
    /// Does each `write` end its line?
    pub ends_lines: bool,
    fast: Option<Code>,
}

/// The fast path takes more memory than the program itself, so a larger one goes without.
const MOST_FAST_NODES: usize = 8_000_000;

/// What a step did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Nothing,
    Assigned(Var, i32),
    Tested(bool),
    Wrote(i32),
    WroteText,
}

impl Interpreter {
    pub fn new(program: Rc<Program>, newline: Newline) -> Interpreter {
        let steps = flow::steps(&program);
        let nodes = program.aexps.len() + program.bexps.len() + program.stmts.len();
        let fast = (nodes <= MOST_FAST_NODES).then(|| Code::of(&program, &steps));
        Interpreter { ends_lines: newline.ends_lines(&program), program, steps, fast }
    }

    /// `None` at the end of the program.
    pub fn upcoming(&self, state: &State) -> Option<&Step> {
        self.steps.get(state.next.index())
    }

    /// `eval(a, env)`. Operands wait on a stack, so that a long sum needs no deep recursion.
    pub fn eval(&self, root: AExpId, env: &State) -> Result<i32> {
        let mut stack: Vec<i32> = Vec::new();
        let pop = |stack: &mut Vec<i32>| stack.pop().expect("operands come first");
        for node in self.program.postfix(root) {
            let Node { kind, span } = self.program[node];
            let value = match kind {
                AExp::Num(n) => n,
                AExp::Var(x) => env.value(x).ok_or_else(|| self.has_no_value(x, span))?,
                AExp::Neg(_) => pop(&mut stack).wrapping_neg(),
                AExp::Binary(operator, ..) => {
                    let right = pop(&mut stack);
                    let left = pop(&mut stack);
                    let value = operator.apply(left, right);
                    value.ok_or_else(|| Problem::at(span, "division by zero"))?
                }
            };
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }

    /// `eval(b, env)`.
    pub(super) fn holds(&self, condition: BExpId, env: &State) -> Result<bool> {
        match self.program[condition].kind {
            BExp::Const(value) => Ok(value),
            BExp::Compare(comparison, left, right) => {
                Ok(comparison.holds(self.eval(left, env)?, self.eval(right, env)?))
            }
            BExp::Logic(logic, ..) => {
                for operand in self.program.operands(condition, logic) {
                    let value = deeper(|| self.holds(operand, env))?;
                    if value == logic.decided_by() {
                        return Ok(value);
                    }
                }
                Ok(!logic.decided_by())
            }
        }
    }

    /// Takes one step, or none if the program is over or has to wait for input.
    pub fn step(&self, state: &mut State, console: &mut dyn Console) -> Result<Option<Effect>> {
        let Some(step) = self.upcoming(state) else { return Ok(None) };
        let located = |problem: Problem| problem.or_at(step.span(&self.program));
        let mut next = step.next;
        let effect = match step.task {
            Task::Skip | Task::Break => Effect::Nothing,
            Task::Assign { variable, value } => {
                let value = self.eval(value, state)?;
                state.assign(variable, value);
                Effect::Assigned(variable, value)
            }
            Task::Read(variable) => {
                let read = read_integer(&mut state.clock, console).map_err(located)?;
                let Some(value) = read else { return Ok(None) };
                state.assign(variable, value);
                Effect::Assigned(variable, value)
            }
            Task::Write(value) => {
                let value = self.eval(value, state)?;
                self.write(value.to_string(), &mut state.clock, console).map_err(located)?;
                Effect::Wrote(value)
            }
            Task::WriteText(text) => {
                let text = self.program[text].to_string();
                self.write(text, &mut state.clock, console).map_err(located)?;
                Effect::WroteText
            }
            Task::Test { condition, otherwise } => {
                let holds = self.holds(condition, state)?;
                if !holds {
                    next = otherwise;
                }
                Effect::Tested(holds)
            }
        };
        state.next = next;
        state.clock.steps += 1;
        if step.has_code(&self.program) {
            state.clock.statements += 1;
        }
        Ok(Some(effect))
    }

    fn write(&self, mut text: String, clock: &mut Clock, console: &mut dyn Console) -> Result<()> {
        if self.ends_lines {
            text.push('\n');
        }
        console.write(clock.written, Stream::Out, &text)?;
        clock.written += text.len();
        Ok(())
    }

    fn has_no_value(&self, variable: Var, span: Span) -> Problem {
        let name = cite(&self.program[variable]);
        Problem::at(span, format!("the variable {name} has no value"))
            .hint("assign to it, or read it, first")
    }
}

/// The next integer, or `None` if it has not been typed yet. Like the compiled helper, it takes
/// every byte up to the space as a blank, and uses up the one that ends the number.
fn read_integer(clock: &mut Clock, console: &mut dyn Console) -> Result<Option<i32>> {
    /// An endless input with no blank in it must not fill the memory.
    const LONGEST_WORD: usize = 1 << 20;

    let mut word = Vec::new();
    let mut offset = clock.read;
    while word.len() < LONGEST_WORD {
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
    let Ok(value) = word.parse() else {
        let message = format!("`read` finds {}, which is not an integer of 32 bits", cite(&word));
        return Err(Problem::new(message));
    };
    clock.read = offset;
    Ok(Some(value))
}

impl Machine for Interpreter {
    type State = State;

    fn start(&self) -> State {
        let unset = || vec![Slot::UNSET; self.program.variables.len()];
        State {
            next: StepId(0),
            slots: self.fast.as_ref().map_or_else(unset, Code::first_slots),
            clock: Clock::default(),
        }
    }

    /// The fast path runs until it meets input, output or an error, and leaves that step to `step`.
    fn advance(
        &self,
        state: &mut State,
        fuel: u64,
        breakpoints: Option<&FixedBitSet>,
        console: &mut dyn Console,
    ) -> Result<Halt> {
        let limit = state.clock.steps.saturating_add(fuel);
        loop {
            if let Some(fast) = &self.fast {
                fast.run(state, limit - state.clock.steps, breakpoints);
            }
            if self.upcoming(state).is_none() {
                return Ok(Halt::Finished);
            }
            if state.clock.steps == limit {
                return Ok(Halt::OutOfFuel);
            }
            if breakpoints.is_some_and(|breakpoints| breakpoints.contains(state.next.index())) {
                return Ok(Halt::Breakpoint);
            }
            if self.step(state, console)?.is_none() {
                return Ok(Halt::NeedsInput);
            }
        }
    }

    fn clock(state: &State) -> Clock {
        state.clock
    }

    fn weight(state: &State) -> usize {
        /// The state itself, and what the allocator keeps for its slots.
        const FIXED_BYTES: usize = 100;
        FIXED_BYTES + size_of_val(state.slots.as_slice())
    }
}
