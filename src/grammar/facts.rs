//! What can be said of a grammar's symbols, and some of its sentences.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::sets::Sets;
use super::*;

/// Sentences longer than this are counted but never spelt out.
pub(crate) const LONGEST_EXAMPLE: u64 = 400;

pub(crate) struct Facts {
    /// For each productive nonterminal, the length of its shortest sentence and the rule that begins it.
    shortest: Vec<Option<(u64, RuleId)>>,
    reachable: Vec<bool>,
    /// `A` to each `B` with `A ⇒ B …`, and to each `B` with `A ⇒ B`, once nullable symbols vanish.
    pub(super) leftmost: Graph,
    pub(super) alone: Graph,
}

pub(super) struct Graph {
    edges: Vec<Vec<Nonterminal>>,
    /// Two nonterminals have the same number if each leads to the other.
    pub component: Vec<usize>,
}

impl Graph {
    /// Finds the strongly connected components by Kosaraju's two searches.
    fn new(edges: Vec<Vec<Nonterminal>>) -> Graph {
        let (mut finished, mut seen) = (Vec::new(), vec![false; edges.len()]);
        let mut pending: Vec<(usize, bool)> = (0..edges.len()).map(|node| (node, false)).collect();
        while let Some((node, leaving)) = pending.pop() {
            if leaving {
                finished.push(node);
            } else if !std::mem::replace(&mut seen[node], true) {
                pending.push((node, true));
                pending.extend(edges[node].iter().map(|next| (next.index(), false)));
            }
        }
        let mut backwards = vec![Vec::new(); edges.len()];
        edges.iter().enumerate().for_each(|(from, targets)| {
            targets.iter().for_each(|to| backwards[to.index()].push(from))
        });
        let mut component = vec![usize::MAX; edges.len()];
        let mut pending: Vec<(usize, usize)> = finished.iter().map(|&node| (node, node)).collect();
        while let Some((node, root)) = pending.pop() {
            if component[node] == usize::MAX {
                component[node] = root;
                pending.extend(backwards[node].iter().map(|&earlier| (earlier, root)));
            }
        }
        Graph { edges, component }
    }

    fn onward(&self, from: Nonterminal) -> impl Iterator<Item = Nonterminal> {
        self.edges[from.index()]
            .iter()
            .copied()
            .filter(move |to| self.component[to.index()] == self.component[from.index()])
    }

    pub fn on_cycle(&self, node: Nonterminal) -> bool {
        self.onward(node).next().is_some()
    }

    /// A shortest way from `start` back to itself, with both ends.
    fn cycle(&self, start: Nonterminal) -> Vec<Nonterminal> {
        let (mut came_from, mut queue) = (FxHashMap::default(), VecDeque::from([start]));
        while let Some(node) = queue.pop_front().filter(|_| !came_from.contains_key(&start)) {
            queue.extend(self.onward(node).filter(|&next| {
                !came_from.contains_key(&next) && came_from.insert(next, node).is_none()
            }));
        }
        let back = std::iter::successors(came_from.get(&start), |node| {
            came_from.get(node).filter(|_| **node != start)
        });
        let mut cycle: Vec<_> = std::iter::once(&start).chain(back).copied().collect();
        cycle.reverse();
        cycle
    }
}

impl Facts {
    pub fn of(grammar: &Grammar, sets: &Sets) -> Facts {
        let mut leftmost = vec![Vec::new(); grammar.nonterminals.len()];
        let mut alone = leftmost.clone();
        for rule in &grammar.rules {
            let first_solid = rule
                .rhs
                .iter()
                .position(|&symbol| !sets.nullable(symbol))
                .unwrap_or(rule.rhs.len());
            let last_solid =
                rule.rhs.iter().rposition(|&symbol| !sets.nullable(symbol)).unwrap_or(0);
            for (at, symbol) in rule.rhs.iter().enumerate().take(first_solid + 1) {
                leftmost[rule.lhs.index()].extend(symbol.nonterminal());
                alone[rule.lhs.index()].extend(symbol.nonterminal().filter(|_| at >= last_solid));
            }
        }
        let mut reachable = vec![false; grammar.nonterminals.len()];
        let mut pending = grammar.starts.clone();
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut reachable[next.index()], true) {
                pending.extend(
                    grammar
                        .rules_of(next)
                        .iter()
                        .flat_map(|&rule| &grammar.rule(rule).rhs)
                        .filter_map(|symbol| symbol.nonterminal()),
                );
            }
        }
        Facts {
            shortest: shortest(grammar),
            reachable,
            leftmost: Graph::new(leftmost),
            alone: Graph::new(alone),
        }
    }

    pub fn productive(&self, symbol: Symbol) -> bool {
        self.length(&[symbol]).is_some()
    }

    pub fn reachable(&self, nonterminal: Nonterminal) -> bool {
        self.reachable[nonterminal.index()]
    }

    pub fn left_recursive(&self, nonterminal: Nonterminal) -> bool {
        self.leftmost.on_cycle(nonterminal)
    }

    pub fn cyclic(&self, nonterminal: Nonterminal) -> bool {
        self.alone.on_cycle(nonterminal)
    }

    pub fn left_cycle(&self, nonterminal: Nonterminal) -> Vec<Nonterminal> {
        self.leftmost.cycle(nonterminal)
    }

    /// The length of the shortest sentence that `symbols` derive, if they derive any.
    pub fn length(&self, symbols: &[Symbol]) -> Option<u64> {
        length(&self.shortest, symbols)
    }

    /// That sentence, unless it is too long to show.
    pub fn spell(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Vec<Terminal>> {
        self.length(symbols).filter(|&length| length <= LONGEST_EXAMPLE)?;
        let (mut sentence, mut pending) =
            (Vec::new(), symbols.iter().rev().copied().collect::<Vec<_>>());
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::T(terminal) => sentence.push(terminal),
                Symbol::N(nonterminal) => match self.shortest[nonterminal.index()]? {
                    (0, _) => {}
                    (_, rule) => pending.extend(grammar.rule(rule).rhs.iter().rev()),
                },
            }
        }
        Some(sentence)
    }

    /// Up to `count` sentences, shortest first, from a bounded search of leftmost derivations.
    pub fn shortest_sentences(&self, grammar: &Grammar, count: usize) -> Vec<Vec<Terminal>> {
        const MOST_FORMS: usize = 20_000;
        let start = vec![Symbol::N(grammar.start())];
        let mut queue =
            BinaryHeap::from_iter(self.length(&start).map(|length| Reverse((length, 1, 0))));
        let mut forms = IndexSet::from([start]);
        let mut sentences = Vec::new();
        while let Some(Reverse((_, _, index))) =
            queue.pop().filter(|_| sentences.len() < count && forms.len() < MOST_FORMS)
        {
            let form = forms[index].clone();
            let Some((at, leftmost)) =
                form.iter().enumerate().find_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
            else {
                sentences.push(form.iter().filter_map(|symbol| symbol.terminal()).collect());
                continue;
            };
            for &rule in grammar.rules_of(leftmost) {
                let next = [&form[..at], &grammar.rule(rule).rhs, &form[at + 1..]].concat();
                let open = next.iter().filter(|symbol| symbol.nonterminal().is_some()).count();
                // Bounding the open symbols keeps nullable ones from piling up for ever at one length.
                if let Some(length) = self
                    .length(&next)
                    .filter(|&length| length <= LONGEST_EXAMPLE && open as u64 <= length + 6)
                    && forms.insert(next)
                {
                    queue.push(Reverse((length, open, forms.len() - 1)));
                }
            }
        }
        if sentences.is_empty() {
            self.spell(grammar, &forms[0]).into_iter().collect()
        } else {
            sentences
        }
    }

    /// Up to `count` different sentences, the same ones each time.
    pub fn random_sentences(&self, grammar: &Grammar, count: usize) -> Vec<Vec<Terminal>> {
        let mut rng = fastrand::Rng::with_seed(1);
        let attempt = |_| {
            let mut form = vec![Symbol::N(grammar.start())];
            for _ in 0..rng.usize(4..16) {
                let open = form
                    .iter()
                    .enumerate()
                    .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)));
                let Some((at, nonterminal)) = rng.choice(open.collect::<Vec<_>>()) else { break };
                let usable = grammar
                    .rules_of(nonterminal)
                    .iter()
                    .map(|&rule| &grammar.rule(rule).rhs)
                    .filter(|rhs| self.length(rhs).is_some());
                form.splice(at..=at, rng.choice(usable.collect::<Vec<_>>())?.iter().copied());
            }
            self.spell(grammar, &form)
        };
        let mut found: IndexSet<_> = (0..count * 6).filter_map(attempt).collect();
        found.sort_by_key(|sentence| sentence.len().abs_diff(7));
        found.into_iter().take(count).collect()
    }
}

fn length(shortest: &[Option<(u64, RuleId)>], symbols: &[Symbol]) -> Option<u64> {
    let each = |symbol: &Symbol| {
        symbol.nonterminal().map_or(Some(1), |nonterminal| Some(shortest[nonterminal.index()]?.0))
    };
    symbols.iter().try_fold(0u64, |sum, symbol| Some(sum.saturating_add(each(symbol)?)))
}

/// Knuth's generalisation of Dijkstra's algorithm (1977): settle the nonterminals in order of length.
fn shortest(grammar: &Grammar) -> Vec<Option<(u64, RuleId)>> {
    let (uses, mut best) = (grammar.uses(), vec![None; grammar.nonterminals.len()]);
    let offer = |best: &[_], rule: RuleId| {
        length(best, &grammar.rule(rule).rhs).map(|length| Reverse((length, rule)))
    };
    let mut queue: BinaryHeap<_> =
        grammar.own_rules().filter_map(|rule| offer(&best, rule)).collect();
    while let Some(Reverse((length, rule))) = queue.pop() {
        let lhs = grammar.rule(rule).lhs.index();
        if best[lhs].is_none() {
            best[lhs] = Some((length, rule));
            queue.extend(uses[lhs].iter().filter_map(|&user| offer(&best, user)));
        }
    }
    best
}
