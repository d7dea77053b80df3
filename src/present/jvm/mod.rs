//! A student's own `.j` file, verified and then run.

pub(crate) mod machine;

use std::collections::BTreeSet;
use std::rc::Rc;

use super::export::Figure;
use super::kit::banner::warning_lines;
use super::kit::source::SourcePane;
use super::kit::text::{Line, styled};
use super::legacy::{OldView, Position, Stage, stages};
use super::scene::{Explanation, Look, Scene, Size, split};
use crate::source::{Result, Source, Span};
use crate::timeline::execution::{Execution, load};
use crate::timeline::replay::Ending;
use crate::timeline::settings::{Settings, TypedInput};
use machine::{Sheets, Tick};

pub(super) struct ListingView {
    source: Rc<Source>,
    execution: Execution,
    sheets: Sheets,
    input: TypedInput,
}

impl ListingView {
    pub fn new(source: &Rc<Source>, input: TypedInput) -> Result<ListingView> {
        Ok(ListingView {
            source: source.clone(),
            execution: Execution::new(load(source)?, &input),
            sheets: Sheets::default(),
            input,
        })
    }

    fn tick(&self, at: Position) -> Tick<'_> {
        Tick::at(&self.execution, &self.sheets, at.step)
    }
}

impl OldView for ListingView {
    fn title(&self) -> Line {
        styled![Heading self.source.file_name(), Good "  ✓ verified"]
    }

    fn stages(&self) -> Vec<Stage> {
        stages(b'7', &["JVM"])
    }

    fn settings(&self) -> Settings {
        Settings::Listing(self.input.clone())
    }

    fn reach(&self, at: Position) -> Result<Option<u64>> {
        Ok(Some(self.execution.replay.reach(at.step)))
    }

    fn length(&self, _: usize) -> Option<u64> {
        self.execution.replay.length()
    }

    fn scene<'a>(&'a self, at: Position, look: Look<'a>) -> Result<Scene<'a>> {
        let tick = self.tick(at);
        let (explanation, error, span) = match &tick.ending {
            Some(Ending::Failed(problem)) => {
                (Explanation::problem(&problem.clone().within(&self.source)), problem.span, None)
            }
            _ => (tick.explain(), None, Some(tick.place_in_source())),
        };
        let source = SourcePane {
            error,
            breakpoints: Some(look.breakpoints),
            ..SourcePane::of(&self.source)
        }
        .pane("Source");
        let share = Size::Share(if look.is_roomy() { 9 } else { 6 });
        let layout = split!(Beside: share => source, Size::Share(11) => tick.pane().active(true));
        Ok(Scene {
            banner: warning_lines(&self.execution.jvm().verified.warnings, look.width, look.glyphs),
            ..Scene::new(layout, explanation).about(span)
        })
    }

    fn figures(&self, _: Position) -> Result<Vec<Figure>> {
        machine::figures(&self.execution)
    }

    fn leap(&self, at: Position, forward: bool) -> Result<u64> {
        self.execution.over_calls(at.step, forward)
    }

    fn source(&self) -> Option<&Rc<Source>> {
        Some(&self.source)
    }

    fn span(&self, at: Position) -> Option<Span> {
        self.tick(at).span()
    }

    fn find_breakpoint(&self, at: Position, lines: &BTreeSet<usize>, forward: bool) -> Result<u64> {
        // A breakpoint on a label or a comment stops at the next instruction.
        let jvm = self.execution.jvm();
        let code_lines: BTreeSet<usize> = jvm
            .places()
            .map(|place| self.source.line_of(jvm.instruction(place).span.start()))
            .collect();
        let lines: BTreeSet<&usize> =
            lines.iter().filter_map(|line| code_lines.range(line..).next()).collect();
        self.execution.replay.find(
            at.step,
            &self.execution.places_on(|span| lines.contains(&self.source.line_of(span.start()))),
            forward,
        )
    }

    fn awaits_input(&self, at: Position) -> bool {
        matches!(self.execution.replay.ending_at(at.step), Some(Ending::NeedsInput))
    }

    fn supply(&mut self, line: Option<&str>) {
        self.input.add(line);
        self.execution.replay.supply(&self.input);
    }
}
