//! Cuts assembly into lines of words. A string is one word, even if it has line ends in it.

use rustc_hash::FxHashMap;

use super::Dialect;
use super::words::{Word, Words};
use crate::source::cursor::Cursor;
use crate::source::{Problem, Result};

/// No constant of a class file has more parts, or nests deeper.
const MOST_WORDS: usize = 1000;
const DEEPEST_CONSTANT: usize = 6;

pub(super) struct Lines<'a> {
    cursor: Cursor<'a>,
    /// Krakatau's `.const [name] = words`. A use of the name is read as those words.
    constants: FxHashMap<&'a str, Vec<Word<'a>>>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str, dialect: Dialect) -> Result<Lines<'a>> {
        let mut lines = Lines { cursor: Cursor::new(text), constants: FxHashMap::default() };
        while dialect == Dialect::Krakatau && !lines.cursor.at_end() {
            if let [Word { text: ".const", .. }, name, Word { text: "=", .. }, definition @ ..] =
                &lines.cut()?.0[..]
            {
                lines.constants.insert(name.text, definition.to_vec());
            }
        }
        lines.cursor.at = 0;
        Ok(lines)
    }

    pub fn next_line(&mut self) -> Result<Option<Words<'a>>> {
        if self.cursor.at_end() {
            return Ok(None);
        }
        let (written, comment) = self.cut()?;
        let mut words = Vec::new();
        for word in written {
            self.expand(word, 0, &mut words)?;
        }
        Ok(Some(Words::new(words, comment)))
    }

    fn expand(&self, word: Word<'a>, depth: usize, words: &mut Vec<Word<'a>>) -> Result<()> {
        let Some(definition) = self.constants.get(word.text) else {
            words.push(word);
            return Ok(());
        };
        if depth > DEEPEST_CONSTANT || words.len() > MOST_WORDS {
            return Err(Problem::at(
                word.span,
                "this constant is defined by itself, or is too large",
            ));
        }
        for (index, part) in definition.iter().enumerate() {
            self.expand(Word { span: word.span, is_tag: index == 0, ..*part }, depth + 1, words)?;
        }
        Ok(())
    }

    /// The words of the next line, and its comment. A `;` inside a word is part of a descriptor.
    fn cut(&mut self) -> Result<(Vec<Word<'a>>, &'a str)> {
        let mut words = Vec::new();
        loop {
            self.cursor.take_while(|c| c != '\n' && c.is_whitespace());
            let start = self.cursor.at;
            match self.cursor.peek() {
                None | Some('\n' | ';') => {
                    let comment = self.cursor.take_while(|c| c != '\n');
                    self.cursor.bump();
                    return Ok((words, comment.trim_start_matches(';').trim()));
                }
                Some('"') => self.pass_string()?,
                Some(':') => self.cursor.at += 1,
                Some(_) => {
                    self.cursor.at += self
                        .cursor
                        .rest()
                        .find(|c: char| c == ':' || c.is_whitespace())
                        .unwrap_or(self.cursor.rest().len());
                }
            }
            let span = self.cursor.since(start);
            words.push(Word { text: &self.cursor.text[span.range()], span, is_tag: false });
        }
    }

    fn pass_string(&mut self) -> Result<()> {
        let quote = self.cursor.here();
        self.cursor.bump();
        loop {
            match self.cursor.bump() {
                Some('"') => return Ok(()),
                Some('\\') => drop(self.cursor.bump()),
                Some(_) => {}
                None => return Err(Problem::at(quote, "this string is never closed")),
            }
        }
    }
}
