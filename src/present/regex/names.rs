//! What the links of the chains are called. Link `i` is `r(i+1)` and `v(i+1)`, as in the lecture.

use super::clauses::character;
use super::terms::Style;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};

pub(super) fn term_name(link: usize) -> String {
    format!("r{}", link + 1)
}

pub(super) fn value_name(link: usize) -> String {
    format!("v{}", link + 1)
}

/// The rectification that comes with the term of this link.
pub(super) fn function_name(link: usize) -> String {
    format!("f{}", link + 1)
}

/// `f3(v3)`.
pub(super) fn rectified_name(link: usize) -> String {
    format!("{}({})", function_name(link), value_name(link))
}

/// `der b r2`, which is the only name of a derivative until it is simplified.
pub(super) fn derivative_name(by: char, link: usize, glyphs: Glyphs) -> Line {
    let start = styled![Rule "der "].then(character(by, Style::full(glyphs)));
    start.and(Role::Plain, " ").and(Role::Heading, term_name(link))
}
