//! Puts lines and boxes into the cells of the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::symbols::border;
use ratatui::widgets::{Block, Clear, Widget};

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::title;
use crate::present::kit::text::Line;
use crate::tui::layout::area::{BORDERS, inside};
use crate::tui::theme::{Slot, Themes};

/// The box that has the keys is heavier, so that colour is not all that tells.
#[derive(Clone, Copy)]
pub(super) enum Border {
    Plain,
    Focused,
}

pub(super) struct Painter<'a> {
    pub buffer: &'a mut Buffer,
    pub themes: &'a Themes,
    pub glyphs: Glyphs,
}

impl Painter<'_> {
    /// Lays a style over an area.
    pub fn tint(&mut self, area: Rect, slot: Slot) {
        self.buffer.set_style(area, self.themes.style(slot));
    }

    /// Writes on the first line of `area`.
    pub fn line(&mut self, area: Rect, line: Line) {
        self.line_over(area, line, Style::new());
    }

    fn line_over(&mut self, area: Rect, line: Line, base: Style) {
        if area.height == 0 {
            return;
        }
        let Line(pieces) = line.clipped(area.width.into(), self.glyphs).spelt(self.glyphs);
        let mut x = area.x;
        for piece in &pieces {
            let room = usize::from(area.right() - x);
            let style = base.patch(self.themes.of_piece(piece));
            (x, _) = self.buffer.set_stringn(x, area.y, &piece.text, room, style);
        }
    }

    pub fn lines(&mut self, area: Rect, lines: Vec<Line>) {
        for (row, line) in area.rows().zip(lines) {
            self.line(row, line);
        }
    }

    /// Draws an empty box with a title, and gives the area within it.
    pub fn frame(&mut self, area: Rect, name: &str, caption: &str, border: Border) -> Rect {
        let slot = match border {
            Border::Plain => Slot::Border,
            Border::Focused => Slot::Focus,
        };
        Clear.render(area, self.buffer);
        self.tint(area, Slot::Plain);
        Block::bordered()
            .border_set(border_signs(border, self.glyphs))
            .border_style(self.themes.style(slot))
            .render(area, self.buffer);

        let title = title(name, caption);
        let width = area.width.saturating_sub(BORDERS).min(title.width(self.glyphs) as u16);
        let title_area = Rect { x: area.x + 1, y: area.y, width, height: 1 }.intersection(area);
        Clear.render(title_area, self.buffer);
        self.line_over(title_area, title, self.themes.style(Slot::Plain));
        inside(area)
    }
}

fn border_signs(border: Border, glyphs: Glyphs) -> border::Set<'static> {
    let ascii = |across| border::Set {
        horizontal_top: across,
        horizontal_bottom: across,
        vertical_left: "|",
        vertical_right: "|",
        top_left: "+",
        top_right: "+",
        bottom_left: "+",
        bottom_right: "+",
    };
    match (glyphs, border) {
        (Glyphs::Ascii, Border::Plain) => ascii("-"),
        (Glyphs::Ascii, Border::Focused) => ascii("="),
        (Glyphs::Unicode, Border::Plain) => border::ROUNDED,
        (Glyphs::Unicode, Border::Focused) => border::THICK,
    }
}
