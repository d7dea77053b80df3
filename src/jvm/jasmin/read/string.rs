//! String constants, with Java's escapes.

use std::rc::Rc;

use crate::source::cursor::Cursor;
use crate::source::{Problem, Result};

const OCTAL: u32 = 8;
const MOST_OCTAL_DIGITS: usize = 3;
const HEXADECIMAL: u32 = 16;
const UNICODE_DIGITS: usize = 4;

/// Reads the constant whose opening quote is next on the line.
pub(super) fn read(line: &mut Cursor) -> Result<Rc<str>> {
    let start = line.at;
    line.bump();
    let quote = line.since(start);
    // An escape may stand for half of a character, so the string is put together in UTF-16.
    let mut units = Vec::new();
    loop {
        let at = line.at;
        match line.bump() {
            Some('"') => return Ok(String::from_utf16_lossy(&units).into()),
            Some('\\') => match escape(line) {
                Some(unit) => units.push(unit),
                None => return Err(Problem::at(line.since(at), "there is no such escape")),
            },
            Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            None => {
                let problem = Problem::at(quote, "this string is never closed");
                return Err(problem.hint("a line end is written `\\n`"));
            }
        }
    }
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
