//! What the transition tables of NFAs and DFAs have in common.

use super::notation::class_signs;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::grid::Grid;
use crate::present::kit::pane::{Body, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, styled};
use crate::present::regex::terms::set_label;
use crate::timeline::automaton::AutomatonTimeline;

/// The columns for `→` and `*` before the name of a state.
const SIGNS_WIDTH: usize = 2;

/// The heading and width of the column of states, and then those of each class of characters.
pub(super) fn columns(
    timeline: &AutomatonTimeline,
    name_width: usize,
    glyphs: Glyphs,
) -> Vec<(Line, usize)> {
    let mut columns = vec![(Line::default(), SIGNS_WIDTH + name_width)];
    for class in timeline.classes_in_use() {
        let label = set_label(&timeline.alphabet.classes[class], glyphs);
        columns.push((styled![Literal label], name_width + 1));
    }
    columns
}

/// The column of a class of characters, if it has one.
pub(super) fn column_of(timeline: &AutomatonTimeline, class: usize) -> Option<usize> {
    let index = timeline.classes_in_use().iter().position(|&other| other == class)?;
    Some(index + 1)
}

/// `→0` for the start, or `*3` for an accepting state.
pub(super) fn row_heading(state: usize, name: &str, accepting: bool, glyphs: Glyphs) -> Line {
    let arrow = match (state, glyphs) {
        (0, Glyphs::Unicode) => "→",
        // The usual `->` would take two columns.
        (0, Glyphs::Ascii) => ">",
        _ => " ",
    };
    let star = if accepting { "*" } else { " " };
    styled![Faint arrow, Good star, Plain name]
}

/// A table with its key.
pub(super) fn body(grid: Grid<'_>, view: Viewport) -> Body<'_> {
    let signs = [
        Sign::new("→", "start"),
        Sign::new("*", "accepting").shown_as("* before a state"),
        Sign::new(" - ", "no move (dead)").shown_as("-"),
    ];
    grid.body(view).keyed(signs).keyed(class_signs())
}
