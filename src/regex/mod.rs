//! Regular expressions, their derivatives (Brzozowski 1964) and POSIX values (Sulzmann and Lu 2014).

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

pub(crate) use charset::{Alphabet, CharSet};
pub(crate) use term::*;
