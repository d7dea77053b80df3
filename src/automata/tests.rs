use std::rc::Rc;

use proptest::prelude::*;

use super::compare::{Comparison, compare};
use super::derivatives::from_derivatives;
use super::dfa::Dfa;
use super::elimination::Elimination;
use super::minimise::Minimisation;
use super::nfa::Nfa;
use super::reader;
use super::recogniser::Subsets;
use super::strings::first_strings;
use super::subsets::from_subsets;
use super::thompson::Thompson;
use super::{DfaState, NfaState};
use crate::property::seeded;
use crate::regex::compare::Side;
use crate::regex::language::Derivatives;
use crate::regex::oracle::{pattern, posix, strings, terms, terms_without_complement};
use crate::regex::simplify::Simp;
use crate::regex::{Regex, alphabet};
use crate::source::Source;

fn by_subsets(r: Regex) -> Dfa {
    from_subsets(&Thompson::of(r).nfa, &Rc::new(alphabet(&[r]))).dfa
}

fn by_derivatives(r: Regex) -> Dfa {
    from_derivatives(r, &Rc::new(alphabet(&[r]))).dfa
}

fn minimal(dfa: &Dfa) -> Dfa {
    Minimisation::of(dfa).unwrap().minimal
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
    assert!(nfa.accepts("aabb"));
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
            prop_assert_eq!(nfa.accepts(text), expected);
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

/// Files of automata with up to four states, several starts and ε-edges.
fn files() -> impl Strategy<Value = String> {
    let label = prop::sample::select(&["a", "b", "a,b", "ε"][..]);
    let edge = (0..4, label, 0..4).prop_map(|(from, on, to)| format!("p{from} -{on}-> p{to}\n"));
    let states = || prop::collection::vec((0..4).prop_map(|state| format!(" p{state}")), 1..3);
    (states(), states(), prop::collection::vec(edge, 0..9)).prop_map(|(starts, ends, edges)| {
        format!("start:{}\naccept:{}\n{}", starts.concat(), ends.concat(), edges.concat())
    })
}

fn own(text: &str) -> Nfa {
    reader::read(&Source::new("m", text)).unwrap().nfa
}

/// All strings of `letters` up to a length, the shortest first and then in order.
fn all_strings(letters: &str, longest: usize) -> Vec<String> {
    let mut strings = vec![String::new()];
    let mut next = 0;
    while strings[next].len() < longest {
        let start = strings[next].clone();
        strings.extend(letters.chars().map(|c| format!("{start}{c}")));
        next += 1;
    }
    strings
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_automaton_its_minimal_dfa_and_their_patterns_are_equal(text in files()) {
        let nfa = own(&text);
        let smallest = minimal(&from_subsets(&nfa, &Rc::new(nfa.alphabet())).dfa);
        let patterns = [Elimination::of_nfa(&nfa), Elimination::of_dfa(&smallest)];
        let dfas = patterns.map(|found| by_derivatives(found.unwrap().pattern));
        for string in all_strings("ab", 6) {
            for dfa in dfas.iter().chain([&smallest]) {
                prop_assert_eq!(dfa.accepts(&string), nfa.accepts(&string), "{}", string);
            }
        }
    }

    #[test]
    fn a_comparison_finds_the_first_string_that_brute_force_does(text in files(), r in terms(2)) {
        let nfa = own(&text);
        let found = compare(&mut Subsets::of(&nfa), &mut Derivatives::new(r, Simp::Full)).unwrap();
        let differs = |string: &String| nfa.accepts(string) != posix(r, string).is_some();
        match (found, all_strings("abc", 4).into_iter().find(differs)) {
            (Comparison::Equal(_), expected) => prop_assert_eq!(expected, None),
            (Comparison::Differ(string, side), expected) => {
                prop_assert!(differs(&string) && nfa.accepts(&string) == (side == Side::First));
                prop_assert_eq!(Some(string).filter(|own| own.len() <= 4), expected);
            }
        }
    }

    #[test]
    fn the_first_strings_are_those_of_brute_force(text in files()) {
        let nfa = own(&text);
        let found = first_strings(&mut Subsets::of(&nfa)).unwrap();
        let mut expected = all_strings("ab", 6);
        expected.retain(|string| nfa.accepts(string));
        prop_assert!(!found.is_all || found.strings == expected);
        expected.truncate(8);
        prop_assert_eq!(&found.strings[..expected.len()], &expected[..]);
    }
}
