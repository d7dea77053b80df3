//! The stages of lexing for the views that dispatch on stage numbers.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Derive, Inject, LongestMatch, Tokens};
use crate::present::export::Figure;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::source::SourcePane;
use crate::present::legacy::towards;
use crate::present::predict::Question;
use crate::present::scene::{Explanation, Layout, Look, Pane, Scene, Size, split};
use crate::present::stage::Stage;
use crate::source::{Result, Source, Span};
use crate::timeline::lexing::LexTimeline;
use crate::timeline::settings::LexerSettings;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LexStage {
    Derive,
    Inject,
    Tokens,
    Longest,
}

#[derive(Clone, Copy)]
pub(crate) struct Lexical<'a> {
    pub lex: &'a LexTimeline,
    pub stage: LexStage,
}

impl<'a> Lexical<'a> {
    fn typed(&self) -> Box<dyn Stage<'a> + 'a> {
        match self.stage {
            LexStage::Derive => Box::new(Derive(self.lex)),
            LexStage::Inject => Box::new(Inject(self.lex)),
            LexStage::Tokens => Box::new(Tokens(self.lex)),
            LexStage::Longest => Box::new(LongestMatch(self.lex)),
        }
    }

    fn scene(&self, step: u64) -> Result<Scene<'a>> {
        static NONE: BTreeSet<usize> = BTreeSet::new();
        let look =
            Look { width: 0, height: 0, glyphs: ambient(), predicting: false, breakpoints: &NONE };
        self.typed().scene(step as usize, look)
    }

    pub fn length(&self) -> Option<u64> {
        Some(self.typed().length().ok()?? as u64)
    }

    pub fn reach(&self, step: u64) -> Result<Option<u64>> {
        Ok(self.typed().reach(step as usize)?.map(|step| step as u64))
    }

    pub fn span(&self, step: u64) -> Option<Span> {
        self.typed().span(step as usize)
    }

    pub fn leap(&self, step: u64, forward: bool) -> u64 {
        self.typed().leap(step as usize, towards(forward)).map_or(step, |step| step as u64)
    }

    pub fn error_span(&self, step: u64) -> Option<Span> {
        self.scene(step).ok()?.fault
    }

    pub fn source(&self, step: u64, look: Look<'a>) -> SourcePane<'a> {
        SourcePane {
            source: &self.lex.source,
            lexing: Some(&self.lex.lexing),
            error: self.error_span(step),
            breakpoints: Some(look.breakpoints),
        }
    }

    pub fn pane(&self, step: u64) -> Pane<'a> {
        match self.scene(step) {
            Ok(Scene { layout: Layout::Pane(pane), .. }) => pane,
            _ => Pane::note("Values", ""),
        }
    }

    pub fn tokens_so_far(&self, step: u64) -> Pane<'a> {
        super::tokens::pane(self.lex, Some(self.lex.attempt(step as usize).tokens_made()))
    }

    pub fn longest_layout(&self, step: u64, look: Look<'a>, name: &'static str) -> Layout<'a> {
        let text = self.source(step, look).pane(name);
        let tokens = self.tokens_so_far(step);
        let left = split!(Stacked: Size::Share(1) => text, Size::Share(1) => tokens);
        split!(Beside: Size::Share(1) => left, Size::Share(2) => self.pane(step))
    }

    pub fn explain(&self, step: u64) -> Result<Explanation> {
        Ok(self.scene(step)?.explanation)
    }

    pub fn question(&self, step: u64) -> Option<Question> {
        self.typed().question(step as usize, ambient())
    }

    pub fn figures(&self, step: u64) -> Result<Vec<Figure>> {
        self.typed().figures(step as usize, ambient())
    }
}

pub(crate) fn lex_timeline(
    rules: &Rc<Source>,
    input: &Rc<Source>,
    settings: &LexerSettings,
) -> Result<LexTimeline> {
    LexTimeline::read(rules, input, settings)
}
