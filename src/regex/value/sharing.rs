//! What a step back along the chain leaves as it is. The new value shares those parts with the old.

use super::{List, Shape, Value};

/// So many constructors of each value are searched.
const REACH: usize = 200;

/// A part of one value that went into another untouched.
pub(crate) enum Kept {
    Value(Value),
    /// The rounds after the one that a character was injected into.
    Rounds(List<Value>),
}

/// The largest parts of `new` that were taken from `old`, from left to right.
pub(crate) fn kept(old: &Value, new: &Value) -> Vec<Kept> {
    let old_parts: Vec<&Value> = old.walk(|_| true).take(REACH).collect();
    let is_old = |value: &Value| old_parts.iter().any(|part| part.is(value));
    let were_old = |rounds: &List<Value>| {
        old_parts.iter().any(|part| matches!(part.shape(), Shape::Stars(own) if own.is(rounds)))
    };
    let mut kept = Vec::new();
    let mut pending = vec![Kept::Value(new.clone())];
    for _ in 0..REACH {
        match pending.pop() {
            Some(Kept::Value(value)) if !is_old(&value) => match value.shape() {
                Shape::Seq(v1, v2) => pending.extend([v2, v1].map(|v| Kept::Value(v.clone()))),
                Shape::Left(v) | Shape::Right(v) | Shape::Rec(_, v) => {
                    pending.push(Kept::Value(v.clone()));
                }
                Shape::Stars(rounds) => {
                    if let Some((first, rest)) = rounds.split() {
                        if were_old(rest) {
                            pending.push(Kept::Rounds(rest.clone()));
                        }
                        pending.push(Kept::Value(first.clone()));
                    }
                }
                Shape::Empty | Shape::Char(_) | Shape::Not(_) => {}
            },
            Some(part) => kept.push(part),
            None => break,
        }
    }
    kept
}
