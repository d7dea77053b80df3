//! The Compile stage: the listing of `main`, a line a step.

use super::model::Model;
use crate::jvm::jasmin;
use crate::present::export::Figure;
use crate::present::kit::banner::warning_lines;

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
        let listing = self.0.listing().map_err(|_| self.0.why_empty())?;
        Ok(Some(listing.emission.last_step() + 1))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let listing = self.0.listing()?;
        let fault = match &listing.compiled.refusal {
            Some(refusal) if step == listing.emission.last_step() => refusal.span,
            _ => None,
        };
        let banner = warning_lines(&listing.compiled.warnings, look.width, look.glyphs);
        let scene = Scene::new(listing.layout(step), listing.working(step, look.glyphs));
        Ok(Scene { banner, fault, ..scene.about(self.span(step)) })
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let listing = jasmin::write(&self.0.chosen()?.compiled().class);
        Ok(vec![Figure::list("Jasmin", listing.lines().map(String::from))?])
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        let listing = self.0.listing()?;
        Ok(listing.emission.leap(listing.compiled, step, direction))
    }

    fn span(&self, step: usize) -> Option<Span> {
        let listing = self.0.listing().ok()?;
        listing.emission.span(listing.compiled, step)
    }
}
