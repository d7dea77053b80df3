//! The full screen: key → action → state → draw. It computes nothing, and holds a position in a view.

mod app;
mod browse;
mod draw;
mod editor;
mod keys;
mod layout;
mod prompt;
mod svg;
mod terminal;
mod theme;
mod travel;

#[cfg(test)]
mod tests;

pub(crate) use app::App;
pub(crate) use terminal::run;
pub(crate) use theme::Themes;
