//! Sulzmann and Lu's two chains: derivatives r1..rn forward, then values vn..v1 back.
//! Here both count from 0, so that link `i` has `i` characters behind it.

use super::Regex;
use super::derivative::{inj, mkeps};
use super::language::Derivatives;
use super::simplify::{Simp, Simplified};
use super::value::{Length, List, Shape, Value};
use crate::recursion::deeper;
use crate::source::{Result, progress};

/// The derivatives of a term by a text, worked out as far as they are asked for.
pub(crate) struct Chain {
    pub simp: Simp,
    derivatives: Derivatives,
    chars: Vec<char>,
    /// The derivatives so far, by number.
    links: Vec<u32>,
}

/// The step from link `i` to link `i + 1`, and what is needed to undo it.
pub(crate) struct Derivation {
    pub from: Regex,
    pub by: char,
    /// The derivative before it is simplified.
    pub raw: Regex,
    pub simplified: Simplified,
}

impl Derivation {
    /// Rectifies a value of the simplified derivative, then injects the character.
    pub fn undo(&self, later: &Value) -> Value {
        inj(self.from, self.by, &self.simplified.rectify.apply(later))
    }
}

impl Chain {
    pub fn new(r: Regex, simp: Simp, text: &str) -> Chain {
        Chain {
            simp,
            derivatives: Derivatives::new(r, simp),
            chars: text.chars().collect(),
            links: vec![0],
        }
    }

    pub fn chars(&self) -> &[char] {
        &self.chars
    }

    /// The last link worked out so far.
    pub fn reached(&self) -> usize {
        self.links.len() - 1
    }

    /// Derives as far as `link`. After an error the links up to there stay usable.
    pub fn extend_to(&mut self, link: usize) -> Result<()> {
        for at in self.reached()..link.min(self.chars.len()) {
            progress::tick("deriving", at, Some(self.chars.len()))?;
            let next = self.derivatives.next(self.links[at] as usize, self.chars[at])?;
            self.links.push(next as u32);
        }
        Ok(())
    }

    pub fn term(&self, link: usize) -> Regex {
        self.derivatives.term(self.links[link] as usize)
    }

    /// The step that leads from `link` to the next, which must have been reached.
    pub fn derivation(&self, link: usize) -> Derivation {
        let from = self.term(link);
        let by = self.chars[link];
        let raw = self.derivatives.raw(self.links[link] as usize, by);
        Derivation { from, by, raw, simplified: self.simp.apply(raw) }
    }
}

/// The values of a chain from some link back to the first, built as far as they are asked for.
pub(crate) struct Values {
    last: usize,
    /// The values at `last`, `last - STRIDE`, and so on. Those between are rebuilt on demand.
    checkpoints: Vec<Value>,
}

/// One value in so many is kept.
const STRIDE: usize = 16;

impl Values {
    /// The values that follow from the text's ending at the nullable link `last`.
    pub fn new(chain: &Chain, last: usize) -> Values {
        Values { last, checkpoints: vec![mkeps(chain.term(last))] }
    }

    /// For the chain of a star whose POSIX value has a round ending at `last`, with `rounds` more
    /// after it. Later rounds never change how earlier ones matched, so they need not be built.
    pub fn with_unseen_rounds(chain: &Chain, last: usize, rounds: usize) -> Values {
        let unseen = Value::stars(List::unseen(rounds, chain.chars.len() - last));
        Values { last, checkpoints: vec![ending_in(&mkeps(chain.term(last)), unseen)] }
    }

    pub fn last(&self) -> usize {
        self.last
    }

    pub fn at(&mut self, chain: &Chain, link: usize) -> Result<Value> {
        let wanted = (self.last - link) / STRIDE;
        while self.checkpoints.len() <= wanted {
            let known = self.checkpoints.len() - 1;
            progress::tick("injecting", known, Some(wanted))?;
            self.checkpoints.push(self.walk_back(chain, known, self.last - (known + 1) * STRIDE));
        }
        let value = self.walk_back(chain, wanted, link);
        debug_assert!(value.length() + link >= self.last);
        Ok(value)
    }

    /// The value at `link`, built from a later checkpoint.
    fn walk_back(&self, chain: &Chain, checkpoint: usize, link: usize) -> Value {
        let mut value = self.checkpoints[checkpoint].clone();
        for earlier in (link..self.last - checkpoint * STRIDE).rev() {
            value = chain.derivation(earlier).undo(&value);
        }
        value
    }
}

/// Every branch of a derivative of `r*` ends in `r*`; this replaces the value of that ending.
fn ending_in(value: &Value, ending: Value) -> Value {
    deeper(|| match value.shape() {
        Shape::Left(v) => Value::left(ending_in(v, ending)),
        Shape::Right(v) => Value::right(ending_in(v, ending)),
        Shape::Seq(v1, v2) => Value::seq(v1.clone(), ending_in(v2, ending)),
        _ => ending,
    })
}
