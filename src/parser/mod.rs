//! Parsers for any context-free grammar: the plain [`combinators`], the same with a memo table for
//! [`stepping`], and a [`chart`] parser as the fast path that counts trees and builds any of them.

pub(crate) mod chart;
pub(crate) mod combinators;
pub(crate) mod count;
pub(crate) mod expression;
pub(crate) mod forest;
mod link;
pub(crate) mod sentence;
mod stand_ins;
pub(crate) mod stepping;
pub(crate) mod trees;

#[cfg(test)]
mod tests;
