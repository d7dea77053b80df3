//! Runs a verified program, an instruction a step.
//!
//! The verifier knows the depth of the stack before every instruction. So a frame is one row of
//! cells, and each instruction is translated to an op that names the cells that it uses:
//!
//! ```text
//! │ the locals │ a tag for each local │ the operand stack │
//! ```
//!
//! A cell has 32 bits, so a long or a double takes two, as it does two slots.
//! A tag says what a local holds where the verifier cannot tell, as that hangs on the path.
//! Only the screen reads it.
//!
//! | File | Job |
//! |---|---|
//! | `state` | frames, static fields and the heap |
//! | `op`, `translate` | the ops, and how instructions become them |
//! | `fields`, `link`, `missing` | what the name of a class or a member stands for, if anything |
//! | `run` | the loop, which runs the ops that touch only ints in the frame |
//! | `rare`, `arrays`, `calls`, `exceptions` | the other instructions |
//! | `inspect` | a state's values, for the screen |

mod arrays;
mod calls;
mod exceptions;
mod fields;
mod inspect;
mod link;
mod missing;
mod op;
mod rare;
mod run;
mod state;
mod translate;

use super::program::{Program, Unit};
use super::verify::{Verified, verify};
use super::{Instruction, Method};
use crate::source::{Problem, Result, Span};
pub(crate) use inspect::{Local, Value};
pub(crate) use state::{Catch, State, Wait};
use translate::{Code, translate};

pub(crate) struct Jvm {
    pub program: Program,
    pub verified: Verified,
    code: Code,
}

/// An instruction, by the number of its method in the program and its own index in the method.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Place {
    pub method: usize,
    pub index: usize,
}

impl Jvm {
    /// Unless the verifier refuses the program.
    pub fn new(program: Program) -> Result<Jvm> {
        let verified = verify(&program)?;
        let code = translate(&program, &verified);
        Ok(Jvm { program, verified, code })
    }

    /// The number by which the program counter and breakpoints name an instruction.
    pub fn address(&self, place: Place) -> usize {
        self.code.routines[place.method].entry + place.index
    }

    fn place(&self, address: usize) -> Place {
        let routines = &self.code.routines;
        let method = routines.partition_point(|routine| routine.entry <= address) - 1;
        Place { method, index: address - routines[method].entry }
    }

    /// Every instruction of the program.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        (0..self.code.steps.len()).map(|address| self.place(address))
    }

    pub fn method(&self, place: Place) -> &Method {
        self.program.method(place.method)
    }

    pub fn unit(&self, place: Place) -> &Unit {
        self.program.unit_of(place.method)
    }

    pub fn is_in_main_class(&self, place: Place) -> bool {
        self.program.owner(place.method) == 0
    }

    pub fn instruction(&self, place: Place) -> &Instruction {
        &self.method(place).code[place.index]
    }

    pub fn next_place(&self, state: &State) -> Place {
        self.place(state.current.pc)
    }

    /// The next instruction of each running method, innermost first.
    pub fn call_stack<'a>(&'a self, state: &'a State) -> impl Iterator<Item = Place> {
        let callers = state.callers.iter().rev().map(|caller| &caller.activation);
        std::iter::once(&state.current).chain(callers).map(|activation| self.place(activation.pc))
    }

    /// The innermost running instruction that stands in some text.
    fn blamed(&self, state: &State) -> Option<Place> {
        self.call_stack(state).find(|&place| !self.instruction(place).span.is_empty())
    }

    fn located(&self, problem: Problem, state: &State) -> Problem {
        match self.blamed(state) {
            Some(place) => {
                problem.or_at(self.instruction(place).span).within(&self.unit(place).text)
            }
            None => problem.or_at(Span::default()),
        }
    }
}
