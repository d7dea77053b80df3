//! Finds the number of a given tree, which undoes [`Forest::tree`].
//!
//! In a finite set, each choice of a way passes over the trees of the ways before it. The number is
//! the sum of those, each times the trees of all that stands to the right of the choice.

use num_bigint::BigUint;
use num_traits::One;

use crate::grammar::Grammar;
use crate::grammar::tree::{Tree, TreeNode};
use crate::parser::count::{Count, Keep};
use crate::parser::forest::{Forest, NodeId, Way};
use crate::source::{Result, progress};

/// The count of every node is kept, so it may have at most this many bits.
const MOST_BITS: u64 = 4096;

/// An infinite set is searched from its start, for so many trees or ways of the forest.
const MOST_TREES_TRIED: usize = 500;
const MOST_WAYS_VISITED: usize = 5_000_000;

impl Forest {
    /// The index of the tree under `top`, which is one of the `count` trees of `root`.
    /// `None` if that would take too long to find.
    pub fn index_of(
        &self,
        grammar: &Grammar,
        root: NodeId,
        count: &Count,
        tree: &Tree,
        top: TreeNode,
    ) -> Result<Option<BigUint>> {
        match count {
            Count::Finite(count) if count.is_one() => Ok(Some(BigUint::ZERO)),
            Count::Finite(count) if count.bits() > MOST_BITS => Ok(None),
            Count::Finite(count) => self.trees_before(root, count, tree, top).map(Some),
            Count::Infinite => {
                for index in 0..MOST_TREES_TRIED.min(MOST_WAYS_VISITED / self.size()) {
                    let other = self.tree(grammar, root, count, &index.into())?;
                    if other.rules_under(Tree::ROOT).eq(tree.rules_under(top)) {
                        return Ok(Some(index.into()));
                    }
                }
                Ok(None)
            }
        }
    }

    fn trees_before(
        &self,
        root: NodeId,
        count: &BigUint,
        tree: &Tree,
        top: TreeNode,
    ) -> Result<BigUint> {
        let order = self.bottom_up([root]).expect("a finite set has no cycle");
        let counts = self.counts(&order, Keep::AllUpTo(count))?;
        let mut index = BigUint::ZERO;
        let mut pending = vec![(top, root, BigUint::one())];
        while let Some((node, result, mut weight)) = pending.pop() {
            progress::tick("numbering the tree", pending.len(), None)?;
            let has_the_rule = |way: Way| Some(self.item_of(way.left).rule) == tree[node].rule;
            let (way, passed_over) = self.find_way(result, &counts, has_the_rule);
            index += &weight * passed_over;

            let mut sequence = way.left;
            for &child in tree.children(node).iter().rev() {
                let cuts_there = |way: Way| self[way.left].end == tree[child].tokens.start;
                let (way, passed_over) = self.find_way(sequence, &counts, cuts_there);
                index += &weight * passed_over;
                if let Some(right) = way.right() {
                    pending.push((child, right, weight.clone()));
                    weight *= &counts[right.index()];
                }
                sequence = way.left;
            }
        }
        Ok(index)
    }

    /// The wanted way of `node`, and the number of trees that the ways before it have.
    fn find_way(
        &self,
        node: NodeId,
        counts: &[BigUint],
        is_wanted: impl Fn(Way) -> bool,
    ) -> (Way, BigUint) {
        let wanted = self.ways(node).find(|&way| is_wanted(way));
        let wanted = wanted.expect("the forest has every tree of its input");
        let earlier = self.ways(node).filter(|&way| self.rank(way) < self.rank(wanted));
        let trees = |way: Way| way.parts().map(|part| &counts[part.index()]).product::<BigUint>();
        (wanted, earlier.map(trees).sum())
    }
}
