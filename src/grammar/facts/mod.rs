//! What can be said of a grammar's nonterminals, and some of its sentences.
//!
//! ```text
//! A is productive       if A ⇒* w, for some row of terminals w
//! A is reachable        if S ⇒* α A β, for some start symbol S
//! A is left recursive   if A ⇒⁺ A α
//! A is cyclic           if A ⇒⁺ A
//! ```

mod graph;
pub(crate) mod sentences;
mod shortest;
pub(crate) mod witness;

use self::graph::Graph;
use self::shortest::Shortest;
use super::sets::Sets;
use super::{Grammar, Nonterminal, Symbol, Terminal};

/// Sentences longer than this are counted but never spelt out.
pub(crate) const LONGEST_EXAMPLE: u64 = 400;

pub(crate) struct Facts {
    shortest: Shortest,
    reachable: Vec<bool>,
    /// Leads from `A` to `B` if `A → α B β`, and `α` is nullable.
    pub(super) leftmost: Graph,
    /// The same, if `β` is nullable too.
    pub(super) alone: Graph,
}

impl Facts {
    pub fn of(grammar: &Grammar, sets: &Sets) -> Facts {
        let mut leftmost = vec![Vec::new(); grammar.nonterminals.len()];
        let mut alone = vec![Vec::new(); grammar.nonterminals.len()];
        for rule in &grammar.rules {
            let first_that_can_end = sets.first_that_can_end(&rule.rhs);
            for (at, &symbol) in rule.rhs.iter().enumerate() {
                if let Symbol::N(nonterminal) = symbol {
                    leftmost[rule.lhs.index()].push(nonterminal);
                    if at >= first_that_can_end {
                        alone[rule.lhs.index()].push(nonterminal);
                    }
                }
                if !sets.nullable(symbol) {
                    break;
                }
            }
        }
        Facts {
            shortest: Shortest::of(grammar),
            reachable: reachable(grammar),
            leftmost: Graph::new(leftmost),
            alone: Graph::new(alone),
        }
    }

    pub fn productive(&self, symbol: Symbol) -> bool {
        self.length(&[symbol]).is_some()
    }

    pub fn reachable(&self, nonterminal: Nonterminal) -> bool {
        self.reachable[nonterminal.index()]
    }

    pub fn left_recursive(&self, nonterminal: Nonterminal) -> bool {
        self.leftmost.on_cycle(nonterminal)
    }

    /// The one that stands for all those through which this one is left-recursive, if it is.
    pub fn left_cycle_leader(&self, nonterminal: Nonterminal) -> Option<Nonterminal> {
        if self.left_recursive(nonterminal) {
            Some(self.leftmost.leader(nonterminal))
        } else {
            None
        }
    }

    pub fn cyclic(&self, nonterminal: Nonterminal) -> bool {
        self.alone.on_cycle(nonterminal)
    }

    /// The nonterminals through which this one comes to begin with itself, with both ends.
    pub fn left_cycle(&self, nonterminal: Nonterminal) -> Vec<Nonterminal> {
        self.leftmost.cycle(nonterminal)
    }

    /// The length of the shortest sentence that `symbols` derive, if they derive any.
    pub fn length(&self, symbols: &[Symbol]) -> Option<u64> {
        self.shortest.length(symbols)
    }

    /// That sentence, unless it is too long to show.
    pub fn spell(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Vec<Terminal>> {
        if self.length(symbols)? > LONGEST_EXAMPLE {
            return None;
        }
        self.shortest.spell(grammar, symbols)
    }
}

fn reachable(grammar: &Grammar) -> Vec<bool> {
    let mut reached = vec![false; grammar.nonterminals.len()];
    let mut pending = grammar.starts.clone();
    while let Some(nonterminal) = pending.pop() {
        if !reached[nonterminal.index()] {
            reached[nonterminal.index()] = true;
            for &rule in grammar.rules_of(nonterminal) {
                pending.extend(grammar.rule(rule).used());
            }
        }
    }
    reached
}
