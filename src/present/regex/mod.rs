//! One pattern on one string: the lecture's ladder, both chains, and the records.

mod answers;
pub(crate) mod chains;
pub(super) mod clauses;
mod derive;
mod inject;
mod model;
pub(super) mod pattern;

mod sizes;
pub(crate) mod terms;

use std::rc::Rc;

use super::export::Figure;
use super::kit::glyphs::Glyphs;
use super::kit::text::{Line, styled};
use super::view::{Command, Offer, Position, Reply, Request, StageKey, Stages, View};
use crate::regex::Names;
use crate::regex::syntax::{Pattern, read_pattern};
use crate::source::{Result, Source};
use crate::timeline::matching::{Comparison, Matching};
use crate::timeline::settings::{RegexSettings, Settings};
use chains::Chains;
use derive::Derive;
use inject::Inject;
use model::Model;

pub(crate) struct RegexView {
    pub pattern: Pattern,
    pub matching: Matching,
    comparison: Comparison,
    no_names: Names,
    settings: RegexSettings,
}

impl RegexView {
    pub fn new(
        pattern: &Rc<Source>,
        text: &Rc<Source>,
        settings: RegexSettings,
    ) -> Result<RegexView> {
        let pattern = read_pattern(pattern, &text.text, settings.syntax)?;
        let matching = Matching::new(pattern.regex, settings.simp, text);
        matching.reach_end()?;
        let comparison = Comparison::new(pattern.regex, text);
        Ok(RegexView { pattern, matching, comparison, no_names: Names::default(), settings })
    }

    fn model(&self) -> Model<'_> {
        let chains = Chains { matching: &self.matching, names: &self.no_names };
        Model { pattern: &self.pattern, chains, comparison: &self.comparison }
    }

    /// The pattern, both chains, the records and the verdict.
    pub fn figures(&self, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.model().figures(glyphs)
    }
}

impl View for RegexView {
    fn title(&self) -> Line {
        styled![Heading "regex", Faint "  simp: ", Plain self.settings.simp.name()]
    }

    fn stages(&self) -> Stages<'_> {
        Stages::default()
            .with(StageKey('1'), Derive(self.model()))
            .with(StageKey('2'), Inject(self.model()))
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
