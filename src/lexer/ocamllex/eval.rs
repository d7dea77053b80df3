//! Follows an action far enough to know which token it gives and which rule reads on.
//! What cannot be known is `Unknown`, and a decision that hangs on it is an error, never a guess.

use std::rc::Rc;

use super::EntryPoint;
use super::action::{Arm, Expr, Pattern};
use super::run::Run;
use crate::regex::chain::{Chain, Values};
use crate::regex::simplify::Simp;
use crate::source::escape::{cite, excerpt};
use crate::source::{Problem, Span, deeper};

#[derive(Clone, PartialEq)]
pub(super) enum Value {
    Unknown,
    Int(i64),
    /// A string or a character.
    Text(Rc<str>),
    /// A token, an exception, an option, a truth value, a pair or a list, with its parts.
    Constructor(Rc<str>, Rc<[Value]>),
    /// One of the header's `ref`s.
    Cell(Rc<str>),
}

fn constructor(name: &str, payload: Value) -> Value {
    Value::Constructor(name.into(), Rc::new([payload]))
}

impl Value {
    /// The same with all that lies deeper than `depth` forgotten, so that a list that grows with the input stays small.
    fn cut(&self, depth: usize) -> Value {
        match self {
            Value::Constructor(..) if depth == 0 => Value::Unknown,
            Value::Constructor(name, parts) => {
                let deep = parts.len().saturating_sub(1);
                Value::Constructor(
                    name.clone(),
                    parts
                        .iter()
                        .enumerate()
                        .map(|(at, part)| part.cut(if at == deep { depth - 1 } else { depth / 4 }))
                        .collect(),
                )
            }
            _ => self.clone(),
        }
    }
}

fn truth(holds: bool) -> Value {
    constructor(if holds { "true" } else { "false" }, Value::Unknown)
}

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

type Outcome<T> = Result<T, Stop>;

pub(super) struct Scope<'a> {
    entry: &'a EntryPoint,
    clause: usize,
    lexeme: Span,
    variables: Vec<(&'a str, Value)>,
    /// Header functions being followed.
    inside: Vec<&'a str>,
    /// How many `try`s are waiting for the expression in hand.
    tries: usize,
}

impl<'a> Scope<'a> {
    pub fn new(entry: &'a EntryPoint, clause: usize, lexeme: Span, arguments: Vec<Value>) -> Scope<'a> {
        let bindings = &entry.actions[clause].bindings;
        let variables = entry.parameters.iter().map(String::as_str).zip(arguments);
        let variables = variables.filter(|(name, _)| bindings.iter().all(|bound| bound != name)).collect();
        Scope { entry, clause, lexeme, variables, inside: Vec::new(), tries: 0 }
    }

    fn binds(&self, name: &str) -> bool {
        self.inside.is_empty() && self.entry.actions[self.clause].bindings.iter().any(|bound| bound == name)
    }
}

impl<'a> Run<'a> {
    pub fn set_cells(&mut self) {
        for (name, first) in &self.spec.header.cells {
            let mut scope = Scope::new(&self.spec.entries[0], 0, Span::default(), Vec::new());
            let is_list = matches!(first, Expr::Apply(head, _) if matches!(**head, Expr::Constructor(_)));
            let simple = is_list || matches!(first, Expr::Int(_) | Expr::Constructor(_));
            let first = simple.then(|| self.value(first, &mut scope).ok()).flatten();
            self.cells.insert(name, first.unwrap_or(Value::Unknown));
        }
    }

    fn refuse(&self, scope: &Scope, reason: &str) -> Stop {
        self.action_not_understood(scope.entry.actions[scope.clause].span, scope.lexeme, reason).into()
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
            || self.spec.header.functions.get(name).is_some_and(|(parameters, _)| !parameters.is_empty())
    }

    /// Says once for each action what had to be taken on trust.
    fn assume(&mut self, scope: &Scope, assumption: String) {
        let action = scope.entry.actions[scope.clause].span;
        if self.assumptions.iter().all(|earlier| earlier.span != Some(action)) {
            let warning =
                Problem::warning(action, assumption).hint("no OCaml is run, so the real lexer may differ here");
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
                    _ if is_statement && !then.mentions(&|name| self.can_steer(name)) => Value::Unknown,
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
                    Err(Stop::Raised(raised, message)) => {
                        self.choose(arms, &raised, !is_try, scope)?.ok_or(Stop::Raised(raised, message))
                    }
                    Err(stop) => Err(stop),
                };
            }
            Expr::Unread(names) => self.pass_over(names, scope)?,
        }))
    }

    fn values(&mut self, parts: &'a [Expr], scope: &mut Scope<'a>) -> Outcome<Vec<Value>> {
        parts.iter().map(|part| self.value(part, scope)).collect()
    }

    fn with_variables(&mut self, bound: Vec<(&'a str, Value)>, body: &'a Expr, scope: &mut Scope<'a>) -> Outcome<Flow> {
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
                return Err(self.refuse(scope, &format!("it calls {} from a loop or a local function", cite(name))));
            }
            self.set_cell(name, Value::Unknown);
        }
        Ok(Value::Unknown)
    }

    /// Gives what an assignment gives.
    fn set_cell(&mut self, name: &str, new: Value) -> Value {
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
        for (arm, pattern) in arms.iter().flat_map(|arm| arm.choices.iter().map(move |pattern| (arm, pattern))) {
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
    fn apply(&mut self, name: &'a str, arguments: &'a [Expr], scope: &mut Scope<'a>) -> Outcome<Flow> {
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
                return Err(self.refuse(scope, &format!("it does not simply call {} on its lexbuf", cite(name))));
            }
            values.pop();
            return Ok(Flow::TailCall(entry, values));
        }
        match self.spec.header.functions.get(name) {
            Some((parameters, body))
                if parameters.len() == values.len() && !scope.inside.contains(&name) && scope.inside.len() < 8 =>
            {
                if parameters.is_empty()
                    && !matches!(body, Expr::Int(_) | Expr::Text(_) | Expr::Constructor(_) | Expr::Unread(_))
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
    fn special_form(&mut self, name: &str, arguments: &'a [Expr], scope: &mut Scope<'a>) -> Outcome<Option<Value>> {
        Ok(Some(match (name, arguments) {
            ("&&" | "&", [left, right]) => truth(self.holds(left, scope)? && self.holds(right, scope)?),
            ("||", [left, right]) => truth(self.holds(left, scope)? || self.holds(right, scope)?),
            ("<-", [Expr::Data(field), _]) if matches!(field.last(), Some(Expr::Name(field)) if field == "lex_curr_pos") =>
            {
                return Err(self.refuse(scope, "it moves the lexbuf by hand"));
            }
            _ => return Ok(None),
        }))
    }

    /// The functions of OCaml's library that decide between tokens. Any other has no effect that matters here.
    fn library(&mut self, name: &str, arguments: &[Expr], values: &[Value], scope: &Scope) -> Outcome<Value> {
        let short = name.rsplit('.').next().unwrap_or(name);
        let table = arguments.iter().find_map(|argument| match argument {
            Expr::Name(table) => self.spec.header.tables.get(table),
            _ => None,
        });
        let text = values.iter().find_map(|value| if let Value::Text(text) = value { Some(text) } else { None });
        if let (Some(table), Some(word)) = (table, text) {
            let token = table.get(&**word).map(|token| constructor(token, Value::Unknown));
            let not_found = || Stop::Raised(constructor("Not_found", Value::Unknown), "Not_found".into());
            return match short {
                "find" | "assoc" => token.ok_or_else(not_found),
                "find_opt" | "assoc_opt" => {
                    Ok(token.map_or(constructor("None", Value::Unknown), |token| constructor("Some", token)))
                }
                "mem" | "mem_assoc" => Ok(truth(token.is_some())),
                _ => Err(self.refuse(scope, "it does more with a keyword table than look a word up")),
            };
        }
        let raise = |exception: Value| {
            let message = match &exception {
                Value::Constructor(name, payload) => match &**payload {
                    [Value::Text(text)] => format!("{name} \"{}\"", excerpt(text, 80)),
                    _ => name.to_string(),
                },
                _ => "an exception".into(),
            };
            Err(Stop::Raised(exception, message))
        };
        Ok(match (short, values) {
            ("raise", [exception]) => return raise(exception.clone()),
            ("failwith" | "invalid_arg" | "exit", [message]) => {
                return raise(constructor(if short == "exit" { "Exit" } else { "Failure" }, message.clone()));
            }
            ("assert", [holds]) if *holds == truth(false) => {
                return raise(constructor("Assert_failure", Value::Unknown));
            }
            ("!", [Value::Cell(cell)]) => self.cells[&**cell].clone(),
            ("incr" | "decr", [Value::Cell(cell)]) | (":=", [Value::Cell(cell), _]) => {
                let new = match (values.get(1), &self.cells[&**cell]) {
                    (Some(new), _) => new.clone(),
                    (None, Value::Int(old)) => Value::Int(old.wrapping_add(if name == "incr" { 1 } else { -1 })),
                    (None, _) => Value::Unknown,
                };
                self.set_cell(cell, new)
            }
            ("hd" | "tl", [Value::Constructor(list, parts)]) if &**list == "::" && parts.len() == 2 => {
                parts[usize::from(short == "tl")].clone()
            }
            ("lexeme", [_]) => Value::Text(self.input.slice(scope.lexeme).into()),
            ("lowercase" | "lowercase_ascii", [Value::Text(text)]) => Value::Text(text.to_ascii_lowercase().into()),
            ("uppercase" | "uppercase_ascii", [Value::Text(text)]) => Value::Text(text.to_ascii_uppercase().into()),
            ("escaped", [text]) | ("make", [Value::Int(1), text]) => text.clone(),
            ("length", [Value::Text(text)]) => Value::Int(text.len() as i64),
            ("^", [Value::Text(left), Value::Text(right)]) if left.len() + right.len() < 1000 => {
                Value::Text(format!("{left}{right}").into())
            }
            ("not", [Value::Constructor(name, _)]) => truth(&**name == "false"),
            ("int_of_string", [Value::Text(digits)]) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                match digits.parse().ok().filter(|&number| number < 1 << 62) {
                    Some(number) => Value::Int(number),
                    None => return raise(constructor("Failure", Value::Text(short.into()))),
                }
            }
            ("succ", [Value::Int(number)]) => Value::Int(number.wrapping_add(1)),
            ("pred", [Value::Int(number)]) => Value::Int(number.wrapping_sub(1)),
            ("+", [Value::Int(left), Value::Int(right)]) => Value::Int(left.wrapping_add(*right)),
            ("-", [Value::Int(left), Value::Int(right)]) => Value::Int(left.wrapping_sub(*right)),
            (_, [Value::Int(left), Value::Int(right)]) => compared(short, left.cmp(right)),
            ("=" | "<>" | "equal", [Value::Text(left), Value::Text(right)]) => compared(short, left.cmp(right)),
            ("=" | "==" | "<>" | "!=", [Value::Constructor(left, _), Value::Constructor(right, _)])
                if left != right || matches!(&**left, "true" | "false") =>
            {
                compared(short, left.cmp(right))
            }
            _ => {
                if name.contains('.')
                    && arguments.iter().any(|given| matches!(given, Expr::Name(name) if name == "lexbuf"))
                {
                    self.assume(scope, format!("{} is given the lexbuf, and is taken to read nothing", cite(name)));
                } else if scope.tries > 0 && !values.is_empty() {
                    self.assume(scope, format!("{} is taken not to raise an exception", cite(name)));
                }
                // A function that is not known may do anything to a counter that it is given.
                values.iter().fold(Value::Unknown, |unknown, value| {
                    if let Value::Cell(cell) = value { self.set_cell(cell, unknown) } else { unknown }
                })
            }
        })
    }

    /// The text that `as name` matched, from the POSIX value of the lexeme.
    fn binding(&self, name: &str, scope: &Scope) -> Outcome<Value> {
        let (pattern, lexeme) = (scope.entry.rules[scope.clause].regex, self.input.slice(scope.lexeme));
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
        Ok(bound.map_or(Value::Unknown, |(_, text)| Value::Text(text.flatten().collect::<String>().into())))
    }
}

fn compared(sign: &str, order: std::cmp::Ordering) -> Value {
    match sign {
        "=" | "==" | "equal" => truth(order.is_eq()),
        "<>" | "!=" => truth(order.is_ne()),
        "<" => truth(order.is_lt()),
        ">" => truth(order.is_gt()),
        "<=" => truth(order.is_le()),
        ">=" => truth(order.is_ge()),
        _ => Value::Unknown,
    }
}

/// `None` if that cannot be known.
fn fits<'a>(pattern: &'a Pattern, subject: &Value, bound: &mut Vec<(&'a str, Value)>) -> Option<bool> {
    match (pattern, subject) {
        (Pattern::Any(name), _) => {
            bound.extend(name.as_deref().map(|name| (name, subject.clone())));
            Some(true)
        }
        (Pattern::Int(wanted), Value::Int(number)) => Some(wanted == number),
        (Pattern::Text(wanted), Value::Text(text)) => Some(**wanted == **text),
        (Pattern::Range(low, high), Value::Text(text)) => text.parse().ok().map(|c: char| (*low..=*high).contains(&c)),
        (Pattern::Constructor(wanted, _), Value::Constructor(name, _)) if **wanted != **name => Some(false),
        (Pattern::Constructor(_, inner), Value::Constructor(_, parts)) => {
            inner.iter().zip(parts.iter()).try_fold(true, |all, (inner, part)| Some(all && fits(inner, part, bound)?))
        }
        (Pattern::Constructor(pair, inner), _) if pair == "," => {
            inner.iter().try_fold(true, |_, inner| fits(inner, &Value::Unknown, bound))
        }
        _ => None,
    }
}
