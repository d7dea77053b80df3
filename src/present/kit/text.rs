//! Styled text. Everything shown passes through [`Line::push`], which turns control characters
//! into escapes, so users' text cannot act on the terminal.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::glyphs::Glyphs;
use crate::source::Span;
use crate::source::escape::visible;

/// What a piece of text is. A theme gives each role its look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Plain,
    Faint,
    Heading,
    Keyword,
    Name,
    Number,
    Literal,
    Operator,
    Comment,
    Rule,
    Good,
    Warning,
    Bad,
    Key,
    Tab,
}

/// Why a piece of text stands out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mark {
    #[default]
    None,
    /// What this step is about.
    Changed,
    /// Belongs to what is selected, or is the handle of a derivation.
    Linked,
    Dropped,
    Wrong,
}

/// What ties things in different panes together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    Text(Span),
    State(usize),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Piece {
    pub text: String,
    pub role: Role,
    pub mark: Mark,
    pub link: Option<Link>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Line(pub Vec<Piece>);

/// `styled![Keyword "if", Plain name]` makes a [`Line`].
macro_rules! styled {
    ($($role:ident $text:expr),* $(,)?) => {
        $crate::present::kit::text::Line::default()$(.and($crate::present::kit::text::Role::$role, &$text))*
    };
}
pub(crate) use styled;

/// Counted a grapheme at a time, as the terminal's cells are filled.
fn width_of(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.graphemes(true).map(UnicodeWidthStr::width).sum()
    }
}

impl Line {
    pub fn push(&mut self, role: Role, text: &str) {
        let text = visible(text).into_owned();
        self.0.push(Piece { text, role, ..Piece::default() });
    }

    pub fn and(mut self, role: Role, text: impl AsRef<str>) -> Line {
        self.push(role, text.as_ref());
        self
    }

    pub fn then(mut self, more: Line) -> Line {
        self.0.extend(more.0);
        self
    }

    /// A sentence, with what stands between backquotes picked out.
    pub fn prose(role: Role, text: &str) -> Line {
        let mut parts = text.split('`').enumerate().peekable();
        let mut line = Line::default();
        while let Some((index, part)) = parts.next() {
            match (index % 2, parts.peek()) {
                (0, _) => line.push(role, part),
                (_, None) => line.push(role, &format!("`{part}")),
                (_, Some(_)) => line.push(
                    if role == Role::Plain { Role::Literal } else { role },
                    &format!("`{part}`"),
                ),
            }
        }
        line
    }

    pub fn joined(parts: impl IntoIterator<Item = Line>, separator: &str) -> Line {
        parts
            .into_iter()
            .reduce(|line, part| line.and(Role::Plain, separator).then(part))
            .unwrap_or_default()
    }

    pub fn marked(mut self, mark: Mark) -> Line {
        self.0.iter_mut().for_each(|piece| piece.mark = mark);
        self
    }

    pub fn marked_if(self, condition: bool, mark: Mark) -> Line {
        if condition { self.marked(mark) } else { self }
    }

    pub fn with_role(mut self, role: Role) -> Line {
        self.0.iter_mut().for_each(|piece| piece.role = role);
        self
    }

    pub fn linked(mut self, link: Link) -> Line {
        self.0.iter_mut().for_each(|piece| piece.link = Some(link));
        self
    }

    pub fn width(&self, glyphs: Glyphs) -> usize {
        self.0.iter().map(|piece| width_of(&glyphs.spell(&piece.text))).sum()
    }

    /// The line as it is put out.
    pub fn spelt(mut self, glyphs: Glyphs) -> Line {
        for piece in &mut self.0 {
            if let Cow::Owned(text) = glyphs.spell(&piece.text) {
                piece.text = text;
            }
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|piece| piece.text.is_empty())
    }

    pub fn plain(&self) -> String {
        self.0.iter().map(|piece| piece.text.as_str()).collect()
    }

    /// Does it hold something that this step is about?
    pub fn is_marked(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece.mark, Mark::Changed | Mark::Wrong))
    }

    pub fn link_at(&self, column: usize, glyphs: Glyphs) -> Option<Link> {
        self.clone().split_at(column, glyphs).1.0.iter().find(|piece| !piece.text.is_empty())?.link
    }

    pub fn padded(self, width: usize, glyphs: Glyphs) -> Line {
        let missing = width.saturating_sub(self.width(glyphs));
        self.and(Role::Plain, " ".repeat(missing))
    }

    pub fn right_aligned(self, width: usize, glyphs: Glyphs) -> Line {
        styled![Plain " ".repeat(width.saturating_sub(self.width(glyphs)))].then(self)
    }

    /// The longest start that fits in `width` columns, and the rest.
    pub fn split_at(mut self, mut width: usize, glyphs: Glyphs) -> (Line, Line) {
        self = self.spelt(glyphs);
        for index in 0..self.0.len() {
            let text = &self.0[index].text;
            let mut fits = |(_, grapheme): &(usize, &str)| {
                width.checked_sub(grapheme.width()).map(|left| width = left).is_some()
            };
            if let Some((cut, _)) = text.grapheme_indices(true).find(|grapheme| !fits(grapheme)) {
                let mut rest = self.0.split_off(index);
                self.0.push(Piece { text: rest[0].text.drain(..cut).collect(), ..rest[0] });
                return (self, Line(rest));
            }
        }
        (self, Line::default())
    }

    /// Cut to `width` columns, with `…` in the last if anything is lost.
    pub fn clipped(self, width: usize, glyphs: Glyphs) -> Line {
        if self.width(glyphs) <= width {
            self
        } else {
            self.split_at(width.saturating_sub(1), glyphs)
                .0
                .and(Role::Faint, if width > 0 { "…" } else { "" })
        }
    }

    /// The same, but keeping the end.
    pub fn clipped_left(self, width: usize, glyphs: Glyphs) -> Line {
        let excess = self.width(glyphs).saturating_sub(width);
        if excess == 0 {
            self
        } else {
            styled![Faint "…"].then(self.split_at(excess + 1, glyphs).1).clipped(width, glyphs)
        }
    }

    /// Broken into lines of `width` columns, at blanks or else commas where there are any.
    pub fn wrapped(self, width: usize, glyphs: Glyphs) -> Vec<Line> {
        self.wrapped_under(0, width, glyphs)
    }

    /// The same, with `indent` blanks before each line but the first.
    pub fn wrapped_under(mut self, indent: usize, width: usize, glyphs: Glyphs) -> Vec<Line> {
        let (width, mut lines) = (width.max(2), Vec::new());
        loop {
            let (head, tail) = self.split_at(width, glyphs);
            if tail.0.is_empty() || head.width(glyphs) == 0 {
                lines.push(head);
                return lines;
            }
            let text = head.plain();
            let next_is_blank = tail.0[0].text.starts_with(' ');
            let after = |sign| {
                text.rfind(sign)
                    .map(|at| width_of(&text[..=at]))
                    .filter(|&cut| cut > (width / 3).max(indent))
            };
            let cut = after(' ').or_else(|| after(',')).filter(|_| !next_is_blank);
            let (line, carried) = head.split_at(cut.unwrap_or(width), glyphs);
            lines.push(line);
            self = if next_is_blank { tail.split_at(1, glyphs).1 } else { carried.then(tail) };
            if indent > 0 && indent < width / 2 {
                self = Line::default().padded(indent, glyphs).then(self);
            }
        }
    }
}

/// `lines` with `label` before the first, and as many blanks before the others.
pub(crate) fn hanging(label: Line, lines: Vec<Line>, glyphs: Glyphs) -> Vec<Line> {
    let blanks = std::iter::repeat(styled![Plain " ".repeat(label.width(glyphs))]);
    std::iter::once(label).chain(blanks).zip(lines).map(|(label, line)| label.then(line)).collect()
}

/// `label`, then `text` wrapped in what is left of `width`.
pub(crate) fn labelled(label: Line, text: Line, width: usize, glyphs: Glyphs) -> Vec<Line> {
    let lines = text.wrapped(width.saturating_sub(label.width(glyphs)), glyphs);
    hanging(label, lines, glyphs)
}

/// A rule across a pane, with a caption.
pub(crate) fn divider(caption: &str, width: usize, glyphs: Glyphs) -> Line {
    let start = styled![Faint "─ ", Faint caption, Faint " "].clipped(width, glyphs);
    let rest = "─".repeat(width.saturating_sub(start.width(glyphs)));
    start.and(Role::Faint, rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_and_combining_characters_keep_their_columns() {
        let line = styled![Plain "日本e\u{301}x", Name "\x1b"];
        assert_eq!(line.width(crate::present::kit::glyphs::Glyphs::Unicode), 12);
        assert_eq!(
            line.clone().clipped(4, crate::present::kit::glyphs::Glyphs::Unicode).plain(),
            "日…"
        );
        let lines: Vec<_> = line
            .wrapped(3, crate::present::kit::glyphs::Glyphs::Unicode)
            .iter()
            .map(Line::plain)
            .collect();
        assert_eq!(lines[..2], ["日", "本e\u{301}"]);
        assert_eq!(
            styled![Plain "one two three"]
                .wrapped(8, crate::present::kit::glyphs::Glyphs::Unicode)
                .iter()
                .map(Line::plain)
                .collect::<Vec<_>>(),
            ["one two ", "three"]
        );
        let lines = styled![Plain "{10,11,12,13}"].wrapped_under(
            2,
            8,
            crate::present::kit::glyphs::Glyphs::Unicode,
        );
        assert_eq!(lines.iter().map(Line::plain).collect::<Vec<_>>(), ["{10,11,", "  12,13}"]);
    }
}
