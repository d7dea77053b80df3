//! The states of an LR automaton as sets of items, in a pane and in a graph.

use crate::grammar::lr::automaton::closure;
use crate::grammar::lr::canonical::item_lookaheads;
use crate::grammar::lr::{LrState, Method};
use crate::grammar::{Grammar, Item, Symbol, Terminals, members};
use crate::present::grammar::symbols::set_line;
use crate::present::kit::graph::{self, Graph};
use crate::present::kit::pane::{Body, Viewport};
use crate::present::kit::text::{Line, Mark, Role, labelled, styled};
use crate::timeline::grammar::{GrammarTimeline, SteppedLr};

/// A set of lookaheads shows this many.
const MOST_LOOKAHEADS: usize = 12;

/// A state of a graph shows this many items.
const MOST_NOTES: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct ItemSets<'a> {
    pub timeline: &'a GrammarTimeline,
    pub lr: &'a SteppedLr,
}

/// Which lookaheads stand after the items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lookaheads {
    /// Those that are part of the items, which only LR(1) has.
    OfAutomaton,
    /// Besides those, the terminals on which a complete item reduces.
    OfTable,
}

impl<'a> ItemSets<'a> {
    pub fn grammar(self) -> &'a Grammar {
        self.timeline.grammar()
    }

    pub fn method(self) -> Method {
        self.timeline.settings.method
    }

    /// An item, and after it any lookaheads.
    pub fn item_line(self, item: Item, mark: Mark, lookaheads: Option<&Terminals>) -> Line {
        let grammar = self.grammar();
        let line = grammar.item_line(item).marked(mark);
        let Some(lookaheads) = lookaheads else { return line };
        let mut shown = Vec::new();
        for terminal in members(lookaheads).take(MOST_LOOKAHEADS) {
            shown.push(grammar.symbol_line(Symbol::T(terminal)));
        }
        if lookaheads.count_ones(..) > MOST_LOOKAHEADS {
            shown.push(styled![Faint "…"]);
        }
        line.and(Role::Plain, "  ").then(set_line(shown))
    }

    /// The items of a state: its kernel, and then with a `+` those that closure adds.
    /// `is_marked` is given the place of an item in that list, and the item.
    pub fn body(
        self,
        state: LrState,
        shown: Lookaheads,
        is_marked: impl Fn(usize, Item) -> bool + 'a,
        view: Viewport,
    ) -> Body<'a> {
        let kernel = &self.lr.automaton()[state].kernel;
        let items = closure(self.grammar(), kernel);
        let count = items.len();
        let current = (0..count).find(|&index| is_marked(index, items[index]));
        let lookaheads_of = self.lookaheads(state, shown);
        let row = move |index: usize| {
            let item = items[index];
            let mark = if is_marked(index, item) { Mark::Linked } else { Mark::None };
            let text = self.item_line(item, mark, lookaheads_of(item).as_ref());
            let sign = if index < kernel.len() { "  " } else { "+ " };
            labelled(styled![Faint sign], text, view.width, view.glyphs)
        };
        Body::new(count, row).showing(current)
    }

    /// Gives the lookaheads of each item of a state, where it has any to show.
    fn lookaheads(
        self,
        state: LrState,
        shown: Lookaheads,
    ) -> impl Fn(Item) -> Option<Terminals> + use<'a> {
        let grammar = self.grammar();
        let own = &self.lr.automaton()[state];
        let of_lr1_item = if own.given.is_empty() {
            None
        } else {
            Some(item_lookaheads(grammar, &self.timeline.sets, &own.kernel, &own.given))
        };
        move |item| match &of_lr1_item {
            Some(of_lr1_item) => Some(of_lr1_item(item)),
            None if shown == Lookaheads::OfTable && grammar.next_symbol(item).is_none() => {
                let place = own.complete.binary_search(&item.rule).ok()?;
                Some(self.lr.table.lookaheads[state.index()][place].clone())
            }
            None => None,
        }
    }

    pub fn graph(self) -> Graph {
        let automaton = self.lr.automaton();
        let mut edges = Vec::new();
        for from in automaton.all_states() {
            for &(symbol, to) in &automaton[from].transitions {
                let label = self.grammar().written(symbol);
                edges.push(graph::Edge {
                    from: from.index(),
                    to: to.index(),
                    label,
                    active: false,
                });
            }
        }
        let states = automaton.all_states().map(|state| self.graph_state(state)).collect();
        Graph { states, edges }
    }

    fn graph_state(self, state: LrState) -> graph::State {
        let grammar = self.grammar();
        let own = &self.lr.automaton()[state];
        let lookaheads_of = self.lookaheads(state, Lookaheads::OfAutomaton);
        let mut notes = Vec::new();
        for item in closure(grammar, &own.kernel).into_iter().take(MOST_NOTES) {
            notes.push(self.item_line(item, Mark::None, lookaheads_of(item).as_ref()).plain());
        }
        let accepting = own.complete.iter().any(|&rule| grammar.is_added(rule));
        graph::State { name: state.index().to_string(), accepting, notes }
    }
}
