use super::{Context, Syntax, read};
use crate::regex::oracle::pattern;
use crate::source::cursor::Cursor;

#[test]
fn notations_agree() {
    for (ere, math) in [
        ("abc", "a · (b · c)"),
        ("a|b|", "a + (b + 1)"),
        ("^(?<x>if)+\\+$", "(x: \"if\")⁺ '+'"),
        ("~(a)*0{2,}", "(~a)* · '0'{2,}"),
        ("[[:digit:]]{,3}[]a-]", "\\d{0,3} · [a\\]\\-]"),
        ("a+[^\\n]", "a^+ · [^\\n]"),
        (".", "[^\\n]"),
    ] {
        let context = Context { syntax: Some(Syntax::Math), ..Context::default() };
        assert_eq!(pattern(ere), read(Cursor::new(math), context).unwrap().regex, "{ere}");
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
        ("a + b|c", 5, "both `+` and `|`"),
        ("a + b.c", 5, "no `.`"),
        ("a + ", 4, "missing"),
    ] {
        let problem = read(Cursor::new(text), Context::default()).err().expect(text);
        assert!(problem.message.contains(cause), "{text}: {}", problem.message);
        assert_eq!(problem.span.unwrap().start(), offset, "{text}");
    }
}

#[test]
fn the_other_reading_gets_a_warning() {
    let warnings = |text, subject| {
        read(Cursor::new(text), Context { subject, ..Context::default() }).unwrap().warnings.len()
    };
    for doubtful in [
        "(a+b)*",
        "\"if\"",
        "(x: a)",
        "ALL*",
        "0 + a",
        "ϵ + a",
        "(a | b)*abb",
        "(a|b)* abb",
        "(a∪b)*",
        "(a + λ)b",
        "ϵ",
    ] {
        assert_eq!(warnings(doubtful, "0"), 1, "{doubtful}");
    }
    for plain in ["(a|b)+c", "\"[^\"]*\"", "1 + a", "[ + ]", "CALL|ALLY", "(a| )*", "a b"] {
        assert_eq!(warnings(plain, "0"), 0, "{plain}");
    }
    assert_eq!(read(Cursor::new("[ + ]\\ε"), Context::default()).unwrap().syntax, Syntax::Ere);
}

#[test]
fn a_bar_beside_epsilon_is_a_choice() {
    for (typed, meant) in [
        ("(a|ε)b", "(a|)b"),
        ("(ε | wo) (man|men)", "(|wo)(man|men)"),
        ("(0|1|ε)1+", "(0|1|)1+"),
        ("'|' · a+b", r"\|a|b"),
        ("(\"k\" : if)", "(?<k>if)"),
    ] {
        assert_eq!(pattern(typed), pattern(meant), "{typed}");
    }
}

#[test]
fn the_warning_of_blanks_gives_the_pattern_to_type() {
    let warnings = read(Cursor::new("(a | [ b])* abb"), Context::default()).unwrap().warnings;
    assert!(warnings[0].hint.as_ref().unwrap().contains("`(a|[ b])*abb`"));
}
