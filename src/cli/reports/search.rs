//! The report of a grammar that is not context-free.

use serde_json::json;

use super::output::{print_figures, print_json, verdict};
use crate::cli::Outcome;
use crate::present::export::Format;
use crate::present::grammar::search::SearchView;
use crate::present::kit::glyphs::Glyphs;
use crate::present::legacy::{OldView, Position};

pub(super) fn report(view: &SearchView, format: Format, glyphs: Glyphs) -> Outcome {
    let is_found = !view.derivation().is_empty();
    if format == Format::Json {
        let mut report = json!({ "context_free": false, "note": view.verdict() });
        if view.outcome.is_some() {
            (report["accepted"], report["derivation"]) = (is_found.into(), view.forms().into());
        }
        print_json(&report)?;
    } else {
        print_figures(&view.figures(Position::default())?, format, glyphs)?;
    }
    verdict(view.outcome.is_none() || is_found)
}
