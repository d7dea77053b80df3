//! Numbers of trees and of calls, which may be huge or infinite.

use num_bigint::BigUint;

use crate::parser::count::Count;
use crate::source::escape::grouped;

/// A longer number is rounded.
const MOST_DIGITS: usize = 24;

/// `5`, `16,796`, `about 6.80e20` or `infinitely many`.
pub(crate) fn count_text(count: &Count) -> String {
    match count {
        Count::Finite(number) => number_text(number),
        Count::Infinite => "infinitely many".into(),
    }
}

pub(crate) fn number_text(number: &BigUint) -> String {
    let digits = number.to_string();
    if digits.len() <= MOST_DIGITS {
        grouped(digits)
    } else {
        format!("about {}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1)
    }
}

/// `1 tree`, `5 trees`.
pub(crate) fn trees_text(count: &Count) -> String {
    let noun = if *count == Count::Finite(1u8.into()) { "tree" } else { "trees" };
    format!("{} {noun}", count_text(count))
}
