//! From arithmetic expressions to calculations, and the registers that they need.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assemble::Assembler;
use super::divide::Divisor;
use super::op::{Calculation, Operand, Register};
use crate::lang::assigned::doubtful_reads;
use crate::lang::ast::{AExp, AExpId, Program, Var};
use crate::lang::operators::Operator;
use crate::lang::state::Slot;

pub(super) struct Expressions<'a> {
    program: &'a Program,
    /// The reads that may find their variable unset.
    doubtful: FxHashSet<AExpId>,
    constants: FxHashMap<i32, Register>,
    /// A register for each depth of an expression.
    scratch: Vec<Register>,
    pub divisors: Vec<Divisor>,
    pub first_slots: Vec<Slot>,
}

/// A part of an expression. A number gets a register only if some op cannot do without.
#[derive(Clone, Copy)]
enum Value {
    Number(i32),
    In(Register),
}

fn register_of(variable: Var) -> Register {
    Register::new(variable.index())
}

impl Expressions<'_> {
    pub fn new(program: &Program) -> Expressions<'_> {
        Expressions {
            program,
            doubtful: doubtful_reads(program).iter().map(|read| read.place).collect(),
            constants: FxHashMap::default(),
            scratch: Vec::new(),
            divisors: Vec::new(),
            first_slots: vec![Slot::UNSET; program.variables.len()],
        }
    }

    /// Only the last op writes the variable, so a step that is not finished changes nothing.
    pub fn assign(&mut self, variable: Var, value: AExpId, out: &mut Assembler) {
        let target = register_of(variable);
        let result = self.evaluate(value, 0, Some(target), out);
        if result != target {
            out.calculate(Calculation::Copy, result, Operand::UNUSED, target);
        }
    }

    /// Gives the registers that have the two sides of a comparison.
    pub fn sides(&mut self, left: AExpId, right: AExpId, out: &mut Assembler) -> [Register; 2] {
        [self.evaluate(left, 0, None, out), self.evaluate(right, 1, None, out)]
    }

    /// Gives the register that has the value, using scratch registers from `depth` on.
    /// If the root needs an op, that op writes to `target`.
    fn evaluate(
        &mut self,
        root: AExpId,
        depth: usize,
        target: Option<Register>,
        out: &mut Assembler,
    ) -> Register {
        let mut stack: Vec<Value> = Vec::new();
        let pop = |stack: &mut Vec<Value>| stack.pop().expect("operands come first");
        for node in self.program.postfix(root) {
            let (operator, right) = match self.program[node].kind {
                AExp::Num(number) => {
                    stack.push(Value::Number(number));
                    continue;
                }
                AExp::Var(variable) => {
                    if self.doubtful.contains(&node) {
                        out.check(register_of(variable));
                    }
                    stack.push(Value::In(register_of(variable)));
                    continue;
                }
                AExp::Neg(_) => (Operator::Mul, Value::Number(-1)),
                AExp::Binary(operator, ..) => (operator, pop(&mut stack)),
            };
            let left = pop(&mut stack);
            // WHILE has no negative numerals, so even `-1` is worked out here.
            if let (Value::Number(left), Value::Number(right)) = (left, right)
                && let Some(number) = operator.apply(left, right)
            {
                stack.push(Value::Number(number));
                continue;
            }
            let result = match target {
                Some(target) if node == root => target,
                _ => self.scratch(depth + stack.len()),
            };
            let [left, right] = best_order(operator, left, right, out);
            let a = self.register(left);
            let (calculation, b) = self.cheapest(operator, right);
            out.calculate(calculation, a, b, result);
            stack.push(Value::In(result));
        }
        self.register(pop(&mut stack))
    }

    /// The cheapest way to apply an operator with this right operand.
    fn cheapest(&mut self, operator: Operator, right: Value) -> (Calculation, Operand) {
        if let Value::Number(number) = right
            && let Some((calculation, b)) = self.with_number(operator, number)
        {
            return (calculation, Operand::of_number(b));
        }
        let calculation = match operator {
            Operator::Add => Calculation::Add,
            Operator::Sub => Calculation::Sub,
            Operator::Mul => Calculation::Mul,
            Operator::Div => Calculation::Div,
            Operator::Rem => Calculation::Rem,
        };
        (calculation, Operand::of_register(self.register(right)))
    }

    /// The calculation that is made for this right operand, if there is one, and its `b`.
    fn with_number(&mut self, operator: Operator, number: i32) -> Option<(Calculation, i32)> {
        let is_power = number > 0 && number.count_ones() == 1;
        Some(match operator {
            Operator::Add => (Calculation::AddNumber, number),
            Operator::Sub => (Calculation::AddNumber, number.wrapping_neg()),
            Operator::Mul => (Calculation::MulByNumber, number),
            Operator::Div if is_power => (Calculation::DivByPower, number.ilog2() as i32),
            Operator::Rem if is_power => (Calculation::RemByPower, number.ilog2() as i32),
            Operator::Div | Operator::Rem if number < Divisor::SMALLEST => return None,
            Operator::Div => (Calculation::DivByNumber, self.new_divisor(number)),
            Operator::Rem => (Calculation::RemByNumber, self.new_divisor(number)),
        })
    }

    fn new_divisor(&mut self, number: i32) -> i32 {
        self.divisors.push(Divisor::new(number));
        self.divisors.len() as i32 - 1
    }

    fn register(&mut self, value: Value) -> Register {
        let number = match value {
            Value::In(register) => return register,
            Value::Number(number) => number,
        };
        if let Some(&register) = self.constants.get(&number) {
            return register;
        }
        let register = self.new_register(number);
        self.constants.insert(number, register);
        register
    }

    fn scratch(&mut self, depth: usize) -> Register {
        while self.scratch.len() <= depth {
            let register = self.new_register(0);
            self.scratch.push(register);
        }
        self.scratch[depth]
    }

    pub fn new_register(&mut self, value: i32) -> Register {
        self.first_slots.push(Slot::holding(value));
        Register::new(self.first_slots.len() - 1)
    }
}

/// An op is quickest with the latest result on its left, and with a number on its right.
fn best_order(operator: Operator, left: Value, right: Value, out: &Assembler) -> [Value; 2] {
    let commutes = matches!(operator, Operator::Add | Operator::Mul);
    let is_backwards = match (left, right) {
        (_, Value::Number(_)) => false,
        (Value::Number(_), Value::In(_)) => true,
        (Value::In(_), Value::In(right)) => out.is_latest(right),
    };
    if commutes && is_backwards { [right, left] } else { [left, right] }
}
