//! Parser combinators for any context-free grammar, and the set of trees that they find.

pub(crate) mod chart;
pub(crate) mod count;
pub(crate) mod forest;
pub(crate) mod sentence;
pub(crate) mod trees;

#[cfg(test)]
mod tests;
