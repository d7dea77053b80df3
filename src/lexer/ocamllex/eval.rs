//! Follows an action far enough to know which token it gives and which rule reads on.
//! What cannot be known is `Unknown`, and a decision that hangs on it is an error, never a guess.

use super::EntryPoint;
use super::action::{Arm, Expr, Pattern};
use super::run::Run;
use super::value::{Value, constructor, fits, truth};
use crate::recursion::deeper;
use crate::regex::chain::{Chain, Values};
use crate::regex::simplify::Simp;
use crate::source::escape::cite;
use crate::source::{Problem, Span};

pub(super) enum Flow {
    Done(Value),
    TailCall(usize, Vec<Value>),
}

pub(super) enum Stop {
    /// An exception, and how to describe it.
    Raised(Value, String),
    /// No clause matches.
    Stuck(Problem),
    Failed(Problem),
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Stop {
        Stop::Failed(problem)
    }
}

const UNKNOWN_CONDITION: &str = "its condition depends on OCaml code";

pub(super) type Outcome<T> = Result<T, Stop>;

pub(super) struct Scope<'a> {
    entry: &'a EntryPoint,
    clause: usize,
    pub lexeme: Span,
    variables: Vec<(&'a str, Value)>,
    /// Header functions being followed.
    inside: Vec<&'a str>,
    /// How many `try`s are waiting for the expression in hand.
    pub tries: usize,
}

impl<'a> Scope<'a> {
    pub fn new(
        entry: &'a EntryPoint,
        clause: usize,
        lexeme: Span,
        arguments: Vec<Value>,
    ) -> Scope<'a> {
        let bindings = &entry.actions[clause].bindings;
        let variables = entry.parameters.iter().map(String::as_str).zip(arguments);
        let variables =
            variables.filter(|(name, _)| bindings.iter().all(|bound| bound != name)).collect();
        Scope { entry, clause, lexeme, variables, inside: Vec::new(), tries: 0 }
    }

    fn binds(&self, name: &str) -> bool {
        self.inside.is_empty()
            && self.entry.actions[self.clause].bindings.iter().any(|bound| bound == name)
    }
}

impl<'a> Run<'a> {
    pub fn set_cells(&mut self) {
        for (name, first) in &self.spec.header.cells {
            let mut scope = Scope::new(&self.spec.entries[0], 0, Span::default(), Vec::new());
            let is_list =
                matches!(first, Expr::Apply(head, _) if matches!(**head, Expr::Constructor(_)));
            let simple = is_list || matches!(first, Expr::Int(_) | Expr::Constructor(_));
            let first = simple.then(|| self.value(first, &mut scope).ok()).flatten();
            self.cells.insert(name, first.unwrap_or(Value::Unknown));
        }
    }

    pub fn refuse(&self, scope: &Scope, reason: &str) -> Stop {
        self.action_not_understood(scope.entry.actions[scope.clause].span, scope.lexeme, reason)
            .into()
    }

    fn value(&mut self, expr: &'a Expr, scope: &mut Scope<'a>) -> Outcome<Value> {
        match deeper(|| self.eval(expr, scope))? {
            Flow::Done(value) => Ok(value),
            Flow::TailCall(entry, arguments) => self.call(entry, arguments),
        }
    }

    fn holds(&mut self, condition: &'a Expr, scope: &mut Scope<'a>) -> Outcome<bool> {
        match self.value(condition, scope)? {
            Value::Constructor(name, _) => Ok(&*name == "true"),
            _ => Err(self.refuse(scope, UNKNOWN_CONDITION)),
        }
    }

    /// Could a use of `name` change which token comes, or where the next one begins?
    fn can_steer(&self, name: &str) -> bool {
        matches!(name, "raise" | "failwith" | "invalid_arg" | "exit" | "assert" | "lex_curr_pos")
            || self.entry_named(name).is_some()
            || self.cells.contains_key(name)
            || self
                .spec
                .header
                .functions
                .get(name)
                .is_some_and(|(parameters, _)| !parameters.is_empty())
    }

    /// Says once for each action what had to be taken on trust.
    pub fn assume(&mut self, scope: &Scope, assumption: String) {
        let action = scope.entry.actions[scope.clause].span;
        if self.assumptions.iter().all(|earlier| earlier.span != Some(action)) {
            let warning = Problem::warning(action, assumption)
                .hint("no OCaml is run, so the real lexer may differ here");
            self.assumptions.push(warning.within(&self.spec.source));
        }
    }

    pub fn eval(&mut self, expr: &'a Expr, scope: &mut Scope<'a>) -> Outcome<Flow> {
        Ok(Flow::Done(match expr {
            Expr::Int(number) => Value::Int(*number),
            Expr::Text(text) => Value::Text(text.as_str().into()),
            Expr::Constructor(name) => constructor(name, Value::Unknown),
            Expr::Name(name) => return self.apply(name, &[], scope),
            Expr::Apply(head, arguments) => {
                if let Expr::Name(name) = &**head {
                    return self.apply(name, arguments, scope);
                }
                let parts = self.values(arguments, scope)?;
                match self.value(head, scope)? {
                    Value::Constructor(name, _) => Value::Constructor(name, parts.into()).cut(32),
                    _ => Value::Unknown,
                }
            }
            Expr::Sequence(parts) => {
                self.values(&parts[..parts.len() - 1], scope)?;
                return self.eval(&parts[parts.len() - 1], scope);
            }
            Expr::Data(parts) => self.values(parts, scope).map(|_| Value::Unknown)?,
            Expr::Let(pattern, value, body) => {
                let (value, mut bound) = (self.value(value, scope)?, Vec::new());
                fits(pattern, &value, &mut bound);
                return self.with_variables(bound, body, scope);
            }
            Expr::If(condition, then, otherwise) => {
                let is_statement = matches!(&**otherwise, Expr::Data(unit) if unit.is_empty());
                match self.value(condition, scope)? {
                    Value::Constructor(name, _) => {
                        return self.eval(if &*name == "true" { then } else { otherwise }, scope);
                    }
                    _ if is_statement && !then.mentions(&|name| self.can_steer(name)) => {
                        if then.mentions(&|name| name == "lexbuf")
                            && then.mentions(&|name| name.contains('.'))
                        {
                            self.assume(
                                scope,
                                "an `if` that calls another module is taken to read nothing".into(),
                            );
                        }
                        Value::Unknown
                    }
                    _ => return Err(self.refuse(scope, UNKNOWN_CONDITION)),
                }
            }
            Expr::Match(subject, arms) | Expr::Try(subject, arms) => {
                let is_try = matches!(expr, Expr::Try(..));
                scope.tries += usize::from(is_try);
                let outcome = self.value(subject, scope);
                scope.tries -= usize::from(is_try);
                return match outcome {
                    Ok(value) if is_try => Ok(Flow::Done(value)),
                    Ok(value) => self
                        .choose(arms, &value, false, scope)?
                        .ok_or_else(|| self.refuse(scope, "no case of its match fits")),
                    Err(Stop::Raised(raised, message)) => self
                        .choose(arms, &raised, !is_try, scope)?
                        .ok_or(Stop::Raised(raised, message)),
                    Err(stop) => Err(stop),
                };
            }
            Expr::Unread(names) => self.pass_over(names, scope)?,
        }))
    }

    fn values(&mut self, parts: &'a [Expr], scope: &mut Scope<'a>) -> Outcome<Vec<Value>> {
        parts.iter().map(|part| self.value(part, scope)).collect()
    }

    fn with_variables(
        &mut self,
        bound: Vec<(&'a str, Value)>,
        body: &'a Expr,
        scope: &mut Scope<'a>,
    ) -> Outcome<Flow> {
        let outer = scope.variables.len();
        scope.variables.extend(bound);
        let flow = deeper(|| self.eval(body, scope));
        scope.variables.truncate(outer);
        flow
    }

    /// Code that is not followed may be passed over if it reads no input. Counters that it names become unknown.
    fn pass_over(&mut self, names: &'a [String], scope: &Scope) -> Outcome<Value> {
        for name in names {
            let calls_rule = scope.inside.is_empty()
                && self.entry_named(name).is_some()
                && names.iter().any(|name| name == "lexbuf");
            if calls_rule {
                return Err(self.refuse(
                    scope,
                    &format!("it calls {} from a loop or a local function", cite(name)),
                ));
            }
            self.set_cell(name, Value::Unknown);
        }
        Ok(Value::Unknown)
    }

    /// Gives what an assignment gives.
    pub fn set_cell(&mut self, name: &str, new: Value) -> Value {
        if let Some(cell) = self.cells.get_mut(name) {
            *cell = new.clone();
        }
        Value::Unknown
    }

    fn entry_named(&self, name: &str) -> Option<usize> {
        self.spec.entries.iter().position(|entry| entry.name == name)
    }

    /// Runs the first arm that fits. With `exceptions`, only the arms written `exception …` count.
    fn choose(
        &mut self,
        arms: &'a [Arm],
        subject: &Value,
        exceptions: bool,
        scope: &mut Scope<'a>,
    ) -> Outcome<Option<Flow>> {
        for (arm, pattern) in
            arms.iter().flat_map(|arm| arm.choices.iter().map(move |pattern| (arm, pattern)))
        {
            let pattern = match pattern {
                Pattern::Exception(pattern) if exceptions => pattern,
                _ if exceptions || matches!(pattern, Pattern::Exception(_)) => continue,
                _ => pattern,
            };
            let mut bound = Vec::new();
            if !fits(pattern, subject, &mut bound)
                .ok_or_else(|| self.refuse(scope, "its match depends on OCaml code"))?
            {
                continue;
            }
            let outer = scope.variables.len();
            scope.variables.extend(bound.clone());
            let allowed = arm.guard.as_ref().map_or(Ok(true), |guard| self.holds(guard, scope))?;
            scope.variables.truncate(outer);
            if allowed {
                return self.with_variables(bound, &arm.body, scope).map(Some);
            }
        }
        Ok(None)
    }

    /// A name with the arguments that follow it, which may be none.
    fn apply(
        &mut self,
        name: &'a str,
        arguments: &'a [Expr],
        scope: &mut Scope<'a>,
    ) -> Outcome<Flow> {
        if let Some(value) = self.special_form(name, arguments, scope)? {
            return Ok(Flow::Done(value));
        }
        let mut values = self.values(arguments, scope)?;
        if let Some((_, value)) = scope.variables.iter().rfind(|(known, _)| *known == name) {
            return Ok(Flow::Done(value.clone()));
        }
        if self.cells.contains_key(name) && !scope.binds(name) {
            return Ok(Flow::Done(Value::Cell(name.into())));
        }
        if scope.binds(name) {
            return Ok(Flow::Done(self.binding(name, scope)?));
        }
        if let Some(entry) = self.entry_named(name).filter(|_| scope.inside.is_empty()) {
            if values.len() != self.spec.entries[entry].parameters.len() + 1
                || !matches!(arguments.last(), Some(Expr::Name(_)))
            {
                return Err(self.refuse(
                    scope,
                    &format!("it does not simply call {} on its lexbuf", cite(name)),
                ));
            }
            values.pop();
            return Ok(Flow::TailCall(entry, values));
        }
        match self.spec.header.functions.get(name) {
            Some((parameters, body))
                if parameters.len() == values.len()
                    && !scope.inside.contains(&name)
                    && scope.inside.len() < 8 =>
            {
                if parameters.is_empty()
                    && !matches!(
                        body,
                        Expr::Int(_) | Expr::Text(_) | Expr::Constructor(_) | Expr::Unread(_)
                    )
                {
                    return Ok(Flow::Done(Value::Unknown));
                }
                let outer = std::mem::replace(
                    &mut scope.variables,
                    parameters.iter().map(String::as_str).zip(values).collect(),
                );
                scope.inside.push(name);
                let result = self.value(body, scope);
                scope.inside.pop();
                scope.variables = outer;
                result.map(Flow::Done)
            }
            _ => self.library(name, arguments, &values, scope).map(Flow::Done),
        }
    }

    /// The forms that do not simply evaluate their arguments.
    fn special_form(
        &mut self,
        name: &str,
        arguments: &'a [Expr],
        scope: &mut Scope<'a>,
    ) -> Outcome<Option<Value>> {
        Ok(Some(match (name, arguments) {
            ("&&" | "&", [left, right]) => {
                truth(self.holds(left, scope)? && self.holds(right, scope)?)
            }
            ("||", [left, right]) => truth(self.holds(left, scope)? || self.holds(right, scope)?),
            ("<-", [Expr::Data(field), _]) if matches!(field.last(), Some(Expr::Name(field)) if field == "lex_curr_pos") =>
            {
                return Err(self.refuse(scope, "it moves the lexbuf by hand"));
            }
            _ => return Ok(None),
        }))
    }

    /// The text that `as name` matched, from the POSIX value of the lexeme.
    fn binding(&self, name: &str, scope: &Scope) -> Outcome<Value> {
        let (pattern, lexeme) =
            (scope.entry.rules[scope.clause].regex, self.input.slice(scope.lexeme));
        if matches!(pattern.kind(), crate::regex::Kind::Rec(whole, _) if whole == name) {
            return Ok(Value::Text(lexeme.into()));
        }
        let mut chain = Chain::new(pattern, Simp::Full, lexeme);
        chain.extend_to(usize::MAX)?;
        if !chain.term(chain.reached()).nullable() {
            return Ok(Value::Unknown);
        }
        let value = Values::new(&chain, chain.reached()).at(&chain, 0)?;
        let bound = value.env(usize::MAX).filter(|(record, _)| *record == name).last();
        Ok(bound.map_or(Value::Unknown, |(_, text)| {
            Value::Text(text.flatten().collect::<String>().into())
        }))
    }
}
