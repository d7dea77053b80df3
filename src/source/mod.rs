//! Text as every other layer meets it: decoded, addressed by spans, and blamed in messages.

pub(crate) mod cursor;
pub(crate) mod encoding;
pub(crate) mod escape;
pub(crate) mod limits;
mod problem;
pub(crate) mod progress;

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

pub(crate) use problem::{Problem, Result, Severity};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The limits on source size keep offsets within 32 bits.
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// The gap just before `offset`.
    pub fn at(offset: usize) -> Span {
        Span::new(offset, offset)
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    pub fn overlaps(self, other: Span) -> bool {
        self.start < other.end && other.start < self.end
    }
}

/// A named text whose lines end in `\n`.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    line_starts: OnceCell<Vec<u32>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Rc<Source> {
        Rc::new(Source { name: name.into(), text: text.into(), line_starts: OnceCell::new() })
    }

    /// The last part of its name, if that is a path.
    pub fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let breaks = memchr::memchr_iter(b'\n', self.text.as_bytes());
            std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect()
        })
    }

    /// A final line end does not begin another line.
    pub fn line_count(&self) -> usize {
        self.line_starts().len() - usize::from(self.text.ends_with('\n'))
    }

    /// The line that holds `offset`, counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        let line = self.line_starts().partition_point(|&start| start as usize <= offset) - 1;
        line.min(self.line_count() - 1)
    }

    /// A line without its line end.
    pub fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        let end = starts.get(line + 1).map_or(self.text.len(), |&next| next as usize - 1);
        Span::new(starts[line] as usize, end)
    }

    /// Line and column as people count them: from 1, in characters.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let line = self.line_of(offset);
        let span = self.line_span(line);
        (line + 1, self.text[span.start()..offset.min(span.end())].chars().count() + 1)
    }

    /// The character at `offset`, or the gap at the end of the text.
    pub fn char_span(&self, offset: usize) -> Span {
        char_span(&self.text, offset)
    }
}

pub(crate) fn char_span(text: &str, offset: usize) -> Span {
    Span::new(offset, offset + text[offset..].chars().next().map_or(0, char::len_utf8))
}

/// The nearest character boundary at or before `offset`.
pub(crate) fn boundary(text: &str, offset: usize) -> usize {
    text.floor_char_boundary(offset)
}

/// The lines of `text` without their ends, each with its offset.
pub(crate) fn lines_with_offsets(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next_start = 0;
    text.split('\n').map(move |line| {
        let start = next_start;
        next_start += line.len() + 1;
        (start, line)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_count_characters_from_one() {
        let source = Source::new("t", "é=1\nλx\n");
        assert_eq!(source.line_count(), 2);
        assert_eq!(source.place(2), (1, 2));
        assert_eq!(source.place(7), (2, 2));
        assert_eq!(source.place(source.text.len()), (2, 3));
        assert_eq!(Source::new("t", "").place(0), (1, 1));
    }
}
