//! An input being parsed: the calls and returns of the combinators, and the set of trees.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use super::{Direction, Lazy, settled};
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::parser::chart::{ChartParser, Parse, Pruning};
use crate::parser::count::{Calls, Count};
use crate::parser::sentence::Sentence;
use crate::parser::stepping::{CallId, Parsers, Run, Sets, Step};
use crate::source::escape::{cite, either};
use crate::source::{Problem, Result, progress};

/// Up to this many tokens the combinators return whole sets, as in the lecture.
const MOST_TOKENS_FOR_WHOLE_SETS: usize = 12;
/// The calls are counted for an input of at most this many tokens, as that needs an unpruned run.
const MOST_TOKENS_FOR_CALLS: usize = 120;
/// How far a run goes on beyond the step that is wanted, so that a short one ends at once.
const STEPS_AHEAD: usize = 2_000;

pub(crate) struct ParseTimeline {
    pub parsers: Rc<ChartParser>,
    pub sentence: Rc<Sentence>,
    run: RefCell<Run>,
    /// The limit that cut the run short.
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

impl ParseTimeline {
    /// `combinators` have the same terminals and the same trees as `parsers`.
    pub fn new(
        parsers: Rc<ChartParser>,
        combinators: Parsers,
        sentence: Sentence,
    ) -> ParseTimeline {
        let is_short = sentence.len() <= MOST_TOKENS_FOR_WHOLE_SETS;
        let sets = if is_short { Sets::Whole } else { Sets::LookingAhead };
        let sentence = Rc::new(sentence);
        ParseTimeline {
            parsers,
            run: RefCell::new(Run::new(Rc::new(combinators), sentence.clone(), sets)),
            sentence,
            stopped: RefCell::default(),
            trees: Lazy::default(),
            calls: Lazy::default(),
        }
    }

    /// The combinators, as far as they have got.
    pub fn run(&self) -> Ref<'_, Run> {
        self.run.borrow()
    }

    /// The limit at which the combinators have stopped.
    pub fn stopped(&self) -> Option<Problem> {
        self.stopped.borrow().clone()
    }

    /// The number of steps, if the run is over: its own, and then `parse_all`.
    pub fn steps(&self) -> Option<usize> {
        let run = self.run();
        let is_over = run.outcome().is_some() || self.stopped.borrow().is_some();
        if is_over { Some(run.steps.len() + 1) } else { None }
    }

    /// Runs as far as `step`. Gives that step, or the last if there are fewer.
    pub fn reach(&self, step: usize) -> Result<usize> {
        if self.steps().is_none() {
            let outcome = self.run.borrow_mut().run(step.saturating_add(STEPS_AHEAD));
            self.stopped.replace(settled(outcome)?.err());
        }
        match self.steps() {
            Some(steps) => Ok(step.min(steps - 1)),
            None => Ok(step),
        }
    }

    /// `None` for `parse_all`.
    pub fn step(&self, step: usize) -> Option<Step> {
        self.run().steps.get(step).copied()
    }

    /// Steps over the call that begins or ends at this step, or else at the next one.
    pub fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        let next = direction.one_from(step);
        for from in [step, next] {
            match (self.step(from), direction) {
                (Some(Step::Call(call)), Direction::Forward) => return self.reach_return(call),
                (Some(Step::Return(call)), Direction::Back) => {
                    let called_at = self.run()[call].called_at();
                    if called_at < step {
                        return Ok(called_at);
                    }
                }
                _ => {}
            }
        }
        Ok(next)
    }

    fn reach_return(&self, call: CallId) -> Result<usize> {
        loop {
            if let Some(step) = self.run()[call].returned_at() {
                return Ok(step);
            }
            if let Some(steps) = self.steps() {
                return Ok(steps - 1);
            }
            let known = self.run().steps.len();
            progress::report("parsing", known as u64, None)?;
            self.reach(known)?;
        }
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
