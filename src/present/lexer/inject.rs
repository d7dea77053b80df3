//! The Inject stage: the values of the derivatives, from the last back to the first.

use super::{chains_of, why_empty};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::predict::Question;
use crate::present::regex::chains::Chains;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::LexTimeline;

/// The steps go down the links of the chain. Only token rules have this stage.
pub(crate) struct Inject<'a>(pub &'a LexTimeline);

impl<'a> Inject<'a> {
    fn chains(&self) -> Chains<'a> {
        chains_of(self.0).expect("only token rules have an Inject stage")
    }

    fn link(&self, step: usize) -> usize {
        self.chains().link_of_inject(step)
    }
}

impl<'a> Stage<'a> for Inject<'a> {
    fn name(&self) -> &'static str {
        "Inject"
    }

    fn length(&self) -> Result<Option<usize>> {
        match self.reach(0)? {
            Some(_) => Ok(Some(self.chains().derive_steps())),
            None => Err(why_empty(self.0)),
        }
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        self.chains().reach_inject(step)
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let chains = self.chains();
        let link = self.link(step);
        let pane = chains.values(Some(link)).active(true);
        Ok(Scene::new(pane, chains.explain_inject(link, look.glyphs)?).about(self.span(step)))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.chains().figures(glyphs)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        let chains = self.chains();
        let link = chains.leap(self.link(step), direction.reversed());
        let target = chains.matching.length().saturating_sub(link);
        Ok(match direction {
            Direction::Forward => target.max(step + 1),
            Direction::Back => target,
        })
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        self.chains().ask_value(self.link(step), glyphs)
    }

    fn span(&self, step: usize) -> Option<Span> {
        Some(self.chains().matching.span(self.link(step)))
    }
}
