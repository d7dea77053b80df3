use super::{Reading, read};
use crate::source::Source;

fn reading(text: &str) -> Reading {
    read(&Source::new("m", text.replace(";;", "\n"))).unwrap_or_else(|problem| panic!("{problem}"))
}

/// Those of some short strings that it accepts.
fn accepted(text: &str) -> String {
    let nfa = reading(text).nfa;
    let strings = ["", "a", "b", "-", ",", "#", "aa", "ab", "ba", "a,b"].into_iter();
    let accepted: Vec<String> =
        strings.filter(|string| nfa.accepts(string)).map(|string| format!("<{string}>")).collect();
    accepted.concat()
}

fn jflap(kind: &str, label: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?><!--Created with JFLAP--><structure>&#13;\n<type>{kind}</type>\
         <automaton><state id=\"0\" name=\"the start\"><x>1.0</x><initial/></state>\
         <state id=\"7\"><final/></state>\
         <transition><from>0</from><to>7</to>{label}</transition></automaton></structure>"
    )
}

#[test]
fn edges_are_read_as_people_draw_them() {
    for (edges, expected) in [
        ("p -a-> q", "<a>"),
        ("p-a,b->q  # either", "<a><b>"),
        ("p --a--> q ;; q ─[ab]─▶ q", "<a><aa><ab>"),
        ("p - a , '-' , # -> q", "<a><-><#>"),
        ("p ---> q ;; p -,-> q", "<-><,>"),
        ("p -eps-> on-the-way ;; on-the-way -a-b-> p, q", "<a><b><aa><ab><ba>"),
        ("start: q ;; p -b-> q", "<><b>"),
    ] {
        assert_eq!(accepted(&format!("start: p ;; accept: q ;; {edges}")), expected, "{edges}");
    }
}

#[test]
fn a_table_is_read_by_order_or_by_columns() {
    assert_eq!(accepted("a b;;->p q -;;*q - {p, q}"), "<a><ab>");
    assert_eq!(accepted("     a  b  ε;;→ p        q;; *q     q"), "<><b>");
}

#[test]
fn a_file_of_jflap_is_read_as_jflap_runs_it() {
    for (label, expected) in
        [("<read/>", "<>"), ("<read>[a-b]</read>", "<a><b>"), ("<read>a,b</read>", "<a,b>")]
    {
        assert_eq!(accepted(&jflap("fa", label)), expected);
    }
    let Reading { nfa, warnings } = reading(&jflap("fa", "<read>a,b</read>"));
    assert_eq!(nfa.name(nfa.starts()[0]), "the_start");
    assert!(warnings[0].message.contains("one string"));
}

#[test]
fn a_state_that_cannot_be_reached_gets_a_warning() {
    let warnings = reading("start: even ;; accept: evne ;; even -a-> even").warnings;
    assert_eq!(warnings[0].headline(), "m:2:10: warning: the state `evne` cannot be reached");
    assert_eq!(warnings[0].hint.as_deref(), Some("did you mean even?"));
}

#[test]
fn a_mistake_is_refused_with_its_place_and_cause() {
    for (text, headline) in [
        ("start: p\np -> q", "m:2:3: error: this edge has no label"),
        ("start: p\np -ab-> q", "m:2:4: error: `ab` is not one character"),
        ("start: p\np -a->", "m:2:5: error: this edge lacks a state"),
        ("start: p\np a q", "m:2:1: error: this line has no arrow"),
        ("begin: p", "m:1:1: error: a line cannot begin with `begin`"),
        ("p -a-> q", "m:1:1: error: there is no start state"),
        ("a b\n>p p p p", "m:2:4: error: this row has 3 cells for 2 columns"),
        ("a\n>p q", "m:2:4: error: this cell names a state that has no row"),
        (&jflap("pda", ""), "m:2:1: error: this file of JFLAP holds a pushdown automaton"),
        (&jflap("fa", "<read>"), "m:2:"),
        (&"<a>".repeat(100_000), "m:1:151: error: this is nested too deeply"),
    ] {
        let found = read(&Source::new("m", text)).err().unwrap().headline();
        assert!(found.starts_with(headline), "{found}");
    }
}
