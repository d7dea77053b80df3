use proptest::prelude::*;

use crate::grammar::oracle::{all_inputs, facts_of, grammar, grammars, is_sentence, read_as};
use crate::grammar::rewrite::{Change, Rewriting, left_factored, without_left_recursion};
use crate::grammar::sets::Sets;
use crate::grammar::writer::written_out;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::property::seeded;

/// Brute force is too slow for longer inputs on a grammar with this many rules.
const MANY_RULES: usize = 30;

fn unrecursed(grammar: &Grammar) -> Option<Rewriting> {
    without_left_recursion(grammar, &Sets::of(grammar).unwrap(), &facts_of(grammar)).unwrap()
}

fn saved(rewriting: Option<Rewriting>) -> String {
    written_out(&rewriting.unwrap().result).unwrap().trim().replace('\n', " ;; ")
}

#[test]
fn left_recursion_becomes_a_tail() {
    let sums = grammar("E -> E + T | T ;; T -> id");
    assert_eq!(saved(unrecursed(&sums)), "E -> T E' ;; E' -> + T E' | ε ;; T -> id");
}

#[test]
fn a_symbol_that_derives_only_the_empty_string_leaves_no_trace() {
    let hidden = grammar("S -> M S a | b ;; M -> ε");
    assert_eq!(saved(unrecursed(&hidden)), "S -> b S' ;; S' -> a S' | ε");
}

#[test]
fn factoring_goes_on_in_the_new_rules() {
    let factored = left_factored(&grammar("S -> a b c | d | a b d | a")).unwrap();
    assert_eq!(saved(factored), "S -> a S' | d ;; S' -> b S'' | ε ;; S'' -> c | d");
}

#[test]
fn there_is_no_rewriting_without_something_to_do_or_without_a_sentence() {
    assert!(unrecursed(&grammar("S -> a S | b")).is_none());
    assert!(unrecursed(&grammar("S -> S a | S b")).is_none());
    assert!(left_factored(&grammar("S -> a S | b")).unwrap().is_none());
}

#[test]
fn awkward_names_are_written_so_that_they_read_back() {
    let awkward = r#"<a b> -> <a b> '|' 'S' "S'" '$' 'eps' '\\' '"' '\n' | S ;; S -> '->' Id '#'"#;
    assert!(saved(unrecursed(&grammar(awkward))).starts_with("<a b> -> S <a b'>"));
}

#[test]
fn a_name_that_the_notation_cannot_hold_is_refused() {
    let awkward = written_out(&read_as("t.y", "%%\neps: 'a' eps | 'b';")).unwrap();
    assert_eq!(awkward, "<eps> -> 'a' <eps> | 'b'\n");
}

/// The grammar once so many edits have been made.
fn moment(original: &Grammar, rewriting: &Rewriting, made: usize) -> Grammar {
    let mut rules = Vec::new();
    for &lhs in &rewriting.order {
        let alternatives = rewriting.alternatives(lhs, made).iter();
        rules.extend(alternatives.map(|rhs| Rule::made_up(lhs, rhs.to_vec())));
    }
    let mut start = original.start();
    for edit in &rewriting.edits[..made] {
        if let Change::NewStart(new) = edit.change {
            start = new;
        }
    }
    let names = rewriting.result.nonterminals[..rewriting.order.len()].to_vec();
    Grammar::new(original.own_terminals().to_vec(), names, rules, vec![start])
}

/// Each edit keeps the language, and the result reads back from its file.
fn assert_sound(original: &Grammar, rewriting: &Rewriting) {
    let longest = if rewriting.result.rules.len() < MANY_RULES { 3 } else { 1 };
    for input in all_inputs(original, longest) {
        let expected = is_sentence(original, &input);
        assert_eq!(is_sentence(&rewriting.result, &input), expected, "{input:?}");
        if input.len() < longest {
            for made in 0..rewriting.edits.len() {
                let then = moment(original, rewriting, made);
                assert_eq!(is_sentence(&then, &input), expected, "{input:?} after {made} edits");
            }
        }
    }
    written_out(&rewriting.result).unwrap();
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn removing_left_recursion_keeps_the_language(sample in grammars()) {
        let rewriting = unrecursed(&sample.grammar);
        let after = rewriting.as_ref().map_or(&sample.grammar, |rewriting| &rewriting.result);
        let facts = facts_of(after);
        prop_assert!(after.own_nonterminals().all(|name| !facts.left_recursive(name)));
        if let Some(rewriting) = &rewriting {
            assert_sound(&sample.grammar, rewriting);
        }
    }

    #[test]
    fn left_factoring_keeps_the_language(sample in grammars()) {
        let Some(rewriting) = left_factored(&sample.grammar).unwrap() else { return Ok(()) };
        assert_sound(&sample.grammar, &rewriting);
        for &name in &rewriting.order {
            let alternatives = rewriting.alternatives(name, rewriting.edits.len());
            let mut firsts: Vec<&Symbol> = alternatives.iter().filter_map(|rhs| rhs.first()).collect();
            firsts.sort();
            prop_assert!(firsts.windows(2).all(|pair| pair[0] != pair[1]));
        }
    }
}
