//! Timelines as styled text and as figures. Nothing here knows about terminals or files.

pub(crate) mod automaton;
pub(crate) mod combinator;
pub(crate) mod comparison;
pub(crate) mod export;
pub(crate) mod failure;
pub(crate) mod grammar;
mod jvm;
pub(crate) mod kit;
mod lexer;
pub(crate) mod predict;
pub(crate) mod program;
pub(crate) mod regex;
pub(crate) mod scene;
pub(crate) mod stage;
pub(crate) mod subject;
pub(crate) mod view;
