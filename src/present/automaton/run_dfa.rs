//! The Run DFA stage: one move for each character of the string.

use super::automata::Automata;
use super::dfa::Naming;
use super::drawing::Fit;
use super::notation::characters;
use super::string::{self, LONGEST_PATH, Place};
use super::table;
use crate::automata::DfaState;

use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Extent;
use crate::present::kit::layout::{FRAME, arranged};
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, styled};
use crate::present::kit::working::Working;
use crate::present::predict::{self, Question};
use crate::present::regex::strings;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::CharSet;
use crate::source::Result;
use crate::timeline::automaton::{AutomatonTimeline, DfaStep, Kind, Read};

const START_RULE: &str = "a run begins in the start state, with nothing read";
const MOVE_RULE: &str = "next state = the entry in the state's row and the character's column";
const END_RULE: &str = "accept if the string ends in an accepting state";

/// The width of each column of the moves so far, and of their pane.
const COLUMN_WIDTH: usize = 8;
const RUN_WIDTH: usize = 38;

pub(super) struct RunDfa<'a>(pub Automata<'a>);

impl<'a> RunDfa<'a> {
    fn naming(&self) -> Naming<'a> {
        self.0.naming(self.0.timeline.run_kind)
    }

    fn working(&self, step: DfaStep, glyphs: Glyphs) -> Result<Working> {
        let timeline = self.0.timeline;
        let name = |state| self.naming().name(state);
        Ok(match step {
            DfaStep::NoStart => {
                let here = "the start is the dead state, and there is no other";
                let why = "It accepts no string at all.";
                string::verdict(Working::new(START_RULE, here, why), false, timeline)
            }
            DfaStep::Start(start) => {
                let why = "A DFA is in exactly one state, and makes one move for each character.";
                let working = Working::new(START_RULE, format!("start in {}", name(start)), why);
                let strings = timeline.first_strings()?.map(|first| strings::line(first, glyphs));
                strings.into_iter().fold(working, Working::then)
            }
            DfaStep::Move { from, on, to } => {
                let why =
                    format!("After {}, the DFA is in {}.", string::ordinal(on, timeline), name(to));
                Working::new(MOVE_RULE, self.lookup(from, on, &name(to), glyphs), why)
            }
            DfaStep::Stuck { from, on } => {
                let here = self.lookup(from, on, "no move, so the dead state", glyphs);
                let why = "The dead state does not accept, and is never left.";
                string::verdict(Working::new(MOVE_RULE, here, why), false, timeline)
            }
            DfaStep::End(last) => {
                let is_accepted = timeline.dfa(timeline.run_kind)?.is_accepting(last);
                let (is, why) = if is_accepted {
                    ("is", "The string is in the language.")
                } else {
                    ("is not", "The string is not in the language.")
                };
                let here = format!("the string ends in {}, which {is} accepting", name(last));
                let mut working = Working::new(END_RULE, here, why);
                if (1..=LONGEST_PATH).contains(&timeline.length()) {
                    let place =
                        |read| Ok(timeline.state_after(read)?.map(name).unwrap_or_default());
                    working = working.then(string::path(timeline, place, glyphs)?);
                }
                string::verdict(working, is_accepted, timeline)
            }
        })
    }

    /// `row q1, column 'a': q2`.
    fn lookup(&self, from: DfaState, on: Read, entry: &str, glyphs: Glyphs) -> Line {
        let timeline = self.0.timeline;
        let class = timeline.alphabet.class_of(on.c);
        let c = characters(&CharSet::single(on.c), glyphs);
        let heading = characters(&timeline.alphabet.classes[class], glyphs);
        let column = if table::column_of(timeline, class).is_none() {
            styled![Plain "no column has ", Literal c]
        } else if heading == c {
            styled![Plain "column ", Literal c]
        } else {
            styled![Plain "column ", Literal heading, Plain ", which has ", Literal c]
        };
        styled![Plain format!("row {}, ", self.naming().name(from))]
            .then(column)
            .then(styled![Plain ":  ", Plain entry])
    }
}

impl<'a> Stage<'a> for RunDfa<'a> {
    fn name(&self) -> &'static str {
        "Run DFA"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.timeline.dfa_steps()?))
    }

    fn scene(&self, number: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0.timeline;
        let kind = timeline.run_kind;
        let step = timeline.dfa_step(number)?;
        let mut shown = self.0.dfa(kind, look.glyphs)?;
        let mut cell = step.state().map(|state| (state.index(), None));
        let mut place = if number == 0 { Place::Start } else { Place::End };
        if let Some((from, read)) = step.lookup() {
            let class = timeline.alphabet.class_of(read.c);
            shown = shown.marking(&[from], class);
            cell = Some((from.index(), table::column_of(timeline, class)));
            place = Place::At(read);
        }
        let picture = shown.picture(step.state());

        let name = if kind == Kind::Min { "Minimal DFA" } else { "DFA" };
        let states = picture.count();
        let needs = Extent {
            width: table::width(&shown.grid(timeline), look.glyphs),
            height: states + 1 + FRAME,
        };
        let table = Pane::new(name, move |view| {
            if states == 0 {
                return Body::note("It has only the dead state.", view);
            }
            table::body(shown.grid(timeline).at(cell), view)
        });
        let moves = if let DfaStep::End(_) = step { number - 1 } else { number };
        let naming = self.naming();
        let run = Pane::new("Run", move |view| run_body(timeline, naming, moves, place, view));
        let run = run.active(true).wide(RUN_WIDTH);

        let drawing = self.0.drawing(kind, look)?;
        let layout = match drawing.fit(needs) {
            Some(fit @ Fit::Beside(_)) if look.is_roomy() => {
                drawing.with(fit, picture, arranged!(Stacked: table, run.wide(0).extra()))
            }
            Some(fit @ Fit::Beside(_)) => drawing.with(fit, picture, table.active(true)),
            Some(fit) if states > 0 => drawing.with(fit, picture, arranged!(Beside: table, run)),
            _ => drawing.over(
                picture,
                arranged!(Beside: table, run),
                needs.height.min(look.height / 3),
            ),
        };
        Ok(self.0.scene_of_run(layout, self.working(step, look.glyphs)?, place, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let timeline = self.0.timeline;
        let exported = RunDfa(self.0.for_export());
        let explain = |step| exported.working(timeline.dfa_step(step)?, glyphs);
        self.0.figures_with_steps(timeline.run_kind, glyphs, timeline.dfa_steps()?, explain)
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("the next state")
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        let timeline = self.0.timeline;
        let dfa = timeline.dfa(timeline.run_kind).ok()?;
        let (from, on) = timeline.dfa_step(step).ok()?.lookup()?;
        let naming = self.naming();
        let name =
            |state| if state == dfa.dead() { naming.dead().into() } else { naming.name(state) };
        let c = characters(&CharSet::single(on.c), glyphs);
        let prompt = format!("Which state does {} go to on {c}?", name(from));
        let right = name(dfa.target(from, timeline.alphabet.class_of(on.c)));
        let states = (0..dfa.len()).take(predict::MOST_OPTIONS).map(DfaState::new);
        Some(Question::choice(&prompt, right, [dfa.dead()].into_iter().chain(states).map(name)))
    }
}

/// The string, and under it the first so many moves.
fn run_body<'a>(
    timeline: &'a AutomatonTimeline,
    naming: Naming<'a>,
    moves: usize,
    place: Place,
    view: Viewport,
) -> Body<'a> {
    let glyphs = view.glyphs;
    let columns = move |cells: [Line; 3]| {
        Line::joined(cells.map(|cell| cell.padded(COLUMN_WIDTH, glyphs)), " ")
    };
    let row = move |index: usize| {
        let (from, on, to) = match timeline.dfa_step(index + 1) {
            Ok(DfaStep::Move { from, on, to }) => (from, on, naming.name(to)),
            Ok(DfaStep::Stuck { from, on }) => (from, on, naming.dead().into()),
            _ => return Line::default(),
        };
        columns([
            styled![Plain naming.name(from)],
            styled![Literal characters(&CharSet::single(on.c), glyphs)],
            styled![Plain to].marked_if(index + 1 == moves, Mark::Changed),
        ])
    };
    let mut header = place.lines(timeline, glyphs);
    header.push(Line::default());
    let headings = ["in", "reads", "goes to"].map(|heading| styled![Faint heading]);
    header.push(Line::blanks(POINTER).then(columns(headings)));
    Body { header, ..Body::new(moves, row).pointing(moves.checked_sub(1)) }
}
