//! What ocamllex calls the `lexbuf`: a place in the input, which each match moves on.

use super::{EntryPoint, Spec};
use crate::lexer::lexing::{Match, no_rule_matches};
use crate::lexer::rule::{EOF, EntryId, Preference, RuleId, Taken};
use crate::lexer::scanner::{DeadEnds, Scanner};
use crate::lexer::table;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, limits, progress};

/// A clause that has won a match.
#[derive(Clone, Copy)]
pub(super) struct Firing {
    pub entry: EntryId,
    pub clause: RuleId,
    /// The text that it matched.
    pub lexeme: Span,
}

pub(super) struct Matcher<'a> {
    spec: &'a Spec,
    text: &'a str,
    /// The text, and then the character that stands for `eof`.
    text_with_eof: String,
    /// One for each entry.
    scanners: Vec<(Scanner, DeadEnds)>,
    /// Every match so far, for the screen to step through.
    pub matches: Vec<Match>,
    /// Where the next match begins.
    pub at: usize,
    /// Whether the latest match took in the end of the file.
    pub took_eof: bool,
    /// How many matches in a row have read nothing. A lexer can loop like that for ever.
    idle_matches: usize,
}

impl<'a> Matcher<'a> {
    pub fn new(spec: &'a Spec, text: &'a str) -> Matcher<'a> {
        let scanner = |entry: &EntryPoint| {
            (Scanner::new(entry.rules.iter().map(|rule| rule.regex)), DeadEnds::default())
        };
        Matcher {
            spec,
            text,
            text_with_eof: format!("{text}{EOF}"),
            scanners: spec.entries.iter().map(scanner).collect(),
            matches: Vec::new(),
            at: 0,
            took_eof: false,
            idle_matches: 0,
        }
    }

    /// Lets the clauses of `entry` compete for the coming text. `None` means that none matches.
    pub fn next_match(&mut self, entry: EntryId) -> Result<Option<Firing>> {
        progress::tick("lexing", self.matches.len(), None)?;
        let start = self.at;
        let mut taken = self.winner(entry)?;
        self.took_eof = false;
        if let Some(taken) = &mut taken
            && taken.end > self.text.len()
        {
            // `eof` takes no room, and can be read again.
            taken.end = self.text.len();
            self.took_eof = true;
        }
        self.matches.push(Match { entry, start, taken });
        let Some(Taken { rule, end }) = taken else { return Ok(None) };

        self.idle_matches = if end == start { self.idle_matches + 1 } else { 0 };
        let check = limits::LEXER_CALLS.check(self.idle_matches);
        check.map_err(|problem| problem.or_at(Span::at(start)))?;
        self.at = end;
        Ok(Some(Firing { entry, clause: rule, lexeme: Span::new(start, end) }))
    }

    /// Its end is an offset into `text_with_eof`. Unlike a token rule, a clause may match nothing.
    fn winner(&mut self, entry: EntryId) -> Result<Option<Taken>> {
        let (scanner, dead_ends) = &mut self.scanners[entry.index()];
        let nullable = scanner.dfa.winner(scanner.dfa.start());
        let empty = nullable.map(|rule| Taken { rule, end: self.at });
        let entry = self.spec.entry(entry);
        match entry.preference {
            Preference::Longest => {
                Ok(scanner.longest_match(&self.text_with_eof, self.at, dead_ends)?.or(empty))
            }
            Preference::Shortest if empty.is_some() => Ok(empty),
            Preference::Shortest => {
                let reads = table::reads(&mut scanner.dfa, entry, self.text, self.at)?;
                let Some(last) = reads.last() else { return Ok(None) };
                let end = if last.by == EOF { self.text_with_eof.len() } else { last.end };
                Ok(last.accepted.map(|accepted| Taken { rule: accepted.rule, end }))
            }
        }
    }

    /// The error for an entry of which no clause matches here.
    pub fn stuck(&self, entry: EntryId) -> Problem {
        let rule = cite(&self.spec.entry_point(entry).name);
        if self.at < self.text.len() {
            return no_rule_matches(self.text, self.at)
                .hint(format!("the lexer was in rule {rule}"));
        }
        let message = format!("the input ends inside rule {rule}, which has no clause for `eof`");
        Problem::at(Span::at(self.at), message)
    }

    /// The clause that fired last.
    pub fn latest(&self) -> Option<Firing> {
        self.matches.iter().rev().find_map(|&Match { entry, start, taken }| {
            let Taken { rule, end } = taken?;
            Some(Firing { entry, clause: rule, lexeme: Span::new(start, end) })
        })
    }
}
