//! The rule and the reason for a step of the interpreter.

use super::Moment;
use super::working::Taken;
use crate::lang::ast::{Stmt, Var, Written};
use crate::lang::interpret::Effect;
use crate::present::kit::explanation::Explanation;
use crate::source::escape::counted;
use crate::timeline::replay::Ending;

pub(in crate::present::program) const FOR: &str =
    "for i := a upto b do s  means  i := a; while i <= b do { s; i := i + 1 }";
const READ: &str = "eval(read x, env) = env[x ↦ the next integer]";

impl Moment<'_> {
    pub fn explain(&self) -> Explanation {
        if let Some(Ending::Failed(problem)) = &self.ending {
            return Explanation::problem(problem);
        }
        let Some(&Taken { step, effect, skips, .. }) = self.current() else {
            let steps = counted(self.state.clock.steps as usize, "step");
            return Explanation::verdict(
                true,
                "the program has ended",
                format!("It took {steps}."),
            );
        };
        let statement = &self.program()[step.stmt].kind;
        let (rule, mut why) = match effect {
            None => (READ, "The program waits for a number.".into()),
            Some(Effect::Tested(holds)) => {
                let (rule, why) = tested(statement, holds);
                (rule, why.into())
            }
            Some(Effect::Assigned(variable, value)) => self.assigned(statement, variable, value),
            Some(Effect::Wrote(_) | Effect::WroteText) => (
                "eval(write a, env) = env, and a is printed",
                "Writing adds to the output and changes no variable.".into(),
            ),
            Some(Effect::Nothing) if *statement == Stmt::Break => {
                let why = match self.run.machine.upcoming(&self.state) {
                    Some(_) => "The run goes on after the loop.",
                    None => "Nothing comes after it, so the program ends.",
                };
                ("break leaves the innermost loop", why.into())
            }
            Some(Effect::Nothing) => ("eval(skip, env) = env", "`skip` does nothing.".into()),
        };
        if skips {
            why.push_str(" A right side is skipped once the left has decided.");
        }
        Explanation::new(rule, why)
    }

    fn assigned(&self, statement: &Stmt, variable: Var, value: i32) -> (&'static str, String) {
        let name = &self.program()[variable];
        let Stmt::Assign { written, .. } = statement else {
            return (READ, format!("The input gives {value}, which `{name}` now holds."));
        };
        let comes_to = format!("The right side comes to {value}, which `{name}` now holds.");
        match written {
            Written::Plain => ("eval(x := a, env) = env[x ↦ eval(a, env)]", comes_to),
            Written::Update => ("x op= a means x := x op a", comes_to),
            Written::ForStart => (FOR, format!("The counter `{name}` starts at {value}.")),
            Written::ForNext => {
                (FOR, format!("The round is over, so `{name}` goes up to {value}."))
            }
        }
    }
}

/// For the condition of `statement`.
fn tested(statement: &Stmt, holds: bool) -> (&'static str, &'static str) {
    match (statement, holds) {
        (Stmt::If { .. }, true) => (
            "eval(if b then s1 else s2, env) = eval(s1, env), if b is true",
            "The condition holds, so the `then` branch runs.",
        ),
        (Stmt::If { else_branch: None, .. }, false) => (
            "eval(if b then s, env) = env, if b is false",
            "The condition fails and there is no `else`, so nothing runs.",
        ),
        (Stmt::If { .. }, false) => (
            "eval(if b then s1 else s2, env) = eval(s2, env), if b is false",
            "The condition fails, so the `else` branch runs.",
        ),
        (Stmt::While { .. }, true) => (
            "eval(while b do s, env) = eval(while b do s, eval(s, env)), if b is true",
            "The condition holds, so the body runs, and then the loop again.",
        ),
        (Stmt::While { .. }, false) => (
            "eval(while b do s, env) = env, if b is false",
            "The condition fails, so the loop ends.",
        ),
        (Stmt::For { .. }, true) => {
            (FOR, "The bound is worked out afresh, and the counter is within it.")
        }
        (Stmt::For { .. }, false) => (
            FOR,
            "The bound is worked out afresh, and the counter has passed it, so the loop ends.",
        ),
        _ => unreachable!("no other statement has a condition"),
    }
}
