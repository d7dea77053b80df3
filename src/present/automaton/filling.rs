//! What the Subsets and Derivatives stages share: a table that is filled in a cell a step.

use super::dfa::{Naming, ShownDfa};
use super::notation::{some_of, stopped};
use super::table;
use crate::automata::DfaState;
use crate::automata::construction::Construction;
use crate::automata::dfa::Dfa;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Picture;
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::kit::working::Working;
use crate::source::escape::counted;
use crate::timeline::Direction;
use crate::timeline::automaton::{AutomatonTimeline, Cell, Filling, Target};

/// So many accepting states are named at the end.
const MOST_NAMED: usize = 8;

/// The table of a construction at one of its steps.
pub(super) struct Table<'a, Meaning> {
    pub timeline: &'a AutomatonTimeline,
    pub built: &'a Construction<Meaning>,
    pub step: Filling,
    pub naming: Naming<'a>,
}

impl<'a, Meaning> Table<'a, Meaning> {
    fn shown(&self, glyphs: Glyphs) -> ShownDfa<'a> {
        let dfa = &self.built.dfa;
        let shown = ShownDfa::whole(dfa, self.naming, glyphs).up_to(self.step.cells(dfa));
        match self.step {
            Filling::Cell(cell) => shown.marking(&[cell.from], cell.class),
            Filling::Start | Filling::End => shown,
        }
    }

    /// The state that the step comes to.
    fn target(&self) -> Option<DfaState> {
        match self.step {
            Filling::Start => Some(Dfa::START),
            Filling::Cell(Cell { target: Target::Known(to) | Target::New(to), .. }) => Some(to),
            Filling::Cell(_) | Filling::End => None,
        }
    }

    pub fn picture(&self, glyphs: Glyphs) -> Picture<'a> {
        self.shown(glyphs).picture(self.target())
    }

    /// `written` gives what a state stands for, in the column under `heading`. The rows
    /// from the current one to its target are kept in view if they take at most `most_kept` lines.
    pub fn pane(
        &self,
        heading: &'static str,
        written: impl Fn(&Meaning) -> Line + Copy + 'a,
        most_kept: usize,
        glyphs: Glyphs,
    ) -> Pane<'a> {
        let Table { timeline, built, step, .. } = *self;
        let shown = self.shown(glyphs);
        let target = self.target();
        let current = match step {
            Filling::Cell(cell) => {
                Some((cell.from.index(), table::column_of(timeline, cell.class)))
            }
            Filling::Start => Some((0, None)),
            Filling::End => None,
        };
        let body = move |marked: Option<DfaState>, view| {
            let meaning = move |state| {
                written(built.meaning(state)).marked_if(Some(state) == marked, Mark::Changed)
            };
            table::body(shown.grid_with_meanings(timeline, heading, meaning).at(current), view)
        };
        let pane = Pane::new("DFA", move |view: Viewport| {
            let marked = body(target, view);
            let Some(row) = target.map(DfaState::index) else { return marked };
            let marked = marked.keeping(row..row + 1);
            let room = view.height.saturating_sub(marked.header.len()).min(most_kept);
            let kept = marked.essential_rows();
            if kept.len() <= 2 || marked.lines_of(kept).nth(room).is_none() {
                return marked;
            }
            // The row of the target is too far from the current one, and is repeated at the foot.
            let repeated = marked.lines_of(row..row + 1);
            let footer = repeated.map(|own| Line::blanks(POINTER).then(own.line)).collect();
            Body { footer, ..body(None, view) }
        });
        pane.active(true)
    }

    /// The last step. A state accepts `if_so`.
    pub fn end(&self, if_so: &str) -> Working {
        if let Some(problem) = &self.built.unfinished {
            return stopped(problem);
        }
        let dfa = &self.built.dfa;
        let accepting: Vec<DfaState> =
            dfa.states_with_dead().filter(|&state| dfa.is_accepting(state)).collect();
        let names = accepting.iter().map(|&state| styled![Plain self.naming.name(state)]);
        let accepting = if accepting.is_empty() {
            styled![Plain "none"]
        } else {
            some_of(names, MOST_NAMED, ", ")
        };
        let here =
            format!("{}, each with its row filled in; accepting: ", counted(dfa.len(), "state"));
        Working::new(
            format!("stop when all rows are full; a state accepts if {if_so}"),
            Line::default().and(Role::Plain, here).then(accepting),
            "Each state that a move reaches has its row.",
        )
        .succeeded("The DFA is finished")
    }
}

/// A large step leads from the last cell of one row to that of another.
pub(super) fn leap(timeline: &AutomatonTimeline, step: usize, direction: Direction) -> usize {
    let cells = timeline.classes_in_use().len();
    match direction {
        Direction::Forward => (step / cells + 1) * cells,
        Direction::Back => step.saturating_sub(1) / cells * cells,
    }
}
