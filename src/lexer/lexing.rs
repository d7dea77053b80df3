//! What comes of lexing a text.

use std::rc::Rc;

use super::rule::{EntryId, RuleId, Taken};
use super::token::{Token, TokenKind};
use crate::source::escape::cite;
use crate::source::{Problem, Source, char_span};

/// One contest between the rules of an entry, for the text from `start` on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    pub entry: EntryId,
    pub start: usize,
    /// `None` if the lexer was stuck.
    pub taken: Option<Taken>,
}

/// The tokens up to the first error.
#[derive(Default)]
pub(crate) struct Lexing<Tokens = Vec<Token>> {
    pub kinds: Vec<TokenKind>,
    pub tokens: Tokens,
    /// Only where they are not simply the tokens, as when an action calls another rule.
    pub matches: Option<Vec<Match>>,
    pub warnings: Vec<Problem>,
    pub error: Option<Problem>,
}

impl<Tokens> Lexing<Tokens> {
    /// Places in `input` the problems that do not say which text they are about.
    pub(super) fn within(self, input: &Rc<Source>) -> Self {
        let locate = |problem: Problem| problem.within(input);
        Lexing {
            error: self.error.map(locate),
            warnings: self.warnings.into_iter().map(locate).collect(),
            ..self
        }
    }
}

impl Lexing {
    pub fn kind(&self, token: Token) -> &TokenKind {
        &self.kinds[token.kind.index()]
    }

    /// The tokens that a parser is given.
    pub fn kept(&self) -> impl Iterator<Item = Token> {
        self.tokens.iter().copied().filter(|&token| !self.kind(token).skipped)
    }

    /// Unless the matches are listed, there is one for each token, and one for an error.
    pub fn match_count(&self) -> usize {
        match &self.matches {
            Some(matches) => matches.len(),
            None => self.tokens.len() + usize::from(self.error.is_some()),
        }
    }

    pub fn nth_match(&self, number: usize) -> Match {
        if let Some(matches) = &self.matches {
            return matches[number];
        }
        let entry = EntryId::FIRST;
        let Some(token) = self.tokens.get(number) else {
            let start = self.tokens.last().map_or(0, |last| last.span.end());
            return Match { entry, start, taken: None };
        };
        // Token rules have a kind each, in the same order.
        let rule = RuleId::new(token.kind.index());
        Match {
            entry,
            start: token.span.start(),
            taken: Some(Taken { rule, end: token.span.end() }),
        }
    }
}

/// The error of a lexer that is stuck at `offset`. It quotes the word there, or else the blank.
pub(super) fn no_rule_matches(text: &str, offset: usize) -> Problem {
    let word = text[offset..].split_inclusive(char::is_whitespace).next().unwrap_or_default();
    let shown = if word.trim().is_empty() { word } else { word.trim_end() };
    Problem::at(char_span(text, offset), format!("no rule matches at {}", cite(shown)))
}
