//! The action table of an LR method. Precedence settles conflicts, and the rest are counted, as in bison.

use std::cmp::Ordering;
use std::rc::Rc;

use super::automaton::Automaton;
use super::{LrState, Method, canonical, lalr};
use crate::grammar::sets::Sets;
use crate::grammar::*;
use crate::source::{Result, limits, progress};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Shift(LrState),
    Accept,
    Reduce(RuleId),
}

/// How precedence chose between shifting a terminal and reducing by a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Settlement {
    TokenBindsTighter,
    RuleBindsTighter,
    GroupsLeft,
    GroupsRight,
    DoesNotGroup,
}

#[derive(Default)]
pub(crate) struct Cell {
    /// What is left after precedence, with yacc's choice first: a shift, else the earlier rule.
    pub actions: Vec<Action>,
    pub settled: Vec<(RuleId, Settlement)>,
}

impl Cell {
    /// The actions that a parser may take. `%nonassoc` makes the cell an error whatever else is in it.
    pub fn usable(&self) -> &[Action] {
        if self.settled.iter().any(|settled| settled.1 == Settlement::DoesNotGroup) {
            &[]
        } else {
            &self.actions
        }
    }

    fn reductions(&self) -> usize {
        self.actions.iter().filter(|action| matches!(action, Action::Reduce(_))).count()
    }

    pub fn is_shift_reduce(&self) -> bool {
        (1..self.actions.len()).contains(&self.reductions())
    }
}

pub(crate) struct LrTable {
    pub automaton: Rc<Automaton>,
    /// For each state, a set for each of its complete rules.
    pub lookaheads: Vec<Vec<Terminals>>,
    /// The cells that still hold more than one action.
    pub conflicts: Vec<(LrState, Terminal)>,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// The number of cells in which precedence had a say.
    pub settled: usize,
}

impl LrTable {
    /// Is the grammar in the class of this LR method, with no help from precedence?
    pub fn is_in_class(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Rc<Automaton>,
        method: Method,
    ) -> Result<bool> {
        let table = LrTable::uncounted(
            grammar,
            sets,
            lr0,
            if method == Method::Lr1 { Method::Lalr } else { method },
        )?;
        let contested = |table: &LrTable| {
            table.automaton.all_states().any(|state| !table.columns(grammar, state).1.is_clear())
        };
        // Splitting LALR's states mends only reduce/reduce conflicts, so the canonical automaton is seldom needed.
        let shifts = |state, terminal| lr0.goto(state, Symbol::T(terminal)).is_some();
        let may_mend = || {
            lr0.all_states().all(|state| {
                !members(&table.columns(grammar, state).1).any(|terminal| shifts(state, terminal))
            })
        };
        Ok(!contested(&table)
            || (method == Method::Lr1
                && may_mend()
                && !contested(&LrTable::uncounted(grammar, sets, lr0, method)?)))
    }

    fn uncounted(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Rc<Automaton>,
        method: Method,
    ) -> Result<LrTable> {
        let reductions: usize = lr0.states.iter().map(|state| state.complete.len()).sum();
        limits::AUTOMATON_CELLS.check(reductions * grammar.terminals.len() / 32)?;
        let same_everywhere = |set: &dyn Fn(RuleId) -> Terminals| {
            lr0.states
                .iter()
                .map(|state| state.complete.iter().map(|&rule| set(rule)).collect())
                .collect()
        };
        let (automaton, mut lookaheads): (_, Vec<Vec<Terminals>>) = match method {
            Method::Lr0 => {
                (lr0.clone(), same_everywhere(&|_| (0..grammar.terminals.len()).collect()))
            }
            Method::Slr => {
                (lr0.clone(), same_everywhere(&|rule| sets.follow(grammar.rule(rule).lhs).clone()))
            }
            Method::Lr1 => canonical::build(grammar, sets, lr0)
                .map(|(automaton, lookaheads)| (Rc::new(automaton), lookaheads))?,
            Method::Lalr | Method::Ll1 => (lr0.clone(), lalr::lookaheads(grammar, sets, lr0)?),
        };
        for (state, sets) in automaton.states.iter().zip(&mut lookaheads) {
            for (&rule, set) in state.complete.iter().zip(sets) {
                if grammar.is_added(rule) {
                    set.clear();
                    set.insert(grammar.end().index());
                }
                if let Some(barred) = grammar.rule(rule).not_before {
                    set.remove(barred.index());
                }
            }
        }
        Ok(LrTable {
            automaton,
            lookaheads,
            conflicts: Vec::new(),
            shift_reduce: 0,
            reduce_reduce: 0,
            settled: 0,
        })
    }

    pub fn of(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Rc<Automaton>,
        method: Method,
    ) -> Result<LrTable> {
        let mut table = LrTable::uncounted(grammar, sets, lr0, method)?;
        for state in table.automaton.all_states() {
            progress::tick("filling the table", state.index(), Some(table.automaton.states.len()))?;
            for terminal in members(&table.columns(grammar, state).1) {
                let cell = table.cell(grammar, state, terminal);
                table.shift_reduce += usize::from(cell.is_shift_reduce());
                table.reduce_reduce += cell.reductions().saturating_sub(1);
                table.settled += usize::from(!cell.settled.is_empty());
                table.conflicts.extend((cell.actions.len() > 1).then_some((state, terminal)));
            }
        }
        Ok(table)
    }

    /// The terminals on which `state` has an action before precedence, and those on which it has several.
    pub fn columns(&self, grammar: &Grammar, state: LrState) -> (Terminals, Terminals) {
        let (mut some, mut several) = (grammar.no_terminals(), grammar.no_terminals());
        some.extend(
            self.automaton[state]
                .transitions
                .iter()
                .map_while(|transition| transition.0.terminal())
                .map(Terminal::index),
        );
        for set in &self.lookaheads[state.index()] {
            several.union_with(&(&some & set));
            some.union_with(set);
        }
        (some, several)
    }

    pub fn cell(&self, grammar: &Grammar, state: LrState, terminal: Terminal) -> Cell {
        let mut cell = Cell::default();
        let mut shift = self.automaton.goto(state, Symbol::T(terminal));
        let candidates = self.automaton[state].complete.iter().zip(&self.lookaheads[state.index()]);
        for (&rule, _) in candidates.filter(|(_, set)| set.contains(terminal.index())) {
            let settlement = shift.and_then(|_| {
                settle(
                    grammar.rule(rule).precedence?,
                    grammar.terminals[terminal.index()].precedence?,
                )
            });
            cell.settled.extend(settlement.map(|settlement| (rule, settlement)));
            match settlement {
                None if grammar.is_added(rule) => cell.actions.insert(0, Action::Accept),
                None => cell.actions.push(Action::Reduce(rule)),
                Some(Settlement::TokenBindsTighter | Settlement::GroupsRight) => {}
                Some(Settlement::DoesNotGroup) => shift = None,
                Some(Settlement::RuleBindsTighter | Settlement::GroupsLeft) => {
                    shift = None;
                    cell.actions.push(Action::Reduce(rule));
                }
            }
        }
        cell.actions.splice(..0, shift.map(Action::Shift));
        cell
    }
}

fn settle(rule: Precedence, token: Precedence) -> Option<Settlement> {
    Some(match (token.level.cmp(&rule.level), token.associativity) {
        (Ordering::Greater, _) => Settlement::TokenBindsTighter,
        (Ordering::Less, _) => Settlement::RuleBindsTighter,
        (_, Associativity::Left) => Settlement::GroupsLeft,
        (_, Associativity::Right) => Settlement::GroupsRight,
        (_, Associativity::Nonassoc) => Settlement::DoesNotGroup,
        (_, Associativity::Unsaid) => return None,
    })
}
