//! The groups of minimisation, as text and as panes. On the screen they count from 1.

use std::rc::Rc;

use super::dfa::Naming;
use super::notation::{characters, class_signs, some_of};
use super::table;
use crate::automata::dfa::Dfa;
use crate::automata::minimise::{Cause, Groups};
use crate::automata::{DfaState, Group};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::grid::Grid;
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::text::{Line, Link, Mark, Role, labelled, styled};
use crate::timeline::automaton::{AutomatonTimeline, SplitStep};

/// So many states of a group are listed in a pane, and in the working.
const MOST_IN_PANE: usize = 60;
const MOST_IN_WORKING: usize = 12;
/// The widths that hold for every split, so that the borders stay put.
const GROUPS_WIDTH: usize = 16;
const SPLIT_WIDTH: usize = 23;

pub(super) fn number(group: Group) -> String {
    (group.index() + 1).to_string()
}

/// The DFA that is minimised. Its dead state takes part, and so has a name.
#[derive(Clone, Copy)]
pub(super) struct OldDfa<'a> {
    pub dfa: &'a Dfa,
    pub naming: Naming<'a>,
    pub glyphs: Glyphs,
}

impl<'a> OldDfa<'a> {
    pub fn name(self, state: DfaState) -> String {
        if state == self.dfa.dead() { self.naming.dead().into() } else { self.naming.name(state) }
    }

    pub fn label(self, class: usize) -> String {
        characters(&self.dfa.alphabet.classes[class], self.glyphs)
    }

    /// `{A, B}`, short enough for a working.
    pub fn set(self, states: &[DfaState]) -> String {
        format!("{{{}}}", self.names(states, MOST_IN_WORKING).plain())
    }

    pub fn names(self, states: &[DfaState], most: usize) -> Line {
        some_of(states.iter().map(|&state| styled![Plain self.name(state)]), most, ", ")
    }

    /// The groups as a split finds them.
    pub fn groups_pane(self, split: Rc<SplitStep>) -> Pane<'a> {
        let body = move |view: Viewport| {
            let count = split.before.members.len();
            let current = split.parent.group.index();
            let split = split.clone();
            let row = move |group: usize| self.group_row(&split.before, Group::new(group), view);
            Body::new(count, row).pointing(Some(current))
        };
        Pane::new("Groups", body).captioned("before").wide(GROUPS_WIDTH)
    }

    fn group_row(self, groups: &Groups, group: Group, view: Viewport) -> Row {
        let members = &groups.members[group.index()];
        let set = styled![Faint "{"].then(self.names(members, MOST_IN_PANE)).and(Role::Faint, "}");
        let label = styled![Number number(group), Plain "  "];
        Row {
            lines: labelled(label, set, view.width.saturating_sub(POINTER), self.glyphs),
            link: Some(Link::State(members[0].index())),
        }
    }

    /// For each state of the group that is split, what decides its side. `singled_out` is marked.
    pub fn split_pane(self, split: Rc<SplitStep>, singled_out: Group) -> Pane<'a> {
        let glyphs = self.glyphs;
        let width = self.naming.width(self.dfa.len()).max("state".len()) + 2;
        let columns = move |state: Line, second: Line, third: Line| {
            state.padded(width, glyphs).then(second.padded(width + 2, glyphs)).then(third)
        };
        let (second, third, caption) = match split.cause {
            Cause::Acceptance => ("accepts", "", String::new()),
            Cause::Class(class) => ("goes to", "group", format!("on {}", self.label(class))),
        };

        let header =
            vec![columns(styled![Faint "state"], styled![Faint second], styled![Faint third])];
        let body = move |_| {
            let rows = split.members().len();
            let split = split.clone();
            let row = move |row: usize| {
                let state = split.members()[row];
                let name = styled![Plain self.name(state)];
                let has_left = split.new.members.binary_search(&state).is_ok();
                let is_marked = has_left == (split.new.group == singled_out);
                let Cause::Class(class) = split.cause else {
                    let accepts = if self.dfa.is_accepting(state) { "yes" } else { "no" };
                    return columns(
                        name,
                        styled![Plain accepts].marked_if(is_marked, Mark::Changed),
                        Line::default(),
                    );
                };
                let target = self.dfa.target(state, class);
                let group = styled![Number number(split.before.of(target))];
                columns(
                    name,
                    styled![Plain self.name(target)],
                    group.marked_if(is_marked, Mark::Changed),
                )
            };
            Body { header: header.clone(), ..Body::new(rows, row).whole().keyed(class_signs()) }
        };
        Pane::new("Split", body).captioned(caption).active(true).wide(SPLIT_WIDTH)
    }

    /// For each state, group by group, the group that each character takes it into.
    pub fn stable_pane(self, groups: &Groups, timeline: &'a AutomatonTimeline) -> Pane<'a> {
        let states: Rc<[DfaState]> = groups.members.concat().into();
        let group_of: Rc<[Group]> =
            self.dfa.states_with_dead().map(|state| groups.of(state)).collect();
        let digits = groups.members.len().to_string().len();
        let body = move |view| {
            let mut columns = table::columns(timeline, digits, self.glyphs);
            let name_width = self.naming.width(self.dfa.len()).max("state".len());
            columns[0] = (styled![Faint "group state"], "group ".len() + name_width);
            let classes = timeline.classes_in_use();
            let rows = states.len();
            let states = states.clone();
            let group_of = group_of.clone();
            let cell = move |row: usize, column: usize| {
                let state = states[row];
                let group = |state: DfaState| styled![Number number(group_of[state.index()])];
                match column.checked_sub(1) {
                    None => group(state)
                        .padded("group ".len(), self.glyphs)
                        .and(Role::Plain, self.name(state)),
                    Some(index) => group(self.dfa.target(state, classes[index])),
                }
            };
            table::body(Grid::new(columns, rows, cell), view).whole()
        };
        Pane::new("Groups", body).captioned("and the group that each move enters").active(true)
    }
}
