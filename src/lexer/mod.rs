//! From text to tokens.
//!
//! Start with [`longest_match`], the definition, of which [`scanner`] is the fast form. A file of
//! token [`rules`] goes on to the [`posix`] value where longest match gets stuck. An [`ocamllex`]
//! or [`flex`] specification has an action after each match of the [`matcher`].

mod doubts;
pub(crate) mod flex;
mod lexing;
#[cfg_attr(not(test), expect(dead_code, reason = "the definition that tests hold the scanner to"))]
mod longest_match;
mod matcher;
pub(crate) mod ocamllex;
mod posix;
mod rule;
mod rule_file;
pub(crate) mod rules;
pub(crate) mod scanner;
pub(crate) mod table;
mod token;

#[cfg(test)]
mod tests;
#[cfg(test)]
mod trial;

use std::rc::Rc;

use crate::regex::Names;
use crate::source::{Problem, Result, Source, Span};
use rules::RuleSet;

pub(crate) use lexing::{Lexing, Match};
pub(crate) use rule::{EOF, Entry, EntryId, Notation, Preference, RuleId, Taken};
pub(crate) use token::{KindId, Sink, Tally, Token, TokenKind};

/// A lexer in any of the notations that are read.
pub(crate) enum Lexer {
    Rules(RuleSet),
    Ocamllex(ocamllex::Spec),
    Flex(Box<flex::Spec>),
}

impl Lexer {
    /// Reads an `.mll` file as ocamllex, an `.l` or `.lex` file as flex, and any other as token rules.
    /// `entry` names the ocamllex rule that a parser would call, if that is not the first.
    pub fn read(source: &Rc<Source>, entry: Option<&str>) -> Result<Lexer> {
        let lexer = match source.name.to_lowercase().rsplit_once('.') {
            Some((_, "mll")) => ocamllex::read(source, entry).map(Lexer::Ocamllex),
            Some((_, "l" | "lex" | "ll" | "flex")) => {
                flex::read(source).map(|spec| Lexer::Flex(Box::new(spec)))
            }
            _ => RuleSet::read(source).map(Lexer::Rules),
        };
        lexer.map_err(|problem| problem.within(source))
    }

    pub fn lex<S: Sink>(&self, input: &Rc<Source>) -> Lexing<S> {
        let lexing = match self {
            Lexer::Rules(set) => set.lex(&input.text),
            Lexer::Ocamllex(spec) => ocamllex::lex(spec, input),
            Lexer::Flex(spec) => flex::lex(spec, input),
        };
        lexing.within(input)
    }

    pub fn entry(&self, id: EntryId) -> Entry<'_> {
        match self {
            Lexer::Rules(set) => set.entry(),
            Lexer::Ocamllex(spec) => spec.entry(id),
            Lexer::Flex(spec) => spec.entry(id),
        }
    }

    /// The names to print in place of the regular expressions that they stand for.
    pub fn names(&self) -> &Names {
        match self {
            Lexer::Rules(set) => &set.names,
            Lexer::Ocamllex(spec) => &spec.names,
            Lexer::Flex(spec) => &spec.names,
        }
    }

    /// About the rules themselves, whatever the input.
    pub fn warnings(&self) -> &[Problem] {
        match self {
            Lexer::Rules(set) => &set.warnings,
            Lexer::Ocamllex(spec) => &spec.warnings,
            Lexer::Flex(_) => &[],
        }
    }

    /// The file of a lexer with actions, and the place of one of them.
    pub fn action(&self, entry: EntryId, rule: RuleId) -> Option<(&Source, Span)> {
        match self {
            Lexer::Rules(_) => None,
            Lexer::Ocamllex(spec) => Some((&spec.source, spec.action_span(entry, rule))),
            Lexer::Flex(spec) => Some((&spec.source, spec.action_span(entry, rule))),
        }
    }
}
