//! A tree as an outline: a row a node, indented under its parent. Any tree fits this way.

use std::rc::Rc;

use super::{Diagram, PRINTED_LEVELS, Visit};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Row, Viewport};
use crate::present::kit::text::{Line, Role};

const LEVEL_WIDTH: usize = 2;
/// The columns that are kept for a label, however deep it is.
const LABEL_ROOM: usize = 10;
/// Once any levels are hidden, so many more are, to pay for the count that stands in their place.
const LEVELS_FOR_COUNT: usize = 4;

/// What stands right before a node. In ASCII a corner would be `+`, which is also a label.
fn branch(is_last: bool, glyphs: Glyphs) -> &'static str {
    match (glyphs, is_last) {
        (Glyphs::Unicode, false) => "├ ",
        (Glyphs::Unicode, true) => "╰ ",
        (Glyphs::Ascii, false) => "|-",
        (Glyphs::Ascii, true) => "`-",
    }
}

/// `are_last` tells of a node, and then of each ancestor that gets a guide, if it is a last child.
fn indentation(depth: usize, are_last: impl Iterator<Item = bool>, glyphs: Glyphs) -> Line {
    let guide = |(above, is_last)| match (above, is_last) {
        (0, _) => branch(is_last, glyphs),
        (_, true) => "  ",
        (_, false) => "│ ",
    };
    let mut guides: Vec<&str> = are_last.enumerate().map(guide).collect();
    guides.reverse();
    let mut row = Line::default();
    if guides.len() < depth {
        row.push(Role::Faint, &format!("{:>3}… ", depth - guides.len()));
    }
    row.and(Role::Faint, guides.concat())
}

/// For a tree that is too large to keep.
pub(crate) fn printed_outline(
    visits: impl Iterator<Item = Visit>,
    glyphs: Glyphs,
) -> impl Iterator<Item = Line> {
    let mut are_last = Vec::new();
    visits.map(move |Visit { label, depth, is_last, .. }| {
        let depth = depth as usize;
        are_last.truncate(depth);
        are_last.push(is_last);
        let shown = are_last.iter().rev().copied().take(depth.min(PRINTED_LEVELS));
        indentation(depth, shown, glyphs).and(label.role, label.text)
    })
}

impl Diagram {
    /// Guides for the first `hidden` levels are left out, and so are any beyond `most`.
    pub fn outline_row(
        &self,
        node: usize,
        selected: Option<usize>,
        hidden: usize,
        most: usize,
        glyphs: Glyphs,
    ) -> Line {
        let depth = self.depth(node);
        let shown = depth.saturating_sub(hidden).min(most);
        let are_last = self.ancestors(node).take(shown).map(|above| self.nodes[above].is_last);
        indentation(depth, are_last, glyphs).then(self.label(node, selected))
    }

    pub(super) fn outline<'a>(
        self: Rc<Self>,
        selected: Option<usize>,
        focus: Option<usize>,
        view: Viewport,
    ) -> Body<'a> {
        let most = (view.width.saturating_sub(LABEL_ROOM) / LEVEL_WIDTH).max(2);
        let focus_depth = focus.map_or(0, |node| self.depth(node));
        let hidden = if focus_depth > most { focus_depth - most + LEVELS_FOR_COUNT } else { 0 };
        let rows = self.nodes.len();
        let row = move |node| {
            let line = self.outline_row(node, selected, hidden, most, view.glyphs);
            Row::from(line).at(self.nodes[node].label.span)
        };
        Body::new(rows, row).showing(focus)
    }
}
