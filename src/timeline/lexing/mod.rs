//! A text being lexed: its tokens, the two chains behind them, and longest match a character a
//! step.

mod attempt;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::matching::Matching;
use super::settings::LexerSettings;
use super::{Direction, Groups};
use crate::lexer::scanner::Dfa;
use crate::lexer::table::{self, Read};
use crate::lexer::{EntryId, Lexer, Lexing, Match, RuleId};
use crate::regex::simplify::Simp;
use crate::regex::{Regex, zero};
use crate::source::{Result, Source, Span, progress};

pub(crate) use attempt::{Attempt, Ground};

/// Counting this far ahead lets a short text know its number of steps from the start.
const STEPS_COUNTED_AHEAD: usize = 2000;

pub(crate) struct LexTimeline {
    pub lexer: Lexer,
    pub source: Rc<Source>,
    pub lexing: Lexing,
    /// ocamllex has none: its tokens are not the value of one regular expression.
    pub matching: Option<Matching>,
    /// For each token, the number of kept tokens before it.
    kept_before: Vec<u32>,
    dfas: RefCell<FxHashMap<EntryId, Dfa>>,
    /// The steps of the matches so far: one for each character read, and one for the decision.
    steps: RefCell<Groups>,
    latest: RefCell<Option<ReadsOfMatch>>,
}

/// Kept because a frame asks for the reads of one match many times.
struct ReadsOfMatch {
    number: usize,
    reads: Rc<[Read]>,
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

    /// A lexical error is a step like any other. This fails only if the user stopped the lexer.
    pub fn new(
        lexer: Lexer,
        source: &Rc<Source>,
        lexing: Lexing,
        simp: Simp,
    ) -> Result<LexTimeline> {
        if let Some(problem) = &lexing.error
            && problem.is_cancelled()
        {
            return Err(problem.clone());
        }
        let matching = match &lexer {
            Lexer::Rules(rules) => Some(Matching::of_lexer(rules.star(), simp, source, &lexing)),
            Lexer::Ocamllex(_) => None,
        };
        Ok(LexTimeline {
            lexer,
            source: source.clone(),
            kept_before: count_kept_before(&lexing),
            lexing,
            matching,
            dfas: RefCell::default(),
            steps: RefCell::new(Groups::new([])),
            latest: RefCell::default(),
        })
    }

    /// The place of the lexer's error, if that lies in the text.
    pub fn error_span(&self) -> Option<Span> {
        self.lexing.error.as_ref()?.span_in(&self.source)
    }

    /// The token that holds `offset`, or the last one.
    pub fn token_at(&self, offset: usize) -> usize {
        self.tokens_ended_by(offset).min(self.lexing.tokens.len().saturating_sub(1))
    }

    fn tokens_ended_by(&self, offset: usize) -> usize {
        self.lexing.tokens.partition_point(|token| token.span.end() <= offset)
    }

    /// How many of the tokens before this one are not skipped.
    pub fn kept_before(&self, token: usize) -> usize {
        self.kept_before[token] as usize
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
        let number = self.tokens_ended_by(start);
        if number >= self.lexing.match_count() {
            return None;
        }
        let reads = self.reads(number);
        let read = reads.get(reads.partition_point(|read| read.end < end))?;
        let entry = self.lexer.entry(EntryId::FIRST);
        let mut kinds = Vec::new();
        for rule in entry.rule_ids() {
            if !self.derivative(EntryId::FIRST, read, rule).zeroable() {
                kinds.push(entry.rule(rule).name.clone());
            }
        }
        Some(Prospects { read: Span::new(start, end), kinds })
    }

    /// The number of steps of longest match, if all have been counted.
    pub fn longest_steps(&self) -> Option<usize> {
        let steps = self.steps.borrow();
        if steps.count() == self.lexing.match_count() { Some(steps.steps()) } else { None }
    }

    /// Counts the steps of longest match as far as `step`, and gives the last up to there.
    pub fn reach_longest(&self, step: usize) -> Result<Option<usize>> {
        let mut steps = self.steps.borrow_mut();
        let matches = self.lexing.match_count();
        let wanted = step.saturating_add(STEPS_COUNTED_AHEAD);
        while steps.count() < matches && steps.steps() <= wanted {
            progress::tick("lexing", steps.count(), Some(matches))?;
            let reads = self.reads(steps.count()).len();
            steps.push(reads + 1);
        }
        Ok(steps.steps().checked_sub(1).map(|last| last.min(step)))
    }

    /// A step of longest match that [`Self::reach_longest`] has given.
    pub fn attempt(&self, step: usize) -> Attempt<'_> {
        let (number, place) = self.steps.borrow().locate(step);
        Attempt::new(self, number, place)
    }

    /// The token that is next to be read, if `step` of longest match finishes the one before it.
    /// The first token has none before it, and goes with the first step.
    pub fn token_begun_after(&self, step: usize) -> Option<usize> {
        if step == 0 || self.makes_token(step) {
            Some(self.attempt(step).tokens_made())
        } else {
            None
        }
    }

    /// Goes from decision to decision until one makes a token, which in ocamllex may take many.
    pub fn leap_to_made_token(&self, mut step: usize, direction: Direction) -> usize {
        loop {
            step = self.leap_to_decision(step, direction);
            let exists = || matches!(self.reach_longest(step), Ok(Some(last)) if last == step);
            if step == 0 || !exists() || self.makes_token(step) {
                return step;
            }
        }
    }

    /// Are there more tokens at this step, which is not the first, than at the one before?
    fn makes_token(&self, step: usize) -> bool {
        self.attempt(step).tokens_made() > self.attempt(step - 1).tokens_made()
    }

    /// A decision is the last step of its group, and so the one before the start of the next.
    fn leap_to_decision(&self, step: usize, direction: Direction) -> usize {
        let decision = self.steps.borrow().leap(step + 1, direction).saturating_sub(1);
        match direction {
            Direction::Forward => decision.max(step + 1),
            Direction::Back => decision,
        }
    }

    /// All that the match with this number reads.
    fn reads(&self, number: usize) -> Rc<[Read]> {
        if let Some(latest) = &*self.latest.borrow()
            && latest.number == number
        {
            return latest.reads.clone();
        }
        let Match { entry, start, .. } = self.lexing.nth_match(number);
        let reads = self.with_dfa(entry, |dfa| {
            table::reads(dfa, self.lexer.entry(entry), &self.source.text, start)
        });
        // A limit that stopped the lexer stops this too, and is shown as the lexer's error.
        let reads: Rc<[Read]> = reads.unwrap_or_default().into();
        self.latest.replace(Some(ReadsOfMatch { number, reads: reads.clone() }));
        reads
    }

    /// What a rule has left to match after a read.
    fn derivative(&self, entry: EntryId, read: &Read, rule: RuleId) -> Regex {
        match read.state {
            Some(state) => self.with_dfa(entry, |dfa| dfa.derivative(state, rule)),
            None => zero(),
        }
    }

    fn with_dfa<T>(&self, entry: EntryId, work: impl FnOnce(&mut Dfa) -> T) -> T {
        let mut dfas = self.dfas.borrow_mut();
        work(dfas.entry(entry).or_insert_with(|| Dfa::new(self.lexer.entry(entry).regexes())))
    }
}

fn count_kept_before(lexing: &Lexing) -> Vec<u32> {
    let mut counts = Vec::with_capacity(lexing.tokens.len());
    let mut kept = 0;
    for &token in &lexing.tokens {
        counts.push(kept);
        kept += u32::from(!lexing.kind(token).skipped);
    }
    counts
}
