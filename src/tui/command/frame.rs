//! One frame: the state is brought up to date, drawn, and told what went where.

use ratatui::buffer::Buffer;
use ratatui::layout::Position as Point;

use super::opening;
use crate::tui::draw::{self, Drawn};
use crate::tui::state::App;

/// Gives the place of the text cursor, if there is one.
pub(crate) fn render(app: &mut App, buffer: &mut Buffer) -> Option<Point> {
    app.area = buffer.area;
    opening::catch_up(app);
    let Drawn { shown, cursor } = draw::screen(app, buffer);
    app.shown = shown;
    cursor
}
