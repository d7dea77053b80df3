//! Breaks a long formula into lines where it is least deep in brackets, as one would by hand.

use unicode_width::UnicodeWidthChar;

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::Line;

/// How much further than its start the rest of a formula is indented.
const CONTINUATION: usize = 4;

/// The kinds of blank, from the best place to break to the worst.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Blank {
    /// Before an `=`, or between two columns.
    BetweenSides,
    /// Before an operator, or after a comma.
    BetweenParts,
    Other,
}

pub(crate) fn broken(formula: &Line, width: usize, glyphs: Glyphs) -> Vec<Line> {
    let indent = leading_blanks(formula) + CONTINUATION;
    if indent > width / 2 {
        return formula.clone().wrapped(width, glyphs);
    }
    let mut lines = Vec::new();
    let mut rest = formula.clone().spelt(glyphs);
    while rest.width(glyphs) > width {
        let column = best_break(&rest.plain(), indent.max(width / 3), width).unwrap_or(width);
        let (line, carried) = rest.split_at(column, glyphs);
        lines.push(line);
        let blanks = leading_blanks(&carried);
        rest = Line::blanks(indent).then(carried.split_at(blanks, glyphs).1);
    }
    lines.push(rest);
    lines
}

fn leading_blanks(line: &Line) -> usize {
    line.plain().chars().take_while(|&c| c == ' ').count()
}

/// The column of the best blank after `earliest` and up to `latest`. Of equals, it is the last.
fn best_break(text: &str, earliest: usize, latest: usize) -> Option<usize> {
    let mut best = None;
    let mut depth = 0;
    let mut is_cited = false;
    let mut column = 0;
    for (offset, c) in text.char_indices() {
        match c {
            _ if column > latest => break,
            '`' => is_cited = !is_cited,
            _ if is_cited => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            ' ' if column > earliest => {
                let (before, after) = (&text[..offset], &text[offset + 1..]);
                let blank = if after.starts_with(['=', ' ']) && !before.ends_with(' ') {
                    Blank::BetweenSides
                } else if after.starts_with(['+', '·', '∪']) || before.ends_with([',', ';']) {
                    Blank::BetweenParts
                } else {
                    Blank::Other
                };
                let cost = (depth, blank);
                if best.as_ref().is_none_or(|(least, _)| cost <= *least) {
                    best = Some((cost, column));
                }
            }
            _ => {}
        }
        column += c.width().unwrap_or(0);
    }
    best.map(|(_, column)| column)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::kit::text::styled;

    #[test]
    fn a_formula_is_broken_outside_its_brackets() {
        let formula = styled![Plain "(a · b) + (c · d) + (e · f)"];
        let lines: Vec<String> =
            broken(&formula, 24, Glyphs::Unicode).iter().map(Line::plain).collect();
        assert_eq!(lines, ["(a · b) + (c · d)", "    + (e · f)"]);
    }
}
