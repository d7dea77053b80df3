//! `examples`.

use super::console::print;
use super::outcome::{Failure, Outcome};
use crate::gallery::{self, EXAMPLES, Example};
use crate::present::export::{self, Figure, Format};
use crate::present::kit::glyphs::Glyphs;
use crate::source::escape::cite;
use crate::spelling::closest;

pub(super) fn find(name: &str) -> Result<&'static Example, Failure> {
    if let Some(example) = gallery::find(name) {
        return Ok(example);
    }
    let similar = closest(name, EXAMPLES.iter().map(|example| example.name));
    let guess = similar.map(|similar| format!("did you mean `{similar}`? ")).unwrap_or_default();
    let name = cite(name);
    Err(Failure::Usage(format!("there is no example {name}; {guess}`whilst examples` lists them")))
}

pub(super) fn list(format: Format, glyphs: Glyphs) -> Outcome {
    let rows = EXAMPLES.iter().map(|example| {
        vec![example.name.into(), format!("{}. {}", example.title, example.watch_for)]
    });
    let title = "`whilst examples NAME` prints one, and with --open shows it.";
    let table = Figure::table(title, &[], rows)?;
    print(export::write(&[table], format, glyphs)?)?;
    Ok(())
}

/// Prints a built-in file, or the main text of an example.
pub(super) fn print_text(name: &str) -> Outcome {
    let text = match gallery::file(name) {
        Some(text) => text,
        None => find(name)?.main_text(),
    };
    print(format!("{}\n", text.trim_end()))?;
    Ok(())
}
