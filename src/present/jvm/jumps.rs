//! The arrows in the margin of a listing, from each jump to its label.

use indexmap::IndexMap;

use crate::present::kit::canvas::{Arms, DOWN, LEFT, RIGHT, UP, glyph, stroke};
use crate::present::kit::text::Line;

/// Jumps that would need more lanes than this get no arrow.
const MOST_LANES: usize = 5;

/// From one row of the listing to another.
pub(super) struct Jump {
    pub source: usize,
    pub target: usize,
}

/// All the jumps to one row, which share a lane.
struct Arrow {
    target: usize,
    /// From the top down.
    sources: Vec<usize>,
    top: usize,
    bottom: usize,
}

impl Arrow {
    fn new(target: usize, sources: Vec<usize>) -> Arrow {
        let top = sources.iter().copied().fold(target, usize::min);
        let bottom = sources.iter().copied().fold(target, usize::max);
        Arrow { target, sources, top, bottom }
    }

    fn starts_at(&self, row: usize) -> bool {
        self.sources.binary_search(&row).is_ok()
    }

    /// Its upright part in one of its rows.
    fn upright_arms(&self, row: usize) -> Arms {
        let up = if row > self.top { UP } else { 0 };
        let down = if row < self.bottom { DOWN } else { 0 };
        up | down
    }
}

/// A column of arrows that do not overlap, from the top down.
#[derive(Default)]
struct Lane(Vec<Arrow>);

impl Lane {
    /// The place of the first arrow that does not end above `row`.
    fn place(&self, row: usize) -> usize {
        self.0.partition_point(|arrow| arrow.bottom < row)
    }

    fn has_room_for(&self, arrow: &Arrow) -> bool {
        self.0.get(self.place(arrow.top)).is_none_or(|next| next.top > arrow.bottom)
    }

    fn insert(&mut self, arrow: Arrow) {
        self.0.insert(self.place(arrow.top), arrow);
    }

    fn arrow_in(&self, row: usize) -> Option<&Arrow> {
        self.0.get(self.place(row)).filter(|arrow| arrow.top <= row)
    }
}

/// The level line that joins an arrow to the text of a row.
#[derive(Clone, Copy)]
struct Spur {
    is_head: bool,
    is_active: bool,
}

pub(super) struct Margin {
    /// From the text outwards.
    lanes: Vec<Lane>,
}

impl Margin {
    /// `jumps` come in the order of their sources.
    pub fn new(jumps: Vec<Jump>) -> Margin {
        let mut sources_of: IndexMap<usize, Vec<usize>> = IndexMap::new();
        for Jump { source, target } in jumps {
            sources_of.entry(target).or_default().push(source);
        }
        let mut arrows: Vec<Arrow> =
            sources_of.into_iter().map(|(target, sources)| Arrow::new(target, sources)).collect();
        // Short arrows get the inner lanes, so that nested loops are drawn nested.
        arrows.sort_by_key(|arrow| (arrow.bottom - arrow.top, arrow.top));
        let mut lanes: Vec<Lane> = Vec::new();
        for arrow in arrows {
            if let Some(lane) = lanes.iter_mut().find(|lane| lane.has_room_for(&arrow)) {
                lane.insert(arrow);
            } else if lanes.len() < MOST_LANES {
                lanes.push(Lane(vec![arrow]));
            }
        }
        Margin { lanes }
    }

    /// The arrows that go on downwards from a row, for the further lines of one that is wrapped.
    pub fn line_below(&self, row: usize, jumping: Option<usize>) -> Line {
        let mut line = Line::default();
        for lane in self.lanes.iter().rev() {
            line = line.then(match lane.arrow_in(row).filter(|arrow| row < arrow.bottom) {
                Some(arrow) => {
                    stroke(glyph(UP | DOWN), jumping.is_some_and(|source| arrow.starts_at(source)))
                }
                None => Line::blanks(1),
            });
        }
        line.then(Line::blanks(1))
    }

    /// The arrows' part of a row. That of the row which is `jumping` stands out.
    pub fn line(&self, row: usize, jumping: Option<usize>) -> Line {
        let mut line = Line::default();
        let mut spur: Option<Spur> = None;
        for lane in self.lanes.iter().rev() {
            let mut arms = if spur.is_some() { LEFT | RIGHT } else { 0 };
            let mut is_active = false;
            if let Some(arrow) = lane.arrow_in(row) {
                is_active = jumping.is_some_and(|source| arrow.starts_at(source));
                arms |= arrow.upright_arms(row);
                if row == arrow.target || arrow.starts_at(row) {
                    arms |= RIGHT;
                    spur = Some(Spur { is_head: row == arrow.target, is_active });
                }
            }
            is_active |= spur.is_some_and(|spur| spur.is_active);
            line = line.then(stroke(glyph(arms), is_active));
        }
        line.then(match spur {
            Some(Spur { is_head: true, is_active }) => stroke("▶", is_active),
            Some(Spur { is_head: false, is_active }) => stroke("─", is_active),
            None => stroke(" ", false),
        })
    }
}
