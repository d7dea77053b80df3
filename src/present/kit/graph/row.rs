//! A whole graph, with its states in a row. An edge to the next state is straight. Any other is an
//! arc: below the row if it goes back, and else above.

use super::Edge;
use super::picture::{Arrow, Picture};
use crate::present::kit::canvas::{Canvas, stroke};
use crate::present::kit::text::Line;

/// The arrow before the start state.
const ENTRY: &str = "─▶";
const ENTRY_WIDTH: usize = 2;
/// A gap has a column on each side of its label.
const LABEL_MARGINS: usize = 2;
const JUNCTIONS: [char; 3] = ['┼', '├', '┤'];

pub(super) struct RowDrawing {
    pub lines: Vec<Line>,
    pub width: usize,
    /// The first column of each state.
    pub lefts: Vec<usize>,
    /// The line that the states are on.
    pub row: usize,
    /// Do arcs cross or meet, with more than one label among them?
    pub is_ambiguous: bool,
}

impl RowDrawing {
    /// `slack` widens each gap between two states.
    pub fn new(picture: &Picture, selected: Option<usize>, slack: usize) -> RowDrawing {
        let nodes: Vec<Line> =
            (0..picture.count()).map(|state| picture.node(state, selected)).collect();
        // Short arcs come first, and so get the inner lanes.
        let mut arrows: Vec<Arrow> = picture.arrows().collect();
        arrows.sort_by_key(|arrow| arrow.edge.from.abs_diff(arrow.edge.to));
        let columns = Columns::new(picture, &nodes, &arrows, slack);

        let mut above = Lanes::default();
        let mut below = Lanes::default();
        let mut arcs = Vec::new();
        for arrow in arrows.iter().filter(|arrow| !is_straight(&arrow.edge)) {
            let side = if goes_back(&arrow.edge) { &mut below } else { &mut above };
            arcs.push((arrow, side.take(columns.reach(&arrow.edge))));
        }
        // The heads of the arrows have a line of their own, between the lanes and the states.
        let row = if above.0.is_empty() { 0 } else { above.0.len() + 1 };

        let has_one_label =
            arcs.windows(2).all(|pair| pair[0].0.edge.label == pair[1].0.edge.label);

        let mut canvas = Canvas::default();
        // Where two arcs share a head, the active one is drawn last and shows.
        arcs.sort_by_key(|(arrow, _)| arrow.edge.active);
        for (arrow, lane) in arcs {
            let edge = &arrow.edge;
            let (start, end) = columns.ends(edge);
            let (head, head_line, line) = if goes_back(edge) {
                ("▲", row + 1, row + 2 + lane)
            } else {
                ("▼", row - 1, row - 2 - lane)
            };
            canvas.upright(start, head_line, line, edge.active);
            canvas.upright(end, head_line, line, edge.active);
            canvas.across(start, end, line, edge.active);
            canvas.label(end, head_line, stroke(head, edge.active));
            canvas.label(columns.of_label(edge), line, picture.label(arrow));
        }
        for arrow in arrows.iter().filter(|arrow| is_straight(&arrow.edge)) {
            let edge = &arrow.edge;
            let (start, end) = columns.ends(edge);
            canvas.across(start, end, row, edge.active);
            canvas.label(columns.of_label(edge), row, picture.label(arrow));
            canvas.label(end - 1, row, stroke("▶", edge.active));
        }
        canvas.label(0, row, stroke(ENTRY, false));
        for (node, &left) in nodes.into_iter().zip(&columns.lefts) {
            canvas.label(left, row, node);
        }

        let lines = canvas.lines(picture.glyphs);
        let width = lines.iter().map(|line| line.width(picture.glyphs)).max().unwrap_or(0);
        let has_junction = lines.iter().any(|line| line.plain().contains(JUNCTIONS));
        let is_ambiguous = has_junction && !has_one_label;
        RowDrawing { lines, width, lefts: columns.lefts, row, is_ambiguous }
    }
}

fn is_straight(edge: &Edge) -> bool {
    edge.to == edge.from + 1
}

fn goes_back(edge: &Edge) -> bool {
    edge.to < edge.from
}

fn is_loop(edge: &Edge) -> bool {
    edge.to == edge.from
}

/// The state after which the label stands. That gap is next to the edge's source, where no upright
/// line can cross it.
fn gap_of(edge: &Edge) -> usize {
    if goes_back(edge) { edge.from - 1 } else { edge.from }
}

/// Where the states stand.
struct Columns {
    /// The first column of each state, and then the end of the last gap.
    lefts: Vec<usize>,
    /// The last column of each state.
    rights: Vec<usize>,
    slack: usize,
}

impl Columns {
    fn new(picture: &Picture, nodes: &[Line], arrows: &[Arrow], slack: usize) -> Columns {
        let mut widest_label = vec![0; nodes.len()];
        for arrow in arrows {
            let widest = &mut widest_label[gap_of(&arrow.edge)];
            *widest = picture.label(arrow).width(picture.glyphs).max(*widest);
        }
        let mut lefts = vec![ENTRY_WIDTH];
        let mut rights = Vec::new();
        for (state, node) in nodes.iter().enumerate() {
            let end = lefts[state] + node.width(picture.glyphs);
            rights.push(end - 1);
            lefts.push(end + widest_label[state] + LABEL_MARGINS + slack);
        }
        Columns { lefts, rights, slack }
    }

    /// The columns in which an edge leaves and arrives.
    fn ends(&self, edge: &Edge) -> (usize, usize) {
        if goes_back(edge) {
            (self.lefts[edge.from], self.rights[edge.to])
        } else {
            (self.rights[edge.from], self.lefts[edge.to])
        }
    }

    /// What an arc takes of its lane. The label of a loop stands to the right of it.
    fn reach(&self, edge: &Edge) -> Reach {
        let (start, end) = self.ends(edge);
        let last = if is_loop(edge) { self.lefts[edge.from + 1] - 1 } else { start.max(end) };
        Reach { first: start.min(end), last }
    }

    fn of_label(&self, edge: &Edge) -> usize {
        let gap_start = self.rights[gap_of(edge)] + 1;
        let margin = usize::from(!is_loop(edge));
        gap_start + margin + self.slack / 2
    }
}

/// A stretch of columns, with both its ends.
#[derive(Clone, Copy)]
struct Reach {
    first: usize,
    last: usize,
}

/// The lines on one side of the row, nearest first, each with the stretches that arcs have taken.
#[derive(Default)]
struct Lanes(Vec<Vec<Reach>>);

impl Lanes {
    /// Takes the stretch in the first lane where it is free, and gives that lane.
    fn take(&mut self, wanted: Reach) -> usize {
        let is_clear = |taken: &Reach| taken.last < wanted.first || wanted.last < taken.first;
        if let Some(lane) = self.0.iter().position(|lane| lane.iter().all(is_clear)) {
            self.0[lane].push(wanted);
            return lane;
        }
        self.0.push(vec![wanted]);
        self.0.len() - 1
    }
}
