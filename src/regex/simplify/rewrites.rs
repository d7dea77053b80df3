//! A simplification taken apart into the uses of its rules, as one would do it on paper.

use rustc_hash::FxHashSet;

use super::{Rule, Simp};
use crate::recursion::deeper;
use crate::regex::Kind::{Alt, Not, One, Seq, Zero};
use crate::regex::derivative::der;
use crate::regex::value::{Length, Shape, Value};
use crate::regex::{Regex, alt, alts, not, seq};

/// So many different parts of a term are looked at.
const MOST_PARTS: usize = 500;
/// A value is followed through so many parts.
const MOST_FOLLOWED: usize = 100;
/// The way through a sum is found again for a text of at most so many characters.
const LONGEST_RETRACED: usize = 40;

/// One part of a term made simpler. Its own parts are simplified already.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rewrite {
    pub before: Regex,
    pub after: Regex,
    /// More than one only where a list of branches loses several for different reasons.
    pub rules: Vec<Rule>,
}

/// A rewrite that a rectification has to undo.
pub(crate) struct Undoing {
    pub rewrite: Rewrite,
    /// The value of the rewritten part, once it is rectified.
    pub value: Value,
    /// How many of the other undoings it lies inside.
    pub depth: usize,
}

/// Which of the two alternatives of a sum a value takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    Left,
    Right,
}

impl Undoing {
    /// For the rewrite of a sum: the way to the branch that matches, after it and before it.
    pub fn turns(&self) -> Option<[Vec<Turn>; 2]> {
        let Rewrite { before, after, .. } = self.rewrite;
        if !matches!(before.kind(), Alt(..)) || self.value.length() > LONGEST_RETRACED {
            return None;
        }
        let text: Vec<char> = self.value.flatten().collect();
        Some([after, before].map(|sum| turns_in(sum, &text)))
    }
}

/// POSIX takes the first branch that matches.
fn turns_in(mut sum: Regex, text: &[char]) -> Vec<Turn> {
    let mut turns = Vec::new();
    while let Alt(left, right) = sum.kind() {
        let rest = text.iter().fold(left, |r, &c| Simp::Full.apply(der(c, r)).term);
        let (turn, branch) =
            if rest.nullable() { (Turn::Left, left) } else { (Turn::Right, right) };
        turns.push(turn);
        sum = branch;
    }
    turns
}

impl Simp {
    /// The rewrites that simplify `r`, from the inside out. Equal parts are rewritten once.
    pub fn rewrites(self, r: Regex) -> Vec<Rewrite> {
        let mut rewrites = Vec::new();
        self.rewrite_all(r, &mut FxHashSet::default(), &mut rewrites);
        rewrites
    }

    fn rewrite_all(self, r: Regex, seen: &mut FxHashSet<Regex>, rewrites: &mut Vec<Rewrite>) {
        if seen.len() >= MOST_PARTS || !seen.insert(r) {
            return;
        }
        if self.looks_inside(r) {
            for part in r.kind().parts() {
                deeper(|| self.rewrite_all(part, seen, rewrites));
            }
        }
        if seen.len() < MOST_PARTS {
            for rewrite in self.rewrites_at_top(r) {
                if !rewrites.contains(&rewrite) {
                    rewrites.push(rewrite);
                }
            }
        }
    }

    /// The rewrites of those parts of `r` that its value goes through, from the outside in.
    pub fn undoings(self, r: Regex, rectified: &Value) -> Vec<Undoing> {
        let mut undoings = Vec::new();
        let mut pending = vec![(r, rectified, 0)];
        for _ in 0..MOST_FOLLOWED {
            let Some((r, value, mut depth)) = pending.pop() else { break };
            for rewrite in self.rewrites_at_top(r).into_iter().rev() {
                undoings.push(Undoing { rewrite, value: value.clone(), depth });
                depth += 1;
            }
            match (r.kind(), value.shape()) {
                (Alt(r1, _), Shape::Left(v)) => pending.push((r1, v, depth)),
                (Alt(_, r2), Shape::Right(v)) => pending.push((r2, v, depth)),
                (Seq(r1, r2), Shape::Seq(v1, v2)) => {
                    pending.extend([(r2, v2, depth), (r1, v1, depth)]);
                }
                _ => {}
            }
        }
        undoings
    }

    fn looks_inside(self, r: Regex) -> bool {
        match r.kind() {
            Alt(..) | Seq(..) => self != Simp::None,
            Not(_) => self == Simp::Full,
            _ => false,
        }
    }

    /// What is left to do for `r` once its parts are simplified.
    fn rewrites_at_top(self, r: Regex) -> Vec<Rewrite> {
        let simple = |part| self.apply(part).term;
        let mut before = match r.kind() {
            _ if !self.looks_inside(r) => r,
            Alt(r1, r2) => alt(simple(r1), simple(r2)),
            Seq(r1, r2) => seq(simple(r1), simple(r2)),
            Not(body) => not(simple(body)),
            _ => r,
        };
        let after = simple(r);
        if before == after {
            return Vec::new();
        }
        if let Some(rule) = basic_rule(before) {
            return vec![Rewrite { before, after, rules: vec![rule] }];
        }
        let mut rewrites = Vec::new();
        if let Alt(first, rest) = before.kind()
            && matches!(first.kind(), Alt(..))
        {
            let flat = alts(branches(first).into_iter().chain([rest]));
            rewrites.push(Rewrite { before, after: flat, rules: vec![Rule::Flatten] });
            before = flat;
        }
        if before != after {
            // Counts are joined from the left, so the parts alone may come to another list.
            let direct = self.apply(before);
            let used = if direct.term == after { direct } else { self.apply(r) };
            let in_a_list =
                |rule| if rule == Rule::Duplicate { Rule::LaterDuplicate } else { rule };
            rewrites.push(Rewrite { before, after, rules: used.rules().map(in_a_list).collect() });
        }
        rewrites
    }
}

/// The one of the lecture's seven rules that fits the top of `r`.
fn basic_rule(r: Regex) -> Option<Rule> {
    match r.kind() {
        Alt(r1, r2) => match (r1.kind(), r2.kind()) {
            (Zero, _) => Some(Rule::ZeroPlus),
            (_, Zero) => Some(Rule::PlusZero),
            _ if r1 == r2 => Some(Rule::Duplicate),
            _ => None,
        },
        Seq(r1, r2) => match (r1.kind(), r2.kind()) {
            (Zero, _) => Some(Rule::ZeroTimes),
            (_, Zero) => Some(Rule::TimesZero),
            (One, _) => Some(Rule::OneTimes),
            (_, One) => Some(Rule::TimesOne),
            _ => None,
        },
        _ => None,
    }
}

/// The branches of `r1 + (r2 + …)`.
fn branches(mut r: Regex) -> Vec<Regex> {
    let mut branches = Vec::new();
    while let Alt(first, rest) = r.kind() {
        branches.push(first);
        r = rest;
    }
    branches.push(r);
    branches
}

#[cfg(test)]
mod tests {
    use proptest::{prop_assert, prop_assert_eq, proptest};

    use super::*;
    use crate::property::seeded;
    use crate::regex::compare::telling_string;
    use crate::regex::oracle::{posix, strings, terms};

    /// Simplifies with nothing but a list of rewrites.
    fn replayed(simp: Simp, r: Regex, rewrites: &[Rewrite]) -> Regex {
        let part = |part| replayed(simp, part, rewrites);
        let mut term = match r.kind() {
            _ if !simp.looks_inside(r) => r,
            Alt(r1, r2) => alt(part(r1), part(r2)),
            Seq(r1, r2) => seq(part(r1), part(r2)),
            Not(body) => not(part(body)),
            _ => r,
        };
        while let Some(rewrite) = rewrites.iter().find(|rewrite| rewrite.before == term) {
            term = rewrite.after;
        }
        term
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn the_turns_through_a_sum_are_those_of_its_posix_value(r in terms(4), text in strings(3)) {
            if let Some(value) = posix(r, &text) {
                let mut part = &value;
                for turn in turns_in(r, &text.chars().collect::<Vec<_>>()) {
                    part = match (turn, part.shape()) {
                        (Turn::Left, Shape::Left(inner)) | (Turn::Right, Shape::Right(inner)) => inner,
                        _ => panic!("the value does not turn {turn:?}"),
                    };
                }
            }
        }

        #[test]
        fn the_rewrites_lead_to_the_simplified_term(r in terms(4)) {
            let raw = der('a', r);
            for simp in Simp::ALL {
                let rewrites = simp.rewrites(raw);
                prop_assert_eq!(replayed(simp, raw, &rewrites), simp.apply(raw).term);
                for Rewrite { before, after, rules } in rewrites {
                    prop_assert!(!rules.is_empty());
                    prop_assert_eq!(telling_string(before, after).unwrap(), None);
                }
            }
        }
    }
}
