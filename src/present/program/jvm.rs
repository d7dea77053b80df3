//! The JVM stage of a program: its compiled code, an instruction a step.

use std::collections::BTreeSet;

use super::jvm_reason::reason;
use super::model::Model;
use crate::present::export::Figure;
use crate::present::jvm::machine;
use crate::present::jvm::question::{ASKS_FOR, question};
use crate::present::kit::banner::warning_lines;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role};
use crate::present::kit::working::Commentary;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::{Run, Stage};
use crate::source::{Result, Span};
use crate::timeline::execution::Execution;
use crate::timeline::{Direction, interpretation, settled};

pub(super) struct RunCompiled<'a>(pub &'a Model);

impl<'a> RunCompiled<'a> {
    /// The class is verified on first use.
    fn execution(&self) -> Result<&'a Execution> {
        self.0.timeline.execution()
    }
}

impl<'a> Stage<'a> for RunCompiled<'a> {
    fn name(&self) -> &'static str {
        "JVM"
    }

    fn length(&self) -> Result<Option<usize>> {
        let execution = settled(self.execution())?.map_err(|_| self.0.why_empty())?;
        Ok(execution.replay.length().map(|length| length as usize))
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        let Ok(execution) = settled(self.execution())? else { return Ok(None) };
        Ok(Some(execution.reach(step as u64) as usize))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let source = &self.0.timeline.source;
        let tick = self.execution()?.whole_tick(step as u64)?;
        let span = tick.span();
        let compiled = self.0.chosen()?.compiled();
        let reason = reason(&tick, compiled);
        let mut scene = machine::scene(tick, self.0.sheets(), source, None, look);
        if let (Some(reason), Commentary::Working(working)) = (reason, &mut scene.commentary) {
            working.why = Line::prose(Role::Plain, &reason);
        }
        let banner = warning_lines(&compiled.warnings, look.width, look.glyphs);
        Ok(Scene { banner, ..scene.about(span) })
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        machine::figures(self.execution()?)
    }

    fn neighbour(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.execution()?.neighbour(step as u64, direction)? as usize)
    }

    fn step_in(&self, step: usize) -> Option<usize> {
        Some(self.execution().ok()?.step_in(step as u64)? as usize)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.execution()?.over_calls(step as u64, direction)? as usize)
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some(ASKS_FOR)
    }

    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        question(self.execution().ok()?, step)
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.execution().ok()?.tick(step as u64).span()
    }

    fn as_run(&self) -> Option<&dyn Run> {
        Some(self)
    }
}

impl Run for RunCompiled<'_> {
    fn awaits_input(&self, step: usize) -> bool {
        self.execution().is_ok_and(|execution| execution.awaits_input(step as u64))
    }

    fn check_input(&self, line: &str) -> Result<()> {
        interpretation::check_input(line)
    }

    fn find_breakpoint(
        &self,
        step: usize,
        lines: &BTreeSet<usize>,
        direction: Direction,
    ) -> Result<usize> {
        let execution = self.execution()?;
        let places = execution.places_on(&self.0.timeline.source, lines);
        Ok(execution.replay.find(step as u64, &places, direction)? as usize)
    }

    fn statement_at(&self, step: usize) -> Result<u64> {
        Ok(self.execution()?.tick(step as u64).statement())
    }

    fn step_of_statement(&self, statement: u64) -> Result<usize> {
        Ok(self.execution()?.replay.step_of_statement(statement)? as usize)
    }
}
