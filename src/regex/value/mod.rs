//! Values: the record of *how* a regular expression matched a string.
//! They are persistent, so each value of a chain shares most of itself with the next.

use std::rc::Rc;

use crate::recursion::deeper;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Value(Rc<Node>);

#[derive(Debug, PartialEq)]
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
    Stars(List<Value>),
    Rec(&'static str, Value),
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
    fn walk(&self, descend: impl Fn(&Value) -> bool) -> impl Iterator<Item = &Value> {
        enum Pending<'a> {
            One(&'a Value),
            Rounds(&'a List<Value>),
        }
        let mut pending = vec![Pending::One(self)];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Pending::Rounds(rounds) => {
                        if let Some((first, rest)) = rounds.split() {
                            pending.extend([Pending::Rounds(rest), Pending::One(first)]);
                        }
                    }
                    Pending::One(value) => {
                        match value.shape() {
                            _ if !descend(value) => {}
                            Shape::Seq(v1, v2) => {
                                pending.extend([Pending::One(v2), Pending::One(v1)])
                            }
                            Shape::Left(v) | Shape::Right(v) | Shape::Rec(_, v) => {
                                pending.push(Pending::One(v))
                            }
                            Shape::Stars(rounds) => pending.push(Pending::Rounds(rounds)),
                            Shape::Empty | Shape::Char(_) | Shape::Not(_) => {}
                        }
                        return Some(value);
                    }
                }
            }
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

impl Drop for Node {
    fn drop(&mut self) {
        if !matches!(self.shape, Shape::Empty | Shape::Char(_)) {
            let shape = std::mem::replace(&mut self.shape, Shape::Empty);
            deeper(|| drop(shape));
        }
    }
}

/// Something that stands for a number of characters.
pub(crate) trait Length {
    fn length(&self) -> usize;
}

impl Length for Value {
    fn length(&self) -> usize {
        self.0.length
    }
}

impl Length for char {
    fn length(&self) -> usize {
        1
    }
}

/// A list that grows at the front and shares its tail.
#[derive(Clone, Debug)]
pub(crate) struct List<T> {
    first: Option<Rc<(T, List<T>)>>,
    count: u32,
    length: u32,
}

impl<T: Length + Clone> List<T> {
    pub fn new() -> List<T> {
        List::unseen(0, 0)
    }

    /// Stands for `count` items of `length` characters in all, which nobody has asked to see.
    pub fn unseen(count: usize, length: usize) -> List<T> {
        List { first: None, count: count as u32, length: length as u32 }
    }

    pub fn repeated(item: T, count: usize) -> List<T> {
        (0..count).fold(List::new(), |list, _| list.with_first(item.clone()))
    }

    pub fn with_first(&self, item: T) -> List<T> {
        let length = self.length + item.length() as u32;
        List { first: Some(Rc::new((item, self.clone()))), count: self.count + 1, length }
    }

    /// The number of items, unseen ones included.
    pub fn count(&self) -> usize {
        self.count as usize
    }

    fn length(&self) -> usize {
        self.length as usize
    }
}

impl<T> List<T> {
    fn split(&self) -> Option<(&T, &List<T>)> {
        self.first.as_deref().map(|(first, rest)| (first, rest))
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, rest)| rest.split()).map(|(item, _)| item)
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &List<T>) -> bool {
        self.count == other.count && self.iter().eq(other.iter())
    }
}

impl<T> Drop for List<T> {
    /// A loop, because a list is as long as the input.
    fn drop(&mut self) {
        while let Some((_, mut rest)) = self.first.take().and_then(Rc::into_inner) {
            self.first = rest.first.take();
        }
    }
}
