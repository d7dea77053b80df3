//! Tokens, with `#define` and `#if` carried out. No header is read, so its macros are not defined.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::syntax::Name;
use crate::host_language::{Host, Piece};
use crate::recursion::deeper;
use crate::source::cursor::Cursor;
use crate::source::{Problem, Result, Span, limits};

/// Each before any that it begins with.
const SIGNS: [&str; 48] = [
    "<<=", ">>=", "...", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=",
    "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##", "::", "+", "-", "*", "/", "%", "&", "|", "^",
    "~", "!", "<", ">", "=", "?", ":", ";", ",", ".", "(", ")", "[", "]", "{", "}",
];

#[derive(Clone, PartialEq)]
pub(super) enum Token {
    Name(Name),
    Int(i64),
    Text(Rc<[u8]>),
    Sign(&'static str),
    /// A float, or a character that C has no use for.
    Other,
}

struct Macro {
    /// `None` if it takes no brackets.
    parameters: Option<Vec<Name>>,
    body: Vec<Token>,
}

pub(super) struct Preprocessor<'a> {
    text: &'a str,
    macros: FxHashMap<Name, Rc<Macro>>,
    /// A macro that is just a number stays a name, since that is what a token is called.
    pub constants: FxHashMap<Name, Option<i64>>,
    /// For each open `#if`: whether this branch is read, and whether an earlier one was.
    branches: Vec<(bool, bool)>,
    /// How many tokens have been made.
    size: usize,
}

impl<'a> Preprocessor<'a> {
    pub fn new(text: &'a str) -> Preprocessor<'a> {
        Preprocessor {
            text,
            macros: FxHashMap::default(),
            constants: FxHashMap::default(),
            branches: Vec::new(),
            size: 0,
        }
    }

    pub fn tokens(&mut self, spans: &[Span]) -> Result<Vec<Token>> {
        let mut expanded = Vec::new();
        let mut pending = Vec::new();
        for &span in spans {
            let mut cursor = Cursor::over(self.text, span);
            while Host::C.skip_layout(&mut cursor).is_ok() && !cursor.at_end() {
                let is_read = self.branches.iter().all(|branch| branch.0);
                if cursor.eat("#") {
                    self.expand(&std::mem::take(&mut pending), &mut Vec::new(), &mut expanded)?;
                    self.directive(&mut cursor, is_read)?;
                } else if let token = token(&mut cursor)
                    && is_read
                {
                    pending.push(token);
                }
                limits::LEXER_CODE
                    .check(pending.len())
                    .map_err(|problem| problem.or_at(cursor.here()))?;
            }
        }
        let first = spans.first().map_or(Span::at(0), |span| Span::at(span.start()));
        self.expand(&pending, &mut Vec::new(), &mut expanded)
            .map_err(|problem| problem.or_at(first))?;
        Ok(expanded)
    }

    pub fn body_of(&mut self, name: &str) -> Result<Vec<Token>> {
        let mut expanded = Vec::new();
        if self.macros.contains_key(name) {
            self.expand(&[Token::Name(name.into())], &mut Vec::new(), &mut expanded)?;
        }
        Ok(expanded)
    }

    fn is_defined(&self, name: &str) -> bool {
        self.macros.contains_key(name) || self.constants.contains_key(name)
    }

    fn directive(&mut self, cursor: &mut Cursor, is_read: bool) -> Result<()> {
        let start = cursor.at;
        let (tokens, takes_brackets) = rest_of_line(cursor);
        let [Token::Name(directive), rest @ ..] = &tokens[..] else { return Ok(()) };
        let unknown = || Problem::at(cursor.since(start), "this condition is not understood");
        match (&**directive, rest) {
            ("ifdef" | "ifndef", [Token::Name(name), ..]) => {
                self.branches.push((self.is_defined(name) == (&**directive == "ifdef"), false));
            }
            ("if", _) => {
                self.branches.push((is_read && self.holds(rest).ok_or_else(unknown)?, false));
            }
            ("elif" | "else", _) if let Some((was_read, earlier)) = self.branches.pop() => {
                let is_open = !was_read && !earlier;
                let holds = is_open && (rest.is_empty() || self.holds(rest).ok_or_else(unknown)?);
                self.branches.push((holds, !is_open));
            }
            ("endif", _) => drop(self.branches.pop()),
            ("undef", [Token::Name(name)]) if is_read => drop(self.macros.remove(name)),
            ("define", [Token::Name(name), Token::Int(number)]) if is_read => {
                self.constants.insert(name.clone(), Some(*number));
            }
            ("define", [Token::Name(name), rest @ ..]) if is_read => {
                let end = rest
                    .iter()
                    .position(|token| *token == Token::Sign(")"))
                    .filter(|_| takes_brackets);
                let parameter = |token: &Token| match token {
                    Token::Name(name) => Some(name.clone()),
                    Token::Sign("...") => Some("__VA_ARGS__".into()),
                    _ => None,
                };
                let parameters = end.map(|end| rest[..end].iter().filter_map(parameter).collect());
                let body = rest[end.map_or(0, |end| end + 1)..].to_vec();
                self.macros.insert(name.clone(), Rc::new(Macro { parameters, body }));
            }
            _ => {}
        }
        Ok(())
    }

    /// The condition of an `#if`, without brackets round its parts.
    fn holds(&self, tokens: &[Token]) -> Option<bool> {
        let parts = |sign| tokens.split(move |token| *token == Token::Sign(sign));
        if tokens.contains(&Token::Sign("||")) {
            return parts("||").try_fold(false, |any, part| Some(any | self.holds(part)?));
        }
        if tokens.contains(&Token::Sign("&&")) {
            return parts("&&").try_fold(true, |all, part| Some(all & self.holds(part)?));
        }
        let number = |token: &Token| match token {
            Token::Int(number) => Some(*number),
            Token::Name(name) if !self.macros.contains_key(name) => {
                self.constants.get(name).copied().unwrap_or(Some(0))
            }
            _ => None,
        };
        match tokens {
            [Token::Sign("!"), rest @ ..] if !rest.starts_with(&[Token::Sign("!")]) => {
                Some(!self.holds(rest)?)
            }
            [Token::Name(word), Token::Name(name)]
            | [Token::Name(word), _, Token::Name(name), _]
                if &**word == "defined" =>
            {
                Some(self.is_defined(name))
            }
            [only] | [Token::Sign("("), only, Token::Sign(")")] => Some(number(only)? != 0),
            [left, Token::Sign(sign), right] => {
                Some(super::expressions::on_integers(sign, number(left)?, number(right)?)? != 0)
            }
            _ => None,
        }
    }

    /// `open` are the macros whose bodies these tokens are from.
    fn expand(
        &mut self,
        mut tokens: &[Token],
        open: &mut Vec<Name>,
        out: &mut Vec<Token>,
    ) -> Result<()> {
        limits::NESTING.check(open.len())?;
        while let Some(first) = tokens.split_off_first() {
            self.size += 1;
            limits::LEXER_CODE.check(self.size)?;
            let used = match first {
                Token::Name(name) if !open.contains(name) => {
                    self.macros.get(name).map(|own| (name, own.clone()))
                }
                _ => None,
            };
            let body = match &used {
                Some((_, own)) if let Some(parameters) = &own.parameters => {
                    arguments(&mut tokens, parameters.len())
                        .map(|arguments| substituted(&own.body, parameters, &arguments))
                }
                Some((_, own)) => Some(own.body.clone()),
                None => None,
            };
            let (Some((name, _)), Some(body)) = (used, body) else {
                out.push(first.clone());
                continue;
            };
            self.size += body.len();
            open.push(name.clone());
            deeper(|| self.expand(&body, open, out))?;
            open.pop();
        }
        Ok(())
    }
}

/// Reads `( a, b )`. The last of so many arguments takes all that are left.
fn arguments<'t>(tokens: &mut &'t [Token], count: usize) -> Option<Vec<&'t [Token]>> {
    let inside = tokens.strip_prefix(&[Token::Sign("(")])?;
    let mut arguments = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (at, token) in inside.iter().enumerate() {
        match token {
            Token::Sign(")") if depth == 0 => {
                arguments.push(&inside[start..at]);
                *tokens = &inside[at + 1..];
                return Some(arguments);
            }
            Token::Sign(",") if depth == 0 && arguments.len() + 1 < count => {
                arguments.push(&inside[start..at]);
                start = at + 1;
            }
            Token::Sign("(") => depth += 1,
            Token::Sign(")") => depth -= 1,
            _ => {}
        }
    }
    None
}

fn substituted(body: &[Token], parameters: &[Name], arguments: &[&[Token]]) -> Vec<Token> {
    let mut out: Vec<Token> = Vec::new();
    for token in body {
        let place =
            parameters.iter().position(|name| matches!(token, Token::Name(own) if own == name));
        let mut tokens = place.map_or(std::slice::from_ref(token), |place| {
            arguments.get(place).copied().unwrap_or_default()
        });
        // `#x` is a text that is of no interest.
        if place.is_some() && out.last() == Some(&Token::Sign("#")) {
            out.pop();
            tokens = &[Token::Other];
        }
        if out.pop_if(|last| *last == Token::Sign("##")).is_some()
            && let (Some(Token::Name(front)), [Token::Name(back), rest @ ..]) =
                (out.last_mut(), tokens)
        {
            *front = format!("{front}{back}").into();
            tokens = rest;
        }
        if out.len() <= limits::LEXER_CODE.most {
            out.extend_from_slice(tokens);
        }
    }
    out
}

/// The tokens of a directive, and whether a bracket touches its second.
fn rest_of_line(cursor: &mut Cursor) -> (Vec<Token>, bool) {
    let mut tokens = Vec::new();
    let mut takes_brackets = false;
    loop {
        cursor.take_while(|c| c != '\n' && c.is_whitespace());
        if cursor.eat("\\") {
            cursor.take_while(|c| c == ' ');
            cursor.eat("\n");
        } else if cursor.eat("/*") {
            cursor.skip_past("*/");
        } else if cursor.at_end()
            || cursor.sees("\n")
            || cursor.sees("//")
            || tokens.len() > limits::LEXER_CODE.most
        {
            return (tokens, takes_brackets);
        } else {
            tokens.push(token(cursor));
            takes_brackets |= tokens.len() == 2 && cursor.sees("(");
        }
    }
}

fn token(cursor: &mut Cursor) -> Token {
    if let Some(sign) = SIGNS.iter().chain(&["#"]).find(|sign| cursor.eat(sign)) {
        return Token::Sign(sign);
    }
    let start = cursor.at;
    match Host::C.next_byte_piece(cursor) {
        Ok(Some(Piece::Name(name))) => Token::Name(name.into()),
        Ok(Some(Piece::Char(c))) if c <= '\u{ff}' => Token::Int((c as u8 as i8).into()),
        Ok(Some(Piece::Text(text))) => Token::Text(text.chars().map(|byte| byte as u8).collect()),
        Ok(Some(Piece::Number(digits))) => integer(digits).map_or(Token::Other, Token::Int),
        _ => {
            cursor.at = start;
            cursor.bump();
            Token::Other
        }
    }
}

fn integer(digits: &str) -> Option<i64> {
    let digits = digits.to_lowercase();
    let digits = digits.trim_end_matches(['u', 'l']);
    match digits.strip_prefix("0x") {
        Some(hexadecimal) => i64::from_str_radix(hexadecimal, 16).ok(),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}
