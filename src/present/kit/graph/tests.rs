//! Each drawing is read back from its cells, as an eye would read it.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::plan::{Cell, Heading};
use super::{Arrow, Drawable, Edge, Extent, Picture, Plan, State};
use crate::present::kit::canvas::{Arms, DOWN, LEFT, RIGHT, UP, glyph};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::Role;
use crate::property::seeded;

/// For each state, where `a` and `b` lead.
#[derive(Clone, Debug)]
struct Moves {
    targets: Vec<[usize; 2]>,
    in_boxes: bool,
}

impl Drawable for Moves {
    fn count(&self) -> usize {
        self.targets.len()
    }

    fn state(&self, state: usize) -> State {
        let notes =
            if self.in_boxes { vec!["X → Y • Z".into(); 1 + state % 2] } else { vec![] };
        State { name: format!("q{state}"), accepting: state % 3 == 2, notes }
    }

    fn leaving(&self, from: usize) -> Vec<Arrow> {
        let arrow = |to, label: &str| Arrow {
            edge: Edge { from, to, label: label.into(), active: false },
            role: Role::Literal,
        };
        match self.targets[from] {
            [on_a, on_b] if on_a == on_b => vec![arrow(on_a, "[ab]")],
            [on_a, on_b] => vec![arrow(on_a, "a"), arrow(on_b, "b")],
        }
    }

    fn leads(&self, from: usize, to: usize) -> bool {
        self.targets[from].contains(&to)
    }
}

fn dfas(states: std::ops::RangeInclusive<usize>, in_boxes: bool) -> impl Strategy<Value = Moves> {
    let targets = states.prop_flat_map(|count| prop::collection::vec([0..count, 0..count], count));
    targets.prop_map(move |targets| Moves { targets, in_boxes })
}

fn arm(heading: Heading) -> Arms {
    [RIGHT, LEFT, UP, DOWN][heading as usize]
}

struct Sheet(Vec<Vec<char>>);

impl Sheet {
    fn at(&self, cell: Cell) -> char {
        *self.0.get(cell.y).and_then(|line| line.get(cell.x)).unwrap_or(&' ')
    }

    fn arms(&self, cell: Cell) -> Arms {
        match self.at(cell) {
            '─' => LEFT | RIGHT,
            '│' => UP | DOWN,
            sign => (1..16).find(|&arms| glyph(arms) == sign.to_string()).unwrap_or(0),
        }
    }

    fn is_label(&self, cell: Cell) -> bool {
        "[ab]".contains(self.at(cell))
    }

    /// The word in which a cell lies.
    fn label_at(&self, cell: Cell) -> String {
        let back =
            (0..=cell.x).take_while(|&by| self.is_label(cell.moved(Heading::Left, by))).count();
        let cells = (0..).map(|by| cell.moved(Heading::Left, back - 1).moved(Heading::Right, by));
        cells.take_while(|&own| self.is_label(own)).map(|own| self.at(own)).collect()
    }

    /// Follows a line from `cell` to its arrowhead. Gives its labels, and the cell pointed at.
    fn follow(&self, mut cell: Cell, mut heading: Heading) -> (BTreeSet<String>, Cell) {
        let mut labels = BTreeSet::new();
        loop {
            cell = cell.moved(heading, 1);
            if let Some(head) = "▶◀▲▼".chars().position(|head| head == self.at(cell)) {
                return (labels, cell.moved(Heading::ALL[head], 1));
            }
            if self.is_label(cell) {
                labels.insert(self.label_at(cell));
                continue;
            }
            let arms = self.arms(cell);
            assert!(arms & arm(heading.opposite()) != 0, "the line breaks at {cell:?}");
            assert!(arms.count_ones() != 3, "the line forks at {cell:?}");
            if arms & arm(heading) == 0 {
                let out = arms & !arm(heading.opposite());
                heading = Heading::ALL.into_iter().find(|&own| arm(own) == out).unwrap();
            }
        }
    }
}

fn check(moves: &Moves, plan: impl Fn(&super::plan::Sketch) -> Option<Plan>) {
    let picture = Picture::new(moves.clone(), Glyphs::Unicode);
    let plan = plan(&picture.sketch().unwrap()).expect("a plan is found");
    let lines = picture.paint(&plan, None).lines;
    let sheet = Sheet(lines.iter().map(|line| line.plain().chars().collect()).collect());
    let drawn: String = lines.iter().map(|line| line.plain() + "\n").collect();

    let mut read = Vec::new();
    for (from, place) in plan.places.iter().enumerate() {
        let text: String = place.cells().map(|cell| sheet.at(cell)).collect();
        let mut words = text.split(|c: char| !c.is_ascii_alphanumeric());
        assert!(words.any(|word| word == format!("q{from}")), "q{from} is hidden in\n{drawn}");
        for (port, heading) in place.ports() {
            let next = port.moved(heading, 1);
            let leaves = if place.is_box() {
                sheet.arms(port) & arm(heading) != 0
            } else {
                sheet.arms(next) & arm(heading.opposite()) != 0
            };
            if leaves {
                let (labels, end) = sheet.follow(port, heading);
                let to = plan.places.iter().position(|own| own.cells().any(|cell| cell == end));
                read.extend(labels.into_iter().map(|label| (from, to, label)));
            }
        }
    }
    let edges = picture.to_graph().edges.into_iter();
    let mut meant: Vec<_> = edges.map(|edge| (edge.from, Some(edge.to), edge.label)).collect();
    meant.sort();
    read.sort();
    assert_eq!(read, meant, "\n{drawn}");
}

proptest! {
    #![proptest_config(seeded(150))]

    /// The room is what a DFA has beside its table at 80×24.
    #[test]
    fn six_states_read_whole_on_a_small_screen(moves in dfas(1..=6, false)) {
        check(&moves, |sketch| Plan::within(sketch, Extent { width: 52, height: 12 }));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn sixteen_states_read_whole_on_a_large_screen(moves in dfas(16..=16, false)) {
        check(&moves, |sketch| Plan::within(sketch, Extent { width: 126, height: 35 }));
    }

    #[test]
    fn a_graph_that_scrolls_reads_back(moves in dfas(17..=60, false)) {
        check(&moves, Plan::at_large);
    }

    #[test]
    fn boxes_read_back(moves in dfas(2..=14, true)) {
        check(&moves, Plan::at_large);
    }
}
