//! The Longest match stage: all rules read a token together, a character a step, and then one wins.

mod figure;
mod panes;
mod working;

use super::notation::Notation;
use super::{STRIP_LINES, input_pane, main_pane, tokens, why_empty};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::{Attempt, LexTimeline};

/// Its scene has the table as its layout, and the tokens so far as its companion.
pub(crate) struct LongestMatch<'a>(pub &'a LexTimeline);

impl<'a> Stage<'a> for LongestMatch<'a> {
    fn name(&self) -> &'static str {
        "Longest match"
    }

    fn length(&self) -> Result<Option<usize>> {
        match self.reach(0)? {
            Some(_) => Ok(self.0.longest_steps()),
            None => Err(why_empty(self.0.lexing.error.as_ref())),
        }
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        self.0.reach_longest(step)
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let attempt = self.0.attempt(step);
        let made = tokens::made_pane(self.0, attempt.made(), attempt.new_token().is_some());
        Ok(Scene { companion: Some(made.extra()), ..scene(&attempt, look) })
    }

    fn figures(&self, step: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        Ok(vec![figure::figure(&self.0.attempt(step), glyphs)?, tokens::figure(self.0)?])
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.0.leap_to_made_token(step, direction))
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("each token that is kept")
    }

    /// A token is asked for before the table has read more of it than its first character.
    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        let token = self.0.token_begun_after(step.checked_sub(1)?)?;
        tokens::ask(self.0, token, glyphs)
    }

    fn span(&self, step: usize) -> Option<Span> {
        Some(self.0.attempt(step).span())
    }
}

/// One step, without the tokens so far.
pub(super) fn scene<'a>(attempt: &Attempt<'a>, look: Look<'a>) -> Scene<'a> {
    let notation = Notation { lex: attempt.lex, glyphs: look.glyphs };
    let pane = main_pane(panes::pane(attempt, look), look);
    let mut scene = Scene::new(pane, working::working(attempt, notation));
    if attempt.error().is_some() {
        scene.fault = attempt.lex.error_span();
    } else if attempt.is_dead_end() {
        scene.fault = Some(attempt.span());
    }
    scene.about(Some(attempt.span()))
}

/// Lays out a scene of [`LongestMatch`] with the text and its tokens, which on a large screen stand
/// beside the table, and otherwise above it.
pub(crate) fn with_text_and_tokens<'a>(
    mut scene: Scene<'a>,
    lex: &'a LexTimeline,
    look: Look<'a>,
) -> Scene<'a> {
    let mut texts = vec![input_pane(lex, scene.fault, look)];
    texts.extend(scene.companion.take());
    let layout = if look.is_roomy() {
        let texts = texts.into_iter().map(Layout::from);
        arranged!(Beside: Layout::Stacked(texts.collect()), scene.layout)
    } else {
        let strips = texts.into_iter().map(|pane| pane.strip(STRIP_LINES).into());
        arranged!(Stacked: Layout::Beside(strips.collect()), scene.layout)
    };
    Scene { layout, ..scene }
}
