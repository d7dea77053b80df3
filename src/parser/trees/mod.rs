//! Builds the k-th tree of a forest without building the ones before it.
//!
//! The trees of a node are those of its first way, then those of its second, and so on. Within a
//! way whose right part has `n` trees, tree `k` is made of tree `k / n` of the left part and tree
//! `k % n` of the right. That needs finite counts, so an infinite set is ordered [`by_size`].

mod by_size;
mod number;

use std::cmp::Reverse;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use self::by_size::BySize;
use super::count::{Count, Keep};
use super::forest::{Forest, NodeId, Way};
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Symbol};
use crate::source::{Result, limits, progress};

/// A tree may have this many nodes a token on top of its limit.
const FREE_NODES_PER_TOKEN: usize = 32;

/// One way of making a node, and the numbers of the trees to take for its two parts.
struct Choice {
    way: Way,
    left: BigUint,
    right: BigUint,
}

impl Forest {
    /// Tree number `index`, counting from 0, which must be below the `count` of `root`.
    /// A finite set is ordered by rule and then by the longest first part; an infinite one by size.
    pub fn tree(
        &self,
        grammar: &Grammar,
        root: NodeId,
        count: &Count,
        index: &BigUint,
    ) -> Result<Tree> {
        if *count == Count::Infinite {
            let Some(number) = (index + 1u8).to_usize() else {
                return Err(limits::TREE_NUMBER.exceeded());
            };
            limits::TREE_NUMBER.check(number)?;
            let mut sizes = BySize::new(self);
            return self.build(grammar, root, index, |node, index| {
                choice_by_size(&mut sizes, node, &index)
            });
        }
        // The first tree, which is mostly the only one, needs no counts.
        if index.is_zero() {
            return self.build(grammar, root, index, |node, _| self.first_choice(node));
        }
        let order = self.bottom_up([root]).expect("a finite set has no cycle");
        // A count above `index` leads to the same choices, however far above it is.
        let counts = self.counts(&order, Keep::AllUpTo(&(index + 1u8)))?;
        self.build(grammar, root, index, |node, index| self.choice(node, index, &counts))
    }

    fn first_choice(&self, node: NodeId) -> Choice {
        let way = self.ways(node).min_by_key(|&way| self.rank(way));
        let way = way.expect("only a sequence with the dot in front has no way");
        Choice { way, left: BigUint::ZERO, right: BigUint::ZERO }
    }

    fn choice(&self, node: NodeId, mut index: BigUint, counts: &[BigUint]) -> Choice {
        let one = BigUint::one();
        let mut ways: Vec<Way> = self.ways(node).collect();
        ways.sort_by_key(|&way| self.rank(way));
        for way in ways {
            let on_right = way.right().map_or(&one, |right| &counts[right.index()]);
            let trees = &counts[way.left.index()] * on_right;
            if index < trees {
                return Choice { way, left: &index / on_right, right: index % on_right };
            }
            index -= trees;
        }
        unreachable!("an index is below the count of its node")
    }

    /// The earlier rule comes first, and then the longer left part.
    fn rank(&self, way: Way) -> impl Ord + use<> {
        (self[way.left].item, Reverse(self[way.left].end))
    }

    /// Builds from the top, and asks `choose` how to make each node's tree of a given number.
    fn build(
        &self,
        grammar: &Grammar,
        root: NodeId,
        index: &BigUint,
        mut choose: impl FnMut(NodeId, BigUint) -> Choice,
    ) -> Result<Tree> {
        let free_nodes = FREE_NODES_PER_TOKEN * self.tokens(root).len();
        let mut tree = Tree::default();
        let top = tree.add(Symbol::N(self.call_of(root).nonterminal), self.tokens(root));
        let mut pending = vec![(top, root, index.clone())];
        while let Some((node, result, index)) = pending.pop() {
            limits::TREE_NODES.check(tree.len().saturating_sub(free_nodes))?;
            progress::tick("building the tree", node.index(), None)?;
            let finished = choose(result, index);
            let mut sequence = finished.way.left;
            let mut index = finished.left;
            let rule = self.item_of(sequence).rule;

            // A sequence comes apart from its end, a symbol at a time.
            let mut children = Vec::new();
            for &symbol in grammar.rule(rule).rhs.iter().rev() {
                let Choice { way, left, right } = choose(sequence, index);
                let child = tree.add(symbol, self[way.left].end..self[sequence].end);
                if let Some(result) = way.right() {
                    pending.push((child, result, right));
                }
                children.push(child);
                sequence = way.left;
                index = left;
            }
            tree.expand(node, rule, children.into_iter().rev());
        }
        Ok(tree)
    }
}

fn choice_by_size(sizes: &mut BySize, node: NodeId, index: &BigUint) -> Choice {
    let index = index.to_usize().expect("the limit keeps the number of a tree small");
    let tree = sizes.nth(node, index).expect("a tree is made of trees that its parts have");
    Choice { way: tree.way, left: tree.left.into(), right: tree.right.into() }
}
