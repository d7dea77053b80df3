//! Reads the expression of an action, by precedence climbing. `None` means "not understood".
//!
//! ```text
//! expression ::= let name = expression in expression  |  operation { , operation }
//! operation  ::= operand { operator operand }
//! operand    ::= - operand  |  name { atom }  |  atom
//! atom       ::= $n  |  number  |  string  |  name  |  ( expression )  |  [ items ]  |  { fields }
//! ```

use super::expression::Expression;
use super::pieces::{Piece, pieces};
use super::statements::{Assigned, assigned};
use super::value::{Form, Value};
use super::{Code, Dialect, Use};
use crate::grammar::tree::Side;

const KEYWORDS: [&str; 19] = [
    "let", "rec", "in", "if", "then", "else", "match", "with", "fun", "function", "try", "begin",
    "end", "while", "for", "mod", "land", "lor", "lsl",
];

/// From loosest to tightest, each level with the side to which it groups.
const LEVELS: [(&[&str], Side); 8] = [
    (&["||"], Side::Right),
    (&["&&"], Side::Right),
    (&["=", "==", "!=", "<>", "<", "<=", ">", ">="], Side::Left),
    (&["@"], Side::Right),
    (&["::"], Side::Right),
    (&["+", "-", "+.", "-."], Side::Left),
    (&["*", "/", "%", "mod", "*.", "/."], Side::Left),
    (&["**", "^"], Side::Right),
];
/// OCaml's `^` joins strings, and stands here.
const LEVEL_OF_JOINING: usize = 3;
const LEVEL_OF_POWERS: usize = LEVELS.len() - 1;

pub(super) fn action(code: &Code, dialect: Dialect) -> Option<(Expression, Vec<Use>)> {
    let all = pieces(&code.text, dialect)?;
    let symbols = code.names.len();
    let has_statements = matches!(dialect, Dialect::C(_)) || all.contains(&Piece::Dollar("$"));
    let pieces = match if has_statements { assigned(&all)? } else { Assigned::Expression(&all) } {
        Assigned::Nothing if symbols > 0 => &[Piece::Dollar("1")],
        Assigned::Nothing | Assigned::Expression([]) => &[Piece::Sign("("), Piece::Sign(")")][..],
        Assigned::Expression(pieces) => pieces,
    };
    let mut reader = Reader { pieces, dialect, names: code.names.clone(), symbols, uses: vec![] };
    let expression = reader.expression()?;
    reader.uses.sort();
    reader.uses.dedup();
    if reader.pieces.is_empty() { Some((expression, reader.uses)) } else { None }
}

struct Reader<'p, 'a> {
    /// Those still to be read.
    pieces: &'p [Piece<'a>],
    dialect: Dialect,
    /// For each variable: the symbols of the rule, and then what `let` has bound.
    names: Vec<Option<String>>,
    symbols: usize,
    uses: Vec<Use>,
}

impl<'p, 'a> Reader<'p, 'a> {
    fn next(&mut self) -> Option<&'p Piece<'a>> {
        self.pieces.split_off_first()
    }

    fn sees(&self, word: &str) -> bool {
        matches!(self.pieces.first(), Some(Piece::Sign(next) | Piece::Name(next)) if *next == word)
    }

    fn eat(&mut self, word: &str) -> bool {
        self.sees(word) && self.next().is_some()
    }

    fn expect(&mut self, word: &str) -> Option<()> {
        if self.eat(word) { Some(()) } else { None }
    }

    fn is_c(&self) -> bool {
        matches!(self.dialect, Dialect::C(_))
    }

    fn expression(&mut self) -> Option<Expression> {
        if self.eat("let") {
            return self.binding();
        }
        let mut parts = vec![self.operation(0)?];
        while self.eat(",") {
            parts.push(self.operation(0)?);
        }
        if parts.len() == 1 { parts.pop() } else { Some(Expression::Built(Form::Tuple, parts)) }
    }

    /// What follows `let`.
    fn binding(&mut self) -> Option<Expression> {
        let Piece::Name(name) = self.next()? else { return None };
        self.expect("=")?;
        let bound = self.expression()?;
        self.expect("in")?;
        self.names.push(Some((*name).into()));
        let body = self.expression()?;
        self.names.pop();
        Some(Expression::Let(Box::new([bound, body])))
    }

    /// It has no operator that is looser than the level `loosest`.
    fn operation(&mut self, loosest: usize) -> Option<Expression> {
        let mut left = self.operand()?;
        while let Some((sign, level, side)) = self.operator()
            && level >= loosest
        {
            self.next();
            let right = self.operation(if side == Side::Left { level + 1 } else { level })?;
            left = Expression::Built(Form::Operation(sign), vec![left, right]);
        }
        Some(left)
    }

    /// The operator that comes next, with its level.
    fn operator(&self) -> Option<(&'static str, usize, Side)> {
        match self.dialect {
            Dialect::OCaml if self.sees("^") => return Some(("^", LEVEL_OF_JOINING, Side::Right)),
            Dialect::C(_) if ["^", "**", "=", "::"].iter().any(|sign| self.sees(sign)) => {
                return None;
            }
            _ => {}
        }
        LEVELS.iter().enumerate().find_map(|(level, &(signs, side))| {
            Some((*signs.iter().find(|sign| self.sees(sign))?, level, side))
        })
    }

    fn operand(&mut self) -> Option<Expression> {
        if let Some(sign) = ["-", "-."].into_iter().find(|sign| self.eat(sign)) {
            // On paper -2^2 is -4, but OCaml's minus binds tighter than its `**`.
            let is_on_paper = self.dialect == Dialect::Plain;
            let negated =
                if is_on_paper { self.operation(LEVEL_OF_POWERS)? } else { self.operand()? };
            return Some(Expression::Built(Form::Operation(sign), vec![negated]));
        }
        if self.is_c() {
            self.eat("new");
        }
        match self.atom()? {
            Expression::Constant(Value::Name(name)) if self.sees_atom() => self.call(&name),
            atom => Some(atom),
        }
    }

    fn sees_atom(&self) -> bool {
        match self.pieces.first() {
            Some(Piece::Sign("(")) => true,
            _ if self.is_c() => false,
            Some(Piece::Sign(sign)) => matches!(*sign, "[" | "{"),
            Some(Piece::Name(name)) => !KEYWORDS.contains(name),
            Some(Piece::Number(_) | Piece::Text(_) | Piece::Dollar(_)) => true,
            None => false,
        }
    }

    /// The arguments of `name`.
    fn call(&mut self, name: &str) -> Option<Expression> {
        let has_brackets = self.sees("(");
        let mut arguments = Vec::new();
        while self.sees_atom() {
            arguments.push(self.atom()?);
        }
        let last_word = name.rsplit('.').next()?;
        let is_constructor = last_word.starts_with(|c: char| c.is_uppercase() || c == '`');
        if arguments.len() > 1 || !(has_brackets || is_constructor) {
            return Some(Expression::Built(Form::Applied(name.into()), arguments));
        }
        let arguments = match arguments.pop()? {
            Expression::Built(Form::Tuple, parts) => parts,
            only => vec![only],
        };
        Some(Expression::Built(Form::Call(name.into()), arguments))
    }

    fn atom(&mut self) -> Option<Expression> {
        match self.next()? {
            Piece::Number(numeral) => Value::number(numeral).map(Expression::Constant),
            Piece::Text(text) => Some(Expression::Constant(Value::Text(text.as_str().into()))),
            Piece::Dollar(name) => self.dollar(name),
            Piece::Name(name) => self.name(name),
            Piece::Sign("(") if self.eat(")") => Some(Expression::Built(Form::Tuple, Vec::new())),
            Piece::Sign("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                Some(inner)
            }
            Piece::Sign("[") => self.list(),
            Piece::Sign("{") => self.record(),
            Piece::Sign(_) => None,
        }
    }

    fn dollar(&mut self, name: &str) -> Option<Expression> {
        let variable = match name.parse::<usize>() {
            Ok(number) if (1..=self.symbols).contains(&number) => number - 1,
            // menhir's places, such as `$startpos`, stay as they are written.
            Err(_) if self.dialect == Dialect::OCaml && name != "$" => {
                return Some(Expression::Constant(Value::Name(format!("${name}").into())));
            }
            _ => self.variable_named(name)?,
        };
        Some(self.variable(variable, format!("${name}")))
    }

    fn name(&mut self, name: &str) -> Option<Expression> {
        let (first_word, _) = name.split_once('.').unwrap_or((name, ""));
        match self.variable_named(first_word) {
            _ if KEYWORDS.contains(&name) => None,
            Some(_) if self.is_c() => Some(Expression::Constant(Value::Name(name.into()))),
            Some(variable) if first_word == name => Some(self.variable(variable, name.into())),
            // A field of a value.
            Some(_) => None,
            None => Some(Expression::Constant(Value::Name(name.into()))),
        }
    }

    fn variable_named(&self, name: &str) -> Option<usize> {
        self.names.iter().rposition(|own| own.as_deref() == Some(name))
    }

    fn variable(&mut self, variable: usize, name: String) -> Expression {
        if variable < self.symbols {
            self.uses.push(Use { part: variable, name });
        }
        Expression::Variable(variable)
    }

    /// What follows `[`. In OCaml a comma makes a tuple there.
    fn list(&mut self) -> Option<Expression> {
        let mut items = Vec::new();
        while !self.eat("]") {
            let is_ocaml = self.dialect == Dialect::OCaml;
            items.push(if is_ocaml { self.expression()? } else { self.operation(0)? });
            if !(self.eat(";") || self.eat(",") || self.sees("]")) {
                return None;
            }
        }
        Some(Expression::Built(Form::List, items))
    }

    /// What follows `{`.
    fn record(&mut self) -> Option<Expression> {
        let mut fields = Vec::new();
        let mut values = Vec::new();
        while !self.eat("}") {
            let Piece::Name(field) = self.next()? else { return None };
            fields.push((*field).to_owned());
            values.push(if self.eat("=") { self.expression()? } else { self.name(field)? });
            if !(self.eat(";") || self.sees("}")) {
                return None;
            }
        }
        Some(Expression::Built(Form::Record(fields.into()), values))
    }
}
