//! Finding one's way about a run of the interpreter by the program's text.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::Direction;
use super::replay::Replay;
use crate::lang::interpret::Interpreter;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span};

impl Replay<Interpreter> {
    /// The statement or condition that is run at this step, unless the program has ended.
    pub fn span_at(&self, step: u64) -> Option<Span> {
        let upcoming = self.machine.upcoming(&self.state(step))?;
        Some(upcoming.span(&self.machine.program))
    }

    /// The step beyond the whole of the statement at `step`, or beyond one round if it is a loop.
    pub fn over_statement(&self, step: u64, direction: Direction) -> Result<u64> {
        let state = self.state(step);
        let whole = match self.machine.upcoming(&state) {
            Some(upcoming) => self.machine.program[upcoming.stmt].span,
            None => Span::default(),
        };
        let mut stops = self.places_where(|span| !whole.contains(span));
        if state.next.index() < stops.len() {
            // A loop that comes back to its condition has done a round.
            stops.insert(state.next.index());
        }
        let found = self.find(step, &stops, direction)?;
        Ok(match direction {
            Direction::Forward => found.max(step + 1),
            Direction::Back => found,
        })
    }

    /// The statements and conditions that begin on one of `lines`.
    pub fn places_on(&self, source: &Source, lines: &BTreeSet<usize>) -> FixedBitSet {
        self.places_where(|span| lines.contains(&source.line_of(span.start())))
    }

    fn places_where(&self, is_wanted: impl Fn(Span) -> bool) -> FixedBitSet {
        let mut places = FixedBitSet::with_capacity(self.machine.steps.len());
        for (place, step) in self.machine.steps.iter().enumerate() {
            places.set(place, is_wanted(step.span(&self.machine.program)));
        }
        places
    }
}

/// Refuses a line that WHILE's `read` would fail on.
pub(crate) fn check_input(line: &str) -> Result<()> {
    match line.split_whitespace().find(|word| word.parse::<i32>().is_err()) {
        Some(word) => Err(Problem::new(format!("{} is not a 32-bit integer", cite(word)))),
        None => Ok(()),
    }
}
