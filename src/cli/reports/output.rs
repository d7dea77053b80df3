//! The ways in which a report ends: figures, JSON and an exit code.

use std::io::Write;

use serde_json::Value as Json;

use crate::cli::console::{print, print_with};
use crate::cli::outcome::{Failure, Outcome};
use crate::present::export::{self, Figure, Format};
use crate::present::kit::glyphs::Glyphs;
use crate::source::Result;

/// A negative answer is no error, but scripts see it in the exit code.
pub(super) fn verdict(is_positive: bool) -> Outcome {
    if is_positive { Ok(()) } else { Err(Failure::Negative) }
}

pub(super) fn print_json(value: &Json) -> Result<()> {
    print_with(|out| {
        serde_json::to_writer(&mut *out, value)?;
        out.write_all(b"\n")
    })
}

pub(super) fn print_figures(figures: &[Figure], format: Format, glyphs: Glyphs) -> Result<()> {
    print(export::write(figures, format, glyphs)?)
}
