//! From the interpreter's steps to the ops of the register machine.

use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::lang::assigned::doubtful_reads;
use crate::lang::ast::*;
use crate::lang::flow::Step;
use crate::recursion::deeper;

impl Code {
    pub fn of(program: &Program, steps: &[Step]) -> Code {
        let code = Code {
            ops: Vec::new(),
            steps: Vec::new(),
            entries: Vec::new(),
            first_registers: vec![UNSET; program.variables.len()],
        };
        let doubtful = doubtful_reads(program).into_iter().map(|(_, read)| read).collect();
        let (constants, scratch, places) =
            (FxHashMap::default(), Vec::new(), vec![0; steps.len() + 1]);
        let mut builder = Builder {
            program,
            steps,
            code,
            doubtful,
            constants,
            scratch,
            places,
            step: StepId(0),
            begins: false,
        };
        (0..=steps.len()).for_each(|step| builder.translate(StepId::new(step)));
        let Builder { mut code, places, constants, .. } = builder;
        for op in code.ops.iter_mut().filter(|op| {
            matches!(
                op.kind,
                Kind::IfEq
                    | Kind::IfNe
                    | Kind::IfLt
                    | Kind::IfLe
                    | Kind::IfDivides
                    | Kind::IfBitsClear
                    | Kind::Goto
            )
        }) {
            op.c = places[op.c as usize];
        }
        let constants: FxHashMap<Register, i32> =
            constants.into_iter().map(|(value, register)| (register, value)).collect();
        for at in 1..code.ops.len() {
            code.ops[at - 1] =
                counting(code.ops[at - 1], code.ops[at], &constants).unwrap_or(code.ops[at - 1]);
        }
        for at in 1..code.ops.len() {
            let [body, count] = [code.ops[at - 1], code.ops[at]];
            if matches!(
                (body.kind, count.kind),
                (Kind::Add | Kind::Sub | Kind::Mul, Kind::CountIfLe)
            ) && (count.c as usize, body.begins, count.begins) == (at - 1, 1, 1)
            {
                code.ops[at].kind = Kind::ShortLoop;
            }
        }
        code.first_registers.resize(code.first_registers.len().next_power_of_two(), 0);
        code.entries = places[..=steps.len()].to_vec();
        code
    }
}

/// The op that does both, if `first` adds a small constant to a variable and `test` is a step that compares it.
fn counting(first: Op, test: Op, constants: &FxHashMap<Register, i32>) -> Option<Op> {
    let amount = i16::try_from(*constants.get(&first.b)?)
        .ok()
        .filter(|_| first.a == first.c && test.begins == 1)?;
    let by = match first.kind {
        Kind::Add => amount,
        Kind::Sub => amount.checked_neg()?,
        _ => return None,
    };
    let (kind, bound) = match test.kind {
        Kind::IfLe if test.a == first.a => (Kind::CountIfLe, test.b),
        Kind::IfLt if test.b == first.a => (Kind::CountIfGt, test.a),
        _ => return None,
    };
    Some(Op { kind, by, b: bound, c: test.c, ..first })
}

struct Builder<'a> {
    program: &'a Program,
    steps: &'a [Step],
    code: Code,
    doubtful: FxHashSet<AExpId>,
    constants: FxHashMap<i32, Register>,
    /// A register for each depth of an expression.
    scratch: Vec<Register>,
    /// Where each label is. The first labels are the steps.
    places: Vec<u32>,
    step: StepId,
    begins: bool,
}

impl Builder<'_> {
    fn emit(&mut self, kind: Kind, a: Register, b: Register, c: u32) {
        self.code.ops.push(Op {
            kind,
            begins: std::mem::take(&mut self.begins).into(),
            by: 0,
            a,
            b,
            c,
        });
        self.code.steps.push(self.step);
    }

    fn place(&mut self, label: u32) {
        self.places[label as usize] = self.code.ops.len() as u32;
    }

    fn register(&mut self, value: i32) -> Register {
        self.code.first_registers.push(value.into());
        self.code.first_registers.len() as Register - 1
    }

    fn constant(&mut self, value: i32) -> Register {
        let register = self.constants.get(&value).copied().unwrap_or_else(|| self.register(value));
        self.constants.insert(value, register);
        register
    }

    fn scratch(&mut self, depth: usize) -> Register {
        while self.scratch.len() <= depth {
            let register = self.register(0);
            self.scratch.push(register);
        }
        self.scratch[depth]
    }

    fn translate(&mut self, id: StepId) {
        self.place(id.0);
        (self.step, self.begins) = (id, true);
        let Some(step) = self.steps.get(id.index()) else {
            return self.emit(Kind::GiveUp, 0, 0, 0);
        };
        match (step.test, &self.program[step.stmt].kind) {
            _ if !step.has_code(self.program) => self.emit(Kind::Idle, 0, 0, 0),
            (Some((condition, otherwise)), _) => self.jump_if(condition, false, otherwise.0),
            (_, &Stmt::Assign(variable, value, _)) => {
                self.expression(value, 0, Some(variable.0));
            }
            (_, Stmt::Break) => {}
            _ => self.emit(Kind::GiveUp, 0, 0, 0),
        }
        if self.begins || step.next.0 != id.0 + 1 {
            self.go_to(step.next);
        }
    }

    /// Going back to a loop's test, it repeats the test here, which saves a jump in every round.
    fn go_to(&mut self, goal: StepId) {
        let test = self
            .steps
            .get(goal.index())
            .filter(|_| goal < self.step && !self.begins)
            .and_then(|step| Some((step.next, step.test?)));
        match test {
            Some((body, (condition, otherwise)))
                if self.program[condition].span.range().len() < 80
                    && self.program.has_code(condition) =>
            {
                (self.step, self.begins) = (goal, true);
                self.jump_if(condition, true, body.0);
                self.emit(Kind::Goto, 0, 0, otherwise.0);
            }
            _ => self.emit(Kind::Goto, 0, 0, goal.0),
        }
    }

    /// Jumps to `label` if the condition comes out as `outcome`, and else goes on.
    fn jump_if(&mut self, condition: BExpId, outcome: bool, label: u32) {
        match self.program[condition].kind {
            BExp::Const(value) if value == outcome => self.emit(Kind::Goto, 0, 0, label),
            BExp::Const(_) => {}
            BExp::Compare(comparison @ (Comparison::Eq | Comparison::Ne), left, right)
                if let (AExp::Binary(Arithmetic::Rem, whole, part), AExp::Num(0)) =
                    (self.program[left].kind, self.program[right].kind) =>
            {
                let a = self.expression(whole, 0, None);
                let (kind, b) = match self.program[part].kind {
                    AExp::Num(by) if by.count_ones() == 1 => (Kind::IfBitsClear, by as u32 - 1),
                    _ => (Kind::IfDivides, self.expression(part, 1, None)),
                };
                self.emit(kind, a, b, label);
                let last = self.code.ops.len() - 1;
                self.code.ops[last].by = ((comparison == Comparison::Eq) == outcome).into();
            }
            BExp::Compare(comparison, left, right) => {
                let (a, b) = (self.expression(left, 0, None), self.expression(right, 1, None));
                match if outcome { comparison } else { comparison.opposite() } {
                    Comparison::Eq => self.emit(Kind::IfEq, a, b, label),
                    Comparison::Ne => self.emit(Kind::IfNe, a, b, label),
                    Comparison::Lt => self.emit(Kind::IfLt, a, b, label),
                    Comparison::Le => self.emit(Kind::IfLe, a, b, label),
                    Comparison::Gt => self.emit(Kind::IfLt, b, a, label),
                    Comparison::Ge => self.emit(Kind::IfLe, b, a, label),
                }
            }
            BExp::Logic(logic, ..) => {
                let (operands, decisive, after) = (
                    self.program.operands(condition, logic),
                    logic == Logic::Or,
                    self.places.len() as u32,
                );
                self.places.push(0);
                for (index, &operand) in operands.iter().enumerate() {
                    let settles = decisive == outcome || index + 1 == operands.len();
                    deeper(|| {
                        if settles {
                            self.jump_if(operand, outcome, label)
                        } else {
                            self.jump_if(operand, decisive, after)
                        }
                    });
                }
                self.place(after);
            }
        }
    }

    /// Gives the register with the value. Only the last op writes `target`, so a failing step changes nothing.
    fn expression(&mut self, root: AExpId, depth: usize, target: Option<Register>) -> Register {
        let mut stack: Vec<Register> = Vec::new();
        for node in self.program.postfix(root) {
            let mut pop = || stack.pop().unwrap_or_default();
            let (kind, b, a) = match self.program[node].kind {
                AExp::Num(number) => (Kind::Copy, 0, self.constant(number)),
                AExp::Var(variable) => {
                    if self.doubtful.contains(&node) {
                        self.emit(Kind::Check, variable.0, 0, 0);
                    }
                    (Kind::Copy, 0, variable.0)
                }
                AExp::Neg(_) => (Kind::Sub, pop(), self.constant(0)),
                AExp::Binary(operator, _, right) => {
                    match (operator, self.program[right].kind, pop()) {
                        (Arithmetic::Div, AExp::Num(by), _) if by.count_ones() == 1 => {
                            (Kind::Halve, by.ilog2(), pop())
                        }
                        (Arithmetic::Rem, AExp::Num(by), _) if by.count_ones() == 1 => {
                            (Kind::LowBits, by.ilog2(), pop())
                        }
                        (Arithmetic::Add, _, b) => (Kind::Add, b, pop()),
                        (Arithmetic::Sub, _, b) => (Kind::Sub, b, pop()),
                        (Arithmetic::Mul, _, b) => (Kind::Mul, b, pop()),
                        (Arithmetic::Div, _, b) => (Kind::Div, b, pop()),
                        (_, _, b) => (Kind::Rem, b, pop()),
                    }
                }
            };
            let result = match target.filter(|_| node == root) {
                None if matches!(kind, Kind::Copy) => a,
                target => {
                    let result = target.unwrap_or_else(|| self.scratch(depth + stack.len()));
                    self.emit(kind, a, b, result);
                    result
                }
            };
            stack.push(result);
        }
        stack[0]
    }
}
