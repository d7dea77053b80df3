//! One step of longest match: what has been read of a token, and why a rule wins it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::LexTimeline;
use super::branches::Change;
use crate::lexer::table::Read;
use crate::lexer::{Entry, Match, Notation, Preference, RuleId, Taken, Token};
use crate::regex::Regex;
use crate::source::{Problem, Span};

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
    /// A trailing context or the action gives back a part of the match, which ends at `match_end`.
    GivesBack { match_end: usize },
    /// These later rules match the same text.
    Priority { rivals: Vec<RuleId> },
    /// Another rule matches a shorter text.
    Longer { than: Taken },
    /// The entry asks for the shortest match.
    Shortest,
    /// No other rule comes into question.
    Unrivalled,
}

/// The tokens that are finished at some step.
#[derive(Clone, Copy)]
pub(crate) struct Made<'a> {
    pub count: usize,
    /// The lexer's tokens, and those that follow them on a detour.
    lasting: &'a [Token],
    tried: &'a [Token],
}

impl<'a> Made<'a> {
    /// The first `count` of `tokens`.
    pub fn of(tokens: &'a [Token], count: usize) -> Made<'a> {
        Made { count, lasting: tokens, tried: &[] }
    }

    /// It may be one that is still to be made.
    pub fn token(self, index: usize) -> Option<Token> {
        self.lasting.get(index).or_else(|| self.tried.get(index - self.lasting.len())).copied()
    }
}

impl<'a> Attempt<'a> {
    pub(super) fn new(lex: &'a LexTimeline, number: usize, place: usize) -> Attempt<'a> {
        let found = lex.nth_match(number);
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
        self.is_decided() && self.number + 1 == self.lex.match_count()
    }

    /// The winner, at the step that decides.
    pub fn taken(&self) -> Option<Taken> {
        if self.is_decided() { self.found.taken } else { None }
    }

    /// Is this the step at which longest match is stuck, and the lexer has to back off?
    pub fn is_dead_end(&self) -> bool {
        self.is_decided() && self.found.taken.is_none() && self.lex.detour_at(self.number).is_some()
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

    /// What the last character read has made of a rule.
    pub fn change(&self, rule: RuleId) -> Change {
        let count = self.reads().len();
        Change {
            before: self.derivative_at(count.checked_sub(2), rule),
            after: self.derivative_at(count.checked_sub(1), rule),
        }
    }

    /// For each rule, where its longest match in what has been read ends.
    pub fn longest_matches(&self) -> Vec<Option<usize>> {
        let entry = self.entry();
        let mut ends = vec![None; entry.rules.len()];
        let mut seen = FxHashSet::default();
        for read in self.reads().iter().rev().filter(|read| seen.insert(read.state)) {
            for rule in entry.rule_ids().filter(|&rule| self.derivative(read, rule).nullable()) {
                ends[rule.index()].get_or_insert(read.end);
            }
        }
        // Only in ocamllex does an empty match count.
        for (end, r) in ends.iter_mut().zip(entry.regexes()) {
            if entry.notation == Notation::Ocamllex && r.nullable() {
                end.get_or_insert(self.found.start);
            }
        }
        ends
    }

    /// The index of the read at which the lexer stands: the latest, or the one that it has backed
    /// up to. `None` is the start of the token.
    fn standing(&self) -> Option<usize> {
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

    pub fn made(&self) -> Made<'a> {
        let tokens = &self.lex.lexing.tokens;
        if let Some(detour) = self.lex.detour_at(self.number) {
            let count = self.number + usize::from(self.taken().is_some());
            return Made { count, lasting: &tokens[..detour.from], tried: &detour.tokens };
        }
        if self.is_last_step() {
            return Made::of(tokens, tokens.len());
        }
        let reached = self.taken().map_or(self.found.start, |taken| taken.end);
        // An empty token just there, such as `EOF`, is still to be made.
        let is_made = |token: &Token| token.span.start() < reached && token.span.end() <= reached;
        Made::of(tokens, tokens.partition_point(is_made))
    }

    /// The token that this step finishes.
    pub fn new_token(&self) -> Option<Token> {
        self.taken()?;
        let made = self.made();
        let token = made.token(made.count.checked_sub(1)?)?;
        let ends_in_this_match = token.span.end() > self.found.start || token.span.is_empty();
        if ends_in_this_match { Some(token) } else { None }
    }

    /// The rules that compete next, if the lexer goes on.
    pub fn next_entry(&self) -> Option<Entry<'a>> {
        if self.is_last_step() {
            return None;
        }
        Some(self.lex.lexer.entry(self.lex.nth_match(self.number + 1).entry))
    }

    /// Why `taken`, which is [`Self::taken`], wins.
    pub fn ground(&self, taken: Taken) -> Ground {
        if let Some(longest) = self.accepted()
            && longest.end != taken.end
        {
            return match self.entry().notation {
                Notation::Rules => Ground::BacksOff { longest_end: longest.end },
                Notation::Flex | Notation::Ocamllex => Ground::GivesBack { match_end: longest.end },
            };
        }
        if let Some(standing) = self.standing() {
            let rivals: Vec<RuleId> = self.rivals(taken.rule, &self.all_reads[standing]).collect();
            if !rivals.is_empty() {
                return Ground::Priority { rivals };
            }
        }
        let mut runner_up: Option<Taken> = None;
        for (rule, end) in self.entry().rule_ids().zip(self.longest_matches()) {
            if let Some(end) = end
                && end < taken.end
                && runner_up.is_none_or(|best| end > best.end)
            {
                runner_up = Some(Taken { rule, end });
            }
        }
        if let Some(than) = runner_up {
            return Ground::Longer { than };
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
