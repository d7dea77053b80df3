//! What the constructions cost, so that one that would fill the memory is stopped first.
//!
//! Costs are estimates, in the *cells* of [`limits::AUTOMATON_CELLS`]. A cell is four bytes.

use super::Grammar;
use crate::source::{Result, limits};

/// A set of terminals has a bit for each.
const TERMINALS_PER_CELL: usize = 32;
/// What a set takes beside its bits: its own fields, and the allocator's.
const CELLS_PER_SET: usize = 12;
/// A symbol and a state.
const CELLS_PER_TRANSITION: usize = 3;
/// The record of one member's joining FIRST or FOLLOW.
pub(super) const CELLS_PER_ADDITION: usize = 10;

/// The running cost of a construction that grows a state at a time.
#[derive(Default)]
pub(super) struct Budget {
    spent: usize,
}

impl Budget {
    pub fn spend(&mut self, cells: usize) -> Result<()> {
        self.spent += cells;
        afford(self.spent)
    }
}

/// Refuses a construction that costs too much in all.
pub(super) fn afford(cells: usize) -> Result<()> {
    limits::AUTOMATON_CELLS.check(cells)
}

/// The bits of `count` sets of terminals.
pub(super) fn terminal_sets(grammar: &Grammar, count: usize) -> usize {
    count * grammar.terminals.len() / TERMINALS_PER_CELL
}

/// Each item of the closure may give a transition.
pub(super) fn lr0_state(items: usize) -> usize {
    CELLS_PER_TRANSITION * items
}

/// Each kernel item has a set in the state, and a copy in the key by which the state is found.
pub(super) fn lr1_state(grammar: &Grammar, transitions: usize, kernel_items: usize) -> usize {
    const COPIES: usize = 2;
    // The bits count double, to allow for the sets of the complete items.
    let one_set = CELLS_PER_SET + terminal_sets(grammar, 2);
    CELLS_PER_TRANSITION * transitions + COPIES * kernel_items * one_set
}
