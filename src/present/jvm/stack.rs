//! The operand stack before and after a step, with its top uppermost.
//!
//! ```text
//!  before   after
//!  │  1 │  │    │
//!  │  5 │  │  4 │
//!  ╰────╯  ╰────╯
//! ```

use std::rc::Rc;

use super::values::{self, GLIMPSED_TEXT, Shown};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::timeline::execution::Tick;
use crate::timeline::replay::Ending;

const WALLS: usize = 2;
const GAP: usize = 1;
/// The lines of the heading and of the floor.
const TRIMMINGS: usize = 2;
/// A stack that is no deeper is shown whole.
const SHALLOW: usize = 5;
/// Values further down than this are not measured.
const MOST_MEASURED: usize = 64;

/// One of the two stacks.
struct Column<'a> {
    heading: &'static str,
    /// From the top down.
    values: Vec<Shown<'a>>,
    /// How many of them the step pops or pushes.
    used: usize,
    /// Stands in it if it has no values.
    note: &'static str,
}

impl Column<'_> {
    /// The lowest level that has to be in view. A shallow stack is shown down to its floor.
    fn lowest_needed(&self) -> usize {
        if self.values.len() <= SHALLOW { 0 } else { self.values.len() - self.used.max(1) }
    }

    /// `level` counts from 0 at the bottom.
    fn cell(&self, level: usize, width: usize, glyphs: Glyphs) -> Line {
        let content = match self.values.len().checked_sub(level + 1) {
            Some(below_top) => self.values[below_top]
                .line(GLIMPSED_TEXT)
                .marked_if(below_top < self.used, Mark::Changed),
            None if level == 0 => styled![Faint self.note],
            None => Line::default(),
        };
        styled![Faint "│"].then(centred(content, width, glyphs)).and(Role::Faint, "│")
    }
}

fn centred(line: Line, width: usize, glyphs: Glyphs) -> Line {
    Line::blanks(width.saturating_sub(line.width(glyphs)) / 2).then(line).padded(width, glyphs)
}

fn columns<'a>(tick: &Tick<'a>) -> [Column<'a>; 2] {
    let before = Column {
        heading: "before",
        values: values::stack(tick, &tick.before),
        used: tick.pops(),
        note: "empty",
    };
    let after = Column {
        heading: "after",
        values: values::stack(tick, &tick.after),
        used: tick.pushes(),
        note: "empty",
    };
    let after = match tick.ending {
        Some(Ending::NeedsInput) => Column { values: Vec::new(), note: "not yet", ..after },
        Some(Ending::Failed(_)) => Column { values: Vec::new(), note: "stopped", ..after },
        Some(Ending::Finished) | None => after,
    };
    [before, after]
}

/// Whose the two stacks are, where they belong to different calls.
fn owners(tick: &Tick) -> Option<[&'static str; 2]> {
    if tick.enters_method() {
        Some(["caller's", "new call's"])
    } else if tick.returns_to_caller() {
        Some(["ended call's", "caller's"])
    } else {
        None
    }
}

/// The walls have room for `usual_levels` values if they can, so that the floor stays put.
/// They are `usual_width` apart, unless a value needs more.
pub(super) fn pane<'a>(
    tick: &Tick<'a>,
    usual_levels: usize,
    usual_width: usize,
    glyphs: Glyphs,
) -> Pane<'a> {
    let columns = Rc::new(columns(tick));
    let owners = owners(tick);
    let measured = columns.iter().flat_map(|column| column.values.iter().take(MOST_MEASURED));
    let widths = measured.map(|own| own.line(GLIMPSED_TEXT).width(glyphs));
    let width = widths.fold(usual_width, usize::max);
    let whole_width = 2 * (width + WALLS) + GAP;
    let deeper = &columns[usize::from(columns[1].values.len() > columns[0].values.len())];
    let filled = deeper.values.len().max(1);
    let lowest = columns
        .iter()
        .filter(|column| column.used > 0)
        .map(Column::lowest_needed)
        .fold(deeper.lowest_needed(), usize::min);

    let pane = Pane::new("Stack", move |view| {
        let indent = view.width.saturating_sub(whole_width) / 2;
        let pair = move |parts: [Line; 2]| {
            Line::blanks(indent).then(Line::joined(parts, &" ".repeat(GAP)))
        };
        let words = move |text: &str| centred(styled![Faint text], width + WALLS, glyphs);
        let mut header = vec![pair([words(columns[0].heading), words(columns[1].heading)])];
        header.extend(owners.map(|owners| pair(owners.map(words))));

        let height = view.height.min(usual_levels + TRIMMINGS);
        let levels = height.saturating_sub(header.len() + 1).max(filled);
        let columns = columns.clone();
        let row = move |row: usize| match levels.checked_sub(row + 1) {
            Some(level) => pair([0, 1].map(|side| columns[side].cell(level, width, glyphs))),
            None => pair([floor(width), floor(width)]),
        };
        let end = if lowest == 0 { levels + 1 } else { levels - lowest };
        Body { header, ..Body::new(levels + 1, row) }.keeping(levels - filled..end)
    });
    pane.captioned("top uppermost").wide(whole_width).tall(usual_levels + TRIMMINGS)
}

fn floor(width: usize) -> Line {
    styled![Faint format!("╰{}╯", "─".repeat(width))]
}
