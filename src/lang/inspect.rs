//! What a step of the interpreter does on the way to its result, for those who want to check it.

use indexmap::IndexSet;

use super::ast::{AExp, AExpId, BExp, BExpId, Var};
use super::flow::{Step, Task};
use super::interpret::Interpreter;
use super::operators::Operator;
use super::state::State;
use crate::recursion::deeper;

/// An operation whose true result is too large.
#[derive(Clone, Copy)]
pub(crate) struct WrapRound {
    pub left: i32,
    pub operator: Operator,
    pub right: i32,
    pub exact: i64,
}

impl Interpreter {
    /// Is it a `&&` or `||` whose left side decides it, so that its right side is skipped?
    pub fn short_circuits(&self, condition: BExpId, env: &State) -> bool {
        let BExp::Logic(logic, left, _) = self.program[condition].kind else { return false };
        self.holds(left, env).is_ok_and(|value| value == logic.decided_by())
    }

    /// The variables that a step looks up, which those on a skipped side of `&&` or `||` are not.
    pub fn variables_read(&self, step: &Step, env: &State) -> Vec<Var> {
        let mut expressions = Vec::new();
        match step.task {
            Task::Assign { value, .. } | Task::Write(value) => expressions.push(value),
            Task::Test { condition, .. } => self.compared(condition, env, &mut expressions),
            Task::Skip | Task::Break | Task::Read(_) | Task::WriteText(_) => {}
        }
        let mut variables = IndexSet::new();
        for node in expressions.into_iter().flat_map(|root| self.program.postfix(root)) {
            if let AExp::Var(variable) = self.program[node].kind {
                variables.insert(variable);
            }
        }
        variables.into_iter().collect()
    }

    /// Adds the expressions that `eval(b, env)` works out.
    fn compared(&self, condition: BExpId, env: &State, expressions: &mut Vec<AExpId>) {
        match self.program[condition].kind {
            BExp::Const(_) => {}
            BExp::Compare(_, left, right) => expressions.extend([left, right]),
            BExp::Logic(logic, ..) => {
                for operand in self.program.operands(condition, logic) {
                    deeper(|| self.compared(operand, env, expressions));
                    if self.holds(operand, env).ok() != Some(!logic.decided_by()) {
                        break;
                    }
                }
            }
        }
    }

    /// The first operation in an expression whose true result does not fit in 32 bits.
    pub fn wrap_round(&self, root: AExpId, env: &State) -> Option<WrapRound> {
        self.program.postfix(root).into_iter().find_map(|node| {
            let AExp::Binary(operator, left, right) = self.program[node].kind else { return None };
            let left = self.eval(left, env).ok()?;
            let right = self.eval(right, env).ok()?;
            let exact = operator.exact(left, right)?;
            i32::try_from(exact).is_err().then_some(WrapRound { left, operator, right, exact })
        })
    }
}
