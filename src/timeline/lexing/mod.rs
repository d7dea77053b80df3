//! A text being lexed: its tokens, the two chains behind them, and longest match a character a
//! step.

mod attempt;
pub(crate) mod branches;
mod detour;
mod parts;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::matching::Matching;
use super::settings::LexerSettings;
use super::{Direction, Groups};
use crate::lexer::scanner::Dfa;
use crate::lexer::table::{self, Read};
use crate::lexer::{EOF, EntryId, Lexer, Lexing, Match, RuleId, Token};
use crate::regex::chain::{Chain, Values};
use crate::regex::simplify::Simp;
use crate::regex::value::Value;
use crate::regex::{CharSet, Kind, Names, Regex, rec, zero};
use crate::source::{Result, Source, Span, progress};

use detour::Detour;

pub(crate) use attempt::{Attempt, Ground, Made};
pub(crate) use parts::TokenInjection;

/// Counting this far ahead lets a short text know its number of steps from the start.
const STEPS_COUNTED_AHEAD: usize = 2000;
/// So many records are kept, which is more than a screen shows.
const KEPT_RECORDS: usize = 512;
/// A set with no more ranges than this is plainer than any name for it.
const RANGES_OF_A_PLAIN_SET: usize = 4;

pub(crate) struct LexTimeline {
    pub lexer: Lexer,
    pub source: Rc<Source>,
    pub lexing: Lexing,
    /// ocamllex has none: its tokens are not the value of one regular expression.
    pub matching: Option<Matching>,
    /// The names that terms are folded by.
    pub abbreviations: Names,
    detour: Option<Detour>,
    /// The records that were asked for, by token.
    records: RefCell<FxHashMap<usize, Value>>,
    first_characters: OnceCell<Vec<CharSet>>,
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
            Lexer::Ocamllex(_) | Lexer::Flex(_) => None,
        };
        let detour = match &lexer {
            Lexer::Rules(_) => Detour::find(lexer.entry(EntryId::FIRST), &source.text, &lexing)?,
            Lexer::Ocamllex(_) | Lexer::Flex(_) => None,
        };
        Ok(LexTimeline {
            abbreviations: abbreviations(&lexer),
            detour,
            records: RefCell::default(),
            first_characters: OnceCell::new(),
            lexer,
            source: source.clone(),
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

    /// The next or previous token that is not skipped.
    pub fn leap_to_kept_token(&self, from: usize, direction: Direction) -> usize {
        let tokens = &self.lexing.tokens;
        let is_kept = |index: &usize| !self.lexing.kind(tokens[*index]).skipped;
        match direction {
            Direction::Forward => (from + 1..tokens.len()).find(is_kept).unwrap_or(from + 1),
            Direction::Back => (0..from).rfind(is_kept).unwrap_or(0),
        }
    }

    /// The record in the first value that a token comes from. Other tokens cannot change it, so
    /// it is the value of the token's own rule for the token's own text.
    pub fn record(&self, index: usize) -> Result<Value> {
        let Lexer::Rules(set) = &self.lexer else { unreachable!("only token rules have records") };
        let mut records = self.records.borrow_mut();
        if let Some(known) = records.get(&index) {
            return Ok(known.clone());
        }
        let token = self.lexing.tokens[index];
        let rule = token.kind.index();
        let regex = rec(&set.records[rule], set.rules[rule].regex);
        let mut chain = Chain::new(regex, Simp::Full, self.source.slice(token.span));
        let length = chain.chars().len();
        chain.extend_to(length)?;
        let record = Values::new(&chain, length).at(&chain, 0)?;
        if records.len() >= KEPT_RECORDS {
            records.clear();
        }
        records.insert(index, record.clone());
        Ok(record)
    }

    /// The characters that a token rule can begin with.
    pub fn first_characters(&self, rule: RuleId) -> &CharSet {
        let rules = self.lexer.entry(EntryId::FIRST).regexes();
        let sets = || rules.map(branches::first_characters).collect();
        &self.first_characters.get_or_init(sets)[rule.index()]
    }

    /// The last step of longest match, which shows the lexer's error if it has one.
    pub fn last_attempt(&self) -> Option<Attempt<'_>> {
        let number = self.match_count().checked_sub(1)?;
        Some(Attempt::new(self, number, self.reads(number).len()))
    }

    /// The matches of the lexer, and those of the detour among them.
    fn match_count(&self) -> usize {
        self.lexing.match_count() + self.detour.as_ref().map_or(0, Detour::match_count)
    }

    /// The detour, if the match with this number is on it.
    fn detour_at(&self, number: usize) -> Option<&Detour> {
        let detour = self.detour.as_ref()?;
        let numbers = detour.from..detour.from + detour.match_count();
        if numbers.contains(&number) { Some(detour) } else { None }
    }

    /// Does this match come back from the detour? Its text has been read already.
    fn ends_detour(&self, number: usize) -> bool {
        self.detour.as_ref().is_some_and(|detour| number == detour.from + detour.match_count())
    }

    fn nth_match(&self, number: usize) -> Match {
        if let Some(detour) = self.detour_at(number) {
            return detour.nth_match(number - detour.from);
        }
        match &self.detour {
            Some(detour) if number > detour.from => {
                self.lexing.nth_match(number - detour.match_count())
            }
            _ => self.lexing.nth_match(number),
        }
    }

    /// The number of steps of longest match, if all have been counted.
    pub fn longest_steps(&self) -> Option<usize> {
        let steps = self.steps.borrow();
        if steps.count() == self.match_count() { Some(steps.steps()) } else { None }
    }

    /// Counts the steps of longest match as far as `step`, and gives the last up to there.
    pub fn reach_longest(&self, step: usize) -> Result<Option<usize>> {
        let mut steps = self.steps.borrow_mut();
        let matches = self.match_count();
        let wanted = step.saturating_add(STEPS_COUNTED_AHEAD);
        while steps.count() < matches && steps.steps() <= wanted {
            progress::tick("lexing", steps.count(), Some(matches))?;
            let number = steps.count();
            let reads = if self.ends_detour(number) { 0 } else { self.reads(number).len() };
            steps.push(reads + 1);
        }
        Ok(steps.steps().checked_sub(1).map(|last| last.min(step)))
    }

    /// A step of longest match that [`Self::reach_longest`] has given.
    pub fn attempt(&self, step: usize) -> Attempt<'_> {
        let (number, mut place) = self.steps.borrow().locate(step);
        if self.ends_detour(number) {
            place = self.reads(number).len();
        }
        Attempt::new(self, number, place)
    }

    /// The token that is next to be read, if `step` of longest match finishes the one before it.
    /// The first token has none before it, and goes with the first step.
    pub fn token_begun_after(&self, step: usize) -> Option<Token> {
        if step > 0 && !self.makes_token(step) {
            return None;
        }
        let index = self.attempt(step).made().count;
        self.attempt(step + 1).made().token(index)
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

    fn makes_token(&self, step: usize) -> bool {
        self.attempt(step).new_token().is_some()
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
        let Match { entry, start, .. } = self.nth_match(number);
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

/// The lexer's names, but for those of plain sets, and those of token rules, which label rows.
fn abbreviations(lexer: &Lexer) -> Names {
    let is_plain = |r: Regex| {
        matches!(r.kind(), Kind::Set(set)
            if set.ranges().len() <= RANGES_OF_A_PLAIN_SET && set.as_single() != Some(EOF))
    };
    let mut names = lexer.names().clone();
    names.retain(|&r, _| !is_plain(r));
    if let Lexer::Rules(set) = lexer {
        for rule in &set.rules {
            if names.get(&rule.regex) == Some(&rule.name) {
                names.remove(&rule.regex);
            }
        }
    }
    names
}
