//! The LR(0) automaton (Aho et al., §4.6.2). Its states are sets of items.
//!
//! ```text
//! closure(I)  is the least set that holds I,
//!             and with A → α • B β holds B → • γ for each rule B → γ
//! goto(I, X)  = closure({ A → α X • β  |  A → α • X β ∈ I })
//! ```
//!
//! The initial state is `closure({S' → • S})`, and the others are all that `goto` reaches from it.
//! A state is stored as its *kernel*, the set of which it is the closure.

use std::hash::Hash;
use std::ops::Index;

use fixedbitset::FixedBitSet;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::LrState;
use crate::grammar::budget::{self, Budget};
use crate::grammar::{Grammar, Item, RuleId, Symbol, Terminals};
use crate::source::{Result, limits, progress};

#[derive(Clone)]
pub(crate) struct State {
    /// The items that it is made from; closure gives the rest.
    pub kernel: Vec<Item>,
    /// In an LR(1) state, the lookaheads of each of those items; otherwise empty.
    pub given: Vec<Terminals>,
    /// Sorted by symbol, so that the terminals come first.
    pub transitions: Vec<(Symbol, LrState)>,
    /// The rules whose items are complete here, in order.
    pub complete: Vec<RuleId>,
    /// The transition by which it was first reached.
    pub parent: Option<(LrState, Symbol)>,
}

/// State `n` is the initial state of start symbol `n`.
pub(crate) struct Automaton {
    pub states: Vec<State>,
}

impl Index<LrState> for Automaton {
    type Output = State;

    fn index(&self, state: LrState) -> &State {
        &self.states[state.index()]
    }
}

/// The kernel, and for each nonterminal after a dot all its rules with the dot in front.
pub(crate) fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let mut items = kernel.to_vec();
    let mut expanded = FixedBitSet::with_capacity(grammar.nonterminals.len());
    let mut next = 0;
    while let Some(&item) = items.get(next) {
        if let Some(Symbol::N(nonterminal)) = grammar.next_symbol(item)
            && !expanded.contains(nonterminal.index())
        {
            expanded.insert(nonterminal.index());
            items.extend(grammar.rules_of(nonterminal).iter().map(|&rule| Item::start(rule)));
        }
        next += 1;
    }
    items
}

/// For each symbol after a dot, in order of appearance, the items with the dot moved over it.
pub(crate) fn gotos(
    grammar: &Grammar,
    items: &[Item],
) -> IndexMap<Symbol, Vec<Item>, FxBuildHasher> {
    let mut kernels: IndexMap<Symbol, Vec<Item>, _> = IndexMap::default();
    for &item in items {
        if let Some(symbol) = grammar.next_symbol(item) {
            kernels.entry(symbol).or_default().push(item.advanced());
        }
    }
    for kernel in kernels.values_mut() {
        // Equal sets must be equal lists. The added rule comes first, as in the textbooks.
        kernel.sort_unstable_by_key(|&item| (!grammar.is_added(item.rule), item));
    }
    kernels
}

fn complete_rules(grammar: &Grammar, items: &[Item]) -> Vec<RuleId> {
    let mut rules = Vec::new();
    for &item in items {
        if grammar.next_symbol(item).is_none() {
            rules.push(item.rule);
        }
    }
    rules.sort_unstable();
    rules
}

impl Automaton {
    pub fn lr0(grammar: &Grammar) -> Result<Automaton> {
        let initial = grammar.added_rules().map(|rule| vec![Item::start(rule)]);
        let mut found = Found::initially(initial);
        let mut states = Vec::new();
        let mut budget = Budget::default();
        while let Some((from, kernel)) = found.next_to_visit() {
            let items = closure(grammar, &kernel);
            let mut transitions = Vec::new();
            for (symbol, target) in gotos(grammar, &items) {
                transitions.push((symbol, found.reach(from, symbol, target)));
            }
            transitions.sort_unstable();
            states.push(State {
                kernel,
                given: Vec::new(),
                transitions,
                complete: complete_rules(grammar, &items),
                parent: found.parent(from),
            });

            found.check_limit()?;
            budget.spend(budget::lr0_state(items.len()))?;
            progress::tick("building the LR(0) automaton", states.len(), None)?;
        }
        Ok(Automaton { states })
    }

    pub fn all_states(&self) -> impl Iterator<Item = LrState> + use<> {
        (0..self.states.len()).map(LrState::new)
    }

    pub fn goto(&self, state: LrState, symbol: Symbol) -> Option<LrState> {
        let transitions = &self[state].transitions;
        let place = transitions.binary_search_by_key(&symbol, |&(on, _)| on).ok()?;
        let (_, target) = transitions[place];
        Some(target)
    }

    /// The transition on a symbol that stands after a dot in `state`.
    pub(super) fn goto_awaited(&self, state: LrState, symbol: Symbol) -> LrState {
        self.goto(state, symbol).expect("a symbol after a dot has a transition")
    }

    /// For each state, those with a transition to it.
    pub fn predecessors(&self) -> Vec<Vec<LrState>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for from in self.all_states() {
            for (_, to) in &self[from].transitions {
                predecessors[to.index()].push(from);
            }
        }
        predecessors
    }
}

/// The kernels that a construction has come to, numbered and visited in that order.
pub(super) struct Found<Kernel> {
    kernels: IndexSet<Kernel, FxBuildHasher>,
    parents: Vec<Option<(LrState, Symbol)>>,
    visited: usize,
}

impl<Kernel: Clone + Eq + Hash> Found<Kernel> {
    pub fn initially(kernels: impl Iterator<Item = Kernel>) -> Self {
        let kernels: IndexSet<Kernel, FxBuildHasher> = kernels.collect();
        Found { parents: vec![None; kernels.len()], kernels, visited: 0 }
    }

    pub fn next_to_visit(&mut self) -> Option<(LrState, Kernel)> {
        let state = LrState::new(self.visited);
        let kernel = self.kernels.get_index(self.visited)?.clone();
        self.visited += 1;
        Some((state, kernel))
    }

    /// The state of `kernel`, to which `from` has a transition on `symbol`.
    pub fn reach(&mut self, from: LrState, symbol: Symbol, kernel: Kernel) -> LrState {
        let (index, is_new) = self.kernels.insert_full(kernel);
        if is_new {
            self.parents.push(Some((from, symbol)));
        }
        LrState::new(index)
    }

    /// The transition by which `state` was first reached.
    pub fn parent(&self, state: LrState) -> Option<(LrState, Symbol)> {
        self.parents[state.index()]
    }

    pub fn check_limit(&self) -> Result<()> {
        limits::AUTOMATON_STATES.check(self.kernels.len())
    }
}
