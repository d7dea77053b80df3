//! The making of an LR table as numbered steps. First each state of the automaton gets its
//! closure and its gotos, and then each row of the table gets its cells.

use std::rc::Rc;

use super::examples::Found;
use crate::grammar::lr::automaton::{Automaton, closure, gotos};
use crate::grammar::lr::table::LrTable;
use crate::grammar::lr::{LrState, Method};
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Item, Symbol, members};
use crate::source::Result;
use crate::timeline::{Direction, Groups};

pub(crate) struct SteppedLr {
    pub table: LrTable,
    /// A group for each state of the automaton, and then one for each row of the table.
    groups: Groups,
    pub(super) examples: Found,
}

pub(crate) enum LrStep {
    Items(ItemStep),
    Cell(LrState, Symbol),
    Finished,
}

/// A step in the making of the automaton: the closure of a state, or one of its gotos.
pub(crate) struct ItemStep {
    pub state: LrState,
    /// The closure, which begins with the kernel.
    pub items: Vec<Item>,
    /// The gotos of this state so far. The step makes the last, or with none the closure.
    pub gotos: Vec<(Symbol, LrState)>,
    /// The number of states found so far.
    pub known: usize,
}

impl SteppedLr {
    pub(super) fn of(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Rc<Automaton>,
        method: Method,
    ) -> Result<SteppedLr> {
        let table = LrTable::of(grammar, sets, lr0, method)?;
        let automaton = &table.automaton;
        let closure_and_gotos = automaton.states.iter().map(|state| 1 + state.transitions.len());
        let mut groups = Groups::new(closure_and_gotos);
        for state in automaton.all_states() {
            let actions = table.columns(grammar, state).filled.count_ones(..);
            groups.push(actions + over_nonterminals(automaton, state).len());
        }
        Ok(SteppedLr { table, groups, examples: Found::default() })
    }

    pub fn automaton(&self) -> &Automaton {
        &self.table.automaton
    }

    pub(super) fn steps(&self) -> usize {
        self.groups.steps() + 1
    }

    pub fn step(&self, grammar: &Grammar, step: usize) -> LrStep {
        if step >= self.groups.steps() {
            return LrStep::Finished;
        }
        let (group, place) = self.groups.locate(step);
        match group.checked_sub(self.automaton().states.len()) {
            None => LrStep::Items(self.item_step(grammar, LrState::new(group), place)),
            Some(row) => {
                let state = LrState::new(row);
                LrStep::Cell(state, self.filled_columns(grammar, state)[place])
            }
        }
    }

    /// A large step is a state: of the automaton, and then of the table.
    pub fn leap(&self, step: usize, direction: Direction) -> usize {
        self.groups.leap(step, direction)
    }

    /// The steps that fill a cell with a conflict, in order.
    pub fn conflict_steps(&self, grammar: &Grammar) -> Vec<usize> {
        let mut steps = Vec::new();
        for &(state, terminal) in &self.table.conflicts {
            let row = self.groups.start(self.automaton().states.len() + state.index());
            let filled = self.table.columns(grammar, state).filled;
            steps.push(row + filled.count_ones(..terminal.index()));
        }
        steps
    }

    /// An earlier state with the same items, which only LR(1) keeps apart by their lookaheads.
    pub fn twin_of(&self, state: LrState) -> Option<LrState> {
        let automaton = self.automaton();
        let mut earlier = automaton.all_states().take(state.index());
        earlier.find(|&other| automaton[other].kernel == automaton[state].kernel)
    }

    fn item_step(&self, grammar: &Grammar, state: LrState, gotos_made: usize) -> ItemStep {
        let automaton = self.automaton();
        let items = closure(grammar, &automaton[state].kernel);
        // States are numbered as they are found, so those found from earlier states come first.
        let mut known = automaton
            .states
            .partition_point(|other| other.parent.is_none_or(|(parent, _)| parent < state));
        let mut made = Vec::new();
        for symbol in gotos(grammar, &items).into_keys().take(gotos_made) {
            let target = automaton.goto(state, symbol).expect("a symbol after a dot has a goto");
            known = known.max(target.index() + 1);
            made.push((symbol, target));
        }
        ItemStep { state, items, gotos: made, known }
    }

    /// The columns in which a row has something, from the left.
    fn filled_columns(&self, grammar: &Grammar, state: LrState) -> Vec<Symbol> {
        let actions = self.table.columns(grammar, state).filled;
        let gotos = over_nonterminals(self.automaton(), state).iter().map(|&(symbol, _)| symbol);
        members(&actions).map(Symbol::T).chain(gotos).collect()
    }
}

/// The transitions that make the GOTO part of a row. They are sorted after those over terminals.
fn over_nonterminals(automaton: &Automaton, state: LrState) -> &[(Symbol, LrState)] {
    let transitions = &automaton[state].transitions;
    &transitions[transitions.partition_point(|(symbol, _)| symbol.terminal().is_some())..]
}
