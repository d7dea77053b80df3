//! Reads an action into an [`Expr`], by recursive descent.
//!
//! ```text
//! sequence   ::=  binary {; binary} [;]
//! binary     ::=  operand {operator operand}
//! operand    ::=  let … | if … | match … | try … | for … | while … | fun … | - operand
//!              |  selection {selection}
//! selection  ::=  atom {. atom}
//! atom       ::=  constant | path | ( sequence ) | begin sequence end | list | record
//!              |  ! selection
//! ```
//!
//! `None` means a shape that is not known. That is no error until the clause fires.

use super::expr::{Arm, CONS, Expr, NIL, PAIR, Pattern, is_capitalised};
use super::operator::Level;
use crate::host_language::Piece::{self, Char, Name, Number, Sign, Text};
use crate::recursion::deeper;

/// Real actions are far shorter; the bound keeps the tree shallow enough to drop.
const MOST_PIECES: usize = 4000;

/// The words that begin no atom.
const KEYWORDS: [&str; 22] = [
    "let", "in", "if", "then", "else", "match", "with", "try", "when", "fun", "function", "end",
    "do", "done", "for", "while", "and", "mod", "land", "lor", "lsl", "lsr",
];

/// The functions of these modules go by their bare names.
const OPEN_MODULES: [&str; 3] = ["Lexing", "Stdlib", "Pervasives"];

pub(super) fn read(pieces: &[Piece]) -> Option<Expr> {
    if pieces.is_empty() {
        return Some(Expr::unit());
    }
    if pieces.len() > MOST_PIECES {
        return None;
    }
    let mut reader = Reader { rest: pieces };
    let expr = reader.sequence()?;
    if reader.rest.is_empty() { Some(expr) } else { None }
}

/// A method that is named after a keyword or a bracket is called just past it.
struct Reader<'a> {
    rest: &'a [Piece<'a>],
}

impl<'a> Reader<'a> {
    fn sequence(&mut self) -> Option<Expr> {
        let mut effects = Vec::new();
        let mut last = self.binary(Level::LOOSEST)?;
        while self.eat(";") && !self.sees_end_of_sequence() {
            effects.push(last);
            last = self.binary(Level::LOOSEST)?;
        }
        if effects.is_empty() {
            return Some(last);
        }
        Some(Expr::Sequence { effects, last: Box::new(last) })
    }

    fn sees_end_of_sequence(&self) -> bool {
        self.rest.is_empty() || matches!(self.word(), Some(")" | "]" | "end" | "|" | "in" | "with"))
    }

    /// Precedence climbing: takes the operators that bind at least as tightly as `loosest`.
    fn binary(&mut self, loosest: Level) -> Option<Expr> {
        let mut left = deeper(|| self.operand())?;
        while let Some(level) = self.rest.first().and_then(Level::of)
            && level >= loosest
        {
            let sign = self.word()?;
            self.bump();
            let right = deeper(|| self.binary(level.of_right_operand()))?;
            left = match sign {
                PAIR | CONS => Expr::Constructor(sign.into()).applied_to(vec![left, right]),
                "@@" => left.applied_to(vec![right]),
                "|>" => right.applied_to(vec![left]),
                _ => Expr::Name(sign.into()).applied_to(vec![left, right]),
            };
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Expr> {
        let start = self.rest;
        if self.eat("let") {
            self.let_in(start)
        } else if self.eat("if") {
            self.if_then_else()
        } else if self.eat("match") {
            let subject = Box::new(self.sequence()?);
            Some(Expr::Match { subject, arms: self.with_arms()? })
        } else if self.eat("try") {
            let body = Box::new(self.sequence()?);
            Some(Expr::Try { body, handlers: self.with_arms()? })
        } else if self.eat("for") || self.eat("while") {
            self.unread_through("done")
        } else if self.eat("fun") || self.eat("function") {
            Some(Expr::unread(self.skip_to(&[")"])?))
        } else if self.eat("-") {
            let negated = self.binary(Level::Operand)?;
            Some(Expr::Name("-".into()).applied_to(vec![Expr::Int(0), negated]))
        } else {
            self.application()
        }
    }

    /// `start` is at the `let`.
    fn let_in(&mut self, start: &'a [Piece<'a>]) -> Option<Expr> {
        let heading = self.skip_to(&["=", "in"])?;
        if self.eat("in") {
            // `let open Module in`
            return self.sequence();
        }
        self.expect("=")?;
        let value = self.sequence()?;
        let (pattern, value) = match bound_pattern(heading) {
            Some(pattern) => (pattern, value),
            // A local function.
            None => (Pattern::Wildcard, Expr::unread(self.since(start))),
        };
        self.expect("in")?;
        let body = self.sequence()?;
        Some(Expr::Let { pattern, value: Box::new(value), body: Box::new(body) })
    }

    fn if_then_else(&mut self) -> Option<Expr> {
        let condition = self.sequence()?;
        self.expect("then")?;
        let then_branch = self.binary(Level::LOOSEST)?;
        let else_branch =
            if self.eat("else") { self.binary(Level::LOOSEST)? } else { Expr::unit() };
        Some(Expr::If {
            condition: Box::new(condition),
            then_branch: Box::new(then_branch),
            else_branch: Box::new(else_branch),
        })
    }

    /// `with | arm | arm`
    fn with_arms(&mut self) -> Option<Vec<Arm>> {
        self.expect("with")?;
        let mut arms = Vec::new();
        while self.eat("|") || arms.is_empty() {
            let mut choices = vec![self.pattern()?];
            while self.eat("|") {
                choices.push(self.pattern()?);
            }
            let guard = if self.eat("when") { Some(self.binary(Level::LOOSEST)?) } else { None };
            self.expect("->")?;
            arms.push(Arm { choices, guard, body: self.sequence()? });
        }
        Some(arms)
    }

    fn pattern(&mut self) -> Option<Pattern> {
        if self.eat("exception") {
            return Some(Pattern::Exception(Box::new(deeper(|| self.pattern())?)));
        }
        if let [Char(low), Sign("."), Sign("."), Char(high), rest @ ..] = self.rest {
            self.rest = rest;
            return Some(Pattern::Range(*low, *high));
        }
        self.binary(Level::Pair)?.into_pattern()
    }

    fn application(&mut self) -> Option<Expr> {
        let head = self.selection()?;
        let mut arguments = Vec::new();
        while self.sees_atom() {
            arguments.push(self.selection()?);
        }
        Some(if arguments.is_empty() { head } else { head.applied_to(arguments) })
    }

    /// An atom, and any fields, elements or methods taken from it.
    fn selection(&mut self) -> Option<Expr> {
        let mut whole = deeper(|| self.atom())?;
        while self.eat(".") || self.eat("#") {
            whole = Expr::Data(vec![whole, self.atom()?]);
        }
        Some(whole)
    }

    fn sees_atom(&self) -> bool {
        match self.rest.first() {
            Some(Number(_) | Char(_) | Text(_)) => true,
            Some(Sign(sign)) => matches!(*sign, "(" | "[" | "{" | "!" | "`" | "~"),
            Some(Name(name)) => !KEYWORDS.contains(name),
            None => false,
        }
    }

    fn atom(&mut self) -> Option<Expr> {
        match self.bump()? {
            // Only decimal integers matter to a lexer's decisions.
            Number(digits) => Some(digits.parse().map_or(Expr::unit(), Expr::Int)),
            Char(c) => Some(Expr::Text(c.to_string())),
            Text(text) => Some(Expr::Text(text.clone())),
            Sign("(") => self.bracketed(),
            Sign("[") => self.list(),
            Sign("{") => self.unread_through("}"),
            Sign("!") => Some(Expr::Name("!".into()).applied_to(vec![self.selection()?])),
            // A polymorphic variant is as good as a constructor.
            Sign("`") => self.selection(),
            Sign("~") => self.labelled_argument(),
            Name("begin") => {
                let inside = self.sequence()?;
                self.expect("end")?;
                Some(inside)
            }
            Name(name) if !KEYWORDS.contains(name) => Some(self.path(name)),
            Sign(_) | Name(_) => None,
        }
    }

    /// Brackets show where their contents end, so these need not have a known shape.
    fn bracketed(&mut self) -> Option<Expr> {
        if self.eat(")") {
            return Some(Expr::unit());
        }
        let start = self.rest;
        if let Some(inside) = self.up_to_closing_bracket() {
            return Some(inside);
        }
        self.rest = start;
        self.unread_through(")")
    }

    /// `sequence [: type] )`
    fn up_to_closing_bracket(&mut self) -> Option<Expr> {
        let inside = self.sequence()?;
        if self.eat(":") {
            self.skip_to(&[")"])?;
        }
        self.expect(")")?;
        Some(inside)
    }

    /// `[a; b]` is `a :: b :: []`.
    fn list(&mut self) -> Option<Expr> {
        let mut list = Expr::Constructor(NIL.into());
        if self.eat("]") {
            return Some(list);
        }
        let elements = match self.sequence()? {
            Expr::Sequence { mut effects, last } => {
                effects.push(*last);
                effects
            }
            only => vec![only],
        };
        self.expect("]")?;
        for element in elements.into_iter().rev() {
            list = Expr::Constructor(CONS.into()).applied_to(vec![element, list]);
        }
        Some(list)
    }

    /// `~name` or `~name:value`
    fn labelled_argument(&mut self) -> Option<Expr> {
        let label = self.selection()?;
        if self.eat(":") { self.selection() } else { Some(label) }
    }

    /// `x`, `Module.x` or `Module.Constructor`; a constructor's module does not matter.
    fn path(&mut self, first: &'a str) -> Expr {
        let mut module = None;
        let mut name = first;
        while is_capitalised(name)
            && let [Sign("."), Name(next), rest @ ..] = self.rest
        {
            module = Some(name);
            name = next;
            self.rest = rest;
        }
        if is_capitalised(name) || matches!(name, "true" | "false") {
            return Expr::Constructor(name.into());
        }
        match module {
            Some(module) if !OPEN_MODULES.contains(&module) => {
                Expr::Name(format!("{module}.{name}"))
            }
            _ => Expr::Name(name.into()),
        }
    }

    fn unread_through(&mut self, end: &str) -> Option<Expr> {
        let inside = self.skip_to(&[end])?;
        self.expect(end)?;
        Some(Expr::unread(inside))
    }

    /// Skips to the first of `ends` outside brackets and loops, and gives what it passed.
    fn skip_to(&mut self, ends: &[&str]) -> Option<&'a [Piece<'a>]> {
        let start = self.rest;
        let mut depth = 0;
        loop {
            match self.word() {
                Some(word) if depth <= 0 && ends.contains(&word) => return Some(self.since(start)),
                Some("(" | "[" | "{" | "begin" | "for" | "while") => depth += 1,
                Some(")" | "]" | "}" | "end" | "done") => depth -= 1,
                _ => {}
            }
            self.bump()?;
        }
    }

    /// What has been read from `start` on.
    fn since(&self, start: &'a [Piece<'a>]) -> &'a [Piece<'a>] {
        &start[..start.len() - self.rest.len()]
    }

    /// The next piece, if it is a name or a sign.
    fn word(&self) -> Option<&'a str> {
        match self.rest.first()? {
            Name(word) | Sign(word) => Some(word),
            Number(_) | Char(_) | Text(_) => None,
        }
    }

    fn bump(&mut self) -> Option<&'a Piece<'a>> {
        self.rest.split_off_first()
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.word() == Some(word);
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, word: &str) -> Option<()> {
        if self.eat(word) { Some(()) } else { None }
    }
}

/// The pattern in `let pattern [: type] =`. The heading of a function is none.
fn bound_pattern(heading: &[Piece]) -> Option<Pattern> {
    let without_type = heading.split(|piece| *piece == Sign(":")).next()?;
    read(without_type)?.into_pattern()
}
