//! Runs a verified class, an instruction a step.
//!
//! The verifier knows the depth of the stack before every instruction. So a frame is one row of
//! cells, and each instruction is translated to an op that names the cells that it uses:
//!
//! ```text
//! │ the locals │ a tag for each local │ the operand stack │
//! ```
//!
//! A tag says what a local holds where the verifier cannot tell, as that hangs on the path.
//! Only the screen reads it.
//!
//! | File | Job |
//! |---|---|
//! | `state` | frames, arrays, and references as cells |
//! | `op`, `translate` | the ops, and how instructions become them |
//! | `run` | the loop, which runs the ops that touch only the frame |
//! | `rare`, `builtin` | arrays and calls; input and output |
//! | `inspect` | a state's values, for the screen |

mod builtin;
mod inspect;
mod op;
mod outcome;
mod rare;
mod run;
mod state;
mod translate;

use std::rc::Rc;

use super::verify::Verified;
use super::{Class, Instruction, Method};
use crate::source::Span;
pub(crate) use inspect::{Local, Value};
pub(crate) use state::State;
use translate::{Code, translate};

pub(crate) struct Jvm {
    pub class: Rc<Class>,
    pub verified: Verified,
    code: Code,
}

/// An instruction, by the index of its method in the class and its own in the method.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Place {
    pub method: usize,
    pub index: usize,
}

impl Jvm {
    pub fn new(class: Rc<Class>, verified: Verified) -> Jvm {
        let code = translate(&class, &verified);
        Jvm { class, verified, code }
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

    /// Every instruction of the class.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        (0..self.code.steps.len()).map(|address| self.place(address))
    }

    pub fn method(&self, place: Place) -> &Method {
        &self.class.methods[place.method]
    }

    pub fn instruction(&self, place: Place) -> &Instruction {
        &self.method(place).code[place.index]
    }

    pub fn next_place(&self, state: &State) -> Place {
        self.place(state.current.pc)
    }

    /// The next instruction of each running method, innermost first.
    fn call_stack<'a>(&'a self, state: &'a State) -> impl Iterator<Item = Place> {
        let callers = state.callers.iter().rev();
        std::iter::once(&state.current).chain(callers).map(|activation| self.place(activation.pc))
    }

    /// The span of the innermost running instruction that has one, or else an empty span.
    pub fn blame(&self, state: &State) -> Span {
        for place in self.call_stack(state) {
            let span = self.instruction(place).span;
            if !span.is_empty() {
                return span;
            }
        }
        Span::default()
    }
}
