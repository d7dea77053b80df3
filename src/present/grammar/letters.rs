//! The letters in which a rule of the lecture is stated, chosen so that the grammar uses none.

use rustc_hash::FxHashSet;

use crate::grammar::Grammar;
use crate::present::kit::text::{Line, Role};

/// For each kind of letter, the usual ones, and then the families that can stand in for them.
/// They are for nonterminals, any symbol, terminals, states, sentences and rows of symbols.
const KINDS: [&[&str]; 6] = [
    &["AB", "PQ", "UV", "JK", "GH"],
    &["X", "Z", "W", "Y"],
    &["t", "u", "x", "z"],
    &["ij", "pq", "mn"],
    &["w", "v", "y"],
    &["αβγδ"],
];

impl Grammar {
    /// Restates a rule whose letters are the usual ones of [`KINDS`], each as a word of its own.
    pub fn lettered(&self, rule: &str) -> Line {
        let taken = self.letters_in_use();
        let mut text = String::new();
        for piece in rule.split_inclusive(|c: char| !c.is_alphanumeric()) {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
            match only_letter(word).and_then(|letter| stand_in(letter, &taken)) {
                Some(letter) => text += &letter,
                None => text += word,
            }
            text += &piece[word.len()..];
        }
        Line::default().and(Role::Rule, text)
    }

    /// The names that are one letter, with or without primes.
    fn letters_in_use(&self) -> FxHashSet<char> {
        let terminals = self.terminals.iter().map(|terminal| &terminal.name);
        let names = terminals.chain(&self.nonterminals);
        names.filter_map(|name| only_letter(name.trim_matches('\''))).collect()
    }
}

fn only_letter(word: &str) -> Option<char> {
    word.parse().ok()
}

/// `None` if `letter` is not one of the usual letters.
fn stand_in(letter: char, taken: &FxHashSet<char>) -> Option<String> {
    let families = KINDS.iter().find(|families| families[0].contains(letter))?;
    let place = families[0].chars().position(|usual| usual == letter)?;
    match families.iter().find(|family| !family.chars().any(|own| taken.contains(&own))) {
        Some(free) => free.chars().nth(place).map(String::from),
        None => Some(format!("{letter}0")),
    }
}

#[cfg(test)]
mod tests {
    use crate::grammar::oracle::grammar;

    #[test]
    fn a_rule_keeps_clear_of_the_names_in_the_grammar() {
        let restated = |text| grammar(text).lettered("if A → α B t, FIRST(A) has t").plain();
        assert_eq!(restated("S -> a"), "if A → α B t, FIRST(A) has t");
        assert_eq!(restated("B' -> t P"), "if U → α V u, FIRST(U) has u");
        assert_eq!(restated("S -> β"), "if A → α0 B t, FIRST(A) has t");
    }
}
