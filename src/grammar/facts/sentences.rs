//! Some sentences of a grammar, to show what its language is like.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use fastrand::Rng;
use indexmap::IndexSet;

use super::{Facts, LONGEST_EXAMPLE};
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};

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
    pub fn shortest_sentences(&self, grammar: &Grammar, count: usize) -> Vec<Vec<Terminal>> {
        let start = [Symbol::N(grammar.start())];
        let Some(length) = self.length(&start) else { return Vec::new() };
        let mut forms = IndexSet::from([start.to_vec()]);
        let mut queue = BinaryHeap::from([Reverse(Waiting { length, nonterminals: 1, index: 0 })]);
        let mut sentences = Vec::new();
        while sentences.len() < count && forms.len() < MOST_FORMS {
            let Some(Reverse(waiting)) = queue.pop() else { break };
            let form = forms[waiting.index].clone();
            let Some((at, leftmost)) = nonterminals_in(&form).next() else {
                sentences.push(form.iter().copied().filter_map(Symbol::terminal).collect());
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
                    queue.push(Reverse(Waiting { length, nonterminals, index }));
                }
            }
        }
        if sentences.is_empty() {
            sentences.extend(self.spell(grammar, &start));
        }
        sentences
    }

    /// Up to `count` different sentences, the same ones each time.
    pub fn random_sentences(&self, grammar: &Grammar, count: usize) -> Vec<Vec<Terminal>> {
        let mut rng = Rng::with_seed(1);
        let mut found = IndexSet::new();
        for _ in 0..count * ATTEMPTS_PER_SENTENCE {
            found.extend(self.random_sentence(grammar, &mut rng));
        }
        found.sort_by_key(|sentence| sentence.len().abs_diff(IDEAL_LENGTH));
        found.into_iter().take(count).collect()
    }

    fn random_sentence(&self, grammar: &Grammar, rng: &mut Rng) -> Option<Vec<Terminal>> {
        let mut form = vec![Symbol::N(grammar.start())];
        for _ in 0..rng.usize(RANDOM_STEPS) {
            let open: Vec<_> = nonterminals_in(&form).collect();
            let Some((at, nonterminal)) = rng.choice(open) else { break };
            let sides = grammar.rules_of(nonterminal).iter().map(|&rule| &grammar.rule(rule).rhs);
            let productive: Vec<_> = sides.filter(|rhs| self.length(rhs).is_some()).collect();
            let rhs = rng.choice(productive)?;
            form.splice(at..=at, rhs.iter().copied());
        }
        self.spell(grammar, &form)
    }
}

/// Each with its position.
fn nonterminals_in(form: &[Symbol]) -> impl Iterator<Item = (usize, Nonterminal)> {
    form.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
}
