//! Follows OCaml far enough to know which token an action gives and which rule reads on.
//! What cannot be known is `Unknown`. Code that hangs on it is passed over if its [`effects`]
//! cannot matter, and is otherwise not understood: never a guess.

mod apply;
mod collections;
mod effects;
mod library;

use super::expr::{Arm, Definition, Expr, Pattern};
use super::state::Run;
use super::value::{Function, Scope, Value};
use crate::lexer::EntryId;
use crate::recursion::deeper;
use crate::source::Problem;

/// How an expression ends, if it ends well.
pub(super) enum Flow<'a> {
    Done(Value<'a>),
    /// Its value is that of a rule, which is still to be called with these arguments.
    TailCall(EntryId, Vec<Value<'a>>),
}

/// Why an expression has no value.
pub(super) enum Stop<'a> {
    /// An exception, which a `try` can catch.
    Raised(Value<'a>),
    /// No clause matches.
    Stuck(Problem),
    /// An action is not understood, or a limit is passed.
    Failed(Problem),
}

impl From<Problem> for Stop<'_> {
    fn from(problem: Problem) -> Self {
        Stop::Failed(problem)
    }
}

pub(super) type Outcome<'a, T> = Result<T, Stop<'a>>;

const UNKNOWN_CONDITION: &str = "its condition depends on OCaml code";

/// Which arms of a `match` or a `try` come into question.
#[derive(Clone, Copy)]
enum Arms {
    Plain,
    /// Those written `exception …`.
    ForExceptions,
}

impl<'a> Run<'a> {
    /// A definition that cannot be followed is known by the names in it.
    pub fn run_header(&mut self) {
        for definition in &self.spec.header.definitions {
            let scope = self.globals.clone();
            self.calls = 0;
            self.globals = self.define(definition, &scope).unwrap_or_else(|_| {
                let mut inner = scope.clone();
                let unread = self.unread(&definition.names, &scope);
                for (pattern, _) in &definition.bindings {
                    unread.fits(pattern, &mut inner);
                }
                inner
            });
        }
    }

    /// Leaves a call of a rule in tail position to the caller.
    pub fn eval(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Outcome<'a, Flow<'a>> {
        deeper(|| {
            Ok(Flow::Done(match expr {
                Expr::Int(number) => Value::Int(*number),
                Expr::Text(text) => Value::Text(text.as_str().into()),
                Expr::Constructor(name) => Value::bare(name),
                Expr::Name(name) => self.named(name, scope),
                Expr::Function(arms) => Value::function(Function::Closure(arms, scope.clone())),
                Expr::Apply { head, arguments } => return self.application(head, arguments, scope),
                Expr::Sequence { effects, last } => {
                    for effect in effects {
                        self.value(effect, scope)?;
                    }
                    return self.eval(last, scope);
                }
                Expr::Data(parts) => {
                    let values = self.values(parts, scope)?;
                    self.hand_over(&values)?;
                    Value::Unknown
                }
                Expr::Let { definition, body } => {
                    let inner = self.define(definition, scope)?;
                    return self.eval(body, &inner);
                }
                Expr::If { condition, then_branch, else_branch } => {
                    match self.value(condition, scope)?.as_truth() {
                        Some(holds) => {
                            return self.eval(if holds { then_branch } else { else_branch }, scope);
                        }
                        None => {
                            self.pass_over([&**then_branch, else_branch], scope, UNKNOWN_CONDITION)?
                        }
                    }
                }
                Expr::Match { subject, arms } => return self.match_with(subject, arms, scope),
                Expr::Try { body, handlers } => return self.try_with(body, handlers, scope),
                Expr::Unread(_) => self.pass_over(
                    [expr],
                    scope,
                    "it has a loop or a record that may end the token",
                )?,
            }))
        })
    }

    /// Evaluates to the end, through any call of a rule.
    fn value(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Outcome<'a, Value<'a>> {
        let flow = self.eval(expr, scope)?;
        self.finish(flow)
    }

    fn finish(&mut self, flow: Flow<'a>) -> Outcome<'a, Value<'a>> {
        match flow {
            Flow::Done(value) => Ok(value),
            Flow::TailCall(entry, arguments) => self.call(entry, arguments),
        }
    }

    /// From right to left, as OCaml does.
    fn values(&mut self, parts: &'a [Expr], scope: &Scope<'a>) -> Outcome<'a, Vec<Value<'a>>> {
        let mut values =
            parts.iter().rev().map(|part| self.value(part, scope)).collect::<Outcome<Vec<_>>>()?;
        values.reverse();
        Ok(values)
    }

    /// Gives up on the action.
    pub fn refuse(&self, reason: &str) -> Stop<'a> {
        Stop::Failed(
            self.firing
                .map_or_else(|| Problem::new(reason), |firing| self.not_understood(firing, reason)),
        )
    }

    fn define(&mut self, definition: &'a Definition, scope: &Scope<'a>) -> Outcome<'a, Scope<'a>> {
        if definition.is_recursive {
            return Ok(scope.with_recursive(definition));
        }
        let mut inner = scope.clone();
        for (pattern, expr) in &definition.bindings {
            let value = match expr {
                Expr::Unread(names) if self.firing.is_none() => self.unread(names, scope),
                _ => self.value(expr, scope)?,
            };
            // A program that OCaml accepts has a value here that fits.
            if value.fits(pattern, &mut inner).is_none() {
                self.hand_over(&[value])?;
            }
        }
        Ok(inner)
    }

    fn match_with(
        &mut self,
        subject: &'a Expr,
        arms: &'a [Arm],
        scope: &Scope<'a>,
    ) -> Outcome<'a, Flow<'a>> {
        let catches = arms
            .iter()
            .flat_map(|arm| &arm.choices)
            .any(|choice| matches!(choice, Pattern::Exception(_)));
        self.tries += usize::from(catches);
        let outcome = self.value(subject, scope);
        self.tries -= usize::from(catches);
        match outcome {
            Ok(value) => self.first_arm(arms, &value, scope),
            Err(Stop::Raised(exception)) => self
                .choose(arms, Arms::ForExceptions, &exception, scope)?
                .ok_or(Stop::Raised(exception)),
            Err(stop) => Err(stop),
        }
    }

    fn first_arm(
        &mut self,
        arms: &'a [Arm],
        subject: &Value<'a>,
        scope: &Scope<'a>,
    ) -> Outcome<'a, Flow<'a>> {
        self.choose(arms, Arms::Plain, subject, scope)?
            .ok_or(Stop::Raised(Value::bare("Match_failure")))
    }

    fn try_with(
        &mut self,
        body: &'a Expr,
        handlers: &'a [Arm],
        scope: &Scope<'a>,
    ) -> Outcome<'a, Flow<'a>> {
        self.tries += 1;
        let outcome = self.value(body, scope);
        self.tries -= 1;
        match outcome {
            Ok(value) => Ok(Flow::Done(value)),
            Err(Stop::Raised(exception)) => self
                .choose(handlers, Arms::Plain, &exception, scope)?
                .ok_or(Stop::Raised(exception)),
            Err(Stop::Stuck(problem)) => {
                let failure = Value::built("Failure", [Value::Text("lexing: empty token".into())]);
                self.choose(handlers, Arms::Plain, &failure, scope)?.ok_or(Stop::Stuck(problem))
            }
            Err(stop) => Err(stop),
        }
    }

    /// Runs the first arm that fits, if any does.
    fn choose(
        &mut self,
        arms: &'a [Arm],
        which: Arms,
        subject: &Value<'a>,
        scope: &Scope<'a>,
    ) -> Outcome<'a, Option<Flow<'a>>> {
        for (index, arm) in arms.iter().enumerate() {
            for choice in &arm.choices {
                let pattern = match (which, choice) {
                    (Arms::ForExceptions, Pattern::Exception(pattern)) => pattern,
                    (Arms::ForExceptions, _) | (Arms::Plain, Pattern::Exception(_)) => continue,
                    (Arms::Plain, pattern) => pattern,
                };
                let mut inner = scope.clone();
                let is_only =
                    arms.len() == 1 && arm.guard.is_none() && matches!(pattern, Pattern::Opaque(_));
                let fits = match (subject.fits(pattern, &mut inner), &arm.guard) {
                    (Some(true), Some(guard)) => self.value(guard, &inner)?.as_truth(),
                    (None, _) if is_only => {
                        self.hand_over(std::slice::from_ref(subject)).map(|()| Some(true))?
                    }
                    (fits, _) => fits,
                };
                match fits {
                    Some(true) => return self.eval(&arm.body, &inner).map(Some),
                    Some(false) => {}
                    None => {
                        self.hand_over(std::slice::from_ref(subject))?;
                        let rest = arms[index..]
                            .iter()
                            .flat_map(|arm| arm.guard.iter().chain([&arm.body]));
                        return Ok(Some(Flow::Done(self.pass_over(
                            rest,
                            scope,
                            "its match depends on OCaml code",
                        )?)));
                    }
                }
            }
        }
        Ok(None)
    }
}
