//! The Derive stage: the derivatives of the pattern by the string, a character a step.

use super::chains::{Focus, Moment};
use super::model::{HEIGHT_FOR_PLOT, Model};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, Size, split};
use crate::present::kit::pane::Pane;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Result, Span};

/// A string of so many characters gets the plot of sizes even on a small screen.
const LENGTH_FOR_PLOT: usize = 6;

/// Step `i` shows link `i` of the chain. If there is no match, one more step says why.
pub(super) struct Derive<'a>(pub Model<'a>);

impl<'a> Stage<'a> for Derive<'a> {
    fn name(&self) -> &'static str {
        "Derive"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.chains.derive_steps()))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let chains = self.0.chains;
        let link = step.min(chains.matching.last_link());
        let derivatives = chains.derivatives(Focus::Deriving(link)).active(true);
        let note = "They are built on the way back, if the last derivative is nullable.";
        let values = Pane::note("Values", note);
        let both = split!(Beside: Size::Share(5) => derivatives, Size::Share(2) => values);
        let mut parts = vec![(Size::Share(1), both)];
        if look.height >= HEIGHT_FOR_PLOT || chains.matching.length() >= LENGTH_FOR_PLOT {
            parts.push(self.0.plot(link, look));
        }
        Ok(Scene {
            banner: self.0.banner(Moment::Deriving(link), self.span(step), look),
            ..Scene::new(
                Layout::Stacked(parts.into_iter().map(|part| part.1).collect()),
                chains.explain_derive(step, look.glyphs),
            )
        })
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(glyphs)
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        self.0.chains.ask_derivative(step, glyphs)
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.0.chains.derive_span(step)
    }
}
