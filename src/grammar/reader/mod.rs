//! From a text to a grammar. [`notation`] or [`yacc`] makes a [`Draft`] of it, whose names
//! [`resolve`] then turns into symbols.

mod draft;
pub(crate) mod expansion;
mod notation;
mod resolve;
mod yacc;

use std::rc::Rc;

use self::draft::Draft;
use self::expansion::Expansion;
use super::Grammar;
use super::unrestricted::Unrestricted;
use crate::host_language::Host;
use crate::source::{Problem, Result, Source, Span, limits};

pub(crate) enum Read {
    ContextFree(Grammar),
    Unrestricted(Unrestricted),
}

pub(crate) struct Reading {
    pub grammar: Read,
    pub account: Account,
}

/// How a text was taken.
pub(crate) struct Account {
    /// In a few words.
    pub manner: String,
    pub expansions: Vec<Expansion>,
    pub warnings: Vec<Problem>,
}

/// Reads a grammar in the notation that the name of its file calls for.
/// `start` overrides the start symbol that the text gives.
pub(crate) fn read(source: &Rc<Source>, start: Option<&str>) -> Result<Reading> {
    let placed = |problem: Problem| problem.within(source);
    let mut draft = draft_of(source).map_err(placed)?;
    draft.warnings.extend(resolve::idle_precs(&draft));
    let grammar = if draft.is_context_free() {
        Read::ContextFree(resolve::context_free(&draft, start).map_err(placed)?)
    } else {
        Read::Unrestricted(resolve::unrestricted(&draft, start))
    };
    let warnings = draft.warnings.into_iter().map(placed).collect();
    Ok(Reading {
        grammar,
        account: Account { manner: draft.manner, expansions: draft.expansions, warnings },
    })
}

/// The draft has at least one rule and one start symbol.
fn draft_of(source: &Source) -> Result<Draft> {
    let mut draft = match source.name.to_lowercase().rsplit('.').next() {
        Some("mly") => yacc::read(&source.text, Host::OCaml)?,
        Some("y" | "yy") => yacc::read(&source.text, Host::C)?,
        _ => notation::read(&source.text)?,
    };
    let Some(first) = draft.rules.first() else {
        let problem = Problem::at(Span::at(0), "there are no rules");
        return Err(problem.hint("a rule is written `S -> a S b | ε`"));
    };
    limits::GRAMMAR_RULES.check(draft.rules.len())?;
    if draft.starts.is_empty() {
        draft.starts.push(first.head().clone());
    }
    Ok(draft)
}
