//! A derivative of a lexer, taken apart. With `s` for the star of the rules, it is a sum of
//! branches `r · s`, where `r` is what is left of a token that has begun:
//!
//! ```text
//! der x (r · s)  =  (der x r) · s + der x s      the second only if r is nullable
//! der x s        =  (der x rule1 + … + der x rulen) · s
//! ```

use crate::recursion::deeper;
use crate::regex::derivative::der;
use crate::regex::simplify::Simp;
use crate::regex::{CharSet, Kind, Regex, alts, one, zero};

/// What one character makes of a regular expression.
#[derive(Clone, Copy)]
pub(crate) struct Change {
    pub before: Regex,
    /// The derivative, simplified.
    pub after: Regex,
}

impl Change {
    pub fn of(before: Regex, by: char) -> Change {
        Change { before, after: simplified(der(by, before)) }
    }

    pub fn dies(self) -> bool {
        self.after == zero()
    }
}

/// One step of the chain, branch by branch and rule by rule.
pub(crate) struct Branches {
    /// The `r` of each branch. That of the star on its own is 1.
    pub begun: Vec<Change>,
    /// Each rule in order, or none if no token can end before the character.
    pub rules: Vec<Change>,
}

impl Branches {
    /// `from` is a fully simplified derivative of `star`, which is the star of `rules`.
    pub fn new(from: Regex, by: char, star: Regex, rules: impl Iterator<Item = Regex>) -> Branches {
        let rests = rests_of_tokens(from, star).into_iter();
        let begun: Vec<Change> = rests.map(|rest| Change::of(rest, by)).collect();
        let may_end = begun.iter().any(|token| token.before.nullable());
        let rules = if may_end { rules.map(|r| Change::of(r, by)).collect() } else { Vec::new() };
        Branches { begun, rules }
    }

    /// The `r` of each branch just as the equation gives it, with the rules after every nullable one.
    pub fn summands(&self) -> Vec<Regex> {
        let mut summands = Vec::new();
        for token in &self.begun {
            summands.push(token.after);
            if token.before.nullable() {
                summands.push(self.of_rules());
            }
        }
        summands
    }

    fn of_rules(&self) -> Regex {
        simplified(alts(self.rules.iter().map(|rule| rule.after)))
    }

    /// The same with the rules only once, before other dead and repeated branches are dropped.
    pub fn results(&self) -> Vec<Regex> {
        let first_to_end = self.begun.iter().position(|token| token.before.nullable());
        let mut results: Vec<Regex> = self.begun.iter().map(|token| token.after).collect();
        if let Some(index) = first_to_end {
            results.insert(index + 1, self.of_rules());
        }
        results
    }
}

/// The branch of `earlier` that `by` turns into the branch `rest`, or `None` if `by` begins its token.
pub(crate) fn branch_before(rest: Regex, by: char, earlier: Regex, star: Regex) -> Option<Regex> {
    let mut rests = rests_of_tokens(simplified(earlier), star).into_iter();
    rests.find(|&before| Change::of(before, by).after == rest)
}

/// The `r` of each branch `r · star` of a fully simplified derivative.
pub(crate) fn rests_of_tokens(derivative: Regex, star: Regex) -> Vec<Regex> {
    let rest = |branch: Regex| match branch.kind() {
        Kind::Seq(rest, _) => Some(rest),
        _ if branch == star => Some(one()),
        _ => None,
    };
    alternatives(derivative).into_iter().filter_map(rest).collect()
}

pub(crate) fn simplified(r: Regex) -> Regex {
    Simp::Full.apply(r).term
}

/// The terms of a sum that is nested to the right. Anything else is a sum of one term.
pub(crate) fn alternatives(mut r: Regex) -> Vec<Regex> {
    let mut terms = Vec::new();
    while let Kind::Alt(first, rest) = r.kind() {
        terms.push(first);
        r = rest;
    }
    terms.push(r);
    terms
}

/// The characters that a match of `r` can begin with. A complement is taken to allow any.
pub(crate) fn first_characters(r: Regex) -> CharSet {
    deeper(|| match r.kind() {
        Kind::Set(set) => set.clone(),
        Kind::Not(_) => CharSet::all(),
        Kind::Seq(first, _) if !first.nullable() => first_characters(first),
        _ => r
            .kind()
            .parts()
            .fold(CharSet::default(), |set, part| set.union(&first_characters(part))),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::tokens;
    use crate::regex::oracle::pattern;
    use crate::regex::seq;

    #[test]
    fn the_branches_add_up_to_the_next_derivative() {
        let set = tokens::rules("");
        let star = set.star();
        let text = [include_str!("../../../progs/collatz.while"), "/* a*/ iffy \"\\n\" //do"];
        let mut r = star;
        for c in text.concat().chars() {
            let branches = Branches::new(r, c, star, set.rules.iter().map(|rule| rule.regex));
            let sum = alts(branches.results().into_iter().map(|rest| seq(rest, star)));
            r = Change::of(r, c).after;
            assert_eq!(simplified(sum), r, "at {c}");
        }
    }

    #[test]
    fn a_match_can_begin_after_a_part_that_is_nullable() {
        assert_eq!(first_characters(pattern("a?b*cd|ef")), CharSet::of("abce"));
    }
}
