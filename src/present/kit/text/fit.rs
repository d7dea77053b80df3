//! Fitting styled text into columns: measuring, padding, cutting and wrapping.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::{Line, Link, Piece, Role, styled};
use crate::present::kit::glyphs::Glyphs;

/// The widest character takes this many columns, so wrapping to less would never end.
const WIDEST_CHARACTER: usize = 2;

/// Counted a grapheme at a time, as the terminal's cells are filled.
fn width_of(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.graphemes(true).map(UnicodeWidthStr::width).sum()
    }
}

impl Line {
    pub fn width(&self, glyphs: Glyphs) -> usize {
        self.0.iter().map(|piece| width_of(&glyphs.spell(&piece.text))).sum()
    }

    /// The width without the blanks or the stretch of a [`divider`] at its end.
    pub fn inked_width(&self, glyphs: Glyphs) -> usize {
        width_of(&glyphs.spell(self.plain().trim_end_matches([' ', '─'])))
    }

    /// The line as it is put out.
    pub fn spelt(mut self, glyphs: Glyphs) -> Line {
        for piece in &mut self.0 {
            if let Cow::Owned(text) = glyphs.spell(&piece.text) {
                piece.text = text.into();
            }
        }
        self
    }

    /// What a click on this column picks.
    pub fn link_at(&self, column: usize, glyphs: Glyphs) -> Option<Link> {
        let (_, from_column) = self.clone().split_at(column, glyphs);
        from_column.0.iter().find(|piece| !piece.text.is_empty())?.link
    }

    pub fn padded(self, width: usize, glyphs: Glyphs) -> Line {
        let missing = width.saturating_sub(self.width(glyphs));
        self.then(Line::blanks(missing))
    }

    pub fn right_aligned(self, width: usize, glyphs: Glyphs) -> Line {
        Line::blanks(width.saturating_sub(self.width(glyphs))).then(self)
    }

    /// The longest start that fits in `width` columns, and the rest.
    pub fn split_at(self, width: usize, glyphs: Glyphs) -> (Line, Line) {
        let mut start = self.spelt(glyphs);
        let Some((piece, offset)) = start.first_beyond(width) else {
            return (start, Line::default());
        };
        let mut rest = start.0.split_off(piece);
        start.0.push(Piece { text: rest[0].text.drain(..offset).collect(), ..rest[0] });
        (start, Line(rest))
    }

    /// The first grapheme that does not fit in `width` columns: its piece, and its offset there.
    fn first_beyond(&self, width: usize) -> Option<(usize, usize)> {
        let mut column = 0;
        for (index, piece) in self.0.iter().enumerate() {
            for (offset, grapheme) in piece.text.grapheme_indices(true) {
                column += grapheme.width();
                if column > width {
                    return Some((index, offset));
                }
            }
        }
        None
    }

    /// Cut to `width` columns, with `…` in the last if anything is lost.
    pub fn clipped(self, width: usize, glyphs: Glyphs) -> Line {
        if self.width(glyphs) <= width {
            return self;
        }
        if width == 0 {
            return Line::default();
        }
        let (kept, _) = self.split_at(width - 1, glyphs);
        kept.and(Role::Cut, "…")
    }

    /// The same, for a mention of something that stands in full elsewhere, so that nothing is lost.
    pub fn shortened(self, width: usize, glyphs: Glyphs) -> Line {
        let mut line = self.clipped(width, glyphs);
        if let Some(last) = line.0.last_mut()
            && last.role == Role::Cut
        {
            last.role = Role::Faint;
        }
        line
    }

    /// Cut to `width` columns, keeping the end.
    pub fn clipped_left(self, width: usize, glyphs: Glyphs) -> Line {
        let excess = self.width(glyphs).saturating_sub(width);
        if excess == 0 {
            return self;
        }
        let (_, kept) = self.split_at(excess + 1, glyphs);
        styled![Cut "…"].then(kept).clipped(width, glyphs)
    }

    /// Broken into lines of `width` columns, at blanks or else commas where there are any.
    pub fn wrapped(self, width: usize, glyphs: Glyphs) -> Vec<Line> {
        self.wrapped_under(0, width, glyphs)
    }

    /// The same, with `indent` blanks before each line but the first.
    pub fn wrapped_under(self, indent: usize, width: usize, glyphs: Glyphs) -> Vec<Line> {
        let width = width.max(WIDEST_CHARACTER);
        let mut lines = Vec::new();
        let mut rest = self;
        loop {
            let (head, tail) = rest.split_at(width, glyphs);
            if tail.0.is_empty() || head.width(glyphs) == 0 {
                lines.push(head);
                return lines;
            }
            if tail.0[0].text.starts_with(' ') && !ends_in_citation(&head.plain()) {
                // The line ends with a word, and the blank after it is dropped.
                lines.push(head);
                (_, rest) = tail.split_at(1, glyphs);
            } else {
                // A break early in the line would waste more than it is worth.
                let earliest = (width / 3).max(indent);
                let cut = last_break(&head.plain(), earliest).unwrap_or(width);
                let (line, carried) = head.split_at(cut, glyphs);
                lines.push(line);
                rest = carried.then(tail);
            }
            if indent > 0 && indent < width / 2 {
                rest = Line::blanks(indent).then(rest);
            }
        }
    }
}

/// The column after the last blank, or else after the last comma, if that is past `earliest`.
/// A citation is kept whole if it can be.
fn last_break(text: &str, earliest: usize) -> Option<usize> {
    let mut blanks = text.rmatch_indices(' ').map(|(offset, _)| offset);
    let outside = blanks.find(|&offset| !ends_in_citation(&text[..offset]));
    [outside, text.rfind(' '), text.rfind(',')]
        .into_iter()
        .flatten()
        .map(|offset| width_of(&text[..=offset]))
        .find(|&column| column > earliest)
}

fn ends_in_citation(text: &str) -> bool {
    text.matches('`').count() % 2 == 1
}

/// `lines` with `label` before the first, and as many blanks before the others.
pub(crate) fn hanging(label: Line, lines: Vec<Line>, glyphs: Glyphs) -> Vec<Line> {
    let blanks = std::iter::repeat(Line::blanks(label.width(glyphs)));
    let margins = std::iter::once(label).chain(blanks);
    margins.zip(lines).map(|(margin, line)| margin.then(line)).collect()
}

/// `label`, then `text` wrapped in what is left of `width`.
pub(crate) fn labelled(label: Line, text: Line, width: usize, glyphs: Glyphs) -> Vec<Line> {
    let lines = text.wrapped(width.saturating_sub(label.width(glyphs)), glyphs);
    hanging(label, lines, glyphs)
}

/// As many items on a line as fit. One is broken only if it is too long for a line of its own.
pub(crate) fn flowed(
    items: impl IntoIterator<Item = Line>,
    width: usize,
    glyphs: Glyphs,
) -> Vec<Line> {
    const GAP: usize = 3;
    const CONTINUATION: usize = 2;
    let mut lines: Vec<Line> = Vec::new();
    for item in items {
        match lines.pop_if(|last| last.width(glyphs) + GAP + item.width(glyphs) <= width) {
            Some(last) => lines.push(last.then(Line::blanks(GAP)).then(item)),
            None => lines.extend(item.wrapped_under(CONTINUATION, width, glyphs)),
        }
    }
    lines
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
    use Glyphs::{Ascii, Unicode};

    fn plain(lines: &[Line]) -> Vec<String> {
        lines.iter().map(Line::plain).collect()
    }

    #[test]
    fn wide_and_combining_characters_keep_their_columns() {
        let line = styled![Plain "日本e\u{301}x", Name "\x1b"];
        assert_eq!(line.width(Unicode), 12);
        assert_eq!(line.clone().clipped(4, Unicode).plain(), "日…");
        assert_eq!(plain(&line.wrapped(3, Unicode))[..2], ["日", "本e\u{301}"]);
    }

    #[test]
    fn lines_break_at_blanks_or_else_at_commas() {
        let words = styled![Plain "one two three"].wrapped(8, Unicode);
        assert_eq!(plain(&words), ["one two ", "three"]);
        let set = styled![Plain "{10,11,12,13}"].wrapped_under(2, 8, Unicode);
        assert_eq!(plain(&set), ["{10,11,", "  12,13}"]);
    }

    #[test]
    fn a_citation_moves_whole_to_the_next_line() {
        let lines = styled![Plain "it derives `a b c`"].wrapped(15, Unicode);
        assert_eq!(plain(&lines), ["it derives ", "`a b c`"]);
    }

    #[test]
    fn text_is_measured_as_it_will_be_spelt() {
        let rule = styled![Plain "A → ε"];
        assert_eq!(rule.width(Unicode), 5);
        assert_eq!(rule.width(Ascii), 8);
        assert_eq!(plain(&rule.wrapped(5, Ascii)), ["A -> ", "eps"]);
    }
}
