use super::tokens;
use crate::grammar::oracle::{facts_of, grammar, is_sentence};
use crate::grammar::{Nonterminal, Symbol};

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
    let sentences = facts_of(&grammar).shortest_sentences(&grammar, 2);
    assert_eq!(sentences, [tokens(&grammar, "y"), tokens(&grammar, "y z x")]);
}

#[test]
fn random_sentences_are_in_the_language() {
    let grammar = grammar(FLAWED);
    for sentence in facts_of(&grammar).random_sentences(&grammar, 3) {
        let is_too_long_to_check = sentence.len() > 7;
        assert!(is_too_long_to_check || is_sentence(&grammar, &sentence));
    }
}
