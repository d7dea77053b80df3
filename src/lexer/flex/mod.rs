//! flex specifications. No C is run: an action is followed as far as it can be, and a token that
//! depends on anything else is an error when its rule fires.
//!
//! A file is [`read`](mod@read) into a [`Spec`]: its patterns by [`pattern`], and its code by [`c`].
//! To [`run`] it, the rules of the start condition compete, and [`c::Machine`] follows the action.

mod c;
mod pattern;
mod read;
mod run;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use super::rule::{Entry, EntryId, Notation, Preference, Rule, RuleId};
use crate::regex::{Names, Regex};
use crate::source::{Source, Span};

pub(super) use read::read;
pub(super) use run::lex;

pub(crate) struct Spec {
    pub source: Rc<Source>,
    /// The first is `INITIAL`.
    conditions: Vec<Condition>,
    contests: Vec<Contest>,
    actions: Vec<Action>,
    program: c::Program,
    /// What runs whenever a token is asked for, and what runs before each action.
    prologue: Action,
    before_each: c::Statement,
    pub names: Names,
}

/// A start condition, and its rules at the start of a line and anywhere else.
struct Condition {
    name: String,
    at_line_start: EntryId,
    within_line: EntryId,
}

/// Rules that compete.
struct Contest {
    condition: String,
    rules: Vec<Rule>,
    /// For each rule.
    clauses: Vec<Clause>,
}

#[derive(Clone, Copy)]
struct Clause {
    /// A place in [`Spec::actions`].
    action: usize,
    /// The two parts of `r/s`, of which the second is read again.
    context: Option<(Regex, Regex)>,
}

struct Action {
    span: Span,
    deed: Deed,
}

enum Deed {
    Code(c::Statement),
    /// That of the rule that flex adds for any other byte.
    Echo,
    /// The same, under `%option nodefault`.
    Jam,
}

impl Spec {
    pub fn entry(&self, id: EntryId) -> Entry<'_> {
        let Contest { condition, rules, .. } = &self.contests[id.index()];
        Entry {
            name: Some(condition),
            notation: Notation::Flex,
            rules,
            preference: Preference::Longest,
        }
    }

    fn clause(&self, entry: EntryId, rule: RuleId) -> Clause {
        self.contests[entry.index()].clauses[rule.index()]
    }

    /// The place of an action in the file.
    pub fn action_span(&self, entry: EntryId, rule: RuleId) -> Span {
        self.actions[self.clause(entry, rule).action].span
    }
}
