//! The action table of an LR method (Aho et al., §4.6.4 and §4.7.3).
//!
//! ```text
//! shift goto(s, t) ∈ ACTION[s, t]   if A → α • t β ∈ s
//! reduce A → α     ∈ ACTION[s, t]   if A → α • ∈ s, and t is among its lookaheads
//! accept           ∈ ACTION[s, $]   if S' → S • ∈ s
//! ```
//!
//! The methods differ only in their states and [`lookaheads`]. A cell with several actions is a
//! *conflict*. Precedence settles some (§4.9.2), and the rest are counted as yacc counts them.
//! No cell is stored: [`LrTable::cell`] reads one off the automaton.

use std::cmp::Ordering;
use std::rc::Rc;

use super::automaton::Automaton;
use super::lookaheads::{self, Lookaheads};
use super::{LrState, Method};
use crate::grammar::conflict::Obstacle;
use crate::grammar::sets::Sets;
use crate::grammar::{
    Associativity, Grammar, RuleId, Settling, Symbol, Terminal, Terminals, members,
};
use crate::source::{Result, progress};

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
    /// The reductions that precedence weighed against the shift.
    pub settled: Vec<(RuleId, Settlement)>,
    /// Under ocamlyacc, the reductions that have lost to the shift for lack of precedence.
    outvoted: usize,
    is_error: bool,
}

impl Cell {
    /// The actions that a parser may take. `%nonassoc` makes a cell an error, whatever is in it.
    pub fn usable(&self) -> &[Action] {
        if self.is_error { &[] } else { &self.actions }
    }

    fn reductions(&self) -> usize {
        self.actions.iter().filter(|action| matches!(action, Action::Reduce(_))).count()
    }

    /// Does it hold a reduction and something else? To accept counts as a shift of `$`.
    pub fn is_shift_reduce(&self) -> bool {
        let reductions = self.reductions();
        reductions > 0 && reductions < self.actions.len()
    }
}

/// Which cells of a row have what, before precedence has its say.
pub(crate) struct Columns {
    /// Those with at least one action.
    pub filled: Terminals,
    /// Those with several.
    pub contested: Terminals,
}

pub(crate) struct LrTable {
    pub automaton: Rc<Automaton>,
    pub lookaheads: Lookaheads,
    /// The cells that still hold more than one action.
    pub conflicts: Vec<(LrState, Terminal)>,
    /// The number of cells with a shift and a reduction.
    pub shift_reduce: usize,
    /// The number of reductions that are not the first of their cell.
    pub reduce_reduce: usize,
    /// The number of cells in which precedence had a say.
    pub settled: usize,
}

impl LrTable {
    pub fn of(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Rc<Automaton>,
        method: Method,
    ) -> Result<LrTable> {
        let mut table = LrTable::uncounted(grammar, sets, lr0, method)?;
        table.count_conflicts(grammar)?;
        Ok(table)
    }

    pub fn cell(&self, grammar: &Grammar, state: LrState, terminal: Terminal) -> Cell {
        let mut cell = Cell::default();
        let mut shift = self.automaton.goto(state, Symbol::T(terminal));
        let complete = &self.automaton[state].complete;
        for (&rule, lookahead) in complete.iter().zip(&self.lookaheads[state.index()]) {
            if !lookahead.contains(terminal.index()) {
                continue;
            }
            let is_ocamlyacc = grammar.settling == Settling::Ocamlyacc;
            let has_rival = shift.is_some() || (is_ocamlyacc && cell.is_error);
            if has_rival && let Some(settlement) = settle(grammar, rule, terminal) {
                cell.settled.push((rule, settlement));
                match settlement {
                    Settlement::TokenBindsTighter | Settlement::GroupsRight => {}
                    Settlement::RuleBindsTighter | Settlement::GroupsLeft => {
                        shift = None;
                        cell.is_error = false;
                        let place = if is_ocamlyacc { 0 } else { cell.actions.len() };
                        cell.actions.insert(place, Action::Reduce(rule));
                    }
                    Settlement::DoesNotGroup => {
                        shift = None;
                        cell.is_error = true;
                    }
                }
            } else if grammar.is_added(rule) {
                cell.actions.insert(0, Action::Accept);
            } else {
                cell.outvoted += usize::from(is_ocamlyacc && has_rival);
                cell.actions.push(Action::Reduce(rule));
            }
        }
        if let Some(target) = shift {
            cell.actions.insert(0, Action::Shift(target));
        }
        cell
    }

    pub fn columns(&self, grammar: &Grammar, state: LrState) -> Columns {
        let mut filled = grammar.no_terminals();
        for &(symbol, _) in &self.automaton[state].transitions {
            let Symbol::T(terminal) = symbol else { break };
            filled.insert(terminal.index());
        }
        let mut contested = grammar.no_terminals();
        for lookahead in &self.lookaheads[state.index()] {
            contested.union_with(&(&filled & lookahead));
            filled.union_with(lookahead);
        }
        Columns { filled, contested }
    }

    /// A table whose cells can be read, but whose conflicts have not been looked for.
    fn uncounted(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Rc<Automaton>,
        method: Method,
    ) -> Result<LrTable> {
        let (automaton, lookaheads) = lookaheads::by_method(grammar, sets, lr0, method)?;
        Ok(LrTable {
            automaton,
            lookaheads,
            conflicts: Vec::new(),
            shift_reduce: 0,
            reduce_reduce: 0,
            settled: 0,
        })
    }

    fn count_conflicts(&mut self, grammar: &Grammar) -> Result<()> {
        for state in self.automaton.all_states() {
            progress::tick("filling the table", state.index(), Some(self.automaton.states.len()))?;
            for terminal in members(&self.columns(grammar, state).contested) {
                let cell = self.cell(grammar, state, terminal);
                if cell.actions.len() > 1 {
                    self.conflicts.push((state, terminal));
                }
                let accepts = cell.actions.contains(&Action::Accept);
                let shift_reduce = match grammar.settling {
                    Settling::Bison => usize::from(cell.is_shift_reduce()),
                    Settling::Ocamlyacc if accepts => cell.reductions(),
                    Settling::Ocamlyacc => cell.outvoted,
                };
                self.shift_reduce += shift_reduce;
                self.reduce_reduce += match grammar.settling {
                    Settling::Bison => cell.reductions(),
                    Settling::Ocamlyacc => cell.reductions() - shift_reduce,
                }
                .saturating_sub(1);
                if !cell.settled.is_empty() {
                    self.settled += 1;
                }
            }
        }
        Ok(())
    }

    /// A cell that keeps the grammar out of the class of this LR method, if precedence is no help.
    pub fn obstacle(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Rc<Automaton>,
        method: Method,
    ) -> Result<Option<Obstacle>> {
        if method == Method::Lr1 {
            // The canonical automaton is large, and seldom needed. It splits the states of LALR,
            // which makes no new conflict, and mends only those between two reductions.
            let lalr = LrTable::uncounted(grammar, sets, lr0, Method::Lalr)?;
            if lalr.contested(grammar).next().is_none() {
                return Ok(None);
            }
            let is_shift = |&(state, terminal): &_| lr0.goto(state, Symbol::T(terminal)).is_some();
            if let Some((state, terminal)) = lalr.contested(grammar).find(is_shift) {
                return Ok(Some(Obstacle::in_lr(grammar, &lalr, state, terminal)));
            }
        }
        let table = LrTable::uncounted(grammar, sets, lr0, method)?;
        let first = table.contested(grammar).next();
        Ok(first.map(|(state, terminal)| Obstacle::in_lr(grammar, &table, state, terminal)))
    }

    /// The cells with several actions, before precedence has its say.
    fn contested(&self, grammar: &Grammar) -> impl Iterator<Item = (LrState, Terminal)> {
        self.automaton.all_states().flat_map(|state| {
            let columns = self.columns(grammar, state).contested.into_ones();
            columns.map(move |column| (state, Terminal::new(column)))
        })
    }
}

/// Weighs reducing by `rule` against shifting `terminal`, if both have a precedence.
fn settle(grammar: &Grammar, rule: RuleId, terminal: Terminal) -> Option<Settlement> {
    let of_rule = grammar.rule(rule).precedence?;
    let of_token = grammar.terminals[terminal.index()].precedence?;
    match (of_token.level.cmp(&of_rule.level), of_token.associativity) {
        (Ordering::Greater, _) => Some(Settlement::TokenBindsTighter),
        (Ordering::Less, _) => Some(Settlement::RuleBindsTighter),
        (Ordering::Equal, Associativity::Left) => Some(Settlement::GroupsLeft),
        (Ordering::Equal, Associativity::Right) => Some(Settlement::GroupsRight),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Settlement::DoesNotGroup),
        (Ordering::Equal, Associativity::Unsaid) => None,
    }
}
