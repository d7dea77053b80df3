//! A relation between nonterminals, and its cycles.
//!
//! Nodes that each lead to the other make up a *strongly connected component*. Kosaraju's algorithm
//! finds these by two searches (Sharir 1981): the first lists the nodes as it finishes with them,
//! and the second goes against the edges, from the last finished to the first.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::grammar::Nonterminal;

/// For each nonterminal, those that it leads to.
pub(super) type Edges = Vec<Vec<Nonterminal>>;

pub(in crate::grammar) struct Graph {
    edges: Edges,
    leaders: Vec<Nonterminal>,
}

impl Graph {
    pub(super) fn new(edges: Edges) -> Graph {
        let backwards = reversed(&edges);
        let mut leaders = vec![None; edges.len()];
        for leader in finishing_order(&edges).into_iter().rev() {
            let mut pending = vec![leader];
            while let Some(node) = pending.pop() {
                if leaders[node.index()].is_none() {
                    leaders[node.index()] = Some(leader);
                    pending.extend(&backwards[node.index()]);
                }
            }
        }
        let leaders = leaders.into_iter().map(|leader| leader.expect("every node is finished"));
        Graph { edges, leaders: leaders.collect() }
    }

    /// The node that stands for the whole component of `node`.
    pub fn leader(&self, node: Nonterminal) -> Nonterminal {
        self.leaders[node.index()]
    }

    pub fn in_one_component(&self, a: Nonterminal, b: Nonterminal) -> bool {
        self.leader(a) == self.leader(b)
    }

    /// The edges of `from` that stay within its component.
    fn onward(&self, from: Nonterminal) -> impl Iterator<Item = Nonterminal> {
        let targets = self.edges[from.index()].iter().copied();
        targets.filter(move |&to| self.in_one_component(from, to))
    }

    pub(super) fn on_cycle(&self, node: Nonterminal) -> bool {
        self.onward(node).next().is_some()
    }

    /// A shortest way from `start` back to itself, with both ends, or `start` alone.
    pub(super) fn cycle(&self, start: Nonterminal) -> Vec<Nonterminal> {
        let mut came_from = FxHashMap::default();
        let mut queue = VecDeque::from([start]);
        while !came_from.contains_key(&start) {
            let Some(node) = queue.pop_front() else { return vec![start] };
            for next in self.onward(node) {
                if let Entry::Vacant(entry) = came_from.entry(next) {
                    entry.insert(node);
                    queue.push_back(next);
                }
            }
        }

        let mut cycle = vec![start];
        let mut node = came_from[&start];
        while node != start {
            cycle.push(node);
            node = came_from[&node];
        }
        cycle.push(start);
        cycle.reverse();
        cycle
    }
}

/// The nodes in the order in which a depth-first search leaves them.
fn finishing_order(edges: &Edges) -> Vec<Nonterminal> {
    enum Visit {
        Enter(Nonterminal),
        Leave(Nonterminal),
    }
    let mut finished = Vec::new();
    let mut entered = vec![false; edges.len()];
    let mut pending: Vec<_> = (0..edges.len()).map(Nonterminal::new).map(Visit::Enter).collect();
    while let Some(visit) = pending.pop() {
        match visit {
            Visit::Enter(node) if entered[node.index()] => {}
            Visit::Enter(node) => {
                entered[node.index()] = true;
                pending.push(Visit::Leave(node));
                pending.extend(edges[node.index()].iter().copied().map(Visit::Enter));
            }
            Visit::Leave(node) => finished.push(node),
        }
    }
    finished
}

fn reversed(edges: &Edges) -> Edges {
    let mut backwards = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        for to in targets {
            backwards[to.index()].push(Nonterminal::new(from));
        }
    }
    backwards
}
