//! The steps of a parse so far, in the textbook's three columns.

use super::configuration::{Configuration, move_line};
use crate::grammar::Grammar;
use crate::grammar::trace::Move;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::text::{Line, Mark, styled};

pub(super) const HEADINGS: [&str; 3] = ["stack", "input", "action"];

/// The blanks between two columns.
const GAP: usize = 2;

/// With more rules than this, the longest is not looked for.
const MOST_RULES_MEASURED: usize = 100;

pub(super) fn pane(now: Configuration<'_>) -> Pane<'_> {
    Pane::new("Moves so far", move |view| {
        let columns = Columns::fitting(now, view);
        let row = move |step: usize| {
            let own = now.at(step);
            let action = own.action_line().marked_if(step == now.step, Mark::Changed);
            Row::from(columns.line([own.stack_line(), own.input_line(), action])).at(own.span())
        };
        let headings = columns
            .line(["stack before", "input", "action"].map(|heading| styled![Heading heading]));
        let header = vec![Line::blanks(POINTER).then(headings)];
        Body { header, ..Body::new(now.step + 1, row).pointing(Some(now.step)) }
    })
}

/// The widths of the first two columns. The action has the rest.
#[derive(Clone, Copy)]
struct Columns {
    stack: usize,
    input: usize,
    glyphs: Glyphs,
}

impl Columns {
    /// The action gets up to two fifths, and the input up to half of what that leaves.
    fn fitting(parser: Configuration, view: Viewport) -> Columns {
        let glyphs = view.glyphs;
        let width = view.width.saturating_sub(POINTER + 2 * GAP);
        let action = longest_action(parser.grammar(), glyphs).unwrap_or(width).min(width * 2 / 5);
        let rest = width - action;
        let whole_input = parser.at(0).input_line().width(glyphs);
        let input = whole_input.max("input".len()).min(rest / 2);
        Columns { stack: rest - input, input, glyphs }
    }

    fn line(self, [stack, input, action]: [Line; 3]) -> Line {
        let glyphs = self.glyphs;
        let stack = without_bottom(stack, self.stack, glyphs).padded(self.stack + GAP, glyphs);
        let input = input.clipped(self.input, glyphs).right_aligned(self.input, glyphs);
        stack.then(input).then(Line::blanks(GAP)).then(action)
    }
}

fn longest_action(grammar: &Grammar, glyphs: Glyphs) -> Option<usize> {
    if grammar.own_rules().len() > MOST_RULES_MEASURED {
        return None;
    }
    let width = |rule| move_line(grammar, Move::Predict(rule)).width(glyphs);
    grammar.own_rules().map(width).max()
}

/// A stack cut to `width` between two entries, as half of a state's number would be another state.
fn without_bottom(stack: Line, width: usize, glyphs: Glyphs) -> Line {
    if stack.width(glyphs) <= width {
        return stack;
    }
    let (_ellipsis, top) = stack.clipped_left(width, glyphs).split_at(1, glyphs);
    let broken_width = match top.plain().split_once(' ') {
        Some((broken, _)) => styled![Plain broken].width(glyphs),
        None => 0,
    };
    let (_broken, whole) = top.split_at(broken_width, glyphs);
    styled![Faint "…"].then(whole)
}
