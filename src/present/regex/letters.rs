//! The letters of rules and the names of stand-ins, chosen so that none is a character of the user's.

use rustc_hash::FxHashSet;

/// Each letter in which the rules are written, and then those that can take its place.
const CHOICES: [&[&str]; 11] = [
    &["r", "p", "α"],
    &["s", "q", "β"],
    &["t", "e", "δ"],
    &["x", "z", "c", "γ"],
    &["y", "d", "Y"],
    &["v", "u", "V"],
    &["w", "o", "W"],
    &["f", "h", "F"],
    &["g", "j", "G"],
    &["n", "i", "N"],
    &["m", "k", "M"],
];
const STAND_INS: &str = "PQRSTUABCDEHJKL";

#[derive(Default)]
pub(crate) struct Letters {
    taken: FxHashSet<char>,
}

impl Letters {
    pub fn avoiding(texts: &[&str]) -> Letters {
        Letters { taken: texts.iter().flat_map(|text| text.chars()).collect() }
    }

    /// What stands for a letter of the rules. Any other word stays as it is.
    pub fn letter<'a>(&self, word: &'a str) -> &'a str {
        let Some(choices) = CHOICES.iter().find(|choices| choices[0] == word) else { return word };
        let is_free = |choice: &&str| !choice.chars().any(|c| self.taken.contains(&c));
        choices.iter().copied().find(is_free).unwrap_or(word)
    }

    pub fn rule(&self, rule: &str) -> String {
        words(rule).map(|word| self.letter(word)).collect()
    }

    /// The name of a step's first, second or later stand-in. Primes make more of them.
    pub fn stand_in(&self, index: usize) -> String {
        let free: Vec<char> = STAND_INS.chars().filter(|c| !self.taken.contains(c)).collect();
        if free.is_empty() {
            return format!("P{}", "'".repeat(index + 1));
        }
        format!("{}{}", free[index % free.len()], "'".repeat(index / free.len()))
    }
}

/// The text cut into its words and the single signs between them.
pub(super) fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let end = text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len());
        let (word, rest) = text.split_at(end.max(first.len_utf8()));
        text = rest;
        Some(word)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_that_the_user_has_taken_gives_way() {
        let letters = Letters::avoiding(&["xr*", "Pp"]);
        assert_eq!(letters.rule("der x (r + s)"), "der z (α + s)");
        assert_eq!(letters.stand_in(0), "Q");
    }
}
