//! The Derivatives stage: the DFA whose states are derivatives, a row a step.

use super::automata::{Automata, DERIVATIVE_HEADING};
use super::dfa::Naming;
use super::rows::{self, Wording};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::Line;
use crate::present::regex::terms::folded_line;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::Regex;
use crate::source::Result;
use crate::timeline::automaton::Kind;

pub(super) struct Derivatives<'a>(pub Automata<'a>);

impl Wording for Derivatives<'_> {
    type Meaning = Regex;

    const NAMING: Naming = Naming::Numbers;
    const HEADING: &'static str = DERIVATIVE_HEADING;
    const START: &'static str = "the pattern";

    fn rule(state: &str) -> String {
        format!("on each character x, state {state} goes to its derivative by x")
    }

    fn meaning(term: &Regex, budget: usize, glyphs: Glyphs) -> Line {
        folded_line(*term, budget, glyphs)
    }
}

impl<'a> Stage<'a> for Derivatives<'a> {
    fn name(&self) -> &'static str {
        "Derivatives"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(rows::steps(self.0.timeline.derivatives()?)))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0.timeline;
        let exhibit = rows::exhibit::<Self>(timeline, timeline.derivatives()?, step, look.glyphs);
        Ok(exhibit.scene_of_derivatives(self.0, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(Kind::Derivative, glyphs)
    }
}
