//! What an edge reads: `a`, `'-'`, `\n`, `[a-z]`, `0-9`, `ALL` or `ε`, or a list of those.

use crate::regex::CharSet;
use crate::regex::syntax::class;
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

/// The ways to write ε, each before any that it begins with.
const EMPTY: [&str; 7] = ["epsilon", "eps", "lambda", "ε", "ϵ", "ɛ", "λ"];

#[derive(Clone, Default)]
pub(super) struct Reads {
    pub chars: CharSet,
    pub is_epsilon: bool,
}

impl Reads {
    pub fn chars(chars: CharSet) -> Reads {
        Reads { chars, is_epsilon: false }
    }

    pub fn nothing() -> Reads {
        Reads { chars: CharSet::default(), is_epsilon: true }
    }

    pub fn add(&mut self, more: &Reads) {
        self.chars = self.chars.union(&more.chars);
        self.is_epsilon |= more.is_epsilon;
    }
}

/// All that is left under the cursor, with commas between its items.
pub(super) fn list(mut cursor: Cursor) -> Result<Reads> {
    let mut reads = Reads::default();
    loop {
        cursor.skip_blanks();
        let start = cursor.at;
        reads.add(&item(&mut cursor)?);
        cursor.skip_blanks();
        if cursor.at_end() {
            return Ok(reads);
        }
        if !cursor.eat(",") {
            cursor.take_while(|c| c != ',');
            let written = cite(cursor.text[start..cursor.at].trim_end());
            let problem =
                Problem::at(cursor.since(start), format!("{written} is not one character"));
            return Err(
                problem.hint("an edge reads one character; for any of several, write `a,b`")
            );
        }
    }
}

pub(super) fn item(cursor: &mut Cursor) -> Result<Reads> {
    if EMPTY.iter().any(|empty| cursor.eat(empty)) {
        return Ok(Reads::nothing());
    }
    if cursor.eat("ALL") {
        return Ok(Reads::chars(CharSet::all()));
    }
    if let Some(chars) = quoted(cursor) {
        return Ok(Reads::chars(chars));
    }
    let mut next = cursor.rest().chars();
    let chars = match (next.next(), next.next(), next.next()) {
        (None, ..) => return Err(Problem::at(cursor.here(), "a character is missing here")),
        // On their own they are just characters, as a table prints them.
        (Some('['), Some(second), third) if !is_gap(second, third) => class::bracketed(cursor)?,
        (Some('\\'), Some(second), _) if !second.is_whitespace() => class::escape(cursor)?,
        (Some(low), Some('-'), Some(high)) if low < high && high.is_alphanumeric() => {
            cursor.at += low.len_utf8() + "-".len() + high.len_utf8();
            CharSet::new([(low, high)])
        }
        (Some(only), ..) => {
            cursor.bump();
            CharSet::single(only)
        }
    };
    Ok(Reads::chars(chars))
}

/// Two columns of a table stand two blanks apart, where `[ a]` has one.
fn is_gap(next: char, after: Option<char>) -> bool {
    next.is_whitespace() && after.is_none_or(char::is_whitespace)
}

fn quoted(cursor: &mut Cursor) -> Option<CharSet> {
    let mut ahead = *cursor;
    let quote = ["'", "\""].into_iter().find(|quote| ahead.eat(quote))?;
    let chars = if ahead.sees("\\") {
        class::escape(&mut ahead).ok()?
    } else {
        CharSet::single(ahead.bump()?)
    };
    if !ahead.eat(quote) {
        return None;
    }
    *cursor = ahead;
    Some(chars)
}
