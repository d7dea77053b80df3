//! One state of a large graph, with the edges that arrive on its left and those that leave on its
//! right.

use super::picture::{Arrow, Picture};
use crate::present::kit::canvas::stroke;
use crate::present::kit::pane::{Body, Viewport};
use crate::present::kit::text::{Line, styled};
use crate::source::escape::grouped;

pub(super) fn body<'b>(picture: &Picture, state: usize, view: Viewport) -> Body<'b> {
    let most_arriving = view.height.saturating_sub(2).max(2);
    let arriving = arriving(picture, state, most_arriving);
    let mut leaving = Vec::new();
    for arrow in picture.graph.leaving(state) {
        leaving.push(drawn(picture, &arrow).then(picture.node(arrow.edge.to, None)));
    }

    let centre = picture.node(state, Some(state));
    let below_centre = Line::blanks(centre.width(view.glyphs));
    let left_width = arriving.iter().map(|line| line.width(view.glyphs)).max().unwrap_or(0);
    let mut lines = Vec::new();
    for index in 0..arriving.len().max(leaving.len()).max(1) {
        let left = arriving.get(index).cloned().unwrap_or_default();
        let middle = if index == 0 { &centre } else { &below_centre };
        let right = leaving.get(index).cloned().unwrap_or_default();
        lines.push(left.right_aligned(left_width, view.glyphs).then(middle.clone()).then(right));
    }

    let count = grouped(picture.count());
    let note = format!("One of {count} states. Select another in a list or table.");
    let mut header = vec![styled![Faint note]];
    header.extend(picture.graph.state(state).notes.iter().map(|item| styled![Plain item]));
    Body { header, ..Body::drawing(lines, Some((left_width, 0)), view) }
}

/// A line for each edge that leads to `state`, in at most `most` lines.
fn arriving(picture: &Picture, state: usize, most: usize) -> Vec<Line> {
    let sources = (0..picture.count()).filter(|&from| picture.graph.leads(from, state));
    let mut lines = Vec::new();
    for from in sources.take(most + 1) {
        for arrow in picture.graph.leaving(from) {
            if arrow.edge.to == state {
                lines.push(picture.node(from, None).then(drawn(picture, &arrow)));
            }
        }
    }
    if lines.len() > most {
        lines.truncate(most - 1);
        lines.push(styled![Faint "… and more "]);
    }
    lines
}

fn drawn(picture: &Picture, arrow: &Arrow) -> Line {
    let active = arrow.edge.active;
    stroke(" ─", active).then(picture.label(arrow)).then(stroke("─▶ ", active))
}
