//! Whether two automata accept the same strings, by a breadth-first search of their product
//! (Rabin and Scott 1959). They differ just if some string leads to a pair of states of which one
//! accepts and the other does not.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::recogniser::{Recogniser, START};
use crate::regex::compare::Side;
use crate::regex::{Alphabet, CharSet};
use crate::source::{Result, limits, progress};

pub(crate) enum Comparison {
    /// With the number of pairs that strings lead to.
    Equal(usize),
    /// A shortest string that only that side accepts.
    Differ(String, Side),
}

pub(crate) fn compare(
    first: &mut dyn Recogniser,
    second: &mut dyn Recogniser,
) -> Result<Comparison> {
    let characters = samples(first.alphabet(), second.alphabet());
    // For each pair but the first, the pair and the character that first led to it.
    let mut pairs: IndexMap<_, Option<(usize, char)>, FxBuildHasher> = IndexMap::default();
    pairs.insert((START, START), None);
    let mut visited = 0;
    while let Some((&(one, other), _)) = pairs.get_index(visited) {
        if first.accepts(one) != second.accepts(other) {
            let steps = std::iter::successors(pairs[visited], |&(earlier, _)| pairs[earlier]);
            let backwards: Vec<char> = steps.map(|(_, c)| c).collect();
            let side = if first.accepts(one) { Side::First } else { Side::Second };
            return Ok(Comparison::Differ(backwards.iter().rev().collect(), side));
        }
        progress::tick("comparing", visited, None)?;
        limits::AUTOMATON_STATES.check(pairs.len())?;
        for &c in &characters {
            let next = (first.next(one, c)?, second.next(other, c)?);
            pairs.entry(next).or_insert(Some((visited, c)));
        }
        visited += 1;
    }
    Ok(Comparison::Equal(pairs.len()))
}

/// One character of each class that either alphabet tells from the others, in order.
fn samples(one: &Alphabet, other: &Alphabet) -> Vec<char> {
    let classes: Vec<&CharSet> = one.classes.iter().chain(&other.classes).collect();
    let common = Alphabet::new(&classes);
    let mut samples: Vec<char> = (0..common.len()).map(|class| common.sample(class)).collect();
    samples.sort_unstable();
    samples
}
