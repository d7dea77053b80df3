use proptest::prelude::*;

use super::rules;
use crate::grammar::Grammar;
use crate::grammar::oracle::{all_inputs, facts_of, grammar, grammars, is_sentence};
use crate::grammar::rewrite::without_left_recursion;
use crate::grammar::sets::Sets;
use crate::property::seeded;

/// Brute force is too slow for longer inputs on a grammar with this many rules.
const MANY_RULES: usize = 40;

fn rewritten(grammar: &Grammar) -> Grammar {
    without_left_recursion(grammar, &Sets::of(grammar).unwrap(), &facts_of(grammar)).unwrap()
}

#[test]
fn left_recursion_becomes_a_tail() {
    let sums = grammar("E -> E + T | T ;; T -> id");
    assert_eq!(rules(&rewritten(&sums)), "E:T,E' T:id E':+,T,E' E':");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn removing_left_recursion_keeps_the_language(sample in grammars()) {
        let before = &sample.grammar;
        let after = rewritten(before);
        let facts = facts_of(&after);
        prop_assert!(after.own_nonterminals().all(|name| !facts.left_recursive(name)));
        let longest = if after.rules.len() < MANY_RULES { 3 } else { 1 };
        for input in all_inputs(before, longest) {
            prop_assert_eq!(is_sentence(before, &input), is_sentence(&after, &input));
        }
    }
}
