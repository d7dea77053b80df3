//! The predictive parser (Lewis and Stearns 1968; Aho, Lam, Sethi and Ullman 2006, §4.4.4).
//! Its stack holds what it still expects, which at first is the start symbol. With `t` next:
//!
//! ```text
//! A is on top, and M[A, t] = A → α   predict: pop A, and push α with its first symbol on top
//! t is on top                        match: pop t, and read it
//! the stack is empty, and t is $     accept
//! otherwise                          report an error
//! ```

use super::run::{Made, Run};
use super::watch::Top;
use super::{Choices, Move, Trace};
use crate::grammar::ll::LlTable;
use crate::grammar::lr::LrState;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::source::Result;

/// What stands in a frame where an LR parser has its state.
const NO_STATE: LrState = LrState(0);

impl Trace {
    pub fn predictive(
        grammar: &Grammar,
        table: &LlTable,
        tokens: &[Terminal],
        choices: &Choices,
    ) -> Result<Trace> {
        let mut run = Run::new(grammar, tokens, choices);
        let root = run.tree().add(Symbol::N(grammar.start()), 0..0);
        run.push(NO_STATE, root);
        run.finish(|run| make_move(run, table))
    }
}

fn make_move(run: &mut Run, table: &LlTable) -> Made {
    let top = run.top();
    let next = run.lookahead();
    let forced = |action| Made { action, options: 1 };
    match top.node.map(|node| run.tree()[node].symbol) {
        Some(Symbol::N(nonterminal)) => {
            let cell: Vec<RuleId> = table.cell(nonterminal, next, LlTable::FINISHED).collect();
            let action = match run.choose(&cell) {
                Some(_) if run.watch.repeats(Top::Nonterminal(nonterminal), top.depth) => {
                    Move::Endless
                }
                Some(rule) => predict(run, rule),
                None => Move::Error,
            };
            Made { action, options: cell.len() }
        }
        Some(Symbol::T(expected)) if expected == next => forced(match_token(run)),
        None if next == run.grammar.end() => forced(Move::Accept),
        _ => forced(Move::Error),
    }
}

fn predict(run: &mut Run, rule: RuleId) -> Move {
    let node = run.pop();
    let position = run.position();
    let mut children = Vec::new();
    for &symbol in &run.grammar.rule(rule).rhs {
        children.push(run.tree().add(symbol, position..position));
    }
    for &child in children.iter().rev() {
        run.push(NO_STATE, child);
    }
    run.tree().expand(node, rule, children);
    Move::Predict(rule)
}

fn match_token(run: &mut Run) -> Move {
    let leaf = run.pop();
    let position = run.position();
    run.tree().set_tokens(leaf, position..position + 1);
    run.read_token();
    Move::Match
}
