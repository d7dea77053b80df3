//! The terms. They are hash-consed: equal terms are one node, so `==` compares two pointers,
//! and a derivative of a million constructors shares nearly all of them.

use std::cell::{Cell, OnceCell, RefCell};
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::Simplified;
use super::{Alphabet, CharSet};
use crate::source::{Result, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Zero,
    One,
    Set(&'static CharSet),
    Alt(Regex, Regex),
    Seq(Regex, Regex),
    Star(Regex),
    Plus(Regex),
    Opt(Regex),
    Repeat(Regex, Count),
    Not(Regex),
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
        let reaches = |low: Count, high: Count| low.max.is_none_or(|max| high.min <= max + 1);
        let max = self.max.zip(other.max).map(|(a, b)| a.max(b));
        (reaches(self, other) && reaches(other, self))
            .then_some(Count { min: self.min.min(other.min), max })
    }
}

/// Nodes live as long as the program, which makes a term `Copy` and leaves nothing deep to drop.
#[derive(Clone, Copy)]
pub(crate) struct Regex(pub(super) &'static Node);

pub(super) struct Node {
    kind: Kind,
    facts: Facts,
    /// The latest derivative, so that a shared subterm is derived once.
    pub derivative: Cell<Option<(char, Regex)>>,
    pub basic: OnceCell<Box<Simplified>>,
    pub full: OnceCell<Box<Simplified>>,
}

#[derive(Clone, Copy)]
struct Facts {
    size: u32,
    nullable: bool,
    zeroable: bool,
    universal: bool,
    has_complement: bool,
}

impl Regex {
    pub fn kind(self) -> Kind {
        self.0.kind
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
    pub fn parts(self) -> impl DoubleEndedIterator<Item = Regex> {
        use Kind::*;
        let parts = match self {
            Zero | One | Set(_) => [None, None],
            Alt(r1, r2) | Seq(r1, r2) => [Some(r1), Some(r2)],
            Star(r) | Plus(r) | Opt(r) | Repeat(r, _) | Not(r) | Rec(_, r) => [Some(r), None],
        };
        parts.into_iter().flatten()
    }

    fn facts(self) -> Facts {
        use Kind::*;
        let nullable = match self {
            Zero | Set(_) => false,
            One | Star(_) | Opt(_) => true,
            Alt(r1, r2) => r1.nullable() || r2.nullable(),
            Seq(r1, r2) => r1.nullable() && r2.nullable(),
            Plus(r) | Rec(_, r) => r.nullable(),
            Repeat(r, count) => count.min == 0 || r.nullable(),
            Not(r) => !r.nullable(),
        };
        let zeroable = match self {
            Zero => true,
            Set(set) => set.is_empty(),
            One | Star(_) | Opt(_) => false,
            Alt(r1, r2) => r1.zeroable() && r2.zeroable(),
            Seq(r1, r2) => r1.zeroable() || r2.zeroable(),
            Plus(r) | Rec(_, r) => r.zeroable(),
            Repeat(r, count) => count.min > 0 && r.zeroable(),
            Not(r) => r.universal(),
        };
        let universal = match self {
            Zero | One | Set(_) | Repeat(..) => false,
            Alt(r1, r2) => r1.universal() || r2.universal(),
            Seq(r1, r2) => nullable && (r1.universal() || r2.universal()),
            Star(r) => r.universal() || matches!(r.kind(), Set(set) if set.is_all()),
            Plus(r) | Opt(r) | Rec(_, r) => r.universal(),
            Not(r) => r.zeroable(),
        };
        let size = self.parts().fold(1u32, |size, part| size.saturating_add(part.0.facts.size));
        let has_complement = matches!(self, Not(_)) || self.parts().any(Regex::has_complement);
        Facts { size, nullable, zeroable, universal, has_complement }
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

#[derive(Default)]
struct Store {
    terms: FxHashMap<Kind, Regex>,
    sets: FxHashSet<&'static CharSet>,
    names: FxHashSet<&'static str>,
}

thread_local! {
    static STORE: RefCell<Store> = RefCell::default();
    static MADE: Cell<usize> = const { Cell::new(0) };
}

/// Counts an allocation that is never freed against the [`TermBudget`]s.
pub(super) fn count_stored() {
    MADE.set(MADE.get() + 1);
}

/// Bounds the memory that one piece of work leaves in the store.
#[derive(Default)]
pub(crate) struct TermBudget(usize);

impl TermBudget {
    /// Makes a term, and checks its size and all that this budget has paid for.
    pub fn spend(&mut self, make: impl FnOnce() -> Regex) -> Result<Regex> {
        let before = MADE.get();
        let made = make();
        self.0 += MADE.get() - before;
        limits::TERMS.check(self.0)?;
        limits::DERIVATIVE_SIZE.check(made.size())?;
        Ok(made)
    }
}

fn intern(kind: Kind) -> Regex {
    STORE.with_borrow_mut(|store| {
        *store.terms.entry(kind).or_insert_with(|| {
            count_stored();
            let (derivative, basic, full) = Default::default();
            Regex(Box::leak(Box::new(Node { kind, facts: kind.facts(), derivative, basic, full })))
        })
    })
}

pub(crate) fn zero() -> Regex {
    intern(Kind::Zero)
}

pub(crate) fn one() -> Regex {
    intern(Kind::One)
}

pub(crate) fn set(chars: CharSet) -> Regex {
    intern(Kind::Set(STORE.with_borrow_mut(|store| {
        let chars = store.sets.get(&chars).copied().unwrap_or_else(|| Box::leak(Box::new(chars)));
        store.sets.insert(chars);
        chars
    })))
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
    let name = STORE.with_borrow_mut(|store| {
        let name = store.names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
        store.names.insert(name);
        name
    });
    intern(Kind::Rec(name, r))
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

/// The classes of characters that these terms can tell apart.
pub(crate) fn alphabet(terms: &[Regex]) -> Alphabet {
    let (mut pending, mut seen, mut sets) = (terms.to_vec(), FxHashSet::default(), Vec::new());
    while let Some(r) = pending.pop() {
        if seen.insert(r) {
            if let Kind::Set(set) = r.kind() {
                sets.push(set);
            }
            pending.extend(r.kind().parts());
        }
    }
    Alphabet::new(&sets)
}

/// Names for terms, by which they are printed where they turn up inside others.
pub(crate) type Names = FxHashMap<Regex, String>;
