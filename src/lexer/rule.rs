//! Rules that compete for the same text, in whichever notation they were written.

use crate::index::index_type;
use crate::regex::Regex;
use crate::source::Span;

/// Stands for ocamllex's `eof` in patterns. Unicode guarantees that it is no character of any text.
pub(crate) const EOF: char = char::MAX;

index_type! {
    /// A place in the rules of an [`Entry`]. The lower has the priority.
    RuleId
}

index_type! {
    /// A place in a lexer's list of [`Entry`]s. Token rules have only one.
    EntryId
}

impl EntryId {
    /// The only entry of a file of token rules.
    pub const FIRST: EntryId = EntryId(0);
}

/// A line `NAME = pattern`, or a clause of ocamllex, which is named by its pattern.
#[derive(Clone)]
pub(crate) struct Rule {
    pub name: String,
    pub regex: Regex,
    /// Its place in the file of rules.
    pub span: Span,
}

/// The rule that wins a match, and the offset at which its text ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Taken {
    pub rule: RuleId,
    pub end: usize,
}

/// Which of two matches of different lengths wins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Preference {
    Longest,
    /// Only ocamllex has this.
    Shortest,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    Rules,
    Ocamllex,
    Flex,
}

/// Rules that compete for the same text.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    /// That of an ocamllex rule, or of a start condition.
    pub name: Option<&'a str>,
    pub notation: Notation,
    pub rules: &'a [Rule],
    pub preference: Preference,
}

impl<'a> Entry<'a> {
    pub fn rule(self, id: RuleId) -> &'a Rule {
        &self.rules[id.index()]
    }

    pub fn rule_ids(self) -> impl Iterator<Item = RuleId> {
        (0..self.rules.len()).map(RuleId::new)
    }

    pub fn regexes(self) -> impl Iterator<Item = Regex> {
        self.rules.iter().map(|rule| rule.regex)
    }

    /// Does the character [`EOF`] follow the text? Then the text is read as bytes.
    pub fn reads_eof(self) -> bool {
        self.notation != Notation::Rules
    }
}
