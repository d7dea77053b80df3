//! Two trees of one input side by side, each marked where it first differs from the other.

use super::panes::{rules_pane, rules_width};
use super::tree_view::{MOST_DRAWN, TreeView};
use crate::grammar::tree::{Tree, TreeNode};
use crate::present::kit::layout::{FRAME, Layout};
use crate::present::kit::pane::Pane;

use crate::present::kit::text::{Line, Role, styled};
use crate::present::scene::Look;

/// The characters that the parts of a node share in a line of working.
const ROOM_FOR_PARTS: usize = 44;

/// One of the two trees.
pub(super) struct Compared<'a> {
    pub view: TreeView<'a>,
    /// The path up from where it differs.
    pub parting: &'a [TreeNode],
    pub caption: String,
}

impl<'a> Compared<'a> {
    /// The rule where it differs, and what each symbol of that derives.
    pub fn split(&self) -> Line {
        let TreeView { grammar, tree, .. } = self.view;
        let node = self.parting[0];
        let rule = tree[node].rule.expect("two trees have the same tokens");
        let line = grammar.rule_line(rule);
        if tree.children(node).is_empty() {
            line
        } else {
            line.and(Role::Plain, "  on  ").then(self.parts())
        }
    }

    /// What each child derives of the node where it differs.
    pub fn parts(&self) -> Line {
        let children = self.view.tree.children(self.parting[0]);
        let room = (2 * ROOM_FOR_PARTS / children.len().max(1)).min(ROOM_FOR_PARTS) * 2 / 3;
        let part = |&child: &TreeNode| styled![Literal self.view.cited(child, room)];
        Line::joined(children.iter().map(part), " ")
    }

    /// The columns that all of it takes, unless it is too large to draw.
    fn width(&self, look: Look) -> Option<usize> {
        if self.view.tree.len() >= MOST_DRAWN {
            return None;
        }
        let drawing = self.view.whole(Tree::ROOT).least_width(0, look.glyphs)?;
        let title = Pane::note(SECOND_PANE, "").captioned(self.caption.clone()).title();
        Some(drawing.max(title.width(look.glyphs)))
    }

    fn pane(self, name: &'static str) -> Pane<'a> {
        let Compared { view: tree, parting, caption } = self;
        Pane::new(name, move |view| tree.round(parting, |_| true, view)).captioned(caption)
    }
}

pub(super) const FIRST_PANE: &str = "Tree";
const SECOND_PANE: &str = "Other tree";

/// The grammar stands beside the trees if they leave room for it.
pub(super) fn side_by_side<'a>([first, second]: [Compared<'a>; 2], look: Look) -> Layout<'a> {
    let grammar = first.view.grammar;
    let half = look.width / 2;
    let widths = [&first, &second].map(|one| one.width(look).unwrap_or(half));
    let needed = widths[0] + widths[1] + rules_width(grammar) + 3 * FRAME;
    let mut panes = Vec::new();
    if needed <= look.width || look.is_roomy() {
        panes.push(rules_pane(grammar, None).into());
    }
    panes.push(first.pane(FIRST_PANE).wide(widths[0]).active(true).into());
    panes.push(second.pane(SECOND_PANE).wide(widths[1]).into());
    Layout::Beside(panes)
}
