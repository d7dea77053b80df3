//! The set of a sequence and the set of an alternative, worked out from the memo table. The run
//! keeps neither, so the screen works them out again for the step that it shows.

use super::Run;
use super::memo::{CallId, Entry, Trial};
use super::results::{Pair, Part, Tally, by_rest, packed, total};
use crate::grammar::{RuleId, Symbol};
use crate::source::{Result, limits};

/// One part of a sequence, applied to one rest.
#[derive(Clone, Copy)]
pub(crate) struct Application {
    /// Which symbol of the rule it is, from 0.
    pub part: usize,
    pub symbol: Symbol,
    pub start: u32,
    pub answer: Answer,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answer {
    /// An atomic parser has found its token.
    Token,
    NoToken,
    Returned(CallId),
    /// This call is one of those that wait for the sequence. Its previous round answers for it.
    CameBack(CallId),
    /// The call has not been made, or has not returned.
    Awaited,
}

/// How far a sequence has got.
pub(crate) struct Attempt {
    pub applications: Vec<Application>,
    /// `None` while some application is awaited.
    pub set: Option<Vec<Pair>>,
}

/// Why a call does not return a pair that one of its alternatives has found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dropped {
    /// The first token of its rest is not in the nonterminal's FOLLOW set.
    CannotFollow,
    /// Its rule may not end before that token.
    NotBefore,
}

impl Run {
    pub fn rule_of(&self, trial: Trial) -> RuleId {
        self.grammar().rules_of(self[trial.call].nonterminal)[trial.alternative as usize]
    }

    /// The alternatives of a call, in order.
    pub fn trials(&self, call: CallId) -> impl DoubleEndedIterator<Item = Trial> + use<> {
        let count = self.grammar().rules_of(self[call].nonterminal).len() as u32;
        (0..count).map(move |alternative| Trial { call, alternative })
    }

    /// If an alternative fails on the terminals that it begins with: the part that fails.
    pub fn fails_at_once(&self, trial: Trial) -> Option<usize> {
        let start = self[trial.call].start;
        let symbols = &self.grammar().rule(self.rule_of(trial)).rhs;
        let terminals = symbols.iter().map_while(|symbol| symbol.terminal());
        terminals.zip(start..).position(|(terminal, at)| terminal != self.token(at))
    }

    /// `p ~ q ~ …` as `step` finds it: each part is applied to each rest of the parts before it.
    pub fn sequence(&self, trial: Trial, step: usize) -> Result<Attempt> {
        let rule = self.rule_of(trial);
        let start = self[trial.call].start;
        let mut applications = Vec::new();
        let mut so_far =
            vec![Pair { tokens: start..start, count: Tally::ONE, rule, parts: vec![] }];
        for (part, &symbol) in self.grammar().rule(rule).rhs.iter().enumerate() {
            let mut longer = Vec::new();
            let mut is_waiting = false;
            for alike in by_rest(&so_far) {
                let start = alike[0].tokens.end;
                let answer = self.answer(trial.call, symbol, start, step);
                applications.push(Application { part, symbol, start, answer });
                is_waiting |= answer == Answer::Awaited;
                for pair in alike {
                    self.extend(pair, answer, &mut longer);
                }
                limits::SEQUENCE_PAIRS.check(longer.len())?;
            }
            if is_waiting {
                return Ok(Attempt { applications, set: None });
            }
            so_far = packed(longer);
        }
        Ok(Attempt { applications, set: Some(so_far) })
    }

    fn answer(&self, asker: CallId, symbol: Symbol, start: u32, step: usize) -> Answer {
        match symbol {
            Symbol::T(terminal) if terminal == self.token(start) => Answer::Token,
            Symbol::T(_) => Answer::NoToken,
            Symbol::N(nonterminal) => match self.memo.entry(nonterminal, start, step) {
                Entry::Returned(call) => Answer::Returned(call),
                Entry::Running(call)
                    if call <= asker && self.recursion(call).is_left_recursive(step) =>
                {
                    Answer::CameBack(call)
                }
                Entry::Running(_) | Entry::Missing => Answer::Awaited,
            },
        }
    }

    /// Adds to `longer` a copy of `pair` for each result of its next part.
    fn extend(&self, pair: &Pair, answer: Answer, longer: &mut Vec<Pair>) {
        let mut add = |part: Part, end: u32, count: Tally| {
            let parts = [&pair.parts[..], &[part]].concat();
            let tokens = pair.tokens.start..end;
            longer.push(Pair { tokens, count: pair.count * count, rule: pair.rule, parts });
        };
        if answer == Answer::Token {
            add(Part::Token(pair.tokens.end), pair.tokens.end + 1, Tally::ONE);
        }
        let Some(call) = self.answerer(answer) else { return };
        for id in self[call].pairs() {
            let next = self.returned.outline(id);
            add(Part::Returned(id), next.tokens.end, next.count);
        }
    }

    /// The call whose set is the answer.
    pub fn answerer(&self, answer: Answer) -> Option<CallId> {
        match answer {
            Answer::Returned(call) => Some(call),
            Answer::CameBack(call) => self.recursion(call).previous_round(),
            Answer::Token | Answer::NoToken | Answer::Awaited => None,
        }
    }

    /// `p || q || …`, given what all the alternatives of `call` have found.
    pub(super) fn union(&self, call: CallId, mut pairs: Vec<Pair>) -> Vec<Pair> {
        pairs.retain(|pair| self.why_dropped(pair).is_none());
        if self.parsers.is_cyclic(self[call].nonterminal) {
            // Each result can be wrapped in the cycle any number of times.
            for pair in &mut pairs {
                pair.count = Tally::INFINITE;
            }
        }
        packed(pairs)
    }

    pub fn why_dropped(&self, pair: &Pair) -> Option<Dropped> {
        let rule = self.grammar().rule(pair.rule);
        let next = self.token(pair.tokens.end);
        if rule.not_before == Some(next) {
            Some(Dropped::NotBefore)
        } else if self.looks_ahead() && !self.parsers.can_follow(rule.lhs, next) {
            Some(Dropped::CannotFollow)
        } else {
            None
        }
    }

    /// What a call has returned, shortest rest first.
    pub fn set_of(&self, call: CallId) -> Vec<Pair> {
        self[call].pairs().map(|id| self.returned.get(id)).collect()
    }

    /// Is this a round of a left recursion that has found more than the round before it?
    pub fn has_grown(&self, call: CallId) -> bool {
        let has_come_back = |step| self.recursion(call).is_left_recursive(step);
        if !self[call].returned_at().is_some_and(has_come_back) {
            return false;
        }
        let counts = |set: Vec<Pair>| -> Vec<(u32, Tally)> {
            by_rest(&set).map(|alike| (alike[0].tokens.end, total(alike))).collect()
        };
        let before = self.recursion(call).previous_round().map(|round| self.set_of(round));
        counts(self.set_of(call)) != counts(before.unwrap_or_default())
    }
}
