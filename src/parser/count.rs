//! Counting over a forest: its trees, and the calls that parsers without a memo table would make.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::forest::{Forest, NodeId};
use crate::grammar::{Grammar, Symbol};
use crate::source::{Result, progress};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    Finite(BigUint),
    Infinite,
}

impl std::fmt::Display for Count {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Count::Finite(count) => count.fmt(out),
            Count::Infinite => out.write_str("infinite"),
        }
    }
}

/// What can be reached from `roots`, each after all that it needs, or `None` if something needs itself.
fn parts_first<I: Iterator<Item = usize>>(
    size: usize,
    roots: impl Iterator<Item = usize>,
    needs: impl Fn(usize) -> I,
) -> Option<Vec<usize>> {
    let (mut order, mut entered, mut left) = (Vec::new(), vec![false; size], vec![false; size]);
    let mut pending: Vec<(usize, bool)> = roots.map(|root| (root, false)).collect();
    while let Some((next, leaving)) = pending.pop() {
        if leaving {
            left[next] = true;
            order.push(next);
        } else if !std::mem::replace(&mut entered[next], true) {
            pending.push((next, true));
            pending
                .extend(needs(next).filter(|&needed| !left[needed]).map(|needed| (needed, false)));
        } else if !left[next] {
            return None;
        }
    }
    Some(order)
}

/// A cap that no count over a short input comes near.
fn beyond_reach() -> BigUint {
    BigUint::one() << u16::MAX
}

impl Forest {
    /// The nodes under `roots`, parts before wholes, or `None` if a node is part of itself.
    pub(super) fn bottom_up(&self, roots: impl Iterator<Item = NodeId>) -> Option<Vec<NodeId>> {
        let parts =
            |node| self.ways(NodeId::new(node)).flat_map(|way| way.parts()).map(NodeId::index);
        Some(
            parts_first(self.nodes.len(), roots.map(NodeId::index), parts)?
                .into_iter()
                .map(NodeId::new)
                .collect(),
        )
    }

    /// The number of trees of each node of `order`, cut off at `cap`. With no cap, only the last
    /// node keeps its count, as a long ambiguous input has many counts of many digits.
    pub(super) fn counts(&self, order: &[NodeId], cap: Option<&BigUint>) -> Result<Vec<BigUint>> {
        let mut users = vec![0u32; self.nodes.len()];
        order
            .iter()
            .flat_map(|&node| self.ways(node))
            .flat_map(|way| way.parts())
            .for_each(|part| users[part.index()] += 1);
        let mut counts = vec![BigUint::ZERO; self.nodes.len()];
        for (done, &node) in order.iter().enumerate() {
            progress::tick("counting trees", done, Some(order.len()))?;
            let mut count = BigUint::ZERO;
            for way in self.ways(node) {
                match way.right() {
                    Some(right) => count += &counts[way.left.index()] * &counts[right.index()],
                    None => count += &counts[way.left.index()],
                }
                for part in way.parts().filter(|_| cap.is_none()) {
                    users[part.index()] -= 1;
                    if users[part.index()] == 0 {
                        counts[part.index()] = BigUint::ZERO;
                    }
                }
            }
            counts[node.index()] = match cap {
                _ if count.is_zero() => BigUint::one(),
                Some(cap) if count > *cap => cap.clone(),
                _ => count,
            };
        }
        Ok(counts)
    }

    pub fn count(&self, root: NodeId) -> Result<Count> {
        if !self.ambiguous {
            return Ok(Count::Finite(BigUint::one()));
        }
        let Some(order) = self.bottom_up([root].into_iter()) else { return Ok(Count::Infinite) };
        Ok(Count::Finite(self.counts(&order, None)?.swap_remove(root.index())))
    }

    /// The same for several nodes of a small forest at once.
    pub fn count_each(&self, roots: &[NodeId]) -> Result<Vec<Count>> {
        let Some(order) = self.bottom_up(roots.iter().copied()) else {
            return roots.iter().map(|&root| self.count(root)).collect();
        };
        let counts = self.counts(&order, Some(&beyond_reach()))?;
        Ok(roots.iter().map(|root| Count::Finite(counts[root.index()].clone())).collect())
    }

    /// For an unpruned forest: how often a nonterminal's parser is asked for, with the memo table and without.
    /// Without it, a sequence runs its next parser afresh for every result that it has so far.
    pub fn call_counts(&self, grammar: &Grammar) -> Result<(usize, Count)> {
        let by_place: FxHashMap<_, _> = self
            .calls
            .iter()
            .enumerate()
            .map(|(index, call)| ((call.nonterminal, call.start), index))
            .collect();
        let mut requests = vec![Vec::new(); self.calls.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            if let Some(Symbol::N(next)) = node.item.and_then(|item| grammar.next_symbol(item)) {
                requests[node.call.index()]
                    .extend(by_place.get(&(next, node.end)).map(|&callee| (index, callee)));
            }
        }
        let memoised = 1 + requests.iter().map(Vec::len).sum::<usize>();
        let calls = parts_first(self.calls.len(), 0..1, |call| {
            requests[call].iter().map(|request| request.1)
        });
        let Some((calls, order)) =
            calls.zip(self.bottom_up((0..self.nodes.len()).map(NodeId::new)))
        else {
            return Ok((memoised, Count::Infinite));
        };
        let results = self.counts(&order, Some(&beyond_reach()))?;
        let mut naive = vec![BigUint::ZERO; self.calls.len()];
        for call in calls {
            naive[call] = requests[call]
                .iter()
                .map(|&(sequence, callee)| &results[sequence] * &naive[callee])
                .sum::<BigUint>()
                + 1u8;
        }
        Ok((memoised, Count::Finite(naive.swap_remove(0))))
    }
}
