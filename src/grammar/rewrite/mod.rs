//! Rewrites a grammar for a top-down parser, as a row of edits that each keep its language.

mod cleaning;
mod factoring;
mod left_recursion;
mod work;

use std::rc::Rc;

pub(crate) use factoring::left_factored;
pub(crate) use left_recursion::without_left_recursion;

use super::{Grammar, Nonterminal, Symbol};

/// The right side of a rule.
pub(crate) type Alternative = Rc<[Symbol]>;

/// What an edit does to the rules of a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// Drops the rules that use this nonterminal, which derives no sentence.
    DropBarren(Nonterminal),
    /// Adds copies of the rules with nullable symbols left out.
    AddVariants,
    /// Puts this new start symbol before it, to keep the empty sentence.
    NewStart(Nonterminal),
    DropEmpty,
    /// Hands its rules to this nonterminal, which it derives and is derived by.
    Merge(Nonterminal),
    /// Drops the rules that only lead back to it.
    DropLoops,
    /// Replaces this earlier nonterminal at the start of the rules.
    Substitute(Nonterminal),
    /// Turns immediate left recursion into this new nonterminal.
    Tail(Nonterminal),
    /// Leaves what comes after a common beginning to this new nonterminal.
    Factor(Nonterminal),
}

#[derive(Clone, Copy)]
pub(crate) struct Edit {
    pub lhs: Nonterminal,
    pub change: Change,
}

impl Edit {
    /// The nonterminals whose rules change.
    pub fn changed(self) -> Vec<Nonterminal> {
        match self.change {
            Change::NewStart(new) => vec![new],
            Change::Merge(other) | Change::Tail(other) | Change::Factor(other) => {
                vec![self.lhs, other]
            }
            _ => vec![self.lhs],
        }
    }
}

/// The alternatives that a nonterminal has from some moment on.
struct Version {
    /// A number of edits.
    since: usize,
    alternatives: Vec<Alternative>,
}

pub(crate) struct Rewriting {
    /// Never empty.
    pub edits: Vec<Edit>,
    /// It has the symbols of every moment, of which some may have no rule left.
    pub result: Grammar,
    /// The nonterminals as they are listed: a new one stands by the one that it is named after.
    pub order: Vec<Nonterminal>,
    /// For each nonterminal, oldest first.
    versions: Vec<Vec<Version>>,
}

impl Rewriting {
    /// The right sides of `name` once so many edits have been made.
    pub fn alternatives(&self, name: Nonterminal, made: usize) -> &[Alternative] {
        let versions = &self.versions[name.index()];
        let so_far = &versions[..versions.partition_point(|version| version.since <= made)];
        so_far.last().map_or(&[], |version| &version.alternatives)
    }
}
