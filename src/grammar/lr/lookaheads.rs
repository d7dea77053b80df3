//! The *lookaheads* of a complete item `A → α •` are the terminals before which a parser reduces by
//! it. They are where the four LR methods differ (Aho et al., §4.6 and §4.7).
//!
//! ```text
//! LR(0)     all terminals
//! SLR       FOLLOW(A)
//! LALR(1)   those that can follow A on some way to this state
//! LR(1)     the same, with the states split so that different ways do not mix
//! ```

use std::rc::Rc;

use super::automaton::Automaton;
use super::{Method, canonical, lalr};
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, RuleId, Terminals, budget};
use crate::source::Result;

/// For each state, a set for each of its complete rules.
pub(crate) type Lookaheads = Vec<Vec<Terminals>>;

/// The automaton that `method` uses, and its lookaheads. LL(1), which has none, gets LALR's.
pub(super) fn by_method(
    grammar: &Grammar,
    sets: &Sets,
    lr0: &Rc<Automaton>,
    method: Method,
) -> Result<(Rc<Automaton>, Lookaheads)> {
    let complete_items = lr0.states.iter().map(|state| state.complete.len()).sum();
    budget::afford(budget::terminal_sets(grammar, complete_items))?;

    let mut automaton = Rc::clone(lr0);
    let mut lookaheads = match method {
        Method::Lr0 => by_rule(lr0, |_| (0..grammar.terminals.len()).collect()),
        Method::Slr => by_rule(lr0, |rule| sets.follow(grammar.rule(rule).lhs).clone()),
        Method::Lalr | Method::Ll1 => lalr::lookaheads(grammar, sets, lr0)?,
        Method::Lr1 => {
            let (split, lookaheads) = canonical::build(grammar, sets, lr0)?;
            automaton = Rc::new(split);
            lookaheads
        }
    };
    restrict(grammar, &automaton, &mut lookaheads);
    Ok((automaton, lookaheads))
}

/// Lookaheads that depend on the rule alone, and not on the state.
pub(super) fn by_rule(automaton: &Automaton, set: impl Fn(RuleId) -> Terminals) -> Lookaheads {
    let mut lookaheads = Vec::with_capacity(automaton.states.len());
    for state in &automaton.states {
        lookaheads.push(state.complete.iter().map(|&rule| set(rule)).collect());
    }
    lookaheads
}

/// Under every method, a parser accepts only at the end, and heeds a rule's `not_before`.
fn restrict(grammar: &Grammar, automaton: &Automaton, lookaheads: &mut Lookaheads) {
    for (state, sets) in automaton.states.iter().zip(lookaheads) {
        for (&rule, set) in state.complete.iter().zip(sets) {
            if grammar.is_added(rule) {
                *set = grammar.only_end();
            }
            if let Some(barred) = grammar.rule(rule).not_before {
                set.remove(barred.index());
            }
        }
    }
}
