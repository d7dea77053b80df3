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

use super::expr::{Arm, CONS, Definition, Expr, NIL, PAIR, Pattern, is_capitalised, qualified};
use super::operator::Level;
use crate::host_language::Piece::{self, Char, Name, Number, Sign, Text};
use crate::recursion::deeper;

/// Real actions are far shorter; the bound keeps the tree shallow enough to drop.
const MOST_PIECES: usize = 4000;

/// The words that begin no atom.
const KEYWORDS: [&str; 23] = [
    "as", "let", "in", "if", "then", "else", "match", "with", "try", "when", "fun", "function",
    "end", "do", "done", "for", "while", "and", "mod", "land", "lor", "lsl", "lsr",
];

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

/// An item of a header: a `let` with no `in`, or an expression.
pub(super) fn definition(pieces: &[Piece]) -> Option<Definition> {
    let mut reader = Reader { rest: pieces };
    if pieces.len() <= MOST_PIECES
        && reader.eat("let")
        && let Some(definition) = reader.definition()
        && reader.rest.is_empty()
    {
        return Some(definition);
    }
    Some(Definition::of(Pattern::Wildcard, read(pieces)?))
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
        self.rest.is_empty()
            || matches!(self.word(), Some(")" | "]" | "end" | "|" | "in" | "with" | "and"))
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
        if self.eat("let") {
            self.let_in()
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
        } else if self.eat("function") {
            self.arms().map(Expr::Function)
        } else if self.eat("fun") {
            self.function("->")
        } else if self.eat("-") {
            let negated = self.binary(Level::Operand)?;
            Some(Expr::Name("-".into()).applied_to(vec![Expr::Int(0), negated]))
        } else {
            self.application()
        }
    }

    fn let_in(&mut self) -> Option<Expr> {
        if self.eat("open") {
            self.skip_to(&["in"])?;
            self.expect("in")?;
            return self.sequence();
        }
        let definition = self.definition()?;
        self.expect("in")?;
        Some(Expr::Let { definition, body: Box::new(self.sequence()?) })
    }

    fn definition(&mut self) -> Option<Definition> {
        let is_recursive = self.eat("rec");
        let mut bindings = Vec::new();
        while bindings.is_empty() || self.eat("and") {
            let pattern = match self.rest {
                [Name(name), next, ..]
                    if !is_capitalised(name) && !matches!(next, Sign("," | "::")) =>
                {
                    self.selection()?.into_pattern()?
                }
                _ => self.binary_pattern()?,
            };
            bindings.push((pattern, self.function("=")?));
        }
        Some(Definition::new(is_recursive, bindings))
    }

    /// The pattern of a `let`, in which `=` is no operator.
    fn binary_pattern(&mut self) -> Option<Pattern> {
        read(self.skip_to(&["=", ":"])?)?.into_pattern()
    }

    /// Any parameters, any type, and after `sign` the body.
    fn function(&mut self, sign: &str) -> Option<Expr> {
        if self.eat(":") {
            self.skip_to(&[sign])?;
        }
        if self.eat(sign) {
            return self.sequence();
        }
        // Labels change the order of the arguments.
        if self.word() == Some("~") {
            return None;
        }
        let choices = vec![self.selection()?.into_pattern()?];
        Some(Expr::Function(vec![Arm {
            choices,
            guard: None,
            body: deeper(|| self.function(sign))?,
        }]))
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
        self.arms()
    }

    fn arms(&mut self) -> Option<Vec<Arm>> {
        let mut arms = Vec::new();
        while self.eat("|") || arms.is_empty() {
            let mut choices = vec![self.pattern()?];
            while self.eat("|") {
                choices.push(self.pattern()?);
            }
            if self.eat("as") {
                let name = self.word().filter(|_| self.bump().is_some())?;
                let named = |choice| {
                    Pattern::Both(Box::new(choice), Box::new(Pattern::Variable(name.into())))
                };
                choices = choices.into_iter().map(named).collect();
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
        let mut has_labels = false;
        while self.sees_atom() {
            has_labels |= self.word() == Some("~");
            arguments.push(self.selection()?);
        }
        if has_labels {
            arguments.push(head);
            return Some(Expr::Data(arguments));
        }
        Some(if arguments.is_empty() { head } else { head.applied_to(arguments) })
    }

    /// An atom, and any fields, elements or methods taken from it.
    fn selection(&mut self) -> Option<Expr> {
        let mut whole = deeper(|| self.atom())?;
        while self.eat(".") || self.eat("#") {
            whole = if self.eat("[") {
                let index = self.sequence().filter(|_| self.eat("]"))?;
                Expr::Name("String.get".into()).applied_to(vec![whole, index])
            } else {
                Expr::Data(vec![whole, self.atom()?])
            };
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
            Number(digits) => Some(digits.parse().map_or(Expr::Data(Vec::new()), Expr::Int)),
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
        Expr::Name(qualified(module, name))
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
