//! The tokens of a yacc file. Comments, types and named references are skipped, and a block of code
//! is one token.

use crate::grammar::reader::draft::Word;
use crate::host_language::Host;
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::{Problem, Result, Span};

#[derive(Clone, Debug)]
pub(super) enum Token<'a> {
    /// A name, a number, or a character in quotes.
    Word(Word),
    /// A string, which may be the alias of a token.
    Alias(Word),
    /// Without its `%`.
    Directive(&'a str),
    /// `{ … }` or `%{ … %}`.
    Code,
    Sign(char),
    /// `%%`, or the end of the file.
    Break,
}

/// A place in a file. A copy of it looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    cursor: Cursor<'a>,
    /// The language of the code.
    pub host: Host,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, host: Host) -> Tokens<'a> {
        Tokens { cursor: Cursor::new(text), host }
    }

    pub fn next(&mut self) -> Result<(Token<'a>, Span)> {
        self.skip_annotations()?;
        let start = self.cursor.at;
        let token = match self.cursor.peek() {
            None => Token::Break,
            Some('%') => self.after_percent()?,
            Some('{') => {
                self.host.skip_braces(&mut self.cursor)?;
                Token::Code
            }
            Some('"') => Token::Alias(self.string()?),
            Some('\'') => Token::Word(self.character()?),
            Some(first) if is_name_char(first) => Token::Word(self.name()),
            Some(sign) => {
                self.cursor.bump();
                Token::Sign(sign)
            }
        };
        Ok((token, self.cursor.since(start)))
    }

    pub fn peek(&self) -> Result<Token<'a>> {
        let mut ahead = *self;
        let (token, _) = ahead.next()?;
        Ok(token)
    }

    pub fn read_so_far(&self) -> &'a str {
        &self.cursor.text[..self.cursor.at]
    }

    /// What is between the braces of the [`Token::Code`] at `span`.
    pub fn code(&self, span: Span) -> String {
        self.cursor.text[span.start() + 1..span.end() - 1].to_owned()
    }

    /// The name in a `[reference]` that comes next.
    pub fn reference(&self) -> Option<&'a str> {
        let (name, _) = self.cursor.rest().trim_start().strip_prefix('[')?.split_once(']')?;
        Some(name.trim())
    }

    /// Reads menhir's `<Constructor>`, if that comes next.
    pub fn constructor(&mut self) -> Option<&'a str> {
        self.skip_layout().ok()?;
        let (inside, _) = self.cursor.rest().strip_prefix('<')?.split_once('>')?;
        self.cursor.at += inside.len() + "<>".len();
        Some(inside.trim())
    }

    /// Moves past `sign`, if that comes next.
    pub fn eat(&mut self, sign: char) -> Result<bool> {
        let is_next = matches!(self.peek()?, Token::Sign(next) if next == sign);
        if is_next {
            self.next()?;
        }
        Ok(is_next)
    }

    /// Skips blanks and comments, and gives the offset after them. C's comments do in any file.
    pub fn skip_layout(&mut self) -> Result<usize> {
        loop {
            let before = self.cursor.at;
            Host::C.skip_layout(&mut self.cursor)?;
            self.host.skip_layout(&mut self.cursor)?;
            // `#line 1 "file"` says where a generated file came from.
            if self.cursor.sees("#")
                && self.read_so_far().chars().next_back().is_none_or(|c| c == '\n')
            {
                self.cursor.take_while(|c| c != '\n');
            }
            if self.cursor.at == before {
                return Ok(before);
            }
        }
    }

    /// Skips layout, and each `<type>` and `[reference]`, which matter only to the code.
    fn skip_annotations(&mut self) -> Result<()> {
        loop {
            let start = self.skip_layout()?;
            let (opening, is_closed) = match self.cursor.peek() {
                Some('<') => ("`<`", self.skip_type()),
                Some('[') => ("`[`", self.cursor.skip_past("]")),
                _ => return Ok(()),
            };
            if !is_closed {
                return Err(unclosed(opening, start));
            }
        }
    }

    /// Tells whether the type is closed. It may hold `->`, `[> …]` and nested `<…>`.
    fn skip_type(&mut self) -> bool {
        let mut depth = 0;
        loop {
            if ["->", "[>", "[<"].iter().any(|sign| self.cursor.eat(sign)) {
                continue;
            }
            match self.cursor.bump() {
                None => return false,
                Some('<') => depth += 1,
                Some('>') if depth == 1 => return true,
                Some('>') => depth -= 1,
                Some(_) => {}
            }
        }
    }

    fn after_percent(&mut self) -> Result<Token<'a>> {
        let start = self.cursor.at;
        self.cursor.eat("%");
        if self.cursor.eat("%") {
            Ok(Token::Break)
        } else if !self.cursor.eat("{") {
            Ok(Token::Directive(self.cursor.take_while(|c| is_name_char(c) || c == '-')))
        } else if self.skip_header() {
            Ok(Token::Code)
        } else {
            Err(unclosed("`%{`", start))
        }
    }

    /// Tells whether a `%}` closes the header. One in a string or a comment closes nothing, unless
    /// the code cannot be lexed at all.
    fn skip_header(&mut self) -> bool {
        let mut ahead = self.cursor;
        while self.host.skip_layout(&mut ahead).is_ok() {
            if ahead.sees("%}") {
                self.cursor = ahead;
                break;
            }
            let Ok(Some(_)) = self.host.next_piece(&mut ahead) else { break };
        }
        self.cursor.skip_past("%}")
    }

    fn string(&mut self) -> Result<Word> {
        let start = self.cursor.at;
        let Some(text) = self.host.quoted(&mut self.cursor, '"') else {
            return Err(unclosed("string", start));
        };
        Ok(Word::in_quotes(text, self.cursor.since(start)))
    }

    fn character(&mut self) -> Result<Word> {
        let start = self.cursor.at;
        let Some(c) = Host::C.char_literal(&mut self.cursor) else {
            return Err(unclosed("character", start));
        };
        // `'a'` keeps its quotes, as it is not the token `a`.
        let name = if is_name_char(c) { format!("'{c}'") } else { c.to_string() };
        Ok(Word::in_quotes(name, self.cursor.since(start)))
    }

    fn name(&mut self) -> Word {
        let start = self.cursor.at;
        let signs = match self.host {
            Host::C => ['.', '-'],
            Host::OCaml => ['.', '\''],
        };
        let name = self.cursor.take_while(|c| is_name_char(c) || signs.contains(&c));
        Word::bare(name, self.cursor.since(start))
    }
}

fn unclosed(what: &str, start: usize) -> Problem {
    Problem::at(Span::new(start, start + 1), format!("this {what} is never closed"))
}
