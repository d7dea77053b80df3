//! The report of a match: the derivatives, the values and the named groups.

use serde_json::{Value as Json, json};

use super::output::{print_figures, print_json, verdict};
use crate::cli::console::warn;
use crate::cli::outcome::Outcome;
use crate::present::export::Format;
use crate::present::kit::glyphs::Glyphs;
use crate::present::regex::terms::Style;
use crate::present::regex::{RegexView, strings};
use crate::source::{Result, limits};

/// A term is cut off at this share of all that may be printed.
const TERMS_IN_THE_LIMIT: usize = 8;

/// The bytes that a string costs in a JSON array, besides its text.
const ENTRY_OVERHEAD: usize = 80;

pub(super) fn report(view: &RegexView, format: Format, glyphs: Glyphs) -> Outcome {
    warn(&view.model.pattern.warnings);
    if let Some(problem) = view.model.matching.error() {
        return Err(problem.into());
    }
    if format == Format::Json {
        print_json(&to_json(view, glyphs)?)?;
    } else {
        let mut figures = view.model.figures(glyphs)?;
        if let Some(first) = view.model.first_strings()? {
            // The result stays last.
            figures.insert(figures.len() - 1, strings::figure(first, glyphs)?);
        }
        print_figures(&figures, format, glyphs)?;
    }
    verdict(!view.model.matching.fails())
}

fn to_json(view: &RegexView, glyphs: Glyphs) -> Result<Json> {
    let matching = &view.model.matching;
    let budget = limits::PRINTED_SIZE.most / TERMS_IN_THE_LIMIT;
    let style = Style { budget, ..Style::full(glyphs) };
    let mut printed = PrintedSize::default();

    let mut derivatives = Vec::new();
    let mut sizes = Vec::new();
    for link in 0..=matching.length() {
        let term = matching.chain().term(link);
        derivatives.push(printed.count(style.regex_into(term))?);
        sizes.push(term.size());
    }

    let mut values = Vec::new();
    for link in 0..=matching.length() {
        let Some(value) = matching.whole_value(link)? else { break };
        values.push(printed.count(style.value_into(&value))?);
    }

    let mut env = Vec::new();
    for (name, text) in matching.env()? {
        env.push(json!({ "name": name, "text": text }));
    }

    Ok(json!({
        "matched": !matching.fails(),
        "syntax": view.model.pattern.syntax.name(),
        "derivatives": derivatives,
        "sizes": sizes,
        "value": values.first(),
        "values": values,
        "env": env,
        "strings": view.model.first_strings()?.map(|first| &first.strings),
    }))
}

/// Holds a report to the limit on printed size, as a chain can be quadratic in its string.
#[derive(Default)]
struct PrintedSize {
    bytes: usize,
}

impl PrintedSize {
    fn count(&mut self, text: String) -> Result<String> {
        self.bytes += text.len() + ENTRY_OVERHEAD;
        limits::PRINTED_SIZE.check(self.bytes)?;
        Ok(text)
    }
}
