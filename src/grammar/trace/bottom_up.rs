//! The LR parser (Knuth 1965; Aho, Lam, Sethi and Ullman 2006, §4.6.3).
//! With the state `s` on top of the stack, and the token `t` next:
//!
//! ```text
//! ACTION[s, t] = shift s'       read t, and push s'
//! ACTION[s, t] = reduce A → α   pop |α| states, which uncovers some r, and push GOTO[r, A]
//! ACTION[s, t] = accept         stop
//! ACTION[s, t] is empty         report an error
//! ```

use super::run::{Made, Run};
use super::watch::Top;
use super::{Choices, Move, Trace};
use crate::grammar::lr::LrState;
use crate::grammar::lr::table::{Action, LrTable};
use crate::grammar::tree::TreeNode;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::source::Result;

impl Trace {
    pub fn bottom_up(
        grammar: &Grammar,
        table: &LrTable,
        tokens: &[Terminal],
        choices: &Choices,
    ) -> Result<Trace> {
        Run::new(grammar, tokens, choices).finish(|run| make_move(run, table))
    }
}

fn make_move(run: &mut Run, table: &LrTable) -> Made {
    let top = run.top();
    let cell = table.cell(run.grammar, top.state, run.lookahead());
    let action = match run.choose(cell.usable()) {
        Some(Action::Shift(state)) => shift(run, state),
        Some(Action::Reduce(_)) if run.watch.repeats(Top::State(top.state), top.depth) => {
            Move::Endless
        }
        Some(Action::Reduce(rule)) => reduce(run, table, rule),
        Some(Action::Accept) => Move::Accept,
        None => Move::Error,
    };
    Made { action, options: cell.usable().len() }
}

fn shift(run: &mut Run, state: LrState) -> Move {
    let token = Symbol::T(run.lookahead());
    let position = run.position();
    let leaf = run.tree().add(token, position..position + 1);
    run.push(state, leaf);
    run.read_token();
    Move::Shift(state)
}

fn reduce(run: &mut Run, table: &LrTable, id: RuleId) -> Move {
    let rule = run.grammar.rule(id);
    let mut handle: Vec<TreeNode> = Vec::with_capacity(rule.rhs.len());
    for _ in &rule.rhs {
        handle.push(run.pop());
    }
    handle.reverse();

    let end = run.position();
    let tree = run.tree();
    let start = handle.first().map_or(end, |&first| tree[first].tokens.start);
    let node = tree.add(Symbol::N(rule.lhs), start..end);
    tree.expand(node, id, handle);

    let goto = table.automaton.goto(run.top().state, Symbol::N(rule.lhs));
    run.push(goto.expect("the state below a handle has a dot before its left side"), node);
    Move::Reduce(id)
}
