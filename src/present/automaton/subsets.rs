//! The Subsets stage: the DFA whose states are sets of the NFA's, a row a step.

use super::automata::{Automata, SUBSET_HEADING};
use super::dfa::Naming;
use super::exhibit::BORDER;
use super::nfa::state_set;
use super::rows::{self, Wording};
use crate::automata::DfaState;
use crate::automata::construction::Construction;
use crate::automata::nfa::{Nfa, StateSet};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Size, split};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, divider, styled};
use crate::present::regex::terms::set_label;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::automaton::Kind;

/// A long line of working goes on under its text, past a label such as `a: `.
const WORKING_INDENT: usize = 3;

pub(super) struct Subsets<'a>(pub Automata<'a>);

impl Wording for Subsets<'_> {
    type Meaning = StateSet;

    const NAMING: Naming = Naming::Letters;
    const HEADING: &'static str = SUBSET_HEADING;
    const START: &'static str = "ε-closure({0})";

    fn rule(state: &str) -> String {
        format!("on each character x, {state} goes to ε-closure(move({state}, x))")
    }

    fn meaning(states: &StateSet, _: usize, _: Glyphs) -> Line {
        styled![Number state_set(states)]
    }
}

impl<'a> Stage<'a> for Subsets<'a> {
    fn name(&self) -> &'static str {
        "Subsets"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(rows::steps(self.0.timeline.subsets()?)))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0.timeline;
        let nfa = timeline.nfa()?;
        let built = timeline.subsets()?;
        let mut exhibit = rows::exhibit::<Self>(timeline, built, step, look.glyphs);
        if let Some(state) = rows::filled_at(&built.dfa, step) {
            let classes = timeline.classes_in_use();
            let table = exhibit.table.body;
            exhibit.table.body = std::rc::Rc::new(move |view| Body {
                footer: working(nfa, built, state, &classes, view),
                ..table(view)
            });
        }
        let mut scene = exhibit.scene(self.0, Kind::Dfa, look);
        let latest = DfaState::new(step.saturating_sub(1));
        if look.is_roomy()
            && let Some((pane, height)) = self.nfa_pane(built, latest, look.glyphs)
        {
            let size = Size::Fixed(height.min(look.height / 3));
            scene.layout = split!(Stacked: size => pane, Size::Share(1) => scene.layout);
        }
        Ok(scene)
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(Kind::Dfa, glyphs)
    }
}

impl<'a> Subsets<'a> {
    /// The NFA with the members of `state` marked, and its height, if it is small enough to draw.
    fn nfa_pane(
        &self,
        built: &Construction<StateSet>,
        state: DfaState,
        glyphs: Glyphs,
    ) -> Option<(Pane<'a>, usize)> {
        if state == built.dfa.dead() {
            return None;
        }
        let picture = self.0.nfa(glyphs).ok()?.picture(built.meaning(state));
        let height = picture.extent()?.height + BORDER;
        // The selection is a state of the DFA, which means nothing here.
        let pane = Pane::new("NFA", move |view| {
            picture.body(Viewport { selection: None, ..view }).unlinked()
        });
        let caption = format!("with the states of {} marked", Self::NAMING.name(state));
        Some((pane.captioned(caption), height))
    }
}

/// The move and the closure behind each entry of a row, or nothing if they need over half the pane.
fn working(
    nfa: &Nfa,
    built: &Construction<StateSet>,
    state: DfaState,
    classes: &[usize],
    view: Viewport,
) -> Vec<Line> {
    let alphabet = &built.dfa.alphabet;
    let mut lines = Vec::new();
    for &class in classes {
        let Some(target) = built.dfa.row(state)[class] else { continue };
        let moved = nfa.step(built.meaning(state), alphabet.sample(class));
        let line = styled![
            Literal set_label(&alphabet.classes[class], view.glyphs),
            Faint ": move ",
            Number state_set(&moved),
            Faint ", closure ",
            Plain Subsets::NAMING.name(target),
        ];
        lines.extend(line.wrapped_under(WORKING_INDENT, view.width, view.glyphs));
        if lines.len() >= view.height / 2 {
            return Vec::new();
        }
    }
    if !lines.is_empty() {
        let caption = format!("the row of {}", Subsets::NAMING.name(state));
        lines.insert(0, divider(&caption, view.width, view.glyphs));
    }
    lines
}
