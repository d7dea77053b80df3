//! The terms. They are hash-consed: equal terms are one node, so `==` compares two pointers,
//! and a derivative of a million constructors shares nearly all of them.

mod facts;
mod store;

use std::cell::{Cell, OnceCell};
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

pub(crate) use store::TermBudget;
pub(super) use store::leak;

use super::CharSet;
use super::simplify::Simplified;
use facts::Facts;
use store::{intern, intern_name, intern_set};

/// The constructor at the top of a term, with its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// `0` matches nothing.
    Zero,
    /// `1` matches the empty string.
    One,
    /// Any one character of a set.
    Set(&'static CharSet),
    /// `r1 + r2`
    Alt(Regex, Regex),
    /// `r1 · r2`
    Seq(Regex, Regex),
    /// `r*`
    Star(Regex),
    /// `r⁺`
    Plus(Regex),
    /// `r?`
    Opt(Regex),
    /// `r{n,m}`
    Repeat(Regex, Count),
    /// `~r` matches just what `r` does not.
    Not(Regex),
    /// `(x: r)` is a record: it matches what `r` does, and names that part of the value.
    Rec(&'static str, Regex),
}

/// The bounds of `r{min,max}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Count {
    pub min: u32,
    pub max: Option<u32>,
}

impl Count {
    pub fn allows(self, rounds: usize) -> bool {
        self.min as usize <= rounds && self.max.is_none_or(|max| rounds <= max as usize)
    }

    /// The count that covers both, if they leave no gap between them.
    pub fn joined(self, other: Count) -> Option<Count> {
        let ends_short_of = |low: Count, high: Count| low.max.is_some_and(|max| max + 1 < high.min);
        if ends_short_of(self, other) || ends_short_of(other, self) {
            return None;
        }
        let max = self.max.zip(other.max).map(|(a, b)| a.max(b));
        Some(Count { min: self.min.min(other.min), max })
    }
}

/// Nodes live as long as the program, which makes a term `Copy` and leaves nothing deep to drop.
#[derive(Clone, Copy)]
pub(crate) struct Regex(&'static Node);

struct Node {
    kind: Kind,
    facts: Facts,
    memos: Memos,
}

/// Results that are kept with a term, so that a shared subterm is worked on once.
#[derive(Default)]
pub(super) struct Memos {
    /// The latest derivative, and the character that it is by.
    pub derivative: Cell<Option<(char, Regex)>>,
    /// The term under each simplification.
    pub basic: OnceCell<Box<Simplified>>,
    pub full: OnceCell<Box<Simplified>>,
}

impl Regex {
    pub fn kind(self) -> Kind {
        self.0.kind
    }

    pub(super) fn memos(self) -> &'static Memos {
        &self.0.memos
    }

    /// The number of constructors, counting shared ones each time they occur.
    pub fn size(self) -> usize {
        self.0.facts.size as usize
    }

    /// Does it match the empty string?
    pub fn nullable(self) -> bool {
        self.0.facts.nullable
    }

    /// Does it plainly match nothing? Exact without complements; see `language::is_empty`.
    pub fn zeroable(self) -> bool {
        self.0.facts.zeroable
    }

    /// Does it plainly match every string?
    pub fn universal(self) -> bool {
        self.0.facts.universal
    }

    pub fn has_complement(self) -> bool {
        self.0.facts.has_complement
    }
}

impl Kind {
    /// The terms directly inside, from left to right.
    pub fn parts(self) -> impl DoubleEndedIterator<Item = Regex> {
        use Kind::{Alt, Not, One, Opt, Plus, Rec, Repeat, Seq, Set, Star, Zero};
        let parts = match self {
            Zero | One | Set(_) => [None, None],
            Alt(r1, r2) | Seq(r1, r2) => [Some(r1), Some(r2)],
            Star(r) | Plus(r) | Opt(r) | Repeat(r, _) | Not(r) | Rec(_, r) => [Some(r), None],
        };
        parts.into_iter().flatten()
    }
}

impl PartialEq for Regex {
    fn eq(&self, other: &Regex) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Regex {}

impl Hash for Regex {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl std::fmt::Debug for Regex {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.kind().fmt(out)
    }
}

pub(crate) fn zero() -> Regex {
    intern(Kind::Zero)
}

pub(crate) fn one() -> Regex {
    intern(Kind::One)
}

pub(crate) fn set(chars: CharSet) -> Regex {
    intern(Kind::Set(intern_set(chars)))
}

pub(crate) fn chr(c: char) -> Regex {
    set(CharSet::single(c))
}

pub(crate) fn alt(r1: Regex, r2: Regex) -> Regex {
    intern(Kind::Alt(r1, r2))
}

pub(crate) fn seq(r1: Regex, r2: Regex) -> Regex {
    intern(Kind::Seq(r1, r2))
}

pub(crate) fn star(r: Regex) -> Regex {
    intern(Kind::Star(r))
}

pub(crate) fn plus(r: Regex) -> Regex {
    intern(Kind::Plus(r))
}

pub(crate) fn opt(r: Regex) -> Regex {
    intern(Kind::Opt(r))
}

pub(crate) fn repeat(r: Regex, count: Count) -> Regex {
    intern(Kind::Repeat(r, count))
}

pub(crate) fn not(r: Regex) -> Regex {
    intern(Kind::Not(r))
}

pub(crate) fn rec(name: &str, r: Regex) -> Regex {
    intern(Kind::Rec(intern_name(name), r))
}

/// `r1 + (r2 + …)`, or `0` for none.
pub(crate) fn alts(parts: impl DoubleEndedIterator<Item = Regex>) -> Regex {
    parts.rev().reduce(|rest, part| alt(part, rest)).unwrap_or_else(zero)
}

/// `r1 · (r2 · …)`, or `1` for none.
pub(crate) fn seqs(parts: impl DoubleEndedIterator<Item = Regex>) -> Regex {
    parts.rev().reduce(|rest, part| seq(part, rest)).unwrap_or_else(one)
}

pub(crate) fn literal(text: &str) -> Regex {
    seqs(text.chars().map(chr))
}

/// Names for terms, by which they are printed where they turn up inside others.
pub(crate) type Names = FxHashMap<Regex, String>;
