//! Cuts a text into its smallest pieces. Which of them make one symbol, and which are operators,
//! is decided later, from the whole file.

use super::actions::Braces;
use super::arrows;
use super::comments::{self, Marker};
use super::names::{Names, PRIMES};
use crate::host_language::Host;
use crate::regex::syntax::class;
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::{Problem, Result, Span, limits};

/// A symbol is seldom made of more tokens.
const TOKENS_A_SYMBOL: usize = 8;
const ELLIPSES: [&str; 5] = [". . .", "....", "...", "..", "…"];
/// Those of word processors and of Markdown.
const OTHER_QUOTES: [(char, char); 4] = [('“', '”'), ('”', '”'), ('‘', '’'), ('`', '`')];
/// A longer name in brackets, or text in other quotes, is not looked for.
const LONGEST_ENCLOSED: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Letters and digits, with any primes and inner hyphens.
    Name,
    /// `<name>`
    Bracketed,
    Quoted,
    /// A quote that begins a word and is never closed.
    Unclosed,
    /// Any other character, an arrow or an ellipsis.
    Sign,
    /// A sign that has turned out to belong to EBNF.
    Operator,
    Bar,
    /// `[a-z]` or `"0" | … | "9"`, with its members.
    Range(Vec<String>),
    Action,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    /// Without quotes or brackets.
    pub text: String,
    pub span: Span,
}

impl Token {
    pub fn is_sign(&self, sign: &str) -> bool {
        self.kind == Kind::Sign && self.text == sign
    }

    pub fn is_ellipsis(&self) -> bool {
        self.kind == Kind::Sign && ELLIPSES.contains(&self.text.as_str())
    }

    /// Can it be a part of a bare word?
    pub fn is_bare(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Sign)
    }

    /// Is it a symbol, whatever the notation?
    pub fn is_operand(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Bracketed | Kind::Quoted | Kind::Range(_))
    }

    pub fn names(&self, names: &Names) -> bool {
        matches!(self.kind, Kind::Name | Kind::Bracketed) && names.contains(&self.text)
    }

    /// Does `next` follow with no blank between?
    pub fn touches(&self, next: &Token) -> bool {
        self.span.end() == next.span.start()
    }
}

/// The tokens of a line that has some.
pub(super) struct Line {
    /// In columns.
    pub indent: usize,
    pub tokens: Vec<Token>,
}

pub(super) fn lines(text: &str, warnings: &mut Vec<Problem>) -> Result<Vec<Line>> {
    let tokeniser =
        Tokeniser { left_sides: arrows::likely_left_sides(text), braces: Braces::of(text) };
    let mut lines = Vec::new();
    let mut cursor = Cursor::new(text);
    let mut count = 0;
    while !cursor.at_end() {
        let indent = cursor.take_while(|c| c != '\n' && c.is_whitespace());
        let indent = indent.chars().map(|c| if c == '\t' { 8 } else { 1 }).sum();
        let mut tokens = Vec::new();
        while let Some(token) = tokeniser.next(&mut cursor, tokens.last(), warnings) {
            count += 1;
            let counted = limits::GRAMMAR_SYMBOLS.check(count / TOKENS_A_SYMBOL);
            counted.map_err(|problem| problem.or_at(token.span))?;
            tokens.push(token);
        }
        if !tokens.is_empty() {
            lines.push(Line { indent, tokens });
        }
    }
    Ok(lines)
}

struct Tokeniser {
    left_sides: Names,
    braces: Braces,
}

impl Tokeniser {
    /// The next token of a line, or else it moves past the end of that line.
    fn next(
        &self,
        cursor: &mut Cursor,
        previous: Option<&Token>,
        warnings: &mut Vec<Problem>,
    ) -> Option<Token> {
        loop {
            cursor.take_while(|c| c != '\n' && (c.is_whitespace() || c == '·'));
            match comments::at(*cursor, previous, &self.left_sides) {
                Marker::Comment(end) => cursor.at = end,
                Marker::Doubtful(warning) => break warnings.push(warning),
                Marker::None => break,
            }
        }
        if cursor.at_end() || cursor.eat("\n") {
            return None;
        }
        let start = cursor.at;
        let touched = previous.filter(|token| token.span.end() == start);
        let (kind, text) = self.enclosed(cursor).unwrap_or_else(|| {
            let kind = self.bare(cursor, touched);
            (kind, cursor.text[start..cursor.at].to_owned())
        });
        Some(Token { kind, text, span: cursor.since(start) })
    }

    fn enclosed(&self, cursor: &mut Cursor) -> Option<(Kind, String)> {
        if let Some(code) = self.braces.action(cursor) {
            return Some((Kind::Action, code.to_owned()));
        }
        if let Some(members) = character_class(cursor, &self.left_sides) {
            return Some((Kind::Range(members), String::new()));
        }
        let name = bracketed_name(cursor).map(|name| (Kind::Bracketed, name));
        name.or_else(|| Some((Kind::Quoted, quoted(cursor)?)))
    }

    fn bare(&self, cursor: &mut Cursor, touched: Option<&Token>) -> Kind {
        if cursor.eat("||") || cursor.eat("|") {
            return Kind::Bar;
        }
        let begins_word = !touched.is_some_and(Token::is_bare);
        if begins_word && (cursor.eat("'") || cursor.eat("\"")) {
            return Kind::Unclosed;
        }
        // A left side such as `list(item)` is one name wherever it stands.
        let mut ahead = *cursor;
        if begins_word && self.left_sides.contains(ahead.take_while(is_in_word)) {
            *cursor = ahead;
            return Kind::Name;
        }
        if skip_name(cursor) {
            return Kind::Name;
        }
        if !arrows::eat(cursor) && !ELLIPSES.iter().any(|dots| cursor.eat(dots)) {
            cursor.bump();
        }
        Kind::Sign
    }
}

fn is_in_word(c: char) -> bool {
    !c.is_whitespace() && c != '|' && c != '·'
}

fn skip_name(cursor: &mut Cursor) -> bool {
    if cursor.take_while(is_name_char).is_empty() {
        return false;
    }
    loop {
        cursor.take_while(|c| is_name_char(c) || PRIMES.contains(&c));
        if !cursor.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(is_name_char)) {
            return true;
        }
        cursor.bump();
    }
}

/// A cursor that stops at the end of the line, or earlier in a very long one.
fn nearby<'a>(cursor: &Cursor<'a>) -> Cursor<'a> {
    let near = &cursor.text[..cursor.text.floor_char_boundary(cursor.at + LONGEST_ENCLOSED)];
    let end = near[cursor.at..].find('\n').map_or(near.len(), |at| cursor.at + at);
    Cursor { text: &near[..end], at: cursor.at }
}

/// Reads quotes that are closed on their line.
pub(super) fn quoted(cursor: &mut Cursor) -> Option<String> {
    let opening = cursor.peek()?;
    // A slide does not escape its backslash, so '\' is whole unless another quote follows.
    if !cursor.sees(r"'\''") && !cursor.sees(r"'\'\") && cursor.eat(r"'\'") {
        return Some(r"\".into());
    }
    let mut ahead = *cursor;
    let text = if matches!(opening, '\'' | '"') {
        Host::C
            .quoted(&mut ahead, opening)
            .filter(|_| !cursor.text[cursor.at..ahead.at].contains('\n'))?
    } else {
        let &(_, closing) = OTHER_QUOTES.iter().find(|quotes| quotes.0 == opening)?;
        ahead = nearby(cursor);
        ahead.bump();
        let text = ahead.take_while(|c| c != closing && !c.is_whitespace());
        if text.is_empty() || ahead.bump() != Some(closing) {
            return None;
        }
        text.to_owned()
    };
    cursor.at = ahead.at;
    Some(text)
}

/// Reads `<name>`, and leaves alone a `<` that is an operator.
pub(super) fn bracketed_name(cursor: &mut Cursor) -> Option<String> {
    if !cursor.sees("<") && !cursor.sees("⟨") {
        return None;
    }
    let mut ahead = nearby(cursor);
    ahead.bump();
    let is_escaped = ahead.rest().split('>').next()?.contains(r"\u{");
    let is_allowed = |c: char| " _-'".contains(c) || (is_escaped && !">⟩".contains(c));
    let name = ahead.take_while(|c| c.is_alphanumeric() || is_allowed(c));
    let is_closed = ahead.eat(">") || ahead.eat("⟩");
    if !is_closed || !(is_escaped || name.starts_with(char::is_alphabetic)) || name.ends_with(' ') {
        return None;
    }
    let name = Host::C.quoted(&mut Cursor::new(&format!("\"{name}\"")), '"')?;
    cursor.at = ahead.at;
    Some(name)
}

/// Reads `[a-z_]` or `[+-]?`, and leaves alone `[else-part]` and `[ x ]`.
fn character_class(cursor: &mut Cursor, names: &Names) -> Option<Vec<String>> {
    const MOST_MEMBERS: usize = 300;
    if !cursor.sees("[") {
        return None;
    }
    let mut ahead = nearby(cursor);
    let set = class::bracketed(&mut ahead).ok()?;
    let inside = &cursor.text[cursor.at + 1..ahead.at - 1];
    if names.contains(inside) || !is_class(inside, ahead.peek()) {
        return None;
    }
    let members: Vec<char> = if inside.starts_with('^') {
        (' '..='~').filter(|&c| set.contains(c)).collect()
    } else {
        set.ranges().iter().flat_map(|&(first, last)| first..=last).take(MOST_MEMBERS + 1).collect()
    };
    if members.is_empty() || members.len() > MOST_MEMBERS {
        return None;
    }
    cursor.at = ahead.at;
    Some(members.into_iter().map(String::from).collect())
}

/// Is it ranges, escapes and signs, with no word among them? `next` follows the bracket.
fn is_class(inside: &str, next: Option<char>) -> bool {
    let mut is_telling = inside.starts_with('^') || next.is_some_and(|c| "*+?".contains(c));
    let mut letters = String::new();
    let characters: Vec<char> = inside.chars().collect();
    let mut rest = &characters[..];
    while !rest.is_empty() {
        rest = match rest {
            [first, '-', last, rest @ ..] if first.is_alphanumeric() && last.is_alphanumeric() => {
                is_telling = true;
                rest
            }
            ['\\', _, rest @ ..] => {
                is_telling = true;
                rest
            }
            [c, rest @ ..] => {
                letters.extend(c.to_lowercase().filter(|c| c.is_alphabetic()));
                rest
            }
            [] => rest,
        };
    }
    // As in `[eE]`.
    let is_both_cases =
        matches!(letters.as_bytes(), [a, b] if a == b) && inside != inside.to_lowercase();
    let has_symbols =
        !inside.starts_with('^') && inside.contains(['"', '\'', '<']) && !inside.contains('\\');
    let is_spaced = inside.ends_with(' ') && inside.starts_with(' ');
    (letters.is_empty() && is_telling || is_both_cases) && !has_symbols && !is_spaced
}
