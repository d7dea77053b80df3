//! The LR automaton as boxes of items, as far as a step has built it.

use std::rc::Rc;

use super::items::ItemSets;
use crate::grammar::lr::LrState;
use crate::grammar::lr::closing::Closing;
use crate::grammar::{Item, Symbol, Terminals};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::{Arrow, Drawable, Edge, Extent, Picture, Plan, Plans, State};
use crate::present::kit::layout::FRAME;
use crate::present::kit::pane::Pane;
use crate::present::kit::text::Role;
use crate::present::scene::Look;
use crate::timeline::grammar::ItemStep;

const NAME: &str = "Automaton";
/// A box has at most so many lines of items.
const MOST_ITEMS: usize = 7;

/// What the header, a working, the items of a state and the footer take of the screen.
const LINES_ROUND_DRAWING: usize = 11;
/// What the other panes keep under the drawing on a large screen.
pub(in crate::present::grammar) const LINES_OF_TABLE: usize = 11;

/// The room for a drawing that leaves so many lines to other panes.
pub(in crate::present::grammar) fn room(look: Look, left: usize) -> Extent {
    let height = look.height.saturating_sub(LINES_ROUND_DRAWING + FRAME + left);
    Extent { width: look.width.saturating_sub(FRAME), height }
}

/// What a box holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Items {
    All,
    Kernel,
}

/// An edge, by its source and its target.
pub(in crate::present::grammar) type Transition = (LrState, LrState);

#[derive(Clone)]
pub(in crate::present::grammar) struct Boxes<'a> {
    sets: ItemSets<'a>,
    items: Items,
    /// `None` once the automaton is finished.
    step: Option<Rc<ItemStep<'a>>>,
    marked: Vec<Transition>,
    active: Vec<LrState>,
    glyphs: Glyphs,
}

/// A plan by which all of the automaton is in view.
pub(in crate::present::grammar) struct Whole(Items, Rc<Plan>);

impl<'a> Boxes<'a> {
    pub fn finished(sets: ItemSets<'a>, glyphs: Glyphs) -> Boxes<'a> {
        Boxes {
            sets,
            items: Items::Kernel,
            step: None,
            marked: Vec::new(),
            active: Vec::new(),
            glyphs,
        }
    }

    pub fn at(self, step: Rc<ItemStep<'a>>) -> Boxes<'a> {
        Boxes { step: Some(step), ..self }
    }

    /// Marks a path, and keeps its last state in view.
    pub fn along(self, path: &[LrState]) -> Boxes<'a> {
        let marked = path.windows(2).map(|pair| (pair[0], pair[1])).collect();
        Boxes { marked, active: path.to_vec(), ..self }
    }

    fn picture(&self) -> Picture<'a> {
        let picture = Picture::new(self.clone(), self.glyphs);
        let picture = picture.with_active(self.active.iter().map(|state| state.index()));
        picture.with_focus(self.active.last().map(|state| state.index()))
    }

    fn plans(&self) -> &'a Plans {
        self.sets.plans
    }

    /// The finished automaton, and the name of its plans.
    fn to_plan(&self, items: Items) -> (String, Picture<'a>) {
        let name = format!("{} {}", self.sets.method().name(), items as usize);
        (name, Boxes { items, ..Boxes::finished(self.sets, self.glyphs) }.picture())
    }

    /// With all the items of each state if there is room, and else with its kernel.
    pub fn whole_in(&self, room: Extent) -> Option<Whole> {
        [Items::All, Items::Kernel].into_iter().find_map(|items| {
            let (name, finished) = self.to_plan(items);
            Some(Whole(items, self.plans().within(&name, &finished, room)?))
        })
    }

    pub fn whole_pane(self, Whole(items, plan): Whole) -> Pane<'a> {
        Boxes { items, ..self }.picture().whole_pane(NAME, plan).captioned(caption(items))
    }

    /// It is whole if it fits `room`, and else scrolls with the step.
    pub fn pane(self, room: Extent) -> Pane<'a> {
        let (items, plan) = if let Some(Whole(items, plan)) = self.whole_in(room) {
            (items, Some(plan))
        } else {
            let (name, finished) = self.to_plan(Items::Kernel);
            (Items::Kernel, self.plans().at_large(&name, &finished))
        };
        let caption = if plan.is_some() { caption(items) } else { "" };
        Boxes { items, ..self }.picture().pane(NAME, plan).captioned(caption)
    }

    /// The transitions from a state that have been found by now.
    fn transitions(&self, from: LrState) -> impl Iterator<Item = (Symbol, LrState)> {
        let is_found = move |(symbol, _): &(Symbol, LrState)| match &self.step {
            Some(step) if step.state == from => step.gotos.contains(symbol),
            Some(step) => from < step.state,
            None => true,
        };
        self.sets.lr.automaton()[from].transitions.iter().copied().filter(is_found)
    }

    fn notes(&self, state: LrState) -> Vec<String> {
        let own = &self.sets.lr.automaton()[state];
        let line = |item: Item, lookaheads: Option<&Terminals>| {
            self.sets.item_line(item, lookaheads).plain()
        };
        let of_closing = |closing: &Closing| -> Vec<String> {
            let items = closing.items.iter().enumerate().take(MOST_ITEMS + 1);
            items.map(|(place, &item)| line(item, closing.lookaheads(place))).collect()
        };
        let mut notes = match &self.step {
            Some(step) if self.items == Items::All && step.state == state => {
                of_closing(&step.closing)
            }
            step if self.items == Items::All
                && step.as_ref().is_none_or(|step| state < step.state) =>
            {
                of_closing(&self.sets.closed(state))
            }
            _ => {
                let kernel = own.kernel.iter().enumerate().take(MOST_ITEMS + 1);
                kernel.map(|(place, &item)| line(item, own.given.get(place))).collect()
            }
        };
        if notes.len() > MOST_ITEMS {
            notes.truncate(MOST_ITEMS - 1);
            notes.push("and more".into());
        }
        notes
    }
}

fn caption(items: Items) -> &'static str {
    if items == Items::Kernel { "before closure" } else { "" }
}

impl Drawable for Boxes<'_> {
    fn count(&self) -> usize {
        self.step.as_ref().map_or(self.sets.lr.automaton().states.len(), |step| step.known)
    }

    fn state(&self, state: usize) -> State {
        State { name: state.to_string(), accepting: false, notes: self.notes(LrState::new(state)) }
    }

    fn leaving(&self, from: usize) -> Vec<Arrow> {
        let source = LrState::new(from);
        let arrow = |(symbol, to): (Symbol, LrState)| {
            let label = self.sets.grammar().written(symbol);
            let active = self.marked.contains(&(source, to));
            let role = if symbol.terminal().is_some() { Role::Literal } else { Role::Name };
            Arrow { edge: Edge { from, to: to.index(), label, active }, role }
        };
        self.transitions(source).map(arrow).collect()
    }

    /// All transitions into a state are on the symbol before the dots of its kernel.
    fn leads(&self, from: usize, to: usize) -> bool {
        let automaton = self.sets.lr.automaton();
        let (from, to) = (LrState::new(from), LrState::new(to));
        let Some((_, symbol)) = automaton[to].parent else { return false };
        automaton.goto(from, symbol) == Some(to)
            && self.transitions(from).any(|(on, _)| on == symbol)
    }

    fn starts(&self) -> Vec<usize> {
        (0..self.sets.grammar().starts.len()).collect()
    }
}
