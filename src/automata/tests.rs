use std::rc::Rc;

use fastrand::Rng;

use super::DfaState;
use super::dfa::{Dfa, from_derivatives, from_subsets};
use super::minimise::Minimisation;
use super::nfa::Nfa;
use crate::regex::alphabet;
use crate::regex::oracle::{pattern, posix, random_string, random_term};

fn sizes(text: &str) -> [usize; 3] {
    let nfa = Nfa::thompson(pattern(text));
    let dfa = from_subsets(&nfa, &Rc::new(alphabet(&[pattern(text)]))).dfa;
    [nfa.len(), dfa.len(), Minimisation::of(&dfa).unwrap().minimal.len()]
}

#[test]
fn the_textbook_sizes() {
    assert_eq!(sizes("(a|b)*abb"), [11, 5, 4]);
    let nfa = Nfa::thompson(pattern("(a|b)*abb"));
    assert_eq!(
        nfa.closure(&[Nfa::START]).iter().map(|state| state.0).collect::<Vec<_>>(),
        [0, 1, 2, 4, 7]
    );
    assert!(nfa.accepting(&nfa.simulate("aabb").last().unwrap()));
    for (text, states) in
        [("a*", 1), ("there|here", 6), (r"\d\d\d|\d\d|\d", 4), ("(a|ba)*ba", 3), ("a · ∅", 0)]
    {
        assert_eq!(sizes(text)[2], states, "{text}");
    }
}

fn accepts_from(dfa: &Dfa, state: DfaState, text: &str) -> bool {
    let live = Some(state).filter(|state| state.index() < dfa.len());
    let last = text.chars().fold(live, |state, c| dfa.row(state?)[dfa.alphabet.class_of(c)]);
    last.is_some_and(|last| dfa.accepting[last.index()])
}

#[test]
fn every_automaton_has_the_language_of_its_term() {
    let mut rng = Rng::with_seed(4);
    for round in 0..1500 {
        let r = random_term(&mut rng, 3, round % 3 == 0);
        let classes = Rc::new(alphabet(&[r]));
        let derived = from_derivatives(r, &classes).dfa;
        let minimisation = Minimisation::of(&derived).unwrap();
        let nfa = Some(Nfa::thompson(r)).filter(|_| !r.has_complement());
        let subsets = nfa.as_ref().map(|nfa| from_subsets(nfa, &classes).dfa);
        if let Some(subsets) = &subsets {
            assert_eq!(
                Minimisation::of(subsets).unwrap().minimal.len(),
                minimisation.minimal.len()
            );
        }
        for _ in 0..8 {
            let text = random_string(&mut rng, 5);
            let expected = posix(r, &text).is_some();
            for dfa in subsets.iter().chain([&derived, &minimisation.minimal]) {
                assert_eq!(dfa.accepts(&text), expected, "{r:?} on {text}");
            }
            assert!(
                nfa.iter()
                    .all(|nfa| nfa.accepting(&nfa.simulate(&text).last().unwrap()) == expected)
            );
        }
        for (number, split) in minimisation.splits.iter().enumerate() {
            let (text, accepter) = minimisation.witness(&derived, number);
            for state in [split.left, split.stayed] {
                assert_eq!(accepts_from(&derived, state, &text), state == accepter);
            }
        }
    }
}
