//! Removes left recursion (Aho et al., §4.3.3).
//!
//! ```text
//! for each nonterminal A, in order:
//!     replace each rule A → B γ, where B is earlier and B → δ₁ | … | δₖ,
//!         by A → δ₁ γ | … | δₖ γ
//!     replace A → A α₁ | … | A αₘ | β₁ | … | βₙ
//!         by A → β₁ A' | … | βₙ A'   and   A' → α₁ A' | … | αₘ A' | ε
//! ```
//!
//! Here `B` is only replaced if it leads back to `A`, so that other rules stay as they are written.
//!
//! The algorithm fails on a cycle `A ⇒⁺ A`, and on recursion that hides behind a nullable symbol.
//! A grammar with either first loses its ε-rules, and then its cycles.

use std::mem::take;

use indexmap::IndexSet;

use super::facts::Facts;
use super::sets::Sets;
use super::{Grammar, Nonterminal, Rule, Symbol, primed};
use crate::source::{Result, limits};

pub(crate) fn without_left_recursion(
    grammar: &Grammar,
    sets: &Sets,
    facts: &Facts,
) -> Result<Grammar> {
    let mut work = Work::of(grammar, facts);
    let is_hidden = grammar.rules.iter().any(|rule| hides_left_recursion(rule, sets, facts));
    let is_cyclic = grammar.own_nonterminals().any(|nonterminal| facts.cyclic(nonterminal));
    if is_hidden || is_cyclic {
        work.remove_empty_rules(sets)?;
        work.remove_cycles(&work.facts()?);
    }

    let facts = work.facts()?;
    for nonterminal in work.nonterminals() {
        if facts.left_recursive(nonterminal) {
            let alternatives = work.with_earlier_replaced(nonterminal, &facts)?;
            work.remove_immediate_recursion(nonterminal, alternatives);
        }
    }
    Ok(work.grammar())
}

/// Is it `A → α B β`, where `α` is nullable but not empty, and `B` can begin with `A`?
fn hides_left_recursion(rule: &Rule, sets: &Sets, facts: &Facts) -> bool {
    for pair in rule.rhs.windows(2) {
        if !sets.nullable(pair[0]) {
            break;
        }
        if let Symbol::N(exposed) = pair[1]
            && facts.leftmost.in_one_component(exposed, rule.lhs)
        {
            return true;
        }
    }
    false
}

/// The right side of a rule.
type Alternative = Vec<Symbol>;

/// A grammar that is being rewritten.
struct Work<'a> {
    original: &'a Grammar,
    /// For each nonterminal.
    names: Vec<String>,
    /// For each nonterminal.
    alternatives: Vec<IndexSet<Alternative>>,
    starts: Vec<Nonterminal>,
    budget: RuleBudget,
}

impl<'a> Work<'a> {
    /// Leaves out the rules that derive no sentence.
    fn of(original: &'a Grammar, facts: &Facts) -> Work<'a> {
        let own = original.own_nonterminals().len();
        let mut alternatives = vec![IndexSet::new(); own];
        for rule in original.own_rules().map(|rule| original.rule(rule)) {
            if facts.length(&rule.rhs).is_some() {
                alternatives[rule.lhs.index()].insert(rule.rhs.clone());
            }
        }
        Work {
            original,
            names: original.nonterminals[..own].to_vec(),
            alternatives,
            starts: original.starts.clone(),
            budget: RuleBudget::default(),
        }
    }

    /// Takes away the alternatives of `lhs`, and gives them back with none that begins with an
    /// earlier nonterminal of its cycle.
    fn with_earlier_replaced(
        &mut self,
        lhs: Nonterminal,
        facts: &Facts,
    ) -> Result<Vec<Alternative>> {
        let mut done = Vec::new();
        // A stack, filled backwards so that the alternatives keep their order.
        let mut pending: Vec<_> = self.take_alternatives(lhs).into_iter().rev().collect();
        while let Some(alternative) = pending.pop() {
            if let [Symbol::N(first), ref rest @ ..] = alternative[..]
                && first < lhs
                && facts.leftmost.in_one_component(first, lhs)
            {
                let beginnings = &self.alternatives[first.index()];
                self.budget.spend(beginnings.len() * RuleBudget::weight(&alternative))?;
                for beginning in beginnings.iter().rev() {
                    pending.push([beginning, rest].concat());
                }
            } else {
                done.push(alternative);
            }
        }
        Ok(done)
    }

    /// Gives `lhs` these alternatives, with `A → A α | β` as `A → β A'` and `A' → α A' | ε`.
    fn remove_immediate_recursion(&mut self, lhs: Nonterminal, alternatives: Vec<Alternative>) {
        let is_recursive = |rhs: &Alternative| rhs.first() == Some(&Symbol::N(lhs));
        if !alternatives.iter().any(is_recursive) {
            self.alternatives[lhs.index()].extend(alternatives);
            return;
        }
        let tail = self.fresh(lhs);
        for mut alternative in alternatives {
            let owner = if is_recursive(&alternative) {
                alternative.remove(0);
                tail
            } else {
                lhs
            };
            alternative.push(Symbol::N(tail));
            self.add(owner, alternative);
        }
        self.add(tail, Vec::new());
    }

    /// Writes each rule with and without each nullable symbol, and leaves out the empty rules.
    fn remove_empty_rules(&mut self, sets: &Sets) -> Result<()> {
        for lhs in self.nonterminals() {
            for alternative in self.take_alternatives(lhs) {
                for variant in self.variants(&alternative, sets)? {
                    if !variant.is_empty() {
                        self.add(lhs, variant);
                    }
                }
            }
        }
        // The empty sentence is kept by a new start symbol, which no rule uses.
        for index in 0..self.starts.len() {
            let old = self.starts[index];
            if sets.nullable(Symbol::N(old)) {
                let new = self.fresh(old);
                self.add(new, vec![Symbol::N(old)]);
                self.add(new, Vec::new());
                self.starts[index] = new;
            }
        }
        Ok(())
    }

    /// Every way of leaving out some of the nullable symbols.
    fn variants(&mut self, symbols: &[Symbol], sets: &Sets) -> Result<Vec<Alternative>> {
        let mut variants = vec![Vec::new()];
        for &symbol in symbols {
            let without = if sets.nullable(symbol) { variants.clone() } else { Vec::new() };
            self.budget.spend(without.len())?;
            for variant in &mut variants {
                variant.push(symbol);
            }
            variants.extend(without);
        }
        Ok(variants)
    }

    /// Nonterminals that derive each other have the same sentences, so one takes all their rules.
    fn remove_cycles(&mut self, facts: &Facts) {
        for lhs in self.nonterminals() {
            let leader = facts.alone.leader(lhs);
            for alternative in self.take_alternatives(lhs) {
                let is_in_cycle = match alternative[..] {
                    [Symbol::N(only)] => facts.alone.in_one_component(only, lhs),
                    _ => false,
                };
                if !is_in_cycle {
                    self.add(leader, alternative);
                }
            }
            if lhs != leader {
                self.add(lhs, vec![Symbol::N(leader)]);
            }
        }
    }

    /// Those that there are at the time of the call.
    fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..self.names.len()).map(Nonterminal::new)
    }

    fn add(&mut self, lhs: Nonterminal, alternative: Alternative) {
        self.alternatives[lhs.index()].insert(alternative);
    }

    fn take_alternatives(&mut self, lhs: Nonterminal) -> IndexSet<Alternative> {
        take(&mut self.alternatives[lhs.index()])
    }

    /// A new nonterminal, named as `model` with a prime.
    fn fresh(&mut self, model: Nonterminal) -> Nonterminal {
        let fresh = Nonterminal::new(self.names.len());
        self.names.push(primed(&self.names[model.index()], &self.names));
        self.alternatives.push(IndexSet::new());
        fresh
    }

    fn grammar(&self) -> Grammar {
        let mut rules = Vec::new();
        for lhs in self.nonterminals() {
            for rhs in &self.alternatives[lhs.index()] {
                rules.push(Rule::made_up(lhs, rhs.clone()));
            }
        }
        // A reader takes the first left side for the start symbol, which may be a new one.
        rules.sort_by_key(|rule| rule.lhs != self.starts[0]);
        let terminals = self.original.own_terminals().to_vec();
        Grammar::new(terminals, self.names.clone(), rules, self.starts.clone())
    }

    fn facts(&self) -> Result<Facts> {
        let grammar = self.grammar();
        Ok(Facts::of(&grammar, &Sets::of(&grammar)?))
    }
}

/// Counts the rules that have been written, as their number can grow exponentially.
#[derive(Default)]
struct RuleBudget {
    written: usize,
}

impl RuleBudget {
    /// Many rules are replaced in their turn, so more may be written than a grammar may have.
    const WRITTEN_PER_KEPT: usize = 4;
    const SYMBOLS_PER_RULE: usize = 16;

    /// A long rule counts as several.
    fn weight(alternative: &[Symbol]) -> usize {
        1 + alternative.len() / Self::SYMBOLS_PER_RULE
    }

    fn spend(&mut self, rules: usize) -> Result<()> {
        self.written += rules;
        limits::GRAMMAR_RULES.check(self.written / Self::WRITTEN_PER_KEPT)
    }
}
