//! One step of longest match: what has been read of a token, and why a rule wins it.

use std::rc::Rc;

use super::LexTimeline;
use crate::lexer::table::Read;
use crate::lexer::{Entry, Match, Preference, RuleId, Taken};
use crate::regex::Regex;
use crate::source::{Problem, Span};

/// How many characters back a rule with a shorter match is looked for.
const LOOK_BACK: usize = 50;

/// A match has a step for each character that it reads, and then one that backs up and decides.
#[derive(Clone)]
pub(crate) struct Attempt<'a> {
    pub lex: &'a LexTimeline,
    /// How the match will turn out.
    pub found: Match,
    /// The place of the match among all matches.
    number: usize,
    /// The place of the step in its match.
    place: usize,
    all_reads: Rc<[Read]>,
}

/// Why a match goes to the rule that wins it.
pub(crate) enum Ground {
    /// The POSIX value takes less than the longest match, which ends at `longest_end`.
    BacksOff { longest_end: usize },
    /// These later rules match the same text.
    Priority { rivals: Vec<RuleId> },
    /// Another rule matches a shorter text.
    Longer { than: Taken },
    /// The entry asks for the shortest match.
    Shortest,
    /// No other rule comes into question.
    Unrivalled,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(lex: &'a LexTimeline, number: usize, place: usize) -> Attempt<'a> {
        let found = lex.lexing.nth_match(number);
        Attempt { lex, found, number, place, all_reads: lex.reads(number) }
    }

    /// The rules that compete.
    pub fn entry(&self) -> Entry<'a> {
        self.lex.lexer.entry(self.found.entry)
    }

    /// The characters read so far.
    pub fn reads(&self) -> &[Read] {
        &self.all_reads[..self.all_reads.len().min(self.place + 1)]
    }

    /// Those too that later steps of the match read.
    pub fn all_reads(&self) -> &[Read] {
        &self.all_reads
    }

    /// What this step reads. The step that decides reads nothing.
    pub fn just_read(&self) -> Option<&Read> {
        self.all_reads.get(self.place)
    }

    fn is_decided(&self) -> bool {
        self.just_read().is_none()
    }

    fn is_last_step(&self) -> bool {
        self.is_decided() && self.number + 1 == self.lex.lexing.match_count()
    }

    /// The winner, at the step that decides.
    pub fn taken(&self) -> Option<Taken> {
        if self.is_decided() { self.found.taken } else { None }
    }

    /// The longest match in what has been read.
    pub fn accepted(&self) -> Option<Taken> {
        let accepted = self.reads().last()?.accepted?;
        Some(Taken { rule: accepted.rule, end: self.all_reads[accepted.read].end })
    }

    /// The lexer's error, at the step that shows it.
    pub fn error(&self) -> Option<&'a Problem> {
        if self.is_last_step() { self.lex.lexing.error.as_ref() } else { None }
    }

    /// What `rule` has left to match after `read`.
    pub fn derivative(&self, read: &Read, rule: RuleId) -> Regex {
        self.lex.derivative(self.found.entry, read, rule)
    }

    /// The rules that are not zeroable after `read`.
    pub fn alive_after(&self, read: &Read) -> Vec<RuleId> {
        self.entry().rule_ids().filter(|&rule| !self.derivative(read, rule).zeroable()).collect()
    }

    /// The index of the read at which the lexer stands: the latest, or the one that it has backed
    /// up to. `None` is the start of the token.
    pub fn standing(&self) -> Option<usize> {
        let Some(Taken { rule, end }) = self.taken() else {
            return self.reads().len().checked_sub(1);
        };
        // `eof` takes no room, so two reads can end at the same offset.
        let is_taken = |read: &Read| read.end == end && self.derivative(read, rule).nullable();
        self.reads().iter().rposition(is_taken)
    }

    /// What `rule` has left to match where the lexer stands, given [`Self::standing`].
    pub fn derivative_at(&self, standing: Option<usize>, rule: RuleId) -> Regex {
        match standing {
            Some(index) => self.derivative(&self.all_reads[index], rule),
            None => self.entry().rule(rule).regex,
        }
    }

    /// The character just read, or the token just made.
    pub fn span(&self) -> Span {
        let start = self.found.start;
        match (self.just_read(), self.found.taken) {
            (Some(read), _) if self.place == 0 => Span::new(start, read.end),
            (Some(read), _) => Span::new(self.all_reads[self.place - 1].end, read.end),
            (None, Some(taken)) => Span::new(start, taken.end),
            (None, None) => self.lex.source.char_span(start),
        }
    }

    /// The number of tokens that are finished.
    pub fn tokens_made(&self) -> usize {
        let tokens = &self.lex.lexing.tokens;
        if self.is_last_step() {
            return tokens.len();
        }
        let reached = self.taken().map_or(self.found.start, |taken| taken.end);
        // An empty token just there, such as `EOF`, is still to be made.
        tokens.partition_point(|token| token.span.start() < reached && token.span.end() <= reached)
    }

    /// How many characters were read beyond the end of the token.
    pub fn read_beyond(&self, taken: Taken) -> usize {
        self.reads().iter().rev().take_while(|read| read.end > taken.end).count()
    }

    /// Why `taken`, which is [`Self::taken`], wins.
    pub fn ground(&self, taken: Taken) -> Ground {
        if let Some(longest) = self.accepted()
            && longest.end != taken.end
        {
            return Ground::BacksOff { longest_end: longest.end };
        }
        if let Some(standing) = self.standing() {
            let rivals: Vec<RuleId> = self.rivals(taken.rule, &self.all_reads[standing]).collect();
            if !rivals.is_empty() {
                return Ground::Priority { rivals };
            }
            for read in self.all_reads[..standing].iter().rev().take(LOOK_BACK) {
                if let Some(rule) = self.rivals(taken.rule, read).next() {
                    return Ground::Longer { than: Taken { rule, end: read.end } };
                }
            }
        }
        match self.entry().preference {
            Preference::Shortest => Ground::Shortest,
            Preference::Longest => Ground::Unrivalled,
        }
    }

    /// The other rules that are nullable after `read`.
    fn rivals(&self, winner: RuleId, read: &Read) -> impl Iterator<Item = RuleId> {
        let is_rival =
            move |&rule: &RuleId| rule != winner && self.derivative(read, rule).nullable();
        self.entry().rule_ids().filter(is_rival)
    }
}
