//! The Subsets stage: the DFA whose states are sets of the NFA's, one move a step.

use super::automata::{Automata, SUBSET_HEADING};
use super::drawing;
use super::drawing::Fit;
use super::edges::{self, EdgeList};
use super::filling::{self, Table};
use super::notation::{characters, state_set};
use super::reach::{self, Reach};
use crate::automata::DfaState;
use crate::automata::dfa::Dfa;
use crate::automata::nfa::{Nfa, StateSet};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Extent;
use crate::present::kit::layout::FRAME;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::{Line, Role, flowed, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::Direction;
use crate::timeline::automaton::{Cell, Filling, Kind, Target};

const START_RULE: &str = "the DFA starts in ε-closure({the start of the NFA})";
const MOVE_RULE: &str = "on a character x, a state T goes to ε-closure(move(T, x))";

/// What the table needs beside the drawing of the NFA, or under it.
const TABLE: Extent = Extent { width: 38, height: 6 };

/// So many sets are listed beside a table that scrolls.
const MOST_SETS: usize = 40;

pub(super) struct Subsets<'a>(pub Automata<'a>);

/// A step, and the NFA that it reads.
struct Step<'a> {
    table: Table<'a, StateSet>,
    nfa: &'a Nfa,
    glyphs: Glyphs,
}

impl<'a> Subsets<'a> {
    fn step(&self, number: usize, glyphs: Glyphs) -> Result<Step<'a>> {
        let timeline = self.0.timeline;
        let built = timeline.subsets()?;
        let step = timeline.filling_step(&built.dfa, number);
        let table = Table { timeline, built, step, naming: self.0.naming(Kind::Dfa) };
        Ok(Step { table, nfa: timeline.nfa()?, glyphs })
    }

    /// On a large screen the DFA is drawn as it grows, beside its table.
    fn with_dfa(&self, table: Pane<'a>, step: &Step<'a>, look: Look<'a>) -> Layout<'a> {
        let room = Extent { width: look.width / 2, height: look.height / 3 };
        if look.is_roomy()
            && let Ok(drawing) = self.0.drawing(Kind::Dfa, look)
            && let Some(plan) = drawing.plans.within(drawing.caption, &drawing.finished, room)
        {
            let dfa = step.table.picture(look.glyphs).pane("DFA so far", Some(plan));
            return arranged!(Beside: table, dfa.extra());
        }
        table.into()
    }
}

impl<'a> Step<'a> {
    fn name(&self, state: DfaState) -> String {
        self.table.naming.name(state)
    }

    /// What follows the set of a state, to name it.
    fn naming(&self, state: DfaState) -> String {
        let name = self.name(state);
        match self.table.built.meaning(state)[..] {
            [only] if self.nfa.name(only) == name => format!(", which the DFA calls just {name}"),
            _ => format!(" = {name}"),
        }
    }

    fn label(&self, cell: Cell) -> String {
        characters(&self.table.timeline.alphabet.classes[cell.class], self.glyphs)
    }

    fn start(&self) -> Reach<'a> {
        Reach::by_closure(self.nfa, self.nfa.starts())
    }

    /// The move and the closure behind a cell.
    fn cell(&self, cell: Cell) -> [Reach<'a>; 2] {
        let states = self.table.built.meaning(cell.from);
        let c = self.table.timeline.alphabet.sample(cell.class);
        let moved = Reach::by_move(self.nfa, states, &self.name(cell.from), c, &self.label(cell));
        let closed = Reach::by_closure(self.nfa, &moved.reached);
        [moved, closed]
    }

    /// The number of rows so far.
    fn known(&self) -> usize {
        let dfa = &self.table.built.dfa;
        dfa.states_met(self.table.step.cells(dfa))
    }

    /// The sets that are known, for when the table has no room for all its rows.
    fn sets_pane(&self) -> Pane<'a> {
        let Table { built, naming, .. } = self.table;
        let nfa = self.nfa;
        let known = self.known();
        let entry = move |state| {
            let set = state_set(nfa, built.meaning(state));
            styled![Plain naming.name(state), Faint " = ", Number set]
        };
        let pane = Pane::new("Sets", move |view| {
            let entries = (0..known.min(MOST_SETS)).map(DfaState::new).map(entry);
            let lines = flowed(entries, view.width, view.glyphs);
            let last = lines.len().checked_sub(1);
            Body::of(lines).showing(last)
        });
        pane.captioned(if known > MOST_SETS { "of the first rows" } else { "of all the rows" })
    }

    fn start_working(&self, closed: &Reach) -> Working {
        let here = closed.equation().and(Role::Plain, self.naming(Dfa::START));
        let why =
            format!("The NFA can be in these before it reads. {}", self.acceptance(Dfa::START));
        Working::new(START_RULE, here, why)
    }

    fn cell_working(&self, cell: Cell, [moved, closed]: &[Reach; 2]) -> Working {
        let from = self.name(cell.from);
        let (to, why) = match cell.target {
            Target::Dead => {
                let why = format!(
                    "No NFA state in {from} has such an edge. The empty set is the dead state."
                );
                return Working::new(MOVE_RULE, moved.equation(), why).then(closed.equation());
            }
            Target::Known(to) => (
                to,
                format!(
                    "The DFA's row {} stands for this set already, so none is added.",
                    self.name(to)
                ),
            ),
            Target::New(to) => (to, format!("No row had this set before. {}", self.acceptance(to))),
        };
        let first = moved.equation().then(Line::joined(moved.by(self.glyphs), ""));
        let second = closed.equation().and(Role::Plain, self.naming(to));
        Working::new(MOVE_RULE, first, why).then(second)
    }

    fn acceptance(&self, state: DfaState) -> String {
        let name = self.name(state);
        let mut members = self.table.built.meaning(state).iter();
        match (members.find(|&&member| self.nfa.is_end(member)), self.nfa.ends()) {
            (Some(&end), _) => {
                format!("The set has the accepting state {}.", self.nfa.name(end))
            }
            (None, &[only]) => {
                format!("The set lacks the accepting state {}.", self.nfa.name(only))
            }
            (None, _) => format!("Nothing in {name} accepts."),
        }
    }
}

impl<'a> Stage<'a> for Subsets<'a> {
    fn name(&self) -> &'static str {
        "Subsets"
    }

    fn length(&self) -> Result<Option<usize>> {
        let timeline = self.0.timeline;
        Ok(Some(timeline.filling_steps(&timeline.subsets()?.dfa)))
    }

    fn scene(&self, number: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let glyphs = look.glyphs;
        let step = self.step(number, glyphs)?;
        let whole = self.0.nfa(glyphs)?;
        let nfa = step.nfa;
        let (mut working, followed, read) = match step.table.step {
            Filling::Start => (step.start_working(&step.start()), vec![step.start()], Vec::new()),
            Filling::Cell(cell) => {
                let followed = step.cell(cell);
                let read = step.table.built.meaning(cell.from).clone();
                (step.cell_working(cell, &followed), followed.into(), read)
            }
            Filling::End => {
                let ends = match nfa.ends() {
                    &[only] => format!("the NFA's accepting state {}", nfa.name(only)),
                    several => format!("one of the accepting {}", state_set(nfa, several)),
                };
                (step.table.end(&format!("its set has {ends}")), Vec::new(), Vec::new())
            }
        };
        let shown = reach::marking(whole, &followed.iter().collect::<Vec<_>>());
        let reached = followed.last().map_or(Vec::new(), |closed| closed.reached.clone());
        let picture = shown.picture(&reached);

        let written = |states: &StateSet| styled![Number state_set(nfa, states)];
        let drawing = self.0.drawing(Kind::Nfa, look)?;
        let fit = drawing.fit(TABLE);
        let is_squeezed = matches!(fit, Some(Fit::Above(_))) && !look.is_roomy();
        let most_kept = if is_squeezed { TABLE.height - FRAME - 1 } else { look.height };
        let table = step.table.pane(SUBSET_HEADING, written, most_kept, glyphs);
        let closing = followed.last().map_or(Vec::new(), |closed| closed.by(glyphs));
        let layout = if let Filling::End = step.table.step {
            // The last step reads all the rows, and nothing of the NFA.
            let needs = Extent { height: step.known() + 1 + FRAME, ..TABLE };
            drawing.added_to(picture, self.with_dfa(table, &step, look), needs)
        } else if let Some(fit) = fit {
            // The drawing marks these edges, so they are listed only where that takes no line.
            if let ([edges], Some(last)) = (&closing[..], working.here.last_mut())
                && last.width(glyphs) + edges.width(glyphs) <= working_width(look.width)
            {
                last.append(edges.clone());
            }
            let is_scrolled = is_squeezed && step.known() > most_kept;
            let rest = if is_scrolled {
                arranged!(Beside: table, step.sets_pane().wide(look.width / 2).extra())
            } else {
                self.with_dfa(table, &step, look)
            };
            drawing.with(fit, picture, rest)
        } else {
            working.here.extend(closing);
            let list = EdgeList::new(shown, [read, reached, nfa.ends().to_vec()].concat(), look);
            let table = table.wide(list.width_beside(look));
            drawing.over(
                picture,
                arranged!(Beside: list.pane(), table),
                edges::lines_for_list(look),
            )
        };
        Ok(self.0.scene(drawing::unlinked(layout), working, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(Kind::Dfa, glyphs)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(filling::leap(self.0.timeline, step, direction))
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("each subset")
    }

    fn question(&self, number: usize, glyphs: Glyphs) -> Option<Question> {
        let step = self.step(number, glyphs).ok()?;
        match step.table.step {
            Filling::Start => {
                let closed = step.start();
                closed.question(format!("The DFA starts in {}. What is that?", closed.call()))
            }
            Filling::Cell(cell) => {
                let [moved, closed] = step.cell(cell);
                let set = state_set(step.nfa, step.table.built.meaning(cell.from));
                let from = step.name(cell.from);
                closed.question(format!("{from} is {set}. What is ε-closure({})?", moved.call()))
            }
            Filling::End => None,
        }
    }
}
