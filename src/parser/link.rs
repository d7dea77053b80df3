//! An optional index in four bytes. A forest holds millions, and an `Option<u32>` takes eight.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link(u32);

impl Link {
    /// The limits keep every index below it.
    pub const NONE: Link = Link(u32::MAX);

    pub fn to(index: usize) -> Link {
        Link(index as u32)
    }

    pub fn index(self) -> Option<usize> {
        if self == Link::NONE { None } else { Some(self.0 as usize) }
    }
}
