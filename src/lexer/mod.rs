//! From text to tokens: rule files, longest match, and ocamllex specifications.

pub(crate) mod ocamllex;
pub(crate) mod rules;
pub(crate) mod scanner;
pub(crate) mod table;

#[cfg(test)]
mod tests;

use std::rc::Rc;

use crate::index::index_type;
use crate::regex::Names;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span};
use rules::{Rule, RuleSet};

index_type! {
    /// A place in a lexer's list of [`TokenKind`]s.
    KindId
}

#[derive(Clone, Debug)]
pub(crate) struct TokenKind {
    pub name: String,
    /// Whitespace and comments: matched, but never passed on.
    pub skipped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: KindId,
    pub span: Span,
}

/// One use of longest match.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    /// Which list of rules competed. Only ocamllex has more than one.
    pub entry: usize,
    pub start: usize,
    /// The rule that was taken and where it ended, unless the lexer was stuck.
    pub taken: Option<(usize, usize)>,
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

impl Lexing {
    pub fn kind(&self, token: Token) -> &TokenKind {
        &self.kinds[token.kind.index()]
    }

    /// The tokens that a parser is given.
    pub fn kept(&self) -> impl Iterator<Item = Token> {
        self.tokens.iter().copied().filter(|&token| !self.kind(token).skipped)
    }

    pub fn match_count(&self) -> usize {
        self.matches
            .as_ref()
            .map_or(self.tokens.len() + usize::from(self.error.is_some()), Vec::len)
    }

    pub fn nth_match(&self, index: usize) -> Match {
        match (&self.matches, self.tokens.get(index)) {
            (Some(matches), _) => matches[index],
            (None, Some(Token { kind, span })) => {
                Match { entry: 0, start: span.start(), taken: Some((kind.index(), span.end())) }
            }
            (None, None) => Match {
                entry: 0,
                start: self.tokens.last().map_or(0, |last| last.span.end()),
                taken: None,
            },
        }
    }
}

/// Where tokens go as they are found. Counting needs no list of them.
pub(crate) trait Sink: Default {
    fn take(&mut self, token: Token, skipped: bool);
}

impl Sink for Vec<Token> {
    #[inline]
    fn take(&mut self, token: Token, _: bool) {
        self.push(token);
    }
}

#[derive(Default)]
pub(crate) struct Tally {
    pub all: usize,
    pub kept: usize,
}

impl Sink for Tally {
    #[inline]
    fn take(&mut self, _: Token, skipped: bool) {
        self.all += 1;
        self.kept += usize::from(!skipped);
    }
}

/// Rules that compete for the same text.
pub(crate) struct Entry<'a> {
    pub name: Option<&'a str>,
    pub rules: &'a [Rule],
    pub shortest: bool,
}

pub(crate) enum Lexer {
    Rules(RuleSet),
    Ocamllex(ocamllex::Spec),
}

impl Lexer {
    /// Reads an `.mll` file as ocamllex, and any other as token rules.
    pub fn read(source: &Rc<Source>, entry: Option<&str>) -> Result<Lexer> {
        let lexer = if source.name.to_lowercase().ends_with(".mll") {
            ocamllex::Spec::read(source, entry).map(Lexer::Ocamllex)
        } else {
            RuleSet::read(source).map(Lexer::Rules)
        };
        lexer.map_err(|problem| problem.within(source))
    }

    pub fn lex<S: Sink>(&self, input: &Rc<Source>) -> Lexing<S> {
        let mut lexing = match self {
            Lexer::Rules(rules) => rules.lex(&input.text),
            Lexer::Ocamllex(spec) => spec.lex(input),
        };
        lexing.error = lexing.error.map(|problem| problem.within(input));
        lexing.warnings =
            lexing.warnings.into_iter().map(|problem| problem.within(input)).collect();
        lexing
    }

    pub fn entry(&self, index: usize) -> Entry<'_> {
        match self {
            Lexer::Rules(set) => Entry { name: None, rules: &set.rules, shortest: false },
            Lexer::Ocamllex(spec) => spec.entry(index),
        }
    }

    pub fn names(&self) -> &Names {
        match self {
            Lexer::Rules(set) => &set.names,
            Lexer::Ocamllex(spec) => &spec.names,
        }
    }

    /// About the rules themselves, whatever the input.
    pub fn warnings(&self) -> &[Problem] {
        match self {
            Lexer::Rules(set) => &set.warnings,
            Lexer::Ocamllex(spec) => &spec.warnings,
        }
    }
}

fn no_rule_matches(text: &str, offset: usize) -> Problem {
    let word = text[offset..].split_inclusive(char::is_whitespace).next().unwrap_or_default();
    let shown = if word.trim().is_empty() { word } else { word.trim_end() };
    Problem::at(
        crate::source::char_span(text, offset),
        format!("no rule matches at {}", cite(shown)),
    )
}
