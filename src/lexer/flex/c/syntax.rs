//! The syntax tree of the part of C that lexers are written in.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) type Name = Rc<str>;

pub(in crate::lexer) enum Expr {
    Int(i64),
    Text(Rc<[u8]>),
    Name(Name),
    /// `-`, `!`, `~` or `&`.
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
    /// `target = value`, or with an operator `target += value`. `++x` is `x += 1`.
    Assign {
        operator: Option<&'static str>,
        target: Box<Expr>,
        value: Box<Expr>,
        gives_old: bool,
    },
    Choice {
        condition: Box<Expr>,
        then_value: Box<Expr>,
        else_value: Box<Expr>,
    },
    Call(Name, Vec<Expr>),
    /// `array[index]`. `*p` is `p[0]`.
    Index(Box<Expr>, Box<Expr>),
    /// `record.field`. `p->field` is `p[0].field`.
    Field(Box<Expr>, Name),
    Cast(Type, Box<Expr>),
    /// With the name, if it is of just that.
    SizeOf(Option<Name>),
    /// `{ a, b }`
    List(Vec<Expr>),
    /// Its parts are run, but its value is not followed.
    Opaque(Vec<Expr>),
}

pub(in crate::lexer) enum Statement {
    Expr(Expr),
    Declare(Vec<Declaration>),
    Block(Vec<Statement>),
    /// A block whose variables outlast it.
    Prologue(Vec<Statement>),
    If {
        condition: Expr,
        then_branch: Box<Statement>,
        else_branch: Box<Statement>,
    },
    Loop {
        tests_first: bool,
        condition: Expr,
        step: Option<Expr>,
        body: Box<Statement>,
    },
    Switch {
        subject: Expr,
        body: Vec<Statement>,
    },
    /// `None` is `default`.
    Case(Option<Expr>),
    Return(Option<Expr>),
    Break,
    Continue,
    /// One of no known shape, by the names in it.
    Unread(Vec<Name>),
}

/// What a variable can hold.
#[derive(Clone, PartialEq)]
pub(in crate::lexer) enum Type {
    Integer {
        bits: u32,
        is_signed: bool,
    },
    Bool,
    Pointer,
    /// With the names of its fields.
    Record(Rc<[Name]>),
    /// One that a header defines. It holds names and small numbers, as an `enum` would.
    Foreign,
    /// A float, a union or a class.
    Opaque,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lexer) enum Storage {
    Usual,
    Static,
    /// Another file has it, and may change it at any time.
    Extern,
}

pub(in crate::lexer) struct Declaration {
    pub name: Name,
    /// Of the elements, if it is an array.
    pub kind: Type,
    pub is_array: bool,
    /// Where it is written in the brackets.
    pub length: Option<Expr>,
    pub is_const: bool,
    pub storage: Storage,
    pub value: Option<Expr>,
}

pub(in crate::lexer) struct Function {
    pub parameters: Vec<Declaration>,
    pub result: Type,
    pub body: Statement,
}

#[derive(Default)]
pub(in crate::lexer) struct Program {
    pub(super) globals: Vec<Declaration>,
    pub(super) functions: FxHashMap<Name, Function>,
    /// The names of an `enum` or a `#define`, with their numbers where those are known.
    pub(super) constants: FxHashMap<Name, Option<i64>>,
    /// The names that are returned or listed in a table. If a header defines one, it is a token.
    pub(super) tokens: FxHashSet<Name>,
}
