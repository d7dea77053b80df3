//! The steps of building a DFA, by subsets or by derivatives: its start, each cell of its table,
//! and its end.

use super::AutomatonTimeline;
use crate::automata::DfaState;
use crate::automata::dfa::Dfa;

#[derive(Clone, Copy)]
pub(crate) enum Filling {
    Start,
    Cell(Cell),
    /// Every row is full, or a limit has stopped the work.
    End,
}

/// The move of one state on one class of characters.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub from: DfaState,
    pub class: usize,
    pub target: Target,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Dead,
    Known(DfaState),
    /// It turns up here for the first time.
    New(DfaState),
}

impl Filling {
    /// How many cells of the table are filled in after this step.
    pub fn cells(self, dfa: &Dfa) -> usize {
        match self {
            Filling::Start => 0,
            Filling::Cell(cell) => dfa.cells_before(cell.from, cell.class) + 1,
            Filling::End => dfa.cells(),
        }
    }
}

impl AutomatonTimeline {
    pub fn filling_steps(&self, dfa: &Dfa) -> usize {
        1 + dfa.rows() * self.classes_in_use().len() + 1
    }

    pub fn filling_step(&self, dfa: &Dfa, step: usize) -> Filling {
        let Some(cell) = step.checked_sub(1) else { return Filling::Start };
        let classes = self.classes_in_use();
        let from = DfaState::new(cell / classes.len());
        if from.index() >= dfa.rows() {
            return Filling::End;
        }
        let class = classes[cell % classes.len()];
        let known = dfa.states_met(dfa.cells_before(from, class));
        let target = match dfa.row(from)[class] {
            None => Target::Dead,
            Some(to) if to.index() < known => Target::Known(to),
            Some(to) => Target::New(to),
        };
        Filling::Cell(Cell { from, class, target })
    }
}
