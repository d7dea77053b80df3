//! The canonical LR(1) automaton (Knuth 1965): a copy of an LR(0) state for each way
//! in which its kernel gets lookaheads.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::LrState;
use super::automaton::{self, Automaton, State};
use crate::grammar::sets::Sets;
use crate::grammar::*;
use crate::source::{Result, limits, progress};

/// The automaton, and for each state a set for each of its complete rules.
pub(super) fn build(
    grammar: &Grammar,
    sets: &Sets,
    lr0: &Automaton,
) -> Result<(Automaton, Vec<Vec<Terminals>>)> {
    let mut end = grammar.no_terminals();
    end.insert(grammar.end().index());
    let initial = (0..grammar.starts.len()).map(|start| (LrState::new(start), vec![end.clone()]));
    let mut kernels: IndexSet<(LrState, Vec<Terminals>), FxBuildHasher> = initial.collect();
    let mut parents = vec![None; kernels.len()];
    let (mut states, mut lookaheads, mut cells) = (Vec::new(), Vec::new(), 0);
    // The gotos are taken in the order of the items, as for LR(0), which decides how states are numbered.
    let symbols = |state: &State| {
        automaton::gotos(grammar, &automaton::closure(grammar, &state.kernel)).into_keys().collect()
    };
    let orders: Vec<Vec<Symbol>> = lr0.states.iter().map(symbols).collect();
    while let Some((number, given)) = kernels.get_index(states.len()).cloned() {
        let core = &lr0[number];
        let lookahead = item_lookaheads(grammar, sets, &core.kernel, &given);
        let mut transitions = Vec::new();
        for (symbol, target) in orders[number.index()]
            .iter()
            .filter_map(|&symbol| Some((symbol, lr0.goto(number, symbol)?)))
        {
            let moved = lr0[target]
                .kernel
                .iter()
                .map(|item| lookahead(Item { dot: item.dot - 1, ..*item }));
            transitions
                .push((symbol, LrState::new(kernels.insert_full((target, moved.collect())).0)));
            parents.resize(kernels.len(), Some((LrState::new(states.len()), symbol)));
        }
        transitions.sort_unstable();
        let finished =
            |&rule: &RuleId| lookahead(Item { rule, dot: grammar.rule(rule).rhs.len() as u32 });
        lookaheads.push(core.complete.iter().map(finished).collect());
        cells += 3 * transitions.len() + 2 * given.len() * (12 + grammar.terminals.len() / 16);
        states.push(State {
            transitions,
            parent: parents[states.len()],
            kernel: core.kernel.clone(),
            given: given.clone(),
            complete: core.complete.clone(),
        });
        limits::AUTOMATON_STATES.check(kernels.len())?;
        limits::AUTOMATON_CELLS.check(cells)?;
        progress::tick("building the LR(1) automaton", states.len(), None)?;
    }
    Ok((Automaton { states }, lookaheads))
}

/// The lookaheads of any item of the state with this kernel.
pub(crate) fn item_lookaheads<'a>(
    grammar: &'a Grammar,
    sets: &Sets,
    kernel: &'a [Item],
    given: &'a [Terminals],
) -> impl Fn(Item) -> Terminals + use<'a> {
    let predicted = closure(grammar, sets, kernel, given);
    move |item| match kernel.iter().position(|&other| other == item) {
        Some(place) => given[place].clone(),
        None => predicted[&grammar.rule(item.rule).lhs].clone(),
    }
}

/// The lookaheads of the items that closure adds. All rules of one nonterminal get the same.
fn closure(
    grammar: &Grammar,
    sets: &Sets,
    kernel: &[Item],
    given: &[Terminals],
) -> FxHashMap<Nonterminal, Terminals> {
    let mut predicted: FxHashMap<Nonterminal, Terminals> = FxHashMap::default();
    let mut pending: Vec<(Item, Terminals)> =
        kernel.iter().copied().zip(given.iter().cloned()).collect();
    while let Some((item, inherited)) = pending.pop() {
        let [Symbol::N(next), rest @ ..] = grammar.after_dot(item) else { continue };
        let mut set = predicted.get(next).cloned().unwrap_or_else(|| grammar.no_terminals());
        if sets.add_first_of(rest, &mut set) {
            set.union_with(&inherited);
        }
        if predicted.get(next) != Some(&set) {
            let starts = grammar.rules_of(*next).iter().map(|&rule| Item::start(rule));
            pending.extend(
                starts
                    .filter(|&item| matches!(grammar.next_symbol(item), Some(Symbol::N(_))))
                    .map(|item| (item, set.clone())),
            );
            predicted.insert(*next, set);
        }
    }
    predicted
}
