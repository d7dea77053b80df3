//! Trees, drawn from the top down where they fit, and as an outline where they do not.

use std::rc::Rc;

use super::canvas::{Canvas, DOWN, UP};
use super::glyphs::Glyphs;
use super::text::{Line, Link, Mark, Role, styled};
use crate::present::scene::{Body, Row, Viewport};
use crate::source::Span;

/// More nodes than this are never laid out from the top down.
pub(crate) const MOST_DRAWN: usize = 400;
const LONGEST_LABEL: usize = 30;

#[derive(Clone)]
pub(crate) struct Label {
    pub text: Box<str>,
    pub role: Role,
    pub mark: Mark,
    pub span: Span,
}

impl Label {
    pub fn new(role: Role, text: impl Into<Box<str>>, span: Span) -> Label {
        Label { text: text.into(), role, mark: Mark::None, span }
    }

    pub fn marked_if(self, condition: bool, mark: Mark) -> Label {
        if condition { Label { mark, ..self } } else { self }
    }
}

pub(crate) struct Node {
    pub label: Label,
    parent: u32,
    pub depth: u32,
    pub is_last: bool,
}

/// One or more trees, with each node before its children.
#[derive(Default)]
pub(crate) struct Diagram {
    pub nodes: Vec<Node>,
}

impl Diagram {
    /// `expand` gives the label and the children of a node. Past `most` nodes, `…` stands for the rest.
    pub fn build<Id>(
        roots: Vec<Id>,
        most: usize,
        mut expand: impl FnMut(Id) -> (Label, Vec<Id>),
    ) -> Diagram {
        let siblings = |ids: Vec<Id>, parent: u32, depth: u32| {
            ids.into_iter()
                .rev()
                .enumerate()
                .map(move |(from_end, id)| (id, parent, depth, from_end == 0))
        };
        let (mut nodes, mut pending): (Vec<Node>, Vec<_>) =
            (Vec::new(), siblings(roots, u32::MAX, 0).collect());
        while let Some((id, parent, depth, is_last)) = pending.pop() {
            let (label, children) = expand(id);
            let (index, span) = (nodes.len() as u32, label.span);
            nodes.push(Node { label, parent, depth, is_last });
            if nodes.len() < most {
                pending.extend(siblings(children, index, depth + 1));
            } else if !children.is_empty() {
                nodes.push(Node {
                    label: Label::new(Role::Faint, "…", span),
                    parent: index,
                    depth: depth + 1,
                    is_last: true,
                });
            }
        }
        Diagram { nodes }
    }

    pub fn parent(&self, node: usize) -> Option<usize> {
        Some(self.nodes[node].parent as usize).filter(|&parent| parent < node)
    }

    /// The innermost node that covers `span`.
    fn node_at(&self, span: Span) -> Option<usize> {
        let last_begun = self
            .nodes
            .partition_point(|node| node.label.span.start() <= span.start())
            .checked_sub(1);
        std::iter::successors(last_begun, |&node| self.parent(node))
            .find(|&node| self.nodes[node].label.span.contains(span))
    }

    fn label(&self, node: usize, selected: Option<usize>) -> Line {
        let Label { text, role, mark, span } = &self.nodes[node].label;
        Line::default()
            .and(*role, text)
            .marked(if selected == Some(node) { Mark::Changed } else { *mark })
            .linked(Link::Text(*span))
    }

    /// The column of the middle of each node. Subtrees are pushed together as far as their outlines
    /// allow, and a parent stands over the middle of its children (Reingold and Tilford 1981).
    pub fn columns(&self, glyphs: Glyphs) -> Vec<usize> {
        const GAP: isize = 2;
        let count = self.nodes.len();
        // For each subtree, its leftmost and rightmost column at each depth, counted from its root.
        let mut outlines: Vec<Vec<(isize, isize)>> = vec![Vec::new(); count + 1];
        let (mut offsets, mut children) = (vec![0; count], vec![Vec::new(); count + 1]);
        (0..count).for_each(|node| children[self.parent(node).unwrap_or(count)].push(node));
        for node in (0..count).rev().chain([count]) {
            let mut joint: Vec<(isize, isize)> = Vec::new();
            for &child in &children[node] {
                let outline = std::mem::take(&mut outlines[child]);
                offsets[child] = joint
                    .iter()
                    .zip(&outline)
                    .map(|(left, right)| left.1 - right.0 + GAP + 1)
                    .max()
                    .unwrap_or(0);
                for (depth, (left, right)) in outline
                    .into_iter()
                    .map(|(left, right)| (left + offsets[child], right + offsets[child]))
                    .enumerate()
                {
                    match joint.get_mut(depth) {
                        Some(known) => known.1 = right,
                        None => joint.push((left, right)),
                    }
                }
            }
            let middle = match children[node][..] {
                [_, centre, _] => offsets[centre],
                _ => children[node].last().map_or(0, |&last| offsets[last] / 2),
            };
            children[node].iter().for_each(|&child| offsets[child] -= middle);
            let width = if node < count {
                self.label(node, None).width(glyphs).clamp(1, LONGEST_LABEL) as isize
            } else {
                1
            };
            outlines[node] = std::iter::once((-((width - 1) / 2), width / 2))
                .chain(joint.into_iter().map(|(left, right)| (left - middle, right - middle)))
                .collect();
        }
        let margin = -outlines[count].iter().skip(1).map(|edges| edges.0).min().unwrap_or(0);
        let mut columns: Vec<isize> = Vec::new();
        (0..count).for_each(|node| {
            columns.push(offsets[node] + self.parent(node).map_or(margin, |parent| columns[parent]))
        });
        columns.into_iter().map(|column| column as usize).collect()
    }

    /// The drawing and where each node is in it, unless it is too wide.
    pub fn top_down(
        &self,
        selected: Option<usize>,
        width: usize,
        glyphs: Glyphs,
    ) -> Option<(Vec<Line>, Vec<usize>)> {
        let columns = (self.nodes.len() <= MOST_DRAWN).then(|| self.columns(glyphs))?;
        let labels: Vec<Line> = (0..self.nodes.len())
            .map(|node| self.label(node, selected).clipped(LONGEST_LABEL, glyphs))
            .collect();
        labels
            .iter()
            .zip(&columns)
            .all(|(label, column)| column + label.width(glyphs) / 2 < width)
            .then_some(())?;
        let mut canvas = Canvas::default();
        for (node, label) in labels.into_iter().enumerate() {
            let (x, y) = (columns[node], 2 * self.nodes[node].depth as usize);
            if let Some(parent) = self.parent(node) {
                canvas.arms(columns[parent], y - 1, UP, false);
                canvas.across(columns[parent], x, y - 1, false);
                canvas.arms(x, y - 1, DOWN, false);
            }
            canvas.label(x - label.width(glyphs).saturating_sub(1) / 2, y, label);
        }
        Some((canvas.lines(glyphs), columns))
    }

    /// A row of the outline. Guides for the first `hidden` levels are left out, and so are any beyond `most`.
    pub fn outline_row(
        &self,
        node: usize,
        selected: Option<usize>,
        hidden: usize,
        most: usize,
        glyphs: Glyphs,
    ) -> Line {
        let depth = self.nodes[node].depth as usize;
        let shown = depth.saturating_sub(hidden).min(most);
        // As corners, these two would become `+`, which is also a label.
        let (mut guides, branches) =
            (Vec::new(), if glyphs == Glyphs::Ascii { ["|-", "`-"] } else { ["├ ", "╰ "] });
        for (level, above) in
            std::iter::successors(Some(node), |&node| self.parent(node)).take(shown).enumerate()
        {
            guides.push(
                [branches, ["│ ", "  "]][level.min(1)][usize::from(self.nodes[above].is_last)],
            );
        }
        guides.reverse();
        let omitted =
            if shown < depth { format!("{:>3}… ", depth - shown) } else { String::new() };
        styled![Faint omitted, Faint guides.concat()].then(self.label(node, selected))
    }

    /// For printing. A label is cut short only in a drawing, so a tree with a long one is an outline.
    pub fn text(&self, glyphs: Glyphs) -> impl Iterator<Item = Line> {
        let drawn = self
            .top_down(None, 100, glyphs)
            .filter(|_| self.nodes.iter().all(|node| node.label.text.len() <= LONGEST_LABEL));
        let outlined = if drawn.is_some() { 0 } else { self.nodes.len() };
        drawn
            .into_iter()
            .flat_map(|drawn| drawn.0)
            .chain((0..outlined).map(move |node| self.outline_row(node, None, 0, 24, glyphs)))
    }

    /// With `follow`, the node under the selection is marked; otherwise the marks are those of the labels.
    pub fn body<'a>(self: Rc<Self>, view: Viewport, follow: bool) -> Body<'a> {
        let selected = view.span().filter(|_| follow).and_then(|span| self.node_at(span));
        let marked =
            || self.nodes.iter().take(20_000).position(|node| node.label.mark == Mark::Changed);
        let focus = selected.or_else(|| if follow { None } else { marked() });
        if let Some((lines, columns)) = self.top_down(selected, view.width, view.glyphs) {
            let stops = self.nodes.iter().map(|node| Link::Text(node.label.span)).collect();
            return Body {
                stops,
                ..Body::drawing(
                    lines,
                    focus.map(|node| (columns[node], 2 * self.nodes[node].depth as usize)),
                    view,
                )
            };
        }
        let most = (view.width.saturating_sub(10) / 2).max(2);
        // Levels are hidden only when the focus would not fit, and then enough to pay for saying so.
        let hidden = focus
            .map(|node| self.nodes[node].depth as usize)
            .filter(|&depth| depth > most)
            .map_or(0, |depth| depth + 4 - most);
        let rows = self.nodes.len();
        Body::new(rows, move |node| {
            Row::from(self.outline_row(node, selected, hidden, most, view.glyphs))
                .at(self.nodes[node].label.span)
        })
        .showing(focus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_is_drawn_from_the_top_down_or_as_an_outline() {
        let shape = |id: usize| {
            (
                Label::new(Role::Plain, ["+", "1", "*", "2", "three"][id], Span::default()),
                [vec![1, 2], vec![], vec![3, 4], vec![], vec![]][id].clone(),
            )
        };
        let diagram = Diagram::build(vec![0], usize::MAX, shape);
        let text = |lines: Vec<Line>| lines.iter().map(Line::plain).collect::<Vec<_>>();
        assert_eq!(
            text(diagram.text(crate::present::kit::glyphs::Glyphs::Unicode).collect()),
            [" +", "╭┴─╮", "1  *", " ╭─┴──╮", " 2  three"]
        );
        assert!(diagram.top_down(None, 8, crate::present::kit::glyphs::Glyphs::Unicode).is_none());
        assert_eq!(
            text(
                (0..5)
                    .map(|node| diagram.outline_row(
                        node,
                        None,
                        0,
                        9,
                        crate::present::kit::glyphs::Glyphs::Unicode
                    ))
                    .collect()
            ),
            ["+", "├ 1", "╰ *", "  ├ 2", "  ╰ three"]
        );
    }
}
