//! Expressions as text, with just the brackets that their tree needs.

use crate::lang::ast::{AExp, AExpId, BExp, BExpId, Program, Var};
use crate::lang::interpret::Interpreter;
use crate::lang::operators::{Logic, Operator};
use crate::lang::state::State;
use crate::present::kit::text::{Line, Role, styled};
use crate::recursion::deeper;

/// After this many nodes, `…` stands for the rest.
const MOST_NODES: usize = 40;

/// A part of this many bytes is not worked out again for the screen. Doing so for every operator
/// of a huge expression would hold it up.
pub(super) const HUGE: usize = 2000;

/// Stands for a side of `&&` or `||` that is not worked out.
pub(super) const SKIPPED: &str = "(skipped)";

/// How tightly something binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// `+`, `-` and `||`.
    Sum,
    /// `*`, `/`, `%` and `&&`.
    Product,
    Operand,
}

impl Level {
    fn of_operator(operator: Operator) -> Level {
        match operator {
            Operator::Add | Operator::Sub => Level::Sum,
            Operator::Mul | Operator::Div | Operator::Rem => Level::Product,
        }
    }

    fn of_logic(logic: Logic) -> Level {
        match logic {
            Logic::Or => Level::Sum,
            Logic::And => Level::Product,
        }
    }

    /// Operators group to the left, so a right operand has to bind more tightly.
    fn tighter(self) -> Level {
        match self {
            Level::Sum => Level::Product,
            Level::Product | Level::Operand => Level::Operand,
        }
    }
}

/// How far an expression has been worked out.
#[derive(Clone, Copy)]
pub(super) enum Form<'a> {
    AsWritten,
    /// Values stand in place of variables.
    Filled(&'a Interpreter, &'a State),
    /// The operands of the last operator, or of each comparison, are numbers.
    LastOperation(&'a Interpreter, &'a State),
}

/// Writes one expression or condition.
pub(super) struct Writer<'a> {
    program: &'a Program,
    form: Form<'a>,
    nodes_left: usize,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program, form: Form<'a>) -> Writer<'a> {
        Writer { program, form, nodes_left: MOST_NODES }
    }

    pub fn expression(mut self, id: AExpId) -> Line {
        self.aexp(id, Level::Sum)
    }

    pub fn condition(mut self, id: BExpId) -> Line {
        self.bexp(id, Level::Sum)
    }

    /// `place` is the loosest level that may stand here without brackets.
    fn aexp(&mut self, id: AExpId, place: Level) -> Line {
        if !self.take_node() {
            return styled![Faint "…"];
        }
        deeper(|| match self.program[id].kind {
            AExp::Num(value) => number(value, place),
            AExp::Var(variable) => self.variable(variable, place),
            AExp::Neg(operand) => styled![Operator "-"].then(self.operand(operand, Level::Operand)),
            AExp::Binary(operator, left, right) => {
                let level = Level::of_operator(operator);
                let left = self.operand(left, level);
                let right = self.operand(right, level.tighter());
                bracketed_if(level < place, infix(left, operator.sign(), right))
            }
        })
    }

    fn operand(&mut self, id: AExpId, place: Level) -> Line {
        if let Form::LastOperation(interpreter, state) = self.form
            && self.program[id].span.range().len() < HUGE
            && let Ok(value) = interpreter.eval(id, state)
        {
            return number(value, place);
        }
        self.aexp(id, place)
    }

    fn variable(&self, variable: Var, place: Level) -> Line {
        let name = &self.program[variable];
        match self.form {
            Form::AsWritten => styled![Name name],
            Form::Filled(_, state) | Form::LastOperation(_, state) => match state.value(variable) {
                Some(value) => number(value, place),
                None => styled![Bad name],
            },
        }
    }

    fn bexp(&mut self, id: BExpId, place: Level) -> Line {
        if !self.take_node() {
            return styled![Faint "…"];
        }
        deeper(|| match self.program[id].kind {
            BExp::Const(value) => styled![Keyword value.to_string()],
            BExp::Compare(comparison, left, right) => {
                let left = self.operand(left, Level::Sum);
                infix(left, comparison.sign(), self.operand(right, Level::Sum))
            }
            BExp::Logic(logic, left, right) => {
                let is_skipped = self.skips_right(id, left);
                let level = Level::of_logic(logic);
                let left = self.bexp(left, level);
                let right = if is_skipped {
                    styled![Faint SKIPPED]
                } else {
                    self.bexp(right, level.tighter())
                };
                bracketed_if(level < place, infix(left, logic.sign(), right))
            }
        })
    }

    fn skips_right(&self, whole: BExpId, left: BExpId) -> bool {
        match self.form {
            Form::AsWritten => false,
            Form::Filled(interpreter, state) | Form::LastOperation(interpreter, state) => {
                self.program[left].span.range().len() < HUGE
                    && interpreter.short_circuits(whole, state)
            }
        }
    }

    /// Tells whether another node may be written.
    fn take_node(&mut self) -> bool {
        if self.nodes_left == 0 {
            return false;
        }
        self.nodes_left -= 1;
        true
    }
}

fn number(value: i32, place: Level) -> Line {
    bracketed_if(value < 0 && place > Level::Sum, styled![Number value.to_string()])
}

fn infix(left: Line, sign: &str, right: Line) -> Line {
    left.and(Role::Operator, format!(" {sign} ")).then(right)
}

fn bracketed_if(needs_brackets: bool, line: Line) -> Line {
    if needs_brackets { styled![Faint "("].then(line).and(Role::Faint, ")") } else { line }
}
