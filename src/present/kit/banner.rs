//! Warnings, as they stand above the panes.

use super::glyphs::Glyphs;
use super::text::{Line, Role, labelled, styled};
use crate::source::Problem;

/// For a banner: one warning with its hint, or the first few on a line each.
pub(crate) fn warning_lines(warnings: &[Problem], width: usize, glyphs: Glyphs) -> Vec<Line> {
    const MOST_LINES: usize = 3;
    let sign = || styled![Warning " ! "];
    if let [only] = warnings {
        let hint = only.hint.as_ref().map(|hint| format!("; {hint}")).unwrap_or_default();
        let text = Line::prose(Role::Warning, &format!("{}{hint}", only.message));
        return labelled(sign(), text, width, glyphs).into_iter().take(2).collect();
    }
    let line = |(index, warning): (usize, &Problem)| {
        let hidden = if index + 1 == MOST_LINES { warnings.len() - MOST_LINES } else { 0 };
        let more = styled![Warning if hidden > 0 { format!(" (and {hidden} more)") } else { String::new() }];
        sign()
            .then(Line::prose(Role::Warning, &warning.message))
            .clipped(width.saturating_sub(more.width(glyphs)), glyphs)
            .then(more)
    };
    warnings.iter().take(MOST_LINES).enumerate().map(line).collect()
}
