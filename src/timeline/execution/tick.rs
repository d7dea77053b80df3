//! One step of the machine, and what it took and left.

use super::Execution;
use crate::jvm::library::Native;
use crate::jvm::machine::{Catch, Jvm, Place, State, Value, Wait};
use crate::jvm::opcode::{Comparison, Effect};
use crate::jvm::{Instruction, Operand};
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
        self.after.call_depth() < self.before.call_depth() && self.catch().is_none()
    }

    /// The exception that the step throws, if a handler takes it.
    pub fn catch(&self) -> Option<Catch> {
        self.after.caught.filter(|catch| catch.step == self.before.clock.steps)
    }

    /// What has to run before the instruction can, if the step only starts that.
    pub fn detour(&self) -> Option<Wait> {
        self.after.awaited_as().filter(|&wait| self.enters_method() && wait != Wait::Result)
    }

    /// The method of the library that the instruction calls.
    pub fn native(&self) -> Option<&'static Native> {
        self.jvm().next_native(&self.before)
    }

    /// How many values the step takes from the stack, or would if it could.
    pub fn pops(&self) -> usize {
        if self.is_over() || self.detour().is_some() {
            return 0;
        }
        self.values_in(&self.before, self.instruction().arity().pops)
    }

    /// How many values at the top of the stack after the step are its doing.
    pub fn pushes(&self) -> usize {
        if self.ending.is_some() || self.enters_method() {
            0
        } else if self.catch().is_some() {
            1
        } else if self.returns_to_caller() {
            if self.before.awaited_as() == Some(Wait::Result) { self.pops() } else { 0 }
        } else {
            self.values_in(&self.after, self.instruction().arity().pushes)
        }
    }

    /// How many values lie in so many slots at the top of a stack.
    fn values_in(&self, state: &State, slots: usize) -> usize {
        let mut taken = 0;
        let is_within = |value: &Value| {
            taken += value.slots();
            taken <= slots
        };
        self.jvm().stack(state).into_iter().take_while(is_within).count()
    }

    /// With the top last.
    pub fn popped(&self) -> Vec<Value> {
        self.jvm().stack(&self.before).into_iter().take(self.pops()).rev().collect()
    }

    /// Is it a jump that is taken? That cannot be told from where it leads, which may be the next line.
    pub fn jumps(&self) -> bool {
        // References are only tested for being equal.
        let holds = |test: Comparison, left: Value, right: Value| match (left.int(), right.int()) {
            (Some(left), right) => test.holds(left, right.unwrap_or(0)),
            (None, _) => test.holds((left != right).into(), 0),
        };
        match (self.instruction().opcode.effect, &self.popped()[..]) {
            (Effect::Goto | Effect::Switch, _) => true,
            (Effect::IfZero(_, test), &[left]) => holds(test, left, Value::Null),
            (Effect::IfCompare(_, test), &[left, right]) => holds(test, left, right),
            _ => false,
        }
    }

    /// Which of the instruction's labels the step is about: the only one, or that of a switch's case.
    pub fn label_index(&self) -> usize {
        match (&self.instruction().operand, self.popped().first().and_then(|key| key.int())) {
            (Operand::Switch(switch), Some(key)) => switch.chosen(key),
            _ => 0,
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

    /// That of the innermost running instruction that stands in the open text, or else an empty span.
    pub fn place_in_source(&self) -> Span {
        let jvm = self.jvm();
        let own = jvm.call_stack(&self.before).filter(|&place| jvm.is_in_main_class(place));
        own.map(|place| jvm.instruction(place).span)
            .find(|span| !span.is_empty())
            .unwrap_or_default()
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
