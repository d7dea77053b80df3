use proptest::prelude::*;

use super::tokens;
use crate::grammar::facts::sentences::Sample;
use crate::grammar::facts::witness::{Means, Witness};
use crate::grammar::oracle::{facts_of, grammar, grammars, is_sentence};
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::property::seeded;

const FLAWED: &str = "S -> A x | y | D ;; A -> N S z ;; N -> ε | N ;; D -> D a | D b ;; U -> u";

#[test]
fn facts_about_nonterminals() {
    let grammar = grammar(FLAWED);
    let facts = facts_of(&grammar);
    let those = |test: &dyn Fn(Nonterminal) -> bool| -> String {
        let passing = grammar.own_nonterminals().filter(|&name| test(name));
        passing.map(|name| grammar.name(Symbol::N(name))).collect()
    };
    assert_eq!(those(&|name| facts.left_recursive(name)), "SAND");
    assert_eq!(those(&|name| facts.cyclic(name)), "N");
    assert_eq!(those(&|name| !facts.productive(Symbol::N(name))), "D");
    assert_eq!(those(&|name| !facts.reachable(name)), "U");
    assert_eq!(facts.left_cycle(Nonterminal(0)), [0, 1, 0].map(Nonterminal));
}

#[test]
fn the_shortest_sentences_come_first() {
    let grammar = grammar(FLAWED);
    let samples = facts_of(&grammar).shortest_sentences(&grammar, 2);
    let sentences: Vec<_> = samples.into_iter().map(|sample| sample.sentence).collect();
    assert_eq!(sentences, [tokens(&grammar, "y"), tokens(&grammar, "y z x")]);
}

#[test]
fn random_sentences_are_in_the_language() {
    let grammar = grammar(FLAWED);
    for Sample { sentence, .. } in facts_of(&grammar).random_sentences(&grammar, 3) {
        let is_too_long_to_check = sentence.len() > 7;
        assert!(is_too_long_to_check || is_sentence(&grammar, &sentence));
    }
}

/// Checks each step, and gives the last form.
fn followed(grammar: &Grammar, sets: &Sets, witness: &Witness) -> Vec<Symbol> {
    let mut form = vec![Symbol::N(witness.from)];
    for step in &witness.steps {
        match &step.by {
            Means::Rule(rule) => {
                let rule = grammar.rule(*rule);
                let replaced = |at: usize| [&form[..at], &rule.rhs, &form[at + 1..]].concat();
                let mut places = (0..form.len()).filter(|&at| form[at] == Symbol::N(rule.lhs));
                assert!(places.any(|at| replaced(at) == step.form));
            }
            Means::Vanishing(gone) => {
                assert!(gone.iter().all(|&symbol| sets.nullable(symbol)));
                let around = |cut| [&gone[..cut], &step.form, &gone[cut..]].concat();
                assert!((0..=gone.len()).any(|cut| around(cut) == form));
            }
        }
        form.clone_from(&step.form);
    }
    form
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn each_witness_derives_what_it_is_to_show(sample in grammars()) {
        let grammar = &sample.grammar;
        let sets = &Sets::of(grammar).unwrap();
        let facts = facts_of(grammar);
        for name in grammar.own_nonterminals() {
            if facts.left_recursive(name) {
                let form = followed(grammar, sets, &facts.left_recursion(grammar, sets, name));
                prop_assert_eq!(form[0], Symbol::N(name));
            }
            if facts.cyclic(name) {
                let form = followed(grammar, sets, &facts.cycle(grammar, sets, name));
                prop_assert_eq!(form, [Symbol::N(name)]);
            }
        }
        let shortest = facts.shortest_sentences(grammar, 3);
        for Sample { sentence, witness } in shortest.into_iter().chain(facts.random_sentences(grammar, 2)) {
            let terminals: Vec<Symbol> = sentence.into_iter().map(Symbol::T).collect();
            prop_assert!(followed(grammar, sets, &witness) == terminals || witness.is_partial);
        }
    }
}
