//! The geometry of a drawing: cells, directions, and the rectangles in which states stand.

use super::Extent;
use super::plan::ENTRY_WIDTH;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell {
    pub x: usize,
    pub y: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    Right,
    Left,
    Up,
    Down,
}

impl Heading {
    pub const ALL: [Heading; 4] = [Heading::Right, Heading::Left, Heading::Up, Heading::Down];

    pub fn opposite(self) -> Heading {
        match self {
            Heading::Right => Heading::Left,
            Heading::Left => Heading::Right,
            Heading::Up => Heading::Down,
            Heading::Down => Heading::Up,
        }
    }

    pub fn is_level(self) -> bool {
        matches!(self, Heading::Right | Heading::Left)
    }

    pub fn from_to(from: Cell, neighbour: Cell) -> Heading {
        let leads_there = |heading: &Heading| from.moved(*heading, 1) == neighbour;
        Heading::ALL.into_iter().find(leads_there).expect("the cells are neighbours")
    }
}

impl Cell {
    /// Past the top or the left it wraps round, and so lies outside any drawing.
    pub fn moved(self, heading: Heading, by: usize) -> Cell {
        match heading {
            Heading::Right => Cell { x: self.x.wrapping_add(by), ..self },
            Heading::Left => Cell { x: self.x.wrapping_sub(by), ..self },
            Heading::Up => Cell { y: self.y.wrapping_sub(by), ..self },
            Heading::Down => Cell { y: self.y.wrapping_add(by), ..self },
        }
    }
}

/// The cells of a state: one line such as `(3)`, or a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub corner: Cell,
    pub extent: Extent,
    /// So many cells of a box's top hold its name.
    pub title: usize,
}

impl Place {
    pub fn sized(width: usize, height: usize) -> Place {
        Place { corner: Cell::default(), extent: Extent { width, height }, title: 0 }
    }

    /// The least place that holds these cells, of which there must be one.
    pub fn round(cells: &[Cell]) -> Place {
        let mut first = cells[0];
        let mut last = cells[0];
        for cell in cells {
            first = Cell { x: first.x.min(cell.x), y: first.y.min(cell.y) };
            last = Cell { x: last.x.max(cell.x), y: last.y.max(cell.y) };
        }
        Place { corner: first, ..Place::sized(last.x - first.x + 1, last.y - first.y + 1) }
    }

    pub fn is_box(self) -> bool {
        self.extent.height > 1
    }

    /// The corner at the bottom right.
    pub fn last(self) -> Cell {
        Cell { x: self.corner.x + self.extent.width - 1, y: self.corner.y + self.extent.height - 1 }
    }

    pub fn middle(self) -> Cell {
        Cell { x: self.corner.x + self.extent.width / 2, y: self.corner.y + self.extent.height / 2 }
    }

    /// Where the arrow before a start state begins.
    pub fn entry(self) -> Cell {
        Cell { x: self.corner.x - ENTRY_WIDTH, y: self.middle().y }
    }

    pub fn cells(self) -> impl Iterator<Item = Cell> {
        let Cell { x: right, y: bottom } = self.last();
        (self.corner.y..=bottom)
            .flat_map(move |y| (self.corner.x..=right).map(move |x| Cell { x, y }))
    }

    /// The cells at which a line can meet it, each with the way out.
    pub fn ports(self) -> impl Iterator<Item = (Cell, Heading)> {
        let all = self.cells().flat_map(|cell| Heading::ALL.map(|heading| (cell, heading)));
        all.filter(move |&(cell, heading)| self.has_port(cell, heading))
    }

    pub fn has_port(self, cell: Cell, outwards: Heading) -> bool {
        let Place { corner, title, .. } = self;
        let last = self.last();
        // A box has no port at a corner.
        let inset = usize::from(self.is_box());
        let is_in_columns = |from: usize| (from + inset..=last.x - inset).contains(&cell.x);
        let is_in_rows = (corner.y + inset..=last.y - inset).contains(&cell.y);
        match outwards {
            Heading::Right => cell.x == last.x && is_in_rows,
            Heading::Left => cell.x == corner.x && is_in_rows,
            Heading::Up => cell.y == corner.y && is_in_columns(corner.x + title),
            Heading::Down => cell.y == last.y && is_in_columns(corner.x),
        }
    }

    /// In columns and in lines.
    pub fn distance_from(self, cell: Cell) -> (u32, u32) {
        let last = self.last();
        let across = cell.x.abs_diff(cell.x.clamp(self.corner.x, last.x));
        let down = cell.y.abs_diff(cell.y.clamp(self.corner.y, last.y));
        (across as u32, down as u32)
    }
}
