//! Packs calculations and jumps into ops, and works out where each jump goes and what it counts.

use std::mem;

use super::Origin;
use super::execute::LONGEST_BURST;
use super::handlers::handler;
use super::op::{Calculation, Op, OpId, Operand, Register, When};
use crate::index::index_type;
use crate::lang::flow::StepId;
use crate::lang::operators::Comparison;

index_type! {
    /// A place inside a condition, which `&&` or `||` may skip to.
    Label
}

#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// Jumping there finishes the present step.
    Step(StepId),
    Label(Label),
}

/// Ops are added in order. The last one stays open to a jump until something else comes.
pub(super) struct Assembler {
    ops: Vec<Op>,
    origins: Vec<Origin>,
    entries: Vec<Option<OpId>>,
    labels: Vec<Option<OpId>>,
    /// The jumps, which wait for the places of their goals.
    jumps: Vec<Jump>,
    open: Option<OpenOp>,
    /// The result of the last op, unless the next can be reached in another way too.
    latest: Option<Register>,
    /// The step that is being added, and how many were added before it.
    step: StepId,
    milestone: i32,
    is_step_empty: bool,
}

struct Jump {
    op: OpId,
    goal: Goal,
    /// The milestone at the end of the step that jumps.
    step_end: i32,
}

/// What it takes to choose another handler for the last op.
#[derive(Clone, Copy)]
struct OpenOp {
    calculation: Calculation,
    a_is_latest: bool,
}

/// The parts of [`super::Code`] that are made here.
pub(super) struct Assembled {
    pub ops: Vec<Op>,
    pub origins: Vec<Origin>,
    pub entries: Vec<Option<OpId>>,
}

/// For an op that has no use for a register. Every program has this one.
const ANY_REGISTER: Register = Register(0);

impl Assembler {
    /// `steps` counts the end of the program as one.
    pub fn new(steps: usize) -> Assembler {
        Assembler {
            ops: Vec::new(),
            origins: Vec::new(),
            entries: vec![None; steps],
            labels: Vec::new(),
            jumps: Vec::new(),
            open: None,
            latest: None,
            step: StepId(0),
            milestone: -1,
            is_step_empty: true,
        }
    }

    /// What is added from now on belongs to `step`. A step may be added more than once.
    pub fn begin(&mut self, step: StepId) {
        self.step = step;
        self.milestone += 1;
        self.is_step_empty = true;
    }

    pub fn is_step_empty(&self) -> bool {
        self.is_step_empty
    }

    pub fn is_latest(&self, register: Register) -> bool {
        self.latest == Some(register)
    }

    /// Says that a jump may land on what comes next, which thus cannot lean on the op before it.
    pub fn expect_jumps(&mut self) {
        self.open = None;
        self.latest = None;
    }

    pub fn new_label(&mut self) -> Label {
        self.labels.push(None);
        Label::new(self.labels.len() - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.expect_jumps();
        self.labels[label.index()] = Some(OpId::new(self.ops.len()));
    }

    /// `result := a ∘ b`
    pub fn calculate(
        &mut self,
        calculation: Calculation,
        a: Register,
        b: Operand,
        result: Register,
    ) {
        if mem::take(&mut self.is_step_empty) {
            self.entries[self.step.index()].get_or_insert(OpId::new(self.ops.len()));
        }
        let a_is_latest = self.is_latest(a);
        let handler = handler(calculation, When::Never, a_is_latest);
        self.ops.push(Op { handler, a, b, result, c: ANY_REGISTER, goal: OpId(0), detour: 0 });
        let Assembler { step, milestone, .. } = *self;
        self.origins.push(Origin { step, last_step: step, milestone });
        self.open = Some(OpenOp { calculation, a_is_latest });
        self.latest = Some(result);
    }

    pub fn do_nothing(&mut self) {
        self.look_at(ANY_REGISTER);
    }

    pub fn check(&mut self, variable: Register) {
        self.calculate(Calculation::Check, variable, Operand::UNUSED, variable);
    }

    pub fn give_up(&mut self) {
        self.calculate(Calculation::GiveUp, ANY_REGISTER, Operand::UNUSED, ANY_REGISTER);
        self.expect_jumps();
    }

    pub fn jump(&mut self, goal: Goal) {
        if self.open.is_none() {
            self.do_nothing();
        }
        self.close(When::Always, ANY_REGISTER, goal);
    }

    /// Jumps if `left ⋈ right`. The open op does it, if its result is one of the two.
    pub fn jump_if(&mut self, left: Register, comparison: Comparison, right: Register, goal: Goal) {
        if self.is_latest(right) && !self.is_latest(left) {
            return self.jump_if(right, mirrored(comparison), left, goal);
        }
        if self.open.is_none() || !self.is_latest(left) {
            self.look_at(left);
        }
        self.close(When::If(comparison), right, goal);
    }

    fn look_at(&mut self, register: Register) {
        self.calculate(Calculation::Look, register, Operand::UNUSED, register);
    }

    /// Gives the open op its jump.
    fn close(&mut self, when: When, c: Register, goal: Goal) {
        let open = self.open.take().expect("an op is open");
        let last = self.ops.len() - 1;
        self.ops[last].handler = handler(open.calculation, when, open.a_is_latest);
        self.ops[last].c = c;
        self.origins[last].last_step = self.step;
        self.jumps.push(Jump { op: OpId::new(last), goal, step_end: self.milestone + 1 });
        self.is_step_empty = false;
    }

    pub fn finish(mut self) -> Assembled {
        for jump in self.jumps {
            let op = &mut self.ops[jump.op.index()];
            match jump.goal {
                Goal::Step(step) => {
                    op.goal = self.entries[step.index()].expect("a goal has an op of its own");
                    op.detour = jump.step_end - self.origins[op.goal.index()].milestone;
                }
                // It skips no step, so the milestones are right as they are.
                Goal::Label(label) => {
                    op.goal = self.labels[label.index()].expect("every label is placed");
                }
            }
        }
        let end = *self.ops.last().expect("the end of the program has an op");
        self.ops.resize(self.ops.len() + LONGEST_BURST, end);
        Assembled { ops: self.ops, origins: self.origins, entries: self.entries }
    }
}

/// The comparison that says the same with its sides exchanged.
fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Eq | Comparison::Ne => comparison,
        Comparison::Lt => Comparison::Gt,
        Comparison::Gt => Comparison::Lt,
        Comparison::Le => Comparison::Ge,
        Comparison::Ge => Comparison::Le,
    }
}
