//! The automata of a pattern, or of the user's own. A step is checked from a drawing where that
//! fits, and else from tables and lists of edges.

mod automata;
mod clause;
mod contestant;
mod derivatives;
mod dfa;
mod drawing;
mod edges;
mod elimination;
mod filling;
mod groups;
mod minimise;
mod nfa;
mod notation;
mod reach;
mod reading;
mod run_dfa;
mod run_nfa;
mod shape;
mod string;
mod subsets;
mod table;
mod thompson;

use std::rc::Rc;

use super::export::Figure;
use super::kit::glyphs::Glyphs;
use super::kit::graph::{Graph, Plans};
use super::kit::text::{Line, styled};
use super::view::{Command, Offer, Position, Reply, Request, StageKey, Stages, View};
use crate::automata::reader;
use crate::regex::syntax::{Pattern, read_pattern};
use crate::source::{Problem, Result, Source};
use crate::timeline::automaton::{AutomatonTimeline, Given, Kind};
use crate::timeline::settings::{AutomatonSettings, Settings};
use automata::Automata;
pub(crate) use contestant::{Progress, Runner};
use derivatives::Derivatives;
use elimination::Eliminate;
use minimise::Minimise;
use reading::Reading;
use run_dfa::RunDfa;
use run_nfa::RunNfa;
use subsets::Subsets;
use thompson::Thompson;

pub(crate) struct AutomatonView {
    origin: Origin,
    pub timeline: AutomatonTimeline,
    /// The automaton to print.
    pub kind: Kind,
    plans: Plans,
}

enum Origin {
    Pattern(Pattern, AutomatonSettings),
    File(Rc<Source>, Vec<Problem>),
}

impl AutomatonView {
    pub fn of_pattern(
        pattern: &Rc<Source>,
        text: &Rc<Source>,
        settings: AutomatonSettings,
    ) -> Result<AutomatonView> {
        let pattern = read_pattern(pattern, &text.text, settings.syntax)?;
        let timeline = AutomatonTimeline::new(Given::Pattern(pattern.regex), text, settings.kind);
        let origin = Origin::Pattern(pattern, settings);
        Ok(AutomatonView { origin, timeline, kind: settings.kind, plans: Plans::default() })
    }

    pub fn of_file(file: &Rc<Source>, text: &Rc<Source>, kind: Kind) -> Result<AutomatonView> {
        let reading = reader::read(file)?;
        let timeline = AutomatonTimeline::new(Given::Own(Rc::new(reading.nfa)), text, kind);
        let origin = Origin::File(file.clone(), reading.warnings);
        Ok(AutomatonView { origin, timeline, kind, plans: Plans::default() })
    }

    pub fn warnings(&self) -> &[Problem] {
        match &self.origin {
            Origin::Pattern(pattern, _) => &pattern.warnings,
            Origin::File(_, warnings) => warnings,
        }
    }

    fn automata(&self) -> Automata<'_> {
        let pattern =
            if let Origin::Pattern(pattern, _) = &self.origin { Some(pattern) } else { None };
        Automata::new(&self.timeline, pattern, &self.plans)
    }

    pub fn graph(&self, kind: Kind, glyphs: Glyphs) -> Result<Graph> {
        Ok(self.automata().for_export().picture(kind, glyphs)?.to_graph())
    }

    /// What state elimination gives, as a pattern that reads back.
    pub fn eliminated_pattern(&self, glyphs: Glyphs) -> Result<String> {
        self.automata().eliminated_pattern(glyphs)
    }

    /// Any pattern, and the table of an automaton.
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
        match &self.origin {
            Origin::Pattern(..) => styled![Heading "automaton"],
            Origin::File(source, _) => styled![Heading source.file_name()],
        }
    }

    fn stages(&self) -> Stages<'_> {
        let automata = self.automata();
        // Thompson has no fragment for a complement.
        if self.timeline.given.has_complement() {
            return Stages::default()
                .with(StageKey('1'), Derivatives(automata))
                .with(StageKey('2'), Minimise(automata))
                .with(StageKey('3'), RunDfa(automata))
                .with(StageKey('4'), Eliminate(automata));
        }
        let stages = match &self.origin {
            Origin::Pattern(..) => Stages::default().with(StageKey('1'), Thompson(automata)),
            Origin::File(source, warnings) => {
                Stages::default().with(StageKey('1'), Reading { automata, source, warnings })
            }
        };
        let stages = stages
            .with(StageKey('2'), RunNfa(automata))
            .with(StageKey('3'), Subsets(automata))
            .with(StageKey('4'), Minimise(automata))
            .with(StageKey('5'), RunDfa(automata));
        match self.origin {
            Origin::Pattern(..) => stages
                .with(StageKey('6'), Derivatives(automata))
                .with(StageKey('7'), Eliminate(automata)),
            Origin::File(..) => stages.with(StageKey('6'), Eliminate(automata)),
        }
    }

    fn settings(&self) -> Settings {
        match self.origin {
            Origin::Pattern(_, settings) => Settings::Automaton(settings),
            Origin::File(..) => Settings::OwnAutomaton(self.kind),
        }
    }

    fn offers(&self, _: Position) -> Vec<Offer> {
        vec![Command::drawing(self.plans.is_preferred)]
    }

    fn answer(&mut self, request: Request, at: Position) -> Result<Reply> {
        if let Request::Command(Command::Drawing) = request {
            self.plans.is_preferred ^= true;
        }
        Ok(request.declined(at))
    }

    fn is_about_main_text(&self, stage: StageKey) -> bool {
        matches!(self.origin, Origin::File(..)) && stage == StageKey('1')
    }
}
