//! An LR parser that keeps no record of its steps: the fast path for a grammar without conflicts.

use super::LrState;
use super::table::{Action, LrTable};
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::source::{Result, progress};

/// What a parser tells whoever builds the result.
pub(crate) trait Actions {
    fn shift(&mut self, token: usize);
    fn reduce(&mut self, rule: RuleId) -> Result<()>;
}

/// Builds nothing.
impl Actions for () {
    fn shift(&mut self, _: usize) {}

    fn reduce(&mut self, _: RuleId) -> Result<()> {
        Ok(())
    }
}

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

    /// Gives the index of the first token that cannot be shifted, which may be that of the end.
    pub fn parse(
        &self,
        grammar: &Grammar,
        tokens: &[Terminal],
        actions: &mut impl Actions,
    ) -> Result<Option<usize>> {
        let mut stack = vec![INITIAL];
        for (index, &next) in tokens.iter().chain([&grammar.end()]).enumerate() {
            progress::tick("parsing", index, Some(tokens.len()))?;
            if !self.feed(grammar, &mut stack, next, actions)? {
                return Ok(Some(index));
            }
            actions.shift(index);
        }
        Ok(None)
    }

    /// Reduces until `next` can be shifted, and tells whether it could.
    #[inline]
    fn feed(
        &self,
        grammar: &Grammar,
        stack: &mut Vec<LrState>,
        next: Terminal,
        actions: &mut impl Actions,
    ) -> Result<bool> {
        loop {
            match self.cell_of_top(stack, next.index()) {
                None => return Ok(false),
                Some(Action::Accept) => return Ok(true),
                Some(Action::Shift(state)) => {
                    stack.push(state);
                    return Ok(true);
                }
                Some(Action::Reduce(id)) => {
                    let rule = grammar.rule(id);
                    stack.truncate(stack.len() - rule.rhs.len());
                    let column = grammar.terminals.len() + rule.lhs.index();
                    let Some(Action::Shift(state)) = self.cell_of_top(stack, column) else {
                        unreachable!("the state in which a rule began has a goto on its left side")
                    };
                    stack.push(state);
                    actions.reduce(id)?;
                }
            }
        }
    }

    #[inline]
    fn cell_of_top(&self, stack: &[LrState], column: usize) -> Option<Action> {
        let top = stack.last().expect("the initial state is never popped");
        self.cells[top.index() * self.width + column]
    }

    /// The terminals that can come after `prefix`.
    pub fn expected(&self, grammar: &Grammar, prefix: &[Terminal]) -> Result<Vec<Terminal>> {
        let mut stack = vec![INITIAL];
        for &next in prefix {
            self.feed(grammar, &mut stack, next, &mut ())?;
        }
        let mut expected = Vec::new();
        for next in grammar.all_terminals() {
            if self.feed(grammar, &mut stack.clone(), next, &mut ())? {
                expected.push(next);
            }
        }
        Ok(expected)
    }
}
