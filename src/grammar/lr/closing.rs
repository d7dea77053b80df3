//! The closure of a state as it is made by hand, one item at a time.
//!
//! ```text
//! LR(0)   A → α • B β        adds B → • γ,                for each rule B → γ
//! LR(1)   [A → α • B β, L]   adds [B → • γ, FIRST(β L)],  for each rule B → γ
//! ```
//!
//! An item whose lookaheads grow is looked at again, as it may hand them on.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::automaton::State;
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Item, Nonterminal, Symbol, Terminals};

/// The items so far. Each call of `next` makes an [`Expansion`], until the set is closed.
pub(crate) struct Closing<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    state: &'a State,
    /// They begin with the kernel.
    pub items: Vec<Item>,
    expanded: FxHashMap<Nonterminal, Added>,
    /// Places in `items`.
    pending: VecDeque<usize>,
}

/// The items of one nonterminal's rules, which all have the same lookaheads.
struct Added {
    places: Range<usize>,
    lookaheads: Option<Terminals>,
}

/// What one item adds to a closure. There are lookaheads only in an LR(1) state.
pub(crate) struct Expansion {
    /// The place of the item, which has its dot before `awaited`.
    pub cause: usize,
    pub awaited: Nonterminal,
    /// The lookaheads that the item had.
    pub inherited: Option<Terminals>,
    /// The places of the items of `awaited`.
    pub added: Range<usize>,
    /// The lookaheads that they get.
    pub given: Option<Terminals>,
    /// Those that they had, if they were there already.
    pub before: Option<Terminals>,
}

impl<'a> Closing<'a> {
    pub fn of(grammar: &'a Grammar, sets: &'a Sets, state: &'a State) -> Closing<'a> {
        let items = state.kernel.clone();
        let pending = (0..items.len()).collect();
        Closing { grammar, sets, state, items, expanded: FxHashMap::default(), pending }
    }

    /// The same, with nothing left to add.
    pub fn closed(mut self) -> Closing<'a> {
        while self.next().is_some() {}
        self
    }

    /// Those of the item at this place, in an LR(1) state.
    pub fn lookaheads(&self, place: usize) -> Option<&Terminals> {
        if place < self.state.kernel.len() {
            return self.state.given.get(place);
        }
        self.expanded[&self.grammar.rule(self.items[place].rule).lhs].lookaheads.as_ref()
    }

    /// `None` if the item at `cause` adds nothing new.
    fn expand(&mut self, cause: usize) -> Option<Expansion> {
        let [Symbol::N(awaited), ref rest @ ..] = *self.grammar.after_dot(self.items[cause]) else {
            return None;
        };
        let inherited = self.lookaheads(cause).cloned();
        let given = inherited.as_ref().map(|inherited| self.first_of(rest, inherited));
        let mut before = None;
        let added = if let Some(Added { places, lookaheads }) = self.expanded.get_mut(&awaited) {
            let (known, given) = lookaheads.as_mut().zip(given.as_ref())?;
            if given.is_subset(known) {
                return None;
            }
            before = Some(known.clone());
            known.union_with(given);
            places.clone()
        } else {
            let first = self.items.len();
            self.items.extend(self.grammar.rules_of(awaited).iter().copied().map(Item::start));
            let places = first..self.items.len();
            self.expanded
                .insert(awaited, Added { places: places.clone(), lookaheads: given.clone() });
            places
        };
        self.pending.extend(added.clone());
        Some(Expansion { cause, awaited, inherited, added, given, before })
    }

    /// `FIRST(β L)`.
    fn first_of(&self, rest: &[Symbol], inherited: &Terminals) -> Terminals {
        let mut set = self.grammar.no_terminals();
        if self.sets.add_first_of(rest, &mut set) {
            set.union_with(inherited);
        }
        set
    }
}

impl Iterator for Closing<'_> {
    type Item = Expansion;

    fn next(&mut self) -> Option<Expansion> {
        loop {
            let cause = self.pending.pop_front()?;
            if let Some(expansion) = self.expand(cause) {
                return Some(expansion);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::grammar::lr::automaton::{Automaton, closure};
    use crate::grammar::lr::canonical::{self, item_lookaheads};
    use crate::grammar::oracle::grammars;
    use crate::property::seeded;

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn the_steps_come_to_the_closure_of_the_automaton(sample in grammars()) {
            let grammar = &sample.grammar;
            let sets = Sets::of(grammar).unwrap();
            let lr0 = Automaton::lr0(grammar).unwrap();
            for state in &lr0.states {
                let closed = Closing::of(grammar, &sets, state).closed();
                prop_assert_eq!(closed.items, closure(grammar, &state.kernel));
            }
            let (lr1, _) = canonical::build(grammar, &sets, &lr0).unwrap();
            for state in &lr1.states {
                let closed = Closing::of(grammar, &sets, state).closed();
                prop_assert_eq!(&closed.items, &closure(grammar, &state.kernel));
                let expected = item_lookaheads(grammar, &sets, &state.kernel, &state.given);
                for (place, &item) in closed.items.iter().enumerate() {
                    prop_assert_eq!(closed.lookaheads(place), Some(&expected(item)));
                }
            }
        }
    }
}
