//! String constants, with Java's escapes.

use super::words::Word;
use crate::source::cursor::Cursor;
use crate::source::{Problem, Result};

const OCTAL: u32 = 8;
const MOST_OCTAL_DIGITS: usize = 3;
const HEXADECIMAL: u32 = 16;
const UNICODE_DIGITS: usize = 4;

/// What a word in quotes stands for.
pub(super) fn read(word: Word) -> Result<String> {
    let mut inner = Cursor::new(&word.text[1..word.text.len() - 1]);
    // An escape may stand for half of a character, so the string is put together in UTF-16.
    let mut units = Vec::new();
    while let Some(c) = inner.bump() {
        if c == '\\' {
            units.push(
                escape(&mut inner)
                    .ok_or_else(|| Problem::at(word.span, "there is no such escape"))?,
            );
        } else {
            units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
        }
    }
    Ok(String::from_utf16_lossy(&units))
}

/// Reads what follows a backslash.
fn escape(line: &mut Cursor) -> Option<u16> {
    if line.peek()?.is_digit(OCTAL) {
        return (1..=MOST_OCTAL_DIGITS).rev().find_map(|length| code(line, length, OCTAL));
    }
    let meant = match line.bump()? {
        'u' => return code(line, UNICODE_DIGITS, HEXADECIMAL),
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'b' => '\x08',
        'f' => '\x0c',
        itself @ ('"' | '\'' | '\\') => itself,
        _ => return None,
    };
    Some(meant as u16)
}

/// Takes a number of exactly `length` digits, or nothing.
fn code(line: &mut Cursor, length: usize, radix: u32) -> Option<u16> {
    let digits = line.rest().get(..length)?;
    let code = u16::from_str_radix(digits, radix).ok()?;
    line.eat(digits);
    Some(code)
}
