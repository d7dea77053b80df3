//! The Run NFA stage: the set of states that the NFA may be in, as it reads the string.

use super::automata::Automata;
use super::edges::{self, EdgeList};
use super::notation::{characters, state_set};
use super::reach::{self, Reach};
use super::string::{self, Place};
use crate::automata::NfaState;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Extent;
use crate::present::kit::layout::{FRAME, arranged};
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, labelled, styled};
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::CharSet;
use crate::source::Result;
use crate::timeline::Direction;
use crate::timeline::automaton::{AutomatonTimeline, Kind, NfaStep};

const CLOSURE_RULE: &str = "ε-closure(T) = T with all the states that it reaches by ε-edges alone";
const MOVE_RULE: &str = "move(T, x) = the states that T reaches by one edge for x";
const VERDICT_RULE: &str = "accept if an accepting state is in the set when the string ends";
const EMPTY_RULE: &str = "reject as soon as the set of states is empty";

/// The column that says what each step of the run did.
const DEED_WIDTH: usize = 11;

/// What the sets so far need beside the drawing, or under it.
const RUN: Extent = Extent { width: 32, height: 5 };

pub(super) struct RunNfa<'a>(pub Automata<'a>);

impl<'a> RunNfa<'a> {
    /// A verdict follows no edge.
    fn followed(&self, step: &NfaStep, glyphs: Glyphs) -> Result<Option<Reach<'a>>> {
        let nfa = self.0.timeline.nfa()?;
        Ok(match step {
            NfaStep::Closure { from, .. } => Some(Reach::by_closure(nfa, from)),
            NfaStep::Move { on, from, .. } => {
                let label = characters(&CharSet::single(on.c), glyphs);
                Some(Reach::by_move(nfa, from, &state_set(nfa, from), on.c, &label))
            }
            NfaStep::Verdict { .. } => None,
        })
    }

    fn working(&self, step: &NfaStep, glyphs: Glyphs) -> Result<Working> {
        let Some(reach) = self.followed(step, glyphs)? else { return self.verdict(step.states()) };
        let is_stuck = reach.edges.is_empty();
        let (rule, why) = match step {
            NfaStep::Move { .. } if is_stuck => {
                (MOVE_RULE, "No state of the set has an edge for this character.")
            }
            NfaStep::Move { .. } => {
                (MOVE_RULE, "The new set has just the states at which those edges end.")
            }
            NfaStep::Closure { after: None, .. } if is_stuck => {
                (CLOSURE_RULE, "The run begins at the start, which no ε-edge leaves.")
            }
            _ if is_stuck => (CLOSURE_RULE, "No ε-edge leaves this set, so it stays as it is."),
            NfaStep::Closure { after: None, .. } => {
                (CLOSURE_RULE, "The run begins at the start, and ε-edges read nothing.")
            }
            _ => (
                CLOSURE_RULE,
                "An ε-edge reads nothing, so the NFA may take it or stay where it is.",
            ),
        };
        let mut working = Working::new(rule, reach.equation(), why);
        working.here.extend(reach.by(glyphs));
        Ok(working)
    }

    fn verdict(&self, states: &[NfaState]) -> Result<Working> {
        let timeline = self.0.timeline;
        let nfa = timeline.nfa()?;
        let is_accepted = nfa.accepting(states);
        let set = state_set(nfa, states);
        let working = if states.is_empty() {
            let why = "No state is left, so nothing can lead to an accepting one.";
            Working::new(EMPTY_RULE, "the set is {}", why)
        } else if let Some(&end) = states.iter().find(|&&state| nfa.is_end(state)) {
            let end = nfa.name(end);
            let here = format!("the string has ended, and {end} is in {set}");
            Working::new(VERDICT_RULE, here, format!("Some path to {end} reads the whole string."))
        } else {
            let ends = state_set(nfa, nfa.ends());
            let here = format!("the string has ended, and {set} has none of {ends}");
            Working::new(VERDICT_RULE, here, "No path that reads the whole string ends there.")
        };
        Ok(string::verdict(working, is_accepted, timeline))
    }
}

impl<'a> Stage<'a> for RunNfa<'a> {
    fn name(&self) -> &'static str {
        "Run NFA"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.timeline.nfa_steps()?))
    }

    fn scene(&self, number: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0.timeline;
        let step = timeline.nfa_step(number)?;
        let mut shown = self.0.nfa(look.glyphs)?;
        if let Some(reach) = self.followed(&step, look.glyphs)? {
            shown = reach::marking(shown, &[&reach]);
        }
        let picture = shown.picture(step.states());
        let (latest, used) = match step {
            NfaStep::Closure { to, .. } => (number, to.to_vec()),
            NfaStep::Move { from, .. } => (number, from.to_vec()),
            NfaStep::Verdict { .. } => (number - 1, shown.nfa.ends().to_vec()),
        };
        let place = match timeline.nfa_step(latest)? {
            NfaStep::Move { on, .. } => Place::At(on),
            NfaStep::Closure { after: Some(read), .. } => Place::After(read),
            _ => Place::Start,
        };
        let drawing = self.0.drawing(Kind::Nfa, look)?;
        let run = |place| {
            Pane::new("Run", move |view| run_body(timeline, latest, place, view)).active(true)
        };
        let layout = if let Some(fit) = drawing.fit(RUN) {
            drawing.with(fit, picture, run(None).wide(RUN.width - FRAME))
        } else {
            let list = EdgeList::new(shown, used, look);
            let run = run(Some(place)).wide(list.width_beside(look));
            drawing.over(picture, arranged!(Beside: list.pane(), run), edges::lines_for_list(look))
        };
        Ok(self.0.scene_of_run(layout, self.working(&step, look.glyphs)?, place, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let timeline = self.0.timeline;
        let explain = |step| self.working(&timeline.nfa_step(step)?, glyphs);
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

    fn asks_for(&self) -> Option<&'static str> {
        Some("moves and closures")
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        let reach = self.followed(&self.0.timeline.nfa_step(step).ok()?, glyphs).ok()??;
        reach.question(format!("What is {}?", reach.call()))
    }
}

/// The set after each step up to `latest`, under the string if its `place` is given.
fn run_body(
    timeline: &AutomatonTimeline,
    latest: usize,
    place: Option<Place>,
    view: Viewport,
) -> Body<'_> {
    let glyphs = view.glyphs;
    let row = move |number| {
        let (Ok(nfa), Ok(step)) = (timeline.nfa(), timeline.nfa_step(number)) else {
            return Vec::new();
        };
        let deed = match &step {
            NfaStep::Move { on, .. } => {
                styled![Plain "move ", Literal characters(&CharSet::single(on.c), glyphs), Plain " "]
            }
            _ => styled![Plain "ε-closure "],
        };
        let set = styled![Number state_set(nfa, step.states())]
            .marked_if(number == latest, Mark::Changed);
        labelled(deed.padded(DEED_WIDTH, glyphs), set, view.width.saturating_sub(POINTER), glyphs)
    };
    let mut header = Vec::new();
    if let Some(place) = place {
        header = place.lines(timeline, glyphs);
        header.push(Line::default());
    }
    let headings =
        styled![Faint "after"].padded(DEED_WIDTH, glyphs).then(styled![Faint "possible states"]);
    header.push(Line::blanks(POINTER).then(headings));
    Body { header, ..Body::new(latest + 1, row).pointing(Some(latest)) }
}
