//! The [`combinators`](super::combinators) of a grammar, as a machine that can stop after any call
//! or return. It makes the same calls in the same order, with three differences.
//!
//! - A parser runs once at each place, and its set is remembered (Norvig 1991).
//! - A call that comes back to itself without having read anything is answered with the empty set.
//!   It is then run again with what it has returned, round by round, until its set stops growing
//!   (after Warth, Douglass and Millstein 2008).
//! - Whole sets are quadratic on a plain list. So on a long input, a pair is dropped if its rest
//!   begins with a token that cannot follow it. That loses no tree of the whole input.

mod action;
mod memo;
mod parsers;
mod results;
mod sets;
#[cfg(test)]
mod tests;

use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub(crate) use self::memo::{Call, CallId, Trial};
use self::memo::{Entry, Memo, Recursion};
pub(crate) use self::parsers::Parsers;
use self::results::Returned;
pub(crate) use self::results::{Pair, Part, Tally, by_rest, total};
pub(crate) use self::sets::{Answer, Application, Dropped};
use super::sentence::Sentence;
use crate::grammar::action::Value;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::source::{Result, limits, progress};

/// A run may keep so many calls and pairs for each token that it has read, on top of its limit.
const FREE_PER_TOKEN: usize = 8;
/// So many sequences at most share the step at which they fail.
const MOST_SHARING: u8 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sets {
    Whole,
    /// Without the pairs that the next token rules out.
    LookingAhead,
}

/// An atomic parser takes no step of its own, and nor does a remembered call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// A call begins, and some of its alternatives may [fail at once](Run::fails_at_once).
    Call(CallId),
    /// An alternative asks for the set of a call that is waiting for it.
    ComeBack(Trial),
    /// A sequence, or an alternative with an action, returns a set that is not empty.
    Sequence(Trial),
    /// Neighbouring sequences get as far as each other in the same way, and then fail.
    Failure { first: Trial, count: u8 },
    /// A call returns. If nothing has happened since it began, this is its only step.
    Return(CallId),
}

impl Step {
    /// The call in which it happens.
    pub fn call(self) -> CallId {
        match self {
            Step::Call(call) | Step::Return(call) => call,
            Step::ComeBack(trial) | Step::Sequence(trial) | Step::Failure { first: trial, .. } => {
                trial.call
            }
        }
    }
}

/// What the plain combinators keep on the call stack.
enum Task {
    Call {
        nonterminal: Nonterminal,
        start: u32,
        caller: Option<Trial>,
    },
    /// Goes on with the alternatives of a call. What they have found begins at `found[first_pair]`.
    Try {
        trial: Trial,
        first_pair: usize,
    },
}

pub(crate) struct Run {
    pub parsers: Rc<Parsers>,
    pub sentence: Rc<Sentence>,
    pub steps: Vec<Step>,
    sets: Sets,
    memo: Memo,
    returned: Returned,
    /// For each returned pair, if the grammar has actions.
    values: Vec<Value>,
    tasks: Vec<Task>,
    /// The pairs of the alternatives of all running calls.
    found: Vec<Pair>,
    /// For each left cycle and place, the calls that a new round may have to forget.
    on_cycles: FxHashMap<(Nonterminal, u32), Vec<CallId>>,
    /// The part at which the latest sequence failed.
    failed_part: usize,
    furthest_call: usize,
}

impl Index<CallId> for Run {
    type Output = Call;

    fn index(&self, call: CallId) -> &Call {
        &self.memo[call]
    }
}

impl Run {
    /// Applies the parser for the start symbol to the whole sentence.
    pub fn new(parsers: Rc<Parsers>, sentence: Rc<Sentence>, sets: Sets) -> Run {
        let first = Task::Call { nonterminal: parsers.grammar.start(), start: 0, caller: None };
        Run {
            parsers,
            sentence,
            steps: Vec::new(),
            sets,
            memo: Memo::default(),
            returned: Returned::default(),
            values: Vec::new(),
            tasks: vec![first],
            found: Vec::new(),
            on_cycles: FxHashMap::default(),
            failed_part: 0,
            furthest_call: 0,
        }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.parsers.grammar
    }

    pub fn recursion(&self, call: CallId) -> Recursion {
        self.memo.recursion(call)
    }

    /// After the last token comes `$`.
    pub fn token(&self, at: u32) -> Terminal {
        self.sentence.terminals.get(at as usize).copied().unwrap_or(self.grammar().end())
    }

    pub fn looks_ahead(&self) -> bool {
        self.sets == Sets::LookingAhead
    }

    /// The last round of the start symbol's call, once the run is over.
    pub fn outcome(&self) -> Option<CallId> {
        match self.steps.last() {
            // A limit may have cut off the last task, just after an inner call returned.
            Some(&Step::Return(call)) if self.tasks.is_empty() && self[call].caller().is_none() => {
                Some(call)
            }
            _ => None,
        }
    }

    /// Goes on until there are `steps` steps, or to the end. Only the last of them can still change.
    /// After an interruption it can go on, but not after a limit.
    pub fn run(&mut self, steps: usize) -> Result<()> {
        let mut done = 0;
        while self.steps.len() < steps {
            progress::tick("parsing", done, None)?;
            let kept = self.memo.len() + self.returned.len();
            limits::COMBINATORS.check(kept.saturating_sub(FREE_PER_TOKEN * self.furthest_call))?;
            match self.tasks.pop() {
                Some(Task::Call { nonterminal, start, caller }) => {
                    self.call(nonterminal, start, caller);
                }
                Some(Task::Try { trial, first_pair }) => self.go_on(trial, first_pair)?,
                None => break,
            }
            done += 1;
        }
        Ok(())
    }

    /// The number of the next step.
    fn now(&self) -> usize {
        self.steps.len()
    }

    fn call(&mut self, nonterminal: Nonterminal, start: u32, caller: Option<Trial>) {
        let now = self.now();
        match self.memo.entry(nonterminal, start, now) {
            Entry::Missing => {
                let call = self.memo.begin(nonterminal, start, caller, now);
                self.enter(call);
            }
            Entry::Running(call) if !self.recursion(call).is_left_recursive(now) => {
                self.memo.come_back(call, now);
                self.steps.push(Step::ComeBack(caller.expect("the first call finds none running")));
            }
            Entry::Running(_) | Entry::Returned(_) => {}
        }
    }

    fn enter(&mut self, call: CallId) {
        let Call { nonterminal, start, .. } = self[call];
        self.furthest_call = self.furthest_call.max(start as usize);
        if let Some(cycle) = self.parsers.left_cycle(nonterminal) {
            self.on_cycles.entry((cycle, start)).or_default().push(call);
        }
        self.steps.push(Step::Call(call));
        let trial = Trial { call, alternative: 0 };
        self.tasks.push(Task::Try { trial, first_pair: self.found.len() });
    }

    /// Takes the next alternative as far as the memo table allows, or returns if there is none.
    fn go_on(&mut self, from: Trial, first_pair: usize) -> Result<()> {
        let all = self.grammar().rules_of(self[from.call].nonterminal).len() as u32;
        let mut left = (from.alternative..all).map(|alternative| Trial { alternative, ..from });
        let Some(trial) = left.find(|&trial| self.fails_at_once(trial).is_none()) else {
            self.finish(from.call, first_pair);
            return Ok(());
        };
        let attempt = self.sequence(trial, self.now())?;
        let Some(set) = attempt.set else {
            self.tasks.push(Task::Try { trial, first_pair });
            self.make_awaited_calls(trial, &attempt.applications);
            return Ok(());
        };
        let rule = self.rule_of(trial);
        let is_sequence = self.grammar().rule(rule).rhs.len() > 1;
        let acts = self.grammar().actions.of(rule).is_some() && !set.is_empty();
        if is_sequence && set.is_empty() {
            self.note_failure(trial, attempt.applications.last().map_or(0, |last| last.part));
        } else if is_sequence || acts {
            self.steps.push(Step::Sequence(trial));
        }
        self.found.extend(set);
        let next = Trial { alternative: trial.alternative + 1, ..trial };
        self.tasks.push(Task::Try { trial: next, first_pair });
        Ok(())
    }

    fn make_awaited_calls(&mut self, caller: Trial, applications: &[Application]) {
        // Backwards, so that the first comes off the stack first.
        for &Application { symbol, start, answer, .. } in applications.iter().rev() {
            if let (Symbol::N(nonterminal), Answer::Awaited) = (symbol, answer) {
                self.tasks.push(Task::Call { nonterminal, start, caller: Some(caller) });
            }
        }
    }

    fn note_failure(&mut self, trial: Trial, part: usize) {
        let mut step = Step::Failure { first: trial, count: 1 };
        if let Some(&Step::Failure { first, count }) = self.steps.last()
            && trial == (Trial { alternative: first.alternative + u32::from(count), ..first })
            && count < MOST_SHARING
            && part == self.failed_part
            && self.are_alike(first, trial, part)
        {
            self.steps.pop();
            step = Step::Failure { first, count: count + 1 };
        }
        self.steps.push(step);
        self.failed_part = part;
    }

    /// Are two alternatives the same before `part`, and there both atomic or the same again?
    fn are_alike(&self, one: Trial, other: Trial, part: usize) -> bool {
        let symbols = |trial| &self.grammar().rule(self.rule_of(trial)).rhs;
        let one = symbols(one);
        let other = symbols(other);
        let are_atomic = matches!((one[part], other[part]), (Symbol::T(_), Symbol::T(_)));
        one[..part] == other[..part] && (are_atomic || one[part] == other[part])
    }

    fn finish(&mut self, call: CallId, first_pair: usize) {
        let found = self.found.split_off(first_pair);
        let set = self.union(call, found);
        let values: Vec<Value> = set.iter().filter_map(|pair| self.value(pair)).collect();
        self.values.extend(values);
        let pairs = self.returned.add(set);
        self.steps.pop_if(|last| *last == Step::Call(call));
        let now = self.now();
        self.memo[call].finish(pairs, now);
        self.steps.push(Step::Return(call));
        if self.has_grown(call) {
            self.begin_next_round(call);
        }
    }

    /// The calls of the same cycle that the round has made rest on a set that has since grown.
    fn begin_next_round(&mut self, previous: CallId) {
        let now = self.now();
        let Call { nonterminal, start, .. } = self[previous];
        let cycle = self.parsers.left_cycle(nonterminal).expect("it has come back to itself");
        let calls = self.on_cycles.entry((cycle, start)).or_default();
        while let Some(outdated) = calls.pop_if(|call| *call > previous) {
            self.memo.forget(outdated, now);
        }
        let call = self.memo.begin_next_round(previous, now);
        self.enter(call);
    }
}
