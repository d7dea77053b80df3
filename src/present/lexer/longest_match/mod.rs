//! The Longest match stage: all rules read a token together, a character a step, and then one wins.

mod explain;
mod table;

use super::{input_pane, tokens, why_empty};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, Size, split};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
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

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let attempt = self.0.attempt(step);
        let pane = table::pane(attempt.clone()).active(true);
        let explanation = explain::step(&attempt, look.glyphs);
        let mut scene = Scene::new(pane, explanation).about(Some(attempt.span()));
        scene.companion = Some(tokens::pane(self.0, Some(attempt.tokens_made())));
        if attempt.error().is_some() {
            scene.fault = self.0.error_span();
        }
        Ok(scene)
    }

    fn figures(&self, step: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        Ok(vec![table::figure(&self.0.attempt(step), glyphs)?, tokens::figure(self.0)?])
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.0.leap_to_made_token(step, direction))
    }

    /// A token is asked for before the table has read more of it than its first character.
    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        let token = self.0.token_begun_after(step.checked_sub(1)?)?;
        tokens::ask(self.0, token)
    }

    fn span(&self, step: usize) -> Option<Span> {
        Some(self.0.attempt(step).span())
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
