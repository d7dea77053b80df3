//! The Run DFA stage: one move for each character of the string.

use super::automata::Automata;
use super::dfa::Marked;
use super::exhibit::Exhibit;
use super::table;
use crate::present::export::Figure;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::Pane;
use crate::present::regex::terms::char_text;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::automaton::{DfaStep, Kind};

pub(super) struct RunDfa<'a>(pub Automata<'a>);

impl RunDfa<'_> {
    fn explain(&self, step: DfaStep, glyphs: Glyphs) -> Result<Explanation> {
        let kind = self.0.timeline.run_kind;
        let dfa = self.0.timeline.dfa(kind)?;
        let name = |state| self.0.naming(kind).name(state);
        Ok(match step {
            DfaStep::NoStart => self.0.rejected("This DFA accepts nothing."),
            DfaStep::Start(start) => Explanation::new(
                format!("start in {}", name(start)),
                "A DFA is in exactly one state, and takes one edge for each character.",
            ),
            DfaStep::Move { from, on, to } => Explanation::new(
                format!("on {}, {} goes to {}", char_text(on.c, glyphs), name(from), name(to)),
                "The table has just one entry for this state and character.",
            ),
            DfaStep::Stuck { from, on } => self.0.rejected(&format!(
                "State {} has no edge for `{}`, which leaves only the dead state.",
                name(from),
                char_text(on.c, glyphs)
            )),
            DfaStep::End(last) => {
                let opening = format!("The string ends in state {}", name(last));
                if dfa.is_accepting(last) {
                    self.0.accepted(&format!("{opening}, which is accepting."))
                } else {
                    self.0.rejected(&format!("{opening}, which is not accepting."))
                }
            }
        })
    }
}

impl<'a> Stage<'a> for RunDfa<'a> {
    fn name(&self) -> &'static str {
        "Run DFA"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.timeline.dfa_steps()?))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0.timeline;
        let kind = timeline.run_kind;
        let step = timeline.dfa_step(step)?;
        let mut shown = self.0.dfa(kind, look.glyphs)?;
        let mut cell = step.state().map(|state| (state.index(), None));
        let mut reading = None;
        if let Some((from, read)) = step.lookup() {
            let class = timeline.alphabet.class_of(read.c);
            shown = shown.marking(Marked::Moves { from: vec![from], class });
            cell = Some((from.index(), table::column_of(timeline, class)));
            reading = Some(read.span);
        }
        let exhibit = Exhibit {
            name: if kind == Kind::Min { "Minimal DFA" } else { "DFA" },
            picture: shown.picture(step.state()),
            table: Pane::new("Table", move |view| shown.grid(timeline).at(cell).body(view)),
            explanation: self.explain(step, look.glyphs)?,
            reading,
        };
        Ok(exhibit.scene(self.0, kind, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let timeline = self.0.timeline;
        let explain = |step| self.explain(timeline.dfa_step(step)?, glyphs);
        self.0.figures_with_steps(timeline.run_kind, glyphs, timeline.dfa_steps()?, explain)
    }
}
