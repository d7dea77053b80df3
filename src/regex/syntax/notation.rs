//! The two notations, and how it is decided which of them a pattern is in.

use rustc_hash::FxHashMap;

use super::class;
use crate::regex::Regex;
use crate::source::cursor::Cursor;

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
            if MATH_SIGNS.iter().any(|sign| cursor.sees(sign)) {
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

/// What is known about a pattern besides its text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    /// The notation that the user has chosen.
    pub syntax: Option<Syntax>,
    /// In a rule file, what `{NAME}` stands for.
    pub definitions: Option<&'a FxHashMap<String, Regex>>,
    /// The string to be matched, which may show that `0` was meant as a digit.
    pub subject: &'a str,
}
