//! The making of an LR table as numbered steps. First each state of the automaton gets its
//! closure and its gotos, and then each row of the table gets its cells.

use std::cell::OnceCell;
use std::rc::Rc;

use super::GrammarTimeline;
use super::examples::Found;
use crate::grammar::lr::automaton::{Automaton, gotos};
use crate::grammar::lr::closing::{Closing, Expansion};
use crate::grammar::lr::origin::Origins;
use crate::grammar::lr::table::LrTable;
use crate::grammar::lr::{LrState, Method};
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Symbol, members};
use crate::source::{Result, progress};
use crate::timeline::{Direction, Groups, Lazy};

pub(crate) struct SteppedLr {
    pub table: LrTable,
    /// A group for each state of the automaton, and then one for each row of the table.
    groups: Lazy<Groups>,
    predecessors: OnceCell<Vec<Vec<LrState>>>,
    pub(super) examples: Found,
}

pub(crate) enum LrStep<'a> {
    Items(Box<ItemStep<'a>>),
    Cell(LrState, Symbol),
    Finished,
}

/// A step in the making of the automaton.
pub(crate) struct ItemStep<'a> {
    pub state: LrState,
    pub deed: Deed,
    /// The items of the state after the step.
    pub closing: Closing<'a>,
    /// The symbols on which the state has its goto by now.
    pub gotos: Vec<Symbol>,
    /// The number of states found so far.
    pub known: usize,
}

pub(crate) enum Deed {
    /// An initial state gets the item of its added rule.
    Begin,
    Expand(Expansion),
    Goto(Symbol, LrState),
}

impl SteppedLr {
    pub(super) fn of(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Rc<Automaton>,
        method: Method,
    ) -> Result<SteppedLr> {
        Ok(SteppedLr {
            table: LrTable::of(grammar, sets, lr0, method)?,
            groups: Lazy::default(),
            predecessors: OnceCell::new(),
            examples: Found::default(),
        })
    }

    pub fn automaton(&self) -> &Automaton {
        &self.table.automaton
    }

    /// An earlier state with the same items, which only LR(1) keeps apart by their lookaheads.
    pub fn twin_of(&self, state: LrState) -> Option<LrState> {
        let automaton = self.automaton();
        let mut earlier = automaton.all_states().take(state.index());
        earlier.find(|&other| automaton[other].kernel == automaton[state].kernel)
    }

    fn count_steps(&self, grammar: &Grammar, sets: &Sets) -> Result<Groups> {
        let automaton = self.automaton();
        let mut groups = Groups::new([]);
        for state in &automaton.states {
            progress::tick("counting the steps", groups.count(), Some(automaton.states.len()))?;
            let beginnings = usize::from(state.parent.is_none());
            let expansions = Closing::of(grammar, sets, state).count();
            groups.push(beginnings + expansions + state.transitions.len());
        }
        for state in automaton.all_states() {
            let actions = self.table.columns(grammar, state).filled.count_ones(..);
            groups.push(actions + over_nonterminals(automaton, state).len());
        }
        Ok(groups)
    }
}

impl GrammarTimeline {
    /// They are counted only when they are asked for, as a report has no use for them.
    pub fn steps_of<'a>(&'a self, lr: &'a SteppedLr) -> Result<LrSteps<'a>> {
        let grammar = self.grammar();
        let groups = lr.groups.get(|| lr.count_steps(grammar, &self.sets))?;
        Ok(LrSteps { grammar, sets: &self.sets, lr, groups })
    }

    pub fn origins<'a>(&'a self, lr: &'a SteppedLr) -> Origins<'a> {
        let automaton = lr.automaton();
        let predecessors = lr.predecessors.get_or_init(|| automaton.predecessors());
        Origins { grammar: self.grammar(), sets: &self.sets, automaton, predecessors }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct LrSteps<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    lr: &'a SteppedLr,
    groups: &'a Groups,
}

impl<'a> LrSteps<'a> {
    /// The last shows the table finished.
    pub fn count(self) -> usize {
        self.groups.steps() + 1
    }

    pub fn get(self, step: usize) -> LrStep<'a> {
        if step >= self.groups.steps() {
            return LrStep::Finished;
        }
        let (group, place) = self.groups.locate(step);
        match group.checked_sub(self.lr.automaton().states.len()) {
            None => LrStep::Items(Box::new(self.item_step(LrState::new(group), place))),
            Some(row) => {
                let state = LrState::new(row);
                LrStep::Cell(state, self.filled_columns(state)[place])
            }
        }
    }

    /// A large step is a state: of the automaton, and then of the table.
    pub fn leap(self, step: usize, direction: Direction) -> usize {
        self.groups.leap(step, direction)
    }

    /// The steps that fill a cell with a conflict, in order.
    pub fn with_conflicts(self) -> Vec<usize> {
        let mut steps = Vec::new();
        for &(state, terminal) in &self.lr.table.conflicts {
            let row = self.groups.start(self.lr.automaton().states.len() + state.index());
            let filled = self.lr.table.columns(self.grammar, state).filled;
            steps.push(row + filled.count_ones(..terminal.index()));
        }
        steps
    }

    /// Does the steps of `state` again, up to the one at `place`.
    fn item_step(self, state: LrState, place: usize) -> ItemStep<'a> {
        let automaton = self.lr.automaton();
        let own = &automaton[state];
        // States are numbered as they are found, so those found from earlier states come first.
        let known = automaton
            .states
            .partition_point(|other| other.parent.is_none_or(|(parent, _)| parent < state));
        let closing = Closing::of(self.grammar, self.sets, own);
        let mut step = ItemStep { state, deed: Deed::Begin, closing, gotos: Vec::new(), known };

        let mut left = if own.parent.is_none() { place } else { place + 1 };
        for expansion in step.closing.by_ref().take(left) {
            step.deed = Deed::Expand(expansion);
            left -= 1;
        }
        for symbol in gotos(self.grammar, &step.closing.items).into_keys().take(left) {
            let target = automaton.goto(state, symbol).expect("a symbol after a dot has a goto");
            step.known = step.known.max(target.index() + 1);
            step.gotos.push(symbol);
            step.deed = Deed::Goto(symbol, target);
        }
        step
    }

    /// The columns in which a row has something, from the left.
    fn filled_columns(self, state: LrState) -> Vec<Symbol> {
        let actions = self.lr.table.columns(self.grammar, state).filled;
        let gotos = over_nonterminals(self.lr.automaton(), state).iter().map(|&(symbol, _)| symbol);
        members(&actions).map(Symbol::T).chain(gotos).collect()
    }
}

/// The transitions that make the GOTO part of a row. They are sorted after those over terminals.
fn over_nonterminals(automaton: &Automaton, state: LrState) -> &[(Symbol, LrState)] {
    let transitions = &automaton[state].transitions;
    &transitions[transitions.partition_point(|(symbol, _)| symbol.terminal().is_some())..]
}
