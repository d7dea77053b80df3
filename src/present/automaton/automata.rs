//! What the stages borrow, and the finished automata as pictures and figures.

use super::dfa::{Naming, ShownDfa};
use super::drawing::Drawing;
use super::nfa::ShownNfa;
use super::notation::class_signs;
use super::notation::state_set;
use super::string::Place;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::{Picture, Plans};
use crate::present::kit::grid::Grid;
use crate::present::kit::layout::Layout;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, styled};
use crate::present::kit::working::Working;
use crate::present::regex::letters::Letters;
use crate::present::regex::pattern;
use crate::present::regex::terms::{Style, folded_line};
use crate::present::scene::{Look, Scene};
use crate::regex::CharSet;
use crate::regex::Names;
use crate::regex::syntax::Pattern;
use crate::source::Result;
use crate::source::escape::counted;
use crate::timeline::automaton::{AutomatonTimeline, Given, Kind};

/// The headings of the column that says what the states of a DFA stand for.
pub(super) const SUBSET_HEADING: &str = "NFA states";
pub(super) const DERIVATIVE_HEADING: &str = "derivative";

/// So many constructors of a derivative go into an exported table.
const EXPORTED_BUDGET: usize = 60;

#[derive(Clone, Copy)]
pub(super) struct Automata<'a> {
    pattern: Option<&'a Pattern>,
    plans: &'a Plans,
    pub timeline: &'a AutomatonTimeline,
    /// For the states of a DFA that are not subsets.
    numbering: Naming<'a>,
}

impl<'a> Automata<'a> {
    pub fn new(
        timeline: &'a AutomatonTimeline,
        pattern: Option<&'a Pattern>,
        plans: &'a Plans,
    ) -> Automata<'a> {
        Automata { pattern, plans, timeline, numbering: Naming::Indexed }
    }

    /// Figures number their states plainly, as scripts read them.
    pub fn for_export(self) -> Automata<'a> {
        Automata { numbering: Naming::Numbers, ..self }
    }

    /// For a DFA that has been built.
    pub fn naming(self, kind: Kind) -> Naming<'a> {
        let names = match (&self.timeline.given, self.timeline.built_for(kind)) {
            (Given::Own(_), Kind::Dfa) => self.timeline.subset_names(),
            (Given::Own(_), Kind::Min | Kind::Regex) => self.timeline.minimal_names(),
            (_, Kind::Dfa) => return Naming::Letters,
            _ => return self.numbering,
        };
        names.map_or(self.numbering, Naming::Own)
    }

    /// For the finished automaton of a kind.
    pub fn drawing(self, kind: Kind, look: Look<'a>) -> Result<Drawing<'a>> {
        Ok(self.drawing_of(self.picture(kind, look.glyphs)?, kind, look))
    }

    pub fn drawing_of(self, finished: Picture<'a>, kind: Kind, look: Look<'a>) -> Drawing<'a> {
        let caption = match self.timeline.built_for(kind) {
            Kind::Nfa if self.pattern.is_none() => "of the automaton",
            Kind::Nfa => "of the NFA",
            Kind::Dfa => "of the DFA",
            Kind::Min | Kind::Regex => "of the minimal DFA",
            Kind::Derivative => "of the derivatives",
        };
        Drawing { plans: self.plans, caption, finished, look }
    }

    /// The panes under the pattern.
    pub fn scene(self, layout: Layout<'a>, mut working: Working, look: Look) -> Scene<'a> {
        let letters = self.letters();
        working.restate(|rule| letters.rule(rule));
        let banner = self.pattern.map(|own| pattern::banner(own, None, None, look));
        Scene {
            banner: banner.unwrap_or_default(),
            ..Scene::new(layout, working.keyed(class_signs()))
        }
    }

    /// The same for a run, with the string too, and the place that the run has reached in it.
    pub fn scene_of_run(
        self,
        layout: Layout<'a>,
        working: Working,
        place: Place,
        look: Look,
    ) -> Scene<'a> {
        let (text, marked) = (&*self.timeline.text, place.reading().unwrap_or_default());
        let mut banner = match self.pattern {
            Some(own) => pattern::banner(own, None, Some((text, marked)), look),
            None => vec![pattern::string_line(text, marked, look)],
        };
        let with_progress = banner[0].clone().then(place.progress(self.timeline, look.glyphs));
        if with_progress.width(look.glyphs) <= look.width {
            banner[0] = with_progress;
        }
        Scene { banner, ..self.scene(layout, working, look) }
    }

    /// For terms beside a table that has the character 0 or 1 over a column.
    pub fn bare_digits(self) -> Option<Sign> {
        let mut classes = self.timeline.alphabet.classes.iter();
        classes.find(|class| matches!(class.as_single(), Some('0' | '1')))?;
        let meaning = "no string, the empty string; over a column, characters";
        Some(Sign::new(DERIVATIVE_HEADING, meaning).shown_as("0, 1 in a term"))
    }

    /// The letters for rules, clear of the characters that label edges.
    fn letters(self) -> Letters {
        let classes = self.timeline.alphabet.classes.iter();
        let labels: String = classes.filter_map(CharSet::as_single).collect();
        Letters::avoiding(&[&labels])
    }

    /// The banner, with `term` for the pattern.
    pub fn banner_with(self, term: Line, look: Look) -> Vec<Line> {
        let banner = |own| pattern::banner(own, Some(term), None, look);
        self.pattern.map(banner).unwrap_or_default()
    }

    pub fn nfa(self, glyphs: Glyphs) -> Result<ShownNfa<'a>> {
        let shown = ShownNfa::whole(self.timeline.nfa()?, glyphs);
        Ok(match self.timeline.given {
            Given::Pattern(_) => shown.shaped_by(self.timeline.thompson()?),
            Given::Own(_) => shown,
        })
    }

    pub fn dfa(self, kind: Kind, glyphs: Glyphs) -> Result<ShownDfa<'a>> {
        Ok(ShownDfa::whole(self.timeline.dfa(kind)?, self.naming(kind), glyphs))
    }

    pub fn picture(self, kind: Kind, glyphs: Glyphs) -> Result<Picture<'a>> {
        Ok(match kind {
            Kind::Nfa => self.nfa(glyphs)?.picture(&[]),
            Kind::Regex => self.picture(self.timeline.eliminated()?, glyphs)?,
            Kind::Dfa | Kind::Min | Kind::Derivative => self.dfa(kind, glyphs)?.picture([]),
        })
    }

    fn grid(self, kind: Kind, glyphs: Glyphs) -> Result<Grid<'a>> {
        let timeline = self.timeline;
        Ok(match timeline.built_for(kind) {
            Kind::Nfa => self.nfa(glyphs)?.grid(timeline),
            Kind::Regex => self.grid(timeline.eliminated()?, glyphs)?,
            Kind::Min => self.dfa(kind, glyphs)?.grid(timeline),
            Kind::Dfa => {
                let built = timeline.subsets()?;
                let nfa = timeline.nfa()?;
                let subset = move |state| styled![Plain state_set(nfa, built.meaning(state))];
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
            Kind::Nfa if self.pattern.is_some() => "Thompson's NFA",
            Kind::Nfa | Kind::Regex => "Automaton",
            Kind::Dfa => "DFA of the subset construction",
            Kind::Min => "Minimal DFA",
            Kind::Derivative => "DFA of derivatives",
        };
        format!("{name}: {}", counted(states, "state"))
    }

    /// Any pattern, and the table of an automaton.
    pub fn tables(self, kind: Kind, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let grid = self.for_export().grid(kind, glyphs)?;
        let title = format!("{} (→ start, * accepting)", self.title(kind, grid.rows));
        let mut figures =
            Vec::from_iter(self.pattern.map(|own| pattern::figure(own, glyphs)).transpose()?);
        figures.push(grid.figure(title)?);
        if kind == Kind::Regex {
            figures.push(Figure::list(
                "Pattern, by state elimination",
                [self.eliminated_pattern(glyphs)?],
            )?);
        }
        Ok(figures)
    }

    pub fn eliminated_pattern(self, glyphs: Glyphs) -> Result<String> {
        let found = self.timeline.elimination()?.pattern;
        let text = Style::folded(&Names::default(), usize::MAX, glyphs).regex_into(found);
        Ok(pattern::unmistakable(text, glyphs))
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
