use fastrand::Rng;

use super::rules::{Rule, RuleSet};
use super::*;
use crate::regex::oracle::{posix, random_string, random_term};
use crate::regex::value::Length;

fn lexer(rules: &str) -> Lexer {
    Lexer::read(&Source::new("t.tokens", rules), None).unwrap()
}

fn lex(rules: &str, text: &str) -> (String, Lexing) {
    let lexing: Lexing = lexer(rules).lex(&Source::new("in", text));
    let shown: Vec<_> = lexing
        .kept()
        .map(|token| format!("{}({})", lexing.kind(token).name, &text[token.span.range()]))
        .collect();
    (shown.join(" "), lexing)
}

const LECTURE: &str = "KEYWORD = if|then|else\nIDENT = [a-z][a-z0-9]*\nNUM = [0-9]+\nOP = [+-]\nskip WHITESPACE = [ ]+";

#[test]
fn length_decides_first_and_then_priority() {
    assert_eq!(
        lex(LECTURE, "if true then then 42 else +").0,
        "KEYWORD(if) IDENT(true) KEYWORD(then) KEYWORD(then) NUM(42) KEYWORD(else) OP(+)"
    );
    assert_eq!(lex(LECTURE, "iffoo then").0, "IDENT(iffoo) KEYWORD(then)");
    assert_eq!(lex("IDENT = [a-z]+\nNUMBER = -?[0-9]+\nOP = -", "x-3").0, "IDENT(x) NUMBER(-3)");
}

#[test]
fn the_table_for_if2() {
    let lexer = lexer("KEYWORD = if|then\nIDENT = [a-z][a-z0-9]*\nWHITESPACE = [ ]+");
    let mut scanner = scanner::Scanner::new(lexer.entry(0).rules.iter().map(|rule| rule.regex));
    let reads = table::reads(&mut scanner, &lexer.entry(0), "if2 x", 0).unwrap();
    let dies_at = |rule| {
        reads
            .iter()
            .find(|read| read.state.is_none_or(|state| scanner.derivative(state, rule).zeroable()))
            .unwrap()
            .by
    };
    assert_eq!([dies_at(2), dies_at(0), dies_at(1)], ['i', '2', ' ']);
    assert_eq!(reads.last().unwrap().accepted, Some((2, 1)));
}

#[test]
fn backing_up_and_backing_off() {
    let (tokens, lexing) = lex("KEYWORD = if\nIDENT = [a-z]+_\nW = [ ]", "iffoo ");
    assert_eq!(
        (tokens.as_str(), lexing.error.unwrap().span),
        ("KEYWORD(if)", Some(Span::new(2, 3)))
    );
    let (tokens, lexing) = lex("X = ab\nY = a\nZ = bc", "abc");
    assert_eq!(tokens, "Y(a) Z(bc)");
    assert!(
        lexing.error.is_none()
            && lexing.warnings[0].message.contains("takes `ab` here and then gets stuck")
    );
    assert_eq!(lex("DOT = \\.\nDOTS = \\.\\.\\.", "..").0, "DOT(.) DOT(.)");
    assert!(lex("A = a*", "c").1.error.is_some());
}

#[test]
fn backing_up_rereads_only_a_bounded_stretch() {
    // Quadratic lexing would make 5 × 10¹⁰ moves here, and the test would never end.
    let lexing: Lexing<Tally> =
        lexer("A = a\nB = a*b").lex(&Source::new("in", "a".repeat(300_000)));
    assert_eq!(lexing.tokens.all, 300_000);
}

#[test]
fn the_fast_path_cuts_long_texts_as_plain_longest_match_does() {
    let mut rng = Rng::with_seed(21);
    let set = RuleSet::read_quietly(
        "W = [a-z]+\nD = \\.|\\.\\.\\.\nS = \"[^\"]*\"\nU = é+\nskip B = [ \\n]+",
    )
    .unwrap();
    for _ in 0..50 {
        let pieces = ["ab", "c", " ", "\n", "\n  ", "\"x\ny\"", "\"\n\n é\"", "é", "..", "..."];
        let rarest = rng.usize(6..=pieces.len());
        let text: String = (0..2000).map(|_| pieces[rng.usize(..rarest)]).collect();
        let (mut scanner, mut start) = (set.scanner(), 0);
        for token in set.lex::<Vec<Token>>(&text).tokens {
            assert_eq!(
                scanner.longest(&text, start, &mut Default::default(), |_| true).unwrap(),
                Some((token.kind.index(), token.span.end()))
            );
            start = token.span.end();
        }
        assert_eq!(start, text.len());
    }
}

#[test]
fn doubtful_rules_get_a_warning() {
    let lexer = lexer("IDENT = [a-z]+\nKEYWORD = if\nBLANKS = [ ]*");
    let messages: Vec<_> =
        lexer.warnings().iter().map(|warning| warning.message.as_str()).collect();
    assert_eq!(messages, ["`KEYWORD` can never win", "`BLANKS` matches the empty string"]);
    for (rules, slip) in [
        ("let D = [0-9]\nN = D · D*", "`D` was read as characters"),
        ("K = if | then", "this blank"),
        ("A = a # note", "this blank"),
    ] {
        assert!(self::lexer(rules).warnings()[0].message.starts_with(slip), "{rules}");
    }
}

#[test]
fn the_scanner_gives_the_posix_value_of_the_star() {
    let mut rng = Rng::with_seed(3);
    let mut backed_off = 0;
    for _ in 0..3000 {
        let mut set = RuleSet::read_quietly("A = a\nB = a\nC = a").unwrap();
        set.rules = set
            .rules
            .iter()
            .map(|rule| Rule { regex: random_term(&mut rng, 2, true), ..rule.clone() })
            .collect();
        let text = random_string(&mut rng, 7).replace('c', "é");
        let lexing: Lexing = set.lex(&text);
        let expected = posix(set.star(), &text.replace('é', "c"));
        assert_eq!(lexing.error.is_none(), expected.is_some());
        if let Some(value) = expected {
            let expected: Vec<_> = value
                .env(usize::MAX)
                .filter(|(name, _)| *name != "x")
                .map(|(name, v)| (name, v.length()))
                .collect();
            let found: Vec<_> = lexing
                .kept()
                .map(|token| {
                    (lexing.kind(token).name.as_str(), text[token.span.range()].chars().count())
                })
                .collect();
            assert_eq!(found, expected, "{:?} on {text}", set.star());
            backed_off += lexing.warnings.len();
        }
    }
    assert!(backed_off > 0);
}
