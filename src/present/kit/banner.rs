//! Warnings, as they stand above the panes.

use super::glyphs::Glyphs;
use super::text::{Line, Role, labelled, styled};
use crate::source::Problem;

/// More would take the room of the panes on a small screen.
const MOST_WARNINGS: usize = 3;
const MOST_LINES_OF_ONE: usize = 2;

/// One warning with its hint, or the first few on a line each.
pub(crate) fn warning_lines(warnings: &[Problem], width: usize, glyphs: Glyphs) -> Vec<Line> {
    let sign = styled![Warning " ! "];
    if let [only] = warnings {
        let text = match &only.hint {
            Some(hint) => format!("{}; {hint}", only.message),
            None => only.message.clone(),
        };
        let mut lines = labelled(sign, Line::prose(Role::Warning, &text), width, glyphs);
        lines.truncate(MOST_LINES_OF_ONE);
        return lines;
    }
    let hidden = warnings.len().saturating_sub(MOST_WARNINGS);
    let mut lines = Vec::new();
    for (index, warning) in warnings.iter().take(MOST_WARNINGS).enumerate() {
        let mut more = Line::default();
        if hidden > 0 && index + 1 == MOST_WARNINGS {
            more.push(Role::Warning, &format!(" (and {hidden} more)"));
        }
        let line = sign.clone().then(Line::prose(Role::Warning, &warning.message));
        lines.push(line.clipped(width.saturating_sub(more.width(glyphs)), glyphs).then(more));
    }
    lines
}
