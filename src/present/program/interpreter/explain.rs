//! The working of a step of the interpreter.

use super::Moment;
use super::taken::Taken;
use crate::lang::ast::{AExpId, BExp, Stmt, StmtId, Var, Written};
use crate::lang::flow::Task;
use crate::lang::inspect::WrapRound;
use crate::lang::interpret::Effect;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::program::expressions::{HUGE, SKIPPED};
use crate::present::program::rule_words::apart_from;
use crate::source::Problem;
use crate::source::escape::excerpt;
use crate::source::escape::{cite, counted};
use crate::timeline::replay::Ending;

/// So many characters of the next statement are quoted.
const NEXT_CODE: usize = 14;
const ASSIGN: &str = "eval(var := expr, env) = env[var ↦ eval(expr, env)]";
const READ: &str = "eval(read var, env) = env[var ↦ the next integer of the input]";
const WRITE: &str = "eval(write expr, env) = env, and eval(expr, env) is printed";
const WRITE_TEXT: &str = "eval(write text, env) = env, and text is printed";
const SKIP: &str = "eval(skip, env) = env";
const BREAK: &str = "eval(break, env) = env, and the innermost loop is left";
const THEN: &str = "if cond then stmt1 else stmt2  runs stmt1, if cond is true";
const ELSE: &str = "if cond then stmt1 else stmt2  runs stmt2, if cond is false";
const ONLY_THEN: &str = "if cond then stmt  runs stmt, if cond is true";
const NO_BRANCH: &str = "if cond then stmt  does nothing, if cond is false";
const ANOTHER_ROUND: &str = "while cond do stmt  runs stmt and then itself again, if cond is true";
const LOOP_ENDS: &str = "while cond do stmt  does nothing more, if cond is false";
const FOR: &str = "for var := expr1 upto expr2 do stmt  runs as  var := expr1; \
    while var <= expr2 do { stmt; var := var + 1 }";
const NO_VALUE: &str = "eval(expr, env) fails on a division by 0, or on an unset variable";
const END: &str = "eval(no statements, env) = env";

fn signs() -> [Sign; 4] {
    [
        Sign::new("↦", "env, with that variable set to that value").shown_as("env[… ↦ …]"),
        Sign::new(SKIPPED, "not worked out, as the left side decides"),
        Sign::new(" % ", "the remainder").shown_as("%"),
        Sign::new(" / ", "division, rounded towards 0").shown_as("/"),
    ]
}

impl Moment<'_> {
    pub fn working(&self) -> Working {
        let working = match (self.current(), &self.ending) {
            (Some(taken), Some(Ending::Failed(problem))) => self.failure(taken, problem),
            (Some(taken), _) => self.success(taken),
            (None, _) => self.end(),
        };
        // The source may have these signs where they are no part of the step.
        let instance = Line::joined(working.here.clone(), " ").then(working.rule.clone());
        let used = signs().into_iter().filter(|sign| sign.is_in(&instance, Glyphs::Unicode));
        working.keyed(used)
    }

    fn by(&self, rule: &str, here: Line, why: impl AsRef<str>) -> Working {
        Working::new(apart_from(self.program(), rule), here, why.as_ref())
    }

    fn success(&self, taken: &Taken) -> Working {
        let unchanged = || eval_of(taken).and(Role::Plain, " = env");
        match (taken.step.task, taken.effect) {
            (_, None) => self.by(
                READ,
                eval_of(taken).and(Role::Plain, " needs an integer"),
                "There is no input left, so the program waits until you type some.",
            ),
            (Task::Read(_), Some(Effect::Assigned(variable, value))) => {
                let why = format!("The next integer of the input is {value}.");
                self.by(READ, self.updated(taken, variable, value), why)
            }
            (_, Some(Effect::Assigned(variable, value))) => self.assignment(taken, variable, value),
            (_, Some(Effect::Tested(holds))) => self.test(taken, holds),
            (_, Some(Effect::Wrote(value))) => {
                let printed = unchanged().and(Role::Plain, format!(", and {value} is printed"));
                self.with_sum(self.by(WRITE, printed, self.writing()), taken)
            }
            (_, Some(Effect::WroteText)) => {
                let printed = unchanged().and(Role::Plain, ", and the text is printed");
                self.by(WRITE_TEXT, printed, self.writing())
            }
            (Task::Break, Some(Effect::Nothing)) => {
                let why =
                    format!("The rest of the loop is not run, and {}.", self.what_comes_next());
                self.by(BREAK, unchanged(), why)
            }
            (_, Some(Effect::Nothing)) => self.by(
                SKIP,
                unchanged().and(Role::Plain, ", the same before and after"),
                format!("`skip` does nothing, and {}.", self.what_comes_next()),
            ),
        }
    }

    fn writing(&self) -> &'static str {
        if self.run.machine.ends_lines {
            "Writing adds a line to the output, and changes no variable."
        } else {
            "Writing changes no variable. In this program only \\n ends a line."
        }
    }

    /// `eval(x := a, env) = env[x ↦ 3]`.
    fn updated(&self, taken: &Taken, variable: Var, value: i32) -> Line {
        let name = &self.program()[variable];
        eval_of(taken).then(
            styled![Plain " = env[", Name name, Plain " ↦ ", Number value.to_string(), Plain "]"],
        )
    }

    fn assignment(&self, taken: &Taken, variable: Var, value: i32) -> Working {
        let name = cite(&self.program()[variable]);
        let statement = &self.program()[taken.step.stmt];
        let Stmt::Assign { written, .. } = statement.kind else {
            unreachable!("only `read` and `:=` assign")
        };
        let why = match written {
            Written::Plain => match self.before.value(variable) {
                Some(old) if old == value => format!("{name} is given the value that it had."),
                Some(old) => format!(
                    "The right side is worked out first, and then replaces the {old} in {name}."
                ),
                None => format!("The right side is worked out, and is the first value of {name}."),
            },
            Written::Update => {
                format!("{} is short for this assignment.", cite(self.source.slice(statement.span)))
            }
            Written::ForStart => format!("The `for` loop begins by setting its counter {name}."),
            Written::ForNext => {
                format!("A round of the `for` loop is over, so its counter {name} goes up by 1.")
            }
        };
        self.with_sum(self.by(ASSIGN, self.updated(taken, variable, value), why), taken)
    }

    /// Adds how the step's expression comes to its value, unless it is just a number.
    fn with_sum(&self, mut working: Working, taken: &Taken) -> Working {
        if taken.forms.len() > 1 {
            working = working.then(styled![Plain "as  "].then(worked_out(taken)));
        }
        let (Task::Assign { value, .. } | Task::Write(value)) = taken.step.task else {
            return working;
        };
        match self.wrap_round(value) {
            Some(note) => working.then(note),
            None => working,
        }
    }

    fn wrap_round(&self, expression: AExpId) -> Option<String> {
        const MODULUS: i64 = 1 << i32::BITS;
        if self.program()[expression].span.range().len() >= HUGE {
            return None;
        }
        let WrapRound { left, operator, right, exact } =
            self.run.machine.wrap_round(expression, &self.before)?;
        let kept = exact as i32;
        let laps = (exact - i64::from(kept)) / MODULUS;
        let sign = if laps > 0 { '-' } else { '+' };
        Some(format!(
            "{left} {} {right} wraps round at 32 bits: {exact} {sign} {} * {MODULUS} = {kept}",
            operator.sign(),
            laps.abs()
        ))
    }

    fn test(&self, taken: &Taken, holds: bool) -> Working {
        let (rule, outcome) = self.rule_of_test(taken.step.stmt, holds);
        let here = if taken.forms.len() > 1 {
            worked_out(taken)
        } else {
            styled![Plain "the condition is the constant "].then(worked_out(taken))
        };
        let mut working =
            self.by(rule, here, format!("{outcome}, and {}.", self.what_comes_next()));
        if let Task::Test { condition, .. } = taken.step.task
            && let BExp::Compare(_, left, right) = self.program()[condition].kind
            && let Some(note) = self.wrap_round(left).or_else(|| self.wrap_round(right))
        {
            working = working.then(note);
        }
        working
    }

    fn rule_of_test(&self, statement: StmtId, holds: bool) -> (&'static str, &'static str) {
        match (&self.program()[statement].kind, holds) {
            (Stmt::If { else_branch: None, .. }, true) => (ONLY_THEN, "So the `then` branch runs"),
            (Stmt::If { else_branch: None, .. }, false) => {
                (NO_BRANCH, "So the `then` branch is passed over")
            }
            (Stmt::If { .. }, true) => (THEN, "So the `then` branch runs"),
            (Stmt::If { .. }, false) => (ELSE, "So the `else` branch runs"),
            (Stmt::While { .. }, true) => (ANOTHER_ROUND, "So the body runs"),
            (Stmt::While { .. }, false) => (LOOP_ENDS, "So the loop ends"),
            (Stmt::For { .. }, true) => (FOR, "The counter is within its bound, so the body runs"),
            (Stmt::For { .. }, false) => (FOR, "The counter is past its bound, so the loop ends"),
            _ => unreachable!("no other statement has a condition"),
        }
    }

    fn what_comes_next(&self) -> String {
        match self.run.machine.upcoming(&self.after) {
            Some(step) => {
                let span = step.span(self.program());
                let code = self.source.slice(span).lines().next().unwrap_or_default();
                format!(
                    "next comes `{}` on line {}",
                    excerpt(code, NEXT_CODE),
                    self.line_number(span)
                )
            }
            None => "nothing is left to run".into(),
        }
    }

    fn failure(&self, taken: &Taken, problem: &Problem) -> Working {
        let problem = problem.clone().within(self.source);
        let (rule, here) = match taken.step.task {
            Task::Read(_) => (READ, eval_of(taken).and(Role::Plain, " finds no integer")),
            Task::Write(value) if self.run.machine.eval(value, &self.before).is_ok() => {
                (WRITE, eval_of(taken).and(Role::Plain, " cannot print"))
            }
            Task::WriteText(_) => (WRITE_TEXT, eval_of(taken).and(Role::Plain, " cannot print")),
            _ => (NO_VALUE, worked_out(taken).and(Role::Plain, ", which has no value")),
        };
        self.by(rule, here, "").stopped_by(&problem)
    }

    fn end(&self) -> Working {
        let here = match self.latest.last() {
            Some(last) => {
                let line = self.line_number(last.step.span(self.program()));
                let step = styled![Plain format!("the last step, on line {line}, was  ")]
                    .then(last.statement());
                match last.result() {
                    Some(result) => step.and(Role::Faint, "  giving  ").then(result.clone()),
                    None => step,
                }
            }
            None => styled![Plain "the program has no statement to run"],
        };
        let steps = counted(self.after.clock.steps as usize, "step");
        self.by(END, here, format!("Nothing is left to run after {steps}."))
            .succeeded("The program has ended")
    }
}

fn eval_of(taken: &Taken) -> Line {
    styled![Plain "eval("].then(taken.statement()).and(Role::Plain, ", env)")
}

/// `a + b  is  1 + 2  is  3`. A sign for "is" could be taken for one of the program's.
fn worked_out(taken: &Taken) -> Line {
    let mut line = Line::default();
    for form in &taken.forms {
        if !line.is_empty() {
            line.push(Role::Faint, "  is  ");
        }
        line = line.then(form.clone());
    }
    line
}
