//! A grammar as one side of a comparison.

use std::rc::Rc;

use super::panes::rules_body;
use super::tree_view::TreeView;
use crate::grammar::tree::Tree;
use crate::present::kit::layout::FRAME;
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, divider};
use crate::present::scene::Look;
use crate::timeline::comparison::ParsedWitness;

/// The tree of the witness if it has one, and under that the rules.
pub(crate) fn witness_pane<'a>(
    name: &'static str,
    parsed: &'a ParsedWitness,
    tree: Option<Tree>,
    look: Look,
) -> Pane<'a> {
    let grammar = &parsed.parser.grammar;
    let diagram = tree.map(|tree| {
        Rc::new(TreeView { grammar, sentence: &parsed.sentence, tree: &tree }.whole(Tree::ROOT))
    });
    let body = move |view: Viewport| {
        let rules = rules_body(grammar, None, |_, _, _| Mark::None, view);
        let Some(diagram) = &diagram else { return rules };
        let height = view.height.saturating_sub(rules.rows + 1).max(view.height / 2);
        let tree = diagram.clone().body(Viewport { height, ..view }, false);
        let mut header: Vec<Line> = tree.window(height, None).lines().cloned().collect();
        header.push(divider("by the rules", view.width, view.glyphs));
        Body { header, ..rules }
    };
    Pane::new(name, body).wide((look.width / 2).saturating_sub(FRAME))
}
