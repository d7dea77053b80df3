//! What actions compute.

use std::fmt;
use std::rc::Rc;

use crate::recursion::deeper;
use crate::source::escape::cite;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Integer(i64),
    Real(f64),
    /// The text of a token that is no number.
    Token(Rc<str>),
    /// A string that an action has written.
    Text(Rc<str>),
    /// A constant or a variable, which stays as it is written.
    Name(Rc<str>),
    Built(Rc<Built>),
    /// It stands in place of a value, and of all that is made from that value.
    Failed(Failure),
}

#[derive(Debug)]
pub(crate) struct Built {
    pub(super) form: Form,
    pub(super) parts: Vec<Value>,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Tuple,
    List,
    /// Two lists that are not empty, one after the other. To copy them would be quadratic.
    Joined,
    /// With the names of its fields.
    Record(Rc<[String]>),
    /// `Add(a, b)`
    Call(Rc<str>),
    /// `max a b`
    Applied(Rc<str>),
    /// `a < b`, or with one part `-a`.
    Operation(&'static str),
}

#[derive(Clone, Debug)]
pub(crate) enum Failure {
    Overflow,
    DivisionByZero,
    /// Such as the root of a negative number.
    NoNumber,
    DependsOnTypes,
    /// With the text of the action.
    NotUnderstood(Rc<str>),
}

impl Failure {
    pub fn brief(&self) -> &'static str {
        match self {
            Failure::Overflow => "overflow",
            Failure::DivisionByZero => "division by zero",
            Failure::NoNumber => "not a number",
            Failure::DependsOnTypes | Failure::NotUnderstood(_) => "not understood",
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::NotUnderstood(text) => {
                write!(out, "the action {} is not understood", cite(text))
            }
            Failure::DependsOnTypes => {
                write!(out, "not understood: this division depends on the types of C")
            }
            _ => write!(out, "{}", self.brief()),
        }
    }
}

/// A value is as deep as its input is long.
impl Drop for Built {
    fn drop(&mut self) {
        deeper(|| self.parts.clear());
    }
}

impl Value {
    /// A numeral that is too large for 64 bits is no number.
    pub(super) fn number(text: &str) -> Option<Value> {
        if is_whole_numeral(text) {
            return text.parse().ok().map(Value::Integer);
        }
        let begins_with_digit = text.trim_start_matches('-').starts_with(char::is_numeric);
        let real: f64 = text.parse().ok()?;
        if begins_with_digit && real.is_finite() { Some(Value::Real(real)) } else { None }
    }

    pub(super) fn built(form: Form, parts: Vec<Value>) -> Value {
        match parts.iter().find(|part| matches!(part, Value::Failed(_))) {
            Some(failed) => failed.clone(),
            None => Value::Built(Rc::new(Built { form, parts })),
        }
    }

    pub(super) fn tuple(parts: Vec<Value>) -> Value {
        Value::built(Form::Tuple, parts)
    }

    fn as_list(&self) -> Option<&Built> {
        match self {
            Value::Built(built) if matches!(built.form, Form::List | Form::Joined) => Some(built),
            _ => None,
        }
    }

    /// `None` unless both are lists.
    pub(super) fn joined(front: &Value, back: &Value) -> Option<Value> {
        Some(match (&front.as_list()?.parts[..], &back.as_list()?.parts[..]) {
            ([], _) => back.clone(),
            (_, []) => front.clone(),
            _ => Value::built(Form::Joined, vec![front.clone(), back.clone()]),
        })
    }

    /// What it is built from: the items of a list, the arguments of a call, and so on.
    pub fn parts(&self) -> impl Iterator<Item = &Value> {
        let mut wholes = vec![self];
        let mut parts = [].iter();
        std::iter::from_fn(move || {
            loop {
                if let Some(part) = parts.next() {
                    return Some(part);
                }
                let Value::Built(built) = wholes.pop()? else { return None };
                match built.form {
                    Form::Joined => wholes.extend(built.parts.iter().rev()),
                    _ => parts = built.parts.iter(),
                }
            }
        })
    }
}

pub(super) fn is_whole_numeral(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
