//! The first strings of a language.

use super::terms::quoted;
use crate::automata::strings::FirstStrings;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::source::Result;

/// What a line of working has on a screen of 80 columns.
const WIDTH: usize = 66;
const LONGEST_SHOWN: usize = 40;

/// `shortest accepted strings:  "a"  "ab"  …`, as many as fit a line.
pub(crate) fn line(first: &FirstStrings, glyphs: Glyphs) -> Line {
    if first.strings.is_empty() {
        return styled![Plain "its language has no strings"];
    }
    let mut strings = Line::default();
    let mut is_all = first.is_all;
    for string in &first.strings {
        let next = styled![Plain "  ", Literal quoted(string.chars(), LONGEST_SHOWN, glyphs)];
        if !strings.is_empty() && LEAD.len() + strings.width(glyphs) + next.width(glyphs) > WIDTH {
            is_all = false;
            break;
        }
        strings = strings.then(next);
    }
    if is_all {
        return styled![Plain "all accepted strings:"].then(strings);
    }
    styled![Plain LEAD].then(strings).and(Role::Faint, "  …")
}

const LEAD: &str = "shortest accepted strings:";

pub(crate) fn figure(first: &FirstStrings, glyphs: Glyphs) -> Result<Figure> {
    let title = if first.is_all { "All its strings" } else { "Its first strings" };
    let mut strings: Vec<String> =
        first.strings.iter().map(|string| quoted(string.chars(), LONGEST_SHOWN, glyphs)).collect();
    if strings.is_empty() {
        strings.push("there are none".into());
    }
    Figure::list(title, [strings.join("  ")])
}
