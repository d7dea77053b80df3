//! Independent answers for tests: random grammars, and tree counts by brute force.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::reader::{self, Read};
use super::sets::Sets;
use super::*;
use crate::source::Source;

pub(crate) fn read_as(name: &str, text: &str) -> Grammar {
    match reader::read(&Source::new(name, text), None)
        .unwrap_or_else(|problem| panic!("{problem}"))
        .grammar
    {
        Read::ContextFree(grammar) => grammar,
        Read::Unrestricted(_) => panic!("{text} is not context-free"),
    }
}

/// `;;` stands for a new line.
pub(crate) fn grammar(text: &str) -> Grammar {
    read_as("t.grammar", &text.replace(";;", "\n"))
}

/// A grammar with ε-rules and cycles but no useless rules, and its text.
pub(crate) fn random_grammar(rng: &mut Rng) -> (Grammar, String) {
    loop {
        let names = &["S", "A", "B", "C"][..rng.usize(1..=4)];
        let mut text = String::new();
        for name in names {
            for _ in 0..rng.usize(1..=3) {
                let mut symbol = || {
                    if rng.bool() {
                        names[rng.usize(..names.len())]
                    } else {
                        ["a", "b", "c"][rng.usize(..3)]
                    }
                };
                let rhs: Vec<_> = (0..4).map(|_| symbol()).collect();
                text += &format!("{name} -> {}\n", rhs[..rng.usize(..4)].join(" "));
            }
        }
        let grammar = grammar(&text);
        let facts = Facts::of(&grammar, &Sets::of(&grammar).unwrap());
        if grammar
            .own_nonterminals()
            .all(|name| facts.productive(Symbol::N(name)) && facts.reachable(name))
        {
            return (grammar, text);
        }
    }
}

pub(crate) fn all_inputs(grammar: &Grammar, longest: usize) -> Vec<Vec<Terminal>> {
    let mut inputs = vec![Vec::new()];
    for index in 0.. {
        let Some(shorter) = inputs.get(index).filter(|input| input.len() < longest).cloned() else {
            break;
        };
        inputs.extend(
            (0..grammar.end().index()).map(|next| [&shorter[..], &[Terminal::new(next)]].concat()),
        );
    }
    inputs
}

/// The number of trees, or `None` for infinitely many: those of height `h`, for ever larger `h`.
pub(crate) fn count_trees(grammar: &Grammar, input: &[Terminal]) -> Option<u64> {
    type Counts = FxHashMap<(Nonterminal, usize, usize), u64>;
    fn ways(
        symbols: &[Symbol],
        input: &[Terminal],
        from: usize,
        to: usize,
        counts: &Counts,
    ) -> u64 {
        let Some((first, rest)) = symbols.split_first() else { return u64::from(from == to) };
        let each = (from..=to).map(|cut| match *first {
            Symbol::T(terminal) => (cut, u64::from(input[from..cut] == [terminal])),
            Symbol::N(name) => (cut, counts.get(&(name, from, cut)).copied().unwrap_or(0)),
        });
        each.filter(|&(_, count)| count > 0).fold(0u64, |sum, (cut, count)| {
            sum.saturating_add(count.saturating_mul(ways(rest, input, cut, to, counts)))
        })
    }
    // A tree higher than this repeats a symbol over one stretch of input, and can be pumped.
    let height = (input.len() + 1) * grammar.nonterminals.len() + 1;
    let (mut counts, mut totals) = (Counts::default(), Vec::new());
    for _ in 0..2 * height {
        let mut higher = Counts::default();
        for rule in &grammar.rules {
            for (from, to) in (0..=input.len()).flat_map(|to| (0..=to).map(move |from| (from, to)))
            {
                let count = higher.entry((rule.lhs, from, to)).or_default();
                *count = count.saturating_add(ways(&rule.rhs, input, from, to, &counts));
            }
        }
        totals.push(higher.get(&(grammar.start(), 0, input.len())).copied().unwrap_or(0));
        if std::mem::replace(&mut counts, higher) == counts {
            return totals.pop().filter(|&total| total < u64::MAX);
        }
    }
    Some(totals[height]).filter(|&total| total == totals[2 * height - 1] && total < u64::MAX)
}
