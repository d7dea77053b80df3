//! The Lex stage of a grammar that comes with a lexer: longest match, under another name.

use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::lexer::{LongestMatch, with_text_and_tokens};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Problem, Result, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::LexTimeline;

pub(super) struct Lex<'a>(pub &'a LexTimeline);

impl<'a> Stage<'a> for Lex<'a> {
    fn name(&self) -> &'static str {
        "Lex"
    }

    fn length(&self) -> Result<Option<usize>> {
        match self.reach(0)? {
            Some(_) => LongestMatch(self.0).length(),
            None => Err(Problem::new("the input is empty")),
        }
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        LongestMatch(self.0).reach(step)
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let scene = LongestMatch(self.0).scene(step, look)?;
        Ok(with_text_and_tokens(scene, self.0, look))
    }

    fn figures(&self, step: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        LongestMatch(self.0).figures(step, glyphs)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        LongestMatch(self.0).leap(step, direction)
    }

    fn asks_for(&self) -> Option<&'static str> {
        LongestMatch(self.0).asks_for()
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        LongestMatch(self.0).question(step, glyphs)
    }

    fn span(&self, step: usize) -> Option<Span> {
        LongestMatch(self.0).span(step)
    }
}
