//! An LR parser that keeps no record of its steps: the fast path for a grammar without conflicts.

use super::LrState;
use super::table::{Action, LrTable};
use crate::grammar::*;
use crate::source::{Result, progress};

/// What a parser tells whoever builds the result.
pub(crate) trait Actions {
    fn shift(&mut self, token: usize);
    fn reduce(&mut self, rule: RuleId) -> Result<()>;
}

impl Actions for () {
    fn shift(&mut self, _: usize) {}

    fn reduce(&mut self, _: RuleId) -> Result<()> {
        Ok(())
    }
}

pub(crate) struct DenseTable {
    /// A row a state; a column for each terminal, then one for each nonterminal, whose goto is a `Shift`.
    cells: Vec<Option<Action>>,
    width: usize,
}

impl DenseTable {
    pub fn of(grammar: &Grammar, table: &LrTable) -> DenseTable {
        let mut cells = Vec::new();
        for state in table.automaton.all_states() {
            cells.extend(
                grammar
                    .all_terminals()
                    .map(|terminal| table.cell(grammar, state, terminal).usable().first().copied()),
            );
            cells.extend(
                grammar
                    .own_nonterminals()
                    .map(|lhs| table.automaton.goto(state, Symbol::N(lhs)).map(Action::Shift)),
            );
        }
        DenseTable { width: cells.len() / table.automaton.states.len(), cells }
    }

    /// Gives the index of the first token that cannot be shifted, which may be that of the end.
    pub fn parse(
        &self,
        grammar: &Grammar,
        tokens: &[Terminal],
        actions: &mut impl Actions,
    ) -> Result<Option<usize>> {
        let mut stack = vec![LrState(0)];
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
        let cell = |stack: &[LrState], column: usize| {
            self.cells[stack[stack.len() - 1].index() * self.width + column]
        };
        loop {
            match cell(stack, next.index()) {
                None => return Ok(false),
                Some(Action::Accept) => return Ok(true),
                Some(Action::Shift(state)) => {
                    stack.push(state);
                    return Ok(true);
                }
                Some(Action::Reduce(id)) => {
                    let rule = grammar.rule(id);
                    stack.truncate(stack.len() - rule.rhs.len());
                    if let Some(Action::Shift(state)) =
                        cell(stack, grammar.terminals.len() + rule.lhs.index())
                    {
                        stack.push(state);
                    }
                    actions.reduce(id)?;
                }
            }
        }
    }

    /// The terminals that can come after `prefix`.
    pub fn expected(&self, grammar: &Grammar, prefix: &[Terminal]) -> Result<Vec<Terminal>> {
        let mut stack = vec![LrState(0)];
        for &next in prefix {
            self.feed(grammar, &mut stack, next, &mut ())?;
        }
        Ok(grammar
            .all_terminals()
            .filter(|&next| {
                matches!(self.feed(grammar, &mut stack.clone(), next, &mut ()), Ok(true))
            })
            .collect())
    }
}
