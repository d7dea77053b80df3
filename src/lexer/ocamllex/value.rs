//! What is known of an OCaml value, and whether it fits a pattern.

use std::iter::repeat;
use std::rc::Rc;

use super::expr::{PAIR, Pattern, is_capitalised};

/// How deep a value is remembered, so that a list that grows with the input stays small.
const DEPTH_KEPT: usize = 32;

/// The tail of a list is its last part. Other parts are cut so many times sooner, or a value that
/// holds itself twice would double at each level.
const SIDE_CUT: usize = 4;

#[derive(Clone, PartialEq)]
pub(super) enum Value {
    Unknown,
    Int(i64),
    /// A string or a character.
    Text(Rc<str>),
    /// A token, an exception, an option, a truth value, a pair or a list, with its parts.
    Constructor(Rc<str>, Rc<[Value]>),
    /// One of the header's `ref`s, by its name.
    Cell(Rc<str>),
}

/// Variables with their values. A later one hides an earlier one of the same name.
pub(super) type Variables<'a> = Vec<(&'a str, Value)>;

impl Value {
    /// A constructor of whose parts, if it has any, nothing is known.
    pub fn bare(name: &str) -> Value {
        Value::wrapping(name, Value::Unknown)
    }

    pub fn wrapping(name: &str, part: Value) -> Value {
        Value::Constructor(name.into(), Rc::new([part]))
    }

    /// A constructor with its parts, of which the deepest are forgotten.
    pub fn built(name: Rc<str>, parts: Vec<Value>) -> Value {
        Value::Constructor(name, parts.into()).cut(DEPTH_KEPT)
    }

    pub fn truth(holds: bool) -> Value {
        Value::bare(if holds { "true" } else { "false" })
    }

    /// `None` if the value of a condition is not known.
    pub fn as_truth(&self) -> Option<bool> {
        match self {
            Value::Constructor(name, _) => Some(&**name == "true"),
            _ => None,
        }
    }

    /// The name of the token that this is, if it is one.
    pub fn as_token(&self) -> Option<&Rc<str>> {
        let Value::Constructor(name, _) = self else { return None };
        let is_option = matches!(&**name, "Some" | "None");
        if is_capitalised(name) && !is_option { Some(name) } else { None }
    }

    fn cut(&self, depth: usize) -> Value {
        let Value::Constructor(name, parts) = self else { return self.clone() };
        if depth == 0 {
            return Value::Unknown;
        }
        let cut_part = |(index, part): (usize, &Value)| {
            let is_last = index + 1 == parts.len();
            part.cut(if is_last { depth - 1 } else { depth / SIDE_CUT })
        };
        Value::Constructor(name.clone(), parts.iter().enumerate().map(cut_part).collect())
    }

    /// Adds to `bound` what the pattern binds. `None` means that the answer cannot be known.
    pub fn fits<'a>(&self, pattern: &'a Pattern, bound: &mut Variables<'a>) -> Option<bool> {
        match (pattern, self) {
            (Pattern::Wildcard, _) => Some(true),
            (Pattern::Variable(name), _) => {
                bound.push((name, self.clone()));
                Some(true)
            }
            (Pattern::Int(wanted), Value::Int(number)) => Some(wanted == number),
            (Pattern::Text(wanted), Value::Text(text)) => Some(**wanted == **text),
            (Pattern::Range(low, high), Value::Text(text)) => {
                let c: char = text.parse().ok()?;
                Some((*low..=*high).contains(&c))
            }
            (Pattern::Constructor(wanted, patterns), Value::Constructor(name, parts)) => {
                Some(**wanted == **name && all_fit(patterns, parts.iter(), bound)?)
            }
            // A pair has only the one constructor, so even an unknown value has that.
            (Pattern::Constructor(wanted, patterns), _) if wanted == PAIR => {
                all_fit(patterns, repeat(&Value::Unknown), bound)
            }
            _ => None,
        }
    }
}

fn all_fit<'a, 'v>(
    patterns: &'a [Pattern],
    parts: impl Iterator<Item = &'v Value>,
    bound: &mut Variables<'a>,
) -> Option<bool> {
    for (pattern, part) in patterns.iter().zip(parts) {
        if !part.fits(pattern, bound)? {
            return Some(false);
        }
    }
    Some(true)
}
