//! What predict mode asks before a parser returns.

use crate::present::kit::text::Line;
use crate::present::predict::Question;

/// A larger set is not asked for.
const MOST_RESTS: usize = 5;

/// Asks which rests `parser` leaves of `input`. A place is the start of a rest, which `rest` words.
/// `ends` are the right places, and the wrong answers lie within `places`.
pub(crate) fn which_rests(
    parser: &Line,
    places: std::ops::RangeInclusive<usize>,
    mut ends: Vec<usize>,
    rest: impl Fn(usize) -> Line,
) -> Option<Question> {
    ends.sort_unstable();
    ends.dedup();
    if ends.len() > MOST_RESTS {
        return None;
    }
    let answer = |ends: &[usize]| {
        let rests: Vec<String> = ends.iter().map(|&end| rest(end).plain()).collect();
        if rests.is_empty() { "none: it fails".to_owned() } else { rests.join(" and ") }
    };
    let start = *places.start();
    let further = (ends.last().unwrap_or(&start) + 1).min(*places.end());
    let mut wrong = vec![Vec::new(), vec![further], vec![start]];
    if let [first, .., last] = ends[..] {
        wrong.splice(0..0, [vec![first], vec![last]]);
    } else if !ends.contains(&further) {
        wrong.push([&ends[..], &[further]].concat());
    }
    let prompt = format!("Which rests does {} return on {}?", parser.plain(), rest(start).plain());
    Some(Question::choice(&prompt, answer(&ends), wrong.iter().map(|ends| answer(ends))))
}
