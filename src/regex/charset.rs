//! Sets of characters, and the classes into which a pattern's sets cut the alphabet.

use rustc_hash::FxHashMap;

/// Sorted ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct CharSet(Vec<(char, char)>);

/// The next and the previous scalar value, stepping over the surrogates.
fn after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

fn before(c: char) -> Option<char> {
    ('\0'..c).next_back()
}

impl CharSet {
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> CharSet {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = after(kept.1).is_none_or(|gap| next.0 <= gap);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        CharSet(ranges)
    }

    #[cfg(test)]
    pub fn of(chars: &str) -> CharSet {
        CharSet::new(chars.chars().map(|c| (c, c)))
    }

    pub fn single(c: char) -> CharSet {
        CharSet(vec![(c, c)])
    }

    pub fn all() -> CharSet {
        CharSet(vec![('\0', char::MAX)])
    }

    pub fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_all(&self) -> bool {
        self.0 == [('\0', char::MAX)]
    }

    pub fn as_single(&self) -> Option<char> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn contains(&self, c: char) -> bool {
        self.0.get(self.0.partition_point(|range| range.1 < c)).is_some_and(|range| range.0 <= c)
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        CharSet::new(self.0.iter().chain(&other.0).copied())
    }

    pub fn complement(&self) -> CharSet {
        let lows = std::iter::once(Some('\0')).chain(self.0.iter().map(|range| after(range.1)));
        let highs = self.0.iter().map(|range| before(range.0)).chain([Some(char::MAX)]);
        CharSet(lows.zip(highs).filter_map(|(low, high)| low.zip(high)).collect())
    }

    pub fn minus(&self, other: &CharSet) -> CharSet {
        self.complement().union(other).complement()
    }

    /// A member to show in an example: a readable one if there is any.
    fn sample(&self) -> char {
        let mut readable = ('a'..='z').chain('0'..='9').chain('!'..='~');
        readable.find(|&c| self.contains(c)).unwrap_or(self.0[0].0)
    }
}

/// The coarsest partition of all characters in which no class is cut by any of some sets.
/// Characters of one class have the same derivatives, so tables need a column a class.
#[derive(Clone, Debug)]
pub(crate) struct Alphabet {
    pub classes: Vec<CharSet>,
    samples: Vec<char>,
    /// The class that lies outside all the sets, if there is one.
    outside: Option<usize>,
    /// Where each stretch of characters begins, and its class.
    stretches: Vec<(char, usize)>,
    ascii: [u32; 128],
}

impl Alphabet {
    pub fn new(sets: &[&CharSet]) -> Alphabet {
        let edges = sets
            .iter()
            .flat_map(|set| set.ranges())
            .flat_map(|&(low, high)| [Some(low), after(high)]);
        let mut starts: Vec<char> = edges.flatten().chain(['\0']).collect();
        starts.sort_unstable();
        starts.dedup();
        let mut memberships = vec![Vec::new(); starts.len()];
        for (number, set) in sets.iter().enumerate() {
            for &(low, high) in set.ranges() {
                let inside =
                    starts.partition_point(|&c| c < low)..starts.partition_point(|&c| c <= high);
                memberships[inside].iter_mut().for_each(|sets| sets.push(number));
            }
        }
        let mut numbers = FxHashMap::default();
        let mut ranges: Vec<Vec<(char, char)>> = Vec::new();
        let mut stretches = Vec::new();
        // The class of `\0` is the usual "anything else", which reads best as the last column.
        for index in
            (1..starts.len()).filter(|&i| memberships[i] != memberships[0]).chain(0..starts.len())
        {
            numbers.entry(&memberships[index]).or_insert_with(|| {
                ranges.push(Vec::new());
                ranges.len() - 1
            });
        }
        for (index, &low) in starts.iter().enumerate() {
            let class = numbers[&memberships[index]];
            ranges[class].push((
                low,
                starts.get(index + 1).and_then(|&next| before(next)).unwrap_or(char::MAX),
            ));
            stretches.push((low, class));
        }
        let classes: Vec<_> = ranges.into_iter().map(CharSet).collect();
        let samples = classes.iter().map(CharSet::sample).collect();
        let mut alphabet = Alphabet {
            classes,
            samples,
            outside: numbers.get(&Vec::new()).copied(),
            stretches,
            ascii: [0; 128],
        };
        alphabet.ascii = std::array::from_fn(|code| alphabet.search(code as u8 as char) as u32);
        alphabet
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn is_in_a_set(&self, class: usize) -> bool {
        self.outside != Some(class)
    }

    pub fn sample(&self, class: usize) -> char {
        self.samples[class]
    }

    #[inline]
    pub fn class_of(&self, c: char) -> usize {
        self.ascii.get(c as usize).map_or_else(|| self.search(c), |&class| class as usize)
    }

    fn search(&self, c: char) -> usize {
        self.stretches[self.stretches.partition_point(|stretch| stretch.0 <= c) - 1].1
    }
}
