//! Independent answers for tests: grammars to try, and tree counts by brute force.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::{Strategy, prop_oneof};
use proptest::sample::select;
use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::reader::{self, Read};
use super::sets::Sets;
use super::{Grammar, Nonterminal, Symbol, Terminal};
use crate::source::Source;

/// Reads `text` as a file with this name.
pub(crate) fn read_as(name: &str, text: &str) -> Grammar {
    let reading = reader::read(&Source::new(name, text), None);
    match reading.unwrap_or_else(|problem| panic!("{problem}")).grammar {
        Read::ContextFree(grammar) => grammar,
        Read::Unrestricted(_) => panic!("{text} is not context-free"),
    }
}

/// `;;` stands for a new line.
pub(crate) fn grammar(text: &str) -> Grammar {
    read_as("t.grammar", &text.replace(";;", "\n"))
}

pub(crate) fn facts_of(grammar: &Grammar) -> Facts {
    Facts::of(grammar, &Sets::of(grammar).unwrap())
}

const NONTERMINALS: [&str; 4] = ["S", "A", "B", "C"];
pub(crate) const TERMINALS: [&str; 3] = ["a", "b", "c"];

/// A grammar that a failing test prints as its text.
#[derive(Clone)]
pub(crate) struct Sample {
    pub grammar: Grammar,
    /// A line for each rule.
    pub text: String,
}

impl fmt::Debug for Sample {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\n{}", self.text)
    }
}

#[derive(Clone, Copy, Debug)]
enum Drawn {
    Terminal(&'static str),
    /// Counts round the nonterminals, so that it still names one when shrinking takes some away.
    Nonterminal(usize),
}

/// Grammars with ε-rules and cycles, but no useless rules. They shrink to fewer nonterminals, fewer
/// and shorter rules, and earlier symbols.
pub(crate) fn grammars() -> impl Strategy<Value = Sample> {
    // A multiple of each possible number of nonterminals, so that all are as likely.
    const ROUND: usize = 12;
    let symbol = prop_oneof![
        select(&TERMINALS[..]).prop_map(Drawn::Terminal),
        (0..ROUND).prop_map(Drawn::Nonterminal),
    ];
    let right_side = vec(symbol, 0..=3);
    let alternatives = vec(right_side, 1..=3);
    vec(alternatives, 1..=NONTERMINALS.len())
        .prop_map(|drawn| sample(&drawn))
        .prop_filter("a useless rule", |sample| is_reduced(&sample.grammar))
}

/// Takes the alternatives of each nonterminal.
fn sample(drawn: &[Vec<Vec<Drawn>>]) -> Sample {
    let name = |symbol: &Drawn| match *symbol {
        Drawn::Terminal(name) => name,
        Drawn::Nonterminal(index) => NONTERMINALS[index % drawn.len()],
    };
    let mut lines = Vec::new();
    for (lhs, alternatives) in NONTERMINALS.iter().zip(drawn) {
        for rhs in alternatives {
            let names: Vec<&str> = rhs.iter().map(name).collect();
            lines.push(format!("{lhs} -> {}\n", names.join(" ")));
        }
    }
    let text = lines.concat();
    Sample { grammar: grammar(&text), text }
}

fn is_reduced(grammar: &Grammar) -> bool {
    let facts = facts_of(grammar);
    let is_useful = |name| facts.productive(Symbol::N(name)) && facts.reachable(name);
    grammar.own_nonterminals().all(is_useful)
}

/// Every row of up to `longest` terminals, shortest first.
pub(crate) fn all_inputs(grammar: &Grammar, longest: usize) -> Vec<Vec<Terminal>> {
    let mut inputs = vec![Vec::new()];
    let mut extended = 0;
    while extended < inputs.len() && inputs[extended].len() < longest {
        for next in 0..grammar.own_terminals().len() {
            let mut longer = inputs[extended].clone();
            longer.push(Terminal::new(next));
            inputs.push(longer);
        }
        extended += 1;
    }
    inputs
}

pub(crate) fn is_sentence(grammar: &Grammar, input: &[Terminal]) -> bool {
    count_trees(grammar, input) != Some(0)
}

/// For a nonterminal and the stretch of input between two places, its trees up to some height.
type Counts = FxHashMap<(Nonterminal, usize, usize), u64>;

/// The number of trees, or `None` for infinitely many: those of height `h`, for ever larger `h`.
pub(crate) fn count_trees(grammar: &Grammar, input: &[Terminal]) -> Option<u64> {
    // A tree higher than this repeats a symbol over one stretch of input, and can be pumped.
    let height = (input.len() + 1) * grammar.nonterminals.len() + 1;
    let mut counts = Counts::default();
    let mut totals = Vec::new();
    for _ in 0..2 * height {
        let higher = one_higher(grammar, input, &counts);
        let total = higher[&(grammar.start(), 0, input.len())];
        if total == u64::MAX {
            return None;
        }
        if higher == counts {
            return Some(total);
        }
        totals.push(total);
        counts = higher;
    }
    let has_stopped_growing = totals.last() == Some(&totals[height]);
    has_stopped_growing.then_some(totals[height])
}

fn one_higher(grammar: &Grammar, input: &[Terminal], counts: &Counts) -> Counts {
    let mut higher = Counts::default();
    for rule in &grammar.rules {
        for to in 0..=input.len() {
            for from in 0..=to {
                let count = higher.entry((rule.lhs, from, to)).or_default();
                *count = count.saturating_add(ways(&rule.rhs, input, from, to, counts));
            }
        }
    }
    higher
}

/// The ways in which `symbols` derive the input between two places.
fn ways(symbols: &[Symbol], input: &[Terminal], from: usize, to: usize, counts: &Counts) -> u64 {
    let Some((&first, rest)) = symbols.split_first() else { return u64::from(from == to) };
    let mut sum: u64 = 0;
    for cut in from..=to {
        let of_first = match first {
            Symbol::T(terminal) => u64::from(input[from..cut] == [terminal]),
            Symbol::N(name) => counts.get(&(name, from, cut)).copied().unwrap_or(0),
        };
        if of_first > 0 {
            sum = sum.saturating_add(of_first.saturating_mul(ways(rest, input, cut, to, counts)));
        }
    }
    sum
}
