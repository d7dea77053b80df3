//! A grammar as it is written, with names in place of symbols. Both readers make one.

use indexmap::IndexMap;

use super::expansion::Expansion;
use crate::grammar::action::{Code, Dialect};
use crate::grammar::{Associativity, Settling};
use crate::source::{Problem, Result, Span, limits};

/// A symbol as it is written.
#[derive(Clone, Debug)]
pub(super) struct Word {
    /// Without quotes or brackets.
    pub name: String,
    /// In quotes, and so a terminal whatever its name.
    pub quoted: bool,
    pub span: Span,
}

impl Word {
    pub fn bare(name: impl Into<String>, span: Span) -> Word {
        Word { name: name.into(), quoted: false, span }
    }

    pub fn in_quotes(name: String, span: Span) -> Word {
        Word { name, quoted: true, span }
    }

    /// Is it `name`, with no quotes?
    pub fn is(&self, name: &str) -> bool {
        !self.quoted && self.name == name
    }
}

pub(super) struct DraftRule {
    /// Never empty, and one word in a context-free grammar.
    pub lhs: Vec<Word>,
    pub rhs: Vec<Word>,
    /// The token after `%prec`, whose precedence the rule takes.
    pub prec: Option<Word>,
    pub action: Option<Code>,
    pub span: Span,
}

impl DraftRule {
    /// A rule with nothing on its right.
    pub fn empty(lhs: Word, span: Span) -> DraftRule {
        DraftRule { lhs: vec![lhs], rhs: Vec::new(), prec: None, action: None, span }
    }

    /// The first word on the left.
    pub fn head(&self) -> &Word {
        &self.lhs[0]
    }
}

/// One declaration such as `%left + -`.
pub(super) struct Level {
    pub associativity: Associativity,
    pub tokens: Vec<Word>,
}

#[derive(Default)]
pub(super) struct Draft {
    pub rules: Vec<DraftRule>,
    /// From loosest to tightest.
    pub levels: Vec<Level>,
    /// After `%no-default-prec`, a rule does not take the precedence of its last terminal.
    pub needs_prec: bool,
    pub starts: Vec<Word>,
    /// From a string such as `"+"` to the token that it stands for.
    pub aliases: IndexMap<String, String>,
    /// The names that yacc gives the end of the input.
    pub end_tokens: Vec<String>,
    pub settling: Settling,
    pub dialect: Dialect,
    pub warnings: Vec<Problem>,
    /// How the text was taken, in a few words.
    pub manner: String,
    pub expansions: Vec<Expansion>,
    /// The symbols and alternatives that have been read.
    length: usize,
}

impl Draft {
    /// Counts a symbol or an alternative as it is read, so that a huge file is refused before it
    /// fills the memory.
    pub fn count(&mut self, span: Span) -> Result<()> {
        self.count_many(1, span)
    }

    pub fn is_over_limit(&self) -> bool {
        self.length > limits::GRAMMAR_SYMBOLS.most
    }

    pub fn count_many(&mut self, count: usize, span: Span) -> Result<()> {
        self.length += count;
        limits::GRAMMAR_SYMBOLS.check(self.length).map_err(|problem| problem.or_at(span))
    }

    pub fn is_context_free(&self) -> bool {
        self.rules.iter().all(|rule| rule.lhs.len() == 1)
    }
}

/// What a directive such as `%left` declares, given its name without the `%`.
pub(super) fn associativity_of(directive: &str) -> Option<Associativity> {
    match directive {
        "left" => Some(Associativity::Left),
        "right" => Some(Associativity::Right),
        "nonassoc" => Some(Associativity::Nonassoc),
        "precedence" => Some(Associativity::Unsaid),
        _ => None,
    }
}
