//! The report of a grammar that is not context-free.

use serde_json::json;

use super::output::{print_figures, print_json, verdict};
use crate::cli::outcome::Outcome;
use crate::present::export::Format;
use crate::present::grammar::search::SearchView;
use crate::present::kit::glyphs::Glyphs;
use crate::present::stage::Stage;
use crate::timeline::grammar::Outcome as SearchOutcome;

pub(super) fn report(view: &SearchView, format: Format, glyphs: Glyphs) -> Outcome {
    let derivation = view.derivation();
    let accepted = match view.search.outcome {
        SearchOutcome::NoInput => None,
        SearchOutcome::Found(_) => Some(true),
        SearchOutcome::NotFound | SearchOutcome::GaveUp(_) => Some(false),
    };
    if format == Format::Json {
        let mut report = json!({ "context_free": false, "note": derivation.verdict() });
        if let Some(accepted) = accepted {
            report["accepted"] = accepted.into();
            report["derivation"] = derivation.forms().into();
        }
        print_json(&report)?;
    } else {
        print_figures(&derivation.figures(0, glyphs)?, format, glyphs)?;
    }
    verdict(accepted != Some(false))
}
