//! Parse trees, kept in one array so that a deep one costs no stack.

use std::ops::Range;

use super::{RuleId, Symbol};
use crate::index::index_type;

index_type!(TreeNode);

#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub symbol: Symbol,
    /// `None` for a token, and for a nonterminal that a top-down parser has yet to expand.
    pub rule: Option<RuleId>,
    pub tokens: Range<u32>,
    children: Range<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<Branch>,
    children: Vec<TreeNode>,
}

impl std::ops::Index<TreeNode> for Tree {
    type Output = Branch;

    fn index(&self, node: TreeNode) -> &Branch {
        &self.nodes[node.index()]
    }
}

impl Tree {
    /// The root of a tree that was built from the top.
    pub const ROOT: TreeNode = TreeNode(0);

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn add(&mut self, symbol: Symbol, tokens: Range<u32>) -> TreeNode {
        self.nodes.push(Branch { symbol, rule: None, tokens, children: 0..0 });
        TreeNode::new(self.len() - 1)
    }

    pub fn set_tokens(&mut self, node: TreeNode, tokens: Range<u32>) {
        self.nodes[node.index()].tokens = tokens;
    }

    pub fn expand(
        &mut self,
        node: TreeNode,
        rule: RuleId,
        children: impl IntoIterator<Item = TreeNode>,
    ) {
        let first = self.children.len() as u32;
        self.children.extend(children);
        let branch = &mut self.nodes[node.index()];
        (branch.rule, branch.children) = (Some(rule), first..self.children.len() as u32);
    }

    pub fn children(&self, node: TreeNode) -> &[TreeNode] {
        let range = &self[node].children;
        &self.children[range.start as usize..range.end as usize]
    }

    /// Parents before children, from the left or from the right: the order of a leftmost or rightmost derivation.
    pub fn top_down(&self, from_right: bool) -> impl Iterator<Item = TreeNode> {
        let mut pending = vec![Tree::ROOT];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            let children = self.children(node).iter();
            if from_right {
                pending.extend(children)
            } else {
                pending.extend(children.rev())
            }
            Some(node)
        })
    }

    /// Children before parents, from the left: the order of a bottom-up parser.
    pub fn bottom_up(&self) -> impl Iterator<Item = TreeNode> {
        self.top_down(true).collect::<Vec<_>>().into_iter().rev()
    }
}
