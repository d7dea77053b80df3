//! What stands in round brackets: a group, or a record.

use super::reader::{Reader, escape_hint};
use crate::regex::{Regex, one, rec};
use crate::source::cursor::is_name_char;
use crate::source::{Problem, Result};

const LOOK_AROUND: [&str; 4] = ["?=", "?!", "?<=", "?<!"];

impl<'a> Reader<'a> {
    /// Reads from a `(`.
    pub fn group(&mut self) -> Result<Regex> {
        let opening = self.cursor.here();
        self.cursor.bump();
        let name = match self.name_before_colon() {
            Some(name) => Some(name),
            None => self.name_after_question_mark()?,
        };
        self.skip_layout();
        let body = if self.cursor.sees(")") { one() } else { self.alternatives()? };
        if !self.cursor.eat(")") {
            return Err(Problem::at(opening, "this `(` is never closed").hint(escape_hint('(')));
        }
        Ok(match name {
            Some(name) => rec(name, body),
            None => body,
        })
    }

    /// Reads the `x:` of a record in `math`.
    fn name_before_colon(&mut self) -> Option<&'a str> {
        let mut ahead = self.cursor;
        ahead.skip_blanks();
        let has_quotes = self.is_math() && ahead.eat("\"");
        let name = ahead.take_while(is_name_char);
        if has_quotes && !ahead.eat("\"") {
            return None;
        }
        ahead.skip_blanks();
        if name.is_empty() || !ahead.eat(":") {
            return None;
        }
        if self.is_math() {
            self.cursor = ahead;
            return Some(name);
        }
        if ahead.sees(" ") {
            self.doubt_record(ahead.since(self.cursor.at));
        }
        None
    }

    /// Reads `?<x>`, `?P<x>` or `?:`, and refuses what else other tools write with `(?`.
    fn name_after_question_mark(&mut self) -> Result<Option<&'a str>> {
        let start = self.cursor.at;
        if LOOK_AROUND.iter().any(|sign| self.cursor.eat(sign)) {
            return Err(self.mistake_since(start, "look-around is not supported"));
        }
        if self.cursor.eat("?P=") {
            return Err(self.mistake_since(start, "back-references are not supported"));
        }
        if self.cursor.eat("?<") || self.cursor.eat("?P<") {
            let name = self.cursor.take_while(is_name_char);
            if name.is_empty() || !self.cursor.eat(">") {
                return Err(self.mistake(
                    "a record is written `(?<name>r)`, with letters, digits and `_` in its name",
                ));
            }
            return Ok(Some(name));
        }
        if !self.cursor.eat("?:") && self.cursor.sees("?") {
            let problem = self.mistake("flags and special groups are not supported");
            return Err(problem.hint("a record is written `(?<name>r)`"));
        }
        Ok(None)
    }
}
