//! The parsing table of any method.

use super::SteppedLr;
use crate::grammar::conflict::Conflict;
use crate::grammar::ll::LlTable;
use crate::grammar::trace::{Choices, Trace};
use crate::grammar::{Grammar, Terminal};
use crate::source::Result;

#[derive(Clone, Copy)]
pub(crate) enum Table<'a> {
    /// A row for each nonterminal, for a top-down parser.
    Ll(&'a LlTable),
    /// A row for each state, for a bottom-up parser.
    Lr(&'a SteppedLr),
}

impl Table<'_> {
    pub fn rows(self, grammar: &Grammar) -> usize {
        match self {
            Table::Ll(_) => grammar.nonterminals.len(),
            Table::Lr(lr) => lr.table.automaton.states.len(),
        }
    }

    pub fn conflict_count(self) -> usize {
        match self {
            Table::Ll(table) => table.conflicts().len(),
            Table::Lr(lr) => lr.table.conflicts.len(),
        }
    }

    /// Conflicts are numbered from 0.
    pub fn conflict(self, grammar: &Grammar, number: usize) -> Conflict {
        match self {
            Table::Ll(table) => Conflict::in_ll(table, table.conflicts()[number]),
            Table::Lr(lr) => {
                let (state, terminal) = lr.table.conflicts[number];
                Conflict::in_lr(grammar, &lr.table, state, terminal)
            }
        }
    }

    pub(super) fn parse(
        self,
        grammar: &Grammar,
        tokens: &[Terminal],
        choices: &Choices,
    ) -> Result<Trace> {
        match self {
            Table::Ll(table) => Trace::predictive(grammar, table, tokens, choices),
            Table::Lr(lr) => Trace::bottom_up(grammar, &lr.table, tokens, choices),
        }
    }
}
