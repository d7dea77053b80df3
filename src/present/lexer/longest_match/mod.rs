//! The Longest match stage: all rules read a token together, a character a step, and then one wins.

pub(super) mod table;

use self::table::Longest;
use super::{input_pane, tokens, why_empty};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::predict::Question;
use crate::present::scene::{Layout, Look, Scene, Size, split};
use crate::present::stage::Stage;
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::LexTimeline;

/// Its scene has the table as its layout, and the tokens so far as its companion.
pub(crate) struct LongestMatch<'a>(pub &'a LexTimeline);

impl<'a> Stage<'a> for LongestMatch<'a> {
    fn name(&self) -> &'static str {
        "Longest match"
    }

    fn length(&self) -> Result<Option<usize>> {
        match self.reach(0)? {
            Some(_) => Ok(self.0.longest_steps()),
            None => Err(why_empty(self.0)),
        }
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        self.0.reach_longest(step)
    }

    fn scene(&self, step: usize, _: Look<'a>) -> Result<Scene<'a>> {
        let attempt = Longest::at(self.0, step as u64);
        let explanation = attempt.explain();
        let companion = Some(tokens::pane(self.0, Some(attempt.tokens_made())));
        let fault = if attempt.is_error() { self.0.error_span() } else { None };
        let scene = Scene::new(attempt.pane().active(true), explanation).about(self.span(step));
        Ok(Scene { companion, fault, ..scene })
    }

    fn figures(&self, step: usize, _: Glyphs) -> Result<Vec<Figure>> {
        Ok(vec![Longest::at(self.0, step as u64).figure()?, tokens::figure(self.0)?])
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        let lexical = super::Lexical { lex: self.0, stage: super::LexStage::Longest };
        Ok(lexical.leap_to_token(step, direction == Direction::Forward))
    }

    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        super::Lexical { lex: self.0, stage: super::LexStage::Longest }.question(step as u64)
    }

    fn span(&self, step: usize) -> Option<Span> {
        Some(Longest::at(self.0, step as u64).span())
    }
}

/// Lays out a scene of [`LongestMatch`]: the text above its tokens, and beside them the table.
pub(crate) fn with_text_and_tokens<'a>(
    mut scene: Scene<'a>,
    lex: &'a LexTimeline,
    look: Look<'a>,
) -> Scene<'a> {
    let input = input_pane(lex, scene.fault, look);
    let left: Layout = match scene.companion.take() {
        Some(tokens) => split!(Stacked: Size::Share(1) => input, Size::Share(1) => tokens),
        None => input.into(),
    };
    let layout = split!(Beside: Size::Share(1) => left, Size::Share(2) => scene.layout);
    Scene { layout, ..scene }
}
