//! The two notations, and how it is decided which of them a pattern is in.

use rustc_hash::FxHashMap;

use super::class;
use crate::regex::Regex;
use crate::source::cursor::{Cursor, is_name_char};

/// The signs that only `math` has.
const MATH_SIGNS: [&str; 5] = ["·", "ε", "∅", "⁺", " + "];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// As in `grep -E`: `a|b`, `a+`, `(?<x>a)`
    Ere,
    /// As on the board: `a + b`, `a · b`, `0`, `1`, `(x: a)`
    Math,
}

impl Syntax {
    pub fn name(self) -> &'static str {
        match self {
            Syntax::Ere => "ere",
            Syntax::Math => "math",
        }
    }

    /// `math` if one of its own signs stands outside sets and escapes.
    pub(super) fn of(mut cursor: Cursor) -> Syntax {
        while !cursor.at_end() {
            if MATH_SIGNS.iter().any(|sign| cursor.sees(sign)) || sees_quoted_record(cursor) {
                return Syntax::Math;
            }
            let mut past_set = cursor;
            if cursor.sees("[") && class::bracketed(&mut past_set).is_ok() {
                cursor = past_set;
            } else if cursor.bump() == Some('\\') {
                cursor.bump();
            }
        }
        Syntax::Ere
    }
}

/// As in `("k" : if)`.
fn sees_quoted_record(mut cursor: Cursor) -> bool {
    cursor.eat("(\"") && !cursor.take_while(is_name_char).is_empty() && cursor.sees("\" :")
}

/// Which of `|` and ` + ` a pattern in `math` has, outside its sets, quotes and escapes.
pub(super) fn choice_signs(mut cursor: Cursor) -> (bool, bool) {
    let mut has_bar = false;
    let mut has_plus = false;
    let mut quote = None;
    while !cursor.at_end() {
        let mut past_set = cursor;
        if quote.is_none() && cursor.sees("[") && class::bracketed(&mut past_set).is_ok() {
            cursor = past_set;
            continue;
        }
        has_plus |= quote.is_none() && cursor.sees(" + ");
        match (cursor.bump(), quote) {
            (Some('\\'), _) => drop(cursor.bump()),
            (Some('|'), None) => has_bar = true,
            (Some(c @ ('\'' | '"')), None) => quote = Some(c),
            (c, Some(_)) if c == quote => quote = None,
            _ => {}
        }
    }
    (has_bar, has_plus)
}

/// A name that a line of a rule file has defined.
#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub regex: Regex,
    /// Does the name stand for it even without braces?
    pub is_bare: bool,
}

/// What is known about a pattern besides its text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    /// The notation that the user has chosen.
    pub syntax: Option<Syntax>,
    /// In a rule file, what `{NAME}` stands for.
    pub definitions: Option<&'a FxHashMap<String, Definition>>,
    /// Is it defined with `:=`, as on a slide?
    pub is_slide: bool,
    /// The string to be matched, which may show that `0` was meant as a digit.
    pub subject: &'a str,
}
