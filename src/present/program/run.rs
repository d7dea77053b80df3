//! The Run stage: the interpreter, a statement or a condition a step.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::interpreter::EXPORTED_STEPS;
use super::model::Model;
use crate::lang::interpret::Interpreter;
use crate::present::export::Figure;

use crate::present::kit::glyphs::Glyphs;
use crate::present::scene::{Look, Scene};
use crate::present::stage::{Run, Stage};
use crate::source::{Result, Span};
use crate::timeline::replay::{Ending, Replay};
use crate::timeline::{Direction, interpretation};

pub(super) struct Interpret<'a>(pub &'a Model);

impl<'a> Interpret<'a> {
    fn run(&self) -> Result<&'a Replay<Interpreter>> {
        Ok(&self.0.chosen()?.run)
    }
}

impl<'a> Stage<'a> for Interpret<'a> {
    fn name(&self) -> &'static str {
        "Run"
    }

    fn length(&self) -> Result<Option<usize>> {
        let run = self.run().map_err(|_| self.0.why_empty())?;
        Ok(run.length().map(|length| length as usize))
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        let Ok(run) = self.run() else { return Ok(None) };
        Ok(Some(run.reach(step as u64) as usize))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let history = look.height as u64 / 2;
        let moment = Rc::new(self.0.moment(step as u64, history, look.glyphs)?);
        let fault = match &moment.ending {
            Some(Ending::Failed(problem)) => problem.span,
            _ => None,
        };
        let scene = Scene::new(moment.clone().layout(look.width), moment.working());
        Ok(Scene { fault, ..scene.about(moment.latest_span()) })
    }

    fn figures(&self, step: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        Ok(vec![self.0.moment(step as u64, EXPORTED_STEPS, glyphs)?.figure()?])
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.run()?.over_statement(step as u64, direction)? as usize)
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.run().ok()?.span_at(step as u64)
    }

    fn as_run(&self) -> Option<&dyn Run> {
        Some(self)
    }
}

impl Run for Interpret<'_> {
    fn awaits_input(&self, step: usize) -> bool {
        self.run().is_ok_and(|run| run.awaits_input(step as u64))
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
        let run = self.run()?;
        let places = run.places_on(&self.0.timeline.source, lines);
        Ok(run.find(step as u64, &places, direction)? as usize)
    }

    fn statement_at(&self, step: usize) -> Result<u64> {
        Ok(self.run()?.state(step as u64).clock.statements)
    }

    fn step_of_statement(&self, statement: u64) -> Result<usize> {
        Ok(self.run()?.step_of_statement(statement)? as usize)
    }
}
