//! The Parse stage: the combinators at work on the tokens, and last the tree that they return.

use std::rc::Rc;

use super::model::{Model, PREVIEW_STEPS};
use super::syntax_tree::{self, Branches};
use crate::present::export::Figure;
use crate::present::grammar::combinators::Combinators;
use crate::present::grammar::counts::trees_text;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Pane, Viewport};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::escape::excerpt;
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::program::Chosen;

/// How much of a program's output the last step quotes.
const QUOTED_OUTPUT: usize = 24;
/// On a small screen the last calls get so many lines, and the tree has the rest.
const LINES_UNDER_TREE: usize = 5;

/// The calls need the whole width of a small screen. So the scene has them as its layout, to stand
/// under the source, and at the last step the tree as its companion, to stand beside the source.
pub(super) struct Parse<'a>(pub &'a Model);

impl<'a> Parse<'a> {
    fn combinators(&self) -> Result<Combinators<'a>> {
        Ok(Combinators { parsing: &self.0.parsed()?.parsing })
    }

    fn why_accepted(&self, chosen: &Chosen) -> String {
        match self.0.several_trees() {
            Some(count) => format!(
                "Of these {}, the one drawn is run and compiled{}.",
                trees_text(&count),
                what_it_prints(chosen)
            ),
            None => "The one result is the tree that is run and compiled.".into(),
        }
    }

    fn parse_all(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let combinators = self.combinators()?;
        let calls = combinators.calls_pane(step, look);
        Ok(match &self.0.timeline.chosen {
            Ok(chosen) => {
                let working = combinators.accepted(&self.why_accepted(chosen), look.glyphs);
                let companion = Some(self.0.tree_pane().active(true));
                let calls = if look.is_roomy() { calls } else { in_brief(calls) };
                Scene { companion, ..Scene::new(calls.active(false), working) }
            }
            Err(problem) => {
                let working = combinators.rejected(problem, look.glyphs);
                Scene { fault: problem.span, ..Scene::new(calls, working) }
            }
        })
    }
}

/// The calls sum up their sets, as if they had only [`LINES_UNDER_TREE`].
fn in_brief(calls: Pane) -> Pane {
    let in_full = calls.body.clone();
    let body = move |view: Viewport| {
        in_full(Viewport { height: view.height.min(LINES_UNDER_TREE), ..view })
    };
    Pane { body: Rc::new(body), ..calls }
}

/// The clause that tells the trees of an ambiguous program apart, if the run is short and prints.
fn what_it_prints(chosen: &Chosen) -> String {
    if !chosen.run.finishes_within(PREVIEW_STEPS) {
        return String::new();
    }
    let output = chosen.run.tape().output.trim_end().replace('\n', " ");
    if output.is_empty() {
        return String::new();
    }
    format!(", and prints `{}`", excerpt(&output, QUOTED_OUTPUT))
}

impl<'a> Stage<'a> for Parse<'a> {
    fn name(&self) -> &'static str {
        "Parse"
    }

    fn length(&self) -> Result<Option<usize>> {
        self.combinators().map_err(|_| self.0.why_empty())?.length()
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        let Ok(combinators) = self.combinators() else { return Ok(None) };
        combinators.parsing.reach(step).map(Some)
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let combinators = self.combinators()?;
        let Some(working) = combinators.working(step, look.width, look.glyphs) else {
            return self.parse_all(step, look);
        };
        let calls = combinators.calls_pane(step, look).tall(look.height);
        let mut layout = Layout::from(calls);
        if look.is_roomy() {
            layout = arranged!(Beside: layout, combinators.tree_pane(step).wide(look.width / 4));
        }
        Ok(Scene::new(layout, working).about(combinators.span(step)))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let tree =
            syntax_tree::diagram(&self.0.chosen()?.program, usize::MAX, Branches::Bare, glyphs);
        Ok(vec![Figure::tree(format!("Parse tree {}", self.0.tree_number()), tree)])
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
