//! Keeps users' text from acting on the terminal that shows it.

use std::borrow::Cow;
use std::fmt::Display;

/// Control characters, and the invisible ones that reorder or hide text.
pub(crate) fn is_unprintable(c: char) -> bool {
    let is_zero_width = matches!(c, '\u{ad}' | '\u{200b}' | '\u{2060}'..='\u{206f}' | '\u{feff}');
    let sets_direction = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}');
    let breaks_line = matches!(c, '\u{2028}' | '\u{2029}');
    let is_no_character = matches!(c, '\u{fffe}' | '\u{ffff}' | '\u{10fffe}'..);
    c.is_control() || is_zero_width || sets_direction || breaks_line || is_no_character
}

pub(crate) fn push_visible(out: &mut String, c: char) {
    match c {
        '\n' => out.push_str("\\n"),
        '\t' => out.push_str("\\t"),
        '\r' => out.push_str("\\r"),
        _ if is_unprintable(c) => out.extend(c.escape_unicode()),
        _ => out.push(c),
    }
}

/// `text` with its unprintable characters as escapes.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len() + 4);
    for c in text.chars() {
        push_visible(&mut out, c);
    }
    Cow::Owned(out)
}

/// The first `most` characters, made visible, with `…` if more follow.
pub(crate) fn excerpt(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", visible(&text[..cut])),
        None => visible(text).into_owned(),
    }
}

/// Users' text as a message cites it.
pub(crate) fn cite(text: &str) -> String {
    const MOST_CHARS: usize = 40;
    format!("`{}`", excerpt(text, MOST_CHARS))
}

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let mut out = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    out
}

/// `1 tree`, `2 trees`.
pub(crate) fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `a, b or c`, cut short when the list is long.
pub(crate) fn either(items: &[String]) -> String {
    const MOST: usize = 12;
    const NAMED_OF_MANY: usize = 10;
    match items {
        [] => "nothing".into(),
        [only] => only.clone(),
        _ if items.len() > MOST => {
            let (named, others) = items.split_at(NAMED_OF_MANY);
            format!("{} or {} others", named.join(", "), others.len())
        }
        [most @ .., last] => format!("{} or {last}", most.join(", ")),
    }
}
