//! Where the POSIX value backs off, longest match is followed first, until it is stuck.

use crate::lexer::scanner::Scanner;
use crate::lexer::{Entry, EntryId, KindId, Lexing, Match, RuleId, Taken, Token};
use crate::source::{Result, Span};

/// What longest match does from the first token on which it and the POSIX value differ.
pub(super) struct Detour {
    /// The index of that token.
    pub from: usize,
    /// The tokens that longest match takes in its place and after it.
    pub tokens: Vec<Token>,
    stuck_at: usize,
}

impl Detour {
    /// For token rules, whose only warning about a text is that they back off.
    pub fn find(entry: Entry, text: &str, lexing: &Lexing) -> Result<Option<Detour>> {
        let Some(place) = lexing.warnings.first().and_then(|warning| warning.span) else {
            return Ok(None);
        };
        let start = place.start();
        let mut tokens = Vec::new();
        let stuck_at = Scanner::new(entry.regexes()).scan(&text[start..], |rule, span| {
            let span = Span::new(start + span.start(), start + span.end());
            tokens.push(Token { kind: KindId::new(rule), span });
            Ok(())
        })?;
        let from = lexing.tokens.partition_point(|token| token.span.start() < start);
        Ok(stuck_at.map(|offset| Detour { from, tokens, stuck_at: start + offset }))
    }

    /// One for each token, and one that is stuck.
    pub fn match_count(&self) -> usize {
        self.tokens.len() + 1
    }

    pub fn nth_match(&self, index: usize) -> Match {
        let entry = EntryId::FIRST;
        let Some(token) = self.tokens.get(index) else {
            return Match { entry, start: self.stuck_at, taken: None };
        };
        let taken = Taken { rule: RuleId::new(token.kind.index()), end: token.span.end() };
        Match { entry, start: token.span.start(), taken: Some(taken) }
    }
}
