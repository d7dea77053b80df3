//! Just enough lexing of OCaml and C to find the end of an action in a lexer or grammar file.

use crate::source::cursor::{Cursor, is_name_char};
use crate::source::{Problem, Result, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Host {
    OCaml,
    C,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece<'a> {
    Name(&'a str),
    Number(&'a str),
    Char(char),
    Text(String),
    /// A bracket, or a run of operator characters.
    Sign(&'a str),
}

impl Host {
    /// Skips blanks and comments.
    pub fn skip_layout(self, cursor: &mut Cursor) -> Result<()> {
        loop {
            cursor.skip_blanks();
            let start = cursor.at;
            let closed = match self {
                Host::OCaml if cursor.sees("(*") => skip_ocaml_comment(cursor),
                Host::C if cursor.eat("/*") => cursor.skip_past("*/"),
                Host::C if cursor.sees("//") => !cursor.take_while(|c| c != '\n').is_empty(),
                _ => return Ok(()),
            };
            if !closed {
                return Err(Problem::at(
                    Span::new(start, start + 2),
                    "this comment is never closed",
                ));
            }
        }
    }

    pub fn next_piece<'a>(self, cursor: &mut Cursor<'a>) -> Result<Option<(Piece<'a>, Span)>> {
        self.skip_layout(cursor)?;
        let start = cursor.at;
        let Some(first) = cursor.peek() else { return Ok(None) };
        let unclosed = || Problem::at(Span::new(start, start + 1), "this string is never closed");
        let piece = if first == '"' {
            Piece::Text(self.quoted(cursor, '"').ok_or_else(unclosed)?)
        } else if let Some(end) = quoted_string_end(cursor).filter(|_| self == Host::OCaml) {
            cursor.at += end.len();
            let text = cursor.rest().split_once(&end).ok_or_else(unclosed)?.0;
            cursor.skip_past(&end);
            Piece::Text(text.into())
        } else if let Some(c) = self.char_literal(cursor) {
            Piece::Char(c)
        } else if first.is_ascii_digit() {
            Piece::Number(cursor.take_while(|c| is_name_char(c) || c == '.'))
        } else if is_name_char(first) {
            Piece::Name(
                cursor.take_while(|c| is_name_char(c) || (c == '\'' && self == Host::OCaml)),
            )
        } else {
            let is_operator = |c: char| self == Host::OCaml && "$&*+-/:<=>@^|%".contains(c);
            if !cursor.eat(";;") && !cursor.eat("!=") && cursor.take_while(is_operator).is_empty() {
                cursor.bump();
            }
            Piece::Sign(&cursor.text[start..cursor.at])
        };
        Ok(Some((piece, cursor.since(start))))
    }

    /// Moves from a `{` to just past its `}`, and gives what stands between.
    pub fn skip_braces(self, cursor: &mut Cursor) -> Result<Span> {
        let opening = cursor.here();
        cursor.bump();
        let mut depth = 1;
        while let Some((piece, span)) = self.next_piece(cursor)? {
            depth += i32::from(piece == Piece::Sign("{")) - i32::from(piece == Piece::Sign("}"));
            if depth == 0 {
                return Ok(Span::new(opening.end(), span.start()));
            }
        }
        Err(Problem::at(opening, "this `{` is never closed"))
    }

    /// Reads `'x'`, and leaves alone a quote that begins no character, as in the type `'a`.
    pub fn char_literal(self, cursor: &mut Cursor) -> Option<char> {
        let mut ahead = *cursor;
        let c = match ahead.eat("'").then(|| ahead.bump())?? {
            '\\' => self.escape(&mut ahead)?,
            c => c,
        };
        ahead.eat("'").then(|| *cursor = ahead).map(|()| c)
    }

    /// Reads from an opening quote to its partner.
    pub fn quoted(self, cursor: &mut Cursor, quote: char) -> Option<String> {
        cursor.bump();
        let mut text = String::new();
        loop {
            match cursor.bump()? {
                c if c == quote => return Some(text),
                '\\' if cursor.eat("\n") => drop(cursor.take_while(|c| c == ' ' || c == '\t')),
                '\\' => text.push(self.escape(cursor)?),
                c => text.push(c),
            }
        }
    }

    fn escape(self, cursor: &mut Cursor) -> Option<char> {
        let code = |cursor: &mut Cursor, radix: u32, most: usize| {
            let length = cursor.rest().chars().take(most).take_while(|c| c.is_digit(radix)).count();
            cursor.at += length;
            let code = u32::from_str_radix(&cursor.text[cursor.at - length..cursor.at], radix).ok();
            code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        };
        if cursor.peek()?.is_ascii_digit() {
            return Some(code(cursor, if self == Host::OCaml { 10 } else { 8 }, 3));
        }
        Some(match cursor.bump()? {
            'n' => '\n',
            't' => '\t',
            'r' => '\r',
            'b' => '\x08',
            'f' if self == Host::C => '\x0c',
            'x' => code(cursor, 16, 2),
            'o' => code(cursor, 8, 3),
            'u' if cursor.eat("{") => Some(code(cursor, 16, 6)).filter(|_| cursor.eat("}"))?,
            c => c,
        })
    }
}

/// At `{id|`, the `|id}` that will end the string.
fn quoted_string_end(cursor: &Cursor) -> Option<String> {
    let mut ahead = *cursor;
    let name = ahead.eat("{").then(|| ahead.take_while(|c| c.is_ascii_lowercase() || c == '_'))?;
    ahead.sees("|").then(|| format!("|{name}}}"))
}

/// OCaml's comments nest, and a `*)` inside a string does not end one.
fn skip_ocaml_comment(cursor: &mut Cursor) -> bool {
    let mut depth = 0;
    while !cursor.at_end() {
        if cursor.eat("(*") {
            depth += 1;
        } else if cursor.eat("*)") {
            depth -= 1;
            if depth == 0 {
                return true;
            }
        } else if cursor.sees("\"") {
            Host::OCaml.quoted(cursor, '"');
        } else if Host::OCaml.char_literal(cursor).is_none() {
            cursor.bump();
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_action_ends_at_its_own_brace() {
        for (host, action) in [
            (Host::OCaml, r#"{ f' '"' "}\"" }"#),
            (Host::OCaml, "{ {| } |} {id| |} |id} '}' }"),
            (Host::OCaml, r#"{ (* } (* "*)" } *) it's *) { a = 1 } (x : 'a list) }"#),
            (Host::C, "{ if (*p) { c = '}'; } /* } */ // }\n s = \"\\\"}\"; }"),
        ] {
            let text = format!("{action} }} rest");
            let mut cursor = Cursor::new(&text);
            host.skip_braces(&mut cursor).unwrap();
            assert_eq!(cursor.at, action.len(), "{action}");
        }
    }
}
