//! Simplification, with the rectification that undoes it on the way back.

use rustc_hash::FxHashSet;

use super::Kind::*;
use super::rectify::{Function as F, Rect, id};
use super::{Count, Regex, alt, alts, not, one, repeat, seq, zero};
use crate::recursion::deeper;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Simp {
    /// Leave each derivative as it comes
    None,
    /// The seven rules of the lecture
    Basic,
    /// Also flatten alternatives and drop later duplicates, which bounds the size
    #[default]
    Full,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    TimesZero,
    ZeroTimes,
    TimesOne,
    OneTimes,
    PlusZero,
    ZeroPlus,
    Duplicate,
    Flatten,
    NoRounds,
    JoinCounts,
    Covered,
    NotEverything,
}

#[derive(Clone, Copy)]
pub(crate) struct Simplified {
    pub term: Regex,
    pub rectify: Rect,
    /// A bit for each [`Rule`] that fired.
    fired: u16,
}

impl Simplified {
    fn new(term: Regex, rectify: F, fired: u16) -> Simplified {
        Simplified { term, rectify: rectify.stored(), fired }
    }

    fn unchanged(term: Regex) -> Simplified {
        Simplified { term, rectify: id(), fired: 0 }
    }

    fn by(mut self, rule: Rule) -> Simplified {
        self.fired |= rule.bit();
        self
    }

    /// The rules that were used.
    pub fn rules(&self) -> impl Iterator<Item = Rule> {
        Rule::ALL.into_iter().filter(|rule| self.fired & rule.bit() != 0)
    }
}

impl Rule {
    const ALL: [Rule; 12] = [
        Rule::TimesZero,
        Rule::ZeroTimes,
        Rule::TimesOne,
        Rule::OneTimes,
        Rule::PlusZero,
        Rule::ZeroPlus,
        Rule::Duplicate,
        Rule::Flatten,
        Rule::NoRounds,
        Rule::JoinCounts,
        Rule::Covered,
        Rule::NotEverything,
    ];

    fn bit(self) -> u16 {
        1 << self as u16
    }
}

impl Simp {
    pub const ALL: [Simp; 3] = [Simp::None, Simp::Basic, Simp::Full];

    pub fn apply(self, r: Regex) -> Simplified {
        match self {
            Simp::None => Simplified::unchanged(r),
            Simp::Basic => basic(r),
            Simp::Full => full(r),
        }
    }

    pub fn name(self) -> &'static str {
        ["none", "basic", "full"][self as usize]
    }

    pub fn next(self) -> Simp {
        [Simp::Basic, Simp::Full, Simp::None][self as usize]
    }
}

/// Inside out, through sequences and alternatives only.
fn basic(r: Regex) -> Simplified {
    **r.0.basic.get_or_init(|| {
        Box::new(deeper(|| match r.kind() {
            Alt(r1, r2) => alternative(basic(r1), basic(r2)),
            Seq(r1, r2) => sequence(basic(r1), basic(r2)),
            _ => Simplified::unchanged(r),
        }))
    })
}

fn alternative(s1: Simplified, s2: Simplified) -> Simplified {
    let (f1, f2, fired) = (s1.rectify, s2.rectify, s1.fired | s2.fired);
    match (s1.term.kind(), s2.term.kind()) {
        (Zero, _) => Simplified::new(s2.term, F::Right(f2), fired).by(Rule::ZeroPlus),
        (_, Zero) => Simplified::new(s1.term, F::Left(f1), fired).by(Rule::PlusZero),
        _ if s1.term == s2.term => Simplified::new(s1.term, F::Left(f1), fired).by(Rule::Duplicate),
        _ => Simplified::new(alt(s1.term, s2.term), F::Alt(f1, f2), fired),
    }
}

fn sequence(s1: Simplified, s2: Simplified) -> Simplified {
    let (f1, f2, fired) = (s1.rectify, s2.rectify, s1.fired | s2.fired);
    match (s1.term.kind(), s2.term.kind()) {
        (Zero, _) => Simplified::new(zero(), F::Error, fired).by(Rule::ZeroTimes),
        (_, Zero) => Simplified::new(zero(), F::Error, fired).by(Rule::TimesZero),
        (One, _) => Simplified::new(s2.term, F::SeqEmpty1(f1, f2), fired).by(Rule::OneTimes),
        (_, One) => Simplified::new(s1.term, F::SeqEmpty2(f1, f2), fired).by(Rule::TimesOne),
        _ => Simplified::new(seq(s1.term, s2.term), F::Seq(f1, f2), fired),
    }
}

/// The basic rules, and what more it takes for a term to have finitely many derivatives.
fn full(r: Regex) -> Simplified {
    **r.0.full.get_or_init(|| {
        Box::new(deeper(|| match r.kind() {
            Alt(..) => flat_alternative(r),
            Seq(r1, r2) => sequence(full(r1), full(r2)),
            Repeat(_, Count { max: Some(0), .. }) => {
                Simplified::new(one(), F::Mkeps(r), 0).by(Rule::NoRounds)
            }
            Not(body) => complement(full(body)),
            _ => Simplified::unchanged(r),
        }))
    })
}

/// The value of a complement is just its text, so nothing inside it needs rectifying.
fn complement(body: Simplified) -> Simplified {
    if body.term.universal() {
        return Simplified::new(zero(), F::Error, body.fired).by(Rule::NotEverything);
    }
    Simplified::new(not(body.term), F::Id, body.fired)
}

/// Lists the branches of nested alternatives and keeps the first of equal ones, which is the one
/// that POSIX would choose.
fn flat_alternative(r: Regex) -> Simplified {
    let mut kept: Vec<(Regex, Rect)> = Vec::new();
    let mut seen = FxHashSet::default();
    let mut fired = 0;
    // Each with the way back to a value of `r`, and whether it is simplified already.
    let mut pending = vec![(r, id(), false)];
    while let Some((branch, back, simplified)) = pending.pop() {
        match branch.kind() {
            Zero => fired |= if kept.is_empty() { Rule::ZeroPlus } else { Rule::PlusZero }.bit(),
            _ if !seen.insert((branch, simplified)) => fired |= Rule::Duplicate.bit(),
            Alt(r1, r2) => {
                pending.push((r2, F::Compose(back, F::Right(id()).stored()).stored(), simplified));
                pending.push((r1, F::Compose(back, F::Left(id()).stored()).stored(), simplified));
                if matches!(r1.kind(), Alt(..)) {
                    fired |= Rule::Flatten.bit();
                }
            }
            _ if !simplified => {
                let simple = full(branch);
                fired |= simple.fired;
                if matches!(simple.term.kind(), Alt(..)) && !pending.is_empty() {
                    fired |= Rule::Flatten.bit();
                }
                let back = if simple.term.kind() == Zero {
                    id()
                } else {
                    F::Compose(back, simple.rectify).stored()
                };
                pending.push((simple.term, back, true));
            }
            _ if kept
                .iter()
                .rev()
                .take(COVERS_TRIED)
                .any(|(earlier, _)| covers(*earlier, branch, COVER_DEPTH)) =>
            {
                fired |= Rule::Covered.bit()
            }
            _ => match kept
                .last_mut()
                .and_then(|last| Some((join_counts(*last, (branch, back))?, last)))
            {
                Some((joined, last)) => (*last, fired) = (joined, fired | Rule::JoinCounts.bit()),
                None => kept.push((branch, back)),
            },
        }
    }
    let term = alts(kept.iter().map(|(branch, _)| *branch));
    if term == r {
        return Simplified::unchanged(r);
    }
    let rectify = kept
        .iter()
        .rev()
        .map(|(_, back)| *back)
        .reduce(|rest, first| F::Case(first, rest).stored());
    Simplified { term, rectify: rectify.unwrap_or_else(|| F::Error.stored()), fired }
}

/// Bounds on the search for a covering branch, which keep it from being quadratic.
const COVERS_TRIED: usize = 4;
const COVER_DEPTH: usize = 8;

/// Is `narrow` just `wide` with narrower counts? Then POSIX never takes it after `wide`, and dropping it
/// keeps `(a{1,n}){1,n}` small.
fn covers(wide: Regex, narrow: Regex, depth: usize) -> bool {
    match (wide.kind(), narrow.kind()) {
        _ if wide == narrow => true,
        _ if depth == 0 || wide.size() != narrow.size() => false,
        (Repeat(body, count), Repeat(other, fewer)) => {
            body == other && count.joined(fewer) == Some(count)
        }
        (Seq(r1, r2), Seq(s1, s2)) | (Alt(r1, r2), Alt(s1, s2)) => {
            covers(r1, s1, depth - 1) && covers(r2, s2, depth - 1)
        }
        _ => false,
    }
}

/// Keeps `(a?){n}a{n}` small. Rounds of a set are single characters, so the number of rounds
/// says which of the two branches matched.
fn join_counts((r1, f1): (Regex, Rect), (r2, f2): (Regex, Rect)) -> Option<(Regex, Rect)> {
    let (Repeat(body, first), Repeat(other, second)) = (r1.kind(), r2.kind()) else { return None };
    let count = first.joined(second).filter(|_| body == other && matches!(body.kind(), Set(_)))?;
    Some((repeat(body, count), F::ByCount(first, f1, f2).stored()))
}
