//! An LR parser that keeps no record of its steps: the fast path for a grammar without conflicts.

use super::LrState;
use super::table::{Action, LrTable};
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::source::Result;

/// The initial state of the first start symbol.
const INITIAL: LrState = LrState(0);

/// A table with every cell stored.
pub(crate) struct DenseTable {
    /// A row a state. Its columns are the terminals, then the nonterminals, whose goto is a shift.
    cells: Vec<Option<Action>>,
    width: usize,
}

impl DenseTable {
    pub fn of(grammar: &Grammar, table: &LrTable) -> DenseTable {
        let mut cells = Vec::new();
        for state in table.automaton.all_states() {
            for terminal in grammar.all_terminals() {
                cells.push(table.cell(grammar, state, terminal).usable().first().copied());
            }
            for nonterminal in grammar.own_nonterminals() {
                cells.push(table.automaton.goto(state, Symbol::N(nonterminal)).map(Action::Shift));
            }
        }
        DenseTable { cells, width: grammar.terminals.len() + grammar.own_nonterminals().len() }
    }

    pub fn parser<'a>(&'a self, grammar: &'a Grammar) -> Parser<'a> {
        Parser { table: self, grammar, stack: vec![INITIAL] }
    }
}

/// It is given the tokens one by one, so that they need not all be kept.
#[derive(Clone)]
pub(crate) struct Parser<'a> {
    table: &'a DenseTable,
    grammar: &'a Grammar,
    stack: Vec<LrState>,
}

impl Parser<'_> {
    /// Reduces until `next` can be shifted, and tells whether it could.
    #[inline]
    pub fn feed(
        &mut self,
        next: Terminal,
        mut reduce: impl FnMut(RuleId) -> Result<()>,
    ) -> Result<bool> {
        loop {
            match self.cell_of_top(next.index()) {
                None => return Ok(false),
                Some(Action::Accept) => return Ok(true),
                Some(Action::Shift(state)) => {
                    self.stack.push(state);
                    return Ok(true);
                }
                Some(Action::Reduce(id)) => {
                    let rule = self.grammar.rule(id);
                    self.stack.truncate(self.stack.len() - rule.rhs.len());
                    let column = self.grammar.terminals.len() + rule.lhs.index();
                    let Some(Action::Shift(state)) = self.cell_of_top(column) else {
                        unreachable!("the state in which a rule began has a goto on its left side")
                    };
                    self.stack.push(state);
                    reduce(id)?;
                }
            }
        }
    }

    #[inline]
    fn cell_of_top(&self, column: usize) -> Option<Action> {
        let top = self.stack.last().expect("the initial state is never popped");
        self.table.cells[top.index() * self.table.width + column]
    }

    /// The terminals that can come after `prefix`.
    pub fn expected_after(mut self, prefix: &[Terminal]) -> Result<Vec<Terminal>> {
        for &next in prefix {
            self.feed(next, |_| Ok(()))?;
        }
        let mut expected = Vec::new();
        for next in self.grammar.all_terminals() {
            if self.clone().feed(next, |_| Ok(()))? {
                expected.push(next);
            }
        }
        Ok(expected)
    }
}
