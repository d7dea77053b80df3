use std::rc::Rc;

use proptest::{prop_assert, prop_assert_eq, proptest};

use super::derivatives::from_derivatives;
use super::dfa::Dfa;
use super::minimise::Minimisation;
use super::nfa::Nfa;
use super::subsets::from_subsets;
use super::thompson::Thompson;
use super::{DfaState, NfaState};
use crate::property::seeded;
use crate::regex::oracle::{pattern, posix, strings, terms, terms_without_complement};
use crate::regex::{Regex, alphabet};

fn by_subsets(r: Regex) -> Dfa {
    from_subsets(&Thompson::of(r).nfa, &Rc::new(alphabet(&[r]))).dfa
}

fn by_derivatives(r: Regex) -> Dfa {
    from_derivatives(r, &Rc::new(alphabet(&[r]))).dfa
}

fn minimal(dfa: &Dfa) -> Dfa {
    Minimisation::of(dfa).unwrap().minimal
}

fn nfa_accepts(nfa: &Nfa, text: &str) -> bool {
    nfa.accepting(&nfa.simulate(text).last().unwrap())
}

fn accepts_from(dfa: &Dfa, mut state: DfaState, text: &str) -> bool {
    for c in text.chars() {
        state = dfa.target(state, dfa.alphabet.class_of(c));
    }
    dfa.is_accepting(state)
}

#[test]
fn the_textbook_example() {
    let r = pattern("(a|b)*abb");
    let nfa = Thompson::of(r).nfa;
    let dfa = by_subsets(r);
    assert_eq!([nfa.len(), dfa.len(), minimal(&dfa).len()], [11, 5, 4]);
    assert_eq!(nfa.closure(&[Nfa::START]), [0, 1, 2, 4, 7].map(NfaState));
    assert!(nfa_accepts(&nfa, "aabb"));
}

#[test]
fn the_sizes_of_minimal_automata() {
    let sizes =
        [("a*", 1), ("there|here", 6), (r"\d\d\d|\d\d|\d", 4), ("(a|ba)*ba", 3), ("a · ∅", 0)];
    for (text, states) in sizes {
        assert_eq!(minimal(&by_subsets(pattern(text))).len(), states, "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_way_by_the_nfa_keeps_the_language(
        r in terms_without_complement(3),
        texts in proptest::collection::vec(strings(5), 1..16),
    ) {
        let nfa = Thompson::of(r).nfa;
        let dfa = by_subsets(r);
        for text in &texts {
            let expected = posix(r, text).is_some();
            prop_assert_eq!(nfa_accepts(&nfa, text), expected);
            prop_assert_eq!(dfa.accepts(text), expected);
        }
        prop_assert_eq!(minimal(&dfa).len(), minimal(&by_derivatives(r)).len());
    }

    #[test]
    fn derivatives_and_minimisation_keep_the_language(
        r in terms(3),
        texts in proptest::collection::vec(strings(5), 1..16),
    ) {
        let dfa = by_derivatives(r);
        let smallest = minimal(&dfa);
        for text in &texts {
            let expected = posix(r, text).is_some();
            prop_assert_eq!(dfa.accepts(text), expected);
            prop_assert_eq!(smallest.accepts(text), expected);
        }
    }

    #[test]
    fn every_split_has_a_string_that_tells_its_states_apart(r in terms(3)) {
        let dfa = by_derivatives(r);
        let minimisation = Minimisation::of(&dfa).unwrap();
        for split in &minimisation.splits {
            let witness = minimisation.witness(&dfa, split);
            prop_assert!(accepts_from(&dfa, witness.accepted_from, &witness.text));
            prop_assert!(!accepts_from(&dfa, witness.rejected_from, &witness.text));
        }
    }
}
