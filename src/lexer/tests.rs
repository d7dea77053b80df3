use proptest::prelude::{Strategy, prop_assert_eq, proptest};
use proptest::{collection, sample};

use super::rules::RuleSet;
use super::scanner::{Dfa, Scanner};
use super::table::{self, Accepted, Read};
use super::{EntryId, Lexer, Lexing, RuleId, Taken, Tally, longest_match};
use crate::property::seeded;
use crate::regex::oracle::{posix, strings, terms};
use crate::regex::value::Length;
use crate::regex::{Regex, literal};
use crate::source::{Source, Span};

const LECTURE: &str = "\
    KEYWORD = if|then|else
    IDENT = [a-z][a-z0-9]*
    NUM = [0-9]+
    OP = [+-]
    skip WHITESPACE = [ ]+";

fn lexer(rules: &str) -> Lexer {
    Lexer::read(&Source::new("t.tokens", rules), None).unwrap()
}

fn lex(rules: &str, text: &str) -> Lexing {
    lexer(rules).lex(&Source::new("in", text))
}

/// The kept tokens, each as `KIND(text)`.
fn tokens(rules: &str, text: &str) -> String {
    let lexing = lex(rules, text);
    let mut shown = Vec::new();
    for token in lexing.kept() {
        shown.push(format!("{}({})", lexing.kind(token).name, &text[token.span.range()]));
    }
    shown.join(" ")
}

#[test]
fn length_decides_first_and_then_priority() {
    assert_eq!(
        tokens(LECTURE, "if true then then 42 else +"),
        "KEYWORD(if) IDENT(true) KEYWORD(then) KEYWORD(then) NUM(42) KEYWORD(else) OP(+)"
    );
    assert_eq!(tokens(LECTURE, "iffoo then"), "IDENT(iffoo) KEYWORD(then)");
    assert_eq!(tokens("IDENT = [a-z]+\nNUMBER = -?[0-9]+\nOP = -", "x-3"), "IDENT(x) NUMBER(-3)");
}

#[test]
fn the_table_for_if2() {
    let lexer = lexer("KEYWORD = if|then\nIDENT = [a-z][a-z0-9]*\nWHITESPACE = [ ]+");
    let [keyword, ident, whitespace] = [0, 1, 2].map(RuleId);
    let entry = lexer.entry(EntryId::FIRST);
    let mut dfa = Dfa::new(entry.regexes());
    let reads = table::reads(&mut dfa, entry, "if2 x", 0).unwrap();
    let dies_at = |rule| {
        let is_dead =
            |read: &&Read| read.state.is_none_or(|state| dfa.derivative(state, rule).zeroable());
        reads.iter().find(is_dead).unwrap().by
    };
    assert_eq!([whitespace, keyword, ident].map(dies_at), ['i', '2', ' ']);
    assert_eq!(reads.last().unwrap().accepted, Some(Accepted { read: 2, rule: ident }));
}

#[test]
fn backing_up_goes_to_the_last_nullable_rule() {
    let rules = "KEYWORD = if\nIDENT = [a-z]+_\nW = [ ]";
    assert_eq!(tokens(rules, "iffoo "), "KEYWORD(if)");
    assert_eq!(lex(rules, "iffoo ").error.unwrap().span, Some(Span::new(2, 3)));
    assert_eq!(tokens("DOT = \\.\nDOTS = \\.\\.\\.", ".."), "DOT(.) DOT(.)");
    assert!(lex("A = a*", "c").error.is_some());
}

#[test]
fn the_posix_value_backs_off_where_longest_match_gets_stuck() {
    let rules = "X = ab\nY = a\nZ = bc";
    assert_eq!(tokens(rules, "abc"), "Y(a) Z(bc)");
    let lexing = lex(rules, "abc");
    assert!(lexing.error.is_none());
    assert!(lexing.warnings[0].message.contains("takes `ab` here and then gets stuck"));
}

#[test]
fn backing_up_rereads_only_a_bounded_stretch() {
    // Quadratic lexing would make 5 × 10¹⁰ moves here, and the test would never end.
    let text = Source::new("in", "a".repeat(300_000));
    let lexing: Lexing<Tally> = lexer("A = a\nB = a*b").lex(&text);
    assert_eq!(lexing.tokens.all, 300_000);
}

#[test]
fn doubtful_rules_get_a_warning() {
    let doubtful = lexer("IDENT = [a-z]+\nKEYWORD = if\nBLANKS = [ ]*");
    let messages: Vec<_> = doubtful.warnings().iter().map(|warning| &warning.message).collect();
    assert_eq!(messages, ["`KEYWORD` can never win", "`BLANKS` matches the empty string"]);
    for (rules, slip) in [
        ("let D = [0-9]\nN = D · D*", "`D` was read as characters"),
        ("K = if | then", "this blank"),
        ("A = a # note", "this blank"),
    ] {
        assert!(lexer(rules).warnings()[0].message.starts_with(slip), "{rules}");
    }
}

/// The tokens that the scanner finds, in the form in which the definition gives them.
fn scanned(rules: &[Regex], text: &str) -> Vec<Taken> {
    let mut tokens = Vec::new();
    let emit = |rule, span: Span| {
        tokens.push(Taken { rule: RuleId::new(rule), end: span.end() });
        Ok(())
    };
    Scanner::new(rules.iter().copied()).scan(text, emit).unwrap();
    tokens
}

/// Texts of many blocks. The later pieces interrupt the fast path, so some texts go without them.
fn long_texts() -> impl Strategy<Value = String> {
    const PIECES: &[&str] =
        &["ab", "c", " ", "\n", "\n  ", "\"x\ny\"", "\"\n\n é\"", "é", "..", "..."];
    const ASCII_WITHOUT_BACKING_UP: usize = 6;
    (ASCII_WITHOUT_BACKING_UP..=PIECES.len())
        .prop_flat_map(|used| collection::vec(sample::select(&PIECES[..used]), 0..4000))
        .prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn the_fast_path_cuts_long_texts_as_the_definition_does(text in long_texts()) {
        let rules = "W = [a-z]+\nD = \\.|\\.\\.\\.\nS = \"[^\"]*\"\nU = é+\nskip B = [ \\n]+";
        let rules: Vec<Regex> = lexer(rules).entry(EntryId::FIRST).regexes().collect();
        let found = scanned(&rules, &text);
        prop_assert_eq!(found.last().map_or(0, |last| last.end), text.len());
        prop_assert_eq!(found, longest_match::lex(&rules, &text));
    }
}

/// Rules called `A`, `B` and `C`.
fn rule_set(regexes: [Regex; 3]) -> RuleSet {
    let mut set = RuleSet::read_quietly("A = a\nB = a\nC = a").unwrap();
    for (rule, regex) in set.rules.iter_mut().zip(regexes) {
        rule.regex = regex;
    }
    set
}

/// Lexes with a character of two bytes in place of `c`, which no term tells from it.
fn check_against_posix(regexes: [Regex; 3], plain_text: &str) {
    let set = rule_set(regexes);
    let text = plain_text.replace('c', "é");
    let lexing: Lexing = set.lex(&text);
    let value = posix(set.star(), plain_text);
    assert_eq!(lexing.error.is_none(), value.is_some());
    let Some(value) = value else { return };
    let mut expected = Vec::new();
    for (record, v) in value.env(usize::MAX) {
        // The terms have records of their own, all called `x`.
        if record != "x" {
            expected.push((record, v.length()));
        }
    }
    let mut found = Vec::new();
    for token in lexing.kept() {
        found.push((lexing.kind(token).name.as_str(), text[token.span.range()].chars().count()));
    }
    assert_eq!(found, expected);
}

/// A few short words, which overlap so often that the POSIX value has to back off.
fn words() -> impl Strategy<Value = Regex> {
    sample::select(&["a", "b", "aa", "ab", "ba", "bb", "aab", "aba"]).prop_map(literal)
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_scanner_is_longest_match(rules in [terms(2), terms(2), terms(2)], text in strings(7)) {
        let text = text.replace('c', "é");
        prop_assert_eq!(scanned(&rules, &text), longest_match::lex(&rules, &text));
    }

    #[test]
    fn tokens_are_the_posix_value(rules in [terms(2), terms(2), terms(2)], text in strings(7)) {
        check_against_posix(rules, &text);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn overlapping_words_back_off_as_the_posix_value_does(
        rules in [words(), words(), words()],
        text in "[ab]{0,6}",
    ) {
        check_against_posix(rules, &text);
    }
}

#[test]
fn rules_are_read_as_slides_write_them() {
    let parts =
        "LETTER := [a-z]\nDIGIT := [0-9]\nID := LETTER · (LETTER + DIGIT)*\nNUM := DIGIT+\n";
    assert_eq!(tokens(parts, "12x"), "NUM(12) ID(x)");
    let star = format!("{parts}REGS := ((\"k\" : if) + (\"i\" : ID) + (\"n\" : NUM))*");
    assert_eq!(tokens(&star, "1if"), "n(1) k(if)");
    assert_eq!(tokens("let LETTER = [a-z]\nID = LETTER+", "ab"), "ID(ab)");

    let may_be_text = "let digit = [0-9]\nTYPE = digit|bit";
    assert_eq!(tokens(may_be_text, "digit"), "TYPE(digit)");
    assert!(lexer(may_be_text).warnings()[0].message.contains("read as characters"));
}
