//! Where each state, line and label of a graph goes. It is made for the finished graph, so that a
//! state stays where it is while the automaton grows round it.

use rustc_hash::FxHashMap;

pub(crate) use super::cells::{Cell, Heading, Place};
use super::placing::Placing;
use super::routing::{Router, Wanted};
use super::{Extent, Slot};

/// A graph with more states or edges gets no plan.
const MOST_STATES: usize = 64;
pub(crate) const MOST_SHAPED_STATES: usize = 128;
const MOST_EDGES: usize = 200;
/// The columns of the arrow before a start state.
pub(crate) const ENTRY_WIDTH: usize = 2;

const MOST_ROWS: usize = 6;
/// Up to so many states, several placings are routed and the best is kept.
const MOST_STATES_FOR_A_CHOICE: usize = 9;
const CHOICES: usize = 4;
const SEEDS: u64 = 3;
/// An edge that finds no line is routed first at the next try.
const TRIES: usize = 3;
/// What a line of height costs, in the units of routing and in those of placing.
const LINE_COST: u32 = 30;
const ROW_COST: u32 = 6;

/// A graph as far as its layout depends on it.
pub(crate) struct Sketch {
    /// For each state, a place at the origin.
    pub shapes: Vec<Place>,
    /// At most one from any state to any other.
    pub links: Vec<Link>,
    pub starts: Vec<usize>,
    pub slots: Option<Vec<Slot>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub from: usize,
    pub to: usize,
    pub label_width: usize,
}

pub(crate) struct Route {
    /// From a cell of the source to one of the target.
    pub cells: Vec<Cell>,
    /// The first cell of the label.
    pub label: Cell,
}

impl Route {
    /// The cell of the arrowhead, and where it points.
    pub fn head(&self) -> (Cell, Heading) {
        let [.., head, target] = self.cells[..] else { unreachable!("a line has two ends") };
        (head, Heading::from_to(head, target))
    }
}

pub(crate) struct Plan {
    pub extent: Extent,
    pub places: Vec<Place>,
    /// By source and target, each with the width of its label.
    pub routes: FxHashMap<(usize, usize), (Route, usize)>,
    cost: u32,
}

/// The most that is left between two columns besides a label, between two rows, and round all.
#[derive(Clone, Copy)]
struct Spacing {
    across: usize,
    down: usize,
    margin: usize,
}

impl Sketch {
    /// `None` if the graph is too large for a plan.
    pub fn new(
        shapes: Vec<Place>,
        links: Vec<Link>,
        starts: Vec<usize>,
        slots: Option<Vec<Slot>>,
    ) -> Option<Sketch> {
        let most = if slots.is_some() { MOST_SHAPED_STATES } else { MOST_STATES };
        if shapes.is_empty() || shapes.len() > most || links.len() > MOST_EDGES {
            return None;
        }
        Some(Sketch { shapes, links, starts, slots }.with_enough_ports())
    }

    /// Widens each state that has more edges than it has cells for them to meet it.
    fn with_enough_ports(mut self) -> Sketch {
        const SPARE_PORTS: usize = 2;
        for (state, shape) in self.shapes.iter_mut().enumerate() {
            let ends = self.links.iter().flat_map(|link| [link.from, link.to]);
            let needed = ends.filter(|&end| end == state).count() + SPARE_PORTS;
            while shape.ports().count() < needed {
                shape.extent.width += 2;
            }
        }
        self
    }

    /// In a graph with a shape, the end of an edge at which branches part or meet.
    fn junction(&self, from: usize, to: usize) -> Option<usize> {
        let slots = self.slots.as_ref().filter(|slots| slots[from].row != slots[to].row)?;
        let is_branch =
            |link: &&Link| link.from == from && slots[link.to].column > slots[from].column;
        Some(if self.links.iter().filter(is_branch).count() > 1 { from } else { to })
    }

    /// More edges need more lanes.
    fn spacing(&self, spread: usize) -> Spacing {
        if self.slots.is_some() {
            let down = spread - 1 + self.shapes[0].extent.height / 2;
            return Spacing { across: 2 + spread, down, margin: down };
        }
        let lanes = self.links.len().isqrt() / 2;
        Spacing { across: (6 + lanes) * spread, down: (2 + lanes) * spread, margin: 2 + spread }
    }
}

impl Plan {
    /// A plan that takes no more than `room`, if one is found.
    pub fn within(sketch: &Sketch, room: Extent) -> Option<Plan> {
        if let Some(slots) = &sketch.slots {
            // With a line between its rows a choice is a diamond, but not if it is squeezed.
            let tight = sketch.spacing(1);
            let airy = Spacing { down: tight.down.max(1), ..tight };
            let tall = Extent { height: usize::MAX, ..room };
            let fits = |plan: &Plan| plan.extent.height <= room.height;
            let mut spacings = [tight, sketch.spacing(2)].into_iter();
            return Plan::of(sketch, slots, airy, tall)
                .filter(fits)
                .or_else(|| spacings.find_map(|spacing| Plan::of(sketch, slots, spacing, room)));
        }
        let count = sketch.shapes.len();
        let choices = if count <= MOST_STATES_FOR_A_CHOICE { CHOICES } else { 1 };
        (0..SEEDS).find_map(|seed| {
            let placings = placings(sketch, room, seed);
            let plans = placings
                .iter()
                .filter_map(|own| Plan::of(sketch, &own.slots, sketch.spacing(1), room));
            plans.take(choices).min_by_key(|plan| plan.cost)
        })
    }

    /// A plan that takes what room it needs, unless the graph is too large or too tangled.
    pub fn at_large(sketch: &Sketch) -> Option<Plan> {
        let count = sketch.shapes.len();
        let slots = sketch.slots.clone().unwrap_or_else(|| {
            let rows = (count * 2 / 3).isqrt().max(1);
            Placing::new(sketch, count.div_ceil(rows) + 1, rows, 0).slots
        });
        let room = Extent { width: usize::MAX, height: usize::MAX };
        (1..=2).find_map(|spread| Plan::of(sketch, &slots, sketch.spacing(spread), room))
    }

    fn of(sketch: &Sketch, slots: &[Slot], spacing: Spacing, room: Extent) -> Option<Plan> {
        let (places, extent) = spread_out(sketch, slots, spacing, room)?;
        let mut links = sketch.links.clone();
        links.sort_by_key(|link| {
            let (across, down) = places[link.to].distance_from(places[link.from].middle());
            (link.from == link.to, across + 2 * down)
        });
        for _ in 0..TRIES {
            match Plan::routed(sketch, &places, extent, &links) {
                Ok(plan) => return Some(plan.cropped(sketch)),
                Err(failed) => links[..=failed].rotate_right(1),
            }
        }
        None
    }

    /// An error is the place of the first link that finds no line.
    fn routed(
        sketch: &Sketch,
        places: &[Place],
        extent: Extent,
        links: &[Link],
    ) -> Result<Plan, usize> {
        let mut router = Router::new(extent, places);
        for &start in &sketch.starts {
            for offset in 0..ENTRY_WIDTH {
                router.reserve(places[start].entry().moved(Heading::Right, offset));
            }
            router.reserve(places[start].entry().moved(Heading::Left, 1));
        }
        let mut routes = FxHashMap::default();
        for (index, &Link { from, to, label_width }) in links.iter().enumerate() {
            let avoided_row = sketch.junction(from, to).map(|state| places[state].middle().y);
            let wanted =
                Wanted { source: places[from], target: places[to], label_width, avoided_row };
            routes.insert((from, to), (router.route(wanted).ok_or(index)?, label_width));
        }
        Ok(Plan { extent, places: places.to_vec(), routes, cost: router.cost })
    }

    /// Without the margins that nothing has used.
    fn cropped(mut self, sketch: &Sketch) -> Plan {
        let mut cells: Vec<Cell> = self.places.iter().flat_map(|place| place.cells()).collect();
        cells.extend(sketch.starts.iter().map(|&start| self.places[start].entry()));
        for (route, width) in self.routes.values() {
            cells.extend(&route.cells);
            cells.extend([route.label, route.label.moved(Heading::Right, width - 1)]);
        }
        let used = Place::round(&cells);
        let routes = self.routes.values_mut();
        let in_routes =
            routes.flat_map(|(route, _)| route.cells.iter_mut().chain([&mut route.label]));
        for cell in in_routes.chain(self.places.iter_mut().map(|place| &mut place.corner)) {
            *cell = Cell { x: cell.x - used.corner.x, y: cell.y - used.corner.y };
        }
        Plan {
            extent: used.extent,
            cost: self.cost + LINE_COST * used.extent.height as u32,
            ..self
        }
    }
}

/// One for each shape of grid that may fit, the most promising first.
fn placings(sketch: &Sketch, room: Extent, seed: u64) -> Vec<Placing> {
    const LEAST_GAP: usize = 3;
    let count = sketch.shapes.len();
    let narrowest = sketch.shapes.iter().map(|shape| shape.extent.width).min().unwrap_or(0);
    let lowest = sketch.shapes.iter().map(|shape| shape.extent.height).min().unwrap_or(0);
    let mut placings = Vec::new();
    for rows in 1..=MOST_ROWS.min(count.div_ceil(2)).min((room.height + 1) / (lowest + 2)).max(1) {
        let fewest = count.div_ceil(rows);
        // A column to spare lets states stand apart.
        for columns in fewest..=fewest + usize::from(rows > 1) {
            if columns * (narrowest + LEAST_GAP) <= room.width + LEAST_GAP {
                placings.push((rows, Placing::new(sketch, columns, rows, seed)));
            }
        }
    }
    placings.sort_by_cached_key(|(rows, placing)| placing.cost() + ROW_COST * *rows as u32);
    placings.into_iter().map(|(_, placing)| placing).collect()
}

/// The place of each state and the extent of all, with as much of the spacing as `room` allows.
fn spread_out(
    sketch: &Sketch,
    slots: &[Slot],
    spacing: Spacing,
    room: Extent,
) -> Option<(Vec<Place>, Extent)> {
    const LEAST_ACROSS: usize = 2;
    // A row that a shape leaves empty is a lane for lines.
    let empty_row = usize::from(sketch.slots.is_some());
    let mut widths = vec![0; slots.iter().map(|slot| slot.column + 1).max()?];
    let mut heights = vec![empty_row; slots.iter().map(|slot| slot.row + 1).max()?];
    for (slot, shape) in slots.iter().zip(&sketch.shapes) {
        widths[slot.column] = shape.extent.width.max(widths[slot.column]);
        heights[slot.row] = shape.extent.height.max(heights[slot.row]);
    }
    let mut labels = vec![0; widths.len()];
    for link in &sketch.links {
        let [left, right] = [link.from, link.to].map(|state| slots[state].column);
        if left.abs_diff(right) == 1 {
            labels[left.min(right)] = link.label_width.max(labels[left.min(right)]);
        }
    }
    // No state marks the lanes under the last row of a shape.
    let lanes_below = empty_row * heights.len();
    let inked_width = ENTRY_WIDTH + widths.iter().chain(&labels).sum::<usize>();
    let across = Axis::new(&widths, inked_width, spacing.across, 2 * spacing.margin, room.width)?;
    let inked_height = heights.iter().sum::<usize>();
    let down = Axis::new(&heights, inked_height, spacing.down, spacing.margin, room.height)?;
    if across.gap < LEAST_ACROSS && widths.len() > 1 {
        return None;
    }
    let lefts = across.starts(ENTRY_WIDTH, &widths, &labels);
    let tops = down.starts(0, &heights, &vec![0; heights.len()]);
    let place = |(slot, shape): (&Slot, &Place)| {
        let x = lefts[slot.column] + (widths[slot.column] - shape.extent.width) / 2;
        let y = tops[slot.row] + (heights[slot.row] - shape.extent.height) / 2;
        Place { corner: Cell { x, y }, ..*shape }
    };
    let height = (down.length + lanes_below).min(room.height);
    Some((
        slots.iter().zip(&sketch.shapes).map(place).collect(),
        Extent { width: across.length, height },
    ))
}

/// How the columns, or the rows, share out the room that they leave.
struct Axis {
    gap: usize,
    margin: usize,
    length: usize,
}

impl Axis {
    /// `gap` and `margin` are what is wanted. A part of size 0 has no gap after it.
    fn new(sizes: &[usize], inked: usize, gap: usize, margin: usize, room: usize) -> Option<Axis> {
        let gaps = sizes.iter().filter(|&&size| size > 0).count() - 1;
        let spare = room.checked_sub(inked)?;
        let wanted = gaps * gap + 2 * margin;
        let gap = if wanted <= spare { gap } else { (gap * spare).div_ceil(wanted) };
        let gap = gap.min(spare / gaps.max(1));
        let margins = (spare - gaps * gap).min(2 * margin);
        Some(Axis { gap, margin: margins.div_ceil(2), length: inked + gaps * gap + margins })
    }

    fn starts(&self, first: usize, sizes: &[usize], labels: &[usize]) -> Vec<usize> {
        let mut next = first + self.margin;
        let mut starts = Vec::new();
        for (&size, label) in sizes.iter().zip(labels) {
            starts.push(next);
            next += size + label + if size > 0 { self.gap } else { 0 };
        }
        starts
    }
}
