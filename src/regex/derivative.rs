//! The three functions of Sulzmann and Lu's lexer: `der`, `mkeps` and `inj`.

use super::Kind::{Alt, Not, One, Opt, Plus, Rec, Repeat, Seq, Set, Star, Zero};
use super::value::{List, Value};
use super::{Count, Regex, alt, not, one, repeat, seq, star, zero};
use crate::recursion::deeper;

/// The derivative of `r` by `c`: what is left to match once `c` has been seen (Brzozowski 1964).
pub(crate) fn der(c: char, r: Regex) -> Regex {
    remembered(c, r, || match r.kind() {
        Zero | One => zero(),
        Set(set) if set.contains(c) => one(),
        Set(_) => zero(),
        Alt(r1, r2) => alt(der(c, r1), der(c, r2)),
        Seq(r1, r2) if r1.nullable() => alt(seq(der(c, r1), r2), der(c, r2)),
        Seq(r1, r2) => seq(der(c, r1), r2),
        Star(body) | Plus(body) => seq(der(c, body), star(body)),
        Opt(body) | Rec(_, body) => der(c, body),
        Repeat(_, Count { max: Some(0), .. }) => zero(),
        Repeat(body, count) => seq(der(c, body), one_round_fewer(body, count)),
        Not(body) => not(der(c, body)),
    })
}

fn one_round_fewer(body: Regex, count: Count) -> Regex {
    match (count.min.saturating_sub(1), count.max.map(|max| max - 1)) {
        (0, None) => star(body),
        (min, max) => repeat(body, Count { min, max }),
    }
}

/// A term keeps its latest derivative, so that a shared subterm is derived once.
fn remembered(c: char, r: Regex, derive: impl FnOnce() -> Regex) -> Regex {
    let memo = &r.memos().derivative;
    match memo.get() {
        Some((by, derivative)) if by == c => derivative,
        _ => {
            let derivative = deeper(derive);
            memo.set(Some((c, derivative)));
            derivative
        }
    }
}

/// How the nullable `r` matches the empty string, preferring the left.
pub(crate) fn mkeps(r: Regex) -> Value {
    deeper(|| match r.kind() {
        One => Value::empty(),
        Alt(r1, _) if r1.nullable() => Value::left(mkeps(r1)),
        Alt(_, r2) => Value::right(mkeps(r2)),
        Seq(r1, r2) => Value::seq(mkeps(r1), mkeps(r2)),
        Star(_) | Repeat(_, Count { min: 0, .. }) => Value::stars(List::new()),
        Plus(body) => Value::stars(List::new().with_first(mkeps(body))),
        Repeat(body, count) => Value::stars(List::repeated(&mkeps(body), count.min as usize)),
        Opt(body) if body.nullable() => Value::left(mkeps(body)),
        Opt(_) => Value::right(Value::empty()),
        Not(_) => Value::not(List::new()),
        Rec(name, body) => Value::rec(name, mkeps(body)),
        Zero | Set(_) => unreachable!("mkeps is only called on nullable terms"),
    })
}

/// Turns a value for `der(c, r)` into one for `r`, by putting `c` back in at the front.
pub(crate) fn inj(r: Regex, c: char, v: &Value) -> Value {
    use super::value::Shape as V;
    deeper(|| match (r.kind(), v.shape()) {
        (Rec(name, body), _) => Value::rec(name, inj(body, c, v)),
        (Opt(body), _) => Value::left(inj(body, c, v)),
        (Set(_), V::Empty) => Value::char(c),
        (Alt(r1, _), V::Left(v1)) => Value::left(inj(r1, c, v1)),
        (Alt(_, r2), V::Right(v2)) => Value::right(inj(r2, c, v2)),
        (Seq(r1, _), V::Seq(v1, v2)) => Value::seq(inj(r1, c, v1), v2.clone()),
        (Seq(r1, _), V::Left(pair)) => {
            let (v1, v2) = pair.halves();
            Value::seq(inj(r1, c, v1), v2.clone())
        }
        (Seq(r1, r2), V::Right(v2)) => Value::seq(mkeps(r1), inj(r2, c, v2)),
        (Star(body) | Plus(body) | Repeat(body, _), V::Seq(first, more)) => {
            Value::stars(more.rounds().with_first(inj(body, c, first)))
        }
        (Not(_), V::Not(text)) => Value::not(text.with_first(c)),
        _ => unreachable!("inj is only given values of the derivative"),
    })
}
