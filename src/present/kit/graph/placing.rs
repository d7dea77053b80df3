//! Gives each state a slot in a grid, so that edges are short, straight, and seldom cross.
//!
//! The states start out in the order of a breadth-first search, column by column. Simulated
//! annealing (Kirkpatrick, Gelatt and Vecchi 1983) then swaps the contents of slots.

use fastrand::Rng;

use super::Slot;
use super::plan::Sketch;

// What an edge costs.
const PER_SLOT: u32 = 2;
const BEND: u32 = 1;
const PASSING_A_STATE: u32 = 3;
const CROSSING: u32 = 5;
/// The edge by which a state is first reached should lead to the right.
const NOT_FORWARD: u32 = 2;
const START_PER_COLUMN: u32 = 12;

const SWAPS_PER_STATE: usize = 150;
const FIRST_TEMPERATURE: f32 = 4.0;
/// In a larger graph, to count the crossings would take too long.
const MOST_STATES_FOR_CROSSINGS: usize = 20;

/// One or both of the edges between two states.
#[derive(Clone, Copy)]
struct Tie {
    from: usize,
    to: usize,
    is_first_way: bool,
}

pub(super) struct Placing {
    pub slots: Vec<Slot>,
    ties: Vec<Tie>,
    /// For each state, the places of its ties.
    ties_of: Vec<Vec<usize>>,
    starts: Vec<usize>,
}

impl Placing {
    /// The grid has room for every state. The same seed gives the same slots.
    pub fn new(sketch: &Sketch, columns: usize, rows: usize, seed: u64) -> Placing {
        let (order, parents) = breadth_first(sketch);
        let slot = |place: usize| Slot { column: place / rows, row: place % rows };
        let mut placing = Placing::untied(sketch, &parents);
        let mut occupants = vec![None; columns * rows];
        for (place, &state) in order.iter().enumerate() {
            occupants[place] = Some(state);
            placing.slots[state] = slot(place);
        }

        let mut rng = Rng::with_seed(seed);
        let swaps = SWAPS_PER_STATE * order.len();
        for done in 0..swaps {
            let places = [rng.usize(..occupants.len()), rng.usize(..occupants.len())];
            let moved = places.map(|place| occupants[place]);
            let cost = |placing: &Placing| -> u32 {
                moved.iter().flatten().map(|&state| placing.cost_at(state)).sum()
            };
            let before = cost(&placing);
            placing.put(moved, [slot(places[1]), slot(places[0])]);
            let loss = cost(&placing) as f32 - before as f32;
            let temperature = FIRST_TEMPERATURE * (1.0 - done as f32 / swaps as f32).powi(2);
            if loss < 0.0 || rng.f32() < (-loss / temperature).exp() {
                occupants.swap(places[0], places[1]);
            } else {
                placing.put(moved, places.map(slot));
            }
        }
        placing
    }

    fn untied(sketch: &Sketch, parents: &[Option<usize>]) -> Placing {
        let count = sketch.shapes.len();
        let mut ties: Vec<Tie> = Vec::new();
        let mut ties_of = vec![Vec::new(); count];
        for link in sketch.links.iter().filter(|link| link.from != link.to) {
            let is_turned = parents[link.from] == Some(link.to);
            let (from, to) = if is_turned { (link.to, link.from) } else { (link.from, link.to) };
            let joins = |&tie: &usize| ties[tie].from == to || ties[tie].to == to;
            if !ties_of[from].iter().any(joins) {
                ties_of[from].push(ties.len());
                ties_of[to].push(ties.len());
                ties.push(Tie { from, to, is_first_way: parents[to] == Some(from) });
            }
        }
        Placing {
            slots: vec![Slot::default(); count],
            ties,
            ties_of,
            starts: sketch.starts.clone(),
        }
    }

    fn put(&mut self, states: [Option<usize>; 2], slots: [Slot; 2]) {
        for (state, slot) in states.into_iter().zip(slots) {
            if let Some(state) = state {
                self.slots[state] = slot;
            }
        }
    }

    pub fn cost(&self) -> u32 {
        (0..self.slots.len()).map(|state| self.cost_at(state)).sum()
    }

    fn cost_at(&self, state: usize) -> u32 {
        let is_start = self.starts.contains(&state);
        let own = if is_start { START_PER_COLUMN * self.slots[state].column as u32 } else { 0 };
        own + self.ties_of[state].iter().map(|&tie| self.cost_of(self.ties[tie])).sum::<u32>()
    }

    fn cost_of(&self, tie: Tie) -> u32 {
        let from = self.slots[tie.from];
        let to = self.slots[tie.to];
        let across = from.column.abs_diff(to.column) as u32;
        let down = from.row.abs_diff(to.row) as u32;
        let mut cost = PER_SLOT * (across + down);
        if across > 0 && down > 0 {
            cost += BEND;
        } else if across + down > 1 {
            cost += PASSING_A_STATE;
        }
        if tie.is_first_way && to.column <= from.column {
            cost += NOT_FORWARD * (across + 1);
        }
        if self.slots.len() <= MOST_STATES_FOR_CROSSINGS {
            let ends = |other: &Tie| [self.slots[other.from], self.slots[other.to]];
            let crossed = self.ties.iter().filter(|other| cross([from, to], ends(other)));
            cost += CROSSING * crossed.count() as u32;
        }
        cost
    }
}

/// Does each of two straight lines have the ends of the other on its two sides?
fn cross(one: [Slot; 2], other: [Slot; 2]) -> bool {
    let side = |[from, to]: [Slot; 2], point: Slot| {
        let across = |slot: Slot| slot.column as i32 - from.column as i32;
        let down = |slot: Slot| slot.row as i32 - from.row as i32;
        across(to) * down(point) - down(to) * across(point)
    };
    side(one, other[0]) * side(one, other[1]) < 0 && side(other, one[0]) * side(other, one[1]) < 0
}

/// All the states, nearest to a start first, and for each the one that it is first reached from.
fn breadth_first(sketch: &Sketch) -> (Vec<usize>, Vec<Option<usize>>) {
    let count = sketch.shapes.len();
    let mut order = sketch.starts.clone();
    let mut parents = vec![None; count];
    let mut visited = 0;
    while let Some(&from) = order.get(visited) {
        for link in sketch.links.iter().filter(|link| link.from == from) {
            if !order.contains(&link.to) {
                order.push(link.to);
                parents[link.to] = Some(from);
            }
        }
        visited += 1;
    }
    let unreached: Vec<usize> = (0..count).filter(|state| !order.contains(state)).collect();
    order.extend(unreached);
    (order, parents)
}
