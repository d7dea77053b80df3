//! A DFA as a picture and as a table.

use std::rc::Rc;

use super::table;
use crate::automata::DfaState;
use crate::automata::dfa::Dfa;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::{Arrow, Drawable, Edge, Picture, State};
use crate::present::kit::grid::Grid;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::regex::terms::set_label;
use crate::timeline::automaton::AutomatonTimeline;

/// The column of what the states stand for is at least this wide.
const MEANING_WIDTH: usize = 10;

/// What the states of a DFA are called.
#[derive(Clone, Copy)]
pub(super) enum Naming<'a> {
    /// `A` to `Z` and then `A1`, as in the Dragon Book, to keep subsets apart from their members.
    Letters,
    /// `q0`, which cannot be taken for a digit of the string or for the terms 0 and 1.
    Indexed,
    Numbers,
    /// Made from the user's names.
    Own(&'a [String]),
}

impl Naming<'_> {
    pub fn name(self, state: DfaState) -> String {
        const LETTERS: usize = 26;
        let index = state.index();
        let letter = char::from(b'A' + (index % LETTERS) as u8);
        match self {
            Naming::Letters if index < LETTERS => letter.to_string(),
            Naming::Letters => format!("{letter}{}", index / LETTERS),
            Naming::Indexed => format!("q{index}"),
            Naming::Numbers => index.to_string(),
            Naming::Own(names) => names[index].clone(),
        }
    }

    /// The columns for the name of any of so many states.
    pub fn width(self, states: usize) -> usize {
        match self {
            Naming::Own(names) => table::widest(names.iter().cloned()),
            _ => self.name(DfaState::new(states)).len(),
        }
    }

    /// The name of the dead state, which must not be one of the user's.
    pub fn dead(self) -> &'static str {
        match self {
            Naming::Own(names) if names.iter().any(|name| name == "dead") => "∅",
            _ => "dead",
        }
    }
}

/// The moves that a step is about: those on one class of characters from some states.
#[derive(Clone)]
struct Moves {
    /// Sorted.
    from: Rc<[DfaState]>,
    class: usize,
}

/// A DFA as far as a step has built it.
#[derive(Clone)]
pub(super) struct ShownDfa<'a> {
    dfa: &'a Dfa,
    /// How many cells of its table are filled in.
    cells: usize,
    /// How many states have turned up.
    states: usize,
    naming: Naming<'a>,
    marked: Option<Moves>,
    glyphs: Glyphs,
}

impl<'a> ShownDfa<'a> {
    pub fn whole(dfa: &'a Dfa, naming: Naming<'a>, glyphs: Glyphs) -> ShownDfa<'a> {
        ShownDfa { dfa, cells: dfa.cells(), states: dfa.len(), naming, marked: None, glyphs }
    }

    /// Its first cells, and the states that they lead to.
    pub fn up_to(self, cells: usize) -> ShownDfa<'a> {
        ShownDfa { cells, states: self.dfa.states_met(cells), ..self }
    }

    /// Marks the moves on `class` from a sorted list of states.
    pub fn marking(self, from: &[DfaState], class: usize) -> ShownDfa<'a> {
        ShownDfa { marked: Some(Moves { from: from.into(), class }), ..self }
    }

    pub fn picture(&self, active: impl IntoIterator<Item = DfaState>) -> Picture<'a> {
        Picture::new(self.clone(), self.glyphs).with_active(active.into_iter().map(DfaState::index))
    }

    pub fn grid(&self, timeline: &AutomatonTimeline) -> Grid<'a> {
        let name_width = self.naming.width(self.states);
        let columns = table::columns(timeline, name_width, self.glyphs);
        let classes = timeline.classes_in_use();
        let shown = self.clone();
        let cell = move |state: usize, column: usize| {
            if column == 0 {
                let State { name, accepting, .. } = shown.state(state);
                return table::row_heading(state == 0, &name, accepting, shown.glyphs);
            }
            let class = classes[column - 1];
            let target = match shown.row(state).get(class) {
                Some(&Some(to)) => styled![Plain shown.naming.name(to)],
                Some(None) => styled![Faint "-"],
                None => return Line::default(),
            };
            target.marked_if(shown.marked_class(DfaState::new(state)) == Some(class), Mark::Changed)
        };
        Grid::new(columns, self.states, cell).of_states()
    }

    /// The same with a last column for what each state stands for.
    pub fn grid_with_meanings(
        &self,
        timeline: &AutomatonTimeline,
        heading: &str,
        meaning: impl Fn(DfaState) -> Line + 'a,
    ) -> Grid<'a> {
        let mut grid = self.grid(timeline);
        let last = grid.columns.len();
        let other_cell = grid.cell.clone();
        grid.columns.push((styled![Faint heading], MEANING_WIDTH));
        grid.last_wraps = true;
        grid.cell = Rc::new(move |state, column| {
            if column == last { meaning(DfaState::new(state)) } else { other_cell(state, column) }
        });
        grid
    }

    /// The moves of a state that are known by now.
    fn row(&self, state: usize) -> &'a [Option<DfaState>] {
        let state = DfaState::new(state);
        let known = self.cells.saturating_sub(self.dfa.cells_before(state, 0));
        if known == 0 {
            return &[];
        }
        let row = self.dfa.row(state);
        &row[..known.min(row.len())]
    }

    /// The class on which the move of this state is marked.
    fn marked_class(&self, state: DfaState) -> Option<usize> {
        let Moves { from, class } = self.marked.as_ref()?;
        if from.binary_search(&state).is_ok() { Some(*class) } else { None }
    }
}

impl Drawable for ShownDfa<'_> {
    fn count(&self) -> usize {
        self.states
    }

    fn state(&self, state: usize) -> State {
        let state = DfaState::new(state);
        let accepting = self.dfa.is_accepting(state);
        State { name: self.naming.name(state), accepting, notes: Vec::new() }
    }

    fn leaving(&self, from: usize) -> Vec<Arrow> {
        let known = self.row(from).len();
        if known == 0 {
            return Vec::new();
        }
        let source = DfaState::new(from);
        let mut arrows = Vec::new();
        for (target, chars) in self.dfa.edges_from(source, known) {
            let label = set_label(&chars, self.glyphs);
            let active = self
                .marked_class(source)
                .is_some_and(|class| self.dfa.target(source, class) == target);
            let edge = Edge { from, to: target.index(), label, active };
            arrows.push(Arrow { edge, role: Role::Literal });
        }
        arrows
    }

    fn leads(&self, from: usize, to: usize) -> bool {
        self.row(from).contains(&Some(DfaState::new(to)))
    }
}
