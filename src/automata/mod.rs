//! Finite automata: Thompson's NFA, the two DFAs, and minimisation.

pub(crate) mod dfa;
pub(crate) mod minimise;
pub(crate) mod nfa;

#[cfg(test)]
mod tests;

use crate::index::index_type;

index_type!(NfaState);
index_type!(DfaState);
