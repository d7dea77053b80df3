//! What the stages borrow, and the finished automata as pictures and figures.

use super::dfa::{Naming, ShownDfa};
use super::nfa::ShownNfa;
use super::notation::state_set;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Picture;
use crate::present::kit::grid::Grid;
use crate::present::kit::layout::Layout;
use crate::present::kit::text::styled;
use crate::present::kit::working::Working;
use crate::present::regex::pattern;
use crate::present::regex::terms::folded_line;
use crate::present::scene::{Look, Scene};
use crate::regex::syntax::Pattern;
use crate::source::escape::counted;
use crate::source::{Result, Span};
use crate::timeline::automaton::{AutomatonTimeline, Kind};

/// The headings of the column that says what the states of a DFA stand for.
pub(super) const SUBSET_HEADING: &str = "NFA states";
pub(super) const DERIVATIVE_HEADING: &str = "derivative";

/// So many constructors of a derivative go into an exported table.
const EXPORTED_BUDGET: usize = 60;

#[derive(Clone, Copy)]
pub(super) struct Automata<'a> {
    pub pattern: &'a Pattern,
    pub timeline: &'a AutomatonTimeline,
    /// For the states of a DFA that are not subsets.
    numbering: Naming,
}

impl<'a> Automata<'a> {
    pub fn new(pattern: &'a Pattern, timeline: &'a AutomatonTimeline) -> Automata<'a> {
        Automata { pattern, timeline, numbering: Naming::Indexed }
    }

    /// Figures number their states plainly, as scripts read them.
    pub fn for_export(self) -> Automata<'a> {
        Automata { numbering: Naming::Numbers, ..self }
    }

    pub fn naming(self, kind: Kind) -> Naming {
        if self.timeline.built_for(kind) == Kind::Dfa { Naming::Letters } else { self.numbering }
    }

    /// The panes under the pattern and the string, in which `reading` is marked.
    pub fn scene(
        self,
        layout: Layout<'a>,
        working: Working,
        reading: Option<Span>,
        look: Look,
    ) -> Scene<'a> {
        let banner = pattern::banner(self.pattern, &self.timeline.text, reading, look);
        Scene { banner, ..Scene::new(layout, working) }
    }

    pub fn nfa(self, glyphs: Glyphs) -> Result<ShownNfa<'a>> {
        Ok(ShownNfa::whole(self.timeline.nfa()?, glyphs))
    }

    pub fn dfa(self, kind: Kind, glyphs: Glyphs) -> Result<ShownDfa<'a>> {
        Ok(ShownDfa::whole(self.timeline.dfa(kind)?, self.naming(kind), glyphs))
    }

    pub fn picture(self, kind: Kind, glyphs: Glyphs) -> Result<Picture<'a>> {
        Ok(match kind {
            Kind::Nfa => self.nfa(glyphs)?.picture(&[]),
            Kind::Dfa | Kind::Min | Kind::Derivative => self.dfa(kind, glyphs)?.picture([]),
        })
    }

    fn grid(self, kind: Kind, glyphs: Glyphs) -> Result<Grid<'a>> {
        let timeline = self.timeline;
        Ok(match timeline.built_for(kind) {
            Kind::Nfa => self.nfa(glyphs)?.grid(timeline),
            Kind::Min => self.dfa(kind, glyphs)?.grid(timeline),
            Kind::Dfa => {
                let built = timeline.subsets()?;
                let subset = move |state| styled![Plain state_set(built.meaning(state))];
                self.dfa(kind, glyphs)?.grid_with_meanings(timeline, SUBSET_HEADING, subset)
            }
            Kind::Derivative => {
                let built = timeline.derivatives()?;
                let term = move |state| folded_line(*built.meaning(state), EXPORTED_BUDGET, glyphs);
                self.dfa(kind, glyphs)?.grid_with_meanings(timeline, DERIVATIVE_HEADING, term)
            }
        })
    }

    fn title(self, kind: Kind, states: usize) -> String {
        let name = match self.timeline.built_for(kind) {
            Kind::Nfa => "Thompson's NFA",
            Kind::Dfa => "DFA of the subset construction",
            Kind::Min => "Minimal DFA",
            Kind::Derivative => "DFA of derivatives",
        };
        format!("{name}: {}", counted(states, "state"))
    }

    /// The pattern, and the table of an automaton.
    pub fn tables(self, kind: Kind, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let grid = self.for_export().grid(kind, glyphs)?;
        let title = format!("{} (→ start, * accepting)", self.title(kind, grid.rows));
        Ok(vec![pattern::figure(self.pattern, glyphs)?, grid.figure(title)?])
    }

    /// The same, and its graph.
    pub fn figures(self, kind: Kind, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let mut figures = self.tables(kind, glyphs)?;
        let picture = self.for_export().picture(kind, glyphs)?;
        figures.push(Figure::graph(self.title(kind, picture.count()), picture.to_graph()));
        Ok(figures)
    }

    /// The same, and what is said of each of so many steps.
    pub fn figures_with_steps(
        self,
        kind: Kind,
        glyphs: Glyphs,
        steps: usize,
        explain: impl Fn(usize) -> Result<Working>,
    ) -> Result<Vec<Figure>> {
        let mut figures = self.figures(kind, glyphs)?;
        figures.push(Figure::steps(|step| if step < steps { explain(step).ok() } else { None })?);
        Ok(figures)
    }
}
