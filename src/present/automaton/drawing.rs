//! Where the drawing of an automaton goes: beside the other panes or above them if it fits whole,
//! and else in what room a large screen has left.

use std::rc::Rc;

use crate::present::kit::graph::{Extent, Picture, Plan, Plans};
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::scene::Look;

/// What the header, the banner, a short working and the footer take of the screen.
const LINES_ROUND_PANES: usize = 10;
/// In fewer lines, edges are squeezed past reading.
const FEWEST_ABOVE: usize = 5;
/// A drawing that scrolls is not worth fewer lines.
const FEWEST_SCROLLING: usize = 9;

pub(super) struct Drawing<'a> {
    pub plans: &'a Plans,
    /// Tells it from the other automata of the view.
    pub caption: &'static str,
    /// The plan goes by this, so that nothing moves from step to step.
    pub finished: Picture<'a>,
    pub look: Look<'a>,
}

/// A place for the drawing, in which it can stand in for lists of edges.
pub(super) enum Fit {
    Beside(Rc<Plan>),
    Above(Rc<Plan>),
    /// The user has asked for nothing else.
    Alone(Option<Rc<Plan>>),
}

impl<'a> Drawing<'a> {
    /// The inside of a pane that has the screen to itself.
    fn room(&self) -> Extent {
        let height = self.look.height.saturating_sub(LINES_ROUND_PANES + FRAME);
        Extent { width: self.look.width.saturating_sub(FRAME), height }
    }

    fn within(&self, width: usize, height: usize) -> Option<Rc<Plan>> {
        self.plans.within(self.caption, &self.finished, Extent { width, height })
    }

    fn at_large(&self) -> Option<Rc<Plan>> {
        self.plans.at_large(self.caption, &self.finished)
    }

    /// `rest` is what the other panes need, frames included.
    pub fn fit(&self, rest: Extent) -> Option<Fit> {
        let Extent { width, height } = self.room();
        if self.plans.is_preferred {
            return Some(Fit::Alone(self.within(width, height).or_else(|| self.at_large())));
        }
        let beside = || self.within(width.checked_sub(rest.width)?, height).map(Fit::Beside);
        let lines = height.saturating_sub(rest.height);
        let is_cramped = lines < FEWEST_ABOVE;
        let above = || if is_cramped { None } else { self.within(width, lines).map(Fit::Above) };
        // Thompson's NFA is long and low.
        if self.finished.has_a_shape() { above().or_else(beside) } else { beside().or_else(above) }
    }

    pub fn with(&self, fit: Fit, picture: Picture<'a>, rest: impl Into<Layout<'a>>) -> Layout<'a> {
        let whole =
            |picture: Picture<'a>, plan| picture.whole_pane(NAME, plan).captioned(self.caption);
        let rest = rest.into();
        match fit {
            Fit::Beside(plan) => arranged!(Beside: whole(picture, plan), rest),
            Fit::Above(plan) => arranged!(Stacked: whole(picture, plan), rest),
            Fit::Alone(plan) => {
                picture.pane(NAME, plan).captioned(self.caption).active(true).into()
            }
        }
    }

    /// For a drawing that does not fit: it scrolls above `rest`, which takes so many lines.
    pub fn over(&self, picture: Picture<'a>, rest: Layout<'a>, lines: usize) -> Layout<'a> {
        if self.room().height < lines + FEWEST_SCROLLING || self.finished.count() == 0 {
            return rest;
        }
        arranged!(Stacked: picture.pane(NAME, self.at_large()).captioned(self.caption).extra(), rest)
    }

    /// Wherever it goes best, where `rest` is the same with it and without.
    pub fn added_to(&self, picture: Picture<'a>, rest: Layout<'a>, needs: Extent) -> Layout<'a> {
        match self.fit(needs) {
            // It gives way to a long working.
            Some(Fit::Above(plan)) if self.finished.count() > 0 => {
                let drawing = picture.whole_pane(NAME, plan).captioned(self.caption);
                arranged!(Stacked: drawing.extra(), rest)
            }
            Some(fit) if self.finished.count() > 0 => self.with(fit, picture, rest),
            _ => self.over(picture, rest, needs.height),
        }
    }
}

const NAME: &str = "Drawing";

/// For the drawing of an NFA beside the table of a DFA, whose selected state means nothing in it.
pub(super) fn unlinked(mut layout: Layout) -> Layout {
    if let Layout::Beside(parts) | Layout::Stacked(parts) = &mut layout
        && let Some(Layout::Pane(pane)) = parts.first_mut()
        && pane.name == NAME
    {
        let linked = pane.body.clone();
        let body = move |view| -> Body { linked(Viewport { selection: None, ..view }).unlinked() };
        *pane = Pane { name: "NFA", caption: String::new(), body: Rc::new(body), ..pane.clone() };
    }
    layout
}
