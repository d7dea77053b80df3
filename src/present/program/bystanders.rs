//! The panes of the stages that are not the active one, which follow its selection.

use super::keys::{COMPILE, DERIVE, INJECT, JVM, PARSE, RUN, TOKENS};
use super::model::{Model, PREVIEW_STEPS};
use crate::present::kit::layout::Layout;
use crate::present::kit::pane::Pane;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::Mark;
use crate::present::lexer::{overview, tokens};
use crate::present::scene::Look;
use crate::present::view::{Position, StageKey};
use crate::source::Result;

pub(super) struct Bystanders<'a> {
    pub model: &'a Model,
    pub at: Position,
    pub look: Look<'a>,
}

impl<'a> Bystanders<'a> {
    /// Lexing in one row, and the rest in another.
    pub fn rows(&self) -> Result<Vec<Layout<'a>>> {
        let lex = &self.model.timeline.lex;
        let lexing = [
            (DERIVE, overview::derivatives(lex)),
            (INJECT, overview::values(lex)),
            (TOKENS, Some(tokens::pane(lex))),
        ];
        let rest = [
            (PARSE, self.model.chosen().ok().map(|_| self.model.tree_pane())),
            (RUN, self.interpreter()?),
            (COMPILE, self.listing()),
        ];
        Ok([lexing, rest].into_iter().filter_map(|panes| self.row(panes)).collect())
    }

    /// A stage that an error keeps the program from reaching has no pane.
    fn row(&self, panes: [(StageKey, Option<Pane<'a>>); 3]) -> Option<Layout<'a>> {
        let mut row = Vec::new();
        for (stage, pane) in panes {
            if let Some(pane) = pane
                && self.is_shown(stage)
            {
                row.push(self.titled(stage, pane).extra().into());
            }
        }
        if row.is_empty() { None } else { Some(Layout::Beside(row)) }
    }

    fn is_shown(&self, stage: StageKey) -> bool {
        // The JVM has the listing among its own panes.
        let is_active = stage == self.at.stage || (stage, self.at.stage) == (COMPILE, JVM);
        let gives_away = self.look.predicting && stage > self.at.stage;
        !is_active && !gives_away
    }

    /// The title says which moment the pane shows.
    fn titled(&self, stage: StageKey, pane: Pane<'a>) -> Pane<'a> {
        let moment = match stage {
            RUN if self.at.stage == JVM => "at the same statement",
            _ if stage < self.at.stage => "finished",
            _ => "ahead",
        };
        let sign =
            Sign::of_mark(Mark::Linked, "underlined", "belongs to the same piece of the source");
        pane.captioned(format!("stage {}, {moment}", stage.0)).keyed([sign])
    }

    fn interpreter(&self) -> Result<Option<Pane<'a>>> {
        let timeline = &self.model.timeline;
        let Ok(chosen) = &timeline.chosen else { return Ok(None) };
        let step = match self.at.stage {
            RUN => return Ok(None),
            JVM => {
                let statement = timeline.execution()?.tick(self.at.step as u64).statement();
                chosen.run.step_of_statement(statement)?
            }
            _ => chosen.run.reach(PREVIEW_STEPS),
        };
        let history = self.look.height as u64 / 4;
        Ok(Some(self.model.moment(step, history, self.look.glyphs)?.summary()))
    }

    /// A program that is too large to become a class is compiled only if that stage is opened.
    fn listing(&self) -> Option<Pane<'a>> {
        if !self.model.chosen().ok()?.may_fit_a_method() {
            return None;
        }
        Some(self.model.listing().ok()?.whole_pane())
    }
}
