//! Sends a frame in one write, in colour codes that the terminal understands.

use std::io::{self, Write};

use crate::tui::theme::colour::Depth;

pub(super) struct Output {
    frame: Vec<u8>,
    depth: Depth,
}

impl Output {
    pub fn new(depth: Depth) -> Output {
        Output { frame: Vec::new(), depth }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.frame.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut frame = std::mem::take(&mut self.frame);
        if self.depth == Depth::Sixteen {
            frame = in_basic_codes(&String::from_utf8_lossy(&frame)).into_bytes();
        }
        let mut out = io::stdout().lock();
        out.write_all(&frame)?;
        out.flush()
    }
}

/// crossterm names even the first sixteen colours as `38;5;n`, which a terminal with only those
/// does not know.
fn in_basic_codes(frame: &str) -> String {
    const INTRODUCER: &str = "\x1b[";
    let mut parts: Vec<String> = frame.split(INTRODUCER).map(String::from).collect();
    for sequence in &mut parts[1..] {
        if let Some(basic) = with_basic_colours(sequence) {
            *sequence = basic;
        }
    }
    parts.join(INTRODUCER)
}

/// Rewrites what follows an introducer, if that sets a style, as `1;38;5;2m` and some text does.
fn with_basic_colours(sequence: &str) -> Option<String> {
    let (codes, text) = sequence.split_once('m')?;
    if !codes.bytes().all(|byte| byte == b';' || byte.is_ascii_digit()) {
        return None;
    }
    let codes: Vec<&str> = codes.split(';').collect();
    let mut rest = codes.as_slice();
    let mut basic = Vec::new();
    loop {
        let (code, after) = match rest {
            ["38", "5", index, after @ ..] => (basic_code(BLACK_INK, index)?, after),
            ["48", "5", index, after @ ..] => (basic_code(BLACK_PAPER, index)?, after),
            [other, after @ ..] => ((*other).to_owned(), after),
            [] => return Some(format!("{}m{text}", basic.join(";"))),
        };
        basic.push(code);
        rest = after;
    }
}

const BLACK_INK: u8 = 30;
const BLACK_PAPER: u8 = 40;
/// From the code of a colour to that of its bright form.
const BRIGHTER: u8 = 60;

/// The codes of the eight dull colours follow that of black.
fn basic_code(black: u8, index: &str) -> Option<String> {
    let code = match index.parse::<u8>().ok()? {
        dull @ 0..8 => black + dull,
        bright @ 8..16 => black + BRIGHTER + (bright - 8),
        _ => return None,
    };
    Some(code.to_string())
}
