//! Finds each edge a line through the free cells, by an A* search (Hart, Nilsson and Raphael 1968).
//!
//! No two lines share a stretch, a corner or an arrowhead. They meet only where both run straight
//! on, so `┼` always means that they cross. A label has a stretch on which nothing crosses.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Extent;
use super::plan::{Cell, Heading, Place, Route};

// What a line costs. A cell is about twice as tall as it is wide.
const ACROSS: u32 = 4;
const UP_OR_DOWN: u32 = 7;
const TURN: u32 = 12;
const CROSSING: u32 = 60;
const BESIDE_A_STATE: u8 = 6;
const BESIDE_A_LINE: u8 = 2;
/// Lines that go forward keep above their ends, and those that go back below them.
const WRONG_SIDE: u32 = 1;
const TURN_AT_THE_HEAD: u32 = 30;
const LABEL_ON_UPRIGHT: u32 = 8;
/// The estimate is a little too high, which is much quicker and costs little.
const HASTE_IN_EIGHTHS: u32 = 10;

/// What has been drawn in a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Free,
    Level,
    Upright,
    Taken,
}

/// A line on its way.
#[derive(Clone, Copy)]
struct Tip {
    cell: Cell,
    heading: Heading,
    has_label: bool,
}

#[derive(Clone, Copy, Default)]
struct Visit {
    /// The search that has made it. Those of earlier searches do not count.
    search: u32,
    cost: u32,
    /// Its own number, where the line leaves its state.
    from: u32,
}

/// A line from its source up to a tip.
struct Trace {
    cells: Vec<Cell>,
    after_label: Option<Tip>,
    cost: u32,
}

impl Trace {
    fn runs_into_itself(&self, label_width: usize) -> bool {
        let mut taken = self.cells[1..].to_vec();
        if let Some(after) = self.after_label
            && !after.heading.is_level()
        {
            let middle = after.cell.moved(after.heading.opposite(), 1);
            taken.extend(across_upright(middle, label_width).filter(|&cell| cell != middle));
        }
        taken.sort_unstable();
        taken.windows(2).any(|pair| pair[0] == pair[1])
    }
}

/// The edge that is looked for.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub source: Place,
    pub target: Place,
    pub label_width: usize,
    /// A row along which it had better not run.
    pub avoided_row: Option<usize>,
}

pub(super) struct Router {
    extent: Extent,
    uses: Vec<Use>,
    crowding: Vec<u8>,
    visits: Vec<Visit>,
    search: u32,
    /// Does this search keep a line from running into itself?
    is_wary: bool,
    /// The most promising first.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    /// That of all the lines so far.
    pub cost: u32,
}

const TIPS_A_CELL: usize = 2 * Heading::ALL.len();

impl Router {
    pub fn new(extent: Extent, places: &[Place]) -> Router {
        let cells = extent.width * extent.height;
        let mut router = Router {
            extent,
            uses: vec![Use::Free; cells],
            crowding: vec![0; cells],
            visits: vec![Visit::default(); cells * TIPS_A_CELL],
            search: 0,
            is_wary: false,
            queue: BinaryHeap::new(),
            cost: 0,
        };
        for place in places {
            for cell in place.cells() {
                router.take(cell, Use::Taken, BESIDE_A_STATE);
            }
        }
        router
    }

    fn index(&self, cell: Cell) -> Option<usize> {
        let is_inside = cell.x < self.extent.width && cell.y < self.extent.height;
        if is_inside { Some(cell.y * self.extent.width + cell.x) } else { None }
    }

    fn use_of(&self, cell: Cell) -> Use {
        self.index(cell).map_or(Use::Taken, |index| self.uses[index])
    }

    fn is_free(&self, cell: Cell) -> bool {
        self.use_of(cell) == Use::Free
    }

    fn take(&mut self, cell: Cell, how: Use, crowding: u8) {
        let Some(index) = self.index(cell) else { return };
        self.uses[index] = if self.uses[index] == Use::Free { how } else { Use::Taken };
        for heading in Heading::ALL {
            if let Some(next) = self.index(cell.moved(heading, 1)) {
                self.crowding[next] = self.crowding[next].max(crowding);
            }
        }
    }

    /// Keeps lines off a cell.
    pub fn reserve(&mut self, cell: Cell) {
        self.take(cell, Use::Taken, 0);
    }

    fn number(&self, tip: Tip) -> u32 {
        let cell = tip.cell.y * self.extent.width + tip.cell.x;
        (cell * TIPS_A_CELL + 2 * tip.heading as usize + usize::from(tip.has_label)) as u32
    }

    fn tip(&self, number: u32) -> Tip {
        let number = number as usize;
        let cell = number / TIPS_A_CELL;
        Tip {
            cell: Cell { x: cell % self.extent.width, y: cell / self.extent.width },
            heading: Heading::ALL[number % TIPS_A_CELL / 2],
            has_label: number % 2 == 1,
        }
    }

    /// Finds the cheapest line, and takes its cells.
    pub fn route(&mut self, wanted: Wanted) -> Option<Route> {
        // A line seldom runs into itself, and to look for that at every cell is slow.
        self.is_wary = false;
        let mut trace = self.cheapest(wanted)?;
        if trace.runs_into_itself(wanted.label_width) {
            self.is_wary = true;
            trace = self.cheapest(wanted)?;
        }
        self.cost += trace.cost;
        let label = self.label_cell(&trace.cells, trace.after_label?, wanted.label_width);
        let route = Route { cells: trace.cells, label };
        self.take_route(&route, wanted.label_width);
        Some(route)
    }

    fn cheapest(&mut self, wanted: Wanted) -> Option<Trace> {
        self.search += 1;
        self.queue.clear();
        for (cell, heading) in wanted.source.ports() {
            let tip = Tip { cell, heading, has_label: false };
            self.reach(tip, 0, self.number(tip), wanted);
        }
        while let Some(Reverse((_, number))) = self.queue.pop() {
            let tip = self.tip(number);
            if tip.has_label && wanted.target.has_port(tip.cell, tip.heading.opposite()) {
                return Some(self.traced(number, self.visits[number as usize]));
            }
            self.go_on(tip, number, wanted);
        }
        None
    }

    fn reach(&mut self, tip: Tip, cost: u32, from: u32, wanted: Wanted) {
        let number = self.number(tip);
        let known = self.visits[number as usize];
        let visit = Visit { search: self.search, cost, from };
        if known.search == self.search && known.cost <= cost {
            return;
        }
        if self.is_wary && self.traced(number, visit).runs_into_itself(wanted.label_width) {
            return;
        }
        self.visits[number as usize] = visit;
        let (across, down) = wanted.target.distance_from(tip.cell);
        let estimate = (ACROSS * across + UP_OR_DOWN * down) * HASTE_IN_EIGHTHS / 8;
        self.queue.push(Reverse((cost + estimate, number)));
    }

    fn go_on(&mut self, tip: Tip, number: u32, wanted: Wanted) {
        let Visit { cost, from, .. } = self.visits[number as usize];
        let is_clear = self.is_free(tip.cell);
        for heading in Heading::ALL {
            let turns = heading != tip.heading;
            if heading == tip.heading.opposite() || (turns && !is_clear) {
                continue;
            }
            let cost = cost + if turns { TURN } else { 0 };
            let next = Tip { cell: tip.cell.moved(heading, 1), heading, ..tip };
            let arrives = tip.has_label && wanted.target.has_port(next.cell, heading.opposite());
            let crossed = if heading.is_level() { Use::Upright } else { Use::Level };
            if arrives && is_clear && !(turns && heading.is_level()) {
                self.reach(next, cost + if turns { TURN_AT_THE_HEAD } else { 0 }, number, wanted);
            } else if self.is_free(next.cell) {
                self.reach(next, cost + self.step_cost(next, wanted), number, wanted);
            } else if self.use_of(next.cell) == crossed && from != number {
                self.reach(next, cost + CROSSING, number, wanted);
            }
            // A box has a `├` of its own, after which a label may follow at once.
            let may_label = is_clear || (from == number && wanted.source.is_box());
            if !tip.has_label && may_label {
                self.pass_label(Tip { heading, ..tip }, cost, number, wanted);
            }
        }
    }

    fn step_cost(&self, tip: Tip, wanted: Wanted) -> u32 {
        let [from, to] = [wanted.source, wanted.target].map(|place| place.middle().y);
        let own = match tip.heading {
            Heading::Right | Heading::Left if Some(tip.cell.y) == wanted.avoided_row => 2 * ACROSS,
            Heading::Right if tip.cell.y > from.max(to) => ACROSS + WRONG_SIDE,
            Heading::Left if tip.cell.y < from.min(to) => ACROSS + WRONG_SIDE,
            Heading::Right | Heading::Left => ACROSS,
            Heading::Up | Heading::Down => UP_OR_DOWN,
        };
        own + self.index(tip.cell).map_or(0, |index| self.crowding[index].into())
    }

    /// Goes on from `tip` through a label, to the cell after it.
    fn pass_label(&mut self, tip: Tip, mut cost: u32, from: u32, wanted: Wanted) {
        let length = if tip.heading.is_level() { wanted.label_width } else { 1 };
        if !tip.heading.is_level() {
            let mut beside = across_upright(tip.cell.moved(tip.heading, 1), wanted.label_width);
            if !beside.all(|cell| self.is_free(cell)) {
                return;
            }
            cost += LABEL_ON_UPRIGHT;
        }
        let mut next = Tip { has_label: true, ..tip };
        for _ in 0..=length {
            next.cell = next.cell.moved(tip.heading, 1);
            if !self.is_free(next.cell) {
                return;
            }
            cost += self.step_cost(next, wanted);
        }
        self.reach(next, cost, from, wanted);
    }

    /// The line that ends in a visit to the tip with this number.
    fn traced(&self, mut number: u32, mut visit: Visit) -> Trace {
        let mut tip = self.tip(number);
        let mut trace = Trace { cells: vec![tip.cell], after_label: None, cost: visit.cost };
        while visit.from != number {
            if tip.has_label {
                trace.after_label = Some(tip);
            }
            number = visit.from;
            visit = self.visits[number as usize];
            let earlier = self.tip(number);
            while tip.cell != earlier.cell {
                tip.cell = tip.cell.moved(tip.heading.opposite(), 1);
                trace.cells.push(tip.cell);
            }
            tip = earlier;
        }
        trace.cells.reverse();
        trace
    }

    /// The first cell of the label. On a level stretch it moves to the middle, or near to it.
    fn label_cell(&self, cells: &[Cell], after: Tip, width: usize) -> Cell {
        const FURTHEST_FROM_THE_START: usize = 6;
        let last = after.cell.moved(after.heading.opposite(), 1);
        if !after.heading.is_level() {
            return last.moved(Heading::Left, width / 2);
        }
        let is_plain = |at: &usize| {
            let is_level = cells[at - 1].y == cells[at + 1].y;
            is_level && [at - 1, *at, at + 1].iter().all(|&own| self.is_free(cells[own]))
        };
        let end = cells.iter().position(|&cell| cell == after.cell).expect("it is on the line");
        let before = (1..end - width).rev().take_while(is_plain).count();
        let beyond = (end..cells.len() - 2).take_while(is_plain).count();
        let first = end - width - before + before.midpoint(beyond).min(FURTHEST_FROM_THE_START);
        cells[first].min(cells[first + width - 1])
    }

    fn take_route(&mut self, route: &Route, label_width: usize) {
        for three in route.cells.windows(3) {
            let how = if three[0].y == three[2].y {
                Use::Level
            } else if three[0].x == three[2].x {
                Use::Upright
            } else {
                Use::Taken
            };
            self.take(three[1], how, BESIDE_A_LINE);
        }
        // Nothing may cross at its ends, or next to its label.
        self.reserve(route.cells[1]);
        self.reserve(route.head().0);
        for offset in 0..label_width + 2 {
            self.reserve(route.label.moved(Heading::Left, 1).moved(Heading::Right, offset));
        }
        let is_under_label = |cell: &Cell| {
            cell.y == route.label.y
                && (route.label.x..route.label.x + label_width).contains(&cell.x)
        };
        for three in route.cells.windows(3).filter(|three| is_under_label(&three[1])) {
            self.reserve(three[0]);
            self.reserve(three[2]);
        }
    }
}

/// The cells of a label that lies across an upright line at `middle`, with one on each side.
fn across_upright(middle: Cell, width: usize) -> impl Iterator<Item = Cell> {
    let first = middle.moved(Heading::Left, width / 2 + 1);
    (0..width + 2).map(move |offset| first.moved(Heading::Right, offset))
}
