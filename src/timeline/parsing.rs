//! An input being parsed by the combinators: each thing that a parser does, and the set of trees.

use std::cell::{Ref, RefCell};
use std::iter::successors;
use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use super::{Direction, Lazy, settled};
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::parser::chart::{ChartParser, Event, Parse, Pruning};
use crate::parser::count::{Calls, Count};
use crate::parser::forest::{CallId, NodeId};
use crate::parser::sentence::Sentence;
use crate::source::escape::{cite, either};
use crate::source::{Problem, Result};

/// A full set on show is worked out over at most this many tokens.
pub(crate) const SET_WINDOW: usize = 40;
/// The calls are counted for an input of at most this many tokens, as that needs an unpruned run.
const MOST_TOKENS_FOR_CALLS: usize = 120;
/// How many events a run goes on beyond the step that is wanted, so that a short one ends at once.
const EVENTS_AHEAD: usize = 5_000;
/// How many of the events at one place a frame may search.
const MOST_EVENTS_SEARCHED: usize = 20_000;

pub(crate) struct ParseTimeline {
    pub parsers: Rc<ChartParser>,
    pub sentence: Rc<Sentence>,
    recorded: RefCell<Parse>,
    /// The limit that cut the recorded run short.
    stopped: RefCell<Option<Problem>>,
    trees: Lazy<Trees>,
    calls: Lazy<Calls>,
}

/// The finished forest, and how many trees it has for the whole input.
pub(crate) struct Trees {
    pub parse: Parse,
    pub count: Count,
}

impl Trees {
    pub fn of(parsers: &ChartParser, start: Nonterminal, sentence: &Sentence) -> Result<Trees> {
        let parse = parsers
            .parse(start, &sentence.terminals, Pruning::ByLookahead)
            .map_err(|problem| problem.within(&sentence.source))?;
        let count = match parse.root() {
            Some(root) => parse.forest.count(root)?,
            None => Count::Finite(BigUint::ZERO),
        };
        Ok(Trees { parse, count })
    }

    /// Is there a tree with this index?
    pub fn has(&self, index: &BigUint) -> bool {
        match &self.count {
            Count::Finite(count) => index < count,
            Count::Infinite => true,
        }
    }

    /// The index after or before `index`, going round at the ends of a finite set.
    pub fn neighbour(&self, index: &BigUint, direction: Direction) -> BigUint {
        match direction {
            Direction::Forward => {
                let next = index + 1u8;
                if self.has(&next) { next } else { BigUint::ZERO }
            }
            Direction::Back if !index.is_zero() => index - 1u8,
            Direction::Back => match &self.count {
                Count::Finite(count) if !count.is_zero() => count - 1u8,
                Count::Finite(_) | Count::Infinite => BigUint::ZERO,
            },
        }
    }

    pub fn tree(&self, grammar: &Grammar, index: &BigUint) -> Result<Tree> {
        if let Some(root) = self.parse.root()
            && self.has(index)
        {
            return self.parse.forest.tree(grammar, root, &self.count, index);
        }
        let number = index + 1u8;
        Err(Problem::new(format!("there is no tree {number}: the input has {}", self.count)))
    }
}

/// What a parser returns for one rest of the input.
pub(crate) struct Member {
    /// The token at which the rest begins.
    pub end: u32,
    /// The number of different results with that rest.
    pub results: Count,
}

/// All that a parser returns with no pruning, within [`SET_WINDOW`] tokens.
pub(crate) struct FullSet {
    pub members: Vec<Member>,
    /// There may be more members beyond the window.
    pub goes_on: bool,
}

impl ParseTimeline {
    pub fn new(
        parsers: Rc<ChartParser>,
        sentence: Rc<Sentence>,
        pruning: Pruning,
    ) -> ParseTimeline {
        let start = parsers.grammar.start();
        let parse = Parse::new(&parsers, &sentence.terminals, start, 0..sentence.len(), pruning);
        ParseTimeline {
            parsers,
            sentence,
            recorded: RefCell::new(parse.record()),
            stopped: RefCell::default(),
            trees: Lazy::default(),
            calls: Lazy::default(),
        }
    }

    /// The run, as far as it has got.
    pub fn recorded(&self) -> Ref<'_, Parse> {
        self.recorded.borrow()
    }

    /// The number of steps, if the run is over: its events, and then `parse_all`.
    pub fn steps(&self) -> Option<usize> {
        let recorded = self.recorded();
        let is_over = recorded.finished() || self.stopped.borrow().is_some();
        if is_over { Some(recorded.events.len() + 1) } else { None }
    }

    /// Runs as far as `step`. Gives that step, or the last if there are fewer.
    pub fn reach(&self, step: usize) -> Result<usize> {
        if self.steps().is_none() {
            let tokens = &self.sentence.terminals;
            let events = step.saturating_add(EVENTS_AHEAD);
            let outcome = self.recorded.borrow_mut().run(&self.parsers, tokens, events);
            self.stopped.replace(settled(outcome)?.err());
        }
        match self.steps() {
            Some(steps) => Ok(step.min(steps - 1)),
            None => Ok(step),
        }
    }

    /// `None` for the last step.
    pub fn event(&self, step: usize) -> Option<Event> {
        self.recorded().events.get(step).copied()
    }

    /// The token that the parsers stand at in an event.
    pub fn place(&self, event: Event) -> u32 {
        let forest = &self.recorded().forest;
        match event {
            Event::Alternative(call) => forest.calls[call.index()].start,
            Event::Remembered { sequence, .. }
            | Event::Atomic { sequence, .. }
            | Event::Sequence(sequence)
            | Event::Action { sequence, .. } => forest[sequence].end,
        }
    }

    /// The first step at the next token, or at the token of the step before.
    pub fn leap(&self, step: usize, direction: Direction) -> usize {
        let first_at = |event: Option<Event>, tokens_on: u32| match event {
            Some(event) => self.first_step_at(self.place(event) + tokens_on),
            None => self.recorded().events.len(),
        };
        match direction {
            Direction::Forward => first_at(self.event(step), 1).max(step + 1),
            Direction::Back => first_at(self.event(step.saturating_sub(1)), 0),
        }
    }

    /// The first step at `token` or beyond it. The events come in the order of their places.
    fn first_step_at(&self, token: u32) -> usize {
        self.recorded().events.partition_point(|&event| self.place(event) < token)
    }

    /// The sequences that wait for `call`, innermost first.
    pub fn callers(&self, call: CallId, most: usize) -> Vec<NodeId> {
        let forest = &self.recorded().forest;
        let innermost = forest.calls[call.index()].caller;
        successors(innermost, |&sequence| forest.call_of(sequence).caller).take(most).collect()
    }

    pub fn full_set(&self, call: CallId) -> Result<FullSet> {
        let nonterminal = self.recorded().forest.calls[call.index()].nonterminal;
        let start = self.recorded().forest.calls[call.index()].start as usize;
        let tokens = &self.sentence.terminals;
        let last = tokens.len().min(start + SET_WINDOW);
        let mut parse = Parse::new(&self.parsers, tokens, nonterminal, start..last, Pruning::None);
        parse.finish(&self.parsers, tokens)?;

        let results = parse.forest.results_of(CallId::FIRST);
        let counts = parse.forest.count_each(&results)?;
        let mut members = Vec::new();
        for (result, count) in results.into_iter().zip(counts) {
            members.push(Member { end: parse.forest[result].end, results: count });
        }
        Ok(FullSet { members, goes_on: parse.reached == last && last < tokens.len() })
    }

    /// Has `call` handed on a result that ends at `end` by `step`?
    pub fn has_returned(&self, call: CallId, end: u32, step: usize) -> bool {
        let recorded = self.recorded();
        let so_far = recorded.events.iter().take(step + 1);
        for &event in so_far.skip(self.first_step_at(end)).take(MOST_EVENTS_SEARCHED) {
            if self.place(event) != end {
                break;
            }
            if let Event::Action { result, .. } = event
                && recorded.forest[result].call == call
            {
                return true;
            }
        }
        false
    }

    pub fn trees(&self) -> Result<&Trees> {
        self.trees.get(|| Trees::of(&self.parsers, self.parsers.grammar.start(), &self.sentence))
    }

    /// The calls of nonterminal parsers with the memo table and without, if they can be counted.
    pub fn calls(&self) -> Option<&Calls> {
        if self.sentence.len() > MOST_TOKENS_FOR_CALLS {
            return None;
        }
        let grammar = &self.parsers.grammar;
        let count = || {
            let tokens = &self.sentence.terminals;
            let unpruned = self.parsers.parse(grammar.start(), tokens, Pruning::None)?;
            unpruned.forest.call_counts(grammar)
        };
        self.calls.get(count).ok()
    }

    /// For an input with no tree: how far it got, and what could have come next.
    pub fn rejection(&self) -> Result<Option<Problem>> {
        let parse = &self.trees()?.parse;
        if parse.root().is_some() {
            return Ok(None);
        }
        let stuck = parse.reached;
        let expected = self.parsers.expected(&self.sentence.terminals[..stuck])?;
        let names: Vec<String> = expected.into_iter().map(|next| self.name(next)).collect();
        let message = if names.is_empty() {
            "rejected: the grammar has no sentences at all".to_owned()
        } else {
            format!("rejected: expected {}, but {}", either(&names), self.found_at(stuck))
        };
        Ok(Some(Problem::at(self.sentence.span(stuck), message).within(&self.sentence.source)))
    }

    /// What the input has at `token`, as the end of a message.
    fn found_at(&self, token: usize) -> String {
        let Some(&terminal) = self.sentence.terminals.get(token) else {
            return "the input ends".to_owned();
        };
        let text = self.sentence.text(token);
        if terminal == self.parsers.grammar.foreign() {
            format!("found {}, which is no terminal of the grammar", cite(text))
        } else if text.is_empty() {
            format!("found {}", self.name(terminal))
        } else {
            format!("found {}", cite(text))
        }
    }

    fn name(&self, terminal: Terminal) -> String {
        let grammar = &self.parsers.grammar;
        if terminal == grammar.end() {
            "the end of the input".to_owned()
        } else {
            cite(grammar.name(Symbol::T(terminal)))
        }
    }
}
