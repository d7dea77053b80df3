//! The result of simplifying a term: the new term, the way back, and the rules that were used.

use std::cell::OnceCell;

use crate::recursion::deeper;
use crate::regex::Regex;
use crate::regex::rectify::{Function, Rect, id};

/// The first seven are those of basic simplification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    TimesZero,
    ZeroTimes,
    TimesOne,
    OneTimes,
    PlusZero,
    ZeroPlus,
    Duplicate,
    /// A branch that an earlier one repeats, in a list of more than two.
    LaterDuplicate,
    Flatten,
    NoRounds,
    JoinCounts,
    Covered,
    NotEverything,
}

impl Rule {
    const ALL: [Rule; 13] = [
        Rule::TimesZero,
        Rule::ZeroTimes,
        Rule::TimesOne,
        Rule::OneTimes,
        Rule::PlusZero,
        Rule::ZeroPlus,
        Rule::Duplicate,
        Rule::LaterDuplicate,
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

/// A set of rules.
#[derive(Clone, Copy, Default)]
pub(super) struct Rules(u16);

impl Rules {
    pub fn insert(&mut self, rule: Rule) {
        self.0 |= rule.bit();
    }

    pub fn union(self, other: Rules) -> Rules {
        Rules(self.0 | other.0)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Simplified {
    pub term: Regex,
    /// Turns a value of `term` into one of the term that was simplified.
    pub rectify: Rect,
    pub(super) used: Rules,
}

impl Simplified {
    pub(super) fn new(term: Regex, rectify: Function) -> Simplified {
        Simplified { term, rectify: rectify.stored(), used: Rules::default() }
    }

    pub(super) fn unchanged(term: Regex) -> Simplified {
        Simplified { term, rectify: id(), used: Rules::default() }
    }

    /// Notes the rule that made it.
    pub(super) fn by(mut self, rule: Rule) -> Simplified {
        self.used.insert(rule);
        self
    }

    /// Notes the rules that were used in one of its parts.
    pub(super) fn after(self, part: Simplified) -> Simplified {
        Simplified { used: self.used.union(part.used), ..self }
    }

    /// The rules that were used.
    pub fn rules(&self) -> impl Iterator<Item = Rule> {
        Rule::ALL.into_iter().filter(|rule| self.used.0 & rule.bit() != 0)
    }
}

/// Each term has a memo for each simplification, so that a shared subterm is simplified once.
pub(super) fn remembered(
    memo: &OnceCell<Box<Simplified>>,
    simplify: impl FnOnce() -> Simplified,
) -> Simplified {
    **memo.get_or_init(|| Box::new(deeper(simplify)))
}
