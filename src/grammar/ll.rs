//! The LL(1) table (Aho et al., §4.4.3).

use indexmap::IndexMap;

use super::sets::Sets;
use super::*;

/// A rule's being put into a cell.
#[derive(Clone, Copy)]
pub(crate) struct Prediction {
    pub rule: RuleId,
    pub terminal: Terminal,
    /// The terminal cannot begin the right side; it follows the left side, and the right side can vanish.
    pub by_follow: bool,
}

pub(crate) struct LlTable {
    /// In the order of the rules.
    pub predictions: Vec<Prediction>,
    /// Indexes into `predictions`.
    cells: IndexMap<(Nonterminal, Terminal), Vec<usize>>,
}

impl LlTable {
    pub fn of(grammar: &Grammar, sets: &Sets) -> LlTable {
        let mut table = LlTable { predictions: Vec::new(), cells: IndexMap::new() };
        for rule in grammar.own_rules() {
            let mut first = grammar.no_terminals();
            sets.add_first_of(&grammar.rule(rule).rhs, &mut first);
            for terminal in members(&sets.lookahead(grammar, Item::start(rule))) {
                table
                    .cells
                    .entry((grammar.rule(rule).lhs, terminal))
                    .or_default()
                    .push(table.predictions.len());
                table.predictions.push(Prediction {
                    rule,
                    terminal,
                    by_follow: !first.contains(terminal.index()),
                });
            }
        }
        table
    }

    /// The rules of a cell once `made` predictions have been entered.
    pub fn cell(
        &self,
        nonterminal: Nonterminal,
        terminal: Terminal,
        made: usize,
    ) -> impl Iterator<Item = RuleId> {
        let entries = self.cells.get(&(nonterminal, terminal)).into_iter().flatten();
        entries.filter(move |&&entry| entry < made).map(|&entry| self.predictions[entry].rule)
    }

    /// The cells with more than one rule.
    pub fn conflicts(&self) -> Vec<(Nonterminal, Terminal)> {
        self.cells.iter().filter(|(_, entries)| entries.len() > 1).map(|(&cell, _)| cell).collect()
    }
}
