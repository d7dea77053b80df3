//! What the parsers of a grammar return. A result is the rule that made it and the results of that
//! rule's parts, so a tree is shared by all the trees that it is a part of.

use std::cmp::Reverse;
use std::iter::Sum;
use std::ops::{Mul, Range};

use crate::grammar::RuleId;
use crate::index::index_type;

/// More results than this with one rest are packed into one [`Pair`], and counted.
const MOST_LISTED: Tally = Tally(3);

/// A number of results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tally(pub u64);

impl Tally {
    pub const ONE: Tally = Tally(1);
    /// Stands for every finite number from here on.
    pub const HUGE: Tally = Tally(1_000_000_000_000);
    pub const INFINITE: Tally = Tally(u64::MAX);

    fn combined(self, other: Tally, operation: fn(u64, u64) -> u64) -> Tally {
        if self == Tally::INFINITE || other == Tally::INFINITE {
            return Tally::INFINITE;
        }
        Tally(operation(self.0, other.0)).min(Tally::HUGE)
    }
}

impl Mul for Tally {
    type Output = Tally;

    fn mul(self, other: Tally) -> Tally {
        self.combined(other, u64::saturating_mul)
    }
}

impl Sum for Tally {
    fn sum<Tallies: Iterator<Item = Tally>>(tallies: Tallies) -> Tally {
        tallies.fold(Tally(0), |sum, tally| sum.combined(tally, u64::saturating_add))
    }
}

index_type!(
    /// A pair that a call has returned.
    PairId
);

/// The result of one symbol of a rule.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    /// The token with this index.
    Token(u32),
    Returned(PairId),
}

/// A result with its rest.
#[derive(Clone)]
pub(crate) struct Pair {
    /// What it has read. Its rest is all that follows.
    pub tokens: Range<u32>,
    /// How many results it stands for. `rule` and `parts` are those of the first.
    pub count: Tally,
    pub rule: RuleId,
    pub parts: Vec<Part>,
}

/// Orders pairs by their rests, shortest first, and packs those of a rest that has many.
pub(super) fn packed(mut pairs: Vec<Pair>) -> Vec<Pair> {
    if pairs.len() <= 1 {
        return pairs;
    }
    pairs.sort_by_key(|pair| Reverse(pair.tokens.end));
    let mut set = Vec::new();
    for alike in by_rest(&pairs) {
        let count = total(alike);
        if count <= MOST_LISTED {
            set.extend_from_slice(alike);
        } else {
            set.push(Pair { count, ..alike[0].clone() });
        }
    }
    set
}

/// The pairs of an ordered set, a rest at a time.
pub(crate) fn by_rest(set: &[Pair]) -> impl Iterator<Item = &[Pair]> {
    set.chunk_by(|one, other| one.tokens.end == other.tokens.end)
}

/// The number of results that some pairs stand for.
pub(crate) fn total(pairs: &[Pair]) -> Tally {
    pairs.iter().map(|pair| pair.count).sum()
}

/// All that has been returned, in two arrays, as a long input has millions of pairs.
#[derive(Default)]
pub(super) struct Returned {
    pairs: Vec<StoredPair>,
    parts: Vec<StoredPart>,
}

/// A [`Part`] in four bytes. The lowest bit is set for a pair.
#[derive(Clone, Copy)]
struct StoredPart(u32);

impl StoredPart {
    fn of(part: Part) -> StoredPart {
        match part {
            Part::Token(at) => StoredPart(at << 1),
            Part::Returned(id) => StoredPart((id.0 << 1) | 1),
        }
    }

    fn part(self) -> Part {
        let index = self.0 >> 1;
        if self.0 & 1 == 0 { Part::Token(index) } else { Part::Returned(PairId(index)) }
    }
}

pub(super) struct StoredPair {
    pub tokens: Range<u32>,
    pub count: Tally,
    rule: RuleId,
    /// Its parts go on up to those of the next pair.
    first_part: u32,
}

impl Returned {
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Gives the numbers of the new pairs.
    pub fn add(&mut self, set: Vec<Pair>) -> Range<u32> {
        let first = self.len() as u32;
        for Pair { tokens, count, rule, parts } in set {
            let first_part = self.parts.len() as u32;
            self.pairs.push(StoredPair { tokens, count, rule, first_part });
            self.parts.extend(parts.into_iter().map(StoredPart::of));
        }
        first..self.len() as u32
    }

    /// A pair without its parts, which is quicker to get.
    pub fn outline(&self, id: PairId) -> &StoredPair {
        &self.pairs[id.index()]
    }

    pub fn get(&self, id: PairId) -> Pair {
        let StoredPair { ref tokens, count, rule, first_part } = self.pairs[id.index()];
        let next = self.pairs.get(id.index() + 1);
        let end = next.map_or(self.parts.len(), |next| next.first_part as usize);
        let parts = self.parts[first_part as usize..end].iter().map(|own| own.part()).collect();
        Pair { tokens: tokens.clone(), count, rule, parts }
    }
}
