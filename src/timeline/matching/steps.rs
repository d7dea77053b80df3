//! The steps of one match, each of which does one thing. A simplification or a rectification that
//! changes nothing has none.

use rustc_hash::FxHashMap;

use super::Matching;
use crate::regex::derivative::{inj, mkeps};
use crate::source::{Result, progress};

/// Records are looked for among so many constructors of the value.
const SEARCHED_CONSTRUCTORS: usize = 100_000;

/// A step of the way forward. Each link is the one that the step leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Forward {
    Start,
    /// An aside: what the rules would make of r1, which is derived as it is.
    SimplifyPattern,
    /// The derivative, which is the link's term as it stands.
    Derive(usize),
    /// The derivative, which is simplified next.
    DeriveRaw(usize),
    Simplify(usize),
    /// Is the last derivative nullable?
    Test,
    /// A limit has cut the chain short.
    Stop,
}

/// A step of the way back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backward {
    Mkeps,
    /// Rectifies the value of the next link, to be injected into at this one.
    Rectify(usize),
    /// Builds the value of this link.
    Inject(usize),
    Environment,
}

impl Matching {
    pub fn forward_steps(&self) -> Result<Vec<Forward>> {
        let last = self.reach_end()?;
        let chain = self.chain();
        let mut is_simplified = FxHashMap::default();
        let mut steps = vec![Forward::Start];
        if chain.simp.apply(chain.term(0)).term.size() < chain.term(0).size() {
            steps.push(Forward::SimplifyPattern);
        }
        for link in 1..=last {
            progress::tick("deriving", link, Some(last))?;
            let known = is_simplified.entry((chain.term(link - 1), chain.chars()[link - 1]));
            if *known.or_insert_with(|| chain.derivation(link - 1).raw != chain.term(link)) {
                steps.extend([Forward::DeriveRaw(link), Forward::Simplify(link)]);
            } else {
                steps.push(Forward::Derive(link));
            }
        }
        steps.push(if self.error().is_some() { Forward::Stop } else { Forward::Test });
        Ok(steps)
    }

    /// There are none if the text does not match.
    pub fn backward_steps(&self) -> Result<Vec<Backward>> {
        let last = self.reach_end()?;
        if self.fails() {
            return Ok(Vec::new());
        }
        let chain = self.chain();
        let mut value = mkeps(chain.term(last));
        let mut steps = vec![Backward::Mkeps];
        for link in (0..last).rev() {
            progress::tick("injecting", last - link, Some(last))?;
            let derivation = chain.derivation(link);
            let rectified = derivation.simplified.rectify.apply(&value);
            if rectified != value {
                steps.push(Backward::Rectify(link));
            }
            steps.push(Backward::Inject(link));
            value = inj(derivation.from, derivation.by, &rectified);
        }
        if value.env(SEARCHED_CONSTRUCTORS).next().is_some() {
            steps.push(Backward::Environment);
        }
        Ok(steps)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::regex::oracle::pattern;
    use crate::regex::simplify::Simp;
    use crate::source::Source;

    #[test]
    fn only_what_changes_something_is_a_step() {
        use Backward::{Environment, Inject, Mkeps, Rectify};
        use Forward::{Derive, DeriveRaw, Simplify, Start, Test};
        let matching = Matching::new(pattern("a(?<x>b)"), Simp::Basic, &Source::new("", "ab"));
        let forward = [Start, DeriveRaw(1), Simplify(1), Derive(2), Test];
        assert_eq!(matching.forward_steps().unwrap(), forward);
        let backward = [Mkeps, Inject(1), Rectify(0), Inject(0), Environment];
        assert_eq!(matching.backward_steps().unwrap(), backward);
    }
}
