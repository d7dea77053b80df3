//! The automata of a pattern. Each step can be checked from tables and lists of edges, and a
//! drawing is added where there is room.

mod automata;
mod clause;
mod derivatives;
mod dfa;
mod drawing;
mod edges;
mod filling;
mod groups;
mod minimise;
mod nfa;
mod notation;
mod reach;
mod run_dfa;
mod run_nfa;
mod string;
mod subsets;
mod table;
mod thompson;

use std::rc::Rc;

use super::export::Figure;
use super::kit::glyphs::Glyphs;
use super::kit::graph::Graph;
use super::kit::text::{Line, styled};
use super::view::{StageKey, Stages, View};
use crate::regex::syntax::{Pattern, read_pattern};
use crate::source::{Result, Source};
use crate::timeline::automaton::{AutomatonTimeline, Kind};
use crate::timeline::settings::{AutomatonSettings, Settings};
use automata::Automata;
use derivatives::Derivatives;
use minimise::Minimise;
use run_dfa::RunDfa;
use run_nfa::RunNfa;
use subsets::Subsets;
use thompson::Thompson;

pub(crate) struct AutomatonView {
    pub pattern: Pattern,
    pub timeline: AutomatonTimeline,
    pub settings: AutomatonSettings,
}

impl AutomatonView {
    pub fn new(
        pattern: &Rc<Source>,
        text: &Rc<Source>,
        settings: AutomatonSettings,
    ) -> Result<AutomatonView> {
        let pattern = read_pattern(pattern, &text.text, settings.syntax)?;
        let timeline = AutomatonTimeline::new(pattern.regex, text, settings.kind);
        Ok(AutomatonView { pattern, timeline, settings })
    }

    fn automata(&self) -> Automata<'_> {
        Automata::new(&self.pattern, &self.timeline)
    }

    pub fn graph(&self, kind: Kind, glyphs: Glyphs) -> Result<Graph> {
        Ok(self.automata().for_export().picture(kind, glyphs)?.to_graph())
    }

    /// The pattern, and the table of an automaton.
    pub fn tables(&self, kind: Kind, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.automata().tables(kind, glyphs)
    }

    /// The same, and its graph.
    pub fn figures(&self, kind: Kind, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.automata().figures(kind, glyphs)
    }
}

impl View for AutomatonView {
    fn title(&self) -> Line {
        styled![Heading "automaton"]
    }

    fn stages(&self) -> Stages<'_> {
        let automata = self.automata();
        // Thompson has no fragment for a complement.
        if self.pattern.regex.has_complement() {
            return Stages::default()
                .with(StageKey('1'), Derivatives(automata))
                .with(StageKey('2'), Minimise(automata))
                .with(StageKey('3'), RunDfa(automata));
        }
        Stages::default()
            .with(StageKey('1'), Thompson(automata))
            .with(StageKey('2'), RunNfa(automata))
            .with(StageKey('3'), Subsets(automata))
            .with(StageKey('4'), Minimise(automata))
            .with(StageKey('5'), RunDfa(automata))
            .with(StageKey('6'), Derivatives(automata))
    }

    fn settings(&self) -> Settings {
        Settings::Automaton(self.settings)
    }
}
