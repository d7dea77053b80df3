//! What operators apply to: characters, sets, quoted text, complements and names of definitions.

use super::class;
use super::reader::{Reader, escape_hint};
use crate::regex::{CharSet, Regex, chr, not, one, seqs, set, zero};
use crate::source::cursor::is_name_char;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};
use crate::spelling::closest;

impl Reader<'_> {
    pub fn atom(&mut self) -> Result<Regex> {
        self.count_atom()?;
        let Some(c) = self.cursor.peek() else {
            return Err(self.mistake("a regular expression is missing here"));
        };
        let misplaced = match c {
            '(' => return self.nested(Reader::group),
            '~' if self.is_math() || self.cursor.sees("~(") => {
                return self.nested(Reader::complement);
            }
            '[' => return class::bracketed(&mut self.cursor).map(set),
            '\\' => return class::escape(&mut self.cursor).map(set),
            '{' if self.sees_reference() => return self.reference(),
            '{' if self.cursor.rest()[1..].starts_with(char::is_alphabetic) => {
                "a {NAME} stands for a definition only in a rule file".into()
            }
            '*' | '+' | '?' | '{' => format!("`{c}` has nothing before it to repeat"),
            '^' | '$' => format!("the anchor `{c}` can only stand at an end of the pattern"),
            _ => {
                if let Some(defined) = self.bare_reference() {
                    return Ok(defined);
                }
                self.doubt_character(c);
                return if self.is_math() { self.math_atom(c) } else { Ok(self.ere_atom(c)) };
            }
        };
        Err(self.mistake(misplaced).hint(escape_hint(c)))
    }

    /// Reads from a `~`.
    fn complement(&mut self) -> Result<Regex> {
        self.cursor.bump();
        self.skip_layout();
        Ok(not(self.atom()?))
    }

    fn ere_atom(&mut self, c: char) -> Regex {
        self.doubt_ere_atom();
        self.cursor.bump();
        if c == '.' { set(CharSet::single('\n').complement()) } else { chr(c) }
    }

    fn math_atom(&mut self, c: char) -> Result<Regex> {
        if self.cursor.eat("ALL") {
            return Ok(set(CharSet::all()));
        }
        if !self.has_bars {
            self.doubt_digit(c);
        }
        let here = self.cursor.here();
        self.cursor.bump();
        match c {
            '0' | '1' if self.has_bars => Ok(chr(c)),
            '0' | '∅' => Ok(zero()),
            '1' | 'ε' => Ok(one()),
            '\'' | '"' => self.quoted(c, here),
            '|' if !self.has_bars => Err(Problem::at(here, "this pattern has both `+` and `|`")
                .hint("use one of them for every choice, and '|' for the character")),
            '.' => Err(Problem::at(here, "math notation has no `.`")
                .hint("write `·` for a sequence, ALL for any character, or '.' for the dot")),
            '·' | '⁺' | ')' | '|' => {
                Err(Problem::at(here, format!("a regular expression is missing before `{c}`")))
            }
            _ => Ok(chr(c)),
        }
    }

    /// Reads from just after the `opening` quote.
    fn quoted(&mut self, quote: char, opening: Span) -> Result<Regex> {
        let mut parts = Vec::new();
        loop {
            self.count_atom()?;
            if self.cursor.sees("\\") {
                parts.push(set(class::escape(&mut self.cursor)?));
                continue;
            }
            match self.cursor.bump() {
                None => return Err(Problem::at(opening, "this quote is never closed")),
                Some(c) if c == quote => return Ok(seqs(parts.into_iter())),
                Some(c) => parts.push(chr(c)),
            }
        }
    }

    /// Does the `{` that is next begin the name of a definition, and not a count?
    pub fn sees_reference(&self) -> bool {
        self.context.definitions.is_some()
            && self.cursor.rest()[1..].starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    /// Reads `NAME`, where that can hardly be meant as text.
    fn bare_reference(&mut self) -> Option<Regex> {
        let name = self.word_here();
        let defined = self.context.definitions?.get(name)?;
        if !defined.is_bare && !self.context.is_slide {
            return None;
        }
        self.cursor.at += name.len();
        self.bare_names.push(name.into());
        Some(defined.regex)
    }

    /// Reads `{NAME}`.
    fn reference(&mut self) -> Result<Regex> {
        let definitions = self.context.definitions.expect("only a rule file has references");
        let start = self.cursor.at;
        self.cursor.bump();
        let name = self.cursor.take_while(is_name_char);
        if !self.cursor.eat("}") {
            return Err(self.mistake("a `}` is missing after the name"));
        }
        if let Some(defined) = definitions.get(name) {
            return Ok(defined.regex);
        }
        let hint = match closest(name, definitions.keys().map(String::as_str)) {
            Some(other) => format!("did you mean {{{other}}}?"),
            None => "define it with `let NAME = pattern`".into(),
        };
        let message = format!("{} is not defined above this line", cite(name));
        Err(self.mistake_since(start, message).hint(hint))
    }
}
