//! Counting over a forest: its trees, and the calls that parsers without a memo table would make.
//!
//! ```text
//! trees(node) = 1                                        if it has no ways
//! trees(node) = Σ trees(left) · trees(right)             over its ways; a token counts as 1
//! calls(call) = 1 + Σ trees(sequence) · calls(callee)    over its sequences that ask for a callee
//! ```
//!
//! Either number is infinite if its equation leads back to itself.

use std::fmt;

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::forest::{CallId, Forest, NodeId, Way};
use crate::grammar::{Grammar, Symbol};
use crate::source::{Result, progress};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    Finite(BigUint),
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Count::Finite(count) => count.fmt(out),
            Count::Infinite => out.write_str("infinite"),
        }
    }
}

/// How often a nonterminal's parser is asked for.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Calls {
    pub memoised: usize,
    /// With no memo table, a sequence runs its next parser afresh for each of its trees.
    pub naive: Count,
}

/// Which counts to keep. A long ambiguous input has too many, of too many digits, to keep all.
#[derive(Clone, Copy)]
pub(super) enum Keep<'a> {
    /// Only those of the nodes that are part of no other.
    Roots,
    /// All, but cut off at this number.
    AllUpTo(&'a BigUint),
}

/// A cap that no count over a short input comes near.
fn beyond_reach() -> BigUint {
    BigUint::one() << u16::MAX
}

/// A sequence's asking for the parser of the nonterminal after its dot.
#[derive(Clone, Copy)]
struct Request {
    sequence: NodeId,
    callee: CallId,
}

impl Forest {
    /// The number of trees of `root`.
    pub fn count(&self, root: NodeId) -> Result<Count> {
        if !self.ambiguous {
            return Ok(Count::Finite(BigUint::one()));
        }
        let Some(order) = self.bottom_up([root]) else { return Ok(Count::Infinite) };
        Ok(Count::Finite(self.counts(&order, Keep::Roots)?.swap_remove(root.index())))
    }

    /// The number of trees of each node of `order`, which is [`Forest::bottom_up`].
    pub(super) fn counts(&self, order: &[NodeId], keep: Keep) -> Result<Vec<BigUint>> {
        let mut uses_left = vec![0u32; self.nodes.len()];
        for &node in order {
            for part in self.ways(node).flat_map(Way::parts) {
                uses_left[part.index()] += 1;
            }
        }

        let mut counts = vec![BigUint::ZERO; self.nodes.len()];
        for (done, &node) in order.iter().enumerate() {
            progress::tick("counting trees", done, Some(order.len()))?;
            counts[node.index()] = self.count_from_parts(node, &counts);
            match keep {
                Keep::AllUpTo(cap) if counts[node.index()] > *cap => {
                    counts[node.index()].clone_from(cap);
                }
                Keep::AllUpTo(_) => {}
                Keep::Roots => {
                    for part in self.ways(node).flat_map(Way::parts) {
                        uses_left[part.index()] -= 1;
                        if uses_left[part.index()] == 0 {
                            counts[part.index()] = BigUint::ZERO;
                        }
                    }
                }
            }
        }
        Ok(counts)
    }

    fn count_from_parts(&self, node: NodeId, counts: &[BigUint]) -> BigUint {
        let mut sum = BigUint::ZERO;
        for way in self.ways(node) {
            let left = &counts[way.left.index()];
            match way.right() {
                Some(right) => sum += left * &counts[right.index()],
                None => sum += left,
            }
        }
        let has_no_ways = sum.is_zero();
        if has_no_ways { BigUint::one() } else { sum }
    }

    /// The nodes under `roots`, parts before wholes, or `None` if a node is part of itself.
    pub(super) fn bottom_up(&self, roots: impl IntoIterator<Item = NodeId>) -> Option<Vec<NodeId>> {
        let parts = |node| self.ways(NodeId::new(node)).flat_map(Way::parts).map(NodeId::index);
        let order = needs_first(self.nodes.len(), roots.into_iter().map(NodeId::index), parts)?;
        Some(order.into_iter().map(NodeId::new).collect())
    }

    /// For an unpruned forest.
    pub fn call_counts(&self, grammar: &Grammar) -> Result<Calls> {
        let requests = self.requests(grammar);
        // Nobody asks for the first call.
        let memoised = 1 + requests.iter().map(Vec::len).sum::<usize>();

        let first = CallId::FIRST.index();
        let callees = |call: usize| requests[call].iter().map(|request| request.callee.index());
        let calls = needs_first(self.calls.len(), [first], callees);
        let nodes = self.bottom_up(self.all_nodes());
        let (Some(calls), Some(nodes)) = (calls, nodes) else {
            return Ok(Calls { memoised, naive: Count::Infinite });
        };

        let trees = self.counts(&nodes, Keep::AllUpTo(&beyond_reach()))?;
        let mut naive = vec![BigUint::ZERO; self.calls.len()];
        for call in calls {
            let mut sum = BigUint::one();
            for Request { sequence, callee } in &requests[call] {
                sum += &trees[sequence.index()] * &naive[callee.index()];
            }
            naive[call] = sum;
        }
        Ok(Calls { memoised, naive: Count::Finite(naive.swap_remove(first)) })
    }

    /// For each call, the requests of its sequences.
    fn requests(&self, grammar: &Grammar) -> Vec<Vec<Request>> {
        let mut by_place = FxHashMap::default();
        for (index, call) in self.calls.iter().enumerate() {
            by_place.insert((call.nonterminal, call.start), CallId::new(index));
        }
        let mut requests = vec![Vec::new(); self.calls.len()];
        for sequence in self.all_nodes() {
            let node = &self[sequence];
            if let Some(item) = node.item
                && let Some(Symbol::N(next)) = grammar.next_symbol(item)
                && let Some(&callee) = by_place.get(&(next, node.end))
            {
                requests[node.call.index()].push(Request { sequence, callee });
            }
        }
        requests
    }
}

/// A topological sort, by depth-first search, of the indexes below `size` that `roots` lead to.
/// Each comes after all that it `needs`. `None` if something needs itself.
fn needs_first<Needs: Iterator<Item = usize>>(
    size: usize,
    roots: impl IntoIterator<Item = usize>,
    needs: impl Fn(usize) -> Needs,
) -> Option<Vec<usize>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Entered,
        Left,
    }
    enum Visit {
        Enter(usize),
        Leave(usize),
    }
    let mut order = Vec::new();
    let mut marks = vec![Mark::New; size];
    let mut pending: Vec<Visit> = roots.into_iter().map(Visit::Enter).collect();
    while let Some(visit) = pending.pop() {
        match visit {
            Visit::Enter(index) => match marks[index] {
                Mark::New => {
                    marks[index] = Mark::Entered;
                    pending.push(Visit::Leave(index));
                    let open = needs(index).filter(|&needed| marks[needed] != Mark::Left);
                    pending.extend(open.map(Visit::Enter));
                }
                Mark::Entered => return None,
                Mark::Left => {}
            },
            Visit::Leave(index) => {
                marks[index] = Mark::Left;
                order.push(index);
            }
        }
    }
    Some(order)
}
