//! The words and signs of an `.mll` file, with the blanks and comments between them skipped.

use crate::host_language::Host;
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

/// Even a look ahead can fail, as it may meet a comment that is never closed.
pub(super) struct Words<'a> {
    pub cursor: Cursor<'a>,
}

impl<'a> Words<'a> {
    pub fn skip_layout(&mut self) -> Result<()> {
        loop {
            Host::OCaml.skip_layout(&mut self.cursor)?;
            // `# 1 "file"` says where a generated file came from.
            let is_at_line_start =
                self.cursor.text[..self.cursor.at].chars().next_back().is_none_or(|c| c == '\n');
            let after = self.cursor.rest().strip_prefix('#').map(str::trim_start);
            if !is_at_line_start
                || !after.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
            {
                return Ok(());
            }
            self.cursor.take_while(|c| c != '\n');
        }
    }

    pub fn sees(&mut self, sign: &str) -> Result<bool> {
        self.skip_layout()?;
        Ok(self.cursor.sees(sign))
    }

    pub fn eat(&mut self, sign: &str) -> Result<bool> {
        self.skip_layout()?;
        Ok(self.cursor.eat(sign))
    }

    pub fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.expected(&cite(sign))) }
    }

    pub fn expected(&self, what: &str) -> Problem {
        Problem::at(self.cursor.here(), format!("expected {what} here"))
    }

    /// The name or keyword that comes next. A quote may be part of one, but begins a character.
    pub fn peek_word(&mut self) -> Result<Option<&'a str>> {
        self.skip_layout()?;
        if !self.cursor.peek().is_some_and(is_name_char) {
            return Ok(None);
        }
        let mut ahead = self.cursor;
        Ok(Some(ahead.take_while(|c| is_name_char(c) || c == '\'')))
    }

    /// Moves past `keyword`, if that is the whole of the next word.
    pub fn eat_keyword(&mut self, keyword: &str) -> Result<bool> {
        Ok(self.peek_word()? == Some(keyword) && self.cursor.eat(keyword))
    }

    pub fn name(&mut self) -> Result<&'a str> {
        let Some(word) = self.peek_word()? else { return Err(self.expected("a name")) };
        self.cursor.at += word.len();
        Ok(word)
    }

    /// Reads `{ … }`, and gives the place of the OCaml between the braces.
    pub fn code(&mut self) -> Result<Span> {
        if !self.sees("{")? {
            return Err(self.expected("an action in braces"));
        }
        Host::OCaml.skip_braces(&mut self.cursor)
    }

    /// Reads `'x'`.
    pub fn character(&mut self) -> Result<char> {
        self.skip_layout()?;
        let character = Host::OCaml.char_literal(&mut self.cursor);
        character.ok_or_else(|| self.expected("a character such as 'a'"))
    }

    /// Reads a string, whose opening quote comes next.
    pub fn string(&mut self) -> Result<String> {
        let opening = self.cursor.here();
        let text = Host::OCaml.quoted_bytes(&mut self.cursor);
        text.ok_or_else(|| Problem::at(opening, "this string is never closed"))
    }
}
