//! The LL(1) table (Aho, Lam, Sethi and Ullman 2006, §4.4.3). Its cell `M[A, t]` holds the rules
//! that a top-down parser may predict for the nonterminal `A` when `t` comes next.
//!
//! ```text
//! A → α ∈ M[A, t]   if t ∈ FIRST(α)
//! A → α ∈ M[A, t]   if α ⇒* ε and t ∈ FOLLOW(A)
//! ```
//!
//! A grammar is LL(1) if no cell holds more than one rule.

use indexmap::IndexMap;

use super::sets::Sets;
use super::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal, members};

/// Names a cell of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub nonterminal: Nonterminal,
    pub terminal: Terminal,
}

/// Which of the two clauses puts a rule into a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    First,
    /// The terminal cannot begin the right side, but that can vanish, and the terminal can follow.
    Follow,
}

/// A rule's being put into a cell.
#[derive(Clone, Copy)]
pub(crate) struct Prediction {
    pub rule: RuleId,
    pub place: Place,
    pub reason: Reason,
}

pub(crate) struct LlTable {
    /// In the order of the rules.
    pub predictions: Vec<Prediction>,
    /// For each cell that is not empty, indexes into `predictions`.
    cells: IndexMap<Place, Vec<usize>>,
    conflicts: Vec<Place>,
}

impl LlTable {
    /// A number of predictions that stands for all of them.
    pub const FINISHED: usize = usize::MAX;

    pub fn of(grammar: &Grammar, sets: &Sets) -> LlTable {
        let predictions = predictions(grammar, sets);
        let mut cells: IndexMap<Place, Vec<usize>> = IndexMap::new();
        for (index, prediction) in predictions.iter().enumerate() {
            cells.entry(prediction.place).or_default().push(index);
        }
        let mut conflicts = Vec::new();
        for (&place, entries) in &cells {
            if entries.len() > 1 {
                conflicts.push(place);
            }
        }
        LlTable { predictions, cells, conflicts }
    }

    /// The rules of a cell once `made` predictions have been entered.
    pub fn cell(
        &self,
        nonterminal: Nonterminal,
        terminal: Terminal,
        made: usize,
    ) -> impl Iterator<Item = RuleId> {
        let entries = self.cells.get(&Place { nonterminal, terminal }).into_iter().flatten();
        entries.filter(move |&&entry| entry < made).map(|&entry| self.predictions[entry].rule)
    }

    /// The cells with more than one rule, in the order in which they got their first.
    pub fn conflicts(&self) -> &[Place] {
        &self.conflicts
    }
}

fn predictions(grammar: &Grammar, sets: &Sets) -> Vec<Prediction> {
    let mut predictions = Vec::new();
    for rule in grammar.own_rules() {
        let nonterminal = grammar.rule(rule).lhs;
        let right_side: &[Symbol] = &grammar.rule(rule).rhs;
        let mut first = grammar.no_terminals();
        sets.add_first_of(right_side, &mut first);

        // These are the terminals of both clauses together.
        for terminal in members(&sets.lookahead(grammar, Item::start(rule))) {
            let is_in_first = first.contains(terminal.index());
            let reason = if is_in_first { Reason::First } else { Reason::Follow };
            predictions.push(Prediction { rule, place: Place { nonterminal, terminal }, reason });
        }
    }
    predictions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::oracle::grammar;

    #[test]
    fn an_empty_rule_is_predicted_by_what_follows() {
        let grammar = grammar("S ::= a S | ε");
        let table = LlTable::of(&grammar, &Sets::of(&grammar).unwrap());
        let reasons: Vec<Reason> = table.predictions.iter().map(|entry| entry.reason).collect();
        assert_eq!(reasons, [Reason::First, Reason::Follow]);
        assert_eq!(table.predictions[1].place.terminal, grammar.end());
        assert!(table.conflicts().is_empty());
    }
}
