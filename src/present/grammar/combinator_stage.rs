//! The Combinators stage of a grammar: the parse that programs have too, below its input.

use super::combinators::{ActivePane, Parse};
use super::panes::{beside_rules, under_input};
use super::parsing_of;
use super::trees::Trees;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Size, split};
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::grammar::GrammarTimeline;

pub(super) struct CombinatorStage<'a> {
    pub timeline: &'a GrammarTimeline,
    /// An export ends with the chosen tree.
    pub trees: Trees<'a>,
}

impl<'a> CombinatorStage<'a> {
    fn parse(&self) -> Result<Parse<'a>> {
        Ok(Parse { parsing: parsing_of(self.timeline)?, active: ActivePane::Parsers })
    }
}

impl<'a> Stage<'a> for CombinatorStage<'a> {
    fn name(&self) -> &'static str {
        "Combinators"
    }

    fn length(&self) -> Result<Option<usize>> {
        self.parse()?.length()
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        match self.parse() {
            Ok(parse) => parse.reach(step),
            Err(_) => Ok(None),
        }
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let mut scene = self.parse()?.scene(step, look)?;
        let parsers = scene.companion.take().expect("the parsers are the companion of a parse");
        let panes = split!(Beside: Size::Share(1) => parsers, Size::Share(1) => scene.layout);
        let layout = under_input(self.timeline, scene.fault, panes, look)?;
        Ok(Scene { layout: beside_rules(self.timeline.grammar(), None, layout, look), ..scene })
    }

    fn figures(&self, step: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let mut figures = self.parse()?.figures(step, glyphs)?;
        if self.timeline.chosen_tree().is_ok() {
            figures.push(self.trees.tree_figure()?);
        }
        Ok(figures)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        self.parse()?.leap(step, direction)
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.parse().ok()?.span(step)
    }
}
