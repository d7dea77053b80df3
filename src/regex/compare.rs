//! How two terms differ: in their form, and in their language.

use std::mem::discriminant;

use super::language::{difference, matches, shortest_match};
use super::simplify::Simp;
use super::{Kind, Regex, alt};
use crate::recursion::deeper;
use crate::source::Result;

/// One of two terms that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    First,
    Second,
}

/// The leftmost pair of subterms that stand in the same place and differ at their tops.
pub(crate) fn first_difference(r1: Regex, r2: Regex) -> Option<(Regex, Regex)> {
    if r1 == r2 {
        return None;
    }
    let tops_agree = match (r1.kind(), r2.kind()) {
        (Kind::Repeat(_, count1), Kind::Repeat(_, count2)) => count1 == count2,
        (Kind::Rec(name1, _), Kind::Rec(name2, _)) => name1 == name2,
        (kind1, kind2) => discriminant(&kind1) == discriminant(&kind2),
    };
    if tops_agree {
        for (part1, part2) in r1.kind().parts().zip(r2.kind().parts()) {
            if part1 != part2 {
                return deeper(|| first_difference(part1, part2));
            }
        }
    }
    Some((r1, r2))
}

/// A shortest string that just one of the two matches, and which one that is.
pub(crate) fn telling_string(r1: Regex, r2: Regex) -> Result<Option<(String, Side)>> {
    let just_one = alt(difference(r1, r2), difference(r2, r1));
    let Some(text) = shortest_match(just_one)? else { return Ok(None) };
    let side = if matches(r1, Simp::Full, &text)? { Side::First } else { Side::Second };
    Ok(Some((text, side)))
}
