//! Characters, sets, strings and counts as they are written in a pattern.

use crate::lexer::EOF;
use crate::present::kit::glyphs::Glyphs;
use crate::regex::value::{Length, Value};
use crate::regex::{CharSet, Count};
use crate::source::escape::{is_unprintable, push_visible};

/// The characters that need a backslash in a set.
const SPECIAL_IN_SET: &str = "[]\\^-";

/// Adds `c` in a form that can be seen, after a backslash if it is one of `special`.
pub(super) fn push_escaped(out: &mut String, c: char, special: &str, glyphs: Glyphs) {
    if special.contains(c) {
        out.push('\\');
    }
    // In ASCII our own `ε` becomes `eps`, which a user's must not.
    if glyphs == Glyphs::Ascii && !c.is_ascii() {
        out.extend(c.escape_unicode());
    } else {
        push_visible(out, c);
    }
}

/// Does the set run on to the last characters, as one written `[^…]` does? The very last stands for
/// the end of the file, so we ask for the one before it.
pub(super) fn is_open_ended(set: &CharSet) -> bool {
    set.contains('\u{10fffe}')
}

/// A set as it is written in a pattern.
pub(crate) fn set_text(set: &CharSet, glyphs: Glyphs) -> String {
    if let Some(c) = set.as_single() {
        let mut text = String::new();
        push_escaped(&mut text, c, "'\\", glyphs);
        return if c.is_alphabetic() && c != 'ε' { text } else { format!("'{text}'") };
    }
    if set.is_all() {
        "ALL".into()
    } else if set.is_empty() || (set.contains('\0') && is_open_ended(set)) {
        format!("[^{}]", members(&set.complement(), glyphs))
    } else {
        format!("[{}]", members(set, glyphs))
    }
}

/// A set with no ranges in it.
pub(crate) fn spelt_set(members: impl Iterator<Item = char>, glyphs: Glyphs) -> String {
    let mut out = String::new();
    for c in members {
        push_escaped(&mut out, c, SPECIAL_IN_SET, glyphs);
    }
    format!("[{out}]")
}

/// `a-z01`.
fn members(set: &CharSet, glyphs: Glyphs) -> String {
    let mut out = String::new();
    for &(low, high) in set.ranges() {
        push_escaped(&mut out, low, SPECIAL_IN_SET, glyphs);
        if high as u32 > low as u32 + 1 {
            out.push('-');
        }
        if high != low {
            push_escaped(&mut out, high, SPECIAL_IN_SET, glyphs);
        }
    }
    out
}

/// A set on an edge or over a column, where a lone character needs no quotes.
pub(crate) fn set_label(set: &CharSet, glyphs: Glyphs) -> String {
    match set.as_single() {
        Some(c) if !c.is_whitespace() && !is_unprintable(c) && c != 'ε' => c.into(),
        _ => set_text(set, glyphs),
    }
}

/// A character on its own, as in `der a`.
pub(crate) fn char_text(c: char, glyphs: Glyphs) -> String {
    if c == EOF { "eof".into() } else { set_label(&CharSet::single(c), glyphs) }
}

/// Characters as they stand between double quotes.
pub(super) fn for_quotes(chars: impl Iterator<Item = char>, glyphs: Glyphs) -> String {
    let mut out = String::new();
    for c in chars {
        push_escaped(&mut out, c, "\"\\", glyphs);
    }
    out
}

/// The first `most` characters in double quotes.
pub(crate) fn quoted(mut chars: impl Iterator<Item = char>, most: usize, glyphs: Glyphs) -> String {
    let shown = for_quotes(chars.by_ref().take(most), glyphs);
    let more = if chars.next().is_some() { "…" } else { "" };
    format!("\"{shown}{more}\"")
}

/// The start of the string that a value matched. Part of it may lie in rounds that were not built.
pub(crate) fn flattened(v: &Value, most: usize, glyphs: Glyphs) -> String {
    let start: Vec<char> = v.flatten().take(most).collect();
    let more = if start.len() < v.length() { "…" } else { "" };
    format!("\"{}{more}\"", for_quotes(start.into_iter(), glyphs))
}

pub(crate) fn count_text(count: Count) -> String {
    match count.max {
        Some(max) if max == count.min => format!("{{{max}}}"),
        Some(max) => format!("{{{},{max}}}", count.min),
        None => format!("{{{},}}", count.min),
    }
}
