//! The Run NFA stage: the set of states that the NFA may be in, as it reads the string.

use super::automata::Automata;
use super::exhibit::Exhibit;
use super::nfa::state_set;
use crate::automata::NfaState;
use crate::present::export::Figure;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::Pane;
use crate::present::regex::terms::char_text;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::Direction;
use crate::timeline::automaton::{Kind, NfaStep};

pub(super) struct RunNfa<'a>(pub Automata<'a>);

impl RunNfa<'_> {
    fn explain(&self, step: &NfaStep, glyphs: Glyphs) -> Result<Explanation> {
        Ok(match step {
            NfaStep::Closure { from, to, .. } => Explanation::new(
                format!("ε-closure({}) = {}", state_set(from), state_set(to)),
                "The NFA may also be wherever ε-edges lead, since they read nothing.",
            ),
            NfaStep::Move { on, from, to } => {
                let c = char_text(on.c, glyphs);
                Explanation::new(
                    format!("move({}, {c}) = {}", state_set(from), state_set(to)),
                    "Every state with an edge for the character follows it, \
                     and the others drop out.",
                )
            }
            NfaStep::Verdict { states } => self.verdict(states)?,
        })
    }

    fn verdict(&self, states: &[NfaState]) -> Result<Explanation> {
        if states.is_empty() {
            return Ok(self.0.rejected("No state is left, so the rest of the string cannot help."));
        }
        let nfa = self.0.timeline.nfa()?;
        let accept = nfa.accept().index();
        let opening = format!("The string is used up, and the accepting state {accept}");
        Ok(if nfa.accepting(states) {
            self.0.accepted(&format!("{opening} is in the set."))
        } else {
            self.0.rejected(&format!("{opening} is not in the set."))
        })
    }
}

impl<'a> Stage<'a> for RunNfa<'a> {
    fn name(&self) -> &'static str {
        "Run NFA"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.timeline.nfa_steps()?))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0.timeline;
        let nfa = timeline.nfa()?;
        let step = timeline.nfa_step(step)?;
        let explanation = self.explain(&step, look.glyphs)?;
        let reading = step.read().map(|read| read.span);
        let states = step.states().to_vec();

        let shown = self.0.nfa(look.glyphs)?.marking(move |edge| step.follows(nfa.edge(edge)));
        let picture = shown.picture(&states);
        let first_row = states.first().map(|state| (state.index(), None));
        let table = Pane::new("Table", move |view| shown.grid(timeline).at(first_row).body(view));
        let exhibit = Exhibit { name: "NFA", picture, table, explanation, reading };
        Ok(exhibit.scene(self.0, Kind::Nfa, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let timeline = self.0.timeline;
        let explain = |step| self.explain(&timeline.nfa_step(step)?, glyphs);
        self.0.figures_with_steps(Kind::Nfa, glyphs, timeline.nfa_steps()?, explain)
    }

    /// From one closure to the next.
    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        let characters = match direction {
            Direction::Forward => step / NfaStep::PER_CHARACTER + 1,
            Direction::Back => step.saturating_sub(1) / NfaStep::PER_CHARACTER,
        };
        Ok(characters * NfaStep::PER_CHARACTER)
    }
}
