//! LR parsing: the automaton of item sets, the four kinds of table, and their conflicts.

pub(crate) mod automaton;
pub(crate) mod canonical;
pub(crate) mod counterexample;
pub(crate) mod dense;
mod lalr;
pub(crate) mod table;

use crate::index::index_type;

index_type!(LrState);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    /// Top-down, with one token of lookahead
    Ll1,
    /// Reduce whatever comes next
    Lr0,
    /// Reduce before the terminals in FOLLOW
    Slr,
    /// The LR(0) states with exact lookaheads, as in yacc
    #[default]
    Lalr,
    /// Canonical LR(1)
    Lr1,
}

impl Method {
    pub const ALL: [Method; 5] = [Method::Ll1, Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1];

    pub fn name(self) -> &'static str {
        ["LL(1)", "LR(0)", "SLR", "LALR(1)", "LR(1)"][self as usize]
    }

    pub fn next(self) -> Method {
        Method::ALL[(self as usize + 1) % Method::ALL.len()]
    }
}
