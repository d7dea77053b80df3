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
        ("a + b|c", 5, "no `|`"),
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
    for doubtful in ["(a+b)*", "\"if\"", "(x: a)", "ALL*", "0 + a", "ϵ + a"] {
        assert_eq!(warnings(doubtful, "0"), 1, "{doubtful}");
    }
    for plain in ["(a|b)+c", "\"[^\"]*\"", "1 + a", "[ + ]", "CALL|ALLY"] {
        assert_eq!(warnings(plain, "0"), 0, "{plain}");
    }
    assert_eq!(read(Cursor::new("[ + ]\\ε"), Context::default()).unwrap().syntax, Syntax::Ere);
}
