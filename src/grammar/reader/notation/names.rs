//! The names that have a meaning of their own.

use rustc_hash::FxHashSet;

pub(super) const PRIMES: [char; 3] = ['\'', '’', '′'];

/// The ways to write ε anywhere, each before any that it begins with.
pub(super) const EMPTY: [&str; 5] = ["epsilon", "%empty", "eps", "ε", "ϵ"];
/// The signs that mean ε where they stand alone.
pub(super) const EMPTY_ALONE: [&str; 10] = ["λ", "Λ", "ɛ", "Ɛ", "є", "∈", "𝜀", "𝜖", "𝛆", "ℇ"];
/// What some people write for ε, in small letters, and others use as a terminal.
const EMPTY_WORDS: [&str; 12] = [
    "empty", "epsilon", "eps", "lambda", "nothing", "vazio", "vacio", "vacío", "vide", "leer",
    "epsylon", "∅",
];

/// The names of the nonterminals.
pub(super) type Names = FxHashSet<String>;

/// Is it one capital letter, with any number or primes after it?
pub(super) fn is_capital(name: &str) -> bool {
    let letter = name.trim_end_matches(is_decoration);
    matches!(letter.as_bytes(), [letter] if letter.is_ascii_uppercase())
}

pub(super) fn is_decoration(c: char) -> bool {
    PRIMES.contains(&c) || c.is_numeric()
}

pub(super) fn is_empty_word(word: &str) -> bool {
    EMPTY_WORDS.contains(&word.to_lowercase().as_str())
}
