//! A place in a text that is being read, shared by the readers of every notation.

use super::{Span, char_span};

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        Cursor { text, at: 0 }
    }

    /// Reads only `span`, but keeps the offsets of the whole text.
    pub fn over(text: &'a str, span: Span) -> Cursor<'a> {
        Cursor { text: &text[..span.end()], at: span.start() }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn at_end(&self) -> bool {
        self.at == self.text.len()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn sees(&self, prefix: &str) -> bool {
        self.rest().starts_with(prefix)
    }

    /// Takes the next character.
    pub fn bump(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.at += c.len_utf8();
        Some(c)
    }

    /// Moves past `prefix`, if that comes next.
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.sees(prefix);
        if found {
            self.at += prefix.len();
        }
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn skip_blanks(&mut self) {
        self.take_while(char::is_whitespace);
    }

    /// Moves to just after the next `end`, if there is one.
    pub fn skip_past(&mut self, end: &str) -> bool {
        let Some(distance) = self.rest().find(end) else { return false };
        self.at += distance + end.len();
        true
    }

    /// What has been read from `start` on.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    /// The next character.
    pub fn here(&self) -> Span {
        char_span(self.text, self.at)
    }
}

pub(crate) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
