//! Each node's trees in order of size, worked out only as far as they are needed (Huang and Chiang
//! 2005, algorithm 3). The size of a tree is the number of ways in it.
//!
//! Write `(way, i, j)` for the tree that takes tree `i` of the way's left part and tree `j` of its
//! right. It is no larger than `(way, i + 1, j)` or `(way, i, j + 1)`, its *successors*. So the
//! next tree of a node is the smallest of few candidates: each `(way, 0, 0)`, and the successors of
//! the trees before it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::parser::forest::{Forest, NodeId, Way};
use crate::recursion::deeper;

/// A tree of a node, with the numbers of its parts' trees. The smallest is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SizedTree {
    size: u64,
    pub way: Way,
    pub left: usize,
    pub right: usize,
}

/// A node's smallest tree, which is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Smallest {
    size: u64,
    node: NodeId,
    /// `None` for a node that has no ways.
    way: Option<Way>,
}

pub(super) struct BySize<'a> {
    forest: &'a Forest,
    /// For each node.
    smallest: Vec<Option<Smallest>>,
    enumerations: FxHashMap<NodeId, Enumeration>,
}

/// How far the trees of one node have been worked out.
struct Enumeration {
    trees: Vec<SizedTree>,
    candidates: BinaryHeap<Reverse<SizedTree>>,
    /// How many of `trees` have had their successors added to the candidates.
    expanded: usize,
}

impl<'a> BySize<'a> {
    pub fn new(forest: &'a Forest) -> BySize<'a> {
        BySize { forest, smallest: smallest_trees(forest), enumerations: FxHashMap::default() }
    }

    /// Tree number `index` of `node`, if it has so many. A node with no ways has none to give.
    pub fn nth(&mut self, node: NodeId, index: usize) -> Option<SizedTree> {
        if !self.enumerations.contains_key(&node) {
            self.enumerations.insert(node, self.begin(node)?);
        }
        loop {
            let known = self.enumeration(node);
            if let Some(&tree) = known.trees.get(index) {
                return Some(tree);
            }
            if let Some(&latest) = known.trees.get(known.expanded) {
                known.expanded += 1;
                self.offer_successors(node, latest);
            }
            let known = self.enumeration(node);
            let Reverse(next) = known.candidates.pop()?;
            known.trees.push(next);
        }
    }

    fn begin(&self, node: NodeId) -> Option<Enumeration> {
        let smallest = self.smallest[node.index()]?;
        let first = SizedTree { size: smallest.size, way: smallest.way?, left: 0, right: 0 };
        let mut candidates = BinaryHeap::new();
        for way in self.forest.ways(node) {
            if way != first.way
                && let Some(size) = least_size(&self.smallest, way)
            {
                candidates.push(Reverse(SizedTree { size, way, left: 0, right: 0 }));
            }
        }
        Some(Enumeration { trees: vec![first], candidates, expanded: 0 })
    }

    fn enumeration(&mut self, node: NodeId) -> &mut Enumeration {
        self.enumerations.get_mut(&node).expect("`nth` has begun it")
    }

    fn offer_successors(&mut self, node: NodeId, SizedTree { way, left, right, .. }: SizedTree) {
        // Only `(i, 0)` leads to `(i + 1, 0)`, so that no candidate comes twice.
        if right == 0 {
            self.offer(node, way, left + 1, 0);
        }
        if way.right().is_some() {
            self.offer(node, way, left, right + 1);
        }
    }

    /// Adds a candidate, if the parts have trees of these numbers.
    fn offer(&mut self, node: NodeId, way: Way, left: usize, right: usize) {
        let mut size: u64 = 1;
        for (part, index) in way.parts().zip([left, right]) {
            let Some(more) = self.size(part, index) else { return };
            size = size.saturating_add(more);
        }
        self.enumeration(node).candidates.push(Reverse(SizedTree { size, way, left, right }));
    }

    fn size(&mut self, node: NodeId, index: usize) -> Option<u64> {
        if index == 0 {
            return Some(self.smallest[node.index()]?.size);
        }
        Some(deeper(|| self.nth(node, index))?.size)
    }
}

/// Settles the smallest trees in order of size, as Dijkstra's algorithm settles distances.
fn smallest_trees(forest: &Forest) -> Vec<Option<Smallest>> {
    let mut users = vec![Vec::new(); forest.nodes.len()];
    let mut queue = BinaryHeap::new();
    for node in forest.all_nodes() {
        if forest.ways(node).next().is_none() {
            queue.push(Reverse(Smallest { size: 0, node, way: None }));
        }
        for way in forest.ways(node) {
            for part in way.parts() {
                users[part.index()].push((node, way));
            }
        }
    }

    let mut smallest = vec![None; forest.nodes.len()];
    while let Some(Reverse(tree)) = queue.pop() {
        if smallest[tree.node.index()].is_some() {
            continue;
        }
        smallest[tree.node.index()] = Some(tree);
        for &(user, way) in &users[tree.node.index()] {
            if smallest[user.index()].is_none()
                && let Some(size) = least_size(&smallest, way)
            {
                queue.push(Reverse(Smallest { size, node: user, way: Some(way) }));
            }
        }
    }
    smallest
}

/// The size of `(way, 0, 0)`, once its parts are settled.
fn least_size(smallest: &[Option<Smallest>], way: Way) -> Option<u64> {
    let mut size: u64 = 1;
    for part in way.parts() {
        size = size.saturating_add(smallest[part.index()]?.size);
    }
    Some(size)
}
