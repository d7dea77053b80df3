//! Parse trees, kept in one array so that a deep one costs no stack.

use std::iter::{from_fn, successors};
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub fn opposite(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        }
    }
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
        self.down_from(Tree::ROOT, from)
    }

    /// The rules of the leftmost derivation from `top`, which fix the tree under it.
    pub fn rules_under(&self, top: TreeNode) -> impl Iterator<Item = RuleId> {
        self.down_from(top, Side::Left).filter_map(|node| self[node].rule)
    }

    fn down_from(&self, top: TreeNode, from: Side) -> impl Iterator<Item = TreeNode> {
        let mut pending = vec![top];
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

    /// For each node, its parent.
    pub fn parents(&self) -> Vec<Option<TreeNode>> {
        let mut parents = vec![None; self.len()];
        for parent in (0..self.len()).map(TreeNode::new) {
            for child in self.children(parent) {
                parents[child.index()] = Some(parent);
            }
        }
        parents
    }

    /// The node itself, its parent, and so on up to the root.
    pub fn path_up_from(&self, node: TreeNode) -> Vec<TreeNode> {
        let parents = self.parents();
        successors(Some(node), |node| parents[node.index()]).collect()
    }

    /// Where it first differs from `other`, a tree of the same input, going down from the left:
    /// a node of each, with the same symbol and the same tokens. `None` if the trees are equal.
    pub fn parting_from(&self, other: &Tree) -> Option<[TreeNode; 2]> {
        let mut pairs = self.top_down(Side::Left).zip(other.top_down(Side::Left));
        pairs.find(|&(own, theirs)| self.split(own) != other.split(theirs)).map(Into::into)
    }

    /// How a node shares out its tokens: its rule, and where each child ends.
    fn split(&self, node: TreeNode) -> (Option<RuleId>, Vec<u32>) {
        let ends = self.children(node).iter().map(|&child| self[child].tokens.end);
        (self[node].rule, ends.collect())
    }
}
