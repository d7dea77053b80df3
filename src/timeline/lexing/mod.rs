//! A text being lexed: its tokens, the two chains behind them, and longest match a character a step.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Direction;
use super::Groups;
use super::matching::Matching;
use super::settings::LexerSettings;
use crate::lexer::scanner::Scanner;
use crate::lexer::table::{self, Read};
use crate::lexer::{Lexer, Lexing, Match};
use crate::regex::simplify::Simp;
use crate::regex::{Regex, zero};
use crate::source::{Result, Source, Span, progress};

pub(crate) struct LexTimeline {
    pub lexer: Lexer,
    pub source: Rc<Source>,
    pub lexing: Lexing,
    /// ocamllex has none: its tokens are not the value of one regular expression.
    pub matching: Option<Matching>,
    /// For each token, the number of kept tokens before it.
    kept_before: Vec<u32>,
    scanners: RefCell<FxHashMap<usize, Scanner>>,
    /// The steps of the matches so far: one for each character read, and one for the decision.
    steps: RefCell<Groups>,
    latest: RefCell<Option<(usize, Rc<[Read]>)>>,
}

/// A step of longest match.
pub(crate) struct Attempt {
    pub number: usize,
    pub found: Match,
    /// The characters read so far.
    reads: Rc<[Read]>,
    count: usize,
    /// Is this the step that backs up and decides?
    pub decided: bool,
}

impl Attempt {
    pub fn reads(&self) -> &[Read] {
        &self.reads[..self.count]
    }
}

/// What the token that is being read may still become.
pub(crate) struct Prospects {
    /// From the start of the token to the last character read.
    pub read: Span,
    /// The names of the rules that match this text or a longer one.
    pub kinds: Vec<String>,
}

impl LexTimeline {
    /// Reads a file of rules, and lexes `input` by them.
    pub fn read(
        rules: &Rc<Source>,
        input: &Rc<Source>,
        settings: &LexerSettings,
    ) -> Result<LexTimeline> {
        let lexer = Lexer::read(rules, settings.entry.as_deref())?;
        let lexing = lexer.lex(input);
        LexTimeline::new(lexer, input, lexing, settings.simp)
    }

    /// The place of the lexer's error, if that lies in the text.
    pub fn error_span(&self) -> Option<Span> {
        self.lexing.error.as_ref()?.span_in(&self.source)
    }

    /// The next or previous token that is not skipped.
    pub fn leap_to_kept_token(&self, from: usize, direction: Direction) -> usize {
        let tokens = &self.lexing.tokens;
        let is_kept = |index: &usize| !self.lexing.kind(tokens[*index]).skipped;
        match direction {
            Direction::Forward => (from + 1..tokens.len()).find(is_kept).unwrap_or(from + 1),
            Direction::Back => (0..from).rfind(is_kept).unwrap_or(0),
        }
    }

    /// What the derivative at `link` of the chain means in terms of tokens.
    pub fn prospects(&self, link: usize) -> Option<Prospects> {
        let matching = self.matching.as_ref()?;
        if link == 0 || link > matching.last_link() {
            return None;
        }
        let (first_link, _) = matching.token_around(link - 1)?;
        let start = matching.span(first_link).start();
        let end = matching.span(link - 1).end();
        let number = self.lexing.tokens.partition_point(|token| token.span.end() <= start);
        if number >= self.lexing.match_count() {
            return None;
        }
        let reads = self.reads(number);
        let read = reads.get(reads.partition_point(|read| read.end < end))?;
        let mut kinds = Vec::new();
        for (index, rule) in self.lexer.entry(0).rules.iter().enumerate() {
            if !self.derivative(0, read, index).zeroable() {
                kinds.push(rule.name.clone());
            }
        }
        Some(Prospects { read: Span::new(start, end), kinds })
    }

    pub fn new(
        lexer: Lexer,
        source: &Rc<Source>,
        lexing: Lexing,
        simp: Simp,
    ) -> Result<LexTimeline> {
        super::settled(lexing.error.clone().map_or(Ok(()), Err))?.ok();
        let matching = match &lexer {
            Lexer::Rules(rules) => Some(Matching::of_lexer(rules.star(), simp, source, &lexing)),
            Lexer::Ocamllex(_) => None,
        };
        let counts = lexing.tokens.iter().scan(0, |kept, &token| {
            Some(std::mem::replace(kept, *kept + u32::from(!lexing.kind(token).skipped)))
        });
        let (kept_before, steps) = (counts.collect(), RefCell::new(Groups::new([])));
        Ok(LexTimeline {
            lexer,
            source: source.clone(),
            lexing,
            matching,
            kept_before,
            scanners: RefCell::default(),
            steps,
            latest: RefCell::default(),
        })
    }

    /// The token that holds `offset`, or the last one.
    pub fn token_at(&self, offset: usize) -> usize {
        let tokens = &self.lexing.tokens;
        tokens
            .partition_point(|token| token.span.end() <= offset)
            .min(tokens.len().saturating_sub(1))
    }

    pub fn kept_before(&self, token: usize) -> usize {
        self.kept_before[token] as usize
    }

    fn with_scanner<T>(&self, entry: usize, work: impl FnOnce(&mut Scanner) -> T) -> T {
        let make = || Scanner::new(self.lexer.entry(entry).rules.iter().map(|rule| rule.regex));
        work(self.scanners.borrow_mut().entry(entry).or_insert_with(make))
    }

    pub fn reads(&self, number: usize) -> Rc<[Read]> {
        let mut latest = self.latest.borrow_mut();
        latest.take_if(|(known, _)| *known != number);
        let read = || {
            let Match { entry, start, .. } = self.lexing.nth_match(number);
            // A limit that stopped the lexer stops this too, and is shown as the lexer's error.
            self.with_scanner(entry, |scanner| {
                table::reads(scanner, &self.lexer.entry(entry), &self.source.text, start)
            })
            .unwrap_or_default()
        };
        latest.get_or_insert_with(|| (number, read().into())).1.clone()
    }

    /// What a rule has left to match after a read.
    pub fn derivative(&self, entry: usize, read: &Read, rule: usize) -> Regex {
        read.state.map_or_else(zero, |state| {
            self.with_scanner(entry, |scanner| scanner.derivative(state, rule))
        })
    }

    /// The number of steps of longest match, if all have been counted.
    pub fn longest_steps(&self) -> Option<usize> {
        let steps = self.steps.borrow();
        (steps.count() == self.lexing.match_count()).then(|| steps.steps())
    }

    /// Counts the steps of longest match as far as `step`, and gives the last up to there.
    pub fn reach_longest(&self, step: usize) -> Result<Option<usize>> {
        let mut steps = self.steps.borrow_mut();
        // Counting a little further lets a short text know its number of steps from the start.
        while steps.count() < self.lexing.match_count()
            && steps.steps() <= step.saturating_add(2000)
        {
            progress::tick("lexing", steps.count(), Some(self.lexing.match_count()))?;
            let reads = self.reads(steps.count()).len();
            steps.push(reads + 1);
        }
        Ok(steps.steps().checked_sub(1).map(|last| last.min(step)))
    }

    pub fn attempt(&self, step: usize) -> Attempt {
        let (number, place) = self.steps.borrow().locate(step);
        let reads = self.reads(number);
        Attempt {
            number,
            found: self.lexing.nth_match(number),
            count: reads.len().min(place + 1),
            decided: place == reads.len(),
            reads,
        }
    }

    /// The step that decides the next or the previous match.
    pub fn leap_longest(&self, step: usize, forward: bool) -> usize {
        let steps = self.steps.borrow();
        if forward {
            steps.leap(step + 1, Direction::Forward).saturating_sub(1).max(step + 1)
        } else {
            steps.leap(step + 1, Direction::Back).saturating_sub(1)
        }
    }
}
