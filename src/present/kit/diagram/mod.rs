//! Trees, drawn from the top down where they fit, and as an outline where they do not.

mod outline;
mod top_down;

use std::ops::Range;
use std::rc::Rc;

use compact_str::CompactString;

use super::glyphs::Glyphs;
use super::text::{Line, Link, Mark, Role};
use crate::present::kit::pane::{Body, Viewport};
use crate::source::Span;
pub(crate) use outline::printed_outline;

/// More nodes than this are never laid out from the top down.
pub(crate) const MOST_DRAWN: usize = 400;
/// In a drawing, a longer label is cut short.
const LONGEST_LABEL: usize = 30;
/// The columns that a printed drawing may take.
const PRINTED_WIDTH: usize = 100;
/// The levels that a printed outline indents.
const PRINTED_LEVELS: usize = 24;
/// So that a frame does not cost the whole tree, only so many nodes are searched for a mark.
const MOST_SEARCHED: usize = 20_000;

#[derive(Clone)]
pub(crate) struct Label {
    pub text: CompactString,
    pub role: Role,
    pub mark: Mark,
    pub span: Span,
}

impl Label {
    pub fn new(role: Role, text: impl Into<CompactString>, span: Span) -> Label {
        Label { text: text.into(), role, mark: Mark::None, span }
    }

    pub fn marked_if(self, condition: bool, mark: Mark) -> Label {
        if condition { Label { mark, ..self } } else { self }
    }
}

pub(crate) struct Node {
    pub label: Label,
    /// [`NO_PARENT`] for a root. An `Option` would make a tree of millions of nodes larger.
    parent: u32,
    pub depth: u32,
    /// Is it the last child of its parent?
    pub is_last: bool,
}

const NO_PARENT: u32 = u32::MAX;

/// One or more trees, with each node before its children.
#[derive(Default)]
pub(crate) struct Diagram {
    pub nodes: Vec<Node>,
}

/// A node as a walk comes to it.
pub(crate) struct Visit {
    pub label: Label,
    pub depth: u32,
    /// Is it the last child of its parent?
    is_last: bool,
    /// Does it have children that the walk leaves out?
    is_cut: bool,
}

/// Each node before its children, without a tree being kept. `expand` gives the label and the
/// children of a node. Past `most` nodes, it goes into no more children.
pub(crate) fn walk<Id>(
    roots: Vec<Id>,
    most: usize,
    mut expand: impl FnMut(Id) -> (Label, Vec<Id>),
) -> impl Iterator<Item = Visit> {
    let mut pending: Vec<(Id, u32)> = roots.into_iter().rev().map(|root| (root, 0)).collect();
    let mut visited = 0;
    std::iter::from_fn(move || {
        let (id, depth) = pending.pop()?;
        let is_last = pending.last().is_none_or(|&(_, next)| next < depth);
        let (label, children) = expand(id);
        visited += 1;
        let is_cut = visited >= most && !children.is_empty();
        if !is_cut {
            pending.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
        }
        Some(Visit { label, depth, is_last, is_cut })
    })
}

impl Diagram {
    /// Of a [`walk`], with `…` for what that leaves out.
    pub fn build<Id>(
        roots: Vec<Id>,
        most: usize,
        expand: impl FnMut(Id) -> (Label, Vec<Id>),
    ) -> Diagram {
        Diagram::of(walk(roots, most, expand))
    }

    pub fn of(visits: impl Iterator<Item = Visit>) -> Diagram {
        let mut nodes = Vec::new();
        let mut path: Vec<u32> = Vec::new();
        for Visit { label, depth, is_last, is_cut } in visits {
            path.truncate(depth as usize);
            let index = nodes.len() as u32;
            let span = label.span;
            nodes.push(Node {
                label,
                parent: path.last().copied().unwrap_or(NO_PARENT),
                depth,
                is_last,
            });
            path.push(index);
            if is_cut {
                let label = Label::new(Role::Faint, "…", span);
                nodes.push(Node { label, parent: index, depth: depth + 1, is_last: true });
            }
        }
        Diagram { nodes }
    }

    pub fn parent(&self, node: usize) -> Option<usize> {
        match self.nodes[node].parent {
            NO_PARENT => None,
            parent => Some(parent as usize),
        }
    }

    /// The node itself, its parent, and so on up to its root.
    fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.parent(node))
    }

    fn depth(&self, node: usize) -> usize {
        self.nodes[node].depth as usize
    }

    /// The innermost node that covers `span`.
    fn node_at(&self, span: Span) -> Option<usize> {
        let begun = self.nodes.partition_point(|node| node.label.span.start() <= span.start());
        self.ancestors(begun.checked_sub(1)?)
            .find(|&node| self.nodes[node].label.span.contains(span))
    }

    /// The nodes that the step is about.
    fn marked(&self) -> impl Iterator<Item = usize> {
        let searched = 0..self.nodes.len().min(MOST_SEARCHED);
        searched.filter(|&node| self.nodes[node].label.mark == Mark::Changed)
    }

    fn label(&self, node: usize, selected: Option<usize>) -> Line {
        let Label { text, role, mark, span } = &self.nodes[node].label;
        let mark = if selected == Some(node) { Mark::Changed } else { *mark };
        Line::default().and(*role, text).marked(mark).linked(Link::Text(*span))
    }

    /// For printing. A label is cut short only in a drawing, so a tree with a long one is an
    /// outline. Its lines are made one by one, as there may be millions.
    pub fn text(&self, glyphs: Glyphs) -> Box<dyn Iterator<Item = Line> + '_> {
        let labels_fit = self.nodes.iter().all(|node| node.label.text.len() <= LONGEST_LABEL);
        if labels_fit
            && let Some(plan) = self.airy_plan(glyphs)
            && plan.width <= PRINTED_WIDTH
        {
            return Box::new(self.draw(&plan, None, glyphs).into_iter());
        }
        let row = move |node| self.outline_row(node, None, 0, PRINTED_LEVELS, glyphs);
        Box::new((0..self.nodes.len()).map(row))
    }

    /// Can it be drawn as a tree with nothing out of sight?
    pub fn fits(&self, view: Viewport) -> bool {
        let plan = self.plan_within(view.width, view.height, view.glyphs);
        plan.is_some_and(|plan| plan.height <= view.height)
    }

    /// With `follow`, the node under the selection is marked; otherwise the labels' marks are all.
    pub fn body<'a>(self: Rc<Self>, view: Viewport, follow: bool) -> Body<'a> {
        let selected = match view.span() {
            Some(span) if follow => self.node_at(span),
            _ => None,
        };
        let marked: Vec<usize> =
            if follow { Vec::from_iter(selected) } else { self.marked().collect() };
        let focus = marked.first().copied();
        let Some(plan) = self.plan_within(view.width, view.height, view.glyphs) else {
            return Body { kept: hull(&marked, view), ..self.outline(selected, focus, view) };
        };
        let line_of = |node| plan.edges.line_at(self.depth(node));
        let marked_lines: Vec<usize> = marked.iter().copied().map(line_of).collect();
        let place = focus.map(|node| (plan.columns[node], line_of(node)));
        let stops = self.nodes.iter().map(|node| Link::Text(node.label.span)).collect();
        let drawing = Body::drawing(self.draw(&plan, selected, view.glyphs), place, view);
        Body { stops, kept: hull(&marked_lines, view), ..drawing }
    }
}

/// From the first of `rows` to the last, if they can be in view together.
fn hull(rows: &[usize], view: Viewport) -> Option<Range<usize>> {
    let hull = *rows.iter().min()?..rows.iter().max()? + 1;
    if hull.len() <= view.height { Some(hull) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_is_drawn_from_the_top_down_or_as_an_outline() {
        let diagram = Diagram::build(vec!["+"], usize::MAX, |name| {
            let children = match name {
                "+" => vec!["1", "*"],
                "*" => vec!["2", "three"],
                _ => Vec::new(),
            };
            (Label::new(Role::Plain, name, Span::default()), children)
        });
        let drawn: Vec<String> = diagram.text(Glyphs::Unicode).map(|line| line.plain()).collect();
        assert_eq!(drawn, [" +", "╭┴─╮", "1  *", " ╭─┴──╮", " 2  three"]);
        assert!(diagram.plan_within(6, 9, Glyphs::Unicode).is_none());
        let squat = diagram.plan_within(20, 3, Glyphs::Unicode).unwrap();
        let drawn = diagram.draw(&squat, None, Glyphs::Unicode);
        let drawn: Vec<String> = drawn.iter().map(Line::plain).collect();
        assert_eq!(drawn, ["╭─+──╮", "1  ╭─*──╮", "   2  three"]);
        let row = |node| diagram.outline_row(node, None, 0, 9, Glyphs::Unicode).plain();
        assert_eq!([0, 1, 2, 3, 4].map(row), ["+", "├ 1", "╰ *", "  ├ 2", "  ╰ three"]);
    }
}
