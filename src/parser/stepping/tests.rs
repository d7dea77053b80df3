use std::collections::BTreeMap;
use std::rc::Rc;

use proptest::prelude::*;

use super::{Parsers, Run, Sets, Step, Tally, by_rest, total};
use crate::grammar::facts::Facts;
use crate::grammar::oracle::{all_inputs, grammar, grammars};
use crate::grammar::tree::Side;
use crate::grammar::{self, Grammar, RuleId, Symbol, Terminal};
use crate::parser::chart::{ChartParser, Pruning};
use crate::parser::combinators::{Parser, Set, action, alternative, atomic, sequence};
use crate::parser::count::Count;
use crate::parser::sentence::Sentence;
use crate::property::seeded;
use crate::source::Source;

fn both_parsers(grammar: Grammar) -> (Rc<Parsers>, ChartParser) {
    let sets = grammar::sets::Sets::of(&grammar).unwrap();
    let facts = Facts::of(&grammar, &sets);
    (
        Rc::new(Parsers::new(grammar.clone(), &sets, &facts)),
        ChartParser::new(grammar, &sets, &facts),
    )
}

fn finished(parsers: &Rc<Parsers>, input: &[Terminal], sets: Sets) -> Run {
    let sentence = Sentence::spelt(&parsers.grammar, input.to_vec());
    let mut run = Run::new(parsers.clone(), Rc::new(sentence), sets);
    run.run(usize::MAX).unwrap();
    run
}

fn begun(text: &str, input: &str, sets: Sets) -> Run {
    let (parsers, _) = both_parsers(grammar(text));
    let sentence = Sentence::split(&parsers.grammar, &Source::new("in", input)).unwrap();
    Run::new(parsers, Rc::new(sentence), sets)
}

/// For each number of tokens that the start symbol can read, in how many ways it can.
fn counts(run: &Run) -> BTreeMap<usize, Tally> {
    let set = run.set_of(run.outcome().unwrap());
    by_rest(&set).map(|alike| (alike[0].tokens.len(), total(alike))).collect()
}

fn count_by_chart(chart: &ChartParser, input: &[Terminal]) -> Option<Tally> {
    let parse = chart.parse(chart.grammar.start(), input, Pruning::None).unwrap();
    Some(match parse.forest.count(parse.root()?).unwrap() {
        Count::Finite(count) => Tally(count.try_into().unwrap_or(u64::MAX)).min(Tally::HUGE),
        Count::Infinite => Tally::INFINITE,
    })
}

/// The plain combinators for a symbol. A result is a leftmost derivation.
fn plain(grammar: &Grammar, symbol: Symbol) -> Parser<'_, Terminal, Vec<RuleId>> {
    let nonterminal = match symbol {
        Symbol::T(terminal) => return atomic(1, move |first| (first == [terminal]).then(Vec::new)),
        Symbol::N(nonterminal) => nonterminal,
    };
    // It is built when it is called, as a grammar is recursive.
    Parser::new(move |input| {
        let mut any = Parser::new(|_| Set::new());
        for &rule in grammar.rules_of(nonterminal) {
            let mut all = atomic(0, move |_| Some(vec![rule]));
            for &part in &grammar.rule(rule).rhs {
                all = action(sequence(all, plain(grammar, part)), |(a, b)| [a, b].concat());
            }
            any = alternative(any, all);
        }
        any.parse(input)
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_rest_has_as_many_results_as_the_chart_has_trees(sample in grammars()) {
        let (parsers, chart) = both_parsers(sample.grammar);
        for input in all_inputs(&parsers.grammar, 3) {
            let whole = counts(&finished(&parsers, &input, Sets::Whole));
            for read in 0..=input.len() {
                let expected = count_by_chart(&chart, &input[..read]);
                prop_assert_eq!(whole.get(&read).copied(), expected, "{:?}", input);
            }
            let pruned = counts(&finished(&parsers, &input, Sets::LookingAhead));
            prop_assert_eq!(pruned.get(&input.len()), whole.get(&input.len()), "{:?}", input);
        }
    }

    #[test]
    fn without_left_recursion_the_set_is_that_of_the_plain_combinators(sample in grammars()) {
        let (parsers, _) = both_parsers(sample.grammar);
        let grammar = &parsers.grammar;
        if grammar.own_nonterminals().any(|own| parsers.left_cycle(own).is_some()) {
            return Ok(());
        }
        for input in all_inputs(grammar, 3) {
            let expected = plain(grammar, Symbol::N(grammar.start())).parse(&input);
            let run = finished(&parsers, &input, Sets::Whole);
            let set = run.set_of(run.outcome().unwrap());
            prop_assert_eq!(total(&set), Tally(expected.len() as u64));
            for pair in &set {
                let tree = run.tree(pair, usize::MAX).unwrap();
                let rules = tree.top_down(Side::Left).filter_map(|node| tree[node].rule).collect();
                prop_assert!(expected.contains(&(rules, &input[pair.tokens.len()..])));
            }
        }
    }

    #[test]
    fn a_step_is_worked_out_again_as_the_run_found_it(sample in grammars()) {
        let (parsers, _) = both_parsers(sample.grammar);
        for input in all_inputs(&parsers.grammar, 2) {
            let run = finished(&parsers, &input, Sets::Whole);
            for (number, &step) in run.steps.iter().enumerate() {
                assert_can_be_worked_out(&run, step, number);
            }
        }
    }
}

fn assert_can_be_worked_out(run: &Run, step: Step, number: usize) {
    let set = |trial| run.sequence(trial, number).unwrap().set.unwrap();
    match step {
        Step::Call(call) => assert_eq!(run[call].called_at(), number),
        Step::ComeBack(_) => {}
        Step::Sequence(trial) => assert!(!set(trial).is_empty()),
        Step::Failure { first, count } => {
            let mut trials =
                run.trials(first.call).skip(first.alternative as usize).take(count.into());
            assert!(trials.all(|trial| set(trial).is_empty()));
        }
        Step::Return(call) => {
            let union = run.union(call, run.trials(call).flat_map(set).collect());
            let outline = |pair: &super::Pair| (pair.tokens.clone(), pair.count, pair.rule);
            assert!(union.iter().map(outline).eq(run.set_of(call).iter().map(outline)));
        }
    }
}

#[test]
fn a_left_recursive_set_grows_by_one_result_a_round() {
    let mut run = begun("E -> E - n | n", "n - n - n", Sets::Whole);
    run.run(usize::MAX).unwrap();
    let size = |step: &Step| match *step {
        Step::Return(call) => Some(run.set_of(call).len()),
        _ => None,
    };
    assert!(matches!(run.steps[1], Step::ComeBack(_)));
    assert_eq!(run.steps.iter().filter_map(size).collect::<Vec<_>>(), [1, 2, 3, 3]);
}

#[test]
fn indirect_hidden_and_cyclic_left_recursion_come_to_an_end() {
    for (text, input, trees) in [
        ("A -> B a | a ;; B -> A b", "ababa", Tally::ONE),
        ("A -> N A a | b ;; N -> ε", "baa", Tally::ONE),
        ("A -> B a | a ;; B -> B b | A", "abba", Tally::ONE),
        ("E -> E + E | n", "n+n+n+n+n+n", Tally(42)),
        ("E -> E + E | n", &["n"; 30].join("+"), Tally::HUGE),
        ("E -> E E E | 1 | ε", "11", Tally::INFINITE),
    ] {
        let mut run = begun(text, input, Sets::Whole);
        run.run(usize::MAX).unwrap();
        assert_eq!(counts(&run)[&run.sentence.len()], trees, "{text}");
    }
}

#[test]
fn looking_ahead_keeps_a_long_list_linear() {
    const TOKENS: usize = 50_000;
    let mut run = begun("L -> a L | a", &"a".repeat(TOKENS), Sets::LookingAhead);
    run.run(usize::MAX).unwrap();
    assert_eq!(counts(&run), BTreeMap::from([(TOKENS, Tally::ONE)]));
    assert_eq!(run.returned.len(), TOKENS);
}

#[test]
fn a_run_whose_sets_are_quadratic_stops_at_a_limit() {
    let mut run = begun("L -> L a | a", &"a".repeat(5_000), Sets::LookingAhead);
    let problem = run.run(usize::MAX).unwrap_err();
    assert!(problem.message.contains("combinator memory"), "{}", problem.message);
    assert!(run.outcome().is_none());
}
