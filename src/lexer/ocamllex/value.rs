//! What is known of an OCaml value, and whether it fits a pattern.

use std::rc::Rc;

use super::action::Pattern;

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

pub(super) fn constructor(name: &str, payload: Value) -> Value {
    Value::Constructor(name.into(), Rc::new([payload]))
}

impl Value {
    /// The same with all that lies deeper than `depth` forgotten, so that a list that grows with the input stays small.
    pub fn cut(&self, depth: usize) -> Value {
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

pub(super) fn truth(holds: bool) -> Value {
    constructor(if holds { "true" } else { "false" }, Value::Unknown)
}

/// `None` if that cannot be known.
pub(super) fn fits<'a>(
    pattern: &'a Pattern,
    subject: &Value,
    bound: &mut Vec<(&'a str, Value)>,
) -> Option<bool> {
    match (pattern, subject) {
        (Pattern::Any(name), _) => {
            bound.extend(name.as_deref().map(|name| (name, subject.clone())));
            Some(true)
        }
        (Pattern::Int(wanted), Value::Int(number)) => Some(wanted == number),
        (Pattern::Text(wanted), Value::Text(text)) => Some(**wanted == **text),
        (Pattern::Range(low, high), Value::Text(text)) => {
            text.parse().ok().map(|c: char| (*low..=*high).contains(&c))
        }
        (Pattern::Constructor(wanted, _), Value::Constructor(name, _)) if **wanted != **name => {
            Some(false)
        }
        (Pattern::Constructor(_, inner), Value::Constructor(_, parts)) => inner
            .iter()
            .zip(parts.iter())
            .try_fold(true, |all, (inner, part)| Some(all && fits(inner, part, bound)?)),
        (Pattern::Constructor(pair, inner), _) if pair == "," => {
            inner.iter().try_fold(true, |_, inner| fits(inner, &Value::Unknown, bound))
        }
        _ => None,
    }
}
