//! Expressions as text, with just the brackets that their tree needs.

use crate::lang::ast::{AExp, AExpId, BExp, BExpId, Var};
use crate::lang::interpret::Interpreter;
use crate::lang::operators::{Logic, Operator};
use crate::lang::state::State;
use crate::present::kit::text::{Line, Role, styled};
use crate::recursion::deeper;

/// After this many nodes, `…` stands for the rest.
const MOST_NODES: usize = 40;

/// A left side of this many bytes is not worked out again to see whether the right is skipped.
/// Doing so for every operator of a huge condition would hold up the screen.
const HUGE_CONDITION: usize = 2000;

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

/// Writes one expression or condition.
pub(super) struct Writer<'a> {
    interpreter: &'a Interpreter,
    /// With a state, values are written in place of variables.
    state: Option<&'a State>,
    /// Whether a side of `&&` or `||` has been written as skipped.
    pub has_skipped: bool,
    nodes_left: usize,
}

impl<'a> Writer<'a> {
    pub fn new(interpreter: &'a Interpreter, state: Option<&'a State>) -> Writer<'a> {
        Writer { interpreter, state, has_skipped: false, nodes_left: MOST_NODES }
    }

    pub fn expression(&mut self, id: AExpId) -> Line {
        self.aexp(id, Level::Sum)
    }

    pub fn condition(&mut self, id: BExpId) -> Line {
        self.bexp(id, Level::Sum)
    }

    /// `place` is the loosest level that may stand here without brackets.
    fn aexp(&mut self, id: AExpId, place: Level) -> Line {
        if !self.take_node() {
            return styled![Faint "…"];
        }
        deeper(|| match self.interpreter.program[id].kind {
            AExp::Num(number) => styled![Number number.to_string()],
            AExp::Var(variable) => self.variable(variable, place),
            AExp::Neg(operand) => styled![Operator "-"].then(self.aexp(operand, Level::Operand)),
            AExp::Binary(operator, left, right) => {
                let level = Level::of_operator(operator);
                let left = self.aexp(left, level);
                let right = self.aexp(right, level.tighter());
                bracketed_if(level < place, infix(left, operator.sign(), right))
            }
        })
    }

    fn variable(&self, variable: Var, place: Level) -> Line {
        let name = &self.interpreter.program[variable];
        let Some(state) = self.state else { return styled![Name name] };
        match state.value(variable) {
            Some(value) if value < 0 && place > Level::Sum => styled![Number format!("({value})")],
            Some(value) => styled![Number value.to_string()],
            None => styled![Bad name],
        }
    }

    fn bexp(&mut self, id: BExpId, place: Level) -> Line {
        if !self.take_node() {
            return styled![Faint "…"];
        }
        let program = &self.interpreter.program;
        deeper(|| match program[id].kind {
            BExp::Const(value) => styled![Keyword value.to_string()],
            BExp::Compare(comparison, left, right) => {
                infix(self.expression(left), comparison.sign(), self.expression(right))
            }
            BExp::Logic(logic, left, right) => {
                let is_skipped = program[left].span.range().len() < HUGE_CONDITION
                    && self.state.is_some_and(|state| self.interpreter.short_circuits(id, state));
                let level = Level::of_logic(logic);
                let left = self.bexp(left, level);
                let right = if is_skipped {
                    self.has_skipped = true;
                    styled![Faint "(skipped)"]
                } else {
                    self.bexp(right, level.tighter())
                };
                bracketed_if(level < place, infix(left, logic.sign(), right))
            }
        })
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

fn infix(left: Line, sign: &str, right: Line) -> Line {
    left.and(Role::Operator, format!(" {sign} ")).then(right)
}

fn bracketed_if(needs_brackets: bool, line: Line) -> Line {
    if needs_brackets { styled![Faint "("].then(line).and(Role::Faint, ")") } else { line }
}
