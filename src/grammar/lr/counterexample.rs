//! Inputs that show a conflict. The search runs two parsers that part ways at the conflict and
//! looks for symbols that bring their stacks together again (after Isradisaikul and Myers 2015).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::LrState;
use super::automaton::Automaton;
use super::table::Action;
use crate::grammar::facts::{Facts, LONGEST_EXAMPLE};
use crate::grammar::*;

/// The number of pairs of stacks after which the search gives up.
const MOST_PAIRS: usize = 60_000;

pub(crate) struct Examples<'a> {
    pub grammar: &'a Grammar,
    pub facts: &'a Facts,
    pub automaton: &'a Automaton,
    pub routes: &'a Routes,
}

/// The ways into each state.
pub(crate) struct Routes {
    predecessors: Vec<Vec<LrState>>,
    /// For each state, the length of the shortest input that reaches it, and the state before on that way.
    nearest: Vec<Option<(u64, Option<LrState>)>>,
}

/// Two stacks with the same bottom state, below which anything may lie.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    stacks: [Vec<LrState>; 2],
    /// The reduction that each parser must make first.
    owed: [Option<RuleId>; 2],
    /// Whether the conflict's terminal has been shifted.
    past: bool,
}

/// A pair, with what both parsers have read above its bottom state.
type Candidate = (Pair, Vec<Symbol>);

impl Routes {
    pub fn of(grammar: &Grammar, facts: &Facts, automaton: &Automaton) -> Routes {
        let mut nearest = vec![None; automaton.states.len()];
        let mut queue: BinaryHeap<_> = (0..grammar.starts.len())
            .map(|start| Reverse((0u64, LrState::new(start), None)))
            .collect();
        while let Some(Reverse((length, state, before))) = queue.pop() {
            if nearest[state.index()].is_none() {
                nearest[state.index()] = Some((length, before));
                let onward = automaton[state]
                    .transitions
                    .iter()
                    .filter(|(_, to)| nearest[to.index()].is_none());
                queue.extend(onward.filter_map(|&(symbol, to)| {
                    Some(Reverse((
                        length.saturating_add(facts.length(&[symbol])?),
                        to,
                        Some(state),
                    )))
                }));
            }
        }
        Routes { predecessors: automaton.predecessors(), nearest }
    }
}

impl Examples<'_> {
    /// The states on the way of the shortest input that reaches `state`.
    fn path_to(&self, state: LrState) -> Option<Vec<LrState>> {
        self.routes.nearest[state.index()]?;
        let mut path: Vec<_> =
            std::iter::successors(Some(state), |state| self.routes.nearest[state.index()]?.1)
                .collect();
        path.reverse();
        Some(path)
    }

    /// All transitions into a state have the same symbol.
    fn symbols_of(&self, path: &[LrState]) -> Vec<Symbol> {
        path.iter().filter_map(|&state| Some(self.automaton[state].parent?.1)).collect()
    }

    /// The symbols on the stack when the shortest input has reached `state`.
    pub fn prefix(&self, state: LrState) -> Option<Vec<Symbol>> {
        Some(self.symbols_of(&self.path_to(state)?))
    }

    /// A start symbol and a sentence of it that can be parsed with either action, if the search finds one.
    pub fn ambiguous(
        &self,
        state: LrState,
        terminal: Terminal,
        actions: [Action; 2],
    ) -> Option<(Nonterminal, Vec<Terminal>)> {
        let owed =
            actions.map(|action| if let Action::Reduce(rule) = action { Some(rule) } else { None });
        let mut pairs: IndexSet<Pair, FxBuildHasher> =
            IndexSet::from_iter([Pair { stacks: [vec![state], vec![state]], owed, past: false }]);
        let mut queue = BinaryHeap::from([Reverse((0, 0, Vec::new()))]);
        let shifts = actions.map(|action| !matches!(action, Action::Reduce(_)));
        while let Some(Reverse((_, index, read))) = queue.pop().filter(|_| pairs.len() < MOST_PAIRS)
        {
            let pair = pairs[index].clone();
            if pair.owed == [None, None] && pair.stacks[0] == pair.stacks[1] {
                let next = (!pair.past).then_some(terminal);
                if let Some(found) = self.sentence(&pair.stacks[0], &read, next) {
                    return Some(found);
                }
            }
            let mut successors = self.shifts(&pair, &read, terminal);
            for side in (0..2).filter(|&side| pair.past || !shifts[side]) {
                successors.extend(self.reductions(&pair, &read, side));
            }
            for (next, read) in successors {
                let heights = next.stacks[0].len() + next.stacks[1].len();
                let cost = self
                    .facts
                    .length(&read)
                    .filter(|&length| length < 40 && heights < 40)
                    .map(|length| length as usize + read.len() + heights);
                if let Some(cost) = cost.filter(|_| pairs.insert(next)) {
                    queue.push(Reverse((cost, pairs.len() - 1, read)));
                }
            }
        }
        None
    }

    /// Both parsers read one symbol: first the conflict's terminal, later any that moves a kernel item on.
    fn shifts(&self, pair: &Pair, read: &[Symbol], terminal: Terminal) -> Vec<Candidate> {
        let tops = pair.stacks.each_ref().map(|stack| stack[stack.len() - 1]);
        let awaited = tops
            .iter()
            .flat_map(|&top| &self.automaton[top].kernel)
            .filter_map(|&item| self.grammar.next_symbol(item));
        let symbols: IndexSet<Symbol> =
            if pair.past { awaited.collect() } else { IndexSet::from([Symbol::T(terminal)]) };
        let shifted = |symbol: Symbol| {
            let mut next = Pair { past: true, ..pair.clone() };
            for (stack, top) in next.stacks.iter_mut().zip(tops) {
                stack.push(self.automaton.goto(top, symbol)?);
            }
            Some((next, [read, &[symbol]].concat()))
        };
        symbols.into_iter().filter(|_| pair.owed == [None, None]).filter_map(shifted).collect()
    }

    /// One parser reduces. If its stack is too short for that, both grow downwards by a state instead.
    fn reductions(&self, pair: &Pair, read: &[Symbol], side: usize) -> Vec<Candidate> {
        let stack = &pair.stacks[side];
        let rules = pair.owed[side].map_or_else(
            || self.automaton[stack[stack.len() - 1]].complete.clone(),
            |owed| vec![owed],
        );
        let mut found = Vec::new();
        for rule in rules.into_iter().map(|rule| self.grammar.rule(rule)) {
            let Some(kept) = stack.len().checked_sub(rule.rhs.len()).filter(|&kept| kept > 0)
            else {
                for &below in &self.routes.predecessors[stack[0].index()] {
                    let mut next = pair.clone();
                    next.stacks.iter_mut().for_each(|stack| stack.insert(0, below));
                    found.push((next, [&self.symbols_of(&stack[..1]), read].concat()));
                }
                continue;
            };
            if let Some(top) = self.automaton.goto(stack[kept - 1], Symbol::N(rule.lhs)) {
                let mut next = pair.clone();
                (next.stacks[side], next.owed[side]) = ([&stack[..kept], &[top]].concat(), None);
                found.push((next, read.to_vec()));
            }
        }
        found
    }

    /// Wraps `read`, which left `stack`, into a whole sentence. `next` has to come straight after it.
    fn sentence(
        &self,
        stack: &[LrState],
        read: &[Symbol],
        next: Option<Terminal>,
    ) -> Option<(Nonterminal, Vec<Terminal>)> {
        if next.is_some_and(|next| next != self.grammar.end()) {
            return None;
        }
        let path = self.path_to(stack[0])?;
        let rest = self
            .completion(&[&path, &stack[1..]].concat())
            .filter(|rest| next.is_none() || self.facts.length(rest) == Some(0))?;
        let symbols = [&self.symbols_of(&path), read, &rest].concat();
        Some((self.grammar.starts[path[0].index()], self.facts.spell(self.grammar, &symbols)?))
    }

    /// The symbols with the shortest sentence that take a whole stack to acceptance.
    fn completion(&self, stack: &[LrState]) -> Option<Vec<Symbol>> {
        let (&top, below) = stack.split_last()?;
        let mut queue = BinaryHeap::from([Reverse((0, below.len(), top, Vec::new()))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((length, depth, top, rest))) =
            queue.pop().filter(|next| next.0.0 <= LONGEST_EXAMPLE)
        {
            for &item in
                self.automaton[top].kernel.iter().filter(|&&item| seen.insert((depth, top, item)))
            {
                let more = self.grammar.after_dot(item);
                let (Some(extra), rest) = (self.facts.length(more), [&rest, more].concat()) else {
                    continue;
                };
                if self.grammar.is_added(item.rule) {
                    return Some(rest);
                }
                let kept = depth + 1 - item.dot as usize;
                let top = self
                    .automaton
                    .goto(below[kept - 1], Symbol::N(self.grammar.rule(item.rule).lhs))?;
                queue.push(Reverse((length.saturating_add(extra), kept, top, rest)));
            }
        }
        None
    }
}
