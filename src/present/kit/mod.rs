//! What every subject draws with: text, tables, trees and graphs.

pub(crate) mod banner;
pub(crate) mod canvas;
pub(crate) mod diagram;
pub(crate) mod explanation;
pub(crate) mod glyphs;
pub(crate) mod graph;
pub(crate) mod grid;
pub(crate) mod layout;
pub(crate) mod machine;
pub(crate) mod pane;
pub(crate) mod pretty;
pub(crate) mod source;
pub(crate) mod text;
