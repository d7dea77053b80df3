use fastrand::Rng;

use super::chain::{Chain, Values};
use super::derivative::mkeps;
use super::oracle::{pattern, posix, random_string, random_term};
use super::simplify::Simp;
use super::syntax::{Context, Syntax};
use super::value::Value;
use super::*;
use crate::source::cursor::Cursor;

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

#[test]
fn every_simplification_gives_the_posix_value() {
    let mut rng = Rng::with_seed(1);
    let mut matched = 0;
    for _ in 0..4000 {
        let r = random_term(&mut rng, 4, true);
        for _ in 0..4 {
            let text = random_string(&mut rng, 5);
            let expected = posix(r, &text);
            for simp in [Simp::None, Simp::Basic, Simp::Full] {
                assert_eq!(value(r, simp, &text), expected, "{r:?} on {text:?} under {simp:?}");
            }
            assert_eq!(language::matches(r, Simp::Full, &text).unwrap(), expected.is_some());
            let backwards: String = text.chars().rev().collect();
            assert_eq!(posix(language::reversed(r), &backwards).is_some(), expected.is_some());
            if let Some(value) = expected {
                assert_eq!(value.flatten().collect::<String>(), text);
                assert!(!language::is_empty(r).unwrap());
                matched += 1;
            }
        }
    }
    assert!(matched > 2000, "only {matched} cases matched");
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
    assert!(Simp::Basic.apply(pattern("(b · c) + (0 + 1)")).rules().eq([simplify::Rule::ZeroPlus]));
}

#[test]
fn a_record_leaves_the_derivative_and_returns_in_the_value() {
    assert_eq!(derivative::der('a', pattern("(x: a · b)")), pattern("1 · b"));
    assert_eq!(mkeps(pattern("(x: ε)")), Value::rec("x", Value::empty()));
}

#[test]
fn notations_agree() {
    for (ere, math) in [
        ("abc", "a · (b · c)"),
        ("a|b|", "a + (b + 1)"),
        ("^(?<x>if)+\\+$", "(x: \"if\")⁺ '+'"),
        ("~(a)*0{2,}", "(~a)* · '0'{2,}"),
        ("[[:digit:]]{,3}[]a-]", "\\d{0,3} · [a\\]\\-]"),
        ("a+[^\\n]", "a^+ · [^\\n]"),
        (".", "[^\\n] + ∅"),
    ] {
        let math = match pattern(math).kind() {
            Kind::Alt(r, nothing) if nothing == zero() => r,
            _ => pattern(math),
        };
        assert_eq!(pattern(ere), math, "{ere}");
    }
}

#[test]
fn bad_patterns_name_their_cause_and_place() {
    for (text, offset, cause) in [
        ("a(b", 1, "never closed"),
        ("ab)", 2, "closes nothing"),
        ("*a", 0, "nothing before it"),
        ("[z-a]", 1, "backwards"),
        ("(a)\\1", 3, "back-references"),
        ("(?=a)", 1, "look-around"),
        ("a*?", 2, "lazy"),
        ("a{3,2}", 1, "lower bound"),
        ("a + b|c", 5, "no `|`"),
        ("a + b.c", 5, "no `.`"),
        ("a + ", 4, "missing"),
    ] {
        let problem = syntax::read(Cursor::new(text), Context::default()).err().expect(text);
        assert!(problem.message.contains(cause), "{text}: {}", problem.message);
        assert_eq!(problem.span.unwrap().start(), offset, "{text}");
    }
}

#[test]
fn the_other_reading_gets_a_warning() {
    let warnings = |text, subject| {
        syntax::read(Cursor::new(text), Context { subject, ..Context::default() })
            .unwrap()
            .warnings
            .len()
    };
    for doubtful in ["(a+b)*", "\"if\"", "(x: a)", "ALL*", "0 + a", "ϵ + a"] {
        assert_eq!(warnings(doubtful, "0"), 1, "{doubtful}");
    }
    for plain in ["(a|b)+c", "\"[^\"]*\"", "1 + a", "[ + ]", "CALL|ALLY"] {
        assert_eq!(warnings(plain, "0"), 0, "{plain}");
    }
    assert_eq!(
        syntax::read(Cursor::new("[ + ]\\ε"), Context::default()).unwrap().syntax,
        Syntax::Ere
    );
}
