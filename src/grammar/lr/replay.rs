//! The moves by which an LR parser would build a given tree, and whether its table allows them.
//!
//! A tree fixes its moves: from the left, each leaf is shifted, and each other node is reduced once
//! its children are done. A table that is free of conflicts allows the moves of every tree.
//! Precedence takes actions out of its cells, and so rules out the trees that need those.

use super::LrState;
use super::automaton::Automaton;
use super::table::{Action, LrTable, Settlement};
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};

/// What a tree needs of one cell of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Need {
    pub state: LrState,
    pub next: Terminal,
    /// The number of tokens read.
    pub position: usize,
    pub action: Action,
}

/// Why the parser does not build a tree.
#[derive(Clone, Copy)]
pub(crate) struct Objection {
    pub need: Need,
    pub ground: Ground,
}

#[derive(Clone, Copy)]
pub(crate) enum Ground {
    /// Precedence weighed this rule against the next token, and took the action out of the cell.
    Declared(RuleId, Settlement),
    /// The cell holds a conflict, in which the parser takes this other action.
    Preferred(Action),
}

/// The shifts and reductions that build `tree`, which is one of `input` from a start symbol.
pub(crate) fn needs(
    grammar: &Grammar,
    automaton: &Automaton,
    tree: &Tree,
    input: &[Terminal],
) -> Vec<Need> {
    let is_root = |&start: &_| Symbol::N(start) == tree[Tree::ROOT].symbol;
    let initial = grammar.starts.iter().position(is_root).expect("a root is a start symbol");
    let mut stack = vec![LrState::new(initial)];
    let mut position = 0;
    let mut needs = Vec::new();
    for node in tree.bottom_up() {
        let state = stack[stack.len() - 1];
        stack.truncate(stack.len() - tree.children(node).len());
        let target = automaton.goto_awaited(stack[stack.len() - 1], tree[node].symbol);
        stack.push(target);

        let next = input.get(position).copied().unwrap_or(grammar.end());
        let action = tree[node].rule.map_or(Action::Shift(target), Action::Reduce);
        needs.push(Need { state, next, position, action });
        position = tree[node].tokens.end as usize;
    }
    let state = stack[stack.len() - 1];
    needs.push(Need { state, next: grammar.end(), position, action: Action::Accept });
    needs
}

/// The first need that a declaration refuses, or else the first that loses a conflict.
/// `None` if `tree` is the one that the parser builds.
pub(crate) fn objection(
    grammar: &Grammar,
    table: &LrTable,
    tree: &Tree,
    input: &[Terminal],
) -> Option<Objection> {
    let mut lost_conflict = None;
    for need in needs(grammar, &table.automaton, tree, input) {
        let cell = table.cell(grammar, need.state, need.next);
        let usable = cell.usable();
        if !usable.contains(&need.action) {
            // A shift is taken out by the last rule that was weighed against it.
            let own = cell.settled.iter().find(|&&(rule, _)| need.action == Action::Reduce(rule));
            let &(rule, settlement) =
                own.or(cell.settled.last()).expect("only precedence takes an action out");
            return Some(Objection { need, ground: Ground::Declared(rule, settlement) });
        }
        if usable[0] != need.action {
            lost_conflict.get_or_insert(Objection { need, ground: Ground::Preferred(usable[0]) });
        }
    }
    lost_conflict
}
