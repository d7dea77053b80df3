//! The Derive stage: the derivatives of the rules' star by the text, a character a step.

mod rules;
mod splits;
mod step;

use super::notation::Notation;
use super::{allowance, chains_of, longest_match, main_pane, overview, term_name};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::arranged;
use crate::present::kit::pane::Pane;
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::regex::chains::Chains;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Problem, Result, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::LexTimeline;
use crate::timeline::matching::Matching;
use step::Step;

/// From this height on, the screen has room for the earlier derivatives, in so many lines.
const HEIGHT_FOR_THE_CHAIN: usize = 34;
const LINES_OF_THE_CHAIN: usize = 8;

/// Step `i` shows link `i` of the chain, and an error has a step after the last link.
/// Only token rules have this stage, and ocamllex does not.
pub(crate) struct Derive<'a>(pub &'a LexTimeline);

impl<'a> Derive<'a> {
    fn chains(&self) -> Chains<'a> {
        chains_of(self.0).expect("only token rules have a Derive stage")
    }

    fn matching(&self) -> &'a Matching {
        self.chains().matching
    }

    fn steps(&self) -> usize {
        self.matching().last_link() + 1 + usize::from(self.matching().error().is_some())
    }

    /// A lexical error is shown by the rules that die of it, and a limit by the chain so far.
    fn failure(&self, problem: &Problem, look: Look<'a>) -> Scene<'a> {
        let is_lexical = self.0.lexing.error.as_ref().is_some_and(|own| own.span == problem.span);
        if is_lexical && let Some(attempt) = self.0.last_attempt() {
            return longest_match::scene(&attempt, look);
        }
        let last = self.matching().last_link();
        let working = Working::new(
            "a derivative is worked out only while it stays within the limits",
            format!("the derivative after {} does not", term_name(last)),
            "The Tokens stage does without the chain.",
        );
        let scene = Scene::new(self.chain_pane(last).active(true), working.stopped_by(problem));
        Scene { fault: problem.span, ..scene }
    }

    /// The derivatives up to the link `last`.
    fn chain_pane(&self, last: usize) -> Pane<'a> {
        let lex = self.0;
        Pane::new("Chain", move |view| overview::chain(lex, last, last, view))
    }
}

impl<'a> Stage<'a> for Derive<'a> {
    fn name(&self) -> &'static str {
        "Derive"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.steps()))
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        self.matching().reach(step)?;
        Ok(Some(step.min(self.steps() - 1)))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        if step > self.matching().last_link()
            && let Some(problem) = self.matching().error()
        {
            return Ok(self.failure(&problem, look).about(self.span(step)));
        }
        let notation = Notation { lex: self.0, glyphs: look.glyphs };
        let chains = self.chains();
        let open = move |_, width| Some(chains.open_derivative(step, width, look.glyphs));
        if step == 0 {
            let pane = Pane::new("Token rules", move |view| {
                rules::body(notation, view, allowance(view, look)).opening(open)
            });
            return Ok(Scene::new(main_pane(pane, look), rules::working(notation)));
        }
        let derivation = Step::new(notation, self.matching(), step);
        let working = derivation.working(look.width);
        let caption = derivation.caption();
        let contest = derivation.contest(look.width);
        let pane = Pane::new("Derivatives", move |view| {
            contest.body(view, allowance(view, look)).opening(open)
        });
        let mut scene =
            Scene::new(main_pane(pane.captioned(caption), look), working).about(self.span(step));
        if look.height >= HEIGHT_FOR_THE_CHAIN {
            let chain = self.chain_pane(step - 1).wide(0).strip(LINES_OF_THE_CHAIN);
            scene.layout = arranged!(Stacked: chain.captioned("so far").extra(), scene.layout);
        }
        Ok(scene)
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.chains().figures(glyphs)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(super::leap(self.matching(), step, direction))
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("each derivative")
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        if step == 0 || step > self.matching().last_link() {
            return None;
        }
        Step::new(Notation { lex: self.0, glyphs }, self.matching(), step).question()
    }

    fn span(&self, step: usize) -> Option<Span> {
        if step > self.matching().last_link() {
            self.matching().error()?.span
        } else {
            Some(self.matching().span(step.checked_sub(1)?))
        }
    }
}
