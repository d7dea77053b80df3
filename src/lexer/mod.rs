//! From text to tokens.
//!
//! Start with [`longest_match`], the definition, of which [`scanner`] is the fast form. A file of
//! token [`rules`] goes on to the [`posix`] value where longest match gets stuck. An [`ocamllex`]
//! specification runs an action after each match.

mod doubts;
mod lexing;
#[cfg_attr(not(test), expect(dead_code, reason = "the definition that tests hold the scanner to"))]
mod longest_match;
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

use std::rc::Rc;

use crate::regex::Names;
use crate::source::{Problem, Result, Source};
use rules::RuleSet;

pub(crate) use lexing::{Lexing, Match};
pub(crate) use rule::{EOF, Entry, EntryId, Preference, RuleId, Taken};
pub(crate) use token::{KindId, Sink, Tally, Token, TokenKind};

/// A lexer in either of the notations that are read.
pub(crate) enum Lexer {
    Rules(RuleSet),
    Ocamllex(ocamllex::Spec),
}

impl Lexer {
    /// Reads an `.mll` file as ocamllex, and any other as token rules.
    /// `entry` names the ocamllex rule that a parser would call, if that is not the first.
    pub fn read(source: &Rc<Source>, entry: Option<&str>) -> Result<Lexer> {
        let lexer = if source.name.to_lowercase().ends_with(".mll") {
            ocamllex::read(source, entry).map(Lexer::Ocamllex)
        } else {
            RuleSet::read(source).map(Lexer::Rules)
        };
        lexer.map_err(|problem| problem.within(source))
    }

    pub fn lex<S: Sink>(&self, input: &Rc<Source>) -> Lexing<S> {
        let lexing = match self {
            Lexer::Rules(set) => set.lex(&input.text),
            Lexer::Ocamllex(spec) => ocamllex::lex(spec, input),
        };
        lexing.within(input)
    }

    pub fn entry(&self, id: EntryId) -> Entry<'_> {
        match self {
            Lexer::Rules(set) => set.entry(),
            Lexer::Ocamllex(spec) => spec.entry(id),
        }
    }

    /// The names to print in place of the regular expressions that they stand for.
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
