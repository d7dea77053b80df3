//! What is shown when a text cannot be read at all: the text, with the error in its place.

use std::rc::Rc;

use super::export::Figure;
use super::jvm::refusal::Refused;
use super::kit::glyphs::Glyphs;
use super::kit::layout::{Layout, arranged};
use super::kit::pane::{Body, Pane, Viewport};
use super::kit::source::SourcePane;
use super::kit::text::{Line, styled};
use super::kit::working::Remark;
use super::scene::{Look, Scene};
use super::stage::Stage;
use super::subject::Texts;
use super::view::{StageKey, Stages, View};
use crate::source::{Problem, Result, Source};
use crate::timeline::settings::Settings;

pub(crate) struct FailureView {
    source: Rc<Source>,
    problem: Problem,
    settings: Settings,
    /// The verifier has more to show than its message.
    refused: Option<Refused>,
}

impl FailureView {
    pub fn new(problem: Problem, texts: &Texts, settings: Settings) -> FailureView {
        let source = problem.source.clone().unwrap_or_else(|| texts.main.clone());
        let refused = match settings {
            Settings::Listing(_) => Refused::of(texts, &problem),
            _ => None,
        };
        FailureView { source, problem, settings, refused }
    }
}

impl View for FailureView {
    fn title(&self) -> Line {
        styled![Heading self.source.file_name()]
    }

    fn stages(&self) -> Stages<'_> {
        Stages::default().with(StageKey('1'), Error(self))
    }

    fn settings(&self) -> Settings {
        self.settings.clone()
    }

    fn error(&self) -> Option<Problem> {
        Some(self.problem.clone())
    }
}

struct Error<'a>(&'a FailureView);

impl<'a> Stage<'a> for Error<'a> {
    fn name(&self) -> &'static str {
        "Error"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(1))
    }

    fn scene(&self, _: usize, _: Look<'a>) -> Result<Scene<'a>> {
        if let Some(refused) = &self.0.refused {
            return Ok(refused.scene());
        }
        let FailureView { source, problem, .. } = self.0;
        let pane = SourcePane { error: problem.span, ..SourcePane::of(source) }.pane("Source");
        let mut layout: Layout = pane.active(true).captioned("e edits it").into();
        if !problem.others.is_empty() {
            let others = move |view: Viewport| {
                let row = move |row: usize| {
                    styled![Bad problem.others[row].headline()].wrapped(view.width, view.glyphs)
                };
                Body::new(problem.others.len(), row)
            };
            layout = arranged!(Stacked: layout, Pane::new("Further errors", others));
        }
        Ok(Scene::new(layout, Remark::problem(problem)))
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        Err(self.0.problem.clone())
    }
}
