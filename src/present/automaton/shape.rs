//! The shape of Thompson's NFA, which is that of its pattern: a sequence runs to the right, the
//! branches of a choice stand one above the other, and a repetition has a lane on each side.

use crate::automata::thompson::Thompson;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Slot;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::regex::terms::Style;
use crate::recursion::deeper;
use crate::regex::Kind;

/// What a fragment takes, from its start state.
#[derive(Clone, Copy, Default)]
struct Size {
    columns: usize,
    above: usize,
    below: usize,
}

/// The slot of each state of a finished NFA.
pub(super) fn slots(built: &Thompson) -> Vec<Slot> {
    // Parts come before their wholes, so sizes go up the list and places down.
    let mut sizes: Vec<Size> = Vec::new();
    for (index, fragment) in built.fragments.iter().enumerate() {
        let parts: Vec<Size> = built.parts_of(index).into_iter().map(|part| sizes[part]).collect();
        sizes.push(size(fragment.term.kind(), &parts));
    }
    let mut slots = vec![Slot::default(); built.nfa.len()];
    slots[0].row = sizes.last().map_or(0, |whole| whole.above);
    for (index, fragment) in built.fragments.iter().enumerate().rev() {
        let start = slots[fragment.start.index()];
        let end = start.column + sizes[index].columns;
        slots[fragment.accept.index()] = Slot { column: end, ..start };
        let mut column = start.column;
        for (place, part) in built.parts_of(index).into_iter().enumerate() {
            let own = sizes[part];
            let centred = (start.column + end - own.columns) / 2;
            slots[built.fragments[part].start.index()] = match fragment.term.kind() {
                Kind::Alt(..) if place == 0 => {
                    Slot { column: centred, row: start.row - 1 - own.below }
                }
                Kind::Alt(..) => Slot { column: centred, row: start.row + 1 + own.above },
                Kind::Star(_) | Kind::Plus(_) | Kind::Opt(_) => Slot { column: centred, ..start },
                _ => Slot { column, ..start },
            };
            column += own.columns;
        }
    }
    slots
}

fn size(kind: Kind, parts: &[Size]) -> Size {
    let height = |part: &Size| part.above + 1 + part.below;
    match (kind, parts) {
        (_, []) => Size { columns: 1, ..Size::default() },
        (Kind::Alt(..), [upper, lower]) => Size {
            columns: upper.columns.max(lower.columns) + 2,
            above: height(upper),
            below: height(lower),
        },
        (Kind::Star(_) | Kind::Plus(_) | Kind::Opt(_), [body]) => Size {
            columns: body.columns + 2,
            above: body.above + usize::from(!matches!(kind, Kind::Plus(_))),
            below: body.below + usize::from(!matches!(kind, Kind::Opt(_))),
        },
        _ => parts.iter().fold(Size::default(), |row, part| Size {
            columns: row.columns + part.columns,
            above: row.above.max(part.above),
            below: row.below.max(part.below),
        }),
    }
}

/// The part of the pattern for `fragment`, with that for `marked` marked.
pub(super) fn pattern(built: &Thompson, fragment: usize, marked: usize, glyphs: Glyphs) -> Line {
    let own = &built.fragments[fragment];
    let parts = built.parts_of(fragment);
    let part = |place: usize| {
        let line = deeper(|| pattern(built, parts[place], marked, glyphs));
        match built.fragments[parts[place]].term.kind() {
            Kind::Alt(..) | Kind::Seq(..) => styled![Faint "("].then(line).and(Role::Faint, ")"),
            _ => line,
        }
    };
    let line = match own.term.kind() {
        Kind::Alt(..) => part(0).and(Role::Operator, " + ").then(part(1)),
        Kind::Seq(..) if glyphs == Glyphs::Ascii => part(0).and(Role::Plain, " ").then(part(1)),
        Kind::Seq(..) => part(0).and(Role::Operator, " · ").then(part(1)),
        Kind::Star(_) => part(0).and(Role::Operator, "*"),
        Kind::Plus(_) => part(0).and(Role::Operator, "⁺"),
        Kind::Opt(_) => part(0).and(Role::Operator, "?"),
        // All the copies of a repeated part have one place in the pattern.
        _ => {
            let has_it = (own.older..fragment).contains(&marked);
            Style::full(glyphs).regex(own.term).line().marked_if(has_it, Mark::Changed)
        }
    };
    line.marked_if(fragment == marked, Mark::Changed)
}
