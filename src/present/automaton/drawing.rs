//! The drawing of an automaton. It is an extra, for where it fits whole and cannot be misread.

use std::rc::Rc;

use super::edges;
use crate::present::kit::graph::{Extent, Picture};
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::scene::Look;

/// The lines for a state and its neighbours, in a graph that is not drawn whole.
const NEIGHBOURHOOD_HEIGHT: usize = 7;

/// What is left for a drawing above the panes that the step is checked from.
pub(super) fn room_above(look: Look) -> Extent {
    let height = edges::lines_for_panes(look).saturating_sub(edges::lines_for_list(look) + FRAME);
    Extent { width: look.width.saturating_sub(FRAME), height }
}

/// It goes by the `finished` automaton, so that the pane does not come and go from step to step.
pub(super) fn pane<'a>(picture: Picture<'a>, finished: &Picture, room: Extent) -> Option<Pane<'a>> {
    let extent = if finished.is_drawn_whole() {
        finished.extent()?
    } else {
        Extent { width: room.width, height: NEIGHBOURHOOD_HEIGHT }
    };
    if extent.width > room.width || extent.height > room.height {
        return None;
    }
    let body = move |view| {
        // A taller viewport would only be filled with margins.
        let body = picture.body(Viewport { height: extent.height, ..view });
        body.whole().keyed([Sign::new("((", "accepting").shown_as("((state))")])
    };
    Some(Pane::new("Drawing", body).wide(extent.width).tall(extent.height).extra())
}

/// For the drawing of an NFA beside the table of a DFA, whose selected state means nothing in it.
pub(super) fn unlinked(pane: Pane) -> Pane {
    let linked = pane.body.clone();
    let body = move |view| -> Body { linked(Viewport { selection: None, ..view }).unlinked() };
    Pane { body: Rc::new(body), ..pane }
}

pub(super) fn above<'a>(drawing: Option<Pane<'a>>, panes: Layout<'a>) -> Layout<'a> {
    match drawing {
        Some(drawing) => arranged!(Stacked: drawing, panes),
        None => panes,
    }
}
