//! The scene that every stage has: the pattern, and under it a graph beside or above a table.

use super::automata::Automata;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::graph::{Extent, Picture};
use crate::present::kit::layout::{Layout, Size, split};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::Link;
use crate::present::regex::pattern;
use crate::present::scene::{Look, Scene};
use crate::source::Span;
use crate::source::escape::counted;
use crate::timeline::automaton::Kind;

/// The columns or lines that the border of a pane takes.
pub(super) const BORDER: usize = 2;
/// The lines for a graph that is not drawn whole.
const NEIGHBOURHOOD_HEIGHT: usize = 7;
/// The columns that a table needs to stand beside the graph.
const TABLE_WIDTH: usize = 32;
/// Derivatives are too long for a table that has only half of a small screen.
const DERIVATIVE_TABLE_WIDTH: usize = 56;
const DERIVATIVE_TABLE_PERCENT: usize = 45;

pub(super) struct Exhibit<'a> {
    /// That of the graph's pane.
    pub name: &'static str,
    pub picture: Picture<'a>,
    pub table: Pane<'a>,
    pub explanation: Explanation,
    /// The character of the string that is being read.
    pub reading: Option<Span>,
}

impl<'a> Exhibit<'a> {
    /// The layout goes by the `finished` automaton, so that it does not change from step to step.
    pub fn scene(self, automata: Automata<'a>, finished: Kind, look: Look) -> Scene<'a> {
        self.scene_with_table_width(automata, finished, TABLE_WIDTH, look)
    }

    /// The same for a table that has a column of derivatives.
    pub fn scene_of_derivatives(self, automata: Automata<'a>, look: Look) -> Scene<'a> {
        let width = DERIVATIVE_TABLE_WIDTH.max(look.width * DERIVATIVE_TABLE_PERCENT / 100);
        self.scene_with_table_width(automata, Kind::Derivative, width, look)
    }

    fn scene_with_table_width(
        self,
        automata: Automata<'a>,
        finished: Kind,
        table_width: usize,
        look: Look,
    ) -> Scene<'a> {
        let Exhibit { name, picture, table, explanation, reading } = self;
        // Of a large graph, the selected state is the one on show.
        let selected = if picture.is_drawn_whole() { None } else { picture.last_active() };
        let caption = counted(picture.count(), "state");
        let graph = Pane::new(name, move |view| graph_body(&picture, view));
        let graph = graph.active(true).captioned(caption);

        let whole = automata.picture(finished, look.glyphs).ok().and_then(|whole| whole.extent());
        let extent = whole.unwrap_or(Extent { width: look.width, height: NEIGHBOURHOOD_HEIGHT });
        let layout = arranged(graph, extent, table, table_width, look);
        Scene {
            banner: pattern::banner(automata.pattern, &automata.timeline.text, reading, look),
            selection: selected.map(Link::State),
            ..Scene::new(layout, explanation)
        }
    }
}

fn graph_body<'a>(picture: &Picture, view: Viewport) -> Body<'a> {
    if picture.count() == 0 {
        return Body::note("There are no states but the dead one: nothing is accepted.", view);
    }
    picture.body(view)
}

/// Side by side if both fit, and else with the graph on top.
fn arranged<'a>(
    graph: Pane<'a>,
    extent: Extent,
    table: Pane<'a>,
    table_width: usize,
    look: Look,
) -> Layout<'a> {
    let needed_width = extent.width + BORDER;
    if needed_width + table_width <= look.width {
        let width = (look.width / 2).clamp(needed_width, look.width - table_width);
        split!(Beside: Size::Fixed(width) => graph, Size::Share(1) => table)
    } else {
        let height = (extent.height + BORDER).clamp(look.height / 3, look.height / 2);
        split!(Stacked: Size::Fixed(height) => graph, Size::Share(1) => table)
    }
}
