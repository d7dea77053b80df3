//! The screen as a picture.

use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::Modifier;
use unicode_width::UnicodeWidthStr;

use super::app::App;
use super::theme::{Slot, rgb};

const CELL: (usize, usize) = (9, 18);
const MARGIN: usize = 8;

fn hex([r, g, b]: [u8; 3]) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

impl App {
    pub fn resize(&mut self, width: u16, height: u16) {
        self.area = Rect::new(0, 0, width, height);
    }

    pub(super) fn svg(&mut self) -> String {
        let mut buffer = Buffer::empty(self.area);
        let notice = self.notice.take();
        self.render(&mut buffer);
        self.notice = notice;
        let canvas = self.themes.style(Slot::Canvas);
        let (ink, paper) = (
            canvas.fg.and_then(rgb).unwrap_or([0; 3]),
            canvas.bg.and_then(rgb).unwrap_or([255; 3]),
        );
        let (width, height) = (
            usize::from(self.area.width) * CELL.0 + 2 * MARGIN,
            usize::from(self.area.height) * CELL.1 + 2 * MARGIN,
        );
        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\" \
             font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\" xml:space=\"preserve\">\n\
             <rect width=\"{width}\" height=\"{height}\" rx=\"6\" fill=\"{}\"/>\n",
            hex(paper)
        );
        for (y, row) in buffer.content.chunks(usize::from(self.area.width).max(1)).enumerate() {
            let mut x = 0;
            while x < row.len() {
                // Only ASCII is sure to be as wide in every font, so any other character is placed on its own.
                let is_like = |cell: &&Cell| {
                    cell.style() == row[x].style()
                        && (cell.symbol() == row[x].symbol()
                            || (cell.symbol().is_ascii() && row[x].symbol().is_ascii()))
                };
                let text: String = row[x..].iter().take_while(is_like).map(Cell::symbol).collect();
                let cells = text.width().max(1);
                run(
                    &mut out,
                    &row[x],
                    &text,
                    (MARGIN + x * CELL.0, MARGIN + y * CELL.1, cells * CELL.0),
                    [ink, paper],
                );
                x += cells;
            }
        }
        out + "</svg>\n"
    }
}

/// Some characters in the style of `cell`, at `x` and `y` and of a given width.
fn run(
    out: &mut String,
    cell: &Cell,
    text: &str,
    (x, y, width): (usize, usize, usize),
    [ink, paper]: [[u8; 3]; 2],
) {
    let mut colours = [rgb(cell.fg).unwrap_or(ink), rgb(cell.bg).unwrap_or(paper)];
    if cell.modifier.contains(Modifier::REVERSED) {
        colours.reverse();
    }
    if colours[1] != paper {
        writeln!(
            out,
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{}\" fill=\"{}\"/>",
            CELL.1,
            hex(colours[1])
        )
        .ok();
    }
    let looks = [
        (Modifier::BOLD, " font-weight=\"bold\""),
        (Modifier::ITALIC, " font-style=\"italic\""),
        (Modifier::DIM, " opacity=\"0.6\""),
        (Modifier::UNDERLINED, " text-decoration=\"underline\""),
        (
            Modifier::CROSSED_OUT,
            if cell.modifier.contains(Modifier::UNDERLINED) {
                ""
            } else {
                " text-decoration=\"line-through\""
            },
        ),
    ];
    let attributes: String =
        looks.iter().filter(|look| cell.modifier.contains(look.0)).map(|look| look.1).collect();
    if !text.trim().is_empty() {
        let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        writeln!(
            out,
            "<text x=\"{x}\" y=\"{}\" textLength=\"{width}\" fill=\"{}\"{attributes}>{escaped}</text>",
            y + 14,
            hex(colours[0])
        )
        .ok();
    }
}
