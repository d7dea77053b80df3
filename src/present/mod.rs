//! Timelines as styled text and as figures. Nothing here knows about terminals or files.

pub(crate) mod canvas;
pub(crate) mod diagram;
pub(crate) mod export;
pub(crate) mod graph;
pub(crate) mod grid;
pub(crate) mod panes;
pub(crate) mod predict;
pub(crate) mod pretty;
pub(crate) mod scene;
pub(crate) mod symbols;
pub(crate) mod syntax_tree;
pub(crate) mod terms;
pub(crate) mod text;
pub(crate) mod views;
