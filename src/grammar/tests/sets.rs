use std::collections::BTreeSet;

use proptest::prelude::*;

use super::SUMS;
use crate::grammar::oracle::{grammar, grammars, is_sentence};
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, Symbol, members};
use crate::property::seeded;

fn first_and_follow(text: &str, name: &str) -> [String; 2] {
    let grammar = grammar(text);
    let sets = Sets::of(&grammar).unwrap();
    let of = Nonterminal::new(grammar.nonterminals.iter().position(|known| known == name).unwrap());
    let spelt = |set| -> String {
        let sorted: BTreeSet<_> = members(set).map(|t| grammar.name(Symbol::T(t))).collect();
        sorted.into_iter().collect()
    };
    let empty = if sets.nullable(Symbol::N(of)) { "ε" } else { "" };
    [spelt(sets.first(of)) + empty, spelt(sets.follow(of))]
}

#[test]
fn first_and_follow_of_the_worked_examples() {
    assert_eq!(first_and_follow(SUMS, "e"), ["Id", "$"]);
    assert_eq!(first_and_follow(SUMS, "t"), ["Id", "$+"]);
    let nullables = "X -> Y Z a ;; Y -> b | ε ;; Z -> c | W ;; W -> d | ε";
    assert_eq!(first_and_follow(nullables, "X")[0], "abcd");
    assert_eq!(first_and_follow(nullables, "Y")[1], "acd");
    assert_eq!(first_and_follow("S -> A B c ;; A -> a ;; B -> b | ε", "A")[1], "bc");
    let recursive = "S -> A B C ;; A -> a ;; B -> B b C | ε ;; C -> c A";
    assert_eq!(first_and_follow(recursive, "B"), ["bε", "bc"]);
}

/// Some neighbouring symbols of a sentential form.
type Stretch = Vec<Symbol>;

/// For each nonterminal its right sides, with every choice of the symbols that vanish left out.
fn shortened_sides(grammar: &Grammar) -> Vec<Vec<Stretch>> {
    let mut vanishing = Vec::new();
    for name in grammar.own_nonterminals() {
        let mut from_name = grammar.clone();
        from_name.starts[0] = name;
        if is_sentence(&from_name, &[]) {
            vanishing.push(Symbol::N(name));
        }
    }
    let mut sides = vec![Vec::new(); grammar.nonterminals.len()];
    for rule in &grammar.rules {
        let mut variants = vec![Vec::new()];
        for symbol in &rule.rhs {
            let without = if vanishing.contains(symbol) { variants.clone() } else { Vec::new() };
            for variant in &mut variants {
                variant.push(*symbol);
            }
            variants.extend(without);
        }
        sides[rule.lhs.index()].extend(variants);
    }
    sides
}

/// The stretches of up to three symbols in all that `start` derives. That is enough to see what
/// begins and what follows what.
fn stretches(sides: &[Vec<Stretch>], start: Stretch) -> BTreeSet<Stretch> {
    let mut seen = BTreeSet::new();
    let mut pending = vec![start];
    while let Some(form) = pending.pop() {
        for stretch in (1..=3).flat_map(|length| form.windows(length)) {
            if !seen.insert(stretch.to_vec()) {
                continue;
            }
            for (at, symbol) in stretch.iter().enumerate() {
                let Symbol::N(name) = symbol else { continue };
                for rhs in &sides[name.index()] {
                    pending.push([&stretch[..at], rhs, &stretch[at + 1..]].concat());
                }
            }
        }
    }
    seen
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn first_and_follow_agree_with_sentential_forms(sample in grammars()) {
        let grammar = &sample.grammar;
        let sets = Sets::of(grammar).unwrap();
        let sides = shortened_sides(grammar);
        let front = Symbol::T(grammar.foreign());
        let end = Symbol::T(grammar.end());
        let from_start = stretches(&sides, vec![Symbol::N(grammar.start()), end]);
        for name in grammar.own_nonterminals() {
            let symbol = Symbol::N(name);
            let from_name = stretches(&sides, vec![front, symbol, end]);
            prop_assert_eq!(sets.nullable(symbol), from_name.contains(&vec![front, end]));
            for terminal in grammar.all_terminals() {
                let next = Symbol::T(terminal);
                let begins = next != end && from_name.contains(&vec![front, next]);
                prop_assert_eq!(sets.first(name).contains(terminal.index()), begins);
                let follows = from_start.contains(&vec![symbol, next]);
                prop_assert_eq!(sets.follow(name).contains(terminal.index()), follows);
            }
        }
    }
}
