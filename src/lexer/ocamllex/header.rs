//! What actions need from the header of an `.mll` file: counters, keyword tables and small functions.

use rustc_hash::FxHashMap;

use super::action::{self, Expr};
use crate::host_language::Piece::{self, Name, Sign, Text};
use crate::source::{Result, Span, limits};

#[derive(Default)]
pub(super) struct Header {
    /// `let depth = ref 0`: the first value of each.
    pub cells: FxHashMap<String, Expr>,
    /// From a keyword to the name of its token.
    pub tables: FxHashMap<String, FxHashMap<String, String>>,
    /// A definition with no parameters is a constant.
    pub functions: FxHashMap<String, (Vec<String>, Expr)>,
}

impl Header {
    pub fn read(text: &str, span: Span) -> Result<Header> {
        let pieces = action::pieces(text, span)?;
        let items = top_level_items(&pieces);
        // Each definition is looked for in all the others.
        limits::AUTOMATON_CELLS
            .check(items.len().saturating_mul(pieces.len()))
            .map_err(|problem| problem.or_at(span))?;
        let mut header = Header::default();
        for item in &items {
            let Some(equals) = item.iter().position(|piece| *piece == Sign("=")) else { continue };
            let (heading, body) = (&item[..equals], &item[equals + 1..]);
            let heading = heading.strip_prefix(&[Name("rec")]).unwrap_or(heading);
            let read = |pieces| {
                action::read(pieces).unwrap_or_else(|| Expr::Unread(action::names_in(pieces)))
            };
            let [Name(name), written_parameters @ ..] = heading else { continue };
            match (parameters(written_parameters), body) {
                (parameters, [Name("ref"), first @ ..]) if parameters.is_empty() => {
                    header.cells.insert(name.to_string(), read(first));
                }
                (parameters, _) => {
                    if parameters.is_empty() {
                        header.tables.insert(name.to_string(), keywords_of(name, &items));
                    }
                    header.functions.insert(name.to_string(), (parameters, read(body)));
                }
            }
        }
        header.tables.retain(|_, table| !table.is_empty());
        Ok(header)
    }
}

fn parameters(mut written: &[Piece]) -> Vec<String> {
    let mut names = Vec::new();
    loop {
        let (name, length) = match written {
            [Name(name), ..] => (*name, 1),
            [Sign("("), inside @ ..] => {
                let length = 2 + inside.iter().take_while(|piece| **piece != Sign(")")).count();
                (if let [Name(name), Sign(":"), ..] = inside { *name } else { "_" }, length)
            }
            _ => return names,
        };
        names.push(name.into());
        written = written.get(length..).unwrap_or_default();
    }
}

/// What follows each top-level `let`: one that no `in` answers.
fn top_level_items<'a>(pieces: &'a [Piece<'a>]) -> Vec<&'a [Piece<'a>]> {
    let mut unanswered = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        match piece {
            Name("let") => unanswered.push(index),
            Name("in") => drop(unanswered.pop()),
            _ => {}
        }
    }
    let ends = unanswered.iter().skip(1).copied().chain([pieces.len()]);
    let item_ends = |piece: &Piece| matches!(piece, Sign(";;") | Name("exception" | "type"));
    let items = unanswered.iter().zip(ends).map(|(start, end)| &pieces[start + 1..end]);
    // A bare expression after `;;` often fills a table, so the later parts count as items too.
    items.flat_map(|item| item.split(item_ends)).collect()
}

/// The pairs in every item that names the table, and in the lists that those items name.
fn keywords_of(table: &str, items: &[&[Piece]]) -> FxHashMap<String, String> {
    let fills = |item: &&&[Piece]| {
        item.first() == Some(&Name(table))
            || (item.contains(&Name(table))
                && [Name("add"), Name("replace")].iter().any(|verb| item.contains(verb)))
    };
    let direct: Vec<_> = items.iter().filter(fills).collect();
    let named = |item: &&&[Piece]| match item {
        [name @ Name(_), Sign("=" | ":"), ..] => {
            *name != Name("_") && direct.iter().any(|user| user.contains(name))
        }
        _ => false,
    };
    let mut pairs = FxHashMap::default();
    for item in direct.iter().copied().chain(items.iter().filter(named)) {
        for (index, piece) in item.iter().enumerate() {
            if let (Text(word), Some(token)) = (piece, token_after(&item[index + 1..])) {
                pairs.insert(word.clone(), token.into());
            }
        }
    }
    pairs
}

/// The token in `"if", IF`, `"if" Parser.IF` or `"if", fun place -> IF place`.
fn token_after<'a>(mut rest: &[Piece<'a>]) -> Option<&'a str> {
    loop {
        rest = match rest {
            [Sign("," | "("), rest @ ..]
            | [Name(_), Sign("."), rest @ ..]
            | [Name("fun"), _, Sign("->"), rest @ ..] => rest,
            [Name(token), ..] if token.starts_with(char::is_uppercase) => return Some(token),
            _ => return None,
        };
    }
}
