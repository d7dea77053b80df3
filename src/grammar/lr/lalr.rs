//! LALR(1) lookaheads straight from the LR(0) automaton (DeRemer and Pennello 1982).

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::LrState;
use super::automaton::Automaton;
use crate::grammar::sets::Sets;
use crate::grammar::*;
use crate::source::{Result, limits, progress};

/// For each state, a set for each of its complete rules.
pub(super) fn lookaheads(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &Automaton,
) -> Result<Vec<Vec<Terminals>>> {
    let leaving = |from: LrState| automaton[from].transitions.iter().map(|transition| transition.0);
    let gotos: IndexSet<(LrState, Symbol), FxBuildHasher> = automaton
        .all_states()
        .flat_map(|from| {
            leaving(from)
                .filter(|symbol| symbol.nonterminal().is_some())
                .map(move |symbol| (from, symbol))
        })
        .collect();
    limits::AUTOMATON_CELLS.check(gotos.len() * grammar.terminals.len() / 32)?;

    // What can be read after each goto: the terminals shifted next, at once or after nullable symbols.
    let mut follow = vec![grammar.no_terminals(); gotos.len()];
    let mut read_by = vec![Vec::new(); gotos.len()];
    for (index, &(from, symbol)) in gotos.iter().enumerate() {
        let Some(to) = automaton.goto(from, symbol) else { continue };
        for next in leaving(to) {
            match next {
                Symbol::T(terminal) => follow[index].insert(terminal.index()),
                _ if sets.nullable(next) => gotos
                    .get_index_of(&(to, next))
                    .into_iter()
                    .for_each(|read| read_by[read].push(index)),
                _ => {}
            }
        }
        if automaton[to].complete.last().is_some_and(|&rule| grammar.is_added(rule)) {
            follow[index].insert(grammar.end().index());
        }
    }
    propagate(&mut follow, &read_by);

    // What follows a left side also follows each symbol that can end its rule, and is the rule's lookahead.
    let mut included_in = vec![Vec::new(); gotos.len()];
    let mut lookback = Vec::new();
    for (index, &(from, symbol)) in gotos.iter().enumerate() {
        progress::tick("finding lookaheads", index, Some(gotos.len()))?;
        for &rule in symbol.nonterminal().map_or(&[][..], |lhs| grammar.rules_of(lhs)) {
            let rhs = &grammar.rule(rule).rhs;
            let last_solid = rhs.iter().rposition(|&symbol| !sets.nullable(symbol)).unwrap_or(0);
            let mut state = from;
            for (at, &symbol) in rhs.iter().enumerate() {
                if at >= last_solid && symbol.nonterminal().is_some() {
                    included_in[index].extend(gotos.get_index_of(&(state, symbol)));
                }
                state = automaton.goto(state, symbol).unwrap_or(state);
            }
            lookback.push((state, rule, index));
        }
    }
    propagate(&mut follow, &included_in);

    let mut lookaheads: Vec<_> = automaton
        .states
        .iter()
        .map(|state| vec![grammar.no_terminals(); state.complete.len()])
        .collect();
    for (state, rule, goto) in lookback {
        let place = automaton[state].complete.partition_point(|&other| other < rule);
        lookaheads[state.index()][place].union_with(&follow[goto]);
    }
    Ok(lookaheads)
}

/// Grows the sets until each is part of all those that it flows to.
fn propagate(sets: &mut [Terminals], flows_to: &[Vec<usize>]) {
    let mut pending: std::collections::VecDeque<usize> = (0..sets.len()).collect();
    let mut queued = vec![true; sets.len()];
    while let Some(from) = pending.pop_front() {
        queued[from] = false;
        for &to in &flows_to[from] {
            if let Ok([source, target]) = sets.get_disjoint_mut([from, to])
                && !source.is_subset(target)
            {
                target.union_with(source);
                pending.extend((!std::mem::replace(&mut queued[to], true)).then_some(to));
            }
        }
    }
}
