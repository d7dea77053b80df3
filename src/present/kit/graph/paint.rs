//! Fills in a plan with as much of its graph as a step shows.

use super::Extent;
use super::picture::{Arrow, Picture};
use super::plan::{Cell, Heading, Place, Plan};
use crate::present::kit::canvas::{Canvas, stroke};
use crate::present::kit::text::{Line, Link, Mark, Role, styled};

pub(super) struct Painting {
    pub lines: Vec<Line>,
    /// The column and the line that the step is about.
    pub focus: (usize, usize),
}

impl Picture<'_> {
    pub(super) fn paint(&self, plan: &Plan, selected: Option<usize>) -> Painting {
        let margin = self.margin();
        let mut easel = Easel { picture: self, canvas: Canvas::default(), margin };
        let mut framed: Vec<Cell> = Vec::new();
        let mut focus = plan.places[self.focus(selected)].middle();
        for arrow in self.arrows() {
            let (route, width) = &plan.routes[&(arrow.edge.from, arrow.edge.to)];
            easel.line(&route.cells[..route.cells.len() - 1], arrow.edge.active);
            easel.head(route.head(), arrow.edge.active);
            easel.label(route.label, *width, &arrow);
            if self.framed.contains(&arrow.edge.from) && self.framed.contains(&arrow.edge.to) {
                framed.extend(&route.cells);
            }
        }
        for (state, &place) in plan.places.iter().enumerate().take(self.count()) {
            easel.state(state, place, selected);
            if self.framed.contains(&state) {
                framed.extend([place.corner, place.last()]);
            }
        }
        for start in self.graph.starts().into_iter().filter(|&start| start < self.count()) {
            easel.put(plan.places[start].entry(), stroke("─▶", false));
        }
        if !framed.is_empty() {
            easel.frame(Place::round(&framed));
        }
        focus = Cell { x: focus.x + margin, y: focus.y + margin };
        let mut lines = easel.canvas.lines(self.glyphs);
        lines.resize(plan.extent.height + 2 * margin, Line::default());
        // The drawing has its final width from the start, so that it is always centred alike.
        let width = plan.extent.width + 2 * margin;
        let lines = lines.into_iter().map(|line| line.padded(width, self.glyphs)).collect();
        Painting { lines, focus: (focus.x, focus.y) }
    }
}

struct Easel<'p, 'a> {
    picture: &'p Picture<'a>,
    canvas: Canvas,
    margin: usize,
}

impl Easel<'_, '_> {
    fn put(&mut self, cell: Cell, text: Line) {
        self.canvas.label(cell.x + self.margin, cell.y + self.margin, text);
    }

    /// Through cells of which each is level with the one before it, or straight above or below.
    fn line(&mut self, cells: &[Cell], active: bool) {
        for pair in cells.windows(2) {
            let [from, to] = [pair[0], pair[1]]
                .map(|cell| Cell { x: cell.x + self.margin, y: cell.y + self.margin });
            self.canvas.across(from.x, to.x, from.y, active);
            self.canvas.upright(from.x, from.y, to.y, active);
        }
    }

    fn head(&mut self, (cell, heading): (Cell, Heading), active: bool) {
        let head = match heading {
            Heading::Right => "▶",
            Heading::Left => "◀",
            Heading::Up => "▲",
            Heading::Down => "▼",
        };
        self.put(cell, stroke(head, active));
    }

    /// `width` is that of the label when the graph is finished.
    fn label(&mut self, first: Cell, width: usize, arrow: &Arrow) {
        let glyphs = self.picture.glyphs;
        let label = self.picture.label(arrow).shortened(width, glyphs);
        let indent = width / 2 - label.width(glyphs) / 2;
        self.put(first.moved(Heading::Right, indent), label);
    }

    fn state(&mut self, state: usize, place: Place, selected: Option<usize>) {
        let picture = self.picture;
        if !place.is_box() {
            return self
                .put(place.corner, picture.node_within(state, place.extent.width, selected));
        }
        let Place { corner, extent, .. } = place;
        let last = place.last();
        let corners =
            [corner, Cell { x: last.x, ..corner }, last, Cell { y: last.y, ..corner }, corner];
        self.line(&corners, picture.is_active(state));
        let own = picture.graph.state(state);
        let name = styled![Number own.name].linked(Link::State(state));
        let name = name.marked_if(selected == Some(state), Mark::Linked);
        let mut cell = corner.moved(Heading::Right, 1);
        self.put(cell, name.marked_if(picture.is_active(state), Mark::Changed));
        for note in own.notes.iter().take(extent.height - 2) {
            cell = cell.moved(Heading::Down, 1);
            let line = Line::default().and(Role::Plain, note).linked(Link::State(state));
            self.put(cell, line.shortened(extent.width - 2, picture.glyphs));
        }
    }

    /// A dotted line round a place, which gives way to all else.
    fn frame(&mut self, inner: Place) {
        let Extent { width, height } = inner.extent;
        let corner =
            Cell { x: inner.corner.x + self.margin - 1, y: inner.corner.y + self.margin - 1 };
        let outer = Place { corner, ..Place::sized(width + 2, height + 2) };
        let last = outer.last();
        for Cell { x, y } in outer.cells() {
            let sign = match (x == corner.x, x == last.x, y == corner.y, y == last.y) {
                (true, _, true, _) => "┌",
                (_, true, true, _) => "┐",
                (true, _, _, true) => "└",
                (_, true, _, true) => "┘",
                (false, false, false, false) => continue,
                (false, false, ..) => "┄",
                _ => "┆",
            };
            self.canvas.underlay(x, y, styled![Key sign]);
        }
    }
}
