//! The JVM stage of a listing, an instruction a step.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use super::listing::{Numbering, Sheets};
use super::machine;
use super::question::{ASKS_FOR, question};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::{Run, Stage};
use crate::source::{Result, Source, Span};
use crate::timeline::Direction;
use crate::timeline::execution::Execution;
use crate::timeline::replay::Ending;

pub(super) struct RunListing<'a> {
    pub source: &'a Rc<Source>,
    pub execution: &'a Execution,
    pub sheets: &'a Sheets,
}

impl<'a> Stage<'a> for RunListing<'a> {
    fn name(&self) -> &'static str {
        "JVM"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(self.execution.replay.length().map(|length| length as usize))
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        Ok(Some(self.execution.replay.reach(step as u64) as usize))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let tick = self.execution.tick(step as u64);
        // The line that fails is marked as the fault instead.
        let span = match tick.ending {
            Some(Ending::Failed(_)) => None,
            _ => Some(tick.place_in_source()),
        };
        let extension = Path::new(&self.source.name).extension();
        let has_digits =
            look.is_roomy() || !extension.is_some_and(|own| own.eq_ignore_ascii_case("class"));
        let numbering = Numbering { breakpoints: look.breakpoints, has_digits };
        Ok(machine::scene(tick, self.sheets, self.source, Some(numbering), look).about(span))
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        machine::figures(self.execution)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.execution.over_calls(step as u64, direction)? as usize)
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some(ASKS_FOR)
    }

    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        question(self.execution, step)
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.execution.tick(step as u64).span()
    }

    fn as_run(&self) -> Option<&dyn Run> {
        Some(self)
    }
}

impl Run for RunListing<'_> {
    fn awaits_input(&self, step: usize) -> bool {
        self.execution.replay.awaits_input(step as u64)
    }

    fn find_breakpoint(
        &self,
        step: usize,
        lines: &BTreeSet<usize>,
        direction: Direction,
    ) -> Result<usize> {
        let lines = self.execution.next_code_lines(self.source, lines);
        let places = self.execution.places_on(self.source, &lines);
        Ok(self.execution.replay.find(step as u64, &places, direction)? as usize)
    }

    /// A listing marks no statements, so all of it counts as the first.
    fn statement_at(&self, _: usize) -> Result<u64> {
        Ok(0)
    }

    fn step_of_statement(&self, _: u64) -> Result<usize> {
        Ok(0)
    }
}
