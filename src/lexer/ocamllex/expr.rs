//! The syntax tree of the part of OCaml that lexer actions are usually written in.

use crate::host_language::Piece;
use crate::recursion::deeper;

/// The constructors of pairs and lists.
pub(super) const PAIR: &str = ",";
pub(super) const CONS: &str = "::";
pub(super) const NIL: &str = "[]";

pub(super) enum Expr {
    Int(i64),
    /// A string or a character.
    Text(String),
    /// A variable, a function or an operator, with its module if it has one.
    Name(String),
    /// Also `true`, `false`, [`PAIR`], [`CONS`] and [`NIL`].
    Constructor(String),
    Apply {
        head: Box<Expr>,
        arguments: Vec<Expr>,
    },
    /// `effects; last`
    Sequence {
        effects: Vec<Expr>,
        last: Box<Expr>,
    },
    /// A field, an element or `()`: its parts are run, but its value is of no interest.
    Data(Vec<Expr>),
    Let {
        pattern: Pattern,
        value: Box<Expr>,
        body: Box<Expr>,
    },
    /// A missing `else` is `else ()`.
    If {
        condition: Box<Expr>,
        then_branch: Box<Expr>,
        else_branch: Box<Expr>,
    },
    Match {
        subject: Box<Expr>,
        arms: Vec<Arm>,
    },
    Try {
        body: Box<Expr>,
        handlers: Vec<Arm>,
    },
    /// A loop, a local function or a record, known only by the names in it.
    Unread(Vec<String>),
}

/// `| choice | choice when guard -> body`
pub(super) struct Arm {
    pub choices: Vec<Pattern>,
    pub guard: Option<Expr>,
    pub body: Expr,
}

/// A pattern of OCaml, which takes a value apart.
pub(super) enum Pattern {
    Wildcard,
    Variable(String),
    Int(i64),
    Text(String),
    /// `'a'..'z'`
    Range(char, char),
    Constructor(String, Vec<Pattern>),
    /// `exception pattern`, in a `match`.
    Exception(Box<Pattern>),
}

impl Expr {
    /// `()`
    pub fn unit() -> Expr {
        Expr::Data(Vec::new())
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Expr::Data(parts) if parts.is_empty())
    }

    pub fn is_name(&self, wanted: &str) -> bool {
        matches!(self, Expr::Name(name) if name == wanted)
    }

    pub fn unread(pieces: &[Piece]) -> Expr {
        let mut names = Vec::new();
        for piece in pieces {
            if let Piece::Name(name) = *piece {
                names.push(name.into());
            }
        }
        Expr::Unread(names)
    }

    pub fn applied_to(self, arguments: Vec<Expr>) -> Expr {
        Expr::Apply { head: Box::new(self), arguments }
    }

    /// Does this name any function or variable for which `matters` holds?
    pub fn mentions(&self, matters: &impl Fn(&str) -> bool) -> bool {
        let within = |part: &Expr| deeper(|| part.mentions(matters));
        let within_arm = |arm: &Arm| arm.guard.as_ref().is_some_and(within) || within(&arm.body);
        match self {
            Expr::Int(_) | Expr::Text(_) | Expr::Constructor(_) => false,
            Expr::Name(name) => matters(name),
            Expr::Apply { head, arguments } => within(head) || arguments.iter().any(within),
            Expr::Sequence { effects, last } => effects.iter().any(within) || within(last),
            Expr::Data(parts) => parts.iter().any(within),
            Expr::Let { value, body, .. } => within(value) || within(body),
            Expr::If { condition, then_branch, else_branch } => {
                within(condition) || within(then_branch) || within(else_branch)
            }
            Expr::Match { subject, arms } => within(subject) || arms.iter().any(within_arm),
            Expr::Try { body, handlers } => within(body) || handlers.iter().any(within_arm),
            Expr::Unread(names) => names.iter().any(|name| matters(name)),
        }
    }

    /// A pattern is written like the expression that would make its value.
    pub fn into_pattern(self) -> Option<Pattern> {
        match self {
            Expr::Int(number) => Some(Pattern::Int(number)),
            Expr::Text(text) => Some(Pattern::Text(text)),
            Expr::Name(name) if name == "_" => Some(Pattern::Wildcard),
            Expr::Name(name) => Some(Pattern::Variable(name)),
            Expr::Constructor(name) => Some(Pattern::Constructor(name, Vec::new())),
            Expr::Apply { head, arguments } => {
                let Expr::Constructor(name) = *head else { return None };
                let mut parts = Vec::new();
                for argument in arguments {
                    parts.push(deeper(|| argument.into_pattern())?);
                }
                Some(Pattern::Constructor(name, parts))
            }
            _ if self.is_unit() => Some(Pattern::Wildcard),
            _ => None,
        }
    }
}

/// In OCaml, only constructors and modules begin with a capital.
pub(super) fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Is an [`Expr::Name`] written `Module.name`?
pub(super) fn is_of_another_module(name: &str) -> bool {
    name.contains('.')
}

/// An [`Expr::Name`] without its module.
pub(super) fn unqualified(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(_, own)| own)
}
