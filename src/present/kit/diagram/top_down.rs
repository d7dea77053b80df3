//! A tree drawn from the top down. Subtrees are pushed together as far as their contours allow,
//! and a parent stands over the middle of its children (Reingold and Tilford 1981).

use super::{Diagram, LONGEST_LABEL, MOST_DRAWN};
use crate::present::kit::canvas::{Canvas, DOWN, UP};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::Line;

/// The blank columns between neighbours.
const GAP: isize = 2;

/// The leftmost and the rightmost column of a subtree at one depth, counted from its root.
#[derive(Clone, Copy)]
struct Extent {
    left: isize,
    right: isize,
}

impl Extent {
    fn centred(width: isize) -> Extent {
        Extent { left: -((width - 1) / 2), right: width / 2 }
    }

    fn moved(self, by: isize) -> Extent {
        Extent { left: self.left + by, right: self.right + by }
    }
}

/// An extent for each depth.
type Contour = Vec<Extent>;

/// Puts subtrees side by side. Gives the column of each, counted from where their parent stands,
/// and their joint contour.
fn side_by_side(subtrees: Vec<Contour>) -> (Vec<isize>, Contour) {
    let mut columns = Vec::new();
    let mut joint = Contour::new();
    for subtree in subtrees {
        let clearances =
            joint.iter().zip(&subtree).map(|(old, new)| old.right - new.left + GAP + 1);
        let column = clearances.max().unwrap_or(0);
        for (depth, extent) in subtree.into_iter().enumerate() {
            match joint.get_mut(depth) {
                Some(known) => known.right = extent.right + column,
                None => joint.push(extent.moved(column)),
            }
        }
        columns.push(column);
    }
    let middle = match columns[..] {
        [] => 0,
        // An operator between its operands hangs straight under the parent.
        [_, centre, _] => centre,
        [.., last] => last / 2,
    };
    let columns = columns.into_iter().map(|column| column - middle).collect();
    (columns, joint.into_iter().map(|extent| extent.moved(-middle)).collect())
}

impl Diagram {
    /// The line of the drawing on which a node stands. Edges take the lines between.
    pub(super) fn line_of(&self, node: usize) -> usize {
        2 * self.depth(node)
    }

    /// The column of the middle of each node.
    pub fn columns(&self, glyphs: Glyphs) -> Vec<usize> {
        // One more node, above the roots, lets a forest be laid out as a tree.
        let top = self.nodes.len();
        let mut children = vec![Vec::new(); top + 1];
        for node in 0..top {
            children[self.parent(node).unwrap_or(top)].push(node);
        }
        let mut contours = vec![Contour::new(); top + 1];
        let mut from_parent = vec![0; top];
        for node in (0..top).rev().chain([top]) {
            let subtrees = children[node].iter().map(|&child| std::mem::take(&mut contours[child]));
            let (columns, mut contour) = side_by_side(subtrees.collect());
            for (&child, column) in children[node].iter().zip(columns) {
                from_parent[child] = column;
            }
            if node != top {
                let width = self.label(node, None).width(glyphs).clamp(1, LONGEST_LABEL);
                contour.insert(0, Extent::centred(width as isize));
            }
            contours[node] = contour;
        }
        let top_column = -contours[top].iter().map(|extent| extent.left).min().unwrap_or(0);
        let mut columns: Vec<usize> = Vec::new();
        for (node, offset) in from_parent.into_iter().enumerate() {
            let above = self.parent(node).map_or(top_column, |parent| columns[parent] as isize);
            columns.push((above + offset) as usize);
        }
        columns
    }

    /// The drawing and the column of each node in it, unless it is too wide.
    pub fn top_down(
        &self,
        selected: Option<usize>,
        width: usize,
        glyphs: Glyphs,
    ) -> Option<(Vec<Line>, Vec<usize>)> {
        if self.nodes.len() > MOST_DRAWN {
            return None;
        }
        let columns = self.columns(glyphs);
        let mut canvas = Canvas::default();
        for (node, &x) in columns.iter().enumerate() {
            let label = self.label(node, selected).clipped(LONGEST_LABEL, glyphs);
            let label_width = label.width(glyphs);
            if x + label_width / 2 >= width {
                return None;
            }
            let y = self.line_of(node);
            if let Some(parent) = self.parent(node) {
                canvas.arms(columns[parent], y - 1, UP, false);
                canvas.across(columns[parent], x, y - 1, false);
                canvas.arms(x, y - 1, DOWN, false);
            }
            canvas.label(x - label_width.saturating_sub(1) / 2, y, label);
        }
        Some((canvas.lines(glyphs), columns))
    }
}
