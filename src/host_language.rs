//! Just enough lexing of OCaml and C to find the end of an action in a lexer or grammar file.

use crate::source::cursor::{Cursor, is_name_char};
use crate::source::{Problem, Result, Span};

const OCTAL: u32 = 8;
const DECIMAL: u32 = 10;
const HEXADECIMAL: u32 = 16;

/// In OCaml, a run of these is one operator.
const OPERATOR_CHARS: &str = "$&*+-/:<=>@^|%";

/// The language in which the actions of a file are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Host {
    OCaml,
    C,
}

/// A token of a host language.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece<'a> {
    /// An identifier or a keyword.
    Name(&'a str),
    Number(&'a str),
    Char(char),
    /// A string, with its escapes undone.
    Text(String),
    /// A bracket, or a run of operator characters.
    Sign(&'a str),
}

impl Host {
    /// Moves from a `{` to just past its `}`, and gives what stands between.
    pub fn skip_braces(self, cursor: &mut Cursor) -> Result<Span> {
        let opening = cursor.here();
        cursor.bump();
        let mut depth = 1;
        while let Some((piece, span)) = self.next_piece(cursor)? {
            match piece {
                Piece::Sign("{") => depth += 1,
                Piece::Sign("}") => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                return Ok(Span::new(opening.end(), span.start()));
            }
        }
        Err(Problem::at(opening, "this `{` is never closed"))
    }

    /// All the pieces at `span` of `text`, with a `char` for each byte of a string.
    pub fn byte_pieces(self, text: &str, span: Span) -> Result<Vec<Piece<'_>>> {
        let mut cursor = Cursor::over(text, span);
        std::iter::from_fn(|| self.next_byte_piece(&mut cursor).transpose()).collect()
    }

    pub fn next_byte_piece<'a>(self, cursor: &mut Cursor<'a>) -> Result<Option<Piece<'a>>> {
        Ok(self.next_piece(cursor)?.map(|(piece, span)| {
            let mut again = Cursor::over(cursor.text, span);
            match piece {
                Piece::Text(_) if again.sees("\"") => {
                    Piece::Text(self.quoted_bytes(&mut again).expect("it has been read before"))
                }
                Piece::Text(raw) => Piece::Text(raw.bytes().map(char::from).collect()),
                other => other,
            }
        }))
    }

    /// The next piece with its place, or `None` at the end of the text.
    pub fn next_piece<'a>(self, cursor: &mut Cursor<'a>) -> Result<Option<(Piece<'a>, Span)>> {
        self.skip_layout(cursor)?;
        let start = cursor.at;
        let Some(first) = cursor.peek() else { return Ok(None) };
        let unclosed = || Problem::at(Span::new(start, start + 1), "this string is never closed");
        let piece = if first == '"' {
            Piece::Text(self.quoted(cursor, '"').ok_or_else(unclosed)?)
        } else if self == Host::OCaml
            && let Some(closing) = open_raw_string(cursor)
        {
            let (text, _) = cursor.rest().split_once(&closing).ok_or_else(unclosed)?;
            cursor.at += text.len() + closing.len();
            Piece::Text(text.into())
        } else if let Some(c) = self.char_literal(cursor) {
            Piece::Char(c)
        } else if first.is_ascii_digit() {
            Piece::Number(cursor.take_while(|c| is_name_char(c) || c == '.'))
        } else if is_name_char(first) {
            Piece::Name(cursor.take_while(|c| self.continues_name(c)))
        } else {
            self.skip_sign(cursor);
            Piece::Sign(&cursor.text[start..cursor.at])
        };
        Ok(Some((piece, cursor.since(start))))
    }

    /// Skips blanks and comments.
    pub fn skip_layout(self, cursor: &mut Cursor) -> Result<()> {
        loop {
            cursor.skip_blanks();
            let start = cursor.at;
            let is_closed = match self {
                Host::OCaml if cursor.eat("(*") => skip_rest_of_ocaml_comment(cursor),
                Host::C if cursor.eat("/*") => cursor.skip_past("*/"),
                Host::C if cursor.eat("//") => {
                    cursor.take_while(|c| c != '\n');
                    true
                }
                _ => return Ok(()),
            };
            if !is_closed {
                let opening = Span::new(start, start + "/*".len());
                return Err(Problem::at(opening, "this comment is never closed"));
            }
        }
    }

    fn continues_name(self, c: char) -> bool {
        is_name_char(c) || (self == Host::OCaml && c == '\'')
    }

    /// C's operators may come a character at a time, as its code is only ever skipped.
    fn skip_sign(self, cursor: &mut Cursor) {
        if cursor.eat(";;") || cursor.eat("!=") {
            return;
        }
        let is_operator = |c| self == Host::OCaml && OPERATOR_CHARS.contains(c);
        if cursor.peek().is_some_and(is_operator) {
            cursor.take_while(is_operator);
        } else {
            cursor.bump();
        }
    }

    /// Reads `'x'`, and leaves alone a quote that begins no character, as in the type `'a`.
    pub fn char_literal(self, cursor: &mut Cursor) -> Option<char> {
        let mut ahead = *cursor;
        if !ahead.eat("'") {
            return None;
        }
        let c = match ahead.bump()? {
            '\\' => self.escape(&mut ahead)?,
            c => c,
        };
        if !ahead.eat("'") {
            return None;
        }
        *cursor = ahead;
        Some(c)
    }

    /// Reads from an opening quote to its partner, if it has one.
    pub fn quoted(self, cursor: &mut Cursor, quote: char) -> Option<String> {
        self.quoted_with(cursor, quote, String::push)
    }

    /// Reads a string, and gives a `char` for each of its bytes.
    pub fn quoted_bytes(self, cursor: &mut Cursor) -> Option<String> {
        self.quoted_with(cursor, '"', |text, c| text.extend(c.to_string().bytes().map(char::from)))
    }

    /// `push` adds a character that is not given by the code of a byte.
    fn quoted_with(
        self,
        cursor: &mut Cursor,
        quote: char,
        push: fn(&mut String, char),
    ) -> Option<String> {
        cursor.bump();
        let mut text = String::new();
        loop {
            match cursor.bump()? {
                c if c == quote => return Some(text),
                // The string goes on after the indentation of the next line.
                '\\' if cursor.eat("\n") => {
                    cursor.take_while(|c| c == ' ' || c == '\t');
                }
                '\\' if cursor.sees("u{") => push(&mut text, self.escape(cursor)?),
                // OCaml keeps the backslash of an escape that it does not know.
                '\\' if self == Host::OCaml
                    && !cursor.rest().starts_with(|c: char| {
                        c.is_ascii_digit() || "\\\"'ntbr xo".contains(c)
                    }) =>
                {
                    text.push('\\');
                }
                '\\' => text.push(self.escape(cursor)?),
                c => push(&mut text, c),
            }
        }
    }

    /// Reads what follows a backslash.
    fn escape(self, cursor: &mut Cursor) -> Option<char> {
        if cursor.peek()?.is_ascii_digit() {
            let radix = match self {
                Host::OCaml => DECIMAL,
                Host::C => OCTAL,
            };
            return Some(char_by_code(cursor, radix, "255".len()));
        }
        Some(match cursor.bump()? {
            'n' => '\n',
            't' => '\t',
            'r' => '\r',
            'b' => '\x08',
            'a' if self == Host::C => '\x07',
            'f' if self == Host::C => '\x0c',
            'v' if self == Host::C => '\x0b',
            'x' => char_by_code(cursor, HEXADECIMAL, "ff".len()),
            'o' if self == Host::OCaml => char_by_code(cursor, OCTAL, "377".len()),
            'u' if cursor.eat("{") => {
                let c = char_by_code(cursor, HEXADECIMAL, "10ffff".len());
                if !cursor.eat("}") {
                    return None;
                }
                c
            }
            c => c,
        })
    }
}

/// Reads the digits of a character's code. A code that is missing or names none gives U+FFFD.
fn char_by_code(cursor: &mut Cursor, radix: u32, most_digits: usize) -> char {
    let rest = cursor.rest();
    let length = rest.chars().take(most_digits).take_while(|c| c.is_digit(radix)).count();
    cursor.at += length;
    let code = u32::from_str_radix(&rest[..length], radix).ok();
    code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Moves past OCaml's `{id|`, if that comes next, and gives the `|id}` that will end the string.
fn open_raw_string(cursor: &mut Cursor) -> Option<String> {
    let mut ahead = *cursor;
    if !ahead.eat("{") {
        return None;
    }
    // `{%name|` and `{%name id|` hand the string to an extension.
    if ahead.eat("%") {
        ahead.take_while(|c| is_name_char(c) || ".%".contains(c));
        ahead.take_while(|c| c == ' ');
    }
    let id = ahead.take_while(|c| c.is_ascii_lowercase() || c == '_');
    if !ahead.eat("|") {
        return None;
    }
    *cursor = ahead;
    Some(format!("|{id}}}"))
}

/// OCaml's comments nest, and a `*)` inside a string does not end one.
/// The result says whether the comment is ever closed.
fn skip_rest_of_ocaml_comment(cursor: &mut Cursor) -> bool {
    let mut depth = 1;
    while depth > 0 && !cursor.at_end() {
        if cursor.eat("(*") {
            depth += 1;
        } else if cursor.eat("*)") {
            depth -= 1;
        } else if cursor.sees("\"") {
            Host::OCaml.quoted(cursor, '"');
        } else if let Some(closing) = open_raw_string(cursor) {
            cursor.skip_past(&closing);
        } else if cursor.peek().is_some_and(char::is_alphabetic) {
            // The quote of `f'` begins no character.
            cursor.take_while(|c| Host::OCaml.continues_name(c));
        } else if Host::OCaml.char_literal(cursor).is_none() {
            cursor.bump();
        }
    }
    depth == 0
}

#[cfg(test)]
mod tests {
    use super::Host;
    use crate::source::cursor::Cursor;

    #[test]
    fn an_action_ends_at_its_own_brace() {
        for (host, action) in [
            (Host::OCaml, r#"{ f' '"' "}\"" }"#),
            (Host::OCaml, "{ {| } |} {id| |} |id} '}' }"),
            (Host::OCaml, r#"{ (* } (* "*)" } *) it's *) { a = 1 } (x : 'a list) }"#),
            (Host::OCaml, r#"{ (* f' '"' *) (* {| *) |} *) {%ext|}|} }"#),
            (Host::C, "{ if (*p) { c = '}'; } /* } */ // }\n s = \"\\\"}\"; }"),
        ] {
            let text = format!("{action} }} rest");
            let mut cursor = Cursor::new(&text);
            host.skip_braces(&mut cursor).unwrap();
            assert_eq!(cursor.at, action.len(), "{action}");
        }
    }
}
