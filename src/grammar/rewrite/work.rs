//! A grammar that is being rewritten, and that remembers each edit.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::{Alternative, Change, Edit, Rewriting, Version};
use crate::grammar::facts::Facts;
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, Rule, Symbol};
use crate::source::{Result, limits, progress};

/// A name with more primes would be hard to tell from its neighbours, and gets a number instead.
const MOST_PRIMES: usize = 3;
/// Many rules are replaced in their turn, so more may be written than a grammar may have.
const WRITTEN_PER_KEPT: usize = 4;
/// A rule that an edit only carries over costs much less than one that it writes.
const CARRIED_PER_WRITTEN: usize = 32;
/// A long rule counts as several.
const SYMBOLS_PER_RULE: usize = 16;

pub(super) struct Work<'a> {
    original: &'a Grammar,
    /// For each nonterminal.
    names: Vec<String>,
    /// Those of the terminals too.
    taken: FxHashSet<String>,
    /// For each nonterminal, oldest first.
    versions: Vec<Vec<Version>>,
    order: Vec<Nonterminal>,
    pub starts: Vec<Nonterminal>,
    edits: Vec<Edit>,
    /// The number of rules can grow exponentially, so they are counted.
    written: usize,
}

impl<'a> Work<'a> {
    pub fn of(original: &'a Grammar) -> Work<'a> {
        let order: Vec<Nonterminal> = original.own_nonterminals().collect();
        let names = original.nonterminals[..order.len()].to_vec();
        let terminals = original.terminals.iter().map(|terminal| &terminal.name);
        let taken = terminals.chain(&names).cloned().collect();
        let mut versions = Vec::new();
        for &name in &order {
            let sides = original.rules_of(name).iter().map(|&rule| &original.rule(rule).rhs[..]);
            versions.push(vec![version(0, sides.map(Alternative::from).collect())]);
        }
        let starts = original.starts.clone();
        let mut work =
            Work { original, names, taken, versions, order, starts, edits: Vec::new(), written: 0 };
        // A grammar that has been rewritten lists its nonterminals in the order of its rules.
        work.order.sort_by_key(|&name| original.rules_of(name).first().copied());
        work
    }

    /// Those that there are at the time of the call, in the order in which they were made.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = Nonterminal> + use<> {
        (0..self.names.len()).map(Nonterminal::new)
    }

    pub fn alternatives(&self, lhs: Nonterminal) -> &[Alternative] {
        self.versions[lhs.index()].last().map_or(&[], |latest| &latest.alternatives)
    }

    /// Gives each of the nonterminals that the edit changes its new alternatives.
    pub fn edit<const CHANGED: usize>(
        &mut self,
        lhs: Nonterminal,
        change: Change,
        alternatives: [Vec<Alternative>; CHANGED],
    ) -> Result<()> {
        let edit = Edit { lhs, change };
        self.edits.push(edit);
        for (name, alternatives) in edit.changed().into_iter().zip(alternatives) {
            self.spend(alternatives.len() / CARRIED_PER_WRITTEN, 0)?;
            self.versions[name.index()].push(version(self.edits.len(), alternatives));
        }
        progress::tick("rewriting the grammar", self.edits.len(), None)
    }

    /// Keeps only some alternatives of `lhs`, which is an edit unless it keeps all.
    pub fn retain(
        &mut self,
        lhs: Nonterminal,
        change: Change,
        keeps: impl Fn(&[Symbol]) -> bool,
    ) -> Result<()> {
        let before = self.alternatives(lhs);
        let kept: Vec<Alternative> = before.iter().filter(|rhs| keeps(rhs)).cloned().collect();
        if kept.len() < before.len() {
            self.edit(lhs, change, [kept])?;
        }
        Ok(())
    }

    /// Asks leave to write so many rules of about this length.
    pub fn spend(&mut self, rules: usize, length: usize) -> Result<()> {
        self.written += rules * (1 + length / SYMBOLS_PER_RULE);
        limits::GRAMMAR_RULES.check(self.written / WRITTEN_PER_KEPT)
    }

    /// A new nonterminal, named as `model` with a prime, and listed after it.
    pub fn fresh(&mut self, model: Nonterminal) -> Nonterminal {
        let stem = self.names[model.index()].trim_end_matches('\'');
        let primed = (1..=MOST_PRIMES).map(|primes| stem.to_owned() + &"'".repeat(primes));
        let numbered = (self.names.len()..).map(|number| format!("{stem}{number}"));
        let name = primed.chain(numbered).find(|name| !self.taken.contains(name));
        let name = name.expect("the numbers never end");
        let is_kin = |other: &Nonterminal| self.names[other.index()].trim_end_matches('\'') == stem;
        let place = self.order.iter().rposition(is_kin).map_or(0, |last| last + 1);

        let fresh = Nonterminal::new(self.names.len());
        self.order.insert(place, fresh);
        self.taken.insert(name.clone());
        self.names.push(name);
        self.versions.push(Vec::new());
        fresh
    }

    /// A reader takes the first left side for the start symbol, which may be a new one.
    fn listed(&self) -> Vec<Nonterminal> {
        let mut order = self.order.clone();
        order.sort_by_key(|&name| name != self.starts[0]);
        order
    }

    fn grammar(&self) -> Grammar {
        let mut rules = Vec::new();
        for lhs in self.listed() {
            rules.extend(self.alternatives(lhs).iter().map(|rhs| Rule::made_up(lhs, rhs.to_vec())));
        }
        let terminals = self.original.own_terminals().to_vec();
        let mut starts = self.starts.clone();
        starts.retain(|&start| !self.alternatives(start).is_empty());
        Grammar::new(terminals, self.names.clone(), rules, starts)
    }

    pub fn facts(&self) -> Result<Facts> {
        let grammar = self.grammar();
        Ok(Facts::of(&grammar, &Sets::of(&grammar)?))
    }

    /// `None` if there was nothing to do.
    pub fn finish(self) -> Option<Rewriting> {
        if self.edits.is_empty() {
            return None;
        }
        let result = self.grammar();
        let order = self.listed();
        Some(Rewriting { edits: self.edits, result, order, versions: self.versions })
    }
}

/// An alternative that is there twice counts once.
fn version(since: usize, alternatives: Vec<Alternative>) -> Version {
    let distinct: IndexSet<Alternative> = alternatives.into_iter().collect();
    Version { since, alternatives: distinct.into_iter().collect() }
}

/// One row of symbols and then another.
pub(super) fn joined(start: &[Symbol], end: &[Symbol]) -> Alternative {
    start.iter().chain(end).copied().collect()
}
