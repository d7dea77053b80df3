//! Builds the k-th tree of a forest without building the ones before it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::count::Count;
use super::forest::{Forest, NodeId, Way};
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Symbol};
use crate::recursion::deeper;
use crate::source::{Result, limits, progress};

/// One way of making a node, and the numbers of the trees to take for its two parts.
type Choice = (Way, BigUint, BigUint);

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
            limits::TREE_NUMBER
                .check(index.to_usize().map_or(usize::MAX, |index| index.saturating_add(1)))?;
            let mut sizes = BySize::new(self);
            return self.build(grammar, root, index, |node, index| {
                sizes.choice(node, index.to_usize().unwrap_or_default())
            });
        }
        if index.is_zero() {
            return self.build(grammar, root, index, |node, _| {
                Ok(self
                    .ways(node)
                    .min_by_key(|&way| self.rank(way))
                    .map(|way| (way, BigUint::ZERO, BigUint::ZERO)))
            });
        }
        let counts = self.counts(
            &self.bottom_up([root].into_iter()).unwrap_or_default(),
            Some(&(index + 1u8)),
        )?;
        self.build(grammar, root, index, |node, mut index| {
            let mut ways: Vec<Way> = self.ways(node).collect();
            ways.sort_by_key(|&way| self.rank(way));
            for way in ways {
                let on_right =
                    way.right().map_or(BigUint::one(), |right| counts[right.index()].clone());
                let trees = &counts[way.left.index()] * &on_right;
                if index < trees {
                    return Ok(Some((way, &index / &on_right, index % on_right)));
                }
                index -= trees;
            }
            Ok(None)
        })
    }

    fn rank(&self, way: Way) -> impl Ord + use<> {
        (self[way.left].item, Reverse(self[way.left].end))
    }

    fn build(
        &self,
        grammar: &Grammar,
        root: NodeId,
        index: &BigUint,
        mut choose: impl FnMut(NodeId, BigUint) -> Result<Option<Choice>>,
    ) -> Result<Tree> {
        let mut tree = Tree::default();
        let top = tree.add(Symbol::N(self.call_of(root).nonterminal), self.tokens(root));
        let mut pending = vec![(top, root, index.clone())];
        while let Some((node, result, index)) = pending.pop() {
            limits::TREE_NODES.check(tree.len().saturating_sub(32 * self.tokens(root).len()))?;
            progress::tick("building the tree", node.index(), None)?;
            let Some((way, mut index, _)) = choose(result, index)? else { continue };
            let (mut sequence, mut children) = (way.left, Vec::new());
            let Some(item) = self[sequence].item else { continue };
            for &symbol in grammar.rule(item.rule).rhs.iter().rev() {
                let Some((way, on_left, on_right)) = choose(sequence, index)? else { break };
                let child = tree.add(symbol, self[way.left].end..self[sequence].end);
                pending.extend(way.right().map(|right| (child, right, on_right)));
                children.push(child);
                (sequence, index) = (way.left, on_left);
            }
            tree.expand(node, item.rule, children.into_iter().rev());
        }
        Ok(tree)
    }
}

/// A tree of a node: its size, its way, and the numbers of its parts' trees.
type Sized = (u64, Way, [usize; 2]);

/// Each node's trees in order of size, worked out only as far as needed (Huang and Chiang 2005).
struct BySize<'a> {
    forest: &'a Forest,
    /// The size and way of each node's smallest tree.
    smallest: Vec<Option<(u64, Option<Way>)>>,
    found: FxHashMap<NodeId, Enumeration>,
}

struct Enumeration {
    trees: Vec<Sized>,
    candidates: BinaryHeap<Reverse<Sized>>,
    /// How many of `trees` have had their successors added to the candidates.
    expanded: usize,
}

impl<'a> BySize<'a> {
    /// Settles the smallest trees in order of size, as Dijkstra's algorithm settles distances.
    fn new(forest: &'a Forest) -> BySize<'a> {
        let nodes = || (0..forest.nodes.len()).map(NodeId::new);
        let mut users = vec![Vec::new(); forest.nodes.len()];
        nodes().for_each(|node| {
            forest
                .ways(node)
                .for_each(|way| way.parts().for_each(|part| users[part.index()].push((node, way))))
        });
        let mut smallest = vec![None; forest.nodes.len()];
        let mut queue: BinaryHeap<_> = nodes()
            .filter(|&node| forest.ways(node).next().is_none())
            .map(|node| Reverse((0, node, None)))
            .collect();
        while let Some(Reverse((size, node, way))) = queue.pop() {
            if smallest[node.index()].is_none() {
                smallest[node.index()] = Some((size, way));
                for &(user, way) in
                    users[node.index()].iter().filter(|(user, _)| smallest[user.index()].is_none())
                {
                    queue.extend(
                        Self::least_size(&smallest, way)
                            .map(|size| Reverse((size, user, Some(way)))),
                    );
                }
            }
        }
        BySize { forest, smallest, found: FxHashMap::default() }
    }

    fn least_size(smallest: &[Option<(u64, Option<Way>)>], way: Way) -> Option<u64> {
        way.parts()
            .try_fold(1u64, |size, part| Some(size.saturating_add(smallest[part.index()]?.0)))
    }

    fn choice(&mut self, node: NodeId, index: usize) -> Result<Option<Choice>> {
        Ok(self.nth(node, index).map(|(_, way, [left, right])| (way, left.into(), right.into())))
    }

    fn size(&mut self, node: NodeId, index: usize) -> Option<u64> {
        if index == 0 {
            Some(self.smallest[node.index()]?.0)
        } else {
            Some(deeper(|| self.nth(node, index))?.0)
        }
    }

    fn nth(&mut self, node: NodeId, index: usize) -> Option<Sized> {
        let (size, Some(best)) = self.smallest[node.index()]? else { return None };
        let (forest, smallest) = (self.forest, &self.smallest);
        self.found.entry(node).or_insert_with(|| {
            let others = forest
                .ways(node)
                .filter(|&way| way != best)
                .filter_map(|way| Some(Reverse((Self::least_size(smallest, way)?, way, [0, 0]))));
            Enumeration {
                trees: vec![(size, best, [0, 0])],
                candidates: others.collect(),
                expanded: 0,
            }
        });
        loop {
            let known = self.found.get_mut(&node)?;
            if let Some(&tree) = known.trees.get(index) {
                return Some(tree);
            }
            if let Some(&(_, way, [left, right])) = known.trees.get(known.expanded) {
                known.expanded += 1;
                // Each pair of numbers has one predecessor, so that no candidate comes twice.
                let successors =
                    [(right == 0).then_some([left + 1, 0]), way.right().map(|_| [left, right + 1])];
                for numbers in successors.into_iter().flatten() {
                    let size = way.parts().zip(numbers).try_fold(1u64, |size, (part, number)| {
                        Some(size.saturating_add(self.size(part, number)?))
                    });
                    self.found
                        .get_mut(&node)?
                        .candidates
                        .extend(size.map(|size| Reverse((size, way, numbers))));
                }
            }
            let known = self.found.get_mut(&node)?;
            known.trees.push(known.candidates.pop()?.0);
        }
    }
}
