//! A parse tree, or a part of one, as a diagram.

use super::symbols::role;
use crate::grammar::tree::{Tree, TreeNode};
use crate::grammar::{Grammar, Symbol};
use crate::parser::sentence::Sentence;
use crate::present::kit::diagram::{Diagram, Label};
use crate::present::kit::text::{Mark, Role};
use crate::source::Span;
use crate::source::escape::excerpt;

/// A tree that changes with each step is drawn anew for each, so it stops at this many nodes.
pub(super) const MOST_DRAWN: usize = 300;

/// The text of a token is cut short at this many characters.
const LONGEST_TOKEN: usize = 12;

/// A tree, with what its labels are made from.
#[derive(Clone, Copy)]
pub(super) struct TreeView<'a> {
    pub grammar: &'a Grammar,
    pub sentence: &'a Sentence,
    pub tree: &'a Tree,
}

/// A node of the diagram.
#[derive(Clone, Copy)]
enum Part {
    Node(TreeNode),
    /// The ε under this node, which is drawn so that trees that differ look different.
    Empty(TreeNode),
}

impl TreeView<'_> {
    pub fn whole(self, root: TreeNode) -> Diagram {
        self.diagram(vec![root], usize::MAX, |_| true, |_| false)
    }

    /// The tree with those nodes marked that `other` does not have.
    pub fn against(self, other: &Tree) -> Diagram {
        let own = self.tree.nodes_not_in(other);
        self.diagram(vec![Tree::ROOT], usize::MAX, |_| true, |node| own.contains(&node))
    }

    /// Only an open node shows its children, or if it is a token its text.
    pub fn diagram(
        self,
        roots: Vec<TreeNode>,
        most: usize,
        is_open: impl Fn(TreeNode) -> bool,
        is_marked: impl Fn(TreeNode) -> bool,
    ) -> Diagram {
        let roots = roots.into_iter().map(Part::Node).collect();
        Diagram::build(roots, most, |part| match part {
            Part::Empty(parent) => (Label::new(Role::Number, "ε", self.span(parent)), Vec::new()),
            Part::Node(node) => {
                let (label, children) = if is_open(node) {
                    (self.open_label(node), self.children(node))
                } else {
                    (self.symbol_label(node), Vec::new())
                };
                (label.marked_if(is_marked(node), Mark::Changed), children)
            }
        })
    }

    fn span(self, node: TreeNode) -> Span {
        self.sentence.stretch(self.tree[node].tokens.clone())
    }

    fn children(self, node: TreeNode) -> Vec<Part> {
        match self.tree.children(node) {
            [] if self.tree[node].rule.is_some() => vec![Part::Empty(node)],
            children => children.iter().copied().map(Part::Node).collect(),
        }
    }

    fn symbol_label(self, node: TreeNode) -> Label {
        let symbol = self.tree[node].symbol;
        Label::new(role(symbol), self.grammar.written(symbol), self.span(node))
    }

    /// A token that has been read has its text after its terminal, where that says more.
    fn open_label(self, node: TreeNode) -> Label {
        let branch = &self.tree[node];
        if matches!(branch.symbol, Symbol::N(_)) || branch.tokens.is_empty() {
            return self.symbol_label(node);
        }
        let token = branch.tokens.start as usize;
        let name = self.grammar.written(branch.symbol);
        let text = self.sentence.text(token);
        let label = if text.is_empty() || name.trim_matches('\'') == text {
            name
        } else {
            format!("{name}({})", excerpt(text, LONGEST_TOKEN))
        };
        Label::new(Role::Literal, label, self.sentence.span(token))
    }
}
