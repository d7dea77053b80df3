//! Fitting a colour to a terminal that has fewer.

use anstyle::{Ansi256Color, RgbColor};
use ratatui::style::Color;

pub(crate) type Rgb = [u8; 3];

/// The sixteen colours of every terminal, by their index. Its bits stand for red, green, blue and
/// brightness, from the lowest up.
const BASIC: [Color; 16] = [
    Color::Black,
    Color::Red,
    Color::Green,
    Color::Yellow,
    Color::Blue,
    Color::Magenta,
    Color::Cyan,
    Color::Gray,
    Color::DarkGray,
    Color::LightRed,
    Color::LightGreen,
    Color::LightYellow,
    Color::LightBlue,
    Color::LightMagenta,
    Color::LightCyan,
    Color::White,
];
const RED: u8 = 1;
const GREEN: u8 = 2;
const BLUE: u8 = 4;
const BRIGHT: u8 = 8;
const GREY: u8 = RED | GREEN | BLUE;

/// How many colours the terminal has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    Sixteen,
    Indexed,
    Full,
}

impl Depth {
    /// From the variables `COLORTERM` and `TERM`, which are empty if they are not set.
    pub fn of_terminal(colorterm: &str, term: &str) -> Depth {
        if colorterm == "truecolor" || colorterm == "24bit" {
            Depth::Full
        } else if term.contains("256") || term.contains("direct") || term.is_empty() {
            Depth::Indexed
        } else {
            Depth::Sixteen
        }
    }

    /// The nearest colour that the terminal has.
    pub fn fit(self, colour: Color) -> Color {
        match (self, colour) {
            (Depth::Indexed, Color::Rgb(r, g, b)) => {
                Color::Indexed(anstyle_lossy::rgb_to_xterm(RgbColor(r, g, b)).0)
            }
            (Depth::Sixteen, Color::Rgb(r, g, b)) => Color::Indexed(basic_by_hue([r, g, b])),
            (Depth::Sixteen, Color::Indexed(index)) if usize::from(index) >= BASIC.len() => {
                Color::Indexed(basic_by_hue(rgb_of_index(index)))
            }
            _ => colour,
        }
    }
}

/// The nearest of sixteen by distance would make every pastel grey, so this keeps the hue instead.
fn basic_by_hue([r, g, b]: Rgb) -> u8 {
    /// Channels that are closer together than this have no hue to speak of.
    const LEAST_SPREAD: u8 = 48;
    /// With a channel above this, a colour is bright.
    const DULL: u8 = 220;

    let low = r.min(g).min(b);
    let high = r.max(g).max(b);
    if high - low < LEAST_SPREAD {
        // Black, dark grey, grey and white.
        return match high {
            0..=72 => 0,
            73..=146 => BRIGHT,
            147..=220 => GREY,
            221.. => BRIGHT | GREY,
        };
    }
    let mut index = if high > DULL { BRIGHT } else { 0 };
    for (channel, bit) in [(r, RED), (g, GREEN), (b, BLUE)] {
        // A channel counts if it is over two fifths of the way from the lowest to the highest.
        if u16::from(channel - low) * 5 > u16::from(high - low) * 2 {
            index |= bit;
        }
    }
    index
}

fn rgb_of_index(index: u8) -> Rgb {
    let RgbColor(r, g, b) =
        anstyle_lossy::xterm_to_rgb(Ansi256Color(index), anstyle_lossy::palette::VGA);
    [r, g, b]
}

/// `None` for the terminal's own colour.
pub(crate) fn rgb(colour: Color) -> Option<Rgb> {
    Some(match colour {
        Color::Rgb(r, g, b) => [r, g, b],
        Color::Indexed(index) => rgb_of_index(index),
        _ => rgb_of_index(BASIC.iter().position(|&basic| basic == colour)? as u8),
    })
}
