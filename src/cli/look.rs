//! What follows from the flags that say how a result is shown.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::arguments::Look;
use super::console::warn;
use super::outcome::Failure;
use super::values::FlagValue;
use crate::files::Origin;
use crate::present::export::Format;
use crate::present::kit::glyphs::Glyphs;
use crate::source::{Problem, limits};
use crate::workspace::document::Document;

impl Look {
    /// The format asked for, which must be text or one of `others`.
    pub fn among(&self, others: &[Format]) -> Result<Format, Failure> {
        let format = self.format.unwrap_or_default();
        if format == Format::Text || others.contains(&format) {
            return Ok(format);
        }
        Err(Failure::Usage(format!("this result has no form for --format {}", format.word())))
    }

    /// `--ascii` is about what is drawn, and leaves JSON, DOT and LaTeX as they are.
    pub fn glyphs(&self) -> Glyphs {
        let is_drawn = matches!(self.format, None | Some(Format::Text | Format::Svg));
        if self.ascii && is_drawn { Glyphs::Ascii } else { Glyphs::Unicode }
    }

    /// Is the full screen drawn, on a terminal or as a picture?
    pub fn draws_screen(&self) -> bool {
        match self.format {
            None => io::stdout().is_terminal(),
            Some(format) => format == Format::Svg,
        }
    }

    pub fn origin<'a>(&self, path: &'a Path) -> Origin<'a> {
        Origin { path, charset: self.encoding }
    }

    pub fn document(&self, path: &Path) -> Result<Document, Problem> {
        let limit =
            if self.draws_screen() { limits::SCREEN_SOURCE_SIZE } else { limits::SOURCE_SIZE };
        let document = Document::read(self.origin(path), limit)?;
        warn(document.warning.as_slice());
        Ok(document)
    }
}
