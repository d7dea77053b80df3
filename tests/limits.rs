//! Each limit, from just under and from just over.

mod common;

use common::{Folder, Ran, whilst};

#[track_caller]
fn holds_at(limit: &str, most: usize, run: impl Fn(usize) -> Ran) {
    let (under, over) = (run(most), run(most + 1));
    assert!(!under.err.contains("error"), "{}", under.err);
    assert_eq!(over.code, 1);
    assert!(over.err.contains(&format!("over the {limit} limit")) && over.err.len() < 1000, "{}", over.err);
}

#[test]
fn source_size() {
    let folder = Folder::new();
    let file = |size: usize| folder.file("t.while", format!("skip{}", " ".repeat(size - 4)));
    holds_at("source size", 64 << 20, |size| whilst(&["run", &file(size)], ""));
    holds_at("full-screen source size", 4 << 20, |size| whilst(&[&file(size), "--format", "svg"], ""));
}

#[test]
fn nesting() {
    for (open, close) in [("{", "}"), ("if x < 2 then ", ""), ("while x < 0 do ", "")] {
        holds_at("nesting", 5000, |depth| {
            whilst(
                &["run", "-", "--engine", "jvm"],
                format!("x := 1; {} skip {}", open.repeat(depth), close.repeat(depth)),
            )
        });
    }
    holds_at("nesting", 5000, |depth| {
        whilst(&["parse", "-", "--format", "json"], format!("write {}1{}", "(1+".repeat(depth), ")".repeat(depth)))
    });
    holds_at("nesting", 5000, |depth| {
        whilst(&["regex", &format!("{}a{}", "(b|".repeat(depth), ")".repeat(depth)), "a"], "")
    });
}

#[test]
fn length_is_not_nesting() {
    let run = |text: String| whilst(&["run", "-"], text).out;
    assert_eq!(run(format!("x := 0; {} write x", "x += 1;".repeat(100_000))), "100000\n");
    assert_eq!(run(format!("write 0{}", " + 1".repeat(100_000))), "100000\n");
    assert_eq!(run(format!("if true{} then write 1", " && 1 < 2".repeat(100_000))), "1\n");
    assert_eq!(run(format!("{} write 1", "if 1 > 2 then skip else ".repeat(100_000))), "1\n");
    assert_eq!(whilst(&["parse", "-"], format!("write 0{}", " + 1".repeat(100_000))).out.lines().count(), 200_003);
    assert_eq!(whilst(&["regex", &"a".repeat(100_000), &"a".repeat(100_000), "--quiet"], "").code, 0);
}

#[test]
fn repetition_count() {
    holds_at("repetition count", 100_000, |count| {
        whilst(&["regex", &format!("a{{{count}}}"), &"a".repeat(count), "--quiet"], "")
    });
}

#[test]
fn derivative_size() {
    holds_at("derivative size", 24, |length| {
        whilst(&["regex", "(a|aa)*", &"a".repeat(length), "--simp", "basic", "--quiet"], "")
    });
}

#[test]
fn automaton_size() {
    holds_at("automaton size", 49_999, |rest| {
        whilst(&["automaton", &format!("a{{100000}}a{{100000}}a{{{rest}}}"), "--format", "json"], "")
    });
}

#[test]
fn parse_forest() {
    holds_at("parse forest", 307, |ones| {
        whilst(&["grammar", "progs/catalan.grammar", &"1".repeat(ones), "--format", "json"], "")
    });
}

#[test]
fn what_a_class_file_can_hold() {
    holds_at("JVM method size", 16_383, |statements| whilst(&["compile", "-"], "x := 1;".repeat(statements)));
    holds_at("JVM string constant", 65_535, |length| {
        whilst(&["compile", "-", "--emit", "class", "-o", "-"], format!("write \"{}\"", "a".repeat(length)))
    });
}
