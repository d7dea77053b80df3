//! Inputs that show a conflict (after Isradisaikul and Myers 2015).
//!
//! A *unifying counterexample* is a sentence with two trees, which a parser tells apart only by its
//! choice at the conflict. To find one, two parsers start in the conflict's state, each bound to
//! one of the two actions. The search then tries these moves, the cheapest pair of stacks first:
//!
//! ```text
//! shift     both read the same symbol, which the first time is the conflict's terminal
//! reduce    one of them reduces
//! deepen    a stack is too short for a reduction, so both get the same state put underneath
//! ```
//!
//! Once the stacks are equal, the parsers have read the same symbols in two ways. The shortest way
//! to the bottom of the stacks, and the shortest from their top to acceptance, make up a sentence.
//!
//! Ambiguity is undecidable, so the search is bounded, and finding nothing proves nothing.

mod routes;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

pub(crate) use self::routes::Routes;
use super::LrState;
use super::automaton::Automaton;
use super::table::Action;
use crate::grammar::facts::{Facts, LONGEST_EXAMPLE};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal};

/// The number of pairs of stacks after which the search gives up.
const MOST_PAIRS: usize = 60_000;
/// A pair is dropped once it has read this many tokens.
const TOO_MANY_TOKENS: u64 = 40;
/// A pair is dropped once its two stacks hold this many states together.
const TOO_MANY_STATES: usize = 40;

pub(crate) struct Examples<'a> {
    pub grammar: &'a Grammar,
    pub facts: &'a Facts,
    pub automaton: &'a Automaton,
    pub routes: &'a Routes,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Parser {
    stack: Vec<LrState>,
    /// The reduction that it must make before anything else.
    owed: Option<RuleId>,
}

impl Parser {
    fn bound_to(action: Action, state: LrState) -> Parser {
        let owed = match action {
            Action::Reduce(rule) => Some(rule),
            Action::Shift(_) | Action::Accept => None,
        };
        Parser { stack: vec![state], owed }
    }

    fn top(&self) -> LrState {
        *self.stack.last().expect("the bottom state is never popped")
    }
}

/// Two parsers with the same bottom state, below which anything may lie.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    parsers: [Parser; 2],
    has_shifted: bool,
}

impl Pair {
    fn bottom(&self) -> LrState {
        self.parsers[0].stack[0]
    }

    fn owes_nothing(&self) -> bool {
        self.parsers.iter().all(|parser| parser.owed.is_none())
    }

    fn is_unified(&self) -> bool {
        self.owes_nothing() && self.parsers[0].stack == self.parsers[1].stack
    }
}

/// A pair, with what both parsers have read above its bottom state.
struct Candidate {
    pair: Pair,
    read: Vec<Symbol>,
}

/// A stack on its way to acceptance. The one that needs the shortest input is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Unwinding {
    length: u64,
    /// How many states of the original stack are left under `top`.
    depth: usize,
    top: LrState,
    read: Vec<Symbol>,
}

impl Examples<'_> {
    /// The symbols on the stack when the shortest input has reached `state`.
    pub fn prefix(&self, state: LrState) -> Option<Vec<Symbol>> {
        Some(self.symbols_of(&self.routes.path_to(state)?))
    }

    /// A start symbol, and a sentence of it that can be parsed with either action.
    pub fn ambiguous(
        &self,
        state: LrState,
        terminal: Terminal,
        actions: [Action; 2],
    ) -> Option<(Nonterminal, Vec<Terminal>)> {
        let parsers = actions.map(|action| Parser::bound_to(action, state));
        let mut seen: IndexSet<Pair, FxBuildHasher> = IndexSet::default();
        seen.insert(Pair { parsers, has_shifted: false });
        // Each entry has a cost, an index into `seen`, and what that pair has read.
        let mut queue = BinaryHeap::from([Reverse((0, 0, Vec::new()))]);

        while seen.len() < MOST_PAIRS {
            let Reverse((_, index, read)) = queue.pop()?;
            let candidate = Candidate { pair: seen[index].clone(), read };
            if candidate.pair.is_unified()
                && let Some(found) = self.sentence(&candidate, terminal)
            {
                return Some(found);
            }
            for next in self.moves(&candidate, terminal, actions) {
                let Some(cost) = self.cost(&next) else { continue };
                let (index, is_new) = seen.insert_full(next.pair);
                if is_new {
                    queue.push(Reverse((cost, index, next.read)));
                }
            }
        }
        None
    }

    /// Short inputs and low stacks come first. `None` is not worth going on with.
    fn cost(&self, Candidate { pair, read }: &Candidate) -> Option<usize> {
        let tokens = self.facts.length(read)?;
        let states: usize = pair.parsers.iter().map(|parser| parser.stack.len()).sum();
        if tokens >= TOO_MANY_TOKENS || states >= TOO_MANY_STATES {
            return None;
        }
        Some(tokens as usize + read.len() + states)
    }

    fn moves(&self, from: &Candidate, terminal: Terminal, actions: [Action; 2]) -> Vec<Candidate> {
        let mut moves = Vec::new();
        if from.pair.owes_nothing() {
            for symbol in self.worth_shifting(&from.pair, terminal) {
                moves.extend(self.shift(from, symbol));
            }
        }
        for (side, parser) in from.pair.parsers.iter().enumerate() {
            let is_bound_to_shift = !matches!(actions[side], Action::Reduce(_));
            if is_bound_to_shift && !from.pair.has_shifted {
                continue;
            }
            let rules = match &parser.owed {
                Some(_) => parser.owed.as_slice(),
                None => &self.automaton[parser.top()].complete,
            };
            for &rule in rules {
                if self.grammar.rule(rule).rhs.len() < parser.stack.len() {
                    moves.extend(self.reduce(from, side, rule));
                } else {
                    let below = self.routes.predecessors(from.pair.bottom());
                    moves.extend(below.iter().map(|&state| self.deepen(from, state)));
                }
            }
        }
        moves
    }

    /// First the conflict's terminal, and later any symbol that moves a kernel item on.
    fn worth_shifting(&self, pair: &Pair, terminal: Terminal) -> IndexSet<Symbol> {
        if !pair.has_shifted {
            return IndexSet::from([Symbol::T(terminal)]);
        }
        let items = pair.parsers.iter().flat_map(|parser| &self.automaton[parser.top()].kernel);
        items.filter_map(|&item| self.grammar.next_symbol(item)).collect()
    }

    fn shift(&self, from: &Candidate, symbol: Symbol) -> Option<Candidate> {
        let mut pair = from.pair.clone();
        for parser in &mut pair.parsers {
            parser.stack.push(self.automaton.goto(parser.top(), symbol)?);
        }
        pair.has_shifted = true;
        Some(Candidate { pair, read: [&from.read[..], &[symbol]].concat() })
    }

    fn reduce(&self, from: &Candidate, side: usize, rule: RuleId) -> Option<Candidate> {
        let rule = self.grammar.rule(rule);
        let mut pair = from.pair.clone();
        let parser = &mut pair.parsers[side];
        parser.stack.truncate(parser.stack.len() - rule.rhs.len());
        parser.stack.push(self.automaton.goto(parser.top(), Symbol::N(rule.lhs))?);
        parser.owed = None;
        Some(Candidate { pair, read: from.read.clone() })
    }

    fn deepen(&self, from: &Candidate, below: LrState) -> Candidate {
        let mut pair = from.pair.clone();
        for parser in &mut pair.parsers {
            parser.stack.insert(0, below);
        }
        let mut read = self.symbols_of(&[from.pair.bottom()]);
        read.extend(&from.read);
        Candidate { pair, read }
    }

    /// The symbol by which each state is entered: all transitions into one have the same.
    fn symbols_of(&self, path: &[LrState]) -> Vec<Symbol> {
        let entries = path.iter().filter_map(|&state| self.automaton[state].parent);
        entries.map(|(_, symbol)| symbol).collect()
    }

    /// Wraps what a unified pair has read into a whole sentence.
    fn sentence(
        &self,
        Candidate { pair, read }: &Candidate,
        terminal: Terminal,
    ) -> Option<(Nonterminal, Vec<Terminal>)> {
        // The conflict's terminal has to come next if it has not been shifted, as only `$` may be.
        let must_end = !pair.has_shifted;
        if must_end && terminal != self.grammar.end() {
            return None;
        }
        let path = self.routes.path_to(pair.bottom())?;
        let whole_stack = [&path, &pair.parsers[0].stack[1..]].concat();
        let rest = self.completion(&whole_stack)?;
        if must_end && self.facts.length(&rest) != Some(0) {
            return None;
        }
        let symbols = [&self.symbols_of(&path), &read[..], &rest].concat();
        let start = self.grammar.starts[path[0].index()];
        Some((start, self.facts.spell(self.grammar, &symbols)?))
    }

    /// The symbols with the shortest sentence that take a whole stack to acceptance. Each move
    /// reads the rest of a kernel item of the top state, and reduces by it.
    fn completion(&self, stack: &[LrState]) -> Option<Vec<Symbol>> {
        let (&top, below) = stack.split_last()?;
        let whole = Unwinding { length: 0, depth: below.len(), top, read: Vec::new() };
        let mut queue = BinaryHeap::from([Reverse(whole)]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse(from)) = queue.pop() {
            if from.length > LONGEST_EXAMPLE {
                break;
            }
            if !seen.insert((from.depth, from.top)) {
                continue;
            }
            for &item in &self.automaton[from.top].kernel {
                let rest = self.grammar.after_dot(item);
                let Some(more) = self.facts.length(rest) else { continue };
                let read = [&from.read, rest].concat();
                if self.grammar.is_added(item.rule) {
                    return Some(read);
                }
                // The reduction pops a state for each symbol before the dot, the top one first.
                let depth = from.depth + 1 - item.dot as usize;
                let lhs = Symbol::N(self.grammar.rule(item.rule).lhs);
                let top = self.automaton.goto(below[depth - 1], lhs)?;
                let length = from.length.saturating_add(more);
                queue.push(Reverse(Unwinding { length, depth, top, read }));
            }
        }
        None
    }
}
