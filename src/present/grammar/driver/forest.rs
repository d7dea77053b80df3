//! The trees that a table-driven parser has built by the end of a step.

use super::configuration::Configuration;
use crate::grammar::tree::{Tree, TreeNode};
use crate::present::grammar::tree_view::{MOST_DRAWN, Shown, TreeView, first_that_fits};
use crate::present::kit::diagram::Diagram;
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::timeline::grammar::Table;

/// Ever less is drawn until it fits: the trees of so many entries at the top of an LR stack, to
/// such a depth.
const EXTRACTS: [(usize, usize); 6] = [(12, 24), (12, 4), (12, 2), (6, 1), (3, 1), (1, 1)];

pub(super) fn pane(now: Configuration<'_>) -> Pane<'_> {
    let name = match now.table {
        Table::Ll(_) => "Tree",
        Table::Lr(_) => "Trees",
    };
    let body = move |view| match now.table {
        Table::Ll(_) => predicted_tree(now, view),
        Table::Lr(_) => {
            let attempts = EXTRACTS.into_iter().map(|extract| trees_on_stack(now.after(), extract));
            first_that_fits(attempts, view)
        }
    };
    Pane::new(name, body).captioned("after")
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

fn trees_on_stack(parser: Configuration, (entries, levels): (usize, usize)) -> Diagram {
    let mut roots: Vec<_> = parser.stack().take(entries).filter_map(|frame| frame.node).collect();
    roots.reverse();
    let shown = |_, depth| if depth < levels { Shown::Open } else { Shown::Folded };
    view_of(parser).diagram(&roots, MOST_DRAWN, shown, |node| parser.top().node == Some(node))
}

/// The one tree of a top-down parser, round the node of the step.
fn predicted_tree<'a>(now: Configuration, view: Viewport) -> Body<'a> {
    let tree = &now.trace.tree;
    let node = now.top().node.unwrap_or(Tree::ROOT);
    // To find a parent takes a walk over the whole tree.
    let path = if tree.len() < MOST_DRAWN { tree.path_up_from(node) } else { vec![node] };
    view_of(now).round(&path, |node| is_dealt_with(now, node), view)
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
