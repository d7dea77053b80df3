//! What every subject draws with: text, tables, trees and graphs.

pub(crate) mod banner;
pub(crate) mod canvas;
pub(crate) mod console;
pub(crate) mod diagram;
pub(crate) mod glyphs;
pub(crate) mod graph;
pub(crate) mod grid;
pub(crate) mod layout;
pub(crate) mod pane;
pub(crate) mod pretty;
mod share;
pub(crate) mod sign;
pub(crate) mod source;
pub(crate) mod text;
pub(crate) mod window;
pub(crate) mod working;
