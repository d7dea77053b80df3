//! Derivations that bear out a fact: that a row of terminals is a sentence, or that a nonterminal
//! is left recursive or cyclic.

use std::ops::Range;

use super::Facts;
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};

/// A derivation is followed for so many rules.
const MOST_RULES: usize = 40;

/// A derivation from one nonterminal.
#[derive(Clone)]
pub(crate) struct Witness {
    pub from: Nonterminal,
    pub steps: Vec<Derived>,
    /// Has it been broken off for its length?
    pub is_partial: bool,
}

/// A sentential form, and how it comes from the one before.
#[derive(Clone)]
pub(crate) struct Derived {
    pub form: Vec<Symbol>,
    pub by: Means,
}

#[derive(Clone)]
pub(crate) enum Means {
    Rule(RuleId),
    /// These nullable symbols have derived ε.
    Vanishing(Vec<Symbol>),
}

impl Witness {
    pub(super) fn starting(from: Nonterminal) -> Witness {
        Witness { from, steps: Vec::new(), is_partial: false }
    }

    /// The form that it has come to.
    pub fn form(&self) -> Vec<Symbol> {
        self.steps.last().map_or_else(|| vec![Symbol::N(self.from)], |last| last.form.clone())
    }

    /// Replaces the nonterminal at a place of the form.
    pub(super) fn apply(&mut self, grammar: &Grammar, at: usize, rule: RuleId) {
        self.is_partial |= self.steps.len() >= MOST_RULES;
        if !self.is_partial {
            let rhs = &grammar.rule(rule).rhs;
            let mut form = self.form();
            form.splice(at..=at, rhs.iter().copied());
            self.steps.push(Derived { form, by: Means::Rule(rule) });
        }
    }

    /// Keeps only these places of the form.
    fn vanish_around(&mut self, kept: Range<usize>) {
        let form = self.form();
        if !self.is_partial && kept.len() < form.len() {
            let gone = [&form[..kept.start], &form[kept.end..]].concat();
            self.steps.push(Derived { form: form[kept].to_vec(), by: Means::Vanishing(gone) });
        }
    }
}

impl Facts {
    /// `A ⇒⁺ A α`, for a left recursive `A`.
    pub fn left_recursion(&self, grammar: &Grammar, sets: &Sets, name: Nonterminal) -> Witness {
        let mut witness = Witness::starting(name);
        for pair in self.leftmost.cycle(name).windows(2).take(MOST_RULES + 1) {
            let (rule, at) = exposing(grammar, sets, pair, |_| true);
            witness.apply(grammar, 0, rule);
            witness.vanish_around(at..witness.form().len());
        }
        witness
    }

    /// `A ⇒⁺ A`, for a cyclic `A`.
    pub fn cycle(&self, grammar: &Grammar, sets: &Sets, name: Nonterminal) -> Witness {
        let can_vanish = |after: &[Symbol]| after.iter().all(|&symbol| sets.nullable(symbol));
        let mut witness = Witness::starting(name);
        for pair in self.alone.cycle(name).windows(2).take(MOST_RULES + 1) {
            let (rule, at) = exposing(grammar, sets, pair, can_vanish);
            witness.apply(grammar, 0, rule);
            witness.vanish_around(at..at + 1);
        }
        witness
    }
}

/// For the `pair` of `A` and `B`, a rule `A → α B β` and the place of `B`, where `α` is nullable
/// and `β` is one that `allows`.
fn exposing(
    grammar: &Grammar,
    sets: &Sets,
    pair: &[Nonterminal],
    allows: impl Fn(&[Symbol]) -> bool,
) -> (RuleId, usize) {
    for &rule in grammar.rules_of(pair[0]) {
        let rhs = &grammar.rule(rule).rhs;
        for (at, &symbol) in rhs.iter().enumerate() {
            if symbol == Symbol::N(pair[1]) && allows(&rhs[at + 1..]) {
                return (rule, at);
            }
            if !sets.nullable(symbol) {
                break;
            }
        }
    }
    unreachable!("each edge of a cycle comes from a rule")
}
