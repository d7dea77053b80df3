//! A step of the interpreter: the environment before and after it, its working, and the console.

mod explain;
mod panes;
mod taken;

use std::rc::Rc;

use crate::lang::ast::Program;
use crate::lang::interpret::Interpreter;
use crate::lang::state::State;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::source::escape::grouped;
use crate::source::{Result, Source, Span};
use crate::timeline::replay::{Ending, Replay};
use taken::Taken;

/// Exports list at most this many steps of a run.
pub(super) const EXPORTED_STEPS: u64 = 2000;

/// A position in a run, with the steps that led up to it.
pub(super) struct Moment<'a> {
    run: &'a Replay<Interpreter>,
    source: &'a Rc<Source>,
    latest: Vec<Taken>,
    before: State,
    after: State,
    pub ending: Option<Ending>,
}

impl<'a> Moment<'a> {
    /// `history` is the number of earlier steps to keep.
    pub fn at(
        run: &'a Replay<Interpreter>,
        source: &'a Rc<Source>,
        position: u64,
        history: u64,
        glyphs: Glyphs,
    ) -> Moment<'a> {
        let first = position.saturating_sub(history);
        let mut state = run.state(first);
        let mut latest = Vec::new();
        let mut take_step = |state: &mut State| {
            if let Some(&step) = run.machine.upcoming(state) {
                let taken = Taken::about_to(&run.machine, step, state, glyphs);
                latest.push(taken.concluded(run.retake(state)));
            }
        };
        for _ in first..position {
            take_step(&mut state);
        }
        let before = state.clone();
        take_step(&mut state);
        Moment { run, source, latest, before, after: state, ending: run.ending_at(position) }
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

    /// The place of the latest step, which at the end of the program is the last one.
    pub fn latest_span(&self) -> Option<Span> {
        Some(self.latest.last()?.step.span(self.program()))
    }

    /// Counted from 1.
    fn line_number(&self, span: Span) -> usize {
        self.source.line_of(span.start()) + 1
    }

    pub fn figure(&self) -> Result<Figure> {
        let done = self.latest.iter().filter(|taken| taken.effect.is_some()).count();
        let first = self.after.clock.steps - done as u64 + 1;
        let rows = self.latest.iter().zip(first..).map(|(taken, number)| {
            let line = self.line_number(taken.step.span(self.program()));
            vec![grouped(number), line.to_string(), taken.in_full().plain()]
        });
        Figure::table("Steps of the interpreter", &["step", "line", "statement"], rows)
    }
}
