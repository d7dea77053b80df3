//! Regular expressions, derivatives (Brzozowski 1964) and POSIX values (Sulzmann and Lu 2014).

mod alphabet;
pub(crate) mod chain;
mod charset;
pub(crate) mod compare;
pub(crate) mod derivative;
pub(crate) mod language;
pub(crate) mod rectify;
pub(crate) mod simplify;
pub(crate) mod syntax;
mod term;
pub(crate) mod value;

#[cfg(test)]
pub(crate) mod oracle;
#[cfg(test)]
mod tests;

pub(crate) use alphabet::{Alphabet, alphabet};
pub(crate) use charset::CharSet;
pub(crate) use term::{
    Count, Kind, Names, Regex, TermBudget, alt, alts, chr, literal, not, one, opt, plus, rec,
    repeat, seq, seqs, set, star, zero,
};
