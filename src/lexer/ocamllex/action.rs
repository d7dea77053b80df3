//! Reads the part of OCaml that lexer actions are usually written in.

use crate::host_language::{Host, Piece};
use crate::recursion::deeper;
use crate::source::cursor::Cursor;
use crate::source::{Result, Span};

pub(super) enum Expr {
    Int(i64),
    Text(String),
    /// A variable or function, with its module if it has one.
    Name(String),
    /// Also `,` for a pair, and `::` and `[]` for a list.
    Constructor(String),
    /// A function or operator with its arguments.
    Apply(Box<Expr>, Vec<Expr>),
    /// Parts that are run in order; the last gives the result.
    Sequence(Vec<Expr>),
    /// A field, an element or `()`: its parts are run, but its value is of no interest.
    Data(Vec<Expr>),
    Let(Pattern, Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Match(Box<Expr>, Vec<Arm>),
    Try(Box<Expr>, Vec<Arm>),
    /// A loop, a local function or a record, known only by the names in it.
    Unread(Vec<String>),
}

impl Expr {
    /// Does this name any function or variable for which `matters` holds?
    pub fn mentions(&self, matters: &impl Fn(&str) -> bool) -> bool {
        let within = |part: &Expr| deeper(|| part.mentions(matters));
        match self {
            Expr::Int(_) | Expr::Text(_) | Expr::Constructor(_) => false,
            Expr::Name(name) => matters(name),
            Expr::Unread(names) => names.iter().any(|name| matters(name)),
            Expr::Apply(head, parts) => within(head) || parts.iter().any(within),
            Expr::Sequence(parts) | Expr::Data(parts) => parts.iter().any(within),
            Expr::Let(_, value, body) => within(value) || within(body),
            Expr::If(condition, then, otherwise) => {
                within(condition) || within(then) || within(otherwise)
            }
            Expr::Match(subject, arms) | Expr::Try(subject, arms) => {
                within(subject)
                    || arms.iter().any(|arm| arm.guard.iter().chain([&arm.body]).any(within))
            }
        }
    }
}

pub(super) struct Arm {
    pub choices: Vec<Pattern>,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub(super) enum Pattern {
    Any(Option<String>),
    Int(i64),
    Text(String),
    Range(char, char),
    Constructor(String, Vec<Pattern>),
    Exception(Box<Pattern>),
}

pub(super) fn pieces(text: &str, span: Span) -> Result<Vec<Piece<'_>>> {
    let mut cursor = Cursor::over(text, span);
    std::iter::from_fn(|| Host::OCaml.next_piece(&mut cursor).transpose())
        .map(|piece| Ok(piece?.0))
        .collect()
}

pub(super) fn names_in(pieces: &[Piece]) -> Vec<String> {
    pieces
        .iter()
        .filter_map(
            |piece| if let Piece::Name(name) = piece { Some(name.to_string()) } else { None },
        )
        .collect()
}

pub(super) fn read(pieces: &[Piece]) -> Option<Expr> {
    /// Real actions are far shorter; the bound keeps the tree shallow enough to drop.
    const MOST_PIECES: usize = 4000;
    if pieces.is_empty() {
        return Some(Expr::Data(Vec::new()));
    }
    let mut reader = Reader { rest: Some(pieces).filter(|pieces| pieces.len() <= MOST_PIECES)? };
    reader.sequence().filter(|_| reader.rest.is_empty())
}

const KEYWORDS: [&str; 22] = [
    "let", "in", "if", "then", "else", "match", "with", "try", "when", "fun", "function", "end",
    "do", "done", "for", "while", "and", "mod", "land", "lor", "lsl", "lsr",
];

/// How tightly an infix operator binds, and whether it groups to the right.
fn infix(piece: &Piece) -> Option<(u8, bool)> {
    Some(match piece {
        Piece::Sign("|" | "->" | ":") => return None,
        Piece::Sign(":=" | "<-") => (1, true),
        Piece::Sign(",") => (2, false),
        Piece::Sign("||") => (3, true),
        Piece::Sign("&&" | "&") => (4, true),
        Piece::Sign("!=") => (5, false),
        Piece::Sign(sign) if sign.starts_with(['=', '<', '>', '|']) => (5, false),
        Piece::Sign(sign) if sign.starts_with(['@', '^', ':']) => (6, true),
        Piece::Sign(sign) if sign.starts_with(['+', '-']) => (7, false),
        Piece::Sign(sign) if sign.starts_with(['*', '/', '%']) => (8, false),
        Piece::Name("mod" | "land" | "lor" | "lsl" | "lsr") => (8, false),
        _ => return None,
    })
}

fn operator(name: &str, arguments: Vec<Expr>) -> Expr {
    Expr::Apply(Box::new(Expr::Name(name.into())), arguments)
}

struct Reader<'a> {
    rest: &'a [Piece<'a>],
}

impl<'a> Reader<'a> {
    fn word(&self) -> &'a str {
        match self.rest.first() {
            Some(Piece::Name(word) | Piece::Sign(word)) => word,
            _ => "",
        }
    }

    fn bump(&mut self) -> Option<&'a Piece<'a>> {
        self.rest.split_off_first()
    }

    fn eat(&mut self, word: &str) -> bool {
        self.word() == word && self.bump().is_some()
    }

    fn expect(&mut self, word: &str) -> Option<()> {
        self.eat(word).then_some(())
    }

    /// Skips to the first of `ends` that is not inside brackets or a loop.
    fn skip_to(&mut self, ends: &[&str]) -> Option<&'a [Piece<'a>]> {
        let (start, mut depth) = (self.rest, 0);
        while depth > 0 || !ends.contains(&self.word()) {
            match self.word() {
                "(" | "[" | "{" | "begin" | "for" | "while" => depth += 1,
                ")" | "]" | "}" | "end" | "done" => depth -= 1,
                _ => {}
            }
            self.bump()?;
        }
        Some(&start[..start.len() - self.rest.len()])
    }

    fn sequence(&mut self) -> Option<Expr> {
        let mut parts = vec![self.binary(0)?];
        while self.eat(";")
            && !self.rest.is_empty()
            && !matches!(self.word(), ")" | "]" | "end" | "|" | "in" | "with")
        {
            parts.push(self.binary(0)?);
        }
        if parts.len() == 1 { parts.pop() } else { Some(Expr::Sequence(parts)) }
    }

    fn binary(&mut self, weakest: u8) -> Option<Expr> {
        let mut left = deeper(|| self.prefixed())?;
        while let Some((strength, to_right)) =
            self.rest.first().and_then(infix).filter(|infix| infix.0 >= weakest)
        {
            let sign = self.word();
            self.bump();
            let right = self.binary(strength + u8::from(!to_right))?;
            left = match sign {
                "," | "::" => {
                    Expr::Apply(Box::new(Expr::Constructor(sign.into())), vec![left, right])
                }
                "@@" => Expr::Apply(Box::new(left), vec![right]),
                "|>" => Expr::Apply(Box::new(right), vec![left]),
                _ => operator(sign, vec![left, right]),
            };
        }
        Some(left)
    }

    fn prefixed(&mut self) -> Option<Expr> {
        let start = self.rest;
        if self.eat("let") {
            let heading = self.skip_to(&["=", "in"])?;
            if self.eat("in") {
                return self.sequence();
            }
            self.bump();
            let value = self.sequence()?;
            let bound = heading
                .split(|piece| *piece == Piece::Sign(":"))
                .next()
                .and_then(read)
                .and_then(Pattern::of);
            let local_function = || {
                (
                    Pattern::Any(None),
                    Expr::Unread(names_in(&start[..start.len() - self.rest.len()])),
                )
            };
            let (name, value) = bound.map_or_else(local_function, |pattern| (pattern, value));
            let body = if self.word() == "and" {
                return None;
            } else {
                self.expect("in").and_then(|()| self.sequence())?
            };
            Some(Expr::Let(name, Box::new(value), Box::new(body)))
        } else if self.eat("if") {
            let condition = self.sequence()?;
            let then = self.expect("then").and_then(|()| self.binary(0))?;
            let otherwise = if self.eat("else") { self.binary(0)? } else { Expr::Data(Vec::new()) };
            Some(Expr::If(Box::new(condition), Box::new(then), Box::new(otherwise)))
        } else if matches!(self.word(), "match" | "try") {
            let form =
                if self.bump() == Some(&Piece::Name("try")) { Expr::Try } else { Expr::Match };
            let subject = self.sequence()?;
            self.expect("with")?;
            Some(form(Box::new(subject), self.arms()?))
        } else if self.eat("for") || self.eat("while") {
            let inside = self.skip_to(&["done"])?;
            self.bump().map(|_| Expr::Unread(names_in(inside)))
        } else if self.eat("fun") || self.eat("function") {
            Some(Expr::Unread(names_in(self.skip_to(&[")"])?)))
        } else if self.eat("-") {
            Some(operator("-", vec![Expr::Int(0), self.binary(9)?]))
        } else {
            let head = self.selection()?;
            let mut arguments = Vec::new();
            while self.starts_atom() {
                arguments.push(self.selection()?);
            }
            Some(if arguments.is_empty() { head } else { Expr::Apply(Box::new(head), arguments) })
        }
    }

    fn starts_atom(&self) -> bool {
        match self.rest.first() {
            Some(Piece::Sign(sign)) => matches!(*sign, "(" | "[" | "{" | "!" | "`" | "~"),
            Some(Piece::Name(name)) => !KEYWORDS.contains(name),
            other => other.is_some(),
        }
    }

    /// An atom, and any fields or elements taken from it.
    fn selection(&mut self) -> Option<Expr> {
        let mut whole = deeper(|| self.atom())?;
        while self.eat(".") || self.eat("#") {
            whole = Expr::Data(vec![whole, self.atom()?]);
        }
        Some(whole)
    }

    fn atom(&mut self) -> Option<Expr> {
        self.starts_atom().then_some(())?;
        Some(match self.bump()? {
            Piece::Number(digits) => digits.parse().map_or(Expr::Data(Vec::new()), Expr::Int),
            Piece::Char(c) => Expr::Text(c.to_string()),
            Piece::Text(text) => Expr::Text(text.clone()),
            Piece::Sign("!") => operator("!", vec![self.selection()?]),
            Piece::Sign("`") => self.selection()?,
            Piece::Sign("~") => {
                Some(self.selection()?).filter(|_| !self.eat(":")).or_else(|| self.selection())?
            }
            Piece::Sign("{") => {
                Expr::Unread(names_in(self.skip_to(&["}"]).filter(|_| self.eat("}"))?))
            }
            Piece::Sign("[") => {
                let elements = match if self.word() == "]" {
                    Expr::Sequence(Vec::new())
                } else {
                    self.sequence()?
                } {
                    Expr::Sequence(elements) => elements,
                    only => vec![only],
                };
                let before = |rest, element| {
                    Expr::Apply(Box::new(Expr::Constructor("::".into())), vec![element, rest])
                };
                self.expect("]").map(|()| {
                    elements.into_iter().rev().fold(Expr::Constructor("[]".into()), before)
                })?
            }
            Piece::Sign(_) if self.eat(")") => Expr::Data(Vec::new()),
            Piece::Sign(_) => {
                let start = self.rest;
                let inside = self.sequence().filter(|_| {
                    self.word() == ")" || (self.eat(":") && self.skip_to(&[")"]).is_some())
                });
                let inside = inside.or_else(|| {
                    self.rest = start;
                    Some(Expr::Unread(names_in(self.skip_to(&[")"])?)))
                })?;
                self.expect(")").map(|()| inside)?
            }
            Piece::Name("begin") => self.sequence().filter(|_| self.eat("end"))?,
            Piece::Name(first) => self.path(first),
        })
    }

    /// `x`, `Module.x` or `Module.Constructor`; a constructor's module does not matter.
    fn path(&mut self, first: &'a str) -> Expr {
        let (mut module, mut name) = (None, first);
        while let (true, [Piece::Sign("."), Piece::Name(next), rest @ ..]) =
            (name.starts_with(char::is_uppercase), self.rest)
        {
            (module, name, self.rest) = (Some(name), next, rest);
        }
        match module {
            _ if name.starts_with(char::is_uppercase) || matches!(name, "true" | "false") => {
                Expr::Constructor(name.into())
            }
            Some(module) if !matches!(module, "Lexing" | "Stdlib" | "Pervasives") => {
                Expr::Name(format!("{module}.{name}"))
            }
            _ => Expr::Name(name.into()),
        }
    }

    fn arms(&mut self) -> Option<Vec<Arm>> {
        let mut arms = Vec::new();
        while self.eat("|") || arms.is_empty() {
            let mut choices = vec![self.pattern()?];
            while self.eat("|") {
                choices.push(self.pattern()?);
            }
            let guard = if self.eat("when") { Some(self.binary(0)?) } else { None };
            self.expect("->")?;
            arms.push(Arm { choices, guard, body: self.sequence()? });
        }
        Some(arms)
    }

    fn pattern(&mut self) -> Option<Pattern> {
        if self.eat("exception") {
            return Some(Pattern::Exception(Box::new(deeper(|| self.pattern())?)));
        }
        if let [
            Piece::Char(low),
            Piece::Sign("."),
            Piece::Sign("."),
            Piece::Char(high),
            rest @ ..,
        ] = self.rest
        {
            self.rest = rest;
            return Some(Pattern::Range(*low, *high));
        }
        Pattern::of(self.binary(2)?)
    }
}

impl Pattern {
    /// A pattern is written like the expression that would make its value.
    fn of(expr: Expr) -> Option<Pattern> {
        Some(match expr {
            Expr::Int(number) => Pattern::Int(number),
            Expr::Text(text) => Pattern::Text(text),
            Expr::Name(name) => Pattern::Any(Some(name).filter(|name| name != "_")),
            Expr::Data(unit) if unit.is_empty() => Pattern::Any(None),
            Expr::Constructor(name) => Pattern::Constructor(name, Vec::new()),
            Expr::Apply(head, parts) => match *head {
                Expr::Constructor(name) => Pattern::Constructor(
                    name,
                    parts
                        .into_iter()
                        .map(|part| deeper(|| Pattern::of(part)))
                        .collect::<Option<_>>()?,
                ),
                _ => return None,
            },
            _ => return None,
        })
    }
}
