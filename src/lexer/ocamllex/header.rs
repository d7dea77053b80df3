//! What actions need from the header of an `.mll` file: counters, keyword tables and small
//! functions.

use rustc_hash::FxHashMap;

use super::action;
use super::expr::Expr;
use super::keywords::{self, Item, KeywordTable};
use crate::host_language::Host;
use crate::host_language::Piece::{self, Name, Sign};
use crate::source::{Result, Span, limits};

/// Each definition, by its name.
#[derive(Default)]
pub(super) struct Header {
    /// `let depth = ref 0`: the first value of each.
    pub cells: FxHashMap<String, Expr>,
    pub tables: FxHashMap<String, KeywordTable>,
    pub functions: FxHashMap<String, Function>,
}

/// One with no parameters is a constant.
pub(super) struct Function {
    pub parameters: Vec<String>,
    pub body: Expr,
}

impl Header {
    /// Reads the OCaml at `span` of `text`.
    pub fn read(text: &str, span: Span) -> Result<Header> {
        let pieces = Host::OCaml.pieces(text, span)?;
        let items = top_level_items(&pieces);
        // Each definition is looked for in all the others.
        let work = items.len().saturating_mul(pieces.len());
        limits::AUTOMATON_CELLS.check(work).map_err(|problem| problem.or_at(span))?;

        let mut header = Header::default();
        for item in &items {
            header.add(item, &items);
        }
        header.tables.retain(|_, table| !table.is_empty());
        Ok(header)
    }

    /// Takes in an item of the form `[rec] name parameters = body`, and passes over any other.
    fn add(&mut self, item: Item, all_items: &[Item]) {
        let item = item.strip_prefix(&[Name("rec")]).unwrap_or(item);
        let Some(equals) = item.iter().position(|piece| *piece == Sign("=")) else { return };
        let &[Name(name), ref after_name @ ..] = &item[..equals] else { return };
        let parameters = parameters(after_name);
        let body = &item[equals + 1..];
        if parameters.is_empty() {
            if let [Name("ref"), first_value @ ..] = body {
                self.cells.insert(name.into(), read_or_skim(first_value));
                return;
            }
            self.tables.insert(name.into(), keywords::of_table(name, all_items));
        }
        self.functions.insert(name.into(), Function { parameters, body: read_or_skim(body) });
    }
}

fn read_or_skim(pieces: &[Piece]) -> Expr {
    action::read(pieces).unwrap_or_else(|| Expr::unread(pieces))
}

/// The names in `x (y : type) ()`. A parameter that is any other pattern is called `_`.
fn parameters<'a>(mut written: &'a [Piece<'a>]) -> Vec<String> {
    let mut names = Vec::new();
    loop {
        let (name, rest) = match written {
            [Name(name), rest @ ..] => (*name, rest),
            [Sign("("), Name(name), Sign(":"), rest @ ..] => (*name, after_closing_bracket(rest)),
            [Sign("("), rest @ ..] => ("_", after_closing_bracket(rest)),
            _ => return names,
        };
        names.push(name.into());
        written = rest;
    }
}

fn after_closing_bracket<'a>(pieces: &'a [Piece<'a>]) -> &'a [Piece<'a>] {
    match pieces.iter().position(|piece| *piece == Sign(")")) {
        Some(bracket) => &pieces[bracket + 1..],
        None => &[],
    }
}

/// A top-level `let` is one that no `in` answers.
fn top_level_items<'a>(pieces: &'a [Piece<'a>]) -> Vec<Item<'a>> {
    let mut unanswered = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        if *piece == Name("let") {
            unanswered.push(index);
        } else if *piece == Name("in") {
            unanswered.pop();
        }
    }
    let ends_item = |piece: &Piece| matches!(piece, Sign(";;") | Name("exception" | "type"));
    let mut bounds = unanswered;
    bounds.push(pieces.len());
    let mut items = Vec::new();
    for (start, end) in bounds.iter().zip(&bounds[1..]) {
        // A bare expression after `;;` often fills a table, so the later parts count as items too.
        items.extend(pieces[start + 1..*end].split(ends_item));
    }
    items
}
