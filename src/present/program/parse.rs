//! The Parse stage: the combinators at work on the tokens, and last the tree that they return.

use super::model::{Model, PREVIEW_STEPS};
use super::syntax_tree::{self, Branches};
use crate::present::export::Figure;
use crate::present::grammar::combinators::{self, ActivePane, PARSE_ALL};
use crate::present::grammar::counts::trees_text;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::escape::excerpt;
use crate::source::{Problem, Result, Span};
use crate::timeline::Direction;
use crate::timeline::program::Chosen;

/// How much of a program's output the last step quotes.
const QUOTED_OUTPUT: usize = 24;

/// Its scene has the tree as its layout, and the parsers as its companion.
pub(super) struct Parse<'a>(pub &'a Model);

impl<'a> Parse<'a> {
    /// The stage that a grammar has too. Only its last step and its figures differ here.
    fn combinators(&self) -> Result<combinators::Parse<'a>> {
        Ok(combinators::Parse { parsing: &self.0.parsed()?.parsing, active: ActivePane::Tree })
    }

    /// The last step for a program that has a tree.
    fn accepted(&self, chosen: &Chosen) -> Scene<'a> {
        let why = match self.0.several_trees() {
            Some(count) => format!(
                "Of the {} with no rest, this one is run and compiled{}.",
                trees_text(&count),
                what_it_prints(chosen)
            ),
            None if self.0.timeline.settings.ambiguous => {
                "Just one result uses up all the tokens, even with the ambiguous grammar.".into()
            }
            None => {
                "Just one result uses up all the tokens: this grammar gives each program one tree."
                    .into()
            }
        };
        Scene::new(self.0.tree_pane().active(true), Explanation::new(PARSE_ALL, why))
    }

    /// The last step for a program that has none.
    fn rejected(&self, step: usize, problem: &Problem) -> Result<Scene<'a>> {
        let pane = match step.checked_sub(1) {
            Some(before) => {
                self.combinators()?.at(before).growing_tree().captioned("none; the last try")
            }
            None => self.0.tree_pane(),
        };
        let scene = Scene::new(pane.active(true), Explanation::problem(problem));
        Ok(Scene { fault: problem.span, ..scene })
    }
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
        combinators.reach(step)
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let combinators = self.combinators()?;
        if !combinators.is_parse_all(step) {
            return combinators.scene(step, look);
        }
        match &self.0.timeline.chosen {
            Ok(chosen) => Ok(self.accepted(chosen)),
            Err(problem) => self.rejected(step, problem),
        }
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let tree =
            syntax_tree::diagram(&self.0.chosen()?.program, usize::MAX, Branches::Bare, glyphs);
        Ok(vec![Figure::tree(format!("Parse tree {}", self.0.tree_number()), tree)])
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        self.combinators()?.leap(step, direction)
    }

    fn span(&self, step: usize) -> Option<Span> {
        self.combinators().ok()?.span(step)
    }
}
