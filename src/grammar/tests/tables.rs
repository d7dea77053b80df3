use std::rc::Rc;

use proptest::prelude::*;

use super::{NOT_LALR, SUMS, figures, table, tokens};
use crate::grammar::ll::LlTable;
use crate::grammar::lr::Method;
use crate::grammar::lr::automaton::Automaton;
use crate::grammar::lr::table::{Action, LrTable};
use crate::grammar::oracle::{all_inputs, grammar, grammars, is_sentence};
use crate::grammar::sets::Sets;
use crate::grammar::trace::{Choices, Move, Trace};
use crate::grammar::{Grammar, RuleId};
use crate::property::seeded;

#[test]
fn the_slr_table_of_sums() {
    let grammar = grammar(SUMS);
    let table = table(&grammar, Method::Slr);
    let mut columns = tokens(&grammar, "Id + *");
    columns.push(grammar.end());
    let mut rows = Vec::new();
    for state in table.automaton.all_states() {
        let cell = |&terminal| match table.cell(&grammar, state, terminal).actions[..] {
            [] => "-".to_owned(),
            [Action::Shift(_)] => "s".to_owned(),
            [Action::Reduce(rule)] => format!("r{}", grammar.number(rule)),
            [Action::Accept] => "acc".to_owned(),
            _ => panic!("a conflict"),
        };
        rows.push(columns.iter().map(cell).collect::<Vec<_>>().join(" "));
    }
    rows.sort();
    assert_eq!(rows[..5], ["- - - acc", "- - - r1", "- r3 - r3", "- r4 s r4", "- s - r2"]);
    assert_eq!(rows[5..], ["s - - -"; 3]);
}

#[test]
fn the_slr_parse_of_a_sum() {
    let grammar = grammar(SUMS);
    let table = table(&grammar, Method::Slr);
    let input = tokens(&grammar, "Id * Id + Id");
    let trace = Trace::bottom_up(&grammar, &table, &input, &Choices::new()).unwrap();
    let moves = trace.steps.iter().map(|step| match step.action {
        Move::Shift(_) => "S".to_owned(),
        Move::Reduce(rule) => grammar.number(rule).to_string(),
        Move::Accept => "A".to_owned(),
        other => panic!("{other:?}"),
    });
    assert_eq!(moves.collect::<String>(), "SSS43SS421A");
}

#[test]
fn states_and_conflicts_of_the_worked_examples() {
    let lalr = |text: &str| figures(&grammar(text), Method::Lalr);
    let operators = "E -> E + E | E - E | E * E | E / E | n";
    assert_eq!(lalr(operators)[1..], [16, 0]);
    assert_eq!(lalr(&format!("%left + - ;; %left * / ;; {operators}"))[1..], [0, 0]);
    assert_eq!(lalr("E -> E + E | E - E | T ;; T -> T * T | T / T | A ;; A -> n")[1..], [8, 0]);
    assert_eq!(lalr("E -> E + T | E - T | T ;; T -> T * A | T / A | A ;; A -> n"), [13, 0, 0]);
    assert_eq!(lalr("E -> if E then E | if E then E else E | a | x | y | c")[1..], [1, 0]);
    assert_eq!(lalr("S -> A a | B b ;; A -> a A b | a b ;; B -> a B b b | a b b"), [14, 1, 0]);
    assert_eq!(lalr("S -> S E | ε ;; E -> A ;; A -> A a | ε")[0], 5);
}

#[test]
fn lalr_can_do_more_than_slr_with_the_same_states() {
    let grammar = grammar("S -> L = R | R ;; L -> * R | id ;; R -> L");
    assert_eq!(figures(&grammar, Method::Slr), [10, 1, 0]);
    assert_eq!(figures(&grammar, Method::Lalr), [10, 0, 0]);
    assert_eq!(figures(&grammar, Method::Lr1), [14, 0, 0]);
}

#[test]
fn merging_states_can_make_reduce_reduce_conflicts() {
    let grammar = grammar(NOT_LALR);
    assert_eq!(table(&grammar, Method::Lalr).reduce_reduce, 2);
    assert_eq!(table(&grammar, Method::Lr1).reduce_reduce, 0);
    let sets = Sets::of(&grammar).unwrap();
    let lr0 = Rc::new(Automaton::lr0(&grammar).unwrap());
    assert!(LrTable::obstacle(&grammar, &sets, &lr0, Method::Lalr).unwrap().is_some());
    assert!(LrTable::obstacle(&grammar, &sets, &lr0, Method::Lr1).unwrap().is_none());
}

#[test]
fn a_nullable_start_is_predicted_at_the_end() {
    let grammar = grammar("S -> A ;; A -> a | ε");
    let table = LlTable::of(&grammar, &Sets::of(&grammar).unwrap());
    let rules: Vec<_> = table.cell(grammar.start(), grammar.end(), LlTable::FINISHED).collect();
    assert_eq!(rules, [RuleId(0)]);
}

/// Runs every method on every short input, and gives the last move of each run. A parser may
/// accept only sentences, and must accept them all if its table has no conflict.
fn checked_endings(grammar: &Grammar) -> Vec<Move> {
    let ll = LlTable::of(grammar, &Sets::of(grammar).unwrap());
    let lr_methods = [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1];
    let lr_tables = lr_methods.map(|method| table(grammar, method));
    let choices = Choices::new();
    let mut endings = Vec::new();
    for input in all_inputs(grammar, 3) {
        let is_sentence = is_sentence(grammar, &input);
        let mut check = |trace: Trace, conflicts: usize| {
            let last = trace.steps.last().unwrap().action;
            if last == Move::Accept {
                assert!(is_sentence, "accepts {input:?}");
            } else {
                assert!(!is_sentence || conflicts > 0, "rejects {input:?}");
            }
            endings.push(last);
        };
        check(Trace::predictive(grammar, &ll, &input, &choices).unwrap(), ll.conflicts().len());
        for lr in &lr_tables {
            check(Trace::bottom_up(grammar, lr, &input, &choices).unwrap(), lr.conflicts.len());
        }
    }
    endings
}

#[test]
fn a_parser_that_would_go_on_for_ever_is_stopped() {
    let texts =
        ["S -> S E | ε ;; E -> A ;; A -> A a | ε", "S -> S a | S b", "S -> A S a | b ;; A -> ε"];
    let endings = texts.map(|text| checked_endings(&grammar(text))).concat();
    assert!(endings.contains(&Move::Endless));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn table_driven_parsers_end_and_are_right_without_conflicts(sample in grammars()) {
        checked_endings(&sample.grammar);
    }

    #[test]
    fn lalr_lookaheads_are_the_canonical_ones_merged(sample in grammars()) {
        let lalr = table(&sample.grammar, Method::Lalr);
        let lr1 = table(&sample.grammar, Method::Lr1);
        for (core, expected) in lalr.automaton.states.iter().zip(&lalr.lookaheads) {
            let mut merged = vec![sample.grammar.no_terminals(); core.complete.len()];
            for (state, sets) in lr1.automaton.states.iter().zip(&lr1.lookaheads) {
                if state.kernel == core.kernel {
                    for (union, set) in merged.iter_mut().zip(sets) {
                        union.union_with(set);
                    }
                }
            }
            prop_assert_eq!(&merged, expected);
        }
    }
}
