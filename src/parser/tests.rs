use std::collections::BTreeSet;

use fastrand::Rng;
use num_bigint::BigUint;

use super::chart::{ChartParser, Parse, Pruning};
use super::count::Count;
use super::sentence::Sentence;
use crate::grammar::facts::Facts;
use crate::grammar::oracle::{all_inputs, count_trees, grammar, random_grammar};
use crate::grammar::sets::Sets;
use crate::grammar::tree::Side;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::source::Source;

fn parsers(grammar: Grammar) -> ChartParser {
    let sets = Sets::of(&grammar).unwrap();
    let facts = Facts::of(&grammar, &sets);
    ChartParser::new(grammar, &sets, &facts)
}

fn parse(text: &str, input: &str, pruning: Pruning) -> (ChartParser, Sentence, Parse) {
    let parsers = parsers(grammar(text));
    let sentence = Sentence::split(&parsers.grammar, &Source::new("in", input)).unwrap();
    let parse = parsers.parse(parsers.grammar.start(), &sentence.terminals, pruning).unwrap();
    (parsers, sentence, parse)
}

fn count(parse: &Parse) -> Count {
    parse.root().map_or(Count::Finite(BigUint::ZERO), |root| parse.forest.count(root).unwrap())
}

#[test]
fn tree_counts_of_the_worked_examples() {
    let english = "S -> NP VP ;; NP -> I | Det N | NP PP ;; VP -> V NP | V NP PP ;; PP -> in NP ;; \
                   Det -> an | my ;; N -> elephant | pajamas ;; V -> shot";
    for (text, input, trees) in [
        ("E -> E + E | E - E | E * E | E / E | n", "n - n * n + n", "5"),
        (
            "E -> if E then E | if E then E else E | a | x | y | c",
            "if a then if x then y else c",
            "2",
        ),
        ("P -> ( P ) P | ε", "(((()()))())", "1"),
        ("P -> ( P ) P | ε", "(((()()))()))", "0"),
        ("S -> 1 S S | ε", "1111111111", "16796"),
        ("U -> 1 U | ε", "1111111111", "1"),
        (english, "I shot an elephant in my pajamas", "2"),
        ("E -> E E E | 1 | ε", "1", "infinite"),
        ("S -> A A A A ;; A -> a | E ;; E -> ε", "a", "4"),
        ("S -> S a | S b", "a", "0"),
        ("E -> E + E | n", &["n"; 40].join("+"), "680425371729975800390"),
    ] {
        assert_eq!(count(&parse(text, input, Pruning::ByLookahead).2).to_string(), trees, "{text}");
    }
}

#[test]
fn a_parser_returns_every_result_with_its_rest() {
    let set = |text, input: &str| {
        let (_, sentence, parse) = parse(text, input, Pruning::None);
        let results =
            parse.forest.nodes.iter().filter(|node| node.item.is_none() && node.call.0 == 0);
        results
            .map(|node| input.split_at(sentence.stretch(0..node.end).end()))
            .map(|(taken, rest)| format!("({taken},{rest})"))
            .collect::<String>()
    };
    assert_eq!(set("S -> a | b", "ac"), "(a,c)");
    assert_eq!(set("S -> a | b", "cc"), "");
    assert_eq!(set("S -> a b", "abc"), "(ab,c)");
    let word = "S -> i f | Name ;; Name -> i f o o | i f f o o";
    assert_eq!(set(word, "iffoo testbar"), "(if,foo testbar)(iffoo, testbar)");
}

#[test]
fn calls_without_memoising_are_those_of_real_naive_parsers() {
    fn naive(
        grammar: &Grammar,
        symbol: Symbol,
        input: &[Terminal],
        at: usize,
        calls: &mut u32,
    ) -> Vec<usize> {
        let Symbol::N(name) = symbol else {
            return Vec::from_iter((input.get(at).copied() == symbol.terminal()).then_some(at + 1));
        };
        *calls += 1;
        let mut sequence = |rhs: &[Symbol]| {
            rhs.iter().fold(vec![at], |rests, &next| {
                rests.into_iter().flat_map(|at| naive(grammar, next, input, at, calls)).collect()
            })
        };
        grammar.rules_of(name).iter().flat_map(|&rule| sequence(&grammar.rule(rule).rhs)).collect()
    }
    for text in ["S -> 1 S S | ε", "U -> 1 U | ε", "S -> A 1 | A A ;; A -> 1 A | 1"] {
        let (parsers, sentence, parse) = parse(text, "1111111", Pruning::None);
        let mut calls = 0;
        naive(
            &parsers.grammar,
            Symbol::N(parsers.grammar.start()),
            &sentence.terminals,
            0,
            &mut calls,
        );
        assert_eq!(
            parse.forest.call_counts(&parsers.grammar).unwrap().1,
            Count::Finite(calls.into()),
            "{text}"
        );
    }
    let (parsers, _, parse) = parse("E -> E 1 | 1", "11", Pruning::None);
    assert_eq!(parse.forest.call_counts(&parsers.grammar).unwrap(), (2, Count::Infinite));
}

#[test]
fn counts_agree_with_brute_force_and_trees_are_distinct_and_right() {
    let mut rng = Rng::with_seed(10);
    for _ in 0..200 {
        let (grammar, text) = random_grammar(&mut rng);
        let parsers = parsers(grammar.clone());
        for input in all_inputs(&grammar, 3) {
            let expected = count_trees(&grammar, &input);
            let count_wanted =
                expected.map_or(Count::Infinite, |count| Count::Finite(count.into()));
            assert_eq!(
                count(&parsers.parse(grammar.start(), &input, Pruning::None).unwrap()),
                count_wanted,
                "{text}"
            );
            let parse = parsers.parse(grammar.start(), &input, Pruning::ByLookahead).unwrap();
            assert_eq!(count(&parse), count_wanted, "{text}");
            let (mut seen, mut smallest) = (BTreeSet::new(), 0);
            for index in 0..expected.unwrap_or(12).min(12) {
                let tree = parse
                    .forest
                    .tree(&grammar, parse.root().unwrap(), &count_wanted, &index.into())
                    .unwrap();
                assert!(
                    tree.top_down(Side::Left)
                        .filter_map(|node| tree[node].symbol.terminal())
                        .eq(input.iter().copied())
                );
                assert!(
                    seen.insert(
                        tree.top_down(Side::Left).map(|node| tree[node].rule).collect::<Vec<_>>()
                    ),
                    "{text}"
                );
                assert!(
                    expected.is_some()
                        || std::mem::replace(&mut smallest, tree.len()) <= tree.len(),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn a_derivation_of_a_palindrome() {
    let (parsers, _, parse) = parse("S -> ε | aSa | bSb", "abaaba", Pruning::ByLookahead);
    let tree = parse
        .forest
        .tree(&parsers.grammar, parse.root().unwrap(), &count(&parse), &BigUint::ZERO)
        .unwrap();
    assert_eq!(
        tree.top_down(Side::Left)
            .filter_map(|node| tree[node].rule)
            .map(|rule| rule.0 + 1)
            .collect::<Vec<_>>(),
        [2, 3, 2, 1]
    );
    assert_eq!(tree[Tree::ROOT].tokens, 0..6);
}

#[test]
fn a_rejected_input_tells_how_far_it_got() {
    let (parsers, sentence, parse) =
        parse("E -> E + T | T ;; T -> ( E ) | n | D ;; D -> d D", "(n + n n", Pruning::ByLookahead);
    let names = |prefix| {
        parsers
            .expected(prefix)
            .unwrap()
            .iter()
            .map(|&next| parsers.grammar.name(Symbol::T(next)))
            .collect::<String>()
    };
    assert_eq!((parse.reached, names(&sentence.terminals[..4]).as_str()), (4, "+)"));
    assert_eq!([names(&[]), names(&sentence.terminals[1..2])], ["(n", "+$"]);
}

#[test]
fn lists_make_forests_of_linear_size() {
    for text in ["L -> L a | a", "L -> a L | a"] {
        let (parsers, _, parse) = parse(text, &"a".repeat(100_000), Pruning::ByLookahead);
        assert!(parse.forest.size() <= 400_000);
        assert_eq!(
            parse
                .forest
                .tree(&parsers.grammar, parse.root().unwrap(), &count(&parse), &BigUint::ZERO)
                .unwrap()
                .len(),
            200_000
        );
    }
}
