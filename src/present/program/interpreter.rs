//! The Interpreter pane: the variables, the latest steps with their values, and input and output.

mod explain;
mod expressions;
mod working;

use std::rc::Rc;

use crate::lang::Newline;
use crate::lang::ast::{Program, Var};
use crate::lang::interpret::{Effect, Interpreter};
use crate::lang::state::State;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::machine::{console, flowed};
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::text::{Line, Mark, Role, divider, labelled, styled};
use crate::source::escape::grouped;
use crate::source::{Result, Source, Span};
use crate::timeline::replay::{Ending, Replay};
pub(super) use explain::FOR;
use working::{Taken, Working};

/// Exports list at most this many steps of a run.
pub(crate) const EXPORTED_STEPS: u64 = 2000;

/// A variable's name is cut to this many columns.
const LONGEST_NAME: usize = 20;

/// A position in a run, with the steps that led up to it.
pub(crate) struct Moment<'a> {
    run: &'a Replay<Interpreter>,
    source: &'a Source,
    latest: Vec<Taken>,
    /// After the step.
    state: State,
    /// The length of the output before the step.
    written_before: usize,
    pub ending: Option<Ending>,
}

/// The variables and the output each get a quarter of the pane at most.
fn quarter(view: Viewport) -> usize {
    (view.height / 4).max(1)
}

impl<'a> Moment<'a> {
    /// `history` is the number of earlier steps to keep.
    pub fn at(
        run: &'a Replay<Interpreter>,
        source: &'a Source,
        position: u64,
        history: u64,
        glyphs: Glyphs,
    ) -> Moment<'a> {
        let ending = run.ending_at(position);
        let first = position.saturating_sub(history);
        let mut state = run.state(first);
        let mut latest = Vec::new();
        let mut written_before = 0;
        for _ in first..=position {
            let Some(&step) = run.machine.upcoming(&state) else { break };
            let working = Working::of(&run.machine, &step, &state, glyphs);
            written_before = state.clock.written;
            let effect = run.retake(&mut state);
            latest.push(working.concluded(step, effect, glyphs));
        }
        Moment { run, source, latest, state, written_before, ending }
    }

    fn program(&self) -> &'a Program {
        &self.run.machine.program
    }

    /// The step at this position. There is none at the end of the program.
    fn current(&self) -> Option<&Taken> {
        match self.ending {
            Some(Ending::Finished) => None,
            _ => self.latest.last(),
        }
    }

    pub fn span(&self) -> Option<Span> {
        Some(self.current()?.step.span(self.program()))
    }

    fn line_number(&self, taken: &Taken) -> usize {
        self.source.line_of(taken.step.span(self.program()).start()) + 1
    }

    pub fn pane(self, newline: Newline) -> Pane<'a> {
        let moment = Rc::new(self);
        Pane::new("Interpreter", move |view| {
            let rows = moment.latest.len();
            let shared = moment.clone();
            Body {
                header: moment.variables(view),
                footer: moment.input_and_output(newline, view),
                current: rows.checked_sub(1),
                pointer: Some(moment.current().is_some()),
                ..Body::new(rows, move |index| shared.row(index, view))
            }
        })
    }

    fn row(&self, index: usize, view: Viewport) -> Row {
        let taken = &self.latest[index];
        let span = taken.step.span(self.program());
        let digits = self.source.line_count().to_string().len();
        let number = styled![Faint format!("{:>digits$} ", self.line_number(taken))];
        let width = view.width.saturating_sub(POINTER);

        let is_current = index + 1 == self.latest.len() && self.current().is_some();
        let text = if is_current {
            taken.text.clone()
        } else {
            let is_linked = view
                .span()
                .is_some_and(|selected| selected.overlaps(span) && Some(selected) != self.span());
            let room = width.saturating_sub(number.width(view.glyphs));
            faded(taken, room, view.glyphs).marked_if(is_linked, Mark::Linked)
        };
        Row::from(labelled(number, text, width, view.glyphs)).at(span)
    }

    fn variables(&self, view: Viewport) -> Vec<Line> {
        let changed = self.latest.iter().rev().find_map(|taken| match taken.effect {
            Some(Effect::Assigned(variable, _)) => Some(variable),
            _ => None,
        });
        let entry = |index: usize| {
            let variable = Var::new(index);
            let name = styled![Name self.program()[variable]].clipped(LONGEST_NAME, view.glyphs);
            let value = match self.state.value(variable) {
                Some(value) => styled![Number value.to_string()],
                None => styled![Faint "?"],
            };
            let is_changed = changed == Some(variable);
            name.and(Role::Faint, " = ").then(value).marked_if(is_changed, Mark::Changed)
        };
        let count = self.program().variables.len();
        let focus = changed.map_or(0, Var::index);
        let mut lines = flowed(count, focus, entry, view.width, quarter(view), view.glyphs);
        if count > 0 {
            lines.push(divider("steps", view.width, view.glyphs));
        }
        lines
    }

    fn input_and_output(&self, newline: Newline, view: Viewport) -> Vec<Line> {
        let mut caption = if self.run.machine.ends_lines {
            String::from("output: each write ends its line")
        } else {
            String::from("output: write adds no line end")
        };
        if newline == Newline::Auto {
            caption.push_str(" (auto)");
        }
        let clock = self.state.clock;
        let fresh = if self.current().is_some() { self.written_before } else { clock.written };
        console(&self.run.tape(), clock, fresh, &caption, view.width, quarter(view), view.glyphs)
    }

    pub fn figure(&self) -> Result<Figure> {
        let done = self.latest.iter().filter(|taken| taken.effect.is_some()).count();
        let first = self.state.clock.steps - done as u64 + 1;
        let rows = self.latest.iter().zip(first..).map(|(taken, number)| {
            vec![grouped(number), self.line_number(taken).to_string(), taken.text.plain()]
        });
        Figure::table("Steps of the interpreter", &["step", "line", "statement"], rows)
    }
}

/// An earlier step, on one line. Its working gives way before its result does.
fn faded(taken: &Taken, room: usize, glyphs: Glyphs) -> Line {
    let text = taken.text.clone().with_role(Role::Faint);
    let (working, result) = text.split_at(taken.text.width(glyphs) - taken.result_width, glyphs);
    let working = working.clipped(room.saturating_sub(result.width(glyphs)), glyphs);
    working.then(result).clipped(room, glyphs)
}
