//! Escapes and `[…]` sets, which both notations share.

use crate::regex::CharSet;
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

/// The digits of `\x41` and of `\u0041`.
const BYTE_DIGITS: usize = 2;
const UNICODE_DIGITS: usize = 4;

/// The ASCII classes of POSIX.
pub(crate) fn named(name: &str) -> Option<CharSet> {
    let ranges: &[(char, char)] = match name {
        "alpha" => &[('A', 'Z'), ('a', 'z')],
        "digit" => &[('0', '9')],
        "alnum" => &[('0', '9'), ('A', 'Z'), ('a', 'z')],
        "word" => &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')],
        "upper" => &[('A', 'Z')],
        "lower" => &[('a', 'z')],
        "space" => &[('\t', '\r'), (' ', ' ')],
        "blank" => &[('\t', '\t'), (' ', ' ')],
        "punct" => &[('!', '/'), (':', '@'), ('[', '`'), ('{', '~')],
        "xdigit" => &[('0', '9'), ('A', 'F'), ('a', 'f')],
        "cntrl" => &[('\0', '\x1f'), ('\x7f', '\x7f')],
        "print" => &[(' ', '~')],
        "graph" => &[('!', '~')],
        _ => return None,
    };
    Some(CharSet::new(ranges.iter().copied()))
}

/// Reads from a backslash.
pub(crate) fn escape(cursor: &mut Cursor) -> Result<CharSet> {
    let start = cursor.at;
    cursor.bump();
    let Some(c) = cursor.bump() else {
        let problem = Problem::at(cursor.since(start), "nothing follows this backslash");
        return Err(problem.hint("for the character, write `\\\\`"));
    };
    let class = match c.to_ascii_lowercase() {
        'd' => named("digit"),
        'w' => named("word"),
        's' => named("space"),
        _ => None,
    };
    if let Some(class) = class {
        return Ok(if c.is_ascii_uppercase() { class.complement() } else { class });
    }
    let bad_code = "write a character code as \\x41 or \\u{41}";
    let meant = match c {
        'n' => Ok('\n'),
        't' => Ok('\t'),
        'r' => Ok('\r'),
        'f' => Ok('\x0c'),
        'v' => Ok('\x0b'),
        '0' => Ok('\0'),
        'x' => code_point(cursor, BYTE_DIGITS).ok_or(bad_code),
        'u' => code_point(cursor, UNICODE_DIGITS).ok_or(bad_code),
        '1'..='9' | 'k' => {
            Err("back-references are not supported: no regular expression can express them")
        }
        'b' | 'B' | 'A' | 'Z' | 'z' => Err("look-around and word boundaries are not supported"),
        _ if c.is_ascii_alphabetic() => Err("there is no such escape"),
        _ => Ok(c),
    };
    meant.map(CharSet::single).map_err(|message| Problem::at(cursor.since(start), message))
}

/// Reads `length` hexadecimal digits, or any number of them in braces.
fn code_point(cursor: &mut Cursor, length: usize) -> Option<char> {
    let digits;
    if cursor.eat("{") {
        digits = cursor.take_while(|c| c.is_ascii_hexdigit());
        if !cursor.eat("}") {
            return None;
        }
    } else {
        digits = cursor.rest().get(..length)?;
        if !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return None;
        }
        cursor.eat(digits);
    }
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// Reads from a `[`. As in POSIX, a `]` that comes first is a member.
pub(crate) fn bracketed(cursor: &mut Cursor) -> Result<CharSet> {
    let opening = cursor.here();
    cursor.bump();
    let negated = cursor.eat("^");
    let mut ranges = Vec::new();
    while ranges.is_empty() || !cursor.eat("]") {
        let start = cursor.at;
        let first = member(cursor, opening)?;
        if let Some(low) = first.as_single()
            && !cursor.sees("-]")
            && cursor.eat("-")
        {
            let last = member(cursor, opening)?;
            ranges.push(range(low, &last, cursor.since(start))?);
        } else {
            ranges.extend(first.ranges());
        }
    }
    let members = CharSet::new(ranges);
    Ok(if negated { members.complement() } else { members })
}

fn range(low: char, last: &CharSet, span: Span) -> Result<(char, char)> {
    match last.as_single() {
        Some(high) if low <= high => Ok((low, high)),
        Some(_) => Err(Problem::at(span, "this range runs backwards")),
        None => Err(Problem::at(span, "a range must end in a single character")),
    }
}

/// Reads a character, an escape or a `[:class:]` of the set that begins at `opening`.
fn member(cursor: &mut Cursor, opening: Span) -> Result<CharSet> {
    let mut ahead = *cursor;
    if ahead.eat("[:") {
        let name = ahead.take_while(|c| c.is_ascii_alphabetic());
        if ahead.eat(":]") {
            let Some(class) = named(name) else {
                let message = format!("there is no class {}", cite(name));
                let hint = "try alpha, digit, alnum, upper, lower, space or punct";
                return Err(Problem::at(ahead.since(cursor.at), message).hint(hint));
            };
            *cursor = ahead;
            return Ok(class);
        }
    }
    if cursor.sees("\\") {
        return escape(cursor);
    }
    let Some(c) = cursor.bump() else {
        let problem = Problem::at(opening, "this `[` is never closed");
        return Err(problem.hint("for the character, write `\\[`"));
    };
    Ok(CharSet::single(c))
}
