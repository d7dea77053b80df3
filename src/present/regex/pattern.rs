//! How a pattern was read, for the top of the screen and of an export.

use super::terms::{Style, folded_line};
use crate::present::export::Figure;
use crate::present::kit::banner::warning_lines;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::scene::Look;
use crate::regex::syntax::{Pattern, Syntax, read_pattern};
use crate::source::{Result, Source, Span, boundary};

/// A pattern up to this size keeps every bracket.
const UNFOLDED_SIZE: usize = 16;

/// The pattern, any string with a part picked out, and any warning. `term` is the pattern if the
/// caller has written it.
pub(crate) fn banner(
    pattern: &Pattern,
    term: Option<Line>,
    string: Option<(&Source, Span)>,
    look: Look,
) -> Vec<Line> {
    let Look { width, glyphs, .. } = look;
    let label = styled![Faint " the pattern reads as  "];
    let string = string.map_or(Line::default(), |(text, marked)| {
        styled![Faint "   on  \""]
            .then(string_around(text, marked, width / 3, glyphs))
            .and(Role::Faint, "\"")
    });
    let term = match term {
        Some(term) => term,
        None if pattern.regex.size() > UNFOLDED_SIZE => folded_line(pattern.regex, width, glyphs),
        None => Style::full(glyphs).regex(pattern.regex).line(),
    };
    let room = width.saturating_sub(label.width(glyphs) + string.width(glyphs) + 1);
    let mut lines = vec![label.then(term.clipped(room, glyphs)).then(string)];
    lines.extend(warning_lines(&pattern.warnings, width, glyphs));
    lines
}

/// The string alone.
pub(crate) fn string_line(text: &Source, marked: Span, look: Look) -> Line {
    let string = string_around(text, marked, look.width / 2, look.glyphs);
    styled![Faint " on the string  \""].then(string).and(Role::Faint, "\"")
}

/// A pattern in `math` notation, with a sign of that notation if it has none and needs one to be
/// read back as it is meant.
pub(crate) fn unmistakable(text: String, glyphs: Glyphs) -> String {
    let read_as =
        |syntax| read_pattern(&Source::new("", &text), "", syntax).ok().map(|own| own.regex);
    let is_plain =
        text.contains(" + ") || text.contains('·') || read_as(None) == read_as(Some(Syntax::Math));
    match (text.as_str(), glyphs) {
        _ if is_plain => text,
        ("0", Glyphs::Unicode) => "∅".into(),
        ("1", Glyphs::Unicode) => "ε".into(),
        (_, Glyphs::Unicode) => text + " · ε",
        (_, Glyphs::Ascii) => text + " + 0",
    }
}

/// As much of the string as fits in `room`, with up to two thirds of it before the mark.
pub(super) fn string_around(source: &Source, marked: Span, room: usize, glyphs: Glyphs) -> Line {
    let text = &source.text;
    let bytes = room * char::MAX.len_utf8();
    let part = |from: usize, to: usize| &text[boundary(text, from)..boundary(text, to)];
    let before = part(marked.start().saturating_sub(bytes), marked.start());
    let after = part(marked.end(), marked.end() + bytes);
    styled![Literal before]
        .clipped_left(room * 2 / 3, glyphs)
        .then(styled![Literal source.slice(marked)].marked(Mark::Changed))
        .and(Role::Literal, after)
        .clipped(room, glyphs)
}

pub(crate) fn figure(pattern: &Pattern, glyphs: Glyphs) -> Result<Figure> {
    let title = format!("Pattern, read as {}", pattern.syntax.name());
    Figure::list(title, [unmistakable(Style::full(glyphs).regex_into(pattern.regex), glyphs)])
}
