//! The report of a comparison: whether the two agree, and if not, on what they differ.

use serde_json::json;

use super::output::{print_json, verdict};
use crate::cli::console::{print, warn};
use crate::cli::outcome::Outcome;
use crate::present::comparison::ComparisonView;
use crate::present::export::Format;
use crate::present::kit::glyphs::Glyphs;
use crate::timeline::comparison::Verdict;

pub(super) fn report(view: &ComparisonView, format: Format, glyphs: Glyphs) -> Outcome {
    let timeline = &view.timeline;
    warn(&timeline.warnings);
    if format == Format::Json {
        print_json(&match timeline.verdict {
            Verdict::Equal(_) => json!({ "equal": true }),
            Verdict::NoneFound(length) => json!({ "equal": null, "length": length }),
            Verdict::Differ(side) => {
                json!({ "equal": false, "witness": timeline.witness, "accepted_by": side as usize + 1 })
            }
        })?;
    } else {
        print(format!("{}\n", glyphs.spell(&view.in_words(glyphs))))?;
    }
    verdict(!matches!(timeline.verdict, Verdict::Differ(_)))
}
