//! The operand stack before and after a step, with its top uppermost.
//!
//! ```text
//!  before   after
//!  │  1 │  │    │
//!  │  5 │  │  4 │
//!  ╰────╯  ╰────╯
//! ```

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::values::{self, Shown};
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
struct Column {
    heading: &'static str,
    /// What each slot holds, from the top down.
    slots: Vec<Line>,
    /// How many of them the step pops or pushes.
    used: usize,
    /// Stands in it if it has no values.
    note: &'static str,
}

impl Column {
    /// `used` counts values, of which a long or a double takes two slots.
    fn new(
        heading: &'static str,
        values: &[Shown],
        used: usize,
        widest: usize,
        glyphs: Glyphs,
    ) -> Column {
        let mut slots = Vec::new();
        for shown in values {
            if shown.value.slots() == 2 {
                slots.push(styled![Faint values::SECOND_SLOT]);
            }
            slots.push(shown.fitted(widest, glyphs));
        }
        let used = values[..used].iter().map(|shown| shown.value.slots()).sum();
        Column { heading, slots, used, note: "empty" }
    }

    /// The lowest level that has to be in view. A shallow stack is shown down to its floor.
    fn lowest_needed(&self) -> usize {
        if self.slots.len() <= SHALLOW { 0 } else { self.slots.len() - self.used.max(1) }
    }

    /// `level` counts from 0 at the bottom.
    fn cell(&self, level: usize, width: usize, glyphs: Glyphs) -> Line {
        let content = match self.slots.len().checked_sub(level + 1) {
            Some(below_top) => {
                self.slots[below_top].clone().marked_if(below_top < self.used, Mark::Changed)
            }
            None if level == 0 => styled![Faint self.note],
            None => Line::default(),
        };
        styled![Faint "│"].then(centred(content, width, glyphs)).and(Role::Faint, "│")
    }
}

fn centred(line: Line, width: usize, glyphs: Glyphs) -> Line {
    Line::blanks(width.saturating_sub(line.width(glyphs)) / 2).then(line).padded(width, glyphs)
}

fn columns(tick: &Tick, widest: usize, glyphs: Glyphs) -> [Column; 2] {
    let before =
        Column::new("before", &values::stack(tick, &tick.before), tick.pops(), widest, glyphs);
    let after =
        Column::new("after", &values::stack(tick, &tick.after), tick.pushes(), widest, glyphs);
    let after = match tick.ending {
        Some(Ending::NeedsInput) => Column { slots: Vec::new(), used: 0, note: "not yet", ..after },
        Some(Ending::Failed(_)) => Column { slots: Vec::new(), used: 0, note: "stopped", ..after },
        Some(Ending::Finished) | None => after,
    };
    [before, after]
}

/// Whose the two stacks are, where they belong to different calls.
fn owners(tick: &Tick) -> Option<[String; 2]> {
    if tick.after.call_depth() == tick.before.call_depth() {
        return None;
    }
    Some(
        [tick.place, tick.next_place()]
            .map(|place| format!("in {}", tick.jvm().method(place).name)),
    )
}

/// The walls have room for `usual_levels` values if they can, so that the floor stays put.
/// They are as far apart as the values need, within `widths`.
pub(super) fn pane<'a>(
    tick: &Tick<'a>,
    usual_levels: usize,
    widths: &RangeInclusive<usize>,
    glyphs: Glyphs,
) -> Pane<'a> {
    let columns = Rc::new(columns(tick, *widths.end(), glyphs));
    let owners = if tick.is_over() { None } else { owners(tick) };
    let measured = columns.iter().flat_map(|column| column.slots.iter().take(MOST_MEASURED));
    let width = measured.map(|own| own.width(glyphs)).fold(*widths.start(), usize::max);
    let whole_width = 2 * (width + WALLS) + GAP;
    let deeper = &columns[usize::from(columns[1].slots.len() > columns[0].slots.len())];
    let filled = deeper.slots.len().max(1);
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
        let words = move |text: &str| {
            centred(styled![Faint text].shortened(width + WALLS, glyphs), width + WALLS, glyphs)
        };
        let mut header = vec![pair([words(columns[0].heading), words(columns[1].heading)])];
        header.extend(owners.as_ref().map(|owners| pair(owners.each_ref().map(|own| words(own)))));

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
