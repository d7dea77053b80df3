//! Sets of characters.

/// Sorted ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct CharSet(Vec<(char, char)>);

/// The next character, stepping over the surrogates.
pub(super) fn after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

/// The previous character, stepping over the surrogates.
pub(super) fn before(c: char) -> Option<char> {
    ('\0'..c).next_back()
}

impl CharSet {
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> CharSet {
        let mut ranges: Vec<(char, char)> = ranges.into_iter().collect();
        ranges.sort_unstable();
        // A range that touches the one before it is merged into that.
        ranges.dedup_by(|(low, high), (_, kept_high)| {
            let touches = after(*kept_high).is_none_or(|gap| *low <= gap);
            if touches {
                *kept_high = (*kept_high).max(*high);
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
        let index = self.0.partition_point(|&(_, high)| high < c);
        self.0.get(index).is_some_and(|&(low, _)| low <= c)
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        CharSet::new(self.0.iter().chain(&other.0).copied())
    }

    pub fn complement(&self) -> CharSet {
        let mut gaps = Vec::new();
        let mut gap_start = Some('\0');
        for &(low, high) in &self.0 {
            gaps.extend(gap_start.zip(before(low)));
            gap_start = after(high);
        }
        gaps.extend(gap_start.map(|start| (start, char::MAX)));
        CharSet(gaps)
    }

    pub fn minus(&self, other: &CharSet) -> CharSet {
        self.complement().union(other).complement()
    }

    /// A member to show in an example: a readable one if there is any. The set must not be empty.
    pub(super) fn sample(&self) -> char {
        self.readable().next().expect("the set is not empty")
    }

    /// All members, with the most readable first.
    pub fn readable(&self) -> impl Iterator<Item = char> {
        let signs = ('!'..='~').filter(|c| !c.is_ascii_lowercase() && !c.is_ascii_digit());
        let usual = ('a'..='z').chain('0'..='9').chain(signs).filter(|&c| self.contains(c));
        let all = self.0.iter().flat_map(|&(low, high)| low..=high);
        usual.chain(all.filter(|c| !c.is_ascii_graphic()))
    }
}
