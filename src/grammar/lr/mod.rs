//! LR parsing: the automaton of item sets, the four kinds of table, and their conflicts.

pub(crate) mod automaton;
mod canonical;
pub(crate) mod closing;
pub(crate) mod counterexample;
pub(crate) mod dense;
mod lalr;
mod lookaheads;
pub(crate) mod origin;
pub(crate) mod replay;
pub(crate) mod table;

use crate::index::index_type;

index_type!(
    /// An index into [`automaton::Automaton::states`].
    LrState
);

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
        match self {
            Method::Ll1 => "LL(1)",
            Method::Lr0 => "LR(0)",
            Method::Slr => "SLR",
            Method::Lalr => "LALR(1)",
            Method::Lr1 => "LR(1)",
        }
    }

    /// The one after this in [`Method::ALL`], going round.
    pub fn next(self) -> Method {
        Method::ALL[(self as usize + 1) % Method::ALL.len()]
    }
}
