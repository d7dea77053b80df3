//! Reads statements and expressions, by recursive descent. `None` means a shape that is not known,
//! and makes the statement round it [`Statement::Unread`].

use super::declarations::Types;
use super::preprocessor::Token;
use super::syntax::{Expr, Name, Program, Statement};
use crate::recursion::deeper;

/// Real code is far shallower. The bound keeps the tree shallow enough to drop.
const DEEPEST: usize = 500;
/// From the loosest to the tightest.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
const ASSIGNMENTS: [&str; 11] = ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];

pub(super) struct Parser<'a> {
    pub rest: &'a [Token],
    pub types: &'a mut Types,
    pub program: &'a mut Program,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(rest: &'a [Token], types: &'a mut Types, program: &'a mut Program) -> Parser<'a> {
        Parser { rest, types, program, depth: 0 }
    }

    /// The next token, if it is a name or a sign.
    pub fn word(&self) -> &'a str {
        match self.rest.first() {
            Some(Token::Name(name)) => name,
            Some(Token::Sign(sign)) => sign,
            _ => "",
        }
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.word() == word && self.rest.split_off_first().is_some()
    }

    pub fn expect(&mut self, word: &str) -> Option<()> {
        if self.eat(word) { Some(()) } else { None }
    }

    fn eat_among(&mut self, signs: &[&str]) -> Option<&'static str> {
        let [Token::Sign(sign), rest @ ..] = self.rest else { return None };
        if !signs.contains(sign) {
            return None;
        }
        self.rest = rest;
        Some(sign)
    }

    /// Of `a::b::c`, the last part.
    pub fn name(&mut self) -> Option<Name> {
        loop {
            let Token::Name(name) = self.rest.first()? else { return None };
            self.rest = &self.rest[1..];
            if !self.eat("::") {
                return Some(name.clone());
            }
        }
    }

    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let depth = self.depth;
        let result = self.deepen().and_then(|()| deeper(|| read(self)));
        self.depth = depth;
        result
    }

    fn deepen(&mut self) -> Option<()> {
        self.depth += 1;
        if self.depth <= DEEPEST { Some(()) } else { None }
    }

    /// Skips up to a `;` or to the end of a block, and gives the names on the way.
    pub fn skim(&mut self) -> Vec<Name> {
        let mut names = Vec::new();
        let mut depth = 0;
        while let Some(token) = self.rest.split_off_first() {
            match token {
                Token::Name(name) => names.push(name.clone()),
                Token::Sign("{" | "(") => depth += 1,
                Token::Sign("}" | ")") => depth -= 1,
                _ => {}
            }
            let may_end = matches!(token, Token::Sign(";" | "}")) && self.word() != "else";
            if depth <= 0 && (may_end || self.word() == "}") {
                break;
            }
        }
        names
    }

    /// All that are left.
    pub fn statements(&mut self) -> Vec<Statement> {
        std::iter::from_fn(|| if self.rest.is_empty() { None } else { Some(self.statement()) })
            .collect()
    }

    /// Reads from a `{`.
    pub fn block(&mut self) -> Option<Vec<Statement>> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.eat("}") {
            self.rest.first()?;
            statements.push(self.statement());
        }
        Some(statements)
    }

    fn statement(&mut self) -> Statement {
        let start = self.rest;
        self.nested(Parser::known_statement).unwrap_or_else(|| {
            self.rest = start;
            Statement::Unread(self.skim())
        })
    }

    fn known_statement(&mut self) -> Option<Statement> {
        if self.word() == "{" {
            return Some(Statement::Block(self.block()?));
        }
        if self.sees_declaration() {
            return Some(Statement::Declare(self.declaration()?));
        }
        let word = self.word();
        let statement = match word {
            "if" | "while" | "do" | "for" | "switch" | "case" | "default" if self.eat(word) => {
                return self.compound(word);
            }
            ";" => Statement::Block(Vec::new()),
            "break" if self.eat(word) => Statement::Break,
            "continue" if self.eat(word) => Statement::Continue,
            "return" if self.eat(word) => {
                let value = self.expression_before(";")?;
                if let Some(value) = &value {
                    self.note_tokens(value);
                }
                Statement::Return(value)
            }
            "goto" | "throw" => return None,
            _ => Statement::Expr(self.expression()?),
        };
        self.expect(";")?;
        Some(statement)
    }

    /// Reads what follows `keyword`.
    fn compound(&mut self, keyword: &str) -> Option<Statement> {
        Some(match keyword {
            "if" => Statement::If {
                condition: self.bracketed()?,
                then_branch: Box::new(self.statement()),
                else_branch: Box::new(if self.eat("else") {
                    self.statement()
                } else {
                    Statement::Block(Vec::new())
                }),
            },
            "while" => Statement::Loop {
                tests_first: true,
                condition: self.bracketed()?,
                step: None,
                body: Box::new(self.statement()),
            },
            "do" => {
                let body = Box::new(self.statement());
                self.expect("while")?;
                let condition = self.bracketed()?;
                self.eat(";");
                Statement::Loop { tests_first: false, condition, step: None, body }
            }
            "for" => {
                self.expect("(")?;
                let first = self.known_statement()?;
                let condition = self.expression_before(";")?.unwrap_or(Expr::Int(1));
                self.expect(";")?;
                let step = self.expression_before(")")?;
                self.expect(")")?;
                Statement::Block(vec![
                    first,
                    Statement::Loop {
                        tests_first: true,
                        condition,
                        step,
                        body: Box::new(self.statement()),
                    },
                ])
            }
            "switch" => Statement::Switch { subject: self.bracketed()?, body: self.block()? },
            _ => {
                let value = self.expression_before(":")?;
                self.expect(":")?;
                Statement::Case(value)
            }
        })
    }

    pub fn note_tokens(&mut self, value: &Expr) {
        match value {
            Expr::Name(name) => drop(self.program.tokens.insert(name.clone())),
            Expr::Choice { then_value, else_value, .. } => {
                self.note_tokens(then_value);
                self.note_tokens(else_value);
            }
            _ => {}
        }
    }

    fn bracketed(&mut self) -> Option<Expr> {
        self.expect("(")?;
        self.expression().filter(|_| self.eat(")"))
    }

    #[expect(clippy::option_option, reason = "it may be missing, or of no known shape")]
    pub fn expression_before(&mut self, end: &str) -> Option<Option<Expr>> {
        if self.word() == end { Some(None) } else { self.expression().map(Some) }
    }

    fn expression(&mut self) -> Option<Expr> {
        let first = self.assignment()?;
        if !self.eat(",") {
            return Some(first);
        }
        Some(Expr::Binary(",", Box::new(first), Box::new(self.nested(Parser::expression)?)))
    }

    pub fn assignment(&mut self) -> Option<Expr> {
        let left = Box::new(self.nested(|parser| parser.binary(0))?);
        if self.eat("?") {
            let then_value = Box::new(self.nested(Parser::expression)?);
            self.expect(":")?;
            return Some(Expr::Choice {
                condition: left,
                then_value,
                else_value: Box::new(self.nested(Parser::assignment)?),
            });
        }
        let Some(sign) = self.eat_among(&ASSIGNMENTS) else { return Some(*left) };
        let operator = sign.strip_suffix('=').filter(|operator| !operator.is_empty());
        Some(Expr::Assign {
            operator,
            target: left,
            value: Box::new(self.nested(Parser::assignment)?),
            gives_old: false,
        })
    }

    /// Precedence climbing: takes the operators from this place in [`LEVELS`] on.
    fn binary(&mut self, loosest: usize) -> Option<Expr> {
        let mut left = self.unary()?;
        while let Some((level, sign)) =
            (loosest..LEVELS.len()).find_map(|level| Some((level, self.eat_among(LEVELS[level])?)))
        {
            self.deepen()?;
            left = Expr::Binary(
                sign,
                Box::new(left),
                Box::new(self.nested(|parser| parser.binary(level + 1))?),
            );
        }
        Some(left)
    }

    fn unary(&mut self) -> Option<Expr> {
        if let Some(sign) = self.eat_among(&["-", "!", "~", "&", "+", "*", "++", "--"]) {
            let operand = self.nested(Parser::unary)?;
            return Some(match sign {
                "+" => operand,
                "*" => first_element(operand),
                "++" | "--" => stepped(operand, sign, false),
                _ => Expr::Unary(sign, Box::new(operand)),
            });
        }
        if self.eat("BEGIN") {
            return Some(Expr::Call("BEGIN".into(), vec![self.nested(Parser::unary)?]));
        }
        let is_size = self.eat("sizeof");
        if let Some(kind) = self.cast() {
            return match self.word() {
                _ if is_size => Some(Expr::SizeOf(None)),
                "{" => Some(Expr::Opaque(vec![self.initialiser()?])),
                _ => Some(Expr::Cast(kind, Box::new(self.nested(Parser::unary)?))),
            };
        }
        if is_size {
            let operand = self.nested(Parser::unary)?;
            return Some(Expr::SizeOf(if let Expr::Name(name) = operand {
                Some(name)
            } else {
                None
            }));
        }
        self.postfixed()
    }

    fn postfixed(&mut self) -> Option<Expr> {
        let mut whole = self.atom()?;
        while let Some(sign) = self.eat_among(&["(", "[", ".", "->", "++", "--"]) {
            self.deepen()?;
            whole = match (sign, whole) {
                ("(", Expr::Name(name)) => Expr::Call(name, self.arguments()?),
                // A method of C++ may do anything with its object.
                ("(", Expr::Field(object, name)) => {
                    let mut arguments = self.arguments()?;
                    arguments.push(Expr::Unary("&", object));
                    Expr::Call(format!(".{name}").into(), arguments)
                }
                ("(", _) => return None,
                ("[", array) => Expr::Index(
                    Box::new(array),
                    Box::new(self.expression().filter(|_| self.eat("]"))?),
                ),
                (".", record) => Expr::Field(Box::new(record), self.name()?),
                ("->", pointer) => Expr::Field(Box::new(first_element(pointer)), self.name()?),
                (_, target) => stepped(target, sign, true),
            };
        }
        Some(whole)
    }

    fn arguments(&mut self) -> Option<Vec<Expr>> {
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() {
                self.expect(",")?;
            }
            arguments.push(self.assignment()?);
        }
        Some(arguments)
    }

    fn atom(&mut self) -> Option<Expr> {
        if self.word() == "(" {
            return self.bracketed();
        }
        self.eat("new");
        if let Some(name) = self.name() {
            return Some(Expr::Name(name));
        }
        Some(match self.rest.split_off_first()? {
            Token::Int(number) => Expr::Int(*number),
            Token::Text(first) => {
                let mut text = first.to_vec();
                while let [Token::Text(more), rest @ ..] = self.rest {
                    text.extend_from_slice(more);
                    self.rest = rest;
                }
                Expr::Text(text.into())
            }
            Token::Other => Expr::Opaque(Vec::new()),
            Token::Name(_) | Token::Sign(_) => return None,
        })
    }
}

fn first_element(pointer: Expr) -> Expr {
    Expr::Index(Box::new(pointer), Box::new(Expr::Int(0)))
}

/// `sign` is `++` or `--`.
fn stepped(target: Expr, sign: &'static str, gives_old: bool) -> Expr {
    Expr::Assign {
        operator: Some(&sign[..1]),
        target: Box::new(target),
        value: Box::new(Expr::Int(1)),
        gives_old,
    }
}
