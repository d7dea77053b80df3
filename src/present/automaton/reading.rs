//! The first stage of the user's own automaton: how its file was read.

use super::automata::Automata;
use super::notation::{class_signs, state_set};
use super::table;
use crate::present::export::Figure;
use crate::present::kit::banner::warning_lines;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Extent;
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::Pane;
use crate::present::kit::source::SourcePane;
use crate::present::kit::working::Working;
use crate::present::regex::strings;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::escape::counted;
use crate::source::{Problem, Result, Source};
use crate::timeline::automaton::Kind;

pub(super) struct Reading<'a> {
    pub automata: Automata<'a>,
    pub source: &'a Source,
    pub warnings: &'a [Problem],
}

impl Reading<'_> {
    fn working(&self, glyphs: Glyphs) -> Result<Working> {
        let nfa = self.automata.timeline.nfa()?;
        let here = format!(
            "{}; start: {}; accepting: {}",
            counted(nfa.len(), "state"),
            state_set(nfa, nfa.starts()),
            state_set(nfa, nfa.ends())
        );
        let why = match nfa.choice(&self.automata.timeline.alphabet) {
            _ if nfa.starts().len() > 1 => {
                "It has several starts, so it is not deterministic.".into()
            }
            Some((state, None)) => {
                format!("An ε-edge leaves {}, so it is not deterministic.", nfa.name(state))
            }
            Some((state, Some(c))) => {
                format!(
                    "{} has several edges for `{c}`, so it is not deterministic.",
                    nfa.name(state)
                )
            }
            None => "Each condition holds, so it is deterministic.".into(),
        };
        let rule = "it is deterministic if it has one start, no ε-edge and no choice of edge";
        let strings =
            self.automata.timeline.first_strings()?.map(|first| strings::line(first, glyphs));
        Ok(strings
            .into_iter()
            .fold(Working::new(rule, here, why), Working::then)
            .keyed(class_signs()))
    }
}

impl<'a> Stage<'a> for Reading<'a> {
    fn name(&self) -> &'static str {
        "Automaton"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(1))
    }

    fn scene(&self, _: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.automata.timeline;
        let shown = self.automata.nfa(look.glyphs)?;
        let picture = shown.picture(&[]);
        let grid = shown.grid(timeline);
        let needs =
            Extent { width: table::width(&grid, look.glyphs), height: grid.rows + 1 + FRAME };
        let table = Pane::new("Table", move |view| table::body(shown.grid(timeline), view));
        let table = table.captioned("as read").active(true);
        let mut rest: Layout<'a> = table.into();
        if look.is_roomy() {
            let source = SourcePane::of(self.source).pane("Source").captioned("as typed");
            rest = arranged!(Stacked: rest, source.wide(look.width / 4).extra());
        }
        let layout = self.automata.drawing(Kind::Nfa, look)?.added_to(picture, rest, needs);
        let banner = warning_lines(self.warnings, look.width, look.glyphs);
        Ok(Scene { banner, ..Scene::new(layout, self.working(look.glyphs)?) })
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.automata.figures(Kind::Nfa, glyphs)
    }
}
