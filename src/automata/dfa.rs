//! DFAs, as tables. The dead state is left out: a missing move rejects.

use std::rc::Rc;

use indexmap::IndexMap;

use super::DfaState;
use crate::regex::{Alphabet, CharSet};

pub(crate) struct Dfa {
    pub alphabet: Rc<Alphabet>,
    pub(super) accepting: Vec<bool>,
    /// A row a state and a column a class of characters.
    pub(super) moves: Vec<Option<DfaState>>,
}

impl Dfa {
    pub const START: DfaState = DfaState(0);

    /// The number of states. The minimal DFA of the empty language has none at all.
    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    /// The number that the dead state has where it is needed: the one after the last.
    pub fn dead(&self) -> DfaState {
        DfaState::new(self.len())
    }

    /// The states, and then the dead one.
    pub fn states_with_dead(&self) -> impl Iterator<Item = DfaState> + use<> {
        (0..=self.len()).map(DfaState::new)
    }

    pub fn is_accepting(&self, state: DfaState) -> bool {
        state != self.dead() && self.accepting[state.index()]
    }

    /// The number of states whose moves are known: all, unless a limit stopped the construction.
    pub fn rows(&self) -> usize {
        self.moves.len() / self.alphabet.len()
    }

    /// Where each class of characters leads from `state`.
    pub fn row(&self, state: DfaState) -> &[Option<DfaState>] {
        let width = self.alphabet.len();
        let start = state.index() * width;
        &self.moves[start..start + width]
    }

    /// A move of the complete DFA, in which missing moves lead to the dead state.
    pub fn target(&self, state: DfaState, class: usize) -> DfaState {
        if state == self.dead() {
            return state;
        }
        self.row(state)[class].unwrap_or(self.dead())
    }

    /// The states that the first so many classes lead to from `state`, each with all the
    /// characters that lead there.
    pub fn edges_from(&self, state: DfaState, classes: usize) -> IndexMap<DfaState, CharSet> {
        let mut edges: IndexMap<DfaState, CharSet> = IndexMap::new();
        for (target, class) in self.row(state).iter().zip(&self.alphabet.classes).take(classes) {
            if let Some(target) = *target {
                let chars = edges.entry(target).or_default();
                *chars = chars.union(class);
            }
        }
        edges
    }

    /// How many cells of the table come before this one, row by row.
    pub fn cells_before(&self, state: DfaState, class: usize) -> usize {
        state.index() * self.alphabet.len() + class
    }

    /// The number of cells that are filled in.
    pub fn cells(&self) -> usize {
        self.moves.len()
    }

    /// How many states a construction has met once it has filled in so many cells.
    pub fn states_met(&self, cells: usize) -> usize {
        let newest = self.moves[..cells].iter().flatten().max().unwrap_or(&Dfa::START);
        newest.index() + 1
    }

    /// The states that `text` leads through, up to a missing move.
    pub fn run<'a>(&'a self, text: &'a str) -> impl Iterator<Item = DfaState> {
        let mut chars = text.chars();
        let start = if self.len() == 0 { None } else { Some(Dfa::START) };
        std::iter::successors(start, move |&state| {
            let class = self.alphabet.class_of(chars.next()?);
            self.row(state)[class]
        })
    }

    pub fn accepts(&self, text: &str) -> bool {
        let after_all = self.run(text).nth(text.chars().count());
        after_all.is_some_and(|last| self.is_accepting(last))
    }
}
