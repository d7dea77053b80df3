//! The causes of a conflict: the items that each ask for something else in one cell of a table.
//!
//! ```text
//! LL(1), in M[A, t]:       A → • α       asks to predict, if the cell holds A → α
//! LR, in ACTION[s, t]:     A → α • t β   asks to shift
//!                          A → α •       asks to reduce, if t is among its lookaheads
//!                          S' → S •      asks to accept, if t is $
//! ```

use super::ll::{LlTable, Place};
use super::lr::LrState;
use super::lr::automaton::closure;
use super::lr::table::{Action, Cell, LrTable};
use super::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal};

/// A cell with more than one action.
pub(crate) struct Conflict {
    pub row: Row,
    pub terminal: Terminal,
    /// In the order of the cell's actions.
    pub causes: Vec<Cause>,
}

/// Where in its table a conflict is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Row {
    Ll(Nonterminal),
    Lr(LrState, Clash),
}

/// The two kinds of LR conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clash {
    ShiftReduce,
    ReduceReduce,
}

impl Clash {
    pub fn of(cell: &Cell) -> Clash {
        if cell.is_shift_reduce() { Clash::ShiftReduce } else { Clash::ReduceReduce }
    }

    pub fn name(self) -> &'static str {
        match self {
            Clash::ShiftReduce => "shift/reduce",
            Clash::ReduceReduce => "reduce/reduce",
        }
    }
}

/// An item, with what it asks for.
#[derive(Clone, Copy)]
pub(crate) struct Cause {
    pub item: Item,
    pub demand: Demand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    Predict,
    Shift,
    Reduce,
    Accept,
}

impl Conflict {
    pub fn in_ll(table: &LlTable, Place { nonterminal, terminal }: Place) -> Conflict {
        let rules = table.cell(nonterminal, terminal, LlTable::FINISHED);
        let causes = rules.map(|rule| Cause { item: Item::start(rule), demand: Demand::Predict });
        Conflict { row: Row::Ll(nonterminal), terminal, causes: causes.collect() }
    }

    pub fn in_lr(
        grammar: &Grammar,
        table: &LrTable,
        state: LrState,
        terminal: Terminal,
    ) -> Conflict {
        let cell = table.cell(grammar, state, terminal);
        let items = closure(grammar, &table.automaton[state].kernel);
        let mut causes = Vec::new();
        for &action in &cell.actions {
            for &item in &items {
                let next = grammar.next_symbol(item);
                let demand = match action {
                    Action::Shift(_) if next == Some(Symbol::T(terminal)) => Demand::Shift,
                    Action::Reduce(rule) if next.is_none() && item.rule == rule => Demand::Reduce,
                    Action::Accept if next.is_none() && grammar.is_added(item.rule) => {
                        Demand::Accept
                    }
                    _ => continue,
                };
                causes.push(Cause { item, demand });
            }
        }
        Conflict { row: Row::Lr(state, Clash::of(&cell)), terminal, causes }
    }
}

/// Two items that ask for different things on one terminal, and so keep a grammar out of a class.
#[derive(Clone, Copy)]
pub(crate) struct Obstacle {
    pub terminal: Terminal,
    /// In an LR table, the second is complete.
    pub items: [Item; 2],
}

impl Obstacle {
    pub fn in_ll(table: &LlTable) -> Option<Obstacle> {
        let Conflict { terminal, causes, .. } = Conflict::in_ll(table, *table.conflicts().first()?);
        Some(Obstacle { terminal, items: [causes[0].item, causes[1].item] })
    }

    /// For a cell with several actions, whether or not precedence settles it.
    pub(super) fn in_lr(
        grammar: &Grammar,
        table: &LrTable,
        state: LrState,
        terminal: Terminal,
    ) -> Obstacle {
        let mut items = closure(grammar, &table.automaton[state].kernel);
        items.retain(|&item| has_a_say(grammar, table, state, item, Symbol::T(terminal)));
        items.sort_by_key(|&item| grammar.next_symbol(item).is_none());
        Obstacle { terminal, items: [items[0], items[items.len() - 1]] }
    }
}

/// Why the declarations of precedence leave an LR conflict as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unsettled {
    /// Precedence only weighs a reduction against a shift.
    NoShift,
    TokenHasNoLevel,
    RuleHasNoLevel(RuleId),
    /// The rule and the token have one level, whose `%precedence` says nothing of ties.
    Tie(RuleId),
}

impl Unsettled {
    /// `cell` holds a conflict, in the column of `terminal`.
    pub fn of(grammar: &Grammar, cell: &Cell, terminal: Terminal) -> Unsettled {
        let [Action::Shift(_), Action::Reduce(rule), ..] = cell.actions[..] else {
            return Unsettled::NoShift;
        };
        if grammar.terminals[terminal.index()].precedence.is_none() {
            Unsettled::TokenHasNoLevel
        } else if grammar.rule(rule).precedence.is_none() {
            Unsettled::RuleHasNoLevel(rule)
        } else {
            Unsettled::Tie(rule)
        }
    }
}

/// Does `item` ask for anything in the column of `symbol`, in the row of its `state`?
pub(crate) fn has_a_say(
    grammar: &Grammar,
    table: &LrTable,
    state: LrState,
    item: Item,
    symbol: Symbol,
) -> bool {
    match (grammar.next_symbol(item), symbol) {
        (Some(next), _) => next == symbol,
        (None, Symbol::N(_)) => false,
        (None, Symbol::T(terminal)) => {
            let place = table.automaton[state].complete.binary_search(&item.rule);
            let lookaheads = &table.lookaheads[state.index()];
            place.is_ok_and(|place| lookaheads[place].contains(terminal.index()))
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::grammar::lr::Method;
    use crate::grammar::lr::automaton::Automaton;
    use crate::grammar::oracle::grammar;
    use crate::grammar::sets::Sets;

    fn demands(conflict: &Conflict) -> Vec<Demand> {
        conflict.causes.iter().map(|cause| cause.demand).collect()
    }

    #[test]
    fn two_rules_that_begin_alike_both_ask_to_be_predicted() {
        let grammar = grammar("S ::= a b | a c");
        let table = LlTable::of(&grammar, &Sets::of(&grammar).unwrap());
        let conflict = Conflict::in_ll(&table, table.conflicts()[0]);
        assert_eq!(conflict.row, Row::Ll(grammar.start()));
        assert_eq!(demands(&conflict), [Demand::Predict, Demand::Predict]);
    }

    #[test]
    fn a_sum_without_precedence_asks_both_to_shift_and_to_reduce() {
        let grammar = grammar("E ::= E + E | n");
        let sets = Sets::of(&grammar).unwrap();
        let lr0 = Rc::new(Automaton::lr0(&grammar).unwrap());
        let table = LrTable::of(&grammar, &sets, &lr0, Method::Lalr).unwrap();
        let (state, terminal) = table.conflicts[0];

        let conflict = Conflict::in_lr(&grammar, &table, state, terminal);
        assert_eq!(conflict.row, Row::Lr(state, Clash::ShiftReduce));
        assert_eq!(demands(&conflict), [Demand::Shift, Demand::Reduce]);
        let dots: Vec<_> = conflict.causes.iter().map(|cause| cause.item.dot).collect();
        assert_eq!(dots, [1, 3]);

        // Only the complete item has anything to say at the end of the input.
        let at_end = |cause: &Cause| {
            has_a_say(&grammar, &table, state, cause.item, Symbol::T(grammar.end()))
        };
        assert_eq!(conflict.causes.iter().map(at_end).collect::<Vec<_>>(), [false, true]);
    }
}
