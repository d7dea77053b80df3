//! The memo table that keeps longest match linear (Reps 1998).
//!
//! With the rules `a` and `a*b`, each token of `aaa…a` reads to the end of the text in the hope of
//! a `b`, and backs up. That takes quadratic time, unless the scanner remembers where it has
//! hoped in vain.

use rustc_hash::FxHashSet;

use super::dfa::State;
use crate::source::{Result, limits};

/// Only one place in this many bytes is remembered, which bounds the rereading just as well.
const STRIDE: usize = 32;

/// A place with its share of the hash table, in the cells of [`limits::AUTOMATON_CELLS`].
const CELLS_PER_PLACE: usize = 4;

/// The DFA in some state at some offset of the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Place {
    state: State,
    offset: u32,
}

impl Place {
    /// Where a move over the bytes `from..to` has led, if that is one of the places remembered.
    #[inline]
    pub fn after_move(state: State, from: usize, to: usize) -> Option<Place> {
        if from / STRIDE == to / STRIDE { None } else { Some(Place { state, offset: to as u32 }) }
    }
}

/// Places from which no token ends. They hold for one text and one scanner.
#[derive(Default)]
pub(crate) struct DeadEnds {
    places: FxHashSet<Place>,
    /// How far the text has been read. No dead end lies beyond.
    pub(super) furthest: usize,
}

impl DeadEnds {
    pub(super) fn contains(&self, place: Place) -> bool {
        self.places.contains(&place)
    }

    pub(super) fn add(&mut self, places: Vec<Place>) -> Result<()> {
        self.places.extend(places);
        limits::AUTOMATON_CELLS.check(self.places.len() * CELLS_PER_PLACE)
    }
}
