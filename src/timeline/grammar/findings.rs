//! What is worth a step of its own among the facts of a grammar. A property that no nonterminal
//! has gets none.

use super::{GrammarTimeline, Property};
use crate::grammar::facts::sentences::Sample;
use crate::grammar::{Nonterminal, RuleId};

/// So many of the shortest sentences are derived, and then one random sentence.
const SHORTEST_DERIVED: usize = 2;
/// A longer derivation would not fit a small screen.
const LONGEST_DERIVATION: usize = 10;

#[derive(Clone, Copy)]
pub(crate) enum Finding {
    /// The left side of this rule is nullable, as those on its right have been found to be.
    Nullable(RuleId),
    LeftRecursive(Nonterminal),
    Cyclic(Nonterminal),
    Unproductive(Nonterminal),
    Unreachable(Nonterminal),
    /// By its place in [`super::Samples::shortest`].
    Shortest(usize),
    /// By its place in [`super::Samples::random`].
    Random(usize),
}

impl GrammarTimeline {
    /// In the order of the kinds of [`Finding`].
    pub fn findings(&self) -> &[Finding] {
        self.built.findings.get_or_init(|| {
            let empty = self.sets.additions.iter().filter(|addition| addition.member.is_none());
            let mut findings: Vec<Finding> = empty.map(|own| Finding::Nullable(own.rule)).collect();
            findings.extend(self.those(Property::LeftRecursive).map(Finding::LeftRecursive));
            findings.extend(self.those(Property::Cyclic).map(Finding::Cyclic));
            findings.extend(self.those(Property::Unproductive).map(Finding::Unproductive));
            findings.extend(self.those(Property::Unreachable).map(Finding::Unreachable));
            findings.extend(self.sentences_to_derive());
            findings
        })
    }

    fn sentences_to_derive(&self) -> Vec<Finding> {
        let samples = self.samples();
        let fits = |sample: &Sample| sample.witness.steps.len() <= LONGEST_DERIVATION;
        let shortest = samples.shortest.iter().take(SHORTEST_DERIVED);
        let shortest: Vec<&Sample> = shortest.take_while(|sample| fits(sample)).collect();
        let is_new = |sample: &Sample| shortest.iter().all(|own| own.sentence != sample.sentence);
        let random = samples.random.iter().position(|sample| fits(sample) && is_new(sample));
        (0..shortest.len()).map(Finding::Shortest).chain(random.map(Finding::Random)).collect()
    }
}
