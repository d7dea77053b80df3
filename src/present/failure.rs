//! What is shown when a text cannot be read at all: the text, with the error in its place.

use std::rc::Rc;

use super::export::Figure;
use super::kit::source::SourcePane;
use super::kit::text::{Line, styled};
use super::scene::{Explanation, Look, Scene};
use super::view::{Position, Stage, Texts, View, file_name, stages};
use crate::source::{Problem, Result, Source};
use crate::timeline::settings::Settings;

pub(crate) struct FailureView {
    source: Rc<Source>,
    problem: Problem,
    settings: Settings,
}

impl FailureView {
    pub fn new(problem: Problem, texts: &Texts, settings: Settings) -> FailureView {
        FailureView {
            source: problem.source.clone().unwrap_or_else(|| texts.main.clone()),
            problem,
            settings,
        }
    }
}

impl View for FailureView {
    fn title(&self) -> Line {
        styled![Heading file_name(&self.source)]
    }

    fn stages(&self) -> Vec<Stage> {
        stages(b'1', &["Error"])
    }

    fn settings(&self) -> Settings {
        self.settings.clone()
    }

    fn reach(&self, _: Position) -> Result<Option<u64>> {
        Ok(Some(0))
    }

    fn length(&self, _: usize) -> Option<u64> {
        Some(1)
    }

    fn scene<'a>(&'a self, _: Position, _: Look<'a>) -> Result<Scene<'a>> {
        let pane =
            SourcePane { error: self.problem.span, ..SourcePane::of(&self.source) }.pane("Source");
        Ok(Scene::new(
            pane.active(true).captioned("e edits it"),
            Explanation::problem(&self.problem),
        ))
    }

    fn figures(&self, _: Position) -> Result<Vec<Figure>> {
        Err(self.problem.clone())
    }

    fn error(&self) -> Option<Problem> {
        Some(self.problem.clone())
    }
}
