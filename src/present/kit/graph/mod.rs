//! Graphs of named states and labelled edges, for export and for the screen.
//!
//! One layout serves both, on a grid of cells: [`placing`] gives each state a slot, and [`routing`]
//! finds each edge a line of its own. The result is a [`Plan`], which [`paint`] fills in for a step.
//! A graph that is too large for a plan is shown a state and its neighbours at a time.

mod cells;
mod neighbourhood;
mod paint;
mod picture;
mod placing;
pub(crate) mod plan;
mod plans;
mod routing;
#[cfg(test)]
mod tests;

use indexmap::IndexMap;

pub(crate) use picture::{Arrow, Drawable, Picture};
pub(crate) use plan::Plan;
pub(crate) use plans::Plans;

pub(crate) struct State {
    pub name: String,
    pub accepting: bool,
    /// With these, such as the items of an LR state, it is drawn as a box.
    pub notes: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    /// Is the step about it?
    pub active: bool,
}

/// Makes one of all the edges that have the same two ends, with a list of their labels.
pub(crate) fn merged<T>(items: Vec<T>, edge: impl Fn(&mut T) -> &mut Edge) -> Vec<T> {
    let mut by_ends: IndexMap<(usize, usize), T> = IndexMap::new();
    for mut item in items {
        let own = edge(&mut item);
        if let Some(first) = by_ends.get_mut(&(own.from, own.to)) {
            edge(first).label.extend([",", &own.label]);
            edge(first).active |= own.active;
        } else {
            by_ends.insert((own.from, own.to), item);
        }
    }
    by_ends.into_values().collect()
}

#[derive(Default)]
pub(crate) struct Graph {
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
    pub starts: Vec<usize>,
    /// For each state, if the graph has a shape of its own.
    pub slots: Option<Vec<Slot>>,
}

/// A place among the columns and rows in which states stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot {
    pub column: usize,
    pub row: usize,
}

/// The columns and lines that something takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Extent {
    pub width: usize,
    pub height: usize,
}
