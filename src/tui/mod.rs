//! The full screen: key → command → state → draw. It computes nothing, and holds a position in
//! a view.
//!
//! Each module imports only those that are listed after it:
//!
//! | Module | Job |
//! |---|---|
//! | [`terminal`] | the real terminal and the event loop |
//! | [`command`] | what each key and click does to the state |
//! | [`draw`] | fills the cells of the screen |
//! | [`layout`] | what goes where |
//! | [`state`] | all that the screen remembers |
//! | [`field`], [`keys`], [`theme`] | a text with a cursor, the table of keys, and colours |

mod command;
mod draw;
mod field;
mod keys;
mod layout;
mod state;
mod terminal;
mod theme;

#[cfg(test)]
mod tests;

pub(crate) use command::export::exported;
pub(crate) use command::opening::{introduce, open, start_at};
pub(crate) use terminal::run;
pub(crate) use theme::Themes;
