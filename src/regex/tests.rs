use proptest::{collection, prop_assert, prop_assert_eq, proptest};

use super::chain::{Chain, Values};
use super::derivative::{der, mkeps};
use super::oracle::{pattern, posix, strings, terms};
use super::simplify::{Rule, Simp};
use super::value::Value;
use super::{Regex, language};
use crate::property::seeded;

fn chain(r: Regex, simp: Simp, text: &str) -> Chain {
    let mut chain = Chain::new(r, simp, text);
    chain.extend_to(usize::MAX).unwrap();
    chain
}

fn value(r: Regex, simp: Simp, text: &str) -> Option<Value> {
    let chain = chain(r, simp, text);
    let last = chain.reached();
    chain.term(last).nullable().then(|| Values::new(&chain, last).at(&chain, 0).unwrap())
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn every_simplification_gives_the_posix_value(
        r in terms(4),
        mut texts in collection::vec(strings(5), 1..8),
    ) {
        // Random strings seldom match, so one that does is added.
        texts.extend(language::shortest_match(r).unwrap().filter(|text| text.len() <= 8));
        for text in &texts {
            let expected = posix(r, text);
            for simp in Simp::ALL {
                prop_assert_eq!(&value(r, simp, text), &expected, "{:?} under {:?}", text, simp);
            }
            prop_assert_eq!(language::matches(r, Simp::Full, text).unwrap(), expected.is_some());
            let backwards: String = text.chars().rev().collect();
            prop_assert_eq!(posix(language::reversed(r), &backwards).is_some(), expected.is_some());
            if let Some(value) = expected {
                prop_assert_eq!(&value.flatten().collect::<String>(), text);
                prop_assert!(!language::is_empty(r).unwrap());
            }
        }
    }
}

#[test]
fn joined_counts_keep_the_posix_value() {
    for text in [
        "(a?){4}a{4}",
        "a{2,3}|a{1,2}|a{4,}|a{3}",
        "(a{2}|a{3}|a{1}){2}(a{1,2}|a{3})",
        "(a{1,3}a?){2,3}",
        "(a{,3}){,2}a{2,3}",
    ] {
        for length in 0..10 {
            let subject = "a".repeat(length);
            assert_eq!(
                value(pattern(text), Simp::Full, &subject),
                posix(pattern(text), &subject),
                "{text} {length}"
            );
        }
    }
    let long = chain(pattern("(a?){300}a{300}"), Simp::Full, &"a".repeat(300));
    assert!((0..=300).all(|link| long.term(link).size() < 12));
    let nested = chain(pattern("([a-z]{1,63}\\.?){1,127}"), Simp::Full, &"a".repeat(300));
    assert!((0..=300).all(|link| nested.term(link).size() < 60));
}

#[test]
fn basic_explodes_where_full_stays_flat() {
    let sizes = |simp| {
        let chain = chain(pattern("(a|aa)*"), simp, &"a".repeat(20));
        (0..=20).map(|link| chain.term(link).size()).collect::<Vec<_>>()
    };
    assert_eq!(sizes(Simp::Basic)[..6], [6, 10, 17, 28, 46, 75]);
    assert_eq!(sizes(Simp::Basic)[20], 103_681);
    assert_eq!(sizes(Simp::Full).into_iter().max(), Some(17));
}

#[test]
fn rectification_restores_the_dropped_branch() {
    for simp in [Simp::Basic, Simp::Full] {
        let simple = simp.apply(pattern("(b · c) + (0 + 1)"));
        assert_eq!(simple.term, pattern("(b · c) + 1"));
        assert_eq!(mkeps(simple.term), Value::right(Value::empty()));
        assert_eq!(
            simple.rectify.apply(&mkeps(simple.term)),
            Value::right(Value::right(Value::empty()))
        );
    }
    assert!(Simp::Basic.apply(pattern("(b · c) + (0 + 1)")).rules().eq([Rule::ZeroPlus]));
}

#[test]
fn a_record_leaves_the_derivative_and_returns_in_the_value() {
    assert_eq!(der('a', pattern("(x: a · b)")), pattern("1 · b"));
    assert_eq!(mkeps(pattern("(x: ε)")), Value::rec("x", Value::empty()));
}
