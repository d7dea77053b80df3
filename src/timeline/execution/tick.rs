//! One step of the machine, and what it took and left.

use super::Execution;
use crate::jvm::Instruction;
use crate::jvm::machine::{Jvm, Place, State, Value};
use crate::jvm::opcode::{Effect, Sort};
use crate::source::Span;
use crate::timeline::replay::Ending;

pub(crate) struct Tick<'a> {
    pub execution: &'a Execution,
    /// The instruction that the step runs.
    pub place: Place,
    pub before: State,
    /// At an ending, the same as `before` but for what a helper has read and written.
    pub after: State,
    pub ending: Option<Ending>,
    /// If it stands for the whole call of a helper, how many steps the helper takes.
    pub passed_over: Option<u64>,
}

impl<'a> Tick<'a> {
    pub fn jvm(&self) -> &'a Jvm {
        self.execution.jvm()
    }

    pub fn instruction(&self) -> &'a Instruction {
        self.jvm().instruction(self.place)
    }

    pub fn is_over(&self) -> bool {
        matches!(self.ending, Some(Ending::Finished))
    }

    /// Where the machine stands after the step.
    pub fn next_place(&self) -> Place {
        self.jvm().next_place(&self.after)
    }

    pub fn enters_method(&self) -> bool {
        self.after.call_depth() > self.before.call_depth()
    }

    pub fn returns_to_caller(&self) -> bool {
        self.after.call_depth() < self.before.call_depth()
    }

    /// How many values the step takes from the stack, or would if it could.
    pub fn pops(&self) -> usize {
        if self.is_over() { 0 } else { self.instruction().arity().pops }
    }

    /// How many values at the top of the stack after the step are its doing.
    pub fn pushes(&self) -> usize {
        if self.ending.is_some() || self.enters_method() {
            0
        } else if self.returns_to_caller() {
            self.pops()
        } else {
            self.instruction().arity().pushes
        }
    }

    /// With the top last.
    pub fn popped(&self) -> Vec<Value<'a>> {
        self.jvm().stack(&self.before).into_iter().take(self.pops()).rev().collect()
    }

    /// Is it a jump that is taken? That cannot be told from where it leads, which may be the next line.
    pub fn jumps(&self) -> bool {
        match (self.instruction().opcode.effect, &self.popped()[..]) {
            (Effect::Goto, _) => true,
            (Effect::IfZero(Sort::Int, test), &[Value::Int(left)]) => test.holds(left, 0),
            (Effect::IfCompare(_, test), &[Value::Int(left), Value::Int(right)]) => {
                test.holds(left, right)
            }
            // References are only tested for being equal.
            (Effect::IfZero(_, test), &[left]) => test.holds((left != Value::Null).into(), 0),
            (Effect::IfCompare(_, test), &[left, right]) => test.holds((left != right).into(), 0),
            _ => false,
        }
    }

    /// What the step adds to the output.
    pub fn written(&self) -> String {
        let tape = self.execution.replay.tape();
        tape.output[self.before.clock.written..self.after.clock.written].into()
    }

    /// What the step takes from the input. A byte may be half a character.
    pub fn read(&self) -> String {
        let tape = self.execution.replay.tape();
        let bytes = &tape.input.as_bytes()[self.before.clock.read..self.after.clock.read];
        String::from_utf8_lossy(bytes).into()
    }

    /// Once the program has ended, that of its last instruction.
    pub fn place_in_source(&self) -> Span {
        self.jvm().blame(&self.before)
    }

    /// What is being run, if that is anything in the source.
    pub fn span(&self) -> Option<Span> {
        let span = self.place_in_source();
        if span.is_empty() || self.is_over() { None } else { Some(span) }
    }

    /// The number of the statement that this instruction belongs to, counted as they begin.
    pub fn statement(&self) -> u64 {
        let begun = self.before.clock.statements;
        if self.instruction().begins_statement || self.is_over() {
            begun
        } else {
            begun.saturating_sub(1)
        }
    }
}
