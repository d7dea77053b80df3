//! What the transition tables of NFAs and DFAs have in common.

use unicode_width::UnicodeWidthStr;

use super::notation::class_signs;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::grid::Grid;
use crate::present::kit::layout::FRAME;
use crate::present::kit::pane::{Body, POINTER, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, styled};
use crate::present::regex::terms::{set_label, set_text};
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
        let chars = &timeline.alphabet.classes[class];
        let mut label = set_label(chars, glyphs);
        // Spelt as one of our own signs, it would not read back.
        if glyphs == Glyphs::Ascii && !label.is_ascii() || label == "λ" {
            label = format!("'{}'", set_text(chars, glyphs).trim_matches('\''));
        }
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
pub(super) fn row_heading(is_start: bool, name: &str, accepting: bool, glyphs: Glyphs) -> Line {
    let arrow = match (is_start, glyphs) {
        (true, Glyphs::Unicode) => "→",
        // The usual `->` would take two columns.
        (true, Glyphs::Ascii) => ">",
        _ => " ",
    };
    let star = if accepting { "*" } else { " " };
    styled![Faint arrow, Good star, Plain name]
}

/// The columns for the longest of the first names.
pub(super) fn widest(names: impl Iterator<Item = String>) -> usize {
    const MEASURED: usize = 200;
    const WIDEST: usize = 24;
    names.take(MEASURED).map(|name| name.width()).max().unwrap_or(0).min(WIDEST)
}

/// The columns for the pane of a table, with its frame.
pub(super) fn width(grid: &Grid, glyphs: Glyphs) -> usize {
    /// Room for its title.
    const NARROWEST: usize = 20;
    let columns = (0..grid.columns.len()).map(|column| grid.width(column, glyphs) + 2);
    FRAME + (POINTER + columns.sum::<usize>()).max(NARROWEST)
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
