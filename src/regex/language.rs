//! Questions about the language of a term, answered by a DFA whose states are its derivatives.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Kind::{Alt, Not, One, Opt, Plus, Rec, Repeat, Seq, Set, Star, Zero};
use super::derivative::der;
use super::simplify::Simp;
use super::{Alphabet, Regex, TermBudget, alphabet, alt, not, one, opt, plus, repeat, seq, star};
use crate::recursion::deeper;
use crate::source::{Result, limits, progress};

/// Derivatives, numbered as they are met, with the moves between them worked out on first use.
pub(crate) struct Derivatives {
    pub alphabet: Alphabet,
    simp: Simp,
    terms: IndexSet<Regex, FxBuildHasher>,
    /// A row a term and a column a class.
    moves: Vec<u32>,
    /// For each known move, the derivative before simplification.
    raw: FxHashMap<usize, Regex>,
    budget: TermBudget,
}

/// A move that has not been worked out.
const UNKNOWN: u32 = u32::MAX;

impl Derivatives {
    /// `r` is number 0.
    pub fn new(r: Regex, simp: Simp) -> Derivatives {
        let alphabet = alphabet(&[r]);
        let moves = vec![UNKNOWN; alphabet.len()];
        Derivatives {
            alphabet,
            simp,
            terms: IndexSet::from_iter([r]),
            moves,
            raw: FxHashMap::default(),
            budget: TermBudget::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn term(&self, state: usize) -> Regex {
        self.terms[state]
    }

    fn cell(&self, state: usize, c: char) -> usize {
        state * self.alphabet.len() + self.alphabet.class_of(c)
    }

    /// The unsimplified derivative, for a move that has been made.
    pub fn raw(&self, state: usize, c: char) -> Regex {
        self.raw[&self.cell(state, c)]
    }

    /// The number of the simplified derivative of term `state` by `c`.
    #[inline]
    pub fn next(&mut self, state: usize, c: char) -> Result<usize> {
        let cell = self.cell(state, c);
        if self.moves[cell] == UNKNOWN {
            self.moves[cell] = self.derive(state, c)?;
        }
        Ok(self.moves[cell] as usize)
    }

    #[cold]
    fn derive(&mut self, state: usize, c: char) -> Result<u32> {
        progress::report("deriving", self.len() as u64, None)?;
        limits::AUTOMATON_CELLS.check(self.moves.len())?;
        let term = self.budget.spend(|| self.simp.apply(der(c, self.terms[state])).term)?;
        self.raw.insert(self.cell(state, c), der(c, self.terms[state]));
        let (number, _) = self.terms.insert_full(term);
        self.moves.resize(self.terms.len() * self.alphabet.len(), UNKNOWN);
        Ok(number as u32)
    }
}

/// Does `r` match all of `text`? Linear in the text: no values are built.
pub(crate) fn matches(r: Regex, simp: Simp, text: &str) -> Result<bool> {
    let mut derivatives = Derivatives::new(r, simp);
    let mut state = 0;
    for c in text.chars() {
        state = derivatives.next(state, c)?;
    }
    Ok(derivatives.term(state).nullable())
}

/// A shortest string that `r` matches, found by a breadth-first search of its derivatives.
pub(crate) fn shortest_match(r: Regex) -> Result<Option<String>> {
    let mut derivatives = Derivatives::new(r, Simp::Full);
    // For each state but the first, the state and the character that first led to it.
    let mut reached_by: Vec<Option<(usize, char)>> = vec![None];
    let mut state = 0;
    while state < derivatives.len() {
        if derivatives.term(state).nullable() {
            let mut backwards = Vec::new();
            while let Some((from, c)) = reached_by[state] {
                backwards.push(c);
                state = from;
            }
            return Ok(Some(backwards.iter().rev().collect()));
        }
        limits::AUTOMATON_STATES.check(derivatives.len())?;
        for class in 0..derivatives.alphabet.len() {
            let c = derivatives.alphabet.sample(class);
            if derivatives.next(state, c)? == reached_by.len() {
                reached_by.push(Some((state, c)));
            }
        }
        state += 1;
    }
    Ok(None)
}

/// Does `r` match nothing? A complement can hide that from `zeroable`, so then we search.
pub(crate) fn is_empty(r: Regex) -> Result<bool> {
    Ok(r.zeroable() || (r.has_complement() && shortest_match(r)?.is_none()))
}

/// The strings of `r1` that `r2` does not match.
pub(crate) fn difference(r1: Regex, r2: Regex) -> Regex {
    not(alt(not(r1), r2))
}

/// Matches the strings of `r` written backwards.
pub(crate) fn reversed(r: Regex) -> Regex {
    deeper(|| match r.kind() {
        Zero | One | Set(_) => r,
        Alt(r1, r2) => alt(reversed(r1), reversed(r2)),
        Seq(..) => {
            // A loop, as a sequence may be as long as the pattern.
            let mut turned = one();
            let mut rest = r;
            while let Seq(first, more) = rest.kind() {
                turned = seq(reversed(first), turned);
                rest = more;
            }
            seq(reversed(rest), turned)
        }
        Star(body) => star(reversed(body)),
        Plus(body) => plus(reversed(body)),
        Opt(body) => opt(reversed(body)),
        Repeat(body, count) => repeat(reversed(body), count),
        Not(body) => not(reversed(body)),
        Rec(_, body) => reversed(body),
    })
}
