//! Sends a frame in one write, in colour codes that the terminal understands.

use std::io::{self, Write};

use crate::tui::theme::Depth;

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
        let frame = std::mem::take(&mut self.frame);
        let frame = if self.depth == Depth::Sixteen {
            in_basic_codes(&String::from_utf8_lossy(&frame)).into_bytes()
        } else {
            frame
        };
        let mut out = io::stdout().lock();
        out.write_all(&frame).and_then(|()| out.flush())
    }
}

/// crossterm names even the first sixteen colours as `38;5;n`, which a terminal with only those does not know.
fn in_basic_codes(frame: &str) -> String {
    let rewrite = |sequence: &str| {
        let (codes, text) = sequence
            .split_once('m')
            .filter(|(codes, _)| codes.bytes().all(|byte| byte == b';' || byte.is_ascii_digit()))?;
        let (mut rest, mut basic) = (&codes.split(';').collect::<Vec<_>>()[..], Vec::new());
        while let Some((&code, after)) = rest.split_first() {
            let (code, after) = match (code, after) {
                ("38" | "48", ["5", colour, after @ ..]) => {
                    let colour: u8 = colour.parse().ok().filter(|&colour| colour < 16)?;
                    (
                        (if code == "38" { 30 } else { 40 } + colour % 8 + 60 * (colour / 8))
                            .to_string(),
                        after,
                    )
                }
                _ => (code.into(), after),
            };
            basic.push(code);
            rest = after;
        }
        Some(format!("{}m{text}", basic.join(";")))
    };
    let mut parts = frame.split("\x1b[");
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |out, sequence| {
        out + "\x1b[" + &rewrite(sequence).unwrap_or_else(|| sequence.into())
    })
}
