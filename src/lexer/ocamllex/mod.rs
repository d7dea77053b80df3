//! ocamllex specifications. No OCaml is ever run: actions are recognised by their shape, and one
//! that is not understood is an error when its clause fires.

mod action;
mod eval;
mod header;
mod library;
mod read;
mod run;
mod value;

#[cfg(test)]
mod tests;

use std::rc::Rc;

use super::rule::{Entry, EntryId, Preference, Rule, RuleId};
use crate::regex::Names;
use crate::source::{Problem, Source, Span};

pub(crate) use super::EOF;

pub(crate) struct Spec {
    source: Rc<Source>,
    entries: Vec<EntryPoint>,
    /// The entry point that the parser calls.
    main: usize,
    header: header::Header,
    pub names: Names,
    pub warnings: Vec<Problem>,
}

/// One `rule name arguments = parse …`.
struct EntryPoint {
    name: String,
    parameters: Vec<String>,
    shortest: bool,
    rules: Vec<Rule>,
    actions: Vec<Action>,
}

struct Action {
    span: Span,
    /// `None` if it has no shape that we know.
    body: Option<action::Expr>,
    /// The names that the pattern binds with `as`.
    bindings: Vec<String>,
}

impl Spec {
    /// The start of an action, on one line.
    pub fn action_text(&self, entry: EntryId, clause: RuleId) -> String {
        self.source
            .slice(self.entries[entry.index()].actions[clause.index()].span)
            .split_whitespace()
            .take(20)
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn entry(&self, id: EntryId) -> Entry<'_> {
        let entry = &self.entries[id.index()];
        let preference = if entry.shortest { Preference::Shortest } else { Preference::Longest };
        Entry { name: Some(&entry.name), rules: &entry.rules, preference }
    }
}
