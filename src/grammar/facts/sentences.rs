//! Some sentences of a grammar, to show what its language is like.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use fastrand::Rng;
use indexmap::IndexSet;

use super::witness::Witness;
use super::{Facts, LONGEST_EXAMPLE};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal};

/// The number of sentential forms after which the search for short sentences gives up.
const MOST_FORMS: usize = 20_000;
/// How many more nonterminals a form may have than its shortest sentence has tokens. Without a
/// bound, nullable ones would pile up for ever at one length.
const SPARE_NONTERMINALS: u64 = 6;

/// How many rules are chosen by chance, before the rest of a sentence is made as short as can be.
const RANDOM_STEPS: Range<usize> = 4..16;
const ATTEMPTS_PER_SENTENCE: usize = 6;
/// Long enough to show some structure, and short enough to step through.
const IDEAL_LENGTH: usize = 7;

/// A sentence, and how it is derived.
pub(crate) struct Sample {
    pub sentence: Vec<Terminal>,
    pub witness: Witness,
}

/// A rule, and the place in a form at which it is applied.
type Application = (usize, RuleId);

/// A sentential form that waits to be expanded. The most promising is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    /// Of its shortest sentence.
    length: u64,
    nonterminals: usize,
    /// Among the forms that have been seen.
    index: usize,
}

impl Facts {
    /// Up to `count` sentences, shortest first, from a bounded search of leftmost derivations.
    pub fn shortest_sentences(&self, grammar: &Grammar, count: usize) -> Vec<Sample> {
        let start = [Symbol::N(grammar.start())];
        let Some(length) = self.length(&start) else { return Vec::new() };
        let mut forms = IndexSet::from([start.to_vec()]);
        let mut queue = BinaryHeap::from([Reverse(Waiting { length, nonterminals: 1, index: 0 })]);
        // For each form but the first, the one that it was found from.
        let mut parents: Vec<(usize, Application)> = Vec::new();
        let mut sentences = Vec::new();
        while sentences.len() < count && forms.len() < MOST_FORMS {
            let Some(Reverse(waiting)) = queue.pop() else { break };
            let form = forms[waiting.index].clone();
            let Some((at, leftmost)) = nonterminals_in(&form).next() else {
                sentences.extend(self.sample(grammar, &form, &way_to(waiting.index, &parents)));
                continue;
            };
            for &rule in grammar.rules_of(leftmost) {
                let next = [&form[..at], &grammar.rule(rule).rhs, &form[at + 1..]].concat();
                let Some(length) = self.length(&next) else { continue };
                let nonterminals = nonterminals_in(&next).count();
                if length > LONGEST_EXAMPLE || nonterminals as u64 > length + SPARE_NONTERMINALS {
                    continue;
                }
                let (index, is_new) = forms.insert_full(next);
                if is_new {
                    parents.push((waiting.index, (at, rule)));
                    queue.push(Reverse(Waiting { length, nonterminals, index }));
                }
            }
        }
        if sentences.is_empty() {
            sentences.extend(self.sample(grammar, &start, &[]));
        }
        sentences
    }

    /// Up to `count` different sentences, the same ones each time.
    pub fn random_sentences(&self, grammar: &Grammar, count: usize) -> Vec<Sample> {
        let mut rng = Rng::with_seed(1);
        let mut found: Vec<Sample> = Vec::new();
        for _ in 0..count * ATTEMPTS_PER_SENTENCE {
            if let Some(sample) = self.random_sentence(grammar, &mut rng)
                && found.iter().all(|other| other.sentence != sample.sentence)
            {
                found.push(sample);
            }
        }
        found.sort_by_key(|sample| sample.sentence.len().abs_diff(IDEAL_LENGTH));
        found.truncate(count);
        found
    }

    fn random_sentence(&self, grammar: &Grammar, rng: &mut Rng) -> Option<Sample> {
        let mut form = vec![Symbol::N(grammar.start())];
        let mut way = Vec::new();
        for _ in 0..rng.usize(RANDOM_STEPS) {
            let open: Vec<_> = nonterminals_in(&form).collect();
            let Some((at, nonterminal)) = rng.choice(open) else { break };
            let is_productive = |&rule: &RuleId| self.length(&grammar.rule(rule).rhs).is_some();
            let rules = grammar.rules_of(nonterminal).iter().copied();
            let productive: Vec<RuleId> = rules.filter(is_productive).collect();
            let rule = rng.choice(productive)?;
            form.splice(at..=at, grammar.rule(rule).rhs.iter().copied());
            way.push((at, rule));
        }
        self.sample(grammar, &form, &way)
    }

    /// The shortest sentence of `form`, to which `way` leads from the start symbol.
    fn sample(&self, grammar: &Grammar, form: &[Symbol], way: &[Application]) -> Option<Sample> {
        let sentence = self.spell(grammar, form)?;
        let mut witness = Witness::starting(grammar.start());
        for &(at, rule) in way {
            witness.apply(grammar, at, rule);
        }
        while !witness.is_partial {
            let Some((at, leftmost)) = nonterminals_in(&witness.form()).next() else { break };
            witness.apply(grammar, at, self.shortest.rule(leftmost)?);
        }
        Some(Sample { sentence, witness })
    }
}

/// The applications that lead from the first form to the one with this index.
fn way_to(mut index: usize, parents: &[(usize, Application)]) -> Vec<Application> {
    let mut way = Vec::new();
    while index > 0 {
        let (parent, application) = parents[index - 1];
        way.push(application);
        index = parent;
    }
    way.reverse();
    way
}

/// Each with its position.
fn nonterminals_in(form: &[Symbol]) -> impl Iterator<Item = (usize, Nonterminal)> {
    form.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
}
