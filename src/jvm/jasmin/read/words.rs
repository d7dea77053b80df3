//! The words of a line, and what each may stand for: a number, a name or a string.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::string;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
    /// Does it only say what kind of constant follows, as `Utf8` or `Class` does?
    pub is_tag: bool,
}

impl Word<'_> {
    pub fn is_string(self) -> bool {
        self.text.starts_with('"')
    }

    /// What stands between its quotes, or else the word itself.
    pub fn unquoted(self) -> Result<String> {
        if self.is_string() {
            return string::read(self);
        }
        let inner = self.text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        Ok(inner.unwrap_or(self.text).into())
    }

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

/// What is left of a line.
pub(super) struct Words<'a> {
    left: VecDeque<Word<'a>>,
    /// That of the latest word.
    latest: Span,
    pub comment: &'a str,
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        let word = self.left.pop_front()?;
        self.latest = word.span;
        Some(word)
    }
}

impl<'a> Words<'a> {
    pub fn new(words: Vec<Word<'a>>, comment: &'a str) -> Words<'a> {
        Words { left: words.into(), latest: Span::default(), comment }
    }

    pub fn peek(&self) -> Option<Word<'a>> {
        self.left.front().copied()
    }

    pub fn count_left(&self) -> usize {
        self.left.len()
    }

    /// Moves past the next word, if it is this one.
    pub fn eat(&mut self, text: &str) -> bool {
        self.peek().is_some_and(|next| next.text == text) && self.next().is_some()
    }

    /// The next word that is more than a tag. `user` is the word that needs it.
    pub fn operand(&mut self, user: Word) -> Result<Word<'a>> {
        self.find(|word| !word.is_tag)
            .ok_or_else(|| Problem::at(user.span, format!("{} lacks an operand", cite(user.text))))
    }

    /// The rest of the line, without its tags.
    pub fn rest(self) -> Vec<Word<'a>> {
        self.filter(|word| !word.is_tag).collect()
    }

    /// From the start of `first` to the end of what has been read.
    pub fn since(&self, first: Word) -> Span {
        first.span.to(self.latest)
    }
}
