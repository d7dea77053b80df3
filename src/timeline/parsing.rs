//! An input being parsed by the combinators: each thing that a parser does, and the set of trees.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use super::{Direction, Lazy, settled};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::parser::chart::{ChartParser, Event, Parse, Pruning};
use crate::parser::count::Count;
use crate::parser::forest::{CallId, NodeId};
use crate::parser::sentence::Sentence;
use crate::source::escape::{cite, either};
use crate::source::{Problem, Result};

/// A full set on show is worked out over at most this many tokens.
pub(crate) const SET_WINDOW: usize = 40;

pub(crate) struct ParseTimeline {
    pub parsers: Rc<ChartParser>,
    pub sentence: Rc<Sentence>,
    recorded: RefCell<Parse>,
    /// The limit that cut the recorded run short.
    stopped: RefCell<Option<Problem>>,
    trees: Lazy<Trees>,
    calls: Lazy<(usize, Count)>,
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
        let count = parse
            .root()
            .map_or(Ok(Count::Finite(BigUint::ZERO)), |root| parse.forest.count(root))?;
        Ok(Trees { parse, count })
    }

    /// Is there a tree with this index?
    pub fn has(&self, index: &BigUint) -> bool {
        !matches!(&self.count, Count::Finite(count) if index >= count)
    }

    /// The index after or before `index`, going round at the ends of a finite set.
    pub fn neighbour(&self, index: &BigUint, direction: Direction) -> BigUint {
        match &self.count {
            _ if direction == Direction::Forward => {
                Some(index + 1u8).filter(|next| self.has(next)).unwrap_or_default()
            }
            _ if !index.is_zero() => index - 1u8,
            Count::Finite(count) if !count.is_zero() => count - 1u8,
            _ => BigUint::ZERO,
        }
    }

    pub fn tree(&self, grammar: &Grammar, index: &BigUint) -> Result<crate::grammar::tree::Tree> {
        let missing = || {
            Problem::new(format!("there is no tree {}: the input has {}", index + 1u8, self.count))
        };
        self.parse.forest.tree(
            grammar,
            self.parse.root().filter(|_| self.has(index)).ok_or_else(missing)?,
            &self.count,
            index,
        )
    }
}

/// What a parser returns for one rest of the input.
pub(crate) struct Member {
    pub end: u32,
    /// The number of different results with that rest.
    pub results: Count,
}

impl ParseTimeline {
    pub fn new(
        parsers: Rc<ChartParser>,
        sentence: Rc<Sentence>,
        pruning: Pruning,
    ) -> ParseTimeline {
        let recorded = Parse::new(
            &parsers,
            &sentence.terminals,
            parsers.grammar.start(),
            0..sentence.len(),
            pruning,
        )
        .record();
        ParseTimeline {
            parsers,
            sentence,
            recorded: RefCell::new(recorded),
            stopped: RefCell::default(),
            trees: Lazy::default(),
            calls: Lazy::default(),
        }
    }

    pub fn recorded(&self) -> Ref<'_, Parse> {
        self.recorded.borrow()
    }

    /// The number of steps, if the run is over: its events, and then `parse_all`.
    pub fn steps(&self) -> Option<usize> {
        let recorded = self.recorded();
        (recorded.finished() || self.stopped.borrow().is_some()).then(|| recorded.events.len() + 1)
    }

    pub fn reach(&self, step: usize) -> Result<usize> {
        if self.steps().is_none() {
            let ran = self.recorded.borrow_mut().run(
                &self.parsers,
                &self.sentence.terminals,
                step.saturating_add(5000),
            );
            self.stopped.replace(settled(ran)?.err());
        }
        Ok(self.steps().map_or(step, |steps| step.min(steps - 1)))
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
        let forward = direction == Direction::Forward;
        let from = self.event(if forward { step } else { step.saturating_sub(1) });
        let token = from.map_or(u32::MAX, |event| self.place(event) + u32::from(forward));
        self.recorded().events.partition_point(|&event| self.place(event) < token).max(if forward {
            step + 1
        } else {
            0
        })
    }

    /// The sequences that wait for `call`, innermost first.
    pub fn callers(&self, call: CallId, most: usize) -> Vec<NodeId> {
        let forest = &self.recorded().forest;
        std::iter::successors(forest.calls[call.index()].caller, |&sequence| {
            forest.call_of(sequence).caller
        })
        .take(most)
        .collect()
    }

    /// The whole set that `call` returns with no pruning, and whether it may go on past the window.
    pub fn full_set(&self, call: CallId) -> Result<(Vec<Member>, bool)> {
        let (nonterminal, start) = self
            .recorded()
            .forest
            .calls
            .get(call.index())
            .map(|call| (call.nonterminal, call.start as usize))
            .unwrap_or((Nonterminal(0), 0));
        let (tokens, last) =
            (&self.sentence.terminals, self.sentence.len().min(start + SET_WINDOW));
        let mut parse = Parse::new(&self.parsers, tokens, nonterminal, start..last, Pruning::None);
        parse.run(&self.parsers, tokens, usize::MAX)?;
        let results: Vec<NodeId> = (0..parse.forest.nodes.len())
            .map(NodeId::new)
            .filter(|&node| {
                parse.forest[node].item.is_none() && parse.forest[node].call == CallId(0)
            })
            .collect();
        let members = results
            .iter()
            .zip(parse.forest.count_each(&results)?)
            .map(|(&node, results)| Member { end: parse.forest[node].end, results });
        Ok((members.collect(), parse.reached == last && last < tokens.len()))
    }

    /// Has `call` handed on a result that ends at `end` by `step`?
    pub fn has_returned(&self, call: CallId, end: u32, step: usize) -> bool {
        let recorded = self.recorded();
        let events = &recorded.events[..recorded.events.len().min(step + 1)];
        let there = events[events.partition_point(|&event| self.place(event) < end)..]
            .iter()
            .take_while(|&&event| self.place(event) == end);
        there
            .take(20_000)
            .any(|event| matches!(event, Event::Action { result, .. } if recorded.forest[*result].call == call))
    }

    pub fn trees(&self) -> Result<&Trees> {
        self.trees.get(|| Trees::of(&self.parsers, self.parsers.grammar.start(), &self.sentence))
    }

    /// The calls of nonterminal parsers with the memo table and without, for an input short enough to count them.
    pub fn calls(&self) -> Option<&(usize, Count)> {
        const MOST_TOKENS: usize = 120;
        let unpruned = || {
            self.parsers.parse(
                self.parsers.grammar.start(),
                &self.sentence.terminals,
                Pruning::None,
            )
        };
        (self.sentence.len() <= MOST_TOKENS).then(|| {
            self.calls.get(|| unpruned()?.forest.call_counts(&self.parsers.grammar)).ok()
        })?
    }

    /// For an input with no tree: how far it got, and what could have come next.
    pub fn rejection(&self) -> Result<Option<Problem>> {
        let (parse, grammar) = (&self.trees()?.parse, &self.parsers.grammar);
        if parse.root().is_some() {
            return Ok(None);
        }
        let name = |terminal| {
            if terminal == grammar.end() {
                "the end of the input".into()
            } else {
                cite(grammar.name(Symbol::T(terminal)))
            }
        };
        let expected: Vec<String> = self
            .parsers
            .expected(&self.sentence.terminals[..parse.reached])?
            .into_iter()
            .map(name)
            .collect();
        let found = match self.sentence.terminals.get(parse.reached) {
            None => "the input ends".into(),
            Some(&terminal) if terminal == grammar.foreign() => {
                format!(
                    "found {}, which is no terminal of the grammar",
                    cite(self.sentence.text(parse.reached))
                )
            }
            Some(&terminal) if self.sentence.text(parse.reached).is_empty() => {
                format!("found {}", name(terminal))
            }
            Some(_) => format!("found {}", cite(self.sentence.text(parse.reached))),
        };
        let message = if expected.is_empty() {
            "the grammar has no sentences at all".into()
        } else {
            format!("expected {}, but {found}", either(&expected))
        };
        Ok(Some(
            Problem::at(self.sentence.span(parse.reached), format!("rejected: {message}"))
                .within(&self.sentence.source),
        ))
    }
}
