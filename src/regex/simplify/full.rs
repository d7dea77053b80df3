//! The basic rules, and what more it takes for a term to have finitely many derivatives
//! (Brzozowski 1964). Nested alternatives become one list of branches:
//!
//! ```text
//! (r + s) + t   = r + (s + t)
//! r + … + r     = r + …          the first is kept, as it is the one that POSIX would choose
//! ```
//!
//! Four more rules keep counts and complements small:
//!
//! ```text
//! r{0}          = 1
//! c{n} + c{n+1} = c{n,n+1}       for a set c, and any counts that leave no gap
//! r + s         = r              if s is r with narrower counts
//! ~(ALL* + r)   = 0
//! ```

use rustc_hash::FxHashSet;

use super::basic::sequence;
use super::simplified::{Rule, Rules, Simplified, remembered};
use crate::regex::Kind::{Alt, Not, Repeat, Seq, Set, Zero};
use crate::regex::rectify::{Function, Rect, id};
use crate::regex::{Count, Regex, alts, not, one, repeat, zero};

/// A branch is compared with so many before it, and so deeply, or the search would be quadratic.
const COVERS_TRIED: usize = 4;
const COVER_DEPTH: usize = 8;

pub(super) fn simp(r: Regex) -> Simplified {
    remembered(&r.memos().full, || match r.kind() {
        Alt(..) => alternative(r),
        Seq(r1, r2) => sequence(simp(r1), simp(r2)),
        Repeat(_, Count { max: Some(0), .. }) => {
            Simplified::new(one(), Function::Mkeps(r)).by(Rule::NoRounds)
        }
        Not(body) => complement(simp(body)),
        _ => Simplified::unchanged(r),
    })
}

/// The value of a complement is just its text, so nothing inside it needs rectifying.
fn complement(body: Simplified) -> Simplified {
    if body.term.universal() {
        return Simplified::new(zero(), Function::Error).by(Rule::NotEverything).after(body);
    }
    Simplified::unchanged(not(body.term)).after(body)
}

fn alternative(r: Regex) -> Simplified {
    let mut flattening = Flattening::default();
    flattening.pending.push((Branch { term: r, back: id() }, Progress::Raw));
    while let Some((branch, progress)) = flattening.pending.pop() {
        flattening.visit(branch, progress);
    }
    let Flattening { kept, used, .. } = flattening;

    let term = alts(kept.iter().map(|branch| branch.term));
    if term == r {
        return Simplified::unchanged(r);
    }
    let ways_back = kept.iter().map(|branch| branch.back);
    let rectify = match ways_back.rev().reduce(|rest, first| Function::Case(first, rest).stored()) {
        Some(by_case) => by_case,
        None => Function::Error.stored(),
    };
    Simplified { term, rectify, used }
}

/// A part of an alternative.
#[derive(Clone, Copy)]
struct Branch {
    term: Regex,
    /// Turns a value of `term` into one of the whole alternative.
    back: Rect,
}

impl Branch {
    /// A term whose values `rectify` turns into those of this branch.
    fn leading_to(self, term: Regex, rectify: Rect) -> Branch {
        Branch { term, back: Function::Compose(self.back, rectify).stored() }
    }
}

/// A branch is visited twice, since it may turn out to be an alternative once it is simplified.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Raw,
    Simplified,
}

/// Lists the branches of nested alternatives from left to right.
#[derive(Default)]
struct Flattening {
    kept: Vec<Branch>,
    /// The leftmost is last.
    pending: Vec<(Branch, Progress)>,
    seen: FxHashSet<(Regex, Progress)>,
    used: Rules,
}

impl Flattening {
    fn visit(&mut self, branch: Branch, progress: Progress) {
        if matches!(branch.term.kind(), Zero) {
            self.used.insert(if self.kept.is_empty() { Rule::ZeroPlus } else { Rule::PlusZero });
        } else if !self.seen.insert((branch.term, progress)) {
            self.used.insert(Rule::Duplicate);
        } else if let Alt(r1, r2) = branch.term.kind() {
            if matches!(r1.kind(), Alt(..)) {
                self.used.insert(Rule::Flatten);
            }
            self.pending.push((branch.leading_to(r2, Function::Right(id()).stored()), progress));
            self.pending.push((branch.leading_to(r1, Function::Left(id()).stored()), progress));
        } else if progress == Progress::Raw {
            self.simplify(branch);
        } else {
            self.keep(branch);
        }
    }

    fn simplify(&mut self, branch: Branch) {
        let simple = simp(branch.term);
        self.used = self.used.union(simple.used);
        if matches!(simple.term.kind(), Alt(..)) && !self.pending.is_empty() {
            self.used.insert(Rule::Flatten);
        }
        let simplified = if matches!(simple.term.kind(), Zero) {
            // It is about to be dropped, so a way back would only take up memory.
            Branch { term: simple.term, back: id() }
        } else {
            branch.leading_to(simple.term, simple.rectify)
        };
        self.pending.push((simplified, Progress::Simplified));
    }

    /// Adds a branch to the list, unless one that is there already can stand for it.
    fn keep(&mut self, branch: Branch) {
        let mut latest = self.kept.iter().rev().take(COVERS_TRIED);
        if latest.any(|earlier| covers(earlier.term, branch.term, COVER_DEPTH)) {
            self.used.insert(Rule::Covered);
        } else if let Some(last) = self.kept.last_mut()
            && let Some(joined) = join_counts(*last, branch)
        {
            *last = joined;
            self.used.insert(Rule::JoinCounts);
        } else {
            self.kept.push(branch);
        }
    }
}

/// Is `narrow` just `wide` with narrower counts? Then POSIX never takes it after `wide`, and
/// dropping it keeps `(a{1,n}){1,n}` small.
fn covers(wide: Regex, narrow: Regex, depth: usize) -> bool {
    if wide == narrow {
        return true;
    }
    if depth == 0 || wide.size() != narrow.size() {
        return false;
    }
    match (wide.kind(), narrow.kind()) {
        (Repeat(body, count), Repeat(other_body, fewer)) => {
            body == other_body && count.joined(fewer) == Some(count)
        }
        (Seq(r1, r2), Seq(s1, s2)) | (Alt(r1, r2), Alt(s1, s2)) => {
            covers(r1, s1, depth - 1) && covers(r2, s2, depth - 1)
        }
        _ => false,
    }
}

/// Keeps `(a?){n}a{n}` small. Rounds of a set are single characters, so the number of rounds
/// says which of the two branches matched.
fn join_counts(first: Branch, second: Branch) -> Option<Branch> {
    let Repeat(body, count1) = first.term.kind() else { return None };
    let Repeat(other_body, count2) = second.term.kind() else { return None };
    if body != other_body || !matches!(body.kind(), Set(_)) {
        return None;
    }
    let term = repeat(body, count1.joined(count2)?);
    Some(Branch { term, back: Function::ByCount(count1, first.back, second.back).stored() })
}
