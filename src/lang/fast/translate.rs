//! From the interpreter's steps to the ops of the register machine.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Code;
use super::op::{Action, Branch, Jump, Op, OpId, Operands, Register};
use crate::index::index_type;
use crate::lang::assigned::doubtful_reads;
use crate::lang::ast::{AExp, AExpId, BExp, BExpId, Program, Var};
use crate::lang::flow::{Step, StepId, Task};
use crate::lang::operators::{Comparison, Logic, Operator};
use crate::lang::state::Slot;
use crate::recursion::deeper;

/// A loop's condition is copied to the end of its body if it is shorter than this many bytes.
const SHORT_CONDITION: usize = 80;

index_type! {
    /// A place to jump to. The first labels are the steps and the end, in order.
    Label
}

/// Stands for the goal of a jump until every label has its place.
const UNKNOWN: OpId = OpId(u32::MAX);

fn label_of(step: StepId) -> Label {
    Label::new(step.index())
}

fn register_of(variable: Var) -> Register {
    Register::new(variable.index())
}

impl Code {
    pub fn of(program: &Program, steps: &[Step]) -> Code {
        let mut builder = Builder {
            program,
            steps,
            code: Code {
                ops: Vec::new(),
                steps: Vec::new(),
                entries: Vec::new(),
                first_slots: vec![Slot::UNSET; program.variables.len()],
            },
            doubtful: doubtful_reads(program).iter().map(|read| read.place).collect(),
            constants: FxHashMap::default(),
            scratch: Vec::new(),
            places: vec![UNKNOWN; steps.len() + 1],
            jumps: Vec::new(),
            step: StepId(0),
            is_step_empty: true,
        };
        for step in 0..=steps.len() {
            builder.translate(StepId::new(step));
        }
        builder.finish()
    }
}

/// Lets `op` take a jump that comes next too. That op stays, for what reaches it by another way.
fn fuse(op: &mut Op, next: Op) {
    if let Some(both) = counting(*op, next) {
        op.action = both;
    } else if Jump::of(*op).is_none() {
        op.then = Jump::of(next);
    }
}

/// The action that does both, if `first` counts a variable and `test` is a step that compares it.
fn counting(first: Op, test: Op) -> Option<Action> {
    let Action::AddNumber { a: counter, n, result } = first.action else { return None };
    if result != counter || !test.begins_step {
        return None;
    }
    let by = i16::try_from(n).ok()?;
    match test.action {
        Action::IfLe(test) if test.a == counter => Some(Action::CountIfLe { by, test }),

        _ => None,
    }
}

struct Builder<'a> {
    program: &'a Program,
    steps: &'a [Step],
    code: Code,
    /// The reads that may find their variable unset.
    doubtful: FxHashSet<AExpId>,
    constants: FxHashMap<i32, Register>,
    /// A register for each depth of an expression.
    scratch: Vec<Register>,
    /// Where each label is.
    places: Vec<OpId>,
    /// The ops that wait for the place of a label.
    jumps: Vec<(OpId, Label)>,
    /// The step that is being translated, and whether it still has no op.
    step: StepId,
    is_step_empty: bool,
}

impl Builder<'_> {
    fn translate(&mut self, id: StepId) {
        self.place(label_of(id));
        self.begin(id);
        let Some(step) = self.steps.get(id.index()) else {
            self.emit(Action::GiveUp);
            return;
        };
        match step.task {
            Task::Skip => self.emit(Action::Idle),
            Task::Test { .. } if !step.has_code(self.program) => self.emit(Action::Idle),
            Task::Test { condition, otherwise } => {
                self.jump_if(condition, false, label_of(otherwise));
            }
            Task::Assign { variable, value } => {
                self.expression(value, 0, Some(register_of(variable)));
            }
            Task::Break => {}
            Task::Read(_) | Task::Write(_) | Task::WriteText(_) => self.emit(Action::GiveUp),
        }
        self.go_to(step.next, StepId::new(id.index() + 1));
    }

    /// Ends a step by going to `goal`. The step whose ops come next is `following`.
    fn go_to(&mut self, mut goal: StepId, following: StepId) {
        // Repeating a loop's test at the end of its body saves a jump in every round.
        if goal < self.step
            && !self.is_step_empty
            && let test = self.steps[goal.index()]
            && let Task::Test { condition, otherwise } = test.task
            && self.program[condition].span.range().len() < SHORT_CONDITION
            && test.has_code(self.program)
        {
            self.begin(goal);
            self.jump_if(condition, true, label_of(test.next));
            goal = otherwise;
        }
        // A step needs at least one op, to pay for it.
        if goal != following || self.is_step_empty {
            self.emit_jump(Action::Goto(UNKNOWN), label_of(goal));
        }
    }

    /// Jumps to `label` if the condition comes out as `outcome`, and else goes on.
    fn jump_if(&mut self, condition: BExpId, outcome: bool, label: Label) {
        match self.program[condition].kind {
            BExp::Const(value) if value == outcome => self.emit_jump(Action::Goto(UNKNOWN), label),
            BExp::Const(_) => {}
            BExp::Compare(comparison, left, right) => {
                let wanted = if outcome { comparison } else { comparison.opposite() };
                let action = self.comparison(wanted, left, right);
                self.emit_jump(action, label);
            }
            BExp::Logic(logic, ..) => deeper(|| self.chain(condition, logic, outcome, label)),
        }
    }

    /// [`Self::jump_if`] for `b1 && b2 && …` or `b1 || b2 || …`.
    fn chain(&mut self, chain: BExpId, logic: Logic, outcome: bool, label: Label) {
        let after = Label::new(self.places.len());
        self.places.push(UNKNOWN);
        let decided = if logic.decided_by() == outcome { label } else { after };
        let mut operands = self.program.operands(chain, logic);
        let last = operands.pop().expect("a chain has operands");
        for operand in operands {
            self.jump_if(operand, logic.decided_by(), decided);
        }
        self.jump_if(last, outcome, label);
        self.place(after);
    }

    /// Emits the operands, and gives the jump that is taken if the comparison holds.
    fn comparison(&mut self, comparison: Comparison, left: AExpId, right: AExpId) -> Action {
        let a = self.expression(left, 0, None);
        let b = self.expression(right, 1, None);
        let straight = Branch { a, b, goal: UNKNOWN };
        let swapped = Branch { a: b, b: a, goal: UNKNOWN };
        match comparison {
            Comparison::Eq => Action::IfEq(straight),
            Comparison::Ne => Action::IfNe(straight),
            Comparison::Lt => Action::IfLt(straight),
            Comparison::Le => Action::IfLe(straight),
            Comparison::Gt => Action::IfLt(swapped),
            Comparison::Ge => Action::IfLe(swapped),
        }
    }

    /// Gives the register that has the value, using scratch registers from `depth` on.
    /// Only the last op writes `target`, so a step that fails changes nothing.
    fn expression(&mut self, root: AExpId, depth: usize, target: Option<Register>) -> Register {
        let mut stack: Vec<Register> = Vec::new();
        let pop = |stack: &mut Vec<Register>| stack.pop().expect("operands come first");
        for node in self.program.postfix(root) {
            let target = if node == root { target } else { None };
            let result = match self.program[node].kind {
                AExp::Num(number) => {
                    let constant = self.constant(number);
                    self.copy(constant, target)
                }
                AExp::Var(variable) => {
                    if self.doubtful.contains(&node) {
                        self.emit(Action::Check(register_of(variable)));
                    }
                    self.copy(register_of(variable), target)
                }
                AExp::Neg(_) => {
                    let b = pop(&mut stack);
                    let a = self.constant(0);
                    let result = target.unwrap_or_else(|| self.scratch(depth + stack.len()));
                    self.emit(Action::Sub(Operands { a, b, result }));
                    result
                }
                AExp::Binary(operator, _, right) => {
                    let b = pop(&mut stack);
                    let a = pop(&mut stack);
                    let result = target.unwrap_or_else(|| self.scratch(depth + stack.len()));
                    self.emit(self.binary(operator, right, Operands { a, b, result }));
                    result
                }
            };
            stack.push(result);
        }
        pop(&mut stack)
    }

    /// The cheapest action for an operator whose right operand is the node `right`.
    fn binary(&self, operator: Operator, right: AExpId, operands: Operands) -> Action {
        let Operands { a, result, .. } = operands;
        match (operator, self.program[right].kind, self.power_of_two(right)) {
            (Operator::Add, AExp::Num(n), _) => Action::AddNumber { a, n, result },
            (Operator::Sub, AExp::Num(n), _) => Action::AddNumber { a, n: -n, result },
            (Operator::Div, _, Some(bits)) => Action::DivByPower { a, bits, result },
            (Operator::Rem, _, Some(bits)) => Action::RemByPower { a, bits, result },
            (Operator::Add, ..) => Action::Add(operands),
            (Operator::Sub, ..) => Action::Sub(operands),
            (Operator::Mul, ..) => Action::Mul(operands),
            (Operator::Div, ..) => Action::Div(operands),
            (Operator::Rem, ..) => Action::Rem(operands),
        }
    }

    /// The exponent, if the node is a number that is a power of two.
    fn power_of_two(&self, node: AExpId) -> Option<u32> {
        match self.program[node].kind {
            AExp::Num(number) if number.count_ones() == 1 => Some(number.ilog2()),
            _ => None,
        }
    }

    /// With no target, the value can stay where it is.
    fn copy(&mut self, a: Register, target: Option<Register>) -> Register {
        let Some(result) = target else { return a };
        self.emit(Action::Copy { a, result });
        result
    }

    fn constant(&mut self, value: i32) -> Register {
        if let Some(&register) = self.constants.get(&value) {
            return register;
        }
        let register = self.new_register(value);
        self.constants.insert(value, register);
        register
    }

    fn scratch(&mut self, depth: usize) -> Register {
        while self.scratch.len() <= depth {
            let register = self.new_register(0);
            self.scratch.push(register);
        }
        self.scratch[depth]
    }

    fn new_register(&mut self, value: i32) -> Register {
        self.code.first_slots.push(Slot::holding(value));
        Register::new(self.code.first_slots.len() - 1)
    }

    fn begin(&mut self, step: StepId) {
        self.step = step;
        self.is_step_empty = true;
    }

    fn place(&mut self, label: Label) {
        self.places[label.index()] = OpId::new(self.code.ops.len());
    }

    fn emit(&mut self, action: Action) {
        let begins_step = mem::take(&mut self.is_step_empty);
        self.code.ops.push(Op { begins_step, action, then: None });
        self.code.steps.push(self.step);
    }

    fn emit_jump(&mut self, action: Action, label: Label) {
        self.jumps.push((OpId::new(self.code.ops.len()), label));
        self.emit(action);
    }

    fn finish(self) -> Code {
        let Builder { mut code, mut places, jumps, steps, .. } = self;
        for (jump, label) in jumps {
            let goal = code.ops[jump.index()].action.goal_mut().expect("a jump has a goal");
            *goal = places[label.index()];
        }
        for at in 1..code.ops.len() {
            let next = code.ops[at];
            fuse(&mut code.ops[at - 1], next);
        }
        places.truncate(steps.len() + 1);
        code.entries = places;
        code.first_slots.resize(code.first_slots.len().next_power_of_two(), Slot::UNSET);
        code
    }
}
