//! A chart parser for any context-free grammar, and the set of trees that it finds.

pub(crate) mod chart;
pub(crate) mod count;
pub(crate) mod forest;
mod link;
pub(crate) mod sentence;
pub(crate) mod trees;

#[cfg(test)]
mod tests;
