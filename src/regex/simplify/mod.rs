//! Simplification keeps derivatives small. Each simplified term comes with the rectification that
//! undoes the change on the way back (Sulzmann and Lu 2014).

mod basic;
mod full;
mod rewrites;
mod simplified;

pub(crate) use rewrites::{Rewrite, Turn, Undoing};
pub(crate) use simplified::{Rule, Simplified};

use super::Regex;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Simp {
    /// Leave each derivative as it comes
    None,
    /// The seven rules of the lecture
    Basic,
    /// Also flatten alternatives and drop later duplicates, which bounds the size
    #[default]
    Full,
}

impl Simp {
    pub const ALL: [Simp; 3] = [Simp::None, Simp::Basic, Simp::Full];

    pub fn apply(self, r: Regex) -> Simplified {
        match self {
            Simp::None => Simplified::unchanged(r),
            Simp::Basic => basic::simp(r),
            Simp::Full => full::simp(r),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Simp::None => "none",
            Simp::Basic => "basic",
            Simp::Full => "full",
        }
    }

    /// The next in a circle of all three.
    pub fn next(self) -> Simp {
        match self {
            Simp::None => Simp::Basic,
            Simp::Basic => Simp::Full,
            Simp::Full => Simp::None,
        }
    }
}
