use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::{NOT_LALR, table, tokens};
use crate::grammar::lr::Method;
use crate::grammar::lr::counterexample::{Examples, Routes};
use crate::grammar::oracle::{count_trees, facts_of, grammar, grammars};
use crate::grammar::{Grammar, Terminal};
use crate::property::seeded;

/// Brute force is too slow for longer sentences.
const LONGEST_CHECKED: usize = 6;

/// What the search finds for each of the first two LALR conflicts.
fn examples(grammar: &Grammar) -> Vec<Option<Vec<Terminal>>> {
    let table = table(grammar, Method::Lalr);
    let facts = facts_of(grammar);
    let routes = Routes::of(grammar, &facts, &table.automaton);
    let search = Examples { grammar, facts: &facts, automaton: &table.automaton, routes: &routes };
    let mut examples = Vec::new();
    for &(state, terminal) in table.conflicts.iter().take(2) {
        let actions = table.cell(grammar, state, terminal).actions;
        let found = search.ambiguous(state, terminal, [actions[0], actions[1]]);
        examples.push(found.map(|(_, sentence)| sentence));
    }
    examples
}

#[test]
fn the_dangling_else() {
    let grammar = grammar("S -> if c then S | if c then S else S | x");
    assert_eq!(examples(&grammar), [Some(tokens(&grammar, "if c then if c then x else x"))]);
}

#[test]
fn a_conflict_of_an_unambiguous_grammar_has_no_example() {
    assert_eq!(examples(&grammar(NOT_LALR)), [None, None]);
}

#[test]
fn an_example_of_a_conflict_is_ambiguous() {
    // A search that never finds anything must not pass.
    let checked = Cell::new(0);
    let outcome = TestRunner::new(seeded(60)).run(&grammars(), |sample| {
        for sentence in examples(&sample.grammar).into_iter().flatten() {
            if sentence.len() <= LONGEST_CHECKED {
                let trees = count_trees(&sample.grammar, &sentence);
                prop_assert!(trees.is_none_or(|trees| trees > 1), "{sentence:?}");
                checked.set(checked.get() + 1);
            }
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(checked.get() > 20);
}
