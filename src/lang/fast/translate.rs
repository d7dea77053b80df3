//! From the interpreter's steps to calculations and jumps.

use fixedbitset::FixedBitSet;

use super::Code;
use super::assemble::{Assembled, Assembler, Goal};
use super::expression::Expressions;
use super::op::{Calculation, Operand, Register};
use crate::lang::ast::{BExp, BExpId, Program};
use crate::lang::flow::{Step, StepId, Task};
use crate::lang::operators::Logic;
use crate::recursion::deeper;

/// A loop's condition is copied to the end of its body if it is shorter than this many bytes.
const SHORT_CONDITION: usize = 80;

impl Code {
    pub fn of(program: &Program, steps: &[Step]) -> Code {
        let mut expressions = Expressions::new(program);
        let idle_steps = expressions.new_register(0);
        let out = Assembler::new(steps.len() + 1);
        let mut builder = Builder { program, steps, expressions, idle_steps, out };
        let goals = goals(steps);
        for step in 0..=steps.len() {
            if goals.contains(step) {
                builder.out.expect_jumps();
            }
            builder.translate(StepId::new(step));
        }
        let Assembled { ops, origins, entries } = builder.out.finish();
        let Expressions { divisors, first_slots, .. } = builder.expressions;
        Code { ops, origins, entries, divisors, first_slots, idle_steps }
    }
}

/// The steps that a jump may land on.
fn goals(steps: &[Step]) -> FixedBitSet {
    let mut goals = FixedBitSet::with_capacity(steps.len() + 1);
    for (index, step) in steps.iter().enumerate() {
        let next = step.next.index();
        if next != index + 1 {
            goals.insert(next);
        }
        if next < index {
            // The copy of a loop's test goes straight to the body.
            goals.insert(steps[next].next.index());
        }
        if let Task::Test { otherwise, .. } = step.task {
            goals.insert(otherwise.index());
        }
    }
    goals
}

struct Builder<'a> {
    program: &'a Program,
    steps: &'a [Step],
    expressions: Expressions<'a>,
    idle_steps: Register,
    out: Assembler,
}

impl Builder<'_> {
    fn translate(&mut self, id: StepId) {
        self.out.begin(id);
        let Some(step) = self.steps.get(id.index()) else { return self.out.give_up() };
        match step.task {
            Task::Skip => self.idle(),
            Task::Test { .. } if !step.has_code(self.program) => self.idle(),
            Task::Test { condition, otherwise } => {
                self.jump_if(condition, false, Goal::Step(otherwise));
            }
            Task::Assign { variable, value } => {
                self.expressions.assign(variable, value, &mut self.out);
            }
            Task::Break => {}
            Task::Read(_) | Task::Write(_) | Task::WriteText(_) => return self.out.give_up(),
        }
        self.go_on(id, step.next);
    }

    /// A step that has no bytecode does nothing but count itself.
    fn idle(&mut self) {
        let counter = self.idle_steps;
        self.out.calculate(Calculation::AddNumber, counter, Operand::of_number(1), counter);
    }

    /// Ends the step `from` by going to `goal`.
    fn go_on(&mut self, from: StepId, mut goal: StepId) {
        // At the end of a loop's body, its test can often share an op with the last assignment.
        if goal < from
            && !self.out.is_step_empty()
            && let test = self.steps[goal.index()]
            && let Task::Test { condition, otherwise } = test.task
            && self.program[condition].span.range().len() < SHORT_CONDITION
            && test.has_code(self.program)
        {
            self.out.begin(goal);
            self.jump_if(condition, true, Goal::Step(test.next));
            goal = otherwise;
        }
        if goal.index() != from.index() + 1 {
            self.out.jump(Goal::Step(goal));
        } else if self.out.is_step_empty() {
            // Without an op, a run could not stop at this step.
            self.out.do_nothing();
        }
    }

    /// Jumps to `goal` if the condition comes out as `outcome`, and else goes on.
    fn jump_if(&mut self, condition: BExpId, outcome: bool, goal: Goal) {
        match self.program[condition].kind {
            BExp::Const(value) if value == outcome => self.out.jump(goal),
            BExp::Const(_) => {}
            BExp::Compare(comparison, left, right) => {
                let wanted = if outcome { comparison } else { comparison.opposite() };
                let [left, right] = self.expressions.sides(left, right, &mut self.out);
                self.out.jump_if(left, wanted, right, goal);
            }
            BExp::Logic(logic, ..) => deeper(|| self.chain(condition, logic, outcome, goal)),
        }
    }

    /// [`Self::jump_if`] for `b1 && b2 && …` or `b1 || b2 || …`.
    fn chain(&mut self, chain: BExpId, logic: Logic, outcome: bool, goal: Goal) {
        let after = self.out.new_label();
        let decided = if logic.decided_by() == outcome { goal } else { Goal::Label(after) };
        let mut operands = self.program.operands(chain, logic);
        let last = operands.pop().expect("a chain has operands");
        for operand in operands {
            self.jump_if(operand, logic.decided_by(), decided);
        }
        self.jump_if(last, outcome, goal);
        self.out.place(after);
    }
}
