//! Cuts a line of Jasmin into words, and reads those that are numbers.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::string;
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Word<'_> {
    /// A decimal number, or after `0x` the 32 bits of one.
    pub fn number<N>(self, range: RangeInclusive<N>) -> Result<N>
    where
        N: TryFrom<i32> + PartialOrd + std::fmt::Display,
    {
        let value = match self.text.strip_prefix("0x") {
            Some(hex) => u32::from_str_radix(hex, 16).ok().map(u32::cast_signed),
            None => self.text.parse().ok(),
        };
        if let Some(value) = value
            && let Ok(value) = N::try_from(value)
            && range.contains(&value)
        {
            return Ok(value);
        }
        let (least, most) = range.into_inner();
        let message = format!("expected a number from {least} to {most}, not {}", cite(self.text));
        let problem = Problem::at(self.span, message);
        if self.text.contains(';') {
            return Err(problem.hint("put a blank before the `;` of a comment"));
        }
        Err(problem)
    }
}

/// The words of a line up to its comment. A `;` inside a word is part of a descriptor.
pub(super) struct Words<'a>(Cursor<'a>);

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        self.0.skip_blanks();
        if self.0.sees(";") {
            return None;
        }
        self.take_word(|c| !c.is_whitespace())
    }
}

impl<'a> Words<'a> {
    pub fn of(text: &'a str, line: Span) -> Words<'a> {
        Words(Cursor::over(text, line))
    }

    fn take_word(&mut self, belongs: impl Fn(char) -> bool) -> Option<Word<'a>> {
        let start = self.0.at;
        let text = self.0.take_while(belongs);
        if text.is_empty() { None } else { Some(Word { text, span: self.0.since(start) }) }
    }

    /// Reads the latest word again as a label, if it is one. Its `:` may touch either neighbour.
    pub fn label_at(&mut self, latest: Word) -> Option<Word<'a>> {
        self.0.at = latest.span.start();
        let name = self.take_word(|c| !c.is_whitespace() && c != ':');
        self.0.skip_blanks();
        if name.is_some() && self.0.eat(":") {
            return name;
        }
        self.0.at = latest.span.end();
        None
    }

    /// Reads the latest word again as the start of a string constant, which may hold blanks.
    pub fn string_at(&mut self, latest: Word) -> Result<Rc<str>> {
        self.0.at = latest.span.start();
        string::read(&mut self.0)
    }

    /// From the start of `first` to the end of what has been read.
    pub fn since(&self, first: Word) -> Span {
        self.0.since(first.span.start())
    }

    /// The text of the comment, once there are no more words.
    pub fn comment(&self) -> &'a str {
        self.0.rest().trim_start_matches(';').trim()
    }
}
