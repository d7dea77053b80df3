//! The shortest sentence of each nonterminal.
//!
//! ```text
//! length(t)       = 1
//! length(X₁ … Xₙ) = length(X₁) + … + length(Xₙ)
//! length(A)       = the least length(α) among the rules A → α
//! ```
//!
//! Knuth's generalisation of Dijkstra's algorithm (1977) settles the nonterminals in order of
//! length. One that is never settled derives no sentence.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal};

/// A rule, and the length of the shortest sentence that it derives. The shortest is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    length: u64,
    rule: RuleId,
}

pub(super) struct Shortest {
    /// For each nonterminal.
    best: Vec<Option<Offer>>,
}

impl Shortest {
    pub fn of(grammar: &Grammar) -> Shortest {
        let uses = grammar.uses();
        let mut shortest = Shortest { best: vec![None; grammar.nonterminals.len()] };
        let mut queue = BinaryHeap::new();
        for rule in grammar.own_rules() {
            queue.extend(shortest.offer(grammar, rule).map(Reverse));
        }
        while let Some(Reverse(offer)) = queue.pop() {
            let lhs = grammar.rule(offer.rule).lhs.index();
            if shortest.best[lhs].is_none() {
                shortest.best[lhs] = Some(offer);
                for &user in &uses[lhs] {
                    queue.extend(shortest.offer(grammar, user).map(Reverse));
                }
            }
        }
        shortest
    }

    /// A rule has one as soon as all the nonterminals on its right are settled.
    fn offer(&self, grammar: &Grammar, rule: RuleId) -> Option<Offer> {
        Some(Offer { length: self.length(&grammar.rule(rule).rhs)?, rule })
    }

    pub fn length(&self, symbols: &[Symbol]) -> Option<u64> {
        let mut sum: u64 = 0;
        for symbol in symbols {
            let length = match symbol {
                Symbol::T(_) => 1,
                Symbol::N(nonterminal) => self.best[nonterminal.index()]?.length,
            };
            sum = sum.saturating_add(length);
        }
        Some(sum)
    }

    /// The rule with which the shortest sentence of a productive nonterminal begins.
    pub fn rule(&self, nonterminal: Nonterminal) -> Option<RuleId> {
        Some(self.best[nonterminal.index()]?.rule)
    }

    pub fn spell(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Vec<Terminal>> {
        let mut sentence = Vec::new();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::T(terminal) => sentence.push(terminal),
                Symbol::N(nonterminal) => {
                    let best = self.best[nonterminal.index()]?;
                    // The tree of an empty sentence can be exponentially large, and adds nothing.
                    if best.length > 0 {
                        pending.extend(grammar.rule(best.rule).rhs.iter().rev());
                    }
                }
            }
        }
        Some(sentence)
    }
}
