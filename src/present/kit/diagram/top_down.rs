//! A tree drawn from the top down. Subtrees are pushed together as far as their contours allow,
//! and a parent stands over the middle of its children (Reingold and Tilford 1981).

use super::{Diagram, LONGEST_LABEL, MOST_DRAWN};
use crate::present::kit::canvas::{Canvas, DOWN, UP};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::Line;

/// The blank columns between neighbours, and the fewest that will do.
const GAP: isize = 2;
const TIGHT_GAP: isize = 1;

/// Where the edges from a node to its children run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edges {
    /// On a line of their own.
    Below,
    /// Out of the sides of its label, as in `╭─S─╮`, which halves the height.
    Beside,
}

impl Edges {
    pub fn line_at(self, depth: usize) -> usize {
        match self {
            Edges::Below => 2 * depth,
            Edges::Beside => depth,
        }
    }
}

/// Where the nodes of a drawing stand.
pub(super) struct Plan {
    pub edges: Edges,
    /// The column of the middle of each node.
    pub columns: Vec<usize>,
    pub width: usize,
    pub height: usize,
}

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
fn side_by_side(subtrees: Vec<Contour>, gap: isize) -> (Vec<isize>, Contour) {
    let mut columns = Vec::new();
    let mut joint = Contour::new();
    for subtree in subtrees {
        let clearances =
            joint.iter().zip(&subtree).map(|(old, new)| old.right - new.left + gap + 1);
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

/// Puts a node with a label so wide on top of the `contour` of its children, which stand in
/// `columns`.
fn crowned(mut contour: Contour, width: usize, columns: &[isize], edges: Edges) -> Contour {
    let mut own = Extent::centred(width as isize);
    if edges == Edges::Beside {
        match (columns.first(), columns.last()) {
            (Some(&first), Some(&last)) => {
                own = Extent { left: own.left.min(first), right: own.right.max(last) };
            }
            // Whatever stood right under a leaf would be taken for its child.
            _ => contour.push(own),
        }
    }
    contour.insert(0, own);
    contour
}

impl Diagram {
    /// The column of the middle of each node.
    pub fn columns(&self, glyphs: Glyphs) -> Vec<usize> {
        self.plan(Edges::Below, GAP, glyphs).columns
    }

    /// The columns in which it can be drawn in so many lines, or scroll as a drawing.
    pub fn least_width(&self, height: usize, glyphs: Glyphs) -> Option<usize> {
        Some(self.plan(self.edges_for(height)?, TIGHT_GAP, glyphs).width)
    }

    /// The airiest drawing that is at most `width` wide. It may still be taller than `height`.
    pub(super) fn plan_within(&self, width: usize, height: usize, glyphs: Glyphs) -> Option<Plan> {
        let edges = self.edges_for(height)?;
        let mut plans = [GAP, TIGHT_GAP].into_iter().map(|gap| self.plan(edges, gap, glyphs));
        plans.find(|plan| plan.width <= width)
    }

    /// For printing, where the height is no object.
    pub(super) fn airy_plan(&self, glyphs: Glyphs) -> Option<Plan> {
        Some(self.plan(self.edges_for(usize::MAX)?, GAP, glyphs))
    }

    /// `None` if it has too many nodes to be drawn.
    fn edges_for(&self, height: usize) -> Option<Edges> {
        if self.nodes.len() > MOST_DRAWN {
            return None;
        }
        let has_room = Edges::Below.line_at(self.greatest_depth()) < height;
        Some(if has_room { Edges::Below } else { Edges::Beside })
    }

    fn greatest_depth(&self) -> usize {
        self.nodes.iter().map(|node| node.depth as usize).max().unwrap_or(0)
    }

    fn plan(&self, edges: Edges, gap: isize, glyphs: Glyphs) -> Plan {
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
            let (columns, mut contour) = side_by_side(subtrees.collect(), gap);
            for (&child, &column) in children[node].iter().zip(&columns) {
                from_parent[child] = column;
            }
            if node != top {
                let width = self.label(node, None).width(glyphs).clamp(1, LONGEST_LABEL);
                contour = crowned(contour, width, &columns, edges);
            }
            contours[node] = contour;
        }
        let left = contours[top].iter().map(|extent| extent.left).min().unwrap_or(0);
        let right = contours[top].iter().map(|extent| extent.right).max().unwrap_or(0);
        let mut columns: Vec<usize> = Vec::new();
        for (node, offset) in from_parent.into_iter().enumerate() {
            let above = self.parent(node).map_or(-left, |parent| columns[parent] as isize);
            columns.push((above + offset) as usize);
        }
        let height = edges.line_at(self.greatest_depth()) + 1;
        Plan { edges, columns, width: (right - left + 1) as usize, height }
    }

    pub(super) fn draw(&self, plan: &Plan, selected: Option<usize>, glyphs: Glyphs) -> Vec<Line> {
        let mut canvas = Canvas::default();
        for (node, &x) in plan.columns.iter().enumerate() {
            let y = plan.edges.line_at(self.depth(node));
            if let Some(parent) = self.parent(node) {
                // Where the edges run beside the parent, its label hides their upward arm.
                canvas.arms(plan.columns[parent], y - 1, UP, false);
                canvas.across(plan.columns[parent], x, y - 1, false);
                canvas.arms(x, y - 1, DOWN, false);
            }
            let label = self.label(node, selected).clipped(LONGEST_LABEL, glyphs);
            canvas.label(x - label.width(glyphs).saturating_sub(1) / 2, y, label);
        }
        canvas.lines(glyphs)
    }
}
