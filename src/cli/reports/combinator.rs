//! The report of a combinator expression: the set that it returns.

use serde_json::{Value as Json, json};

use super::output::{print_figures, print_json, verdict};
use crate::cli::outcome::Outcome;
use crate::present::combinator::CombinatorView;
use crate::present::export::Format;
use crate::present::kit::glyphs::Glyphs;
use crate::timeline::expression::Pair;

pub(super) fn report(view: &CombinatorView, format: Format, glyphs: Glyphs) -> Outcome {
    let timeline = &view.0;
    if format == Format::Json {
        let pair = |(value, end): &Pair| json!({ "result": value.to_string(), "rest": timeline.rest(*end) });
        let results: Json = timeline.set().iter().map(pair).collect();
        print_json(&json!({ "results": results, "accepted": !timeline.complete.is_empty() }))?;
    } else {
        print_figures(&view.report()?, format, glyphs)?;
    }
    verdict(!timeline.set().is_empty())
}
