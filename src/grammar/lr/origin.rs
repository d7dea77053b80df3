//! Where one LALR(1) lookahead comes from. The terminal `t` is a lookahead of `B → γ •` if `γ`
//! leads there from a state with an item `A → α • B β`, and
//!
//! ```text
//! t ∈ FIRST(β),  or  β is nullable and t is a lookahead of that item in its turn.
//! ```
//!
//! A breadth-first search goes back through the automaton, and so finds a shortest such chain.

use indexmap::{IndexMap, IndexSet};

use super::LrState;
use super::automaton::{Automaton, closure};
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Item, Symbol, Terminal};

/// The search is made for a frame, and gives up once it has looked at so many items.
const MOST_ITEMS: usize = 200_000;

/// An item of a state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Located {
    pub state: LrState,
    pub item: Item,
}

pub(crate) struct Origins<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub automaton: &'a Automaton,
    /// As [`Automaton::predecessors`] gives them.
    pub predecessors: &'a [Vec<LrState>],
}

impl Origins<'_> {
    /// Items that each have their dot before the left side of the one before, beginning with that
    /// of `complete`. In the last, `terminal` can come after that nonterminal.
    pub fn of(&self, complete: Located, terminal: Terminal) -> Option<Vec<Located>> {
        // Each with the place of the item that led to it.
        let mut found = IndexMap::from([(complete, 0)]);
        let mut searched = IndexSet::new();
        let mut looked_at = 0;
        for place in 0.. {
            let (&located, _) = found.get_index(place)?;
            let lhs = Symbol::N(self.grammar.rule(located.item.rule).lhs);
            for state in self.beginnings(located) {
                if !searched.insert((state, lhs)) {
                    continue;
                }
                for item in closure(self.grammar, &self.automaton[state].kernel) {
                    looked_at += 1;
                    if self.grammar.next_symbol(item) != Some(lhs) {
                        continue;
                    }
                    let mut first = self.grammar.no_terminals();
                    let can_end =
                        self.sets.add_first_of(&self.grammar.after_dot(item)[1..], &mut first);
                    let is_end = self.grammar.is_added(item.rule) && terminal == self.grammar.end();
                    if is_end || first.contains(terminal.index()) {
                        return Some(chain(&found, place, Located { state, item }));
                    }
                    if can_end {
                        found.entry(Located { state, item }).or_insert(place);
                    }
                }
                if looked_at > MOST_ITEMS {
                    return None;
                }
            }
        }
        None
    }

    /// The states in which the item had its dot at the start.
    fn beginnings(&self, Located { state, item }: Located) -> IndexSet<LrState> {
        let mut states = IndexSet::from([state]);
        for _ in 0..item.dot {
            let earlier = states.iter().flat_map(|state| &self.predecessors[state.index()]);
            states = earlier.copied().collect();
        }
        states
    }
}

/// The way from the first of `found`, which is left out, through the one at `place` to `last`.
fn chain(found: &IndexMap<Located, usize>, mut place: usize, last: Located) -> Vec<Located> {
    let mut chain = vec![last];
    while place > 0
        && let Some((&located, &earlier)) = found.get_index(place)
    {
        chain.push(located);
        place = earlier;
    }
    chain.reverse();
    chain
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::grammar::lr::lalr;
    use crate::grammar::oracle::grammars;
    use crate::property::seeded;

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn exactly_the_lookaheads_have_an_origin(sample in grammars()) {
            let grammar = &sample.grammar;
            let sets = &Sets::of(grammar).unwrap();
            let automaton = &Automaton::lr0(grammar).unwrap();
            let predecessors = &automaton.predecessors();
            let origins = Origins { grammar, sets, automaton, predecessors };
            let lookaheads = lalr::lookaheads(grammar, sets, automaton).unwrap();
            for state in automaton.all_states() {
                for (&rule, set) in automaton[state].complete.iter().zip(&lookaheads[state.index()]) {
                    let complete = Located { state, item: grammar.complete_item(rule) };
                    for terminal in grammar.all_terminals() {
                        let has_origin = origins.of(complete, terminal).is_some();
                        prop_assert_eq!(has_origin, set.contains(terminal.index()));
                    }
                }
            }
        }
    }
}
