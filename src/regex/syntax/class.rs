//! Escapes and `[…]` sets, which both notations share.

use crate::regex::CharSet;
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

/// The ASCII classes of POSIX, as pairs of first and last character.
fn named(name: &str) -> Option<CharSet> {
    let bounds = match name {
        "alpha" => "AZaz",
        "digit" => "09",
        "alnum" => "09AZaz",
        "word" => "09AZ__az",
        "upper" => "AZ",
        "lower" => "az",
        "space" => "\t\r  ",
        "blank" => "\t\t  ",
        "punct" => "!/:@[`{~",
        "xdigit" => "09AFaf",
        "cntrl" => "\0\x1f\x7f\x7f",
        "print" => " ~",
        "graph" => "!~",
        _ => return None,
    };
    Some(CharSet::new(bounds.as_bytes().chunks(2).map(|pair| (pair[0] as char, pair[1] as char))))
}

/// Reads from a backslash.
pub(super) fn escape(cursor: &mut Cursor) -> Result<CharSet> {
    let start = cursor.at;
    cursor.bump();
    let Some(c) = cursor.bump() else {
        return Err(Problem::at(cursor.since(start), "nothing follows this backslash")
            .hint("for the character, write `\\\\`"));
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
    let meant = match c {
        'n' => Ok('\n'),
        't' => Ok('\t'),
        'r' => Ok('\r'),
        'f' => Ok('\x0c'),
        'v' => Ok('\x0b'),
        '0' => Ok('\0'),
        'x' | 'u' => code_point(cursor, if c == 'x' { 2 } else { 4 })
            .ok_or("write a character code as \\x41 or \\u{41}"),
        '1'..='9' | 'k' => {
            Err("back-references are not supported: no regular expression can express them")
        }
        'b' | 'B' | 'A' | 'Z' | 'z' => Err("look-around and word boundaries are not supported"),
        _ if c.is_ascii_alphabetic() => Err("there is no such escape"),
        _ => Ok(c),
    };
    meant.map(CharSet::single).map_err(|message| Problem::at(cursor.since(start), message))
}

fn code_point(cursor: &mut Cursor, length: usize) -> Option<char> {
    let digits = if cursor.eat("{") {
        Some(cursor.take_while(|c| c.is_ascii_hexdigit())).filter(|_| cursor.eat("}"))?
    } else {
        cursor
            .rest()
            .get(..length)
            .filter(|digits| digits.bytes().all(|b| b.is_ascii_hexdigit()) && cursor.eat(digits))?
    };
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// Reads from a `[`. As in POSIX, a `]` that comes first is a member.
pub(super) fn bracketed(cursor: &mut Cursor) -> Result<CharSet> {
    let opening = cursor.here();
    cursor.bump();
    let negated = cursor.eat("^");
    let mut ranges = Vec::new();
    while ranges.is_empty() || !cursor.eat("]") {
        let start = cursor.at;
        let unclosed = || {
            Problem::at(opening, "this `[` is never closed").hint("for the character, write `\\[`")
        };
        let first = member(cursor)?.ok_or_else(unclosed)?;
        match first.as_single() {
            Some(low) if !cursor.sees("-]") && cursor.eat("-") => {
                match member(cursor)?.ok_or_else(unclosed)?.as_single() {
                    Some(high) if low <= high => ranges.push((low, high)),
                    Some(_) => {
                        return Err(Problem::at(cursor.since(start), "this range runs backwards"));
                    }
                    None => {
                        return Err(Problem::at(
                            cursor.since(start),
                            "a range must end in a single character",
                        ));
                    }
                }
            }
            _ => ranges.extend(first.ranges()),
        }
    }
    let members = CharSet::new(ranges);
    Ok(if negated { members.complement() } else { members })
}

fn member(cursor: &mut Cursor) -> Result<Option<CharSet>> {
    let mut ahead = *cursor;
    if ahead.eat("[:") {
        let name = ahead.take_while(|c| c.is_ascii_alphabetic());
        if ahead.eat(":]") {
            let unknown =
                Problem::at(ahead.since(cursor.at), format!("there is no class {}", cite(name)));
            *cursor = ahead;
            return named(name)
                .map(Some)
                .ok_or(unknown.hint("try alpha, digit, alnum, upper, lower, space or punct"));
        }
    }
    if cursor.sees("\\") {
        escape(cursor).map(Some)
    } else {
        Ok(cursor.bump().map(CharSet::single))
    }
}
