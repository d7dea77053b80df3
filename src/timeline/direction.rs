//! Which way a move goes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Back,
}

impl Direction {
    pub fn reversed(self) -> Direction {
        match self {
            Direction::Forward => Direction::Back,
            Direction::Back => Direction::Forward,
        }
    }

    /// The number next to `from` in this direction. There is none before 0, which stays.
    pub fn one_from(self, from: usize) -> usize {
        match self {
            Direction::Forward => from.saturating_add(1),
            Direction::Back => from.saturating_sub(1),
        }
    }
}
