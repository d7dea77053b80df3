use std::collections::BTreeSet;

use num_bigint::BigUint;
use proptest::prelude::*;

use super::chart::{ChartParser, Parse, Pruning};
use super::count::{Calls, Count};

use super::sentence::Sentence;
use crate::grammar::facts::Facts;
use crate::grammar::oracle::{all_inputs, count_trees, grammar, grammars};
use crate::grammar::sets::Sets;
use crate::grammar::tree::{Side, Tree};
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::property::seeded;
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
    match parse.root() {
        Some(root) => parse.forest.count(root).unwrap(),
        None => Count::Finite(BigUint::ZERO),
    }
}

fn tree(grammar: &Grammar, parse: &Parse, index: u64) -> Tree {
    parse.forest.tree(grammar, parse.root().unwrap(), &count(parse), &index.into()).unwrap()
}

fn leftmost_derivation(tree: &Tree) -> Vec<RuleId> {
    tree.top_down(Side::Left).filter_map(|node| tree[node].rule).collect()
}

fn leaves(tree: &Tree) -> Vec<Terminal> {
    tree.top_down(Side::Left).filter_map(|node| tree[node].symbol.terminal()).collect()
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
        let (_, _, parse) = parse(text, input, Pruning::ByLookahead);
        assert_eq!(count(&parse).to_string(), trees, "{text}");
    }
}

/// Combinators with no memo table. Gives the rest of each result, and counts the calls.
fn naive<'a>(
    grammar: &Grammar,
    symbol: Symbol,
    input: &'a [Terminal],
    calls: &mut u32,
) -> Vec<&'a [Terminal]> {
    let nonterminal = match symbol {
        Symbol::T(terminal) => return Vec::from_iter(input.strip_prefix(&[terminal])),
        Symbol::N(nonterminal) => nonterminal,
    };
    *calls += 1;
    let mut results = Vec::new();
    for &rule in grammar.rules_of(nonterminal) {
        let mut rests = vec![input];
        for &next in &grammar.rule(rule).rhs {
            rests = rests.into_iter().flat_map(|rest| naive(grammar, next, rest, calls)).collect();
        }
        results.extend(rests);
    }
    results
}

#[test]
fn calls_without_memoising_are_those_of_real_naive_parsers() {
    for text in ["S -> 1 S S | ε", "U -> 1 U | ε", "S -> A 1 | A A ;; A -> 1 A | 1"] {
        let (parsers, sentence, parse) = parse(text, "1111111", Pruning::None);
        let grammar = &parsers.grammar;
        let mut calls = 0;
        naive(grammar, Symbol::N(grammar.start()), &sentence.terminals, &mut calls);
        let counted = parse.forest.call_counts(grammar).unwrap().naive;
        assert_eq!(counted, Count::Finite(calls.into()), "{text}");
    }
    let (parsers, _, parse) = parse("E -> E 1 | 1", "11", Pruning::None);
    let calls = parse.forest.call_counts(&parsers.grammar).unwrap();
    assert_eq!(calls, Calls { memoised: 2, naive: Count::Infinite });
}

/// How many trees of each input are built.
const TREES_CHECKED: u64 = 12;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn counts_agree_with_brute_force_and_trees_are_distinct_and_right(sample in grammars()) {
        let parsers = parsers(sample.grammar);
        let grammar = &parsers.grammar;
        for input in all_inputs(grammar, 3) {
            let finite = count_trees(grammar, &input);
            let expected = finite.map_or(Count::Infinite, |count| Count::Finite(count.into()));
            let unpruned = parsers.parse(grammar.start(), &input, Pruning::None).unwrap();
            prop_assert_eq!(&count(&unpruned), &expected, "{:?}", input);
            let parse = parsers.parse(grammar.start(), &input, Pruning::ByLookahead).unwrap();
            prop_assert_eq!(&count(&parse), &expected, "{:?}", input);

            let wanted = finite.map_or(TREES_CHECKED, |count| count.min(TREES_CHECKED));
            let trees: Vec<Tree> = (0..wanted).map(|index| tree(grammar, &parse, index)).collect();
            prop_assert!(trees.iter().all(|tree| leaves(tree) == input));
            let distinct: BTreeSet<_> = trees.iter().map(leftmost_derivation).collect();
            prop_assert_eq!(distinct.len(), trees.len());
            if expected == Count::Infinite {
                prop_assert!(trees.is_sorted_by_key(Tree::len));
            }
        }
    }
}

#[test]
fn a_derivation_of_a_palindrome() {
    let (parsers, _, parse) = parse("S -> ε | aSa | bSb", "abaaba", Pruning::ByLookahead);
    let tree = tree(&parsers.grammar, &parse, 0);
    let numbers = leftmost_derivation(&tree).into_iter().map(|rule| parsers.grammar.number(rule));
    assert_eq!(numbers.collect::<Vec<_>>(), [2, 3, 2, 1]);
    assert_eq!(tree[Tree::ROOT].tokens, 0..6);
}

#[test]
fn a_rejected_input_tells_how_far_it_got() {
    let text = "E -> E + T | T ;; T -> ( E ) | n | D ;; D -> d D";
    let (parsers, sentence, parse) = parse(text, "(n + n n", Pruning::ByLookahead);
    let expected_after = |prefix| -> String {
        let terminals = parsers.expected(prefix).unwrap();
        terminals.into_iter().map(|next| parsers.grammar.name(Symbol::T(next))).collect()
    };
    assert_eq!(parse.reached, 4);
    assert_eq!(expected_after(&sentence.terminals[..4]), "+)");
    assert_eq!(expected_after(&[]), "(n");
    assert_eq!(expected_after(&sentence.terminals[1..2]), "+$");
}

#[test]
fn lists_make_forests_of_linear_size() {
    const TOKENS: usize = 100_000;
    for text in ["L -> L a | a", "L -> a L | a"] {
        let (parsers, _, parse) = parse(text, &"a".repeat(TOKENS), Pruning::ByLookahead);
        assert!(parse.forest.size() <= 4 * TOKENS);
        assert_eq!(tree(&parsers.grammar, &parse, 0).len(), 2 * TOKENS);
    }
}
