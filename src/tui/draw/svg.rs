//! A frame as a picture.

use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Modifier, Style};
use unicode_width::UnicodeWidthStr;

use crate::tui::theme::colour::{Rgb, rgb};

// In pixels.
const CELL_WIDTH: usize = 9;
const CELL_HEIGHT: usize = 18;
/// From the top of a cell down to where its letter stands.
const BASELINE: usize = 14;
const MARGIN: usize = 8;

const BLACK: Rgb = [0; 3];
const WHITE: Rgb = [255; 3];

/// `canvas` stands in for the terminal's own colours.
pub(crate) fn picture(buffer: &Buffer, canvas: Style) -> String {
    let columns = usize::from(buffer.area.width);
    let width = columns * CELL_WIDTH + 2 * MARGIN;
    let height = usize::from(buffer.area.height) * CELL_HEIGHT + 2 * MARGIN;
    let ink = canvas.fg.and_then(rgb).unwrap_or(BLACK);
    let paper = canvas.bg.and_then(rgb).unwrap_or(WHITE);
    let svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
         width=\"{width}\" height=\"{height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\" \
         xml:space=\"preserve\">\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"6\" fill=\"{}\"/>\n",
        hex(paper)
    );
    let mut picture = Picture { svg, ink, paper };
    for (line, cells) in buffer.content.chunks(columns.max(1)).enumerate() {
        let mut column = 0;
        while let Some(first) = cells.get(column) {
            let run = cells[column..].iter().take_while(|cell| can_share_a_run(first, cell));
            let text: String = run.map(Cell::symbol).collect();
            picture.add_run(first, &text, column, line);
            column += text.width().max(1);
        }
    }
    picture.svg + "</svg>\n"
}

/// Only ASCII is sure to be as wide in every font, so any other character is placed on its own.
fn can_share_a_run(one: &Cell, other: &Cell) -> bool {
    let are_ascii = one.symbol().is_ascii() && other.symbol().is_ascii();
    one.style() == other.style() && (are_ascii || one.symbol() == other.symbol())
}

struct Picture {
    svg: String,
    ink: Rgb,
    paper: Rgb,
}

impl Picture {
    /// Adds some characters in the style of `cell`.
    fn add_run(&mut self, cell: &Cell, text: &str, column: usize, line: usize) {
        let x = MARGIN + column * CELL_WIDTH;
        let y = MARGIN + line * CELL_HEIGHT;
        let width = text.width().max(1) * CELL_WIDTH;
        let mut ink = rgb(cell.fg).unwrap_or(self.ink);
        let mut paper = rgb(cell.bg).unwrap_or(self.paper);
        if cell.modifier.contains(Modifier::REVERSED) {
            std::mem::swap(&mut ink, &mut paper);
        }
        if paper != self.paper {
            let size = format!(r#"width="{width}" height="{CELL_HEIGHT}""#);
            writeln!(self.svg, r#"<rect x="{x}" y="{y}" {size} fill="{}"/>"#, hex(paper)).ok();
        }
        if !text.trim().is_empty() {
            let place = format!(r#"x="{x}" y="{}" textLength="{width}""#, y + BASELINE);
            let look = format!(r#"fill="{}"{}"#, hex(ink), attributes(cell.modifier));
            let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            writeln!(self.svg, "<text {place} {look}>{escaped}</text>").ok();
        }
    }
}

fn attributes(modifier: Modifier) -> String {
    let mut attributes = String::new();
    if modifier.contains(Modifier::BOLD) {
        attributes += r#" font-weight="bold""#;
    }
    if modifier.contains(Modifier::ITALIC) {
        attributes += r#" font-style="italic""#;
    }
    if modifier.contains(Modifier::DIM) {
        attributes += r#" opacity="0.6""#;
    }
    if modifier.contains(Modifier::UNDERLINED) {
        attributes += r#" text-decoration="underline""#;
    } else if modifier.contains(Modifier::CROSSED_OUT) {
        attributes += r#" text-decoration="line-through""#;
    }
    attributes
}

fn hex([r, g, b]: Rgb) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}
