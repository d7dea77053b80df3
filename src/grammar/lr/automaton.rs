//! The LR(0) automaton, by closure and goto (Aho et al., §4.6.2).

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::LrState;
use crate::grammar::*;
use crate::source::{Result, limits, progress};

#[derive(Clone)]
pub(crate) struct State {
    /// The items that it is made from; closure gives the rest.
    pub kernel: Vec<Item>,
    /// In an LR(1) state, the lookaheads of each of those items; otherwise empty.
    pub given: Vec<Terminals>,
    /// Sorted by symbol.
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

impl std::ops::Index<LrState> for Automaton {
    type Output = State;

    fn index(&self, state: LrState) -> &State {
        &self.states[state.index()]
    }
}

/// The kernel, and for each nonterminal after a dot all its rules with the dot in front.
pub(crate) fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let (mut items, mut expanded) =
        (kernel.to_vec(), FixedBitSet::with_capacity(grammar.nonterminals.len()));
    let mut next = 0;
    while let Some(&item) = items.get(next) {
        if let Some(Symbol::N(nonterminal)) = grammar.next_symbol(item)
            && !expanded.put(nonterminal.index())
        {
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
    // The added rule comes first, as in the textbooks.
    kernels.values_mut().for_each(|kernel| {
        kernel.sort_unstable_by_key(|item| (!grammar.is_added(item.rule), *item))
    });
    kernels
}

impl Automaton {
    pub fn lr0(grammar: &Grammar) -> Result<Automaton> {
        let mut kernels: IndexSet<Vec<Item>, FxBuildHasher> =
            grammar.added_rules().map(|rule| vec![Item::start(rule)]).collect();
        let mut parents = vec![None; kernels.len()];
        let (mut states, mut cells) = (Vec::new(), 0);
        while let Some(kernel) = kernels.get_index(states.len()).cloned() {
            let items = closure(grammar, &kernel);
            let mut transitions = Vec::new();
            for (symbol, kernel) in gotos(grammar, &items) {
                transitions.push((symbol, LrState::new(kernels.insert_full(kernel).0)));
                parents.resize(kernels.len(), Some((LrState::new(states.len()), symbol)));
            }
            transitions.sort_unstable();
            let mut complete: Vec<_> = items
                .iter()
                .filter(|&&item| grammar.next_symbol(item).is_none())
                .map(|item| item.rule)
                .collect();
            complete.sort_unstable();
            cells += 3 * items.len();
            states.push(State {
                kernel,
                given: Vec::new(),
                transitions,
                complete,
                parent: parents[states.len()],
            });
            limits::AUTOMATON_STATES.check(kernels.len())?;
            limits::AUTOMATON_CELLS.check(cells)?;
            progress::tick("building the LR(0) automaton", states.len(), None)?;
        }
        Ok(Automaton { states })
    }

    pub fn all_states(&self) -> impl Iterator<Item = LrState> + use<> {
        (0..self.states.len()).map(LrState::new)
    }

    pub fn goto(&self, state: LrState, symbol: Symbol) -> Option<LrState> {
        let transitions = &self[state].transitions;
        transitions
            .binary_search_by_key(&symbol, |transition| transition.0)
            .ok()
            .map(|found| transitions[found].1)
    }

    /// For each state, those with a transition to it.
    pub fn predecessors(&self) -> Vec<Vec<LrState>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for from in self.all_states() {
            self[from].transitions.iter().for_each(|(_, to)| predecessors[to.index()].push(from));
        }
        predecessors
    }
}
