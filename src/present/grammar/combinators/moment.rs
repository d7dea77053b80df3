//! One step of a run, with what its table and its working both need to know of it.

use indexmap::IndexSet;

use super::wording::Wording;
use crate::grammar::Symbol;
use crate::parser::stepping::{Answer, Application, CallId, Dropped, Pair, Run, Step, Trial};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::Line;

#[derive(Clone, Copy)]
pub(super) struct Moment<'a> {
    pub run: &'a Run,
    pub say: Wording<'a>,
    pub step: usize,
}

/// The alternatives of a call that is returning.
pub(super) struct Union {
    /// Those that did not fail at once, each with its set.
    pub tried: Vec<(Trial, Vec<Pair>)>,
    pub dropped: Vec<Pair>,
}

impl<'a> Moment<'a> {
    pub fn new(run: &'a Run, step: usize, glyphs: Glyphs) -> Moment<'a> {
        Moment { run, say: Wording { run, glyphs }, step }
    }

    /// What an alternative has applied so far. Nothing, if that is over a limit.
    pub fn applications(self, trial: Trial) -> Vec<Application> {
        self.run.sequence(trial, self.step).map_or(Vec::new(), |attempt| attempt.applications)
    }

    /// The set of an alternative that has finished.
    pub fn set_of(self, trial: Trial) -> Vec<Pair> {
        self.run.sequence(trial, self.step).ok().and_then(|attempt| attempt.set).unwrap_or_default()
    }

    /// The alternatives that do not fail at once.
    pub fn hopeful(self, call: CallId) -> Vec<Trial> {
        self.run.trials(call).filter(|&trial| self.run.fails_at_once(trial).is_none()).collect()
    }

    pub fn union(self, call: CallId) -> Union {
        let with_set = |trial| (trial, self.set_of(trial));
        let tried: Vec<(Trial, Vec<Pair>)> = self.hopeful(call).into_iter().map(with_set).collect();
        let found = tried.iter().flat_map(|(_, set)| set);
        let mut dropped: Vec<Pair> =
            found.filter(|pair| self.run.why_dropped(pair).is_some()).cloned().collect();
        dropped.sort_by_key(|pair| std::cmp::Reverse(pair.tokens.end));
        Union { tried, dropped }
    }

    /// A pair that is missing from a set which `step` reads, as its next token cannot follow it.
    pub fn dropped_earlier(self, step: Step) -> Option<(CallId, Pair)> {
        let trials = match step {
            // Its own drops are enough to take in.
            Step::Return(call) if !self.union(call).dropped.is_empty() => return None,
            Step::Return(call) => self.hopeful(call),
            Step::Sequence(trial) | Step::Failure { first: trial, .. } => vec![trial],
            Step::Call(_) | Step::ComeBack(_) => return None,
        };
        let mut applications = trials.into_iter().flat_map(|trial| self.applications(trial));
        applications.find_map(|application| {
            let Answer::Returned(call) = application.answer else { return None };
            let then = Moment { step: self.run[call].returned_at()?, ..self };
            let cannot_follow =
                |pair: &Pair| self.run.why_dropped(pair) == Some(Dropped::CannotFollow);
            Some((call, then.union(call).dropped.into_iter().find(cannot_follow)?))
        })
    }

    /// What the caller of a running call has applied before it, and which part the call is.
    pub fn before(self, call: CallId, caller: Trial) -> (Vec<Application>, usize) {
        let mut applications = self.applications(caller);
        let part = applications.last().map_or(0, |last| last.part);
        applications.retain(|own| own.part < part || own.start > self.run[call].start);
        applications.retain(|own| own.answer != Answer::Awaited);
        (applications, part)
    }

    /// At the step at which `trial` comes back to a call: its applications up to that one, and
    /// the call.
    pub fn coming_back(self, trial: Trial) -> (Vec<Application>, CallId) {
        let mut applications = self.applications(trial);
        for (index, application) in applications.iter().enumerate() {
            if let Answer::CameBack(call) = application.answer
                && !self.run.recursion(call).is_left_recursive(self.step - 1)
            {
                applications.truncate(index + 1);
                return (applications, call);
            }
        }
        (applications, trial.call)
    }

    /// The alternatives that share a step of failure.
    pub fn failing(self, first: Trial, count: u8) -> Vec<Trial> {
        self.run.trials(first.call).skip(first.alternative as usize).take(count.into()).collect()
    }

    /// The different parsers that these alternatives have as this part.
    pub fn failing_parsers(self, trials: &[Trial], part: usize) -> Vec<Line> {
        let symbols: IndexSet<Symbol> =
            trials.iter().map(|&trial| self.say.symbols(trial)[part]).collect();
        symbols.into_iter().map(|symbol| self.say.parser(symbol)).collect()
    }

    /// What the previous round of a left recursion returned, which before the first is nothing.
    pub fn previous_set(self, call: CallId) -> Vec<Pair> {
        self.run.recursion(call).previous_round().map_or(Vec::new(), |round| self.run.set_of(round))
    }
}
