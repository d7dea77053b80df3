//! Finite automata: Thompson's NFA, the user's own, the two DFAs, minimisation, and the way back to
//! a pattern.

pub(crate) mod compare;
pub(crate) mod construction;
pub(crate) mod derivatives;
pub(crate) mod dfa;
pub(crate) mod elimination;
pub(crate) mod minimise;
pub(crate) mod nfa;
mod partition;
pub(crate) mod reader;
pub(crate) mod recogniser;
pub(crate) mod strings;
pub(crate) mod subsets;
pub(crate) mod thompson;

#[cfg(test)]
mod tests;

use crate::index::index_type;

index_type!(NfaState);
index_type!(
    /// An edge of an NFA. They are numbered in the order in which they are added.
    NfaEdge
);
index_type!(DfaState);
index_type!(
    /// A group of the states of a DFA that minimisation has not told apart.
    Group
);
