//! The trees that a table-driven parser has built by the end of a step.

use std::rc::Rc;

use super::configuration::Configuration;
use crate::grammar::tree::{Tree, TreeNode};
use crate::present::grammar::tree_view::{MOST_DRAWN, TreeView};
use crate::present::kit::diagram::Diagram;
use crate::present::kit::pane::Pane;
use crate::timeline::grammar::Table;

/// The trees of so many entries at the top of an LR stack are drawn.
const MOST_TREES: usize = 8;

/// Unless it is the newest, a tree of so many tokens is drawn as its root alone.
const TOKENS_TO_FOLD: usize = 12;

pub(super) fn pane(now: Configuration<'_>) -> Pane<'_> {
    Pane::new("Forest", move |view| {
        let diagram = match now.table {
            Table::Ll(_) => predicted_tree(now),
            Table::Lr(_) => trees_on_stack(now.after()),
        };
        Rc::new(diagram).body(view, false)
    })
    .captioned("after this step")
}

/// The tree of a parser that is about to accept.
pub(super) fn accepted_tree(last: Configuration) -> Diagram {
    let root = match last.table {
        Table::Ll(_) => Tree::ROOT,
        Table::Lr(_) => last.top().node.expect("an LR parser accepts with the start symbol on top"),
    };
    view_of(last).whole(root)
}

fn view_of(parser: Configuration<'_>) -> TreeView<'_> {
    TreeView { grammar: parser.grammar(), sentence: parser.sentence(), tree: &parser.trace.tree }
}

fn trees_on_stack(parser: Configuration) -> Diagram {
    let mut roots: Vec<_> =
        parser.stack().take(MOST_TREES).filter_map(|frame| frame.node).collect();
    roots.reverse();
    let is_newest = |node| parser.top().node == Some(node);
    let is_open = |node| is_newest(node) || parser.trace.tree[node].tokens.len() < TOKENS_TO_FOLD;
    view_of(parser).diagram(roots, MOST_DRAWN, is_open, is_newest)
}

/// The one tree of a top-down parser. Once it is large, only the node of the step is drawn.
fn predicted_tree(now: Configuration) -> Diagram {
    let top = now.top().node;
    let root = match top {
        Some(node) if now.record().tree_size as usize >= MOST_DRAWN => node,
        _ => Tree::ROOT,
    };
    let is_open = |node| is_dealt_with(now, node);
    view_of(now).diagram(vec![root], MOST_DRAWN, is_open, |node| top == Some(node))
}

/// Has a top-down parser expanded or matched `node` by the end of this step?
fn is_dealt_with(now: Configuration, node: TreeNode) -> bool {
    let tree = &now.trace.tree;
    if let Some(first_child) = tree.children(node).first() {
        return first_child.index() < now.record().tree_size as usize;
    }
    let after = now.after();
    let is_read = tree[node].tokens.end as usize <= after.position();
    is_read && !after.stack().take(MOST_DRAWN).any(|frame| frame.node == Some(node))
}
