//! Tells a comment from terminals such as `#`, `//` and `/*`.

use super::names::{EMPTY, Names};
use super::tokens::{Kind, Token};
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::cite;
use crate::source::{Problem, Span};

/// The end of a longer comment is not looked for, or a file full of `/*` would take quadratic time.
const LONGEST_BLOCK: usize = 20_000;
/// So many bytes tell whether the rest of a line is prose.
const LOOKED_AT: usize = 200;

pub(super) enum Marker {
    None,
    /// With the offset of its end.
    Comment(usize),
    /// A terminal that may have been meant to begin a comment.
    Doubtful(Problem),
}

/// `previous` is the token before the cursor on its line.
pub(super) fn at(cursor: Cursor, previous: Option<&Token>, names: &Names) -> Marker {
    let is_in_word = |token: &Token| token.span.end() == cursor.at && !token.is_sign(";");
    if previous.is_some_and(is_in_word) {
        return Marker::None;
    }
    for (opening, closing) in [("/*", "*/"), ("(*", "*)")] {
        if cursor.sees(opening) {
            return block(cursor, closing, previous, names);
        }
    }
    let marker = ["//", "#", "```"].into_iter().find(|marker| cursor.sees(marker));
    match (marker, previous) {
        (Some(_), None) => to_the_end_of_the_line(cursor),
        (Some(marker @ ("//" | "#")), Some(previous)) => trailing(cursor, marker, previous, names),
        _ => Marker::None,
    }
}

fn to_the_end_of_the_line(mut cursor: Cursor) -> Marker {
    cursor.take_while(|c| c != '\n');
    Marker::Comment(cursor.at)
}

fn ahead(cursor: Cursor<'_>, skipped: usize, most: usize) -> &str {
    &cursor.text[cursor.at + skipped..cursor.text.floor_char_boundary(cursor.at + most)]
}

/// The words of `text` that could hardly be symbols of this grammar.
fn prose(text: &str, names: &Names) -> usize {
    let words = text.split(|c| !is_name_char(c));
    words.filter(|&word| word.chars().count() > 1 && !names.contains(word)).count()
}

fn block(cursor: Cursor, closing: &str, previous: Option<&Token>, names: &Names) -> Marker {
    let Some((inside, _)) = ahead(cursor, closing.len(), LONGEST_BLOCK).split_once(closing) else {
        return Marker::None;
    };
    // As in the grammar of comments themselves, or in `op -> /* | */`.
    let is_symbols = prose(inside, names) == 0 && !inside.trim().is_empty();
    let spans_rules = inside.contains('\n') && (inside.contains("->") || inside.contains("::="));
    if previous.is_some() && (is_symbols || spans_rules) {
        return Marker::None;
    }
    Marker::Comment(cursor.at + inside.len() + 2 * closing.len())
}

fn trailing(cursor: Cursor, marker: &str, previous: &Token, names: &Names) -> Marker {
    let rest = ahead(cursor, marker.len(), LOOKED_AT).lines().next().unwrap_or_default();
    let words = prose(rest, names);
    if words == 0 || (marker == "#" && !rest.starts_with(char::is_whitespace)) {
        return Marker::None;
    }
    let is_set_off =
        cursor.at > previous.span.end() + 1 || cursor.text[..cursor.at].ends_with('\t');
    let ends_a_rule = EMPTY.contains(&previous.text.as_str()) || previous.is_sign(";");
    let reads_as_prose = !rest.contains('|') && (words > 1 || marker == "//");
    if !previous.is_arrow() && (is_set_off || ends_a_rule || reads_as_prose)
        || previous.kind == Kind::Quoted
    {
        return to_the_end_of_the_line(cursor);
    }
    let span = Span::new(cursor.at, cursor.at + marker.len());
    let warning = Problem::warning(span, format!("this {} is read as a terminal", cite(marker)));
    Marker::Doubtful(warning.hint("put two blanks before a comment, or the terminal in quotes"))
}
