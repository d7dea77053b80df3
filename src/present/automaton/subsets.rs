//! The Subsets stage: the DFA whose states are sets of the NFA's, one move a step.

use super::automata::{Automata, SUBSET_HEADING};
use super::dfa::Naming;
use super::drawing;
use super::edges::EdgeList;
use super::filling::{self, Table};
use super::notation::{characters, state_set};
use super::reach::{self, Reach};
use crate::automata::DfaState;
use crate::automata::dfa::Dfa;
use crate::automata::nfa::{Nfa, StateSet};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::arranged;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::Direction;
use crate::timeline::automaton::{Cell, Filling, Kind, Target};

const START_RULE: &str = "the DFA starts in ε-closure({the start of the NFA})";
const MOVE_RULE: &str = "on a character x, a state T goes to ε-closure(move(T, x))";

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
        let table = Table { timeline, built, step, naming: Naming::Letters };
        Ok(Step { table, nfa: timeline.nfa()?, glyphs })
    }
}

impl Step<'_> {
    fn name(&self, state: DfaState) -> String {
        self.table.naming.name(state)
    }

    fn label(&self, cell: Cell) -> String {
        characters(&self.table.timeline.alphabet.classes[cell.class], self.glyphs)
    }

    fn start(&self) -> Reach {
        Reach::by_closure(self.nfa, &[Nfa::START])
    }

    /// The move and the closure behind a cell.
    fn cell(&self, cell: Cell) -> [Reach; 2] {
        let states = self.table.built.meaning(cell.from);
        let c = self.table.timeline.alphabet.sample(cell.class);
        let moved = Reach::by_move(self.nfa, states, &self.name(cell.from), c, &self.label(cell));
        let closed = Reach::by_closure(self.nfa, &moved.reached);
        [moved, closed]
    }

    fn start_working(&self, closed: &Reach) -> Working {
        let name = self.name(Dfa::START);
        let here = closed.equation().and(Role::Plain, format!(" = {name}"));
        let why =
            format!("The NFA can be in these before it reads. {}", self.acceptance(Dfa::START));
        let mut working = Working::new(START_RULE, here, why);
        working.here.extend(closed.by(self.glyphs));
        working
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
            Target::Known(to) => {
                (to, format!("{} is this set already, so no row is added.", self.name(to)))
            }
            Target::New(to) => {
                (to, format!("No row had this set, so it is new. {}", self.acceptance(to)))
            }
        };
        let first = moved.equation().then(Line::joined(moved.by(self.glyphs), ""));
        let second = closed.equation().and(Role::Plain, format!(" = {}", self.name(to)));
        let mut working = Working::new(MOVE_RULE, first, why).then(second);
        working.here.extend(closed.by(self.glyphs));
        working
    }

    fn acceptance(&self, state: DfaState) -> String {
        let name = self.name(state);
        let accept = self.nfa.accept().index();
        if self.table.built.dfa.is_accepting(state) {
            format!("{name} has {accept}, so it accepts.")
        } else {
            format!("{name} lacks {accept}: not accepting.")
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
        let finished = whole.picture(&[]);
        let (working, shown, read, reached) = match step.table.step {
            Filling::Start => {
                let closed = step.start();
                (
                    step.start_working(&closed),
                    reach::marking(whole, &[&closed]),
                    Vec::new(),
                    closed.reached,
                )
            }
            Filling::Cell(cell) => {
                let followed = step.cell(cell);
                let working = step.cell_working(cell, &followed);
                let [moved, closed] = followed;
                let read = step.table.built.meaning(cell.from).clone();
                (working, reach::marking(whole, &[&moved, &closed]), read, closed.reached)
            }
            Filling::End => {
                let accept = step.nfa.accept();
                let working = step.table.end(&format!("its set has {}", accept.index()));
                (working, whole, Vec::new(), Vec::new())
            }
        };

        let mut drawing = None;
        if finished.is_drawn_whole() {
            drawing = drawing::pane(shown.picture(&reached), &finished, drawing::room_above(look));
        }
        let drawing = drawing.map(|pane| drawing::unlinked(pane).captioned("of the NFA"));
        let list = EdgeList::new(shown, [read, reached, vec![step.nfa.accept()]].concat(), look);
        let written = |states: &StateSet| styled![Number state_set(states)];
        let table = step
            .table
            .pane(SUBSET_HEADING, written, look.height, glyphs)
            .wide(list.width_beside(look));
        let layout = drawing::above(drawing, arranged!(Beside: list.pane(), table));
        Ok(self.0.scene(layout, working, None, look))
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
                step.start().question("The DFA starts in ε-closure({0}). What is that?".into())
            }
            Filling::Cell(cell) => {
                let [moved, closed] = step.cell(cell);
                let set = state_set(step.table.built.meaning(cell.from));
                let from = step.name(cell.from);
                closed.question(format!("{from} is {set}. What is ε-closure({})?", moved.call()))
            }
            Filling::End => None,
        }
    }
}
