//! The shared forest: every result is stored once, with each of the ways in which it was made.

use crate::grammar::{Item, Nonterminal};
use crate::index::index_type;

index_type!(NodeId);
index_type!(CallId);

/// The parser for one nonterminal, applied at one place: an entry of the memo table.
pub(crate) struct Call {
    pub nonterminal: Nonterminal,
    pub start: u32,
    /// The sequence that first asked for it.
    pub caller: Option<NodeId>,
}

/// The tokens from the start of `call` up to `end`, matched in one or more ways.
pub(crate) struct Node {
    /// A sequence that has got as far as the dot, or `None` for a whole result of the call.
    pub item: Option<Item>,
    pub call: CallId,
    pub end: u32,
    first_way: u32,
}

/// How a node was made. For a result, `left` is its finished sequence. For a sequence, `left` is
/// the same with the dot one back, and `right` the result for the symbol between, unless that is a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Way {
    pub left: NodeId,
    right: u32,
}

const NONE: u32 = u32::MAX;

impl Way {
    pub fn new(left: NodeId, right: Option<NodeId>) -> Way {
        Way { left, right: right.map_or(NONE, |right| right.0) }
    }

    pub fn right(self) -> Option<NodeId> {
        (self.right != NONE).then_some(NodeId(self.right))
    }

    pub fn parts(self) -> impl Iterator<Item = NodeId> {
        std::iter::once(self.left).chain(self.right())
    }
}

#[derive(Default)]
pub(crate) struct Forest {
    pub calls: Vec<Call>,
    pub nodes: Vec<Node>,
    /// Each with the index of the next for the same node.
    ways: Vec<(Way, u32)>,
    /// Has any node been made in two ways?
    pub ambiguous: bool,
}

impl std::ops::Index<NodeId> for Forest {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}

impl Forest {
    /// The size that the limit and the benchmarks count: a node for each way of making something.
    pub fn size(&self) -> usize {
        self.ways.len()
    }

    pub fn call_of(&self, node: NodeId) -> &Call {
        &self.calls[self[node].call.index()]
    }

    pub fn tokens(&self, node: NodeId) -> std::ops::Range<u32> {
        self.call_of(node).start..self[node].end
    }

    pub(super) fn add(
        &mut self,
        item: Option<Item>,
        call: CallId,
        end: usize,
        way: Option<Way>,
    ) -> NodeId {
        self.nodes.push(Node {
            item,
            call,
            end: end as u32,
            first_way: way.map_or(NONE, |_| self.ways.len() as u32),
        });
        self.ways.extend(way.map(|way| (way, NONE)));
        NodeId::new(self.nodes.len() - 1)
    }

    pub(super) fn add_way(&mut self, node: NodeId, way: Way) {
        let (first, new) = (self[node].first_way as usize, self.ways.len() as u32);
        let second = std::mem::replace(&mut self.ways[first].1, new);
        self.ways.push((way, second));
        self.ambiguous = true;
    }

    /// A sequence with the dot in front has none. The first way uses only older nodes, so it is never circular.
    pub fn ways(&self, node: NodeId) -> impl Iterator<Item = Way> {
        let entry = |index: u32| self.ways.get(index as usize);
        std::iter::successors(entry(self[node].first_way), move |(_, next)| entry(*next))
            .map(|(way, _)| *way)
    }

    /// For each symbol before the dot of a sequence, by its first way: where it ends, and its result if it is no token.
    pub fn first_children(&self, sequence: NodeId) -> Vec<(u32, Option<NodeId>)> {
        let links =
            std::iter::successors(Some(sequence), |&node| Some(self.ways(node).next()?.left));
        let mut children: Vec<_> = links
            .filter_map(|node| Some((self[node].end, self.ways(node).next()?.right())))
            .collect();
        children.reverse();
        children
    }
}
