//! An automaton in TikZ, laid out on a grid of cells as it is for the screen.

use unicode_width::UnicodeWidthStr;

use super::escape::escaped;
use super::tikz::{self, label};
use crate::present::kit::graph::Extent;
use crate::present::kit::graph::plan::{Cell, Heading, Link, Place, Plan, Route, Sketch};
use crate::present::kit::graph::{Edge, Graph, State, merged};
use crate::source::escape::excerpt;

// In centimetres. A cell holds one letter, and five by three of the lower cells a circle.
const CELL_WIDTH: f32 = 0.2;
const HEIGHT_FOR_CIRCLES: f32 = 0.333;
const HEIGHT_FOR_BOXES: f32 = 0.43;
const CIRCLE: (usize, usize) = (5, 3);
/// The cells that fit on a page.
const PAGE: Extent = Extent { width: 124, height: 46 };
const MOST_ON_A_PAGE: usize = 32;

const LONGEST_NOTE: usize = 60;
const MOST_NOTES: usize = 12;
const LONGEST_LABEL: usize = 30;

/// `None` if it is too large for a page.
pub(super) fn picture(graph: &Graph) -> Option<String> {
    if graph.states.is_empty() {
        return Some("It has only the dead state.\n".into());
    }
    let edges = merged(graph.edges.clone(), |edge| edge);
    let sketch = sketch(graph, &edges)?;
    // On a page that has to be scaled down, the labels are small.
    let may_fit = graph.states.len() <= MOST_ON_A_PAGE;
    let on_a_page = if may_fit { Plan::within(&sketch, PAGE) } else { None };
    let plan = on_a_page.or_else(|| Plan::at_large(&sketch))?;
    let has_boxes = graph.states.iter().any(|state| !state.notes.is_empty());
    let paper =
        Paper { cell_height: if has_boxes { HEIGHT_FOR_BOXES } else { HEIGHT_FOR_CIRCLES } };
    let mut commands = Vec::new();
    for (index, (state, &place)) in graph.states.iter().zip(&plan.places).enumerate() {
        commands.push(paper.state(index, state, place, graph.starts.contains(&index)));
    }
    for edge in &edges {
        let (route, width) = &plan.routes[&(edge.from, edge.to)];
        commands.push(paper.edge(edge, route, *width));
    }
    let width = plan.extent.width as f32 * CELL_WIDTH;
    let height = plan.extent.height as f32 * paper.cell_height;
    let options = ", >=stealth, initial text={}, initial distance=4mm";
    Some(tikz::picture(width, height, options, &commands))
}

fn sketch(graph: &Graph, edges: &[Edge]) -> Option<Sketch> {
    let link = |edge: &Edge| {
        let label_width = edge.label.width().clamp(1, LONGEST_LABEL) + 1;
        Link { from: edge.from, to: edge.to, label_width }
    };
    Sketch::new(
        graph.states.iter().map(shape).collect(),
        edges.iter().map(link).collect(),
        graph.starts.clone(),
        graph.slots.clone(),
    )
}

/// The name, and under it the first notes.
fn lines(state: &State) -> Vec<String> {
    let notes = state.notes.iter().take(MOST_NOTES).map(|note| excerpt(note, LONGEST_NOTE));
    let mut lines: Vec<String> =
        [excerpt(&state.name, LONGEST_NOTE)].into_iter().chain(notes).collect();
    if state.notes.len() > MOST_NOTES {
        lines.push("and more".into());
    }
    lines
}

fn shape(state: &State) -> Place {
    let lines = lines(state);
    // An arrow or a Greek letter is wider than a letter of the typewriter.
    let widest = lines.iter().map(|line| line.width() + usize::from(!line.is_ascii())).max();
    Place::sized((widest.unwrap_or(0) + 2).max(CIRCLE.0), (lines.len() + 1).max(CIRCLE.1))
}

#[derive(Clone, Copy)]
struct Paper {
    cell_height: f32,
}

impl Paper {
    /// The middle of a cell, moved by parts of a cell.
    fn point(self, cell: Cell, right: f32, down: f32) -> String {
        let x = (cell.x as f32 + right) * CELL_WIDTH;
        format!("({x:.2}, {:.2})", -(cell.y as f32 + down) * self.cell_height)
    }

    /// The middle of one side of a cell.
    fn side(self, cell: Cell, side: Heading) -> String {
        match side {
            Heading::Right => self.point(cell, 0.5, 0.0),
            Heading::Left => self.point(cell, -0.5, 0.0),
            Heading::Up => self.point(cell, 0.0, -0.5),
            Heading::Down => self.point(cell, 0.0, 0.5),
        }
    }

    fn state(self, index: usize, state: &State, place: Place, is_start: bool) -> String {
        let columns = place.extent.width as f32;
        let rows = place.extent.height as f32;
        let middle = self.point(place.corner, (columns - 1.0) / 2.0, (rows - 1.0) / 2.0);
        let corners = if state.notes.is_empty() { "4.9mm" } else { "1mm" };
        let options = format!(
            "state{}{}, rectangle, rounded corners={corners}, align=left, inner sep=0pt, \
             minimum width={:.2}cm, minimum height={:.2}cm",
            if is_start { ", initial" } else { "" },
            if state.accepting { ", accepting" } else { "" },
            columns * CELL_WIDTH,
            rows * self.cell_height,
        );
        let text: Vec<String> =
            lines(state).iter().map(|line| format!("{{{}}}", escaped(line))).collect();
        format!("\\node[{options}] (n{index}) at {middle} {{{}}}", text.join("\\\\"))
    }

    /// A line through the corners of its route, and its label on top.
    fn edge(self, edge: &Edge, route: &Route, label_width: usize) -> String {
        let cells = &route.cells;
        let mut points = vec![self.side(cells[0], Heading::from_to(cells[0], cells[1]))];
        for three in cells.windows(3) {
            if three[0].x != three[2].x && three[0].y != three[2].y {
                points.push(self.point(three[1], 0.0, 0.0));
            }
        }
        let (head, heading) = route.head();
        points.push(self.side(head, heading));
        let middle = self.point(route.label, (label_width as f32 - 1.0) / 2.0, 0.0);
        format!(
            "\\draw[->, rounded corners=1mm] {} node[fill=white, inner sep=1pt] at {middle} {{{}}}",
            points.join(" -- "),
            label(&edge.label)
        )
    }
}
