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
    /// A field, a float or a call with labels: its parts are run, but its value is not followed.
    Data(Vec<Expr>),
    Let {
        definition: Definition,
        body: Box<Expr>,
    },
    /// `fun x y -> e` is `function x -> function y -> e`.
    Function(Vec<Arm>),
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
    /// A loop or a record, known only by the names in it.
    Unread(Vec<String>),
}

/// `let pattern = value and pattern = value`
pub(super) struct Definition {
    pub is_recursive: bool,
    pub bindings: Vec<(Pattern, Expr)>,
    /// Those in its values.
    pub names: Vec<String>,
}

impl Definition {
    pub fn new(is_recursive: bool, bindings: Vec<(Pattern, Expr)>) -> Definition {
        let names =
            bindings.iter().flat_map(|(_, value)| value.names()).map(String::from).collect();
        Definition { is_recursive, bindings, names }
    }

    pub fn of(pattern: Pattern, value: Expr) -> Definition {
        Definition::new(false, vec![(pattern, value)])
    }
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
    /// `pattern as name`
    Both(Box<Pattern>, Box<Pattern>),
    /// One of no known shape, with the names that it may bind.
    Opaque(Vec<String>),
    /// `exception pattern`, in a `match`.
    Exception(Box<Pattern>),
}

impl Expr {
    /// `()`
    pub fn unit() -> Expr {
        Expr::Constructor("()".into())
    }

    pub fn unread(pieces: &[Piece]) -> Expr {
        let mut names = Vec::new();
        for (at, piece) in pieces.iter().enumerate() {
            match (&pieces[..at], piece) {
                ([.., Piece::Name(module), Piece::Sign(".")], Piece::Name(name))
                    if is_capitalised(module) =>
                {
                    names.push(qualified(Some(module), name));
                }
                (_, Piece::Name(name)) => names.push((*name).into()),
                _ => {}
            }
        }
        Expr::Unread(names)
    }

    pub fn applied_to(self, arguments: Vec<Expr>) -> Expr {
        Expr::Apply { head: Box::new(self), arguments }
    }

    /// The functions and variables that it names.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        let mut pending = vec![self];
        while let Some(part) = pending.pop() {
            let mut arms: &[Arm] = &[];
            match part {
                Expr::Int(_) | Expr::Text(_) | Expr::Constructor(_) => {}
                Expr::Name(name) => names.push(name.as_str()),
                Expr::Unread(own) => names.extend(own.iter().map(String::as_str)),
                Expr::Apply { head: one, arguments: others }
                | Expr::Sequence { last: one, effects: others } => {
                    pending.extend(others.iter().chain([&**one]));
                }
                Expr::Data(parts) => pending.extend(parts),
                Expr::Let { definition, body } => {
                    names.extend(definition.names.iter().map(String::as_str));
                    pending.push(body);
                }
                Expr::If { condition, then_branch, else_branch } => {
                    pending.extend([&**condition, then_branch, else_branch]);
                }
                Expr::Function(own) => arms = own,
                Expr::Match { subject, arms: own } | Expr::Try { body: subject, handlers: own } => {
                    pending.push(subject);
                    arms = own;
                }
            }
            pending.extend(arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body])));
        }
        names
    }

    /// A pattern is written like the expression that would make its value.
    pub fn into_pattern(self) -> Option<Pattern> {
        match self {
            Expr::Int(number) => Some(Pattern::Int(number)),
            Expr::Text(text) => Some(Pattern::Text(text)),
            Expr::Name(name) if name == "_" => Some(Pattern::Wildcard),
            Expr::Name(name) => Some(Pattern::Variable(name)),
            Expr::Constructor(name) if name == "()" => Some(Pattern::Wildcard),
            Expr::Unread(names) => Some(Pattern::Opaque(names)),
            Expr::Constructor(name) => Some(Pattern::Constructor(name, Vec::new())),
            Expr::Apply { head, arguments } => {
                let Expr::Constructor(name) = *head else { return None };
                let mut parts = Vec::new();
                for argument in arguments {
                    parts.push(deeper(|| argument.into_pattern())?);
                }
                Some(Pattern::Constructor(name, parts))
            }
            _ => None,
        }
    }
}

/// In OCaml, only constructors and modules begin with a capital.
pub(super) fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// The functions of the usual open modules go by their bare names.
pub(super) fn qualified(module: Option<&str>, name: &str) -> String {
    match module {
        None | Some("Lexing" | "Stdlib" | "Pervasives") => name.into(),
        Some(module) => format!("{module}.{name}"),
    }
}
