//! The canonical LR(1) automaton (Knuth 1965; Aho et al., §4.7.2). Each item `[A → α • β, L]`
//! carries a set `L` of lookaheads, the terminals that can follow it.
//!
//! ```text
//! closure(I)  is the least set that holds I,
//!             and with [A → α • B β, L] holds [B → • γ, FIRST(β L)] for each rule B → γ
//! goto(I, X)  = closure({ [A → α X • β, L]  |  [A → α • X β, L] ∈ I })
//! ```
//!
//! The initial state is `closure({[S' → • S, {$}]})`. Without its lookaheads, a state is one of the
//! LR(0) automaton, its *core*. So the items are taken from there, and only the lookaheads are new.

use rustc_hash::FxHashMap;

use super::LrState;
use super::automaton::{Automaton, Found, State, closure, gotos};
use super::lookaheads::Lookaheads;
use crate::grammar::budget::{self, Budget};
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminals};
use crate::source::{Result, progress};

/// What tells one LR(1) state from another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Kernel {
    core: LrState,
    /// The lookaheads of each item in the kernel of the core.
    given: Vec<Terminals>,
}

pub(super) fn build(
    grammar: &Grammar,
    sets: &Sets,
    lr0: &Automaton,
) -> Result<(Automaton, Lookaheads)> {
    let initial_cores = (0..grammar.starts.len()).map(LrState::new);
    let initial = initial_cores.map(|core| Kernel { core, given: vec![grammar.only_end()] });
    let mut found = Found::initially(initial);
    let awaited: Vec<_> = lr0.states.iter().map(|core| awaited_symbols(grammar, core)).collect();

    let mut states = Vec::new();
    let mut lookaheads = Lookaheads::new();
    let mut budget = Budget::default();
    while let Some((from, kernel)) = found.next_to_visit() {
        let core = &lr0[kernel.core];
        let lookahead_of = item_lookaheads(grammar, sets, &core.kernel, &kernel.given);
        let mut transitions = Vec::new();
        for &symbol in &awaited[kernel.core.index()] {
            // An item keeps its lookaheads as its dot moves.
            let core = lr0.goto_awaited(kernel.core, symbol);
            let given = lr0[core].kernel.iter().map(|item| lookahead_of(item.moved_back()));
            let target = Kernel { core, given: given.collect() };
            transitions.push((symbol, found.reach(from, symbol, target)));
        }
        transitions.sort_unstable();

        let of_complete = |&rule: &RuleId| lookahead_of(grammar.complete_item(rule));
        lookaheads.push(core.complete.iter().map(of_complete).collect());
        let cost = budget::lr1_state(grammar, transitions.len(), core.kernel.len());
        states.push(State {
            kernel: core.kernel.clone(),
            given: kernel.given.clone(),
            transitions,
            complete: core.complete.clone(),
            parent: found.parent(from),
        });

        found.check_limit()?;
        budget.spend(cost)?;
        progress::tick("building the LR(1) automaton", states.len(), None)?;
    }
    Ok((Automaton { states }, lookaheads))
}

/// The symbols after a dot in the order of the items, which decides how new states are numbered.
fn awaited_symbols(grammar: &Grammar, state: &State) -> Vec<Symbol> {
    gotos(grammar, &closure(grammar, &state.kernel)).into_keys().collect()
}

/// The lookaheads of any item of the state with this kernel.
pub(super) fn item_lookaheads<'a>(
    grammar: &'a Grammar,
    sets: &Sets,
    kernel: &'a [Item],
    given: &'a [Terminals],
) -> impl Fn(Item) -> Terminals + use<'a> {
    let added = closure_lookaheads(grammar, sets, kernel, given);
    move |item| match kernel.iter().position(|&other| other == item) {
        Some(place) => given[place].clone(),
        None => added[&grammar.rule(item.rule).lhs].clone(),
    }
}

/// The lookaheads of the items that closure adds. All rules of one nonterminal get the same.
fn closure_lookaheads(
    grammar: &Grammar,
    sets: &Sets,
    kernel: &[Item],
    given: &[Terminals],
) -> FxHashMap<Nonterminal, Terminals> {
    let mut lookaheads: FxHashMap<Nonterminal, Terminals> = FxHashMap::default();
    let mut pending: Vec<_> = kernel.iter().copied().zip(given.iter().cloned()).collect();
    while let Some((item, inherited)) = pending.pop() {
        // The item is [A → α • B β, L], with B as `next`, β as `rest` and L as `inherited`.
        let [Symbol::N(next), rest @ ..] = grammar.after_dot(item) else { continue };
        let known = lookaheads.get(next);
        let mut grown = known.cloned().unwrap_or_else(|| grammar.no_terminals());
        let rest_is_nullable = sets.add_first_of(rest, &mut grown);
        if rest_is_nullable {
            grown.union_with(&inherited);
        }
        if known == Some(&grown) {
            continue;
        }
        for &rule in grammar.rules_of(*next) {
            // Only an item that waits for a nonterminal hands its lookaheads on.
            if let [Symbol::N(_), ..] = grammar.rule(rule).rhs[..] {
                pending.push((Item::start(rule), grown.clone()));
            }
        }
        lookaheads.insert(*next, grown);
    }
    lookaheads
}
