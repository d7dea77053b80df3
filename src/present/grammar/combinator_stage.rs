//! The Combinators stage of a grammar: its calls and returns, beside its parsers and their trees.

use super::combinators::{Combinators, call_counts};
use super::counts::trees_text;
use super::panes::input_pane;
use super::parsing_of;
use super::trees::Trees;
use crate::parser::count::Count;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Result, Span};
use crate::timeline::grammar::GrammarTimeline;
use crate::timeline::{Direction, settled};

/// With fewer columns than this beside the calls, the calls have the whole width.
const NARROWEST_SIDE: usize = 18;

pub(super) struct CombinatorStage<'a> {
    pub timeline: &'a GrammarTimeline,
    /// An export ends with the chosen tree.
    pub trees: Trees<'a>,
}

impl<'a> CombinatorStage<'a> {
    fn combinators(&self) -> Result<Combinators<'a>> {
        Ok(Combinators { parsing: parsing_of(self.timeline)? })
    }

    /// The working of `parse_all`, and the place of the error if the input is rejected.
    fn verdict(&self, glyphs: Glyphs) -> Result<(Working, Option<Span>)> {
        let combinators = self.combinators()?;
        if let Ok(Some(problem)) | Err(problem) = settled(combinators.parsing.rejection())? {
            return Ok((combinators.rejected(&problem, glyphs), problem.span));
        }
        let trees = trees_text(&combinators.parsing.trees()?.count);
        let why = format!("Such a result is a parse tree, so the input has {trees}.");
        Ok((combinators.accepted(&why, glyphs), None))
    }

    /// What the memo table has saved, if anything, unless plain combinators would never have returned.
    fn savings_pane(&self) -> Option<Pane<'a>> {
        let parsing = self.combinators().ok()?.parsing;
        if parsing.calls()?.naive == Count::Infinite {
            return None;
        }
        let counts = call_counts(parsing)?;
        if counts.memoised == counts.naive {
            return None;
        }
        let text = format!(
            "A repeated call reuses its earlier result, so the whole parse has made {} calls of nonterminals, and not {}.",
            counts.memoised, counts.naive
        );
        Some(Pane::new("Cost", move |view| Body::note(&text, view)).extra())
    }

    /// The calls, with the parsers and the latest tree beside them where there is room.
    fn panes(&self, step: usize, look: Look<'a>) -> Result<Layout<'a>> {
        let combinators = self.combinators()?;
        let calls = combinators.calls_pane(step, look);
        let side = look.width.saturating_sub(combinators.columns(look).total() + 2 * FRAME);
        let is_last = combinators.parsing.step(step).is_none();
        let mut below: Vec<Layout> = Vec::new();
        if is_last && side < NARROWEST_SIDE {
            below.push(
                arranged!(Beside: combinators.parsers_pane(step), combinators.tree_pane(step)),
            );
        }
        if !is_last && side < NARROWEST_SIDE {
            below.push(combinators.parsers_pane(step).into());
        }
        if is_last && let Some(savings) = self.savings_pane() {
            below.push(savings.wide(0).into());
        }
        let left = if below.is_empty() {
            calls.tall(look.height).into()
        } else {
            Layout::Stacked([vec![calls.into()], below].concat())
        };
        if side < NARROWEST_SIDE {
            return Ok(left);
        }
        let parsers = combinators.parsers_pane(step).wide(side);
        let tree = combinators.tree_pane(step).wide(side).tall(look.height);
        Ok(arranged!(Beside: left, arranged!(Stacked: parsers, tree)))
    }
}

impl<'a> Stage<'a> for CombinatorStage<'a> {
    fn name(&self) -> &'static str {
        "Combinators"
    }

    fn length(&self) -> Result<Option<usize>> {
        self.combinators()?.length()
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        let Ok(combinators) = self.combinators() else { return Ok(None) };
        combinators.parsing.reach(step).map(Some)
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let combinators = self.combinators()?;
        let (working, fault) = match combinators.working(step, look.width, look.glyphs) {
            Some(working) => (working, None),
            None => self.verdict(look.glyphs)?,
        };
        let mut layout = self.panes(step, look)?;
        // A short input is there in the first call's row.
        let is_long = combinators.parsing.run().looks_ahead();
        if fault.is_some() {
            layout = arranged!(Stacked: input_pane(self.timeline, fault, look)?, layout);
        } else if is_long || look.is_roomy() {
            layout = arranged!(Stacked: input_pane(self.timeline, None, look)?.extra(), layout);
        }
        Ok(Scene { fault, ..Scene::new(layout, working).about(combinators.span(step)) })
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let mut figures = self.combinators()?.figures(glyphs)?;
        if self.timeline.chosen_tree().is_ok() {
            figures.push(self.trees.tree_figure()?);
        }
        Ok(figures)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        self.combinators()?.parsing.leap(step, direction)
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some(Combinators::ASKS_FOR)
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        self.combinators().ok()?.question(step, glyphs)
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.combinators().ok()?.span(step)
    }
}
