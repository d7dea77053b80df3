//! The clauses of `der`, `nullable`, `mkeps` and `inj` as they are shown, each with its reason and
//! the calls that it makes. Results come from `regex::derivative` alone, and the tests hold the
//! text of every equation here equal to it.

mod instance;
mod simplification;
#[cfg(test)]
mod tests;

pub(crate) use instance::character;
pub(crate) use simplification::{
    simplification_equation, simplification_equations, undoing_function,
};

use crate::regex::Kind::{Alt, Not, One, Opt, Plus, Rec, Repeat, Seq, Set, Star, Zero};
use crate::regex::value::{Shape, Value};
use crate::regex::{Count, Regex};

#[derive(Clone, PartialEq)]
pub(crate) enum Call {
    Der(char, Regex),
    Nullable(Regex),
    Mkeps(Regex),
    Inj(Regex, char, Value),
}

/// One line of a definition.
pub(crate) struct Clause {
    pub equation: &'static str,
    pub why: &'static str,
    /// The calls that its right side makes.
    pub calls: Vec<Call>,
}

fn clause<const N: usize>(equation: &'static str, why: &'static str, calls: [Call; N]) -> Clause {
    Clause { equation, why, calls: calls.into() }
}

impl Call {
    pub fn clause(&self) -> Clause {
        match self {
            Call::Der(c, r) => der_clause(*c, *r),
            Call::Nullable(r) => nullable_clause(*r),
            Call::Mkeps(r) => mkeps_clause(*r),
            Call::Inj(r, c, v) => inj_clause(*r, *c, v),
        }
    }

    /// The term that it is about.
    pub fn term(&self) -> Regex {
        match self {
            Call::Der(_, r) | Call::Nullable(r) | Call::Mkeps(r) | Call::Inj(r, ..) => *r,
        }
    }

    /// The first `most` calls in the order in which they are made, each with its depth.
    pub fn unfolded(&self, most: usize) -> Vec<(usize, Call)> {
        let mut made = Vec::new();
        let mut pending = vec![(0, self.clone())];
        while made.len() < most
            && let Some((depth, call)) = pending.pop()
        {
            for inner in call.clause().calls.into_iter().rev() {
                pending.push((depth + 1, inner));
            }
            made.push((depth, call));
        }
        made
    }

    /// Does it go past the first part of a sequence? Those clauses are hard to apply from memory.
    pub fn passes_over_a_part(&self) -> bool {
        match (self, self.term().kind()) {
            (Call::Der(..), Seq(first, _)) => first.nullable(),
            (Call::Inj(_, _, v), Seq(..)) => matches!(v.shape(), Shape::Right(_)),
            _ => false,
        }
    }
}

fn der_clause(c: char, r: Regex) -> Clause {
    let der = |r| Call::Der(c, r);
    match r.kind() {
        Zero => clause("der x 0 = 0", "0 matches nothing, and no character changes that.", []),
        One => clause(
            "der x 1 = 0",
            "1 matches only the empty string, so it cannot take a character.",
            [],
        ),
        Set(set) if set.contains(c) => clause(
            "der x y = 1, if y is x, or a set that has x",
            "The character fits, and nothing is left to match.",
            [],
        ),
        Set(_) => clause(
            "der x y = 0, if y is another character, or a set that lacks x",
            "The character does not fit.",
            [],
        ),
        Alt(r1, r2) => clause(
            "der x (r + s) = der x r + der x s",
            "Each alternative gets to try the character.",
            [der(r1), der(r2)],
        ),
        Seq(r1, r2) if r1.nullable() => clause(
            "der x (r · s) = (der x r) · s + der x s, if nullable r",
            "The first part is nullable, so either part may take the character.",
            [Call::Nullable(r1), der(r1), der(r2)],
        ),
        Seq(r1, _) => clause(
            "der x (r · s) = (der x r) · s, if not nullable r",
            "The first part is not nullable, so it must take the character.",
            [Call::Nullable(r1), der(r1)],
        ),
        Star(body) => clause(
            "der x (r*) = (der x r) · r*",
            "The character begins a round, and more rounds may follow it.",
            [der(body)],
        ),
        Plus(body) => clause(
            "der x (r⁺) = (der x r) · r*",
            "The character begins the one round that is needed; more may follow.",
            [der(body)],
        ),
        Opt(body) => clause(
            "der x (r?) = der x r",
            "There is a character, so the optional part must be present.",
            [der(body)],
        ),
        Repeat(_, Count { max: Some(0), .. }) => {
            clause("der x (r{0}) = 0", "No round is left to take the character.", [])
        }
        Repeat(body, _) => clause(
            "der x (r{n,m}) = (der x r) · r{n-1,m-1}",
            "The character begins a round, so the counters go down by one.",
            [der(body)],
        ),
        Not(body) => clause(
            "der x (~r) = ~(der x r)",
            "What follows must be what the inner part rejects after this character.",
            [der(body)],
        ),
        Rec(_, body) => clause(
            "der x (name: r) = der x r",
            "A record does not change what matches; inj will put its name back.",
            [der(body)],
        ),
    }
}

fn nullable_clause(r: Regex) -> Clause {
    use Call::Nullable;
    match r.kind() {
        Zero => clause("nullable 0 = false", "0 matches nothing at all.", []),
        One => clause("nullable 1 = true", "1 matches the empty string.", []),
        Set(_) => clause("nullable y = false", "A character is still needed.", []),
        Alt(r1, r2) => clause(
            "nullable (r + s) = nullable r or nullable s",
            "One alternative that matches the empty string is enough.",
            [Nullable(r1), Nullable(r2)],
        ),
        Seq(r1, r2) => clause(
            "nullable (r · s) = nullable r and nullable s",
            "Both parts have to match the empty string.",
            [Nullable(r1), Nullable(r2)],
        ),
        Star(_) => clause("nullable (r*) = true", "No rounds at all match the empty string.", []),
        Opt(_) => clause("nullable (r?) = true", "The optional part may be absent.", []),
        Plus(body) => clause(
            "nullable (r⁺) = nullable r",
            "One round is needed, so it would have to be empty.",
            [Nullable(body)],
        ),
        Repeat(_, Count { min: 0, .. }) => {
            clause("nullable (r{0,m}) = true", "No more rounds are needed.", [])
        }
        Repeat(body, _) => clause(
            "nullable (r{n,m}) = nullable r, if n > 0",
            "Rounds are still needed, so they would have to be empty.",
            [Nullable(body)],
        ),
        Not(body) => clause(
            "nullable (~r) = not (nullable r)",
            "A complement matches just what its inner part does not.",
            [Nullable(body)],
        ),
        Rec(_, body) => clause(
            "nullable (name: r) = nullable r",
            "A record does not change what matches.",
            [Nullable(body)],
        ),
    }
}

fn mkeps_clause(r: Regex) -> Clause {
    use Call::{Mkeps, Nullable};
    match r.kind() {
        Zero | Set(_) => unreachable!("mkeps is only called on nullable terms"),
        One => clause("mkeps 1 = Empty", "1 matches the empty string in just one way.", []),
        Alt(r1, _) if r1.nullable() => clause(
            "mkeps (r + s) = Left(mkeps r), if nullable r",
            "The left alternative is nullable, and POSIX prefers the left.",
            [Nullable(r1), Mkeps(r1)],
        ),
        Alt(r1, r2) => clause(
            "mkeps (r + s) = Right(mkeps s), if not nullable r",
            "Only the right alternative matches the empty string.",
            [Nullable(r1), Mkeps(r2)],
        ),
        Seq(r1, r2) => clause(
            "mkeps (r · s) = Seq(mkeps r, mkeps s)",
            "Both parts match the empty string.",
            [Mkeps(r1), Mkeps(r2)],
        ),
        Star(_) => {
            clause("mkeps (r*) = Stars[]", "A star matches the empty string with no rounds.", [])
        }
        Plus(body) => clause(
            "mkeps (r⁺) = Stars[mkeps r]",
            "The one round that is needed is empty.",
            [Mkeps(body)],
        ),
        Repeat(_, Count { min: 0, .. }) => {
            clause("mkeps (r{0,m}) = Stars[]", "No more rounds are needed.", [])
        }
        Repeat(body, _) => clause(
            "mkeps (r{n,m}) = Stars[mkeps r, … n times]",
            "The rounds that are still needed are empty.",
            [Mkeps(body)],
        ),
        Opt(body) if body.nullable() => clause(
            "mkeps (r?) = Left(mkeps r), if nullable r",
            "The optional part can be present and empty, which POSIX prefers.",
            [Mkeps(body)],
        ),
        Opt(_) => clause(
            "mkeps (r?) = Right(Empty), if not nullable r",
            "The optional part is absent, which counts as the right alternative.",
            [],
        ),
        Not(_) => clause(
            "mkeps (~r) = Not(\"\")",
            "A complement records only the text that it matched.",
            [],
        ),
        Rec(_, body) => clause(
            "mkeps (name: r) = Rec(name, mkeps r)",
            "The record names an empty match.",
            [Mkeps(body)],
        ),
    }
}

fn inj_clause(r: Regex, c: char, v: &Value) -> Clause {
    let inj = |r, v: &Value| Call::Inj(r, c, v.clone());
    match (r.kind(), v.shape()) {
        (Rec(_, body), _) => clause(
            "inj (name: r) x v = Rec(name, inj r x v)",
            "The character begins this record, so its name goes back on.",
            [inj(body, v)],
        ),
        (Opt(body), _) => clause(
            "inj (r?) x v = Left(inj r x v)",
            "The optional part took the character, so it is present.",
            [inj(body, v)],
        ),
        (Set(_), _) => clause(
            "inj y x Empty = Char(x), if y is x, or a set that has x",
            "The expression is a single character or class, and matched it here.",
            [],
        ),
        (Alt(r1, _), Shape::Left(v1)) => clause(
            "inj (r + s) x Left(v) = Left(inj r x v)",
            "The left alternative matched, so the character goes back there.",
            [inj(r1, v1)],
        ),
        (Alt(_, r2), Shape::Right(v2)) => clause(
            "inj (r + s) x Right(v) = Right(inj s x v)",
            "The right alternative matched, so the character goes back there.",
            [inj(r2, v2)],
        ),
        (Seq(r1, _), Shape::Seq(v1, _)) => clause(
            "inj (r · s) x Seq(v, w) = Seq(inj r x v, w)",
            "The first part is not nullable, so it took the character.",
            [inj(r1, v1)],
        ),
        (Seq(r1, _), Shape::Left(pair)) => clause(
            "inj (r · s) x Left(Seq(v, w)) = Seq(inj r x v, w)",
            "The given value is a Left, so the first part took the character.",
            [inj(r1, pair.halves().0)],
        ),
        (Seq(r1, r2), Shape::Right(v2)) => clause(
            "inj (r · s) x Right(v) = Seq(mkeps r, inj s x v)",
            "The given value is a Right, so the second part took the character.",
            [Call::Mkeps(r1), inj(r2, v2)],
        ),
        (Star(body) | Plus(body) | Repeat(body, _), Shape::Seq(first, _)) => clause(
            match r.kind() {
                Star(_) => "inj (r*) x Seq(v, Stars vs) = Stars(inj r x v :: vs)",
                Plus(_) => "inj (r⁺) x Seq(v, Stars vs) = Stars(inj r x v :: vs)",
                _ => "inj (r{n,m}) x Seq(v, Stars vs) = Stars(inj r x v :: vs)",
            },
            "The character began a round, which goes to the front of the list.",
            [inj(body, first)],
        ),
        (Not(_), _) => clause(
            "inj (~r) x Not(xs) = Not(x :: xs)",
            "The character joins the text that the complement matched.",
            [],
        ),
        _ => unreachable!("inj is only given values of the derivative"),
    }
}
