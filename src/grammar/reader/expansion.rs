//! The record of how a shorthand of EBNF or menhir became plain rules.

use std::ops::Range;

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    /// `( α | β )`
    Group,
    /// `[ α ]` or `α?`
    Optional,
    /// `{ α }` or `α*`
    Repeated,
    /// `α+`
    Several,
    /// `[a-z]` or `a | … | z`
    Range,
    /// menhir's `list(expr)`
    Instance,
    /// A use of one of menhir's `%inline` rules.
    Inlined,
}

#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub form: Form,
    /// The shorthand, as typed.
    pub span: Span,
    /// The nonterminal that has been made for it, if any has.
    pub helper: Option<String>,
    /// The rule of menhir that it uses, written out.
    pub definition: Option<String>,
    /// The places of the rules that it has given.
    pub rules: Range<usize>,
}
