//! The plans that a view has made, and the panes that draw by them.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::picture::Picture;
use super::{Extent, Plan, neighbourhood};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::Link;

/// A terminal that is being resized asks for a new plan at every size.
const MOST_KEPT: usize = 64;
/// What the pane of a state and its neighbours asks for.
const NEIGHBOURHOOD: Extent = Extent { width: 60, height: 7 };

/// The name of a graph, and the room for it if that is bounded.
type Key = (String, Option<Extent>, Glyphs);

#[derive(Default)]
pub(crate) struct Plans {
    known: RefCell<FxHashMap<Key, Option<Rc<Plan>>>>,
    /// Has the user asked for a drawing in place of the other panes?
    pub is_preferred: bool,
}

impl Plans {
    /// `name` tells the `finished` graph from the others of the view.
    pub fn within(&self, name: &str, finished: &Picture, room: Extent) -> Option<Rc<Plan>> {
        let margins = 2 * finished.margin();
        let width = room.width.checked_sub(margins)?;
        let room = Extent { width, height: room.height.checked_sub(margins)? };
        self.remembered((name.into(), Some(room), finished.glyphs), || {
            Plan::within(&finished.sketch()?, room)
        })
    }

    /// A plan for a pane that scrolls.
    pub fn at_large(&self, name: &str, finished: &Picture) -> Option<Rc<Plan>> {
        self.remembered((name.into(), None, finished.glyphs), || {
            Plan::at_large(&finished.sketch()?)
        })
    }

    fn remembered(&self, key: Key, make: impl FnOnce() -> Option<Plan>) -> Option<Rc<Plan>> {
        let mut known = self.known.borrow_mut();
        if known.len() >= MOST_KEPT {
            known.clear();
        }
        known.entry(key).or_insert_with(|| make().map(Rc::new)).clone()
    }
}

impl<'a> Picture<'a> {
    /// A pane in which all of it has to be in view.
    pub fn whole_pane(self, name: &'static str, plan: Rc<Plan>) -> Pane<'a> {
        let pane = self.pane(name, Some(plan));
        let body = pane.body.clone();
        Pane { body: Rc::new(move |view| body(view).whole()), ..pane }
    }

    /// A pane that scrolls with the step. With no plan, it shows a state and its neighbours.
    pub fn pane(self, name: &'static str, plan: Option<Rc<Plan>>) -> Pane<'a> {
        let signs = [
            Sign::new("((", "accepting").shown_as("(( ))"),
            Sign::new("┼", "lines that cross"),
            Sign::new("┄", "the new fragment").shown_as("┄┄"),
        ];
        let Some(plan) = plan else {
            let body = move |view: Viewport| {
                let selected = view.state().filter(|&state| state < self.count());
                neighbourhood::body(&self, self.focus(selected), view)
            };
            let pane = Pane::new(name, body).keyed(signs);
            return pane.wide(NEIGHBOURHOOD.width).tall(NEIGHBOURHOOD.height);
        };
        let margins = 2 * self.margin();
        let Extent { width, height } = plan.extent;
        // A body is asked for several times a frame.
        let usual = Rc::new(self.paint(&plan, None));
        let body = move |view: Viewport| {
            let painting = match view.state() {
                Some(state) if state < self.count() => Rc::new(self.paint(&plan, Some(state))),
                _ => usual.clone(),
            };
            let drawing = Body::drawing(painting.lines.clone(), Some(painting.focus), view);
            Body { stops: (0..self.count()).map(Link::State).collect(), ..drawing }
        };
        Pane::new(name, body).keyed(signs).wide(width + margins).tall(height + margins)
    }
}
