//! The Derive stage: the derivatives of the rules' star by the text, a character a step.

use super::chains_of;
use crate::present::export::Figure;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::predict::Question;
use crate::present::regex::chains::{Chains, Focus};
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::escape::{cite, either};
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::{LexTimeline, Prospects};

/// Step `i` shows link `i` of the chain. Only token rules have this stage, and ocamllex does not.
pub(crate) struct Derive<'a>(pub &'a LexTimeline);

impl<'a> Derive<'a> {
    fn chains(&self) -> Chains<'a> {
        chains_of(self.0).expect("only token rules have a Derive stage")
    }

    fn explain(&self, step: usize, glyphs: Glyphs) -> Explanation {
        let explanation = self.chains().explain_derive(step, glyphs);
        match self.0.prospects(step) {
            Some(prospects) => Explanation::styled(explanation.rule, self.describe(&prospects)),
            None => explanation,
        }
    }

    /// What a derivative means in terms of tokens.
    fn describe(&self, prospects: &Prospects) -> String {
        let text = cite(self.0.source.slice(prospects.read));
        if prospects.kinds.is_empty() {
            return format!("No token begins with {text}.");
        }
        format!(
            "As a token, {text} can be or begin {}; \
             the derivative keeps a branch for every way to cut the text so far.",
            either(&prospects.kinds)
        )
    }
}

impl<'a> Stage<'a> for Derive<'a> {
    fn name(&self) -> &'static str {
        "Derive"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.chains().derive_steps()))
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        Ok(Some(self.chains().reach_derive(step)?))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let chains = self.chains();
        let pane = chains.derivatives(Focus::Deriving(step)).active(true);
        let mut scene = Scene::new(pane, self.explain(step, look.glyphs)).about(self.span(step));
        if step > chains.matching.last_link() {
            scene.fault = self.0.error_span();
        }
        Ok(scene)
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.chains().figures(glyphs)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.chains().leap(step, direction))
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        self.chains().ask_derivative(step, glyphs)
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.chains().derive_span(step)
    }
}
