//! An NFA as a list of its edges, in columns, with a line for each state.

use std::rc::Rc;

use super::nfa::ShownNfa;
use super::notation::{arrow, class_signs, share_an_arrow};
use crate::automata::nfa::{Edge, Nfa};
use crate::automata::{NfaEdge, NfaState};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::FRAME;
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::scene::Look;

/// What the header, the banner, the working, the footer and a frame take of the screen.
const LINES_ROUND_PANES: usize = 14;
/// A column has this many states on a screen of 24 lines, and on any smaller one.
const USUAL_LINES: usize = 10;
/// The columns that the list leaves to the pane beside it.
const LEFT_FREE: usize = 32;
const DIVIDER: &str = " │ ";
const DIVIDER_WIDTH: usize = 3;
/// Stands after a state that nothing leaves, or nothing yet.
const NO_EDGE: &str = " no edge";
const MOST_COLUMNS: usize = 8;
/// A column is as wide as the widest of its first entries.
const MOST_MEASURED: usize = 100;

fn lines_for_panes(look: Look) -> usize {
    look.height.saturating_sub(LINES_ROUND_PANES)
}

/// A tall screen gives the list half of its further lines, and a drawing the rest.
pub(super) fn lines_for_list(look: Look) -> usize {
    USUAL_LINES + lines_for_panes(look).saturating_sub(USUAL_LINES) / 2
}

pub(super) struct EdgeList<'a> {
    shown: ShownNfa<'a>,
    /// Down each column in turn.
    states: Vec<NfaState>,
    /// Those of the columns.
    widths: Vec<usize>,
}

impl<'a> EdgeList<'a> {
    /// Lists all states if they fit, and else those in `used`.
    pub fn new(shown: ShownNfa<'a>, mut used: Vec<NfaState>, look: Look) -> EdgeList<'a> {
        let lines = lines_for_list(look);
        let room = look.width.saturating_sub(LEFT_FREE);
        let nfa = shown.nfa;
        if nfa.len() <= lines * MOST_COLUMNS {
            let states: Vec<NfaState> = (0..nfa.len()).map(NfaState::new).collect();
            let widths = widths(nfa, &states, nfa.len().div_ceil(lines), look.glyphs);
            if total(&widths) <= room {
                return EdgeList { shown, states, widths };
            }
        }
        used.sort_unstable();
        used.dedup();
        let mut columns = used.len().div_ceil(lines).clamp(1, MOST_COLUMNS);
        while columns > 1 && total(&widths(nfa, &used, columns, look.glyphs)) > room {
            columns -= 1;
        }
        EdgeList { widths: widths(nfa, &used, columns, look.glyphs), shown, states: used }
    }

    pub fn is_whole(&self) -> bool {
        self.states.len() == self.shown.nfa.len()
    }

    /// The columns that its pane leaves inside the one beside it.
    pub fn width_beside(&self, look: Look) -> usize {
        look.width.saturating_sub(self.width() + 2 * FRAME)
    }

    fn caption(&self) -> String {
        match self.shown.nfa.starts() {
            _ if !self.is_whole() => "the part in use".into(),
            &[only] => format!("starts in {}", self.shown.nfa.name(only)),
            _ => String::new(),
        }
    }

    fn width(&self) -> usize {
        total(&self.widths).max(" NFA   ".len() + self.caption().len())
    }

    pub fn pane(self) -> Pane<'a> {
        let caption = self.caption();
        let width = self.width();
        let rows = self.states.len().div_ceil(self.widths.len().max(1));
        let list = Rc::new(self);
        let body = move |_| {
            let list = list.clone();
            Body::new(rows, move |row| list.row(row, rows)).whole().keyed(class_signs())
        };
        Pane::new("NFA", body).captioned(caption).wide(width)
    }

    fn row(&self, row: usize, rows: usize) -> Line {
        let states = self.states.iter().skip(row).step_by(rows);
        let mut line = Line::default();
        for (column, (&state, &width)) in states.zip(&self.widths).enumerate() {
            if column > 0 && state <= self.shown.last {
                line.push(Role::Faint, DIVIDER);
            }
            line = line.then(entry(&self.shown, state).padded(width, self.shown.glyphs));
        }
        line
    }
}

/// `2 ─a─▶ 3`, and nothing for a state that is still to come.
fn entry(shown: &ShownNfa, state: NfaState) -> Line {
    let nfa = shown.nfa;
    if state > shown.last {
        return Line::default();
    }
    let numbers: Vec<NfaEdge> = shown.edges_from(state.index()).collect();
    let mut parts = Vec::new();
    for alike in numbers.chunk_by(|&one, &other| share_an_arrow(&nfa.edge(one), &nfa.edge(other))) {
        let edges: Vec<Edge> = alike.iter().map(|&edge| nfa.edge(edge)).collect();
        let is_marked = alike.iter().any(|&edge| shown.is_marked(edge));
        parts.push(arrow(nfa, &edges, shown.glyphs).marked_if(is_marked, Mark::Changed));
    }
    if shown.is_finished && nfa.is_end(state) {
        parts.push(styled![Plain nfa.name(state), Good " accepts"]);
    }
    if parts.is_empty() {
        return styled![Faint nfa.name(state), Faint NO_EDGE];
    }
    Line::joined(parts, "  ")
}

/// Measured on the finished NFA, so that the columns stay put while it grows.
fn widths(nfa: &Nfa, states: &[NfaState], columns: usize, glyphs: Glyphs) -> Vec<usize> {
    let whole = ShownNfa::whole(nfa, glyphs);
    let widest = |column: &[NfaState]| {
        let entries = column.iter().take(MOST_MEASURED).map(|&state| entry(&whole, state));
        let last = column[column.len() - 1].index().to_string();
        entries.map(|line| line.width(glyphs)).fold(last.len() + NO_EDGE.len(), usize::max)
    };
    states.chunks(states.len().div_ceil(columns).max(1)).map(widest).collect()
}

fn total(widths: &[usize]) -> usize {
    widths.iter().sum::<usize>() + DIVIDER_WIDTH * widths.len().saturating_sub(1)
}
