//! The classes into which a pattern's sets cut the alphabet. Characters of one class have the same
//! derivatives, so a table needs a column for each class, and not for each character.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::charset::{CharSet, after, before};
use super::{Kind, Regex};

const ASCII_CHARS: usize = 128;

/// The classes of characters that these terms can tell apart.
pub(crate) fn alphabet(terms: &[Regex]) -> Alphabet {
    let mut pending = terms.to_vec();
    let mut seen = FxHashSet::default();
    let mut sets = Vec::new();
    while let Some(r) = pending.pop() {
        if seen.insert(r) {
            if let Kind::Set(set) = r.kind() {
                sets.push(set);
            }
            pending.extend(r.kind().parts());
        }
    }
    Alphabet::new(&sets)
}

/// The coarsest partition of all characters in which no class is cut by any of some sets.
#[derive(Clone, Debug)]
pub(crate) struct Alphabet {
    pub classes: Vec<CharSet>,
    /// A member of each class.
    samples: Vec<char>,
    /// The class that lies outside all the sets, if there is one.
    outside: Option<usize>,
    /// All characters, in order.
    stretches: Vec<Stretch>,
    /// The class of each ASCII character, to save a search.
    ascii: [u32; ASCII_CHARS],
}

/// Consecutive characters of one class, up to the start of the next stretch.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    start: char,
    class: usize,
}

impl Alphabet {
    pub fn new(sets: &[&CharSet]) -> Alphabet {
        let starts = stretch_starts(sets);
        let memberships = memberships(sets, &starts);

        // Stretches that lie in the same sets make one class. That of `\0` is the usual "anything
        // else", which reads best as the last column.
        let of_nul = &memberships[0];
        let mut class_sets: IndexSet<&Vec<usize>, FxBuildHasher> =
            memberships.iter().filter(|&membership| membership != of_nul).collect();
        class_sets.insert(of_nul);

        let mut ranges = vec![Vec::new(); class_sets.len()];
        let mut stretches = Vec::new();
        for (index, &start) in starts.iter().enumerate() {
            let (class, _) = class_sets.insert_full(&memberships[index]);
            let end = match starts.get(index + 1) {
                Some(&next) => before(next).expect("only the first stretch starts at `\\0`"),
                None => char::MAX,
            };
            ranges[class].push((start, end));
            stretches.push(Stretch { start, class });
        }
        let classes: Vec<CharSet> = ranges.into_iter().map(CharSet::new).collect();
        Alphabet {
            samples: classes.iter().map(CharSet::sample).collect(),
            classes,
            outside: class_sets.iter().position(|sets| sets.is_empty()),
            ascii: std::array::from_fn(|code| search(&stretches, char::from(code as u8)) as u32),
            stretches,
        }
    }

    /// The number of classes.
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn is_in_a_set(&self, class: usize) -> bool {
        self.outside != Some(class)
    }

    /// A character that can stand for its whole class.
    pub fn sample(&self, class: usize) -> char {
        self.samples[class]
    }

    #[inline]
    pub fn class_of(&self, c: char) -> usize {
        match self.ascii.get(c as usize) {
            Some(&class) => class as usize,
            None => search(&self.stretches, c),
        }
    }
}

fn search(stretches: &[Stretch], c: char) -> usize {
    stretches[stretches.partition_point(|stretch| stretch.start <= c) - 1].class
}

/// The first character, and each at which some set begins or has ended, in order.
fn stretch_starts(sets: &[&CharSet]) -> Vec<char> {
    let mut starts = vec!['\0'];
    for set in sets {
        for &(low, high) in set.ranges() {
            starts.push(low);
            starts.extend(after(high));
        }
    }
    starts.sort_unstable();
    starts.dedup();
    starts
}

/// For each stretch, the numbers of the sets that it lies in.
fn memberships(sets: &[&CharSet], starts: &[char]) -> Vec<Vec<usize>> {
    let mut memberships = vec![Vec::new(); starts.len()];
    for (number, set) in sets.iter().enumerate() {
        for &(low, high) in set.ranges() {
            let first = starts.partition_point(|&start| start < low);
            let end = starts.partition_point(|&start| start <= high);
            for membership in &mut memberships[first..end] {
                membership.push(number);
            }
        }
    }
    memberships
}
