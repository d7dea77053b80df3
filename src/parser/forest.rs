//! The shared forest: every result is stored once, with each of the ways in which it was made.
//!
//! A way has at most two parts, as in Scott's binarised forests (2008). That keeps the forest
//! cubic in the input, however many trees it holds and however long the rules are.

use std::iter::{once, successors};
use std::ops::{Index, Range};

use super::link::Link;
use crate::grammar::{Item, Nonterminal};
use crate::index::index_type;

index_type!(
    /// An index into [`Forest::nodes`].
    NodeId
);
index_type!(
    /// An index into [`Forest::calls`].
    CallId
);

impl CallId {
    /// The call with which a run begins.
    pub const FIRST: CallId = CallId(0);
}

/// The parser for one nonterminal, applied at one place: an entry of the memo table.
pub(crate) struct Call {
    pub nonterminal: Nonterminal,
    pub start: u32,
}

/// The tokens from the start of `call` up to `end`, matched in one or more ways.
pub(crate) struct Node {
    /// A sequence that has got as far as the dot, or `None` for a whole result of the call.
    pub item: Option<Item>,
    pub call: CallId,
    pub end: u32,
    first_way: Link,
}

/// How a node was made. For a result, `left` is its finished sequence. For a sequence, `left` is
/// the same with the dot one back, and `right` the result for the symbol between, if no token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Way {
    pub left: NodeId,
    right: Link,
}

impl Way {
    pub fn new(left: NodeId, right: Option<NodeId>) -> Way {
        Way { left, right: right.map_or(Link::NONE, |right| Link::to(right.index())) }
    }

    pub fn right(self) -> Option<NodeId> {
        self.right.index().map(NodeId::new)
    }

    pub fn parts(self) -> impl Iterator<Item = NodeId> {
        once(self.left).chain(self.right())
    }
}

/// A way in the list of its node.
struct ListedWay {
    way: Way,
    next: Link,
}

#[derive(Default)]
pub(crate) struct Forest {
    pub calls: Vec<Call>,
    /// In the order of their ends.
    pub nodes: Vec<Node>,
    ways: Vec<ListedWay>,
    /// Has any node been made in two ways?
    pub ambiguous: bool,
}

impl Index<NodeId> for Forest {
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

    pub fn all_nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    pub fn call_of(&self, node: NodeId) -> &Call {
        &self.calls[self[node].call.index()]
    }

    /// For a node that is no result.
    pub fn item_of(&self, sequence: NodeId) -> Item {
        self[sequence].item.expect("a sequence has an item")
    }

    pub fn tokens(&self, node: NodeId) -> Range<u32> {
        self.call_of(node).start..self[node].end
    }

    /// A sequence with the dot in front has none. The first way uses only older nodes, so it is
    /// never circular.
    pub fn ways(&self, node: NodeId) -> impl Iterator<Item = Way> {
        let follow = |link: Link| link.index().map(|index| &self.ways[index]);
        let list = successors(follow(self[node].first_way), move |listed| follow(listed.next));
        list.map(|listed| listed.way)
    }

    pub(super) fn add_call(&mut self, call: Call) -> CallId {
        self.calls.push(call);
        CallId::new(self.calls.len() - 1)
    }

    pub(super) fn add(
        &mut self,
        item: Option<Item>,
        call: CallId,
        end: usize,
        way: Option<Way>,
    ) -> NodeId {
        let first_way = match way {
            Some(way) => self.list(way, Link::NONE),
            None => Link::NONE,
        };
        self.nodes.push(Node { item, call, end: end as u32, first_way });
        NodeId::new(self.nodes.len() - 1)
    }

    /// For a node that has a way already. The new one goes second, so that the first stays first.
    pub(super) fn add_way(&mut self, node: NodeId, way: Way) {
        let first = self[node].first_way.index().expect("the node was made in some way");
        self.ways[first].next = self.list(way, self.ways[first].next);
        self.ambiguous = true;
    }

    fn list(&mut self, way: Way, next: Link) -> Link {
        self.ways.push(ListedWay { way, next });
        Link::to(self.ways.len() - 1)
    }
}
