//! Parse trees, kept in one array so that a deep one costs no stack.

use std::collections::HashSet;
use std::iter::from_fn;
use std::ops::{Index, Range};

use super::{RuleId, Symbol};
use crate::index::index_type;

index_type!(
    /// A node of a [`Tree`]. Nodes are numbered in the order in which they were added.
    TreeNode
);

/// What a tree knows of one node.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub symbol: Symbol,
    /// `None` for a token, and for a nonterminal that a top-down parser has yet to expand.
    pub rule: Option<RuleId>,
    /// The part of the input that the node covers.
    pub tokens: Range<u32>,
    /// A part of [`Tree::children`].
    children: Range<u32>,
}

/// The end of a row of symbols from which a walk or a derivation works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<Branch>,
    /// The children of all nodes, those of each standing together.
    children: Vec<TreeNode>,
}

impl Index<TreeNode> for Tree {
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

    /// Adds a node that has no parent and no children yet.
    pub fn add(&mut self, symbol: Symbol, tokens: Range<u32>) -> TreeNode {
        let node = TreeNode::new(self.len());
        self.nodes.push(Branch { symbol, rule: None, tokens, children: 0..0 });
        node
    }

    pub fn set_tokens(&mut self, node: TreeNode, tokens: Range<u32>) {
        self.nodes[node.index()].tokens = tokens;
    }

    /// Gives a node its rule, and a child for each symbol on the right of that rule.
    pub fn expand(
        &mut self,
        node: TreeNode,
        rule: RuleId,
        children: impl IntoIterator<Item = TreeNode>,
    ) {
        let first = self.children.len() as u32;
        self.children.extend(children);
        let branch = &mut self.nodes[node.index()];
        branch.rule = Some(rule);
        branch.children = first..self.children.len() as u32;
    }

    pub fn children(&self, node: TreeNode) -> &[TreeNode] {
        let range = &self[node].children;
        &self.children[range.start as usize..range.end as usize]
    }

    /// Parents before children: the order of a leftmost or of a rightmost derivation.
    pub fn top_down(&self, from: Side) -> impl Iterator<Item = TreeNode> {
        let mut pending = vec![Tree::ROOT];
        from_fn(move || {
            let node = pending.pop()?;
            let children = self.children(node).iter();
            // What is pushed last is visited first.
            match from {
                Side::Left => pending.extend(children.rev()),
                Side::Right => pending.extend(children),
            }
            Some(node)
        })
    }

    /// Children before parents, from the left. This is the order of a bottom-up parser, which
    /// finds a rightmost derivation backwards.
    pub fn bottom_up(&self) -> impl Iterator<Item = TreeNode> {
        let rightmost: Vec<TreeNode> = self.top_down(Side::Right).collect();
        rightmost.into_iter().rev()
    }

    /// The nodes that `other`, a tree of the same input, does not have.
    pub fn nodes_not_in(&self, other: &Tree) -> HashSet<TreeNode> {
        let splits: HashSet<Split> =
            other.top_down(Side::Left).map(|node| other.split(node)).collect();
        self.top_down(Side::Left).filter(|&node| !splits.contains(&self.split(node))).collect()
    }

    fn split(&self, node: TreeNode) -> Split {
        Split {
            rule: self[node].rule,
            tokens: self[node].tokens.clone(),
            cuts: self.children(node).iter().map(|&child| self[child].tokens.end).collect(),
        }
    }
}

/// How a node shares out its tokens. Nodes of two trees count as the same if this is.
#[derive(PartialEq, Eq, Hash)]
struct Split {
    rule: Option<RuleId>,
    tokens: Range<u32>,
    /// Where each child ends.
    cuts: Vec<u32>,
}
