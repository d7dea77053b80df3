//! The commands that take an automaton of the user's own, and `compare`.

mod common;

use common::{Folder, json_of, whilst};
use serde_json::json;

#[test]
fn an_automaton_file_is_run_minimised_and_turned_into_a_pattern() {
    let of = |more: &[&str]| {
        json_of(&[&["automaton", "--file", "progs/parity.automaton"], more].concat(), "")
    };
    let (code, json) = of(&["0110", "--kind", "min"]);
    assert_eq!((code, &json["states"], &json["accepted"]), (0, &json!(4), &json!(true)));
    assert_eq!(of(&["010"]).0, 1);
    assert_eq!(of(&["--kind", "nfa"]).1["names"], json!(["ee", "oe", "eo", "oo"]));

    let (_, json) = of(&["--kind", "regex"]);
    let pattern = json["regex"].as_str().unwrap();
    let compared = json_of(&["compare", pattern, "progs/parity.automaton"], "");
    assert_eq!(compared, (0, json!({ "equal": true })));
}

#[test]
fn a_printed_table_reads_back() {
    let folder = Folder::new();
    for pattern in ["(a|b)*abb", "[^a]é*| ,", r"(-|\*|ε)+[0-9]\n", "a · ∅"] {
        for kind in ["nfa", "dfa", "min", "derivative"] {
            for glyphs in [&[][..], &["--ascii"]] {
                let syntax = if pattern.contains('·') { "math" } else { "ere" };
                let command = ["automaton", pattern, "--syntax", syntax, "--kind", kind];
                let table = whilst(&[&command, glyphs].concat(), "").out;
                let file = folder.file("table.automaton", &table);
                let compared = whilst(&["compare", pattern, &file, "--syntax", syntax], "");
                assert_eq!(compared.code, 0, "{table}{}{}", compared.out, compared.err);
            }
        }
    }
}

#[test]
fn compare_gives_a_shortest_witness_and_who_accepts_it() {
    let differ =
        |witness, side| (1, json!({ "equal": false, "witness": witness, "accepted_by": side }));
    assert_eq!(json_of(&["compare", "(a|b)*a", "a*b*a"], ""), differ("baa", 1));
    assert_eq!(json_of(&["compare", "a+", "a*"], ""), differ("", 2));

    let folder = Folder::new();
    let nested = folder.file("nested.grammar", "S -> ( S ) | ε");
    let balanced = folder.file("balanced.grammar", "S -> ( S ) S | ε");
    let joined = folder.file("joined.grammar", "B -> B B | ( B ) | ε");
    assert_eq!(json_of(&["compare", &nested, &balanced], ""), differ("( ) ( )", 2));
    let undecided = |length| (0, json!({ "equal": null, "length": length }));
    assert_eq!(json_of(&["compare", &nested, &balanced, "--length", "3"], ""), undecided(3));
    assert_eq!(json_of(&["compare", &joined, &balanced], ""), undecided(8));
}
