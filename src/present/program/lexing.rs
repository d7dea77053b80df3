//! The stages of lexing, as a program has them.

use super::model::Model;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::lexer::{Derive, Inject, LongestMatch, Tokens};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Problem, Result, Span};
use crate::timeline::Direction;
use crate::timeline::matching::Matching;

/// One of the lexer's stages, but for its name and its reason for having no steps.
pub(super) struct Lexing<'a> {
    model: &'a Model,
    name: &'static str,
    stage: Box<dyn Stage<'a> + 'a>,
    /// The chain that the stage walks, which may have run into a limit.
    chain: Option<&'a Matching>,
}

impl<'a> Lexing<'a> {
    pub fn derive(model: &'a Model) -> Lexing<'a> {
        Lexing::over_chain(model, Derive(&model.timeline.lex))
    }

    pub fn inject(model: &'a Model) -> Lexing<'a> {
        Lexing::over_chain(model, Inject(&model.timeline.lex))
    }

    /// Both ways of finding the tokens go by one name.
    pub fn tokens(model: &'a Model) -> Lexing<'a> {
        let lex = &model.timeline.lex;
        let stage: Box<dyn Stage> = if model.timeline.settings.longest_match {
            Box::new(LongestMatch(lex))
        } else {
            Box::new(Tokens(lex))
        };
        Lexing { model, name: "Tokens", stage, chain: None }
    }

    fn over_chain(model: &'a Model, stage: impl Stage<'a> + 'a) -> Lexing<'a> {
        let chain = model.timeline.lex.matching.as_ref();
        Lexing { model, name: stage.name(), stage: Box::new(stage), chain }
    }
}

impl<'a> Stage<'a> for Lexing<'a> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn length(&self) -> Result<Option<usize>> {
        if self.reach(0)?.is_some() {
            return self.stage.length();
        }
        Err(match self.chain.and_then(Matching::error) {
            Some(limit) => Problem::new(limit.headline()),
            None => self.model.why_empty(),
        })
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        self.stage.reach(step)
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        self.stage.scene(step, look)
    }

    fn figures(&self, step: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.stage.figures(step, glyphs)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        self.stage.leap(step, direction)
    }

    fn asks_for(&self) -> Option<&'static str> {
        self.stage.asks_for()
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        self.stage.question(step, glyphs)
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.stage.span(step)
    }
}
