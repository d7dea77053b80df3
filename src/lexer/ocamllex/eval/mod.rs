//! Follows an action far enough to know which token it gives and which rule reads on.
//! What cannot be known is `Unknown`, and a decision that hangs on it is an error, never a guess.

mod apply;
mod library;

use super::expr::{Arm, Expr, Pattern, is_of_another_module};
use super::matcher::Firing;
use super::state::Run;
use super::value::{Value, Variables};
use crate::lexer::EntryId;
use crate::recursion::deeper;
use crate::source::escape::cite;
use crate::source::{Problem, limits};

/// How an expression ends, if it ends well.
enum Flow {
    Done(Value),
    /// Its value is that of a rule, which is still to be called with these arguments.
    TailCall(EntryId, Vec<Value>),
}

/// Why an expression has no value.
pub(super) enum Stop {
    /// An exception, which a `try` can catch.
    Raised(Value),
    /// No clause matches.
    Stuck(Problem),
    /// An action is not understood, or a limit is passed.
    Failed(Problem),
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Stop {
        Stop::Failed(problem)
    }
}

pub(super) type Outcome<T> = Result<T, Stop>;

const UNKNOWN_CONDITION: &str = "its condition depends on OCaml code";

impl Run<'_> {
    /// Runs a rule until an action gives a value. Tail calls loop here, so they need no stack.
    pub fn call(&mut self, mut entry: EntryId, mut arguments: Vec<Value>) -> Outcome<Value> {
        loop {
            if entry == self.spec.main && self.waiting == 0 {
                self.token_start = self.matcher.at;
            }
            let Some(firing) = self.matcher.next_match(entry)? else {
                return Err(Stop::Stuck(self.matcher.stuck(entry)));
            };
            match self.act(firing, arguments)? {
                Flow::Done(value) => return Ok(value),
                Flow::TailCall(next_entry, next_arguments) => {
                    entry = next_entry;
                    arguments = next_arguments;
                }
            }
        }
    }

    fn act(&mut self, firing: Firing, arguments: Vec<Value>) -> Outcome<Flow> {
        let Some(body) = &self.spec.action(firing.entry, firing.clause).body else {
            return Err(self.not_understood(firing, "it has none of the usual shapes").into());
        };
        self.waiting += 1;
        limits::LEXER_CALLS.check(self.waiting).map_err(|problem| problem.or_at(firing.lexeme))?;
        let flow = Evaluator::new(self, firing, arguments).eval(body);
        self.waiting -= 1;
        flow
    }
}

/// Which arms of a `match` or a `try` come into question.
#[derive(Clone, Copy)]
enum Arms {
    Plain,
    /// Those written `exception …`.
    ForExceptions,
}

/// Follows the action of one clause that has fired.
pub(super) struct Evaluator<'r, 'a> {
    run: &'r mut Run<'a>,
    firing: Firing,
    variables: Variables<'a>,
    /// The functions of the header that are being followed.
    inside: Vec<&'a str>,
    /// How many `try`s are waiting for the expression in hand.
    tries: usize,
}

impl<'r, 'a> Evaluator<'r, 'a> {
    /// `arguments` are those with which the clause's rule was called.
    pub fn new(run: &'r mut Run<'a>, firing: Firing, arguments: Vec<Value>) -> Evaluator<'r, 'a> {
        let parameters = &run.spec.entry_point(firing.entry).parameters;
        let bindings = &run.spec.action(firing.entry, firing.clause).bindings;
        let mut variables = Vec::new();
        for (parameter, argument) in parameters.iter().zip(arguments) {
            // `as` hides a parameter of the same name.
            if !bindings.contains(parameter) {
                variables.push((parameter.as_str(), argument));
            }
        }
        Evaluator { run, firing, variables, inside: Vec::new(), tries: 0 }
    }

    /// Leaves a call of a rule in tail position to the caller.
    fn eval(&mut self, expr: &'a Expr) -> Outcome<Flow> {
        deeper(|| match expr {
            Expr::Int(number) => Ok(Flow::Done(Value::Int(*number))),
            Expr::Text(text) => Ok(Flow::Done(Value::Text(text.as_str().into()))),
            Expr::Constructor(name) => Ok(Flow::Done(Value::bare(name))),
            Expr::Name(name) => self.apply(name, &[]),
            Expr::Apply { head, arguments } => match &**head {
                Expr::Name(name) => self.apply(name, arguments),
                _ => self.construct(head, arguments).map(Flow::Done),
            },
            Expr::Sequence { effects, last } => {
                self.values(effects)?;
                self.eval(last)
            }
            Expr::Data(parts) => {
                self.values(parts)?;
                Ok(Flow::Done(Value::Unknown))
            }
            Expr::Let { pattern, value, body } => {
                let mut bound = Vec::new();
                // A program that OCaml accepts has a value here that fits.
                self.value(value)?.fits(pattern, &mut bound);
                self.with_variables(bound, |this| this.eval(body))
            }
            Expr::If { condition, then_branch, else_branch } => {
                match self.value(condition)?.as_truth() {
                    Some(true) => self.eval(then_branch),
                    Some(false) => self.eval(else_branch),
                    None => self.pass_over_if(then_branch, else_branch).map(Flow::Done),
                }
            }
            Expr::Match { subject, arms } => self.match_with(subject, arms),
            Expr::Try { body, handlers } => self.try_with(body, handlers),
            Expr::Unread(names) => self.pass_over(names).map(Flow::Done),
        })
    }

    /// Evaluates to the end, through any call of a rule.
    pub fn value(&mut self, expr: &'a Expr) -> Outcome<Value> {
        match self.eval(expr)? {
            Flow::Done(value) => Ok(value),
            Flow::TailCall(entry, arguments) => self.run.call(entry, arguments),
        }
    }

    fn values(&mut self, parts: &'a [Expr]) -> Outcome<Vec<Value>> {
        parts.iter().map(|part| self.value(part)).collect()
    }

    fn holds(&mut self, condition: &'a Expr) -> Outcome<bool> {
        self.value(condition)?.as_truth().ok_or_else(|| self.refuse(UNKNOWN_CONDITION))
    }

    /// Gives up on the action.
    fn refuse(&self, reason: &str) -> Stop {
        Stop::Failed(self.run.not_understood(self.firing, reason))
    }

    /// The rule of this name. The header comes before the rules, so its functions can call none.
    fn rule_named(&self, name: &str) -> Option<EntryId> {
        if self.inside.is_empty() { self.run.spec.entry_named(name) } else { None }
    }

    fn construct(&mut self, head: &'a Expr, arguments: &'a [Expr]) -> Outcome<Value> {
        let parts = self.values(arguments)?;
        Ok(match self.value(head)? {
            Value::Constructor(name, _) => Value::built(name, parts),
            _ => Value::Unknown,
        })
    }

    fn with_variables<T>(&mut self, bound: Variables<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.variables.len();
        self.variables.extend(bound);
        let result = work(self);
        self.variables.truncate(outer);
        result
    }

    fn match_with(&mut self, subject: &'a Expr, arms: &'a [Arm]) -> Outcome<Flow> {
        match self.value(subject) {
            Ok(value) => {
                let chosen = self.choose(arms, Arms::Plain, &value)?;
                chosen.ok_or_else(|| self.refuse("no case of its match fits"))
            }
            Err(Stop::Raised(exception)) => {
                self.choose(arms, Arms::ForExceptions, &exception)?.ok_or(Stop::Raised(exception))
            }
            Err(stop) => Err(stop),
        }
    }

    fn try_with(&mut self, body: &'a Expr, handlers: &'a [Arm]) -> Outcome<Flow> {
        self.tries += 1;
        let outcome = self.value(body);
        self.tries -= 1;
        match outcome {
            Ok(value) => Ok(Flow::Done(value)),
            Err(Stop::Raised(exception)) => {
                self.choose(handlers, Arms::Plain, &exception)?.ok_or(Stop::Raised(exception))
            }
            Err(stop) => Err(stop),
        }
    }

    /// Runs the first arm that fits, if any does.
    fn choose(&mut self, arms: &'a [Arm], which: Arms, subject: &Value) -> Outcome<Option<Flow>> {
        for arm in arms {
            for choice in &arm.choices {
                let pattern = match (which, choice) {
                    (Arms::ForExceptions, Pattern::Exception(pattern)) => pattern,
                    (Arms::ForExceptions, _) | (Arms::Plain, Pattern::Exception(_)) => continue,
                    (Arms::Plain, pattern) => pattern,
                };
                let mut bound = Vec::new();
                let Some(fits) = subject.fits(pattern, &mut bound) else {
                    return Err(self.refuse("its match depends on OCaml code"));
                };
                if fits && let Some(flow) = self.with_variables(bound, |this| this.guarded(arm))? {
                    return Ok(Some(flow));
                }
            }
        }
        Ok(None)
    }

    /// Runs the body of an arm, unless its guard forbids that.
    fn guarded(&mut self, arm: &'a Arm) -> Outcome<Option<Flow>> {
        if let Some(guard) = &arm.guard
            && !self.holds(guard)?
        {
            return Ok(None);
        }
        self.eval(&arm.body).map(Some)
    }

    /// An `if` whose condition is unknown may be passed over if it makes no difference, as when it
    /// only prints.
    fn pass_over_if(&mut self, then_branch: &Expr, else_branch: &Expr) -> Outcome<Value> {
        if !else_branch.is_unit() || then_branch.mentions(&|name| self.can_steer(name)) {
            return Err(self.refuse(UNKNOWN_CONDITION));
        }
        let has_lexbuf = then_branch.mentions(&|name| name == "lexbuf");
        if has_lexbuf && then_branch.mentions(&is_of_another_module) {
            let assumption = "an `if` that calls another module is taken to read nothing";
            self.run.assume(self.firing, assumption.into());
        }
        Ok(Value::Unknown)
    }

    /// Could a use of `name` change which token comes, or where the next one begins?
    fn can_steer(&self, name: &str) -> bool {
        let function = self.run.spec.header.functions.get(name);
        matches!(name, "raise" | "failwith" | "invalid_arg" | "exit" | "assert" | "lex_curr_pos")
            || self.run.spec.entry_named(name).is_some()
            || self.run.cells.contains_key(name)
            || function.is_some_and(|function| !function.parameters.is_empty())
    }

    /// Code that is not followed may be passed over if it reads no input.
    /// Counters that it names become unknown.
    fn pass_over(&mut self, names: &[String]) -> Outcome<Value> {
        for name in names {
            if self.rule_named(name).is_some() && names.iter().any(|name| name == "lexbuf") {
                let reason = format!("it calls {} from a loop or a local function", cite(name));
                return Err(self.refuse(&reason));
            }
            self.run.set_cell(name, Value::Unknown);
        }
        Ok(Value::Unknown)
    }
}
