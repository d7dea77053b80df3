//! ocamllex specifications. No OCaml is run: an action is followed as far as it can be, and a token
//! that depends on anything else is an error when its clause fires.
//!
//! A file is [`read`](mod@read) into a [`Spec`]: its patterns by [`pattern`], its actions by
//! [`action`] into an [`expr`], and the OCaml before them by [`header`]. To [`run`] it, the
//! clauses compete, and [`eval`] follows the action of the one that wins.

mod action;
mod eval;
mod expr;
mod header;
mod operator;
mod pattern;
mod read;
mod run;
mod state;
mod value;
mod words;

#[cfg(test)]
mod tests;

use std::rc::Rc;

use super::rule::{Entry, EntryId, Notation, Preference, Rule, RuleId};
use crate::regex::Names;
use crate::source::{Problem, Source, Span};
use expr::Expr;
use header::Header;

pub(super) use read::read;
pub(super) use run::lex;

/// What an `.mll` file says.
pub(crate) struct Spec {
    pub source: Rc<Source>,
    entries: Vec<EntryPoint>,
    /// The entry point that the parser calls.
    main: EntryId,
    header: Header,
    pub names: Names,
    pub warnings: Vec<Problem>,
}

/// One `rule name parameters = parse …`.
struct EntryPoint {
    name: String,
    /// Without the `lexbuf`, which every rule takes last.
    parameters: Vec<String>,
    preference: Preference,
    /// The pattern of each clause, with its action at the same index.
    rules: Vec<Rule>,
    actions: Vec<Action>,
}

/// The code in the braces of a clause.
struct Action {
    span: Span,
    /// `None` if it has no shape that we know.
    body: Option<Expr>,
    /// The names that the pattern binds with `as`.
    bindings: Vec<String>,
}

impl Spec {
    /// The place of an action in the file.
    pub fn action_span(&self, entry: EntryId, clause: RuleId) -> Span {
        self.action(entry, clause).span
    }

    pub fn entry(&self, id: EntryId) -> Entry<'_> {
        let EntryPoint { name, rules, preference, .. } = self.entry_point(id);
        Entry { name: Some(name), notation: Notation::Ocamllex, rules, preference: *preference }
    }

    fn entry_point(&self, id: EntryId) -> &EntryPoint {
        &self.entries[id.index()]
    }

    fn entry_named(&self, name: &str) -> Option<EntryId> {
        self.entries.iter().position(|entry| entry.name == name).map(EntryId::new)
    }

    fn action(&self, entry: EntryId, clause: RuleId) -> &Action {
        &self.entry_point(entry).actions[clause.index()]
    }
}
