//! Values: the record of *how* a regular expression matched a string.
//! They are persistent, so each value of a chain shares most of itself with the next.

mod list;
mod sharing;

use std::rc::Rc;

pub(crate) use list::{Length, List};
pub(crate) use sharing::{Kept, kept};

use crate::recursion::deeper;

#[derive(Clone, Debug)]
pub(crate) struct Value(Rc<Node>);

#[derive(Debug)]
struct Node {
    shape: Shape,
    /// The number of characters matched.
    length: usize,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Shape {
    Empty,
    Char(char),
    Seq(Value, Value),
    Left(Value),
    Right(Value),
    /// The rounds of `r*`, `r⁺` or `r{n,m}`.
    Stars(List<Value>),
    Rec(&'static str, Value),
    /// A complement records only the text that it matched.
    Not(List<char>),
}

impl Value {
    fn new(length: usize, shape: Shape) -> Value {
        Value(Rc::new(Node { shape, length }))
    }

    pub fn empty() -> Value {
        Value::new(0, Shape::Empty)
    }

    pub fn char(c: char) -> Value {
        Value::new(1, Shape::Char(c))
    }

    pub fn seq(v1: Value, v2: Value) -> Value {
        Value::new(v1.length() + v2.length(), Shape::Seq(v1, v2))
    }

    pub fn left(v: Value) -> Value {
        Value::new(v.length(), Shape::Left(v))
    }

    pub fn right(v: Value) -> Value {
        Value::new(v.length(), Shape::Right(v))
    }

    pub fn stars(rounds: List<Value>) -> Value {
        Value::new(rounds.length(), Shape::Stars(rounds))
    }

    pub fn rec(name: &'static str, v: Value) -> Value {
        Value::new(v.length(), Shape::Rec(name, v))
    }

    pub fn not(text: List<char>) -> Value {
        Value::new(text.length(), Shape::Not(text))
    }

    pub fn shape(&self) -> &Shape {
        &self.0.shape
    }

    /// Is it that very value, and not just an equal one?
    pub fn is(&self, other: &Value) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// The parts of a value that is known to be a `Seq`.
    pub fn halves(&self) -> (&Value, &Value) {
        let Shape::Seq(v1, v2) = self.shape() else { unreachable!("a sequence has a Seq value") };
        (v1, v2)
    }

    /// The rounds of a value that is known to be a `Stars`.
    pub fn rounds(&self) -> &List<Value> {
        let Shape::Stars(rounds) = self.shape() else {
            unreachable!("a repetition has a Stars value")
        };
        rounds
    }

    /// This value and those inside it, in the order in which they print.
    /// It looks only inside those that `descend` allows.
    fn walk(&self, descend: impl Fn(&Value) -> bool) -> impl Iterator<Item = &Value> {
        let mut walk = Walk(vec![Pending::Value(self)]);
        std::iter::from_fn(move || {
            let value = walk.pop()?;
            if descend(value) {
                walk.push_parts(value);
            }
            Some(value)
        })
    }

    /// The string that was matched, written |v| in the lecture.
    pub fn flatten(&self) -> impl Iterator<Item = char> {
        self.walk(|value| value.length() > 0).flat_map(|value| {
            let (single, text) = match value.shape() {
                Shape::Char(c) => (Some(*c), None),
                Shape::Not(text) => (None, Some(text.iter().copied())),
                _ => (None, None),
            };
            single.into_iter().chain(text.into_iter().flatten())
        })
    }

    /// The records among the first `reach` constructors, outer before inner and left to right.
    pub fn env(&self, reach: usize) -> impl Iterator<Item = (&'static str, &Value)> {
        self.walk(|_| true).take(reach).filter_map(|value| match value.shape() {
            Shape::Rec(name, v) => Some((*name, v)),
            _ => None,
        })
    }
}

/// The values that a walk has yet to visit, the next one last.
struct Walk<'a>(Vec<Pending<'a>>);

enum Pending<'a> {
    Value(&'a Value),
    /// Taken apart a round at a time, as a walk may stop long before their end.
    Rounds(&'a List<Value>),
}

impl<'a> Walk<'a> {
    fn pop(&mut self) -> Option<&'a Value> {
        loop {
            match self.0.pop()? {
                Pending::Value(value) => return Some(value),
                Pending::Rounds(rounds) => {
                    if let Some((first, rest)) = rounds.split() {
                        self.0.push(Pending::Rounds(rest));
                        return Some(first);
                    }
                }
            }
        }
    }

    fn push_parts(&mut self, value: &'a Value) {
        match value.shape() {
            Shape::Seq(v1, v2) => self.0.extend([Pending::Value(v2), Pending::Value(v1)]),
            Shape::Left(v) | Shape::Right(v) | Shape::Rec(_, v) => self.0.push(Pending::Value(v)),
            Shape::Stars(rounds) => self.0.push(Pending::Rounds(rounds)),
            Shape::Empty | Shape::Char(_) | Shape::Not(_) => {}
        }
    }
}

impl PartialEq for Value {
    /// What two values share, which is most of them along a chain, is not looked into.
    fn eq(&self, other: &Value) -> bool {
        self.is(other) || deeper(|| self.shape() == other.shape())
    }
}

impl Drop for Node {
    /// A value can be nested more deeply than the stack is high.
    fn drop(&mut self) {
        if !matches!(self.shape, Shape::Empty | Shape::Char(_)) {
            let shape = std::mem::replace(&mut self.shape, Shape::Empty);
            deeper(|| drop(shape));
        }
    }
}

impl Length for Value {
    fn length(&self) -> usize {
        self.0.length
    }
}
