//! The Compile stage: the listing of `main`, a line a step.

use super::model::Model;
use crate::jvm::jasmin;
use crate::present::export::Figure;
use crate::present::kit::banner::warning_lines;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Result, Span};
use crate::timeline::Direction;

pub(super) struct Compile<'a>(pub &'a Model);

impl<'a> Stage<'a> for Compile<'a> {
    fn name(&self) -> &'static str {
        "Compile"
    }

    fn length(&self) -> Result<Option<usize>> {
        let emission = self.0.emission().map_err(|_| self.0.why_empty())?;
        Ok(Some(emission.steps() as usize))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let compiled = &self.0.chosen()?.compiled;
        let emission = self.0.emission()?;
        let is_last = self.length()? == Some(step + 1);
        let (explanation, fault) = match &compiled.refusal {
            Some(refusal) if is_last => (Explanation::problem(refusal), refusal.span),
            _ => (emission.explain(compiled, &self.0.timeline.source, step), None),
        };
        let pane = emission.pane(compiled, Some(step)).active(true);
        let banner = warning_lines(&compiled.warnings, look.width, look.glyphs);
        Ok(Scene { banner, fault, ..Scene::new(pane, explanation).about(self.span(step)) })
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let listing = jasmin::write(&self.0.chosen()?.compiled.class);
        Ok(vec![Figure::list("Jasmin", listing.lines().map(String::from))?])
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.0.emission()?.leap(&self.0.chosen()?.compiled, step, direction))
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.0.emission().ok()?.span(&self.0.chosen().ok()?.compiled, step)
    }
}
