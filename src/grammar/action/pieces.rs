//! The tokens of an action.

use super::Dialect;
use crate::host_language::Host;
use crate::source::cursor::{Cursor, is_name_char};

/// A longer action is not understood. That also bounds the depth of its expression.
const MOST_PIECES: usize = 400;

/// The signs of more than one character, each before any that it begins with.
const LONG_SIGNS: [&str; 18] = [
    "::", "**", "+.", "-.", "*.", "/.", "==", "!=", "<=", ">=", "<>", "&&", "||", "->", "<<", ">>",
    "++", "--",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Piece<'a> {
    Number(&'a str),
    /// A string, with its escapes undone.
    Text(String),
    /// With its module's name, if it has one. A character in quotes is a name too.
    Name(&'a str),
    /// What follows a `$` and its `<type>`: a number, a name, or another `$`.
    Dollar(&'a str),
    Sign(&'a str),
}

pub(super) fn pieces(text: &str, dialect: Dialect) -> Option<Vec<Piece<'_>>> {
    let host = if dialect == Dialect::OCaml { Host::OCaml } else { Host::C };
    let mut cursor = Cursor::new(text);
    let mut pieces = Vec::new();
    while pieces.len() <= MOST_PIECES {
        host.skip_layout(&mut cursor).ok()?;
        if cursor.at_end() {
            return Some(pieces);
        }
        pieces.push(piece(&mut cursor, host)?);
    }
    None
}

fn piece<'a>(cursor: &mut Cursor<'a>, host: Host) -> Option<Piece<'a>> {
    let start = cursor.at;
    let first = cursor.peek()?;
    if first == '"' {
        return host.quoted(cursor, '"').map(Piece::Text);
    }
    if cursor.eat("$") {
        if cursor.sees("<") {
            cursor.skip_past(">");
        }
        let is_own_value = cursor.eat("$");
        return Some(Piece::Dollar(if is_own_value {
            "$"
        } else {
            cursor.take_while(is_name_char)
        }));
    }
    if first.is_ascii_digit() {
        return Some(Piece::Number(cursor.take_while(|c| is_name_char(c) || c == '.')));
    }
    let is_name = is_name_char(first) || first == '`';
    if is_name {
        cursor.bump();
        cursor.take_while(|c| is_name_char(c) || c == '.' || (c == '\'' && host == Host::OCaml));
    }
    if is_name || host.char_literal(cursor).is_some() {
        return Some(Piece::Name(&cursor.text[start..cursor.at]));
    }
    if !LONG_SIGNS.iter().any(|sign| cursor.eat(sign)) {
        cursor.bump();
    }
    Some(Piece::Sign(&cursor.text[start..cursor.at]))
}
