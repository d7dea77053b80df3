//! One pattern on one string: the lecture's ladder, both chains, and the records.

mod answers;

mod calls;
pub(crate) mod chains;
pub(crate) mod clauses;
mod derive;
mod history;
mod inject;
mod ladder;
pub(crate) mod letters;
mod model;
mod names;
mod notation;
pub(super) mod pattern;
mod records;
mod rectifying;
mod sheet;
mod shorthand;
mod simplifying;
mod sizes;
pub(crate) mod strings;
pub(crate) mod terms;

use std::rc::Rc;

use super::kit::text::{Line, styled};
use super::view::{Command, Offer, Position, Reply, Request, StageKey, Stages, View};
use crate::source::{Result, Source};
use crate::timeline::settings::{RegexSettings, Settings};
use derive::Derive;
use inject::Inject;
use model::Model;

pub(crate) struct RegexView {
    pub model: Model,
    settings: RegexSettings,
}

impl RegexView {
    pub fn new(
        pattern: &Rc<Source>,
        text: &Rc<Source>,
        settings: RegexSettings,
    ) -> Result<RegexView> {
        Ok(RegexView { model: Model::new(pattern, text, settings)?, settings })
    }
}

impl View for RegexView {
    fn title(&self) -> Line {
        styled![Heading "regex", Faint "  simp: ", Plain self.settings.simp.name()]
    }

    fn stages(&self) -> Stages<'_> {
        Stages::default()
            .with(StageKey('1'), Derive(&self.model))
            .with(StageKey('2'), Inject(&self.model))
    }

    fn settings(&self) -> Settings {
        Settings::Regex(self.settings)
    }

    fn offers(&self, _: Position) -> Vec<Offer> {
        vec![Command::Simplification.hinted("simplification")]
    }

    fn answer(&mut self, request: Request, at: Position) -> Result<Reply> {
        Ok(match request {
            Request::Command(Command::Simplification) => {
                self.settings.simp = self.settings.simp.next();
                Reply::Reopen
            }
            other => other.declined(at),
        })
    }
}
