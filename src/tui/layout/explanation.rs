//! Prints the rule and the reason that stand under the panes.

use ratatui::layout::Rect;

use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, styled};

/// A rule is cut off after about so many lines, to leave room for the reason.
const RULE_LINES: usize = 2;
/// One for the rule and one for the reason.
const FEWEST_LINES: usize = 2;
/// From this width on, a reason seldom wraps.
const WIDE: u16 = 140;
/// From this height on, a line can be kept free for a reason that wraps.
const TALL: u16 = 20;

/// The explanation as lines for a screen of this size, of which it takes at most a quarter.
pub(crate) fn lines(explanation: Explanation, screen: Rect, glyphs: Glyphs) -> Vec<Line> {
    let width = usize::from(screen.width);
    let rule = explanation.rule.clipped(RULE_LINES * width, glyphs);
    let mut lines = indented(rule, width, glyphs);
    lines.extend(indented(explanation.why, width, glyphs));

    // Blank lines keep the panes from changing their height at every step.
    let keeps_spare_line = screen.width < WIDE && screen.height >= TALL;
    let fewest = FEWEST_LINES + usize::from(keeps_spare_line);
    let most = usize::from(screen.height / 4).max(FEWEST_LINES);
    lines.resize(lines.len().clamp(fewest, most), Line::default());
    lines
}

/// Wraps a line, with a free column on each side.
pub(crate) fn indented(line: Line, width: usize, glyphs: Glyphs) -> Vec<Line> {
    let wrapped = line.wrapped(width.saturating_sub(2), glyphs);
    wrapped.into_iter().map(|line| styled![Plain " "].then(line)).collect()
}
