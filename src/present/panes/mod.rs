//! The panes, a file each. A pane comes with the explanations of the steps that happen in it.

pub(crate) mod chains;
pub(crate) mod combinators;
pub(crate) mod emission;
pub(crate) mod interpreter;
pub(crate) mod longest;
pub(crate) mod machine;
pub(crate) mod sizes;
pub(crate) mod source;
pub(crate) mod tokens;
