//! The lecture's picture: derivatives along the top, `mkeps` down, values back along the bottom.

use super::clauses::character;
use super::names::{term_name, value_name};
use super::terms::Style;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::timeline::matching::Matching;

/// The columns of an arrow between two names, and of what stands at the ends of the ladder.
const ARROW_WIDTH: usize = 12;
const ENDS_WIDTH: usize = 14;

/// Where a step is on the ladder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Moment {
    /// This link has just been derived.
    Deriving(usize),
    /// The value of this link has just been built.
    Injecting(usize),
}

impl Moment {
    fn has_term(self, link: usize) -> bool {
        match self {
            Moment::Deriving(current) => link <= current,
            Moment::Injecting(_) => true,
        }
    }

    fn has_value(self, link: usize) -> bool {
        match self {
            Moment::Deriving(_) => false,
            Moment::Injecting(current) => link >= current,
        }
    }

    fn term(self, link: usize) -> Line {
        let name = reached(self.has_term(link), Role::Plain, &term_name(link));
        name.marked_if(self == Moment::Deriving(link), Mark::Changed)
    }

    fn value(self, link: usize) -> Line {
        let name = reached(self.has_value(link), Role::Plain, &value_name(link));
        name.marked_if(self == Moment::Injecting(link), Mark::Changed)
    }
}

/// What the steps have not come to yet is faint.
fn reached(is_reached: bool, role: Role, text: &str) -> Line {
    Line::default().and(if is_reached { role } else { Role::Faint }, text)
}

/// Three lines, with as many links round the current one as fit.
pub(super) fn ladder(
    matching: &Matching,
    moment: Moment,
    width: usize,
    glyphs: Glyphs,
) -> [Line; 3] {
    let last = matching.length();
    let link_width = term_name(last).len() + ARROW_WIDTH;
    let arrows = (width.saturating_sub(ENDS_WIDTH) / link_width).max(1);
    // The arrow that has just been followed is in the middle.
    let centred = match moment {
        Moment::Deriving(link) => link.saturating_sub(arrows / 2 + 1),
        Moment::Injecting(link) => link.saturating_sub(arrows / 2),
    };
    let first = centred.min(last.saturating_sub(arrows));

    let mut top = styled![Faint if first > 0 { " … " } else { "   " }];
    let mut bottom = top.clone();
    for link in first..=first + arrows {
        top = top.then(moment.term(link));
        bottom = bottom.then(moment.value(link));
        let Some(c) = matching.char_after(link) else {
            let down = reached(moment.has_value(last), Role::Rule, "│ mkeps");
            let middle = Line::blanks(top.width(glyphs) - 1).then(down);
            return [top, middle, bottom];
        };
        let c = character(c, Style::full(glyphs)).plain();
        let der = format!(" ──der {c}──▶ ");
        let inj = format!(" ◀──inj {c}── ");
        top = top.then(reached(moment.has_term(link + 1), Role::Rule, &der));
        bottom = bottom.then(reached(moment.has_value(link), Role::Rule, &inj));
    }
    [top.and(Role::Faint, "…"), Line::default(), bottom.and(Role::Faint, "…")]
}
