//! The Grammar, FIRST and Tables stages, on grammars that are not in the gallery.

use super::assert_checkable;
use crate::grammar::lr::Method;
use crate::present::subject::Subject;
use crate::tui::state::App;
use crate::tui::tests::open;

const GRAMMARS: [(&str, &str); 7] = [
    ("lists", "S -> ( L ) | a ;; L -> L , S | S"),
    ("tails", "E -> T E' ;; E' -> + T E' | ε ;; T -> F T' ;; T' -> * F T' | ε ;; F -> ( E ) | id"),
    ("letters", "A -> B t X | i ;; B -> j B | ε ;; X -> B B | '{' A '}'"),
    ("hidden", "S -> M S a | b ;; M -> ε"),
    ("flawed", "S -> A x | y | D ;; A -> N S z ;; N -> ε | N ;; D -> D a | D b ;; U -> u"),
    ("levels", "%nonassoc < ;; %left - ;; %right neg ;; e -> e < e | e - e | - e %prec neg | n"),
    ("prefixes", "stmt -> if c then stmt | if c then stmt else stmt | id = n | id ( ) | id ( n )"),
];

/// Opens a grammar without an input, so that the stages that need one have no steps.
fn opened(text: &str, method: Method) -> App {
    let mut app = open(Subject::Grammar, "own.grammar", &text.replace(";;", "\n"), "");
    while !app.view.title().plain().ends_with(&format!(" {}", method.name())) {
        app.press("m");
    }
    app
}

#[test]
fn every_step_towards_a_table_can_be_checked_under_each_method() {
    for method in Method::ALL {
        assert_checkable(GRAMMARS.map(|(name, text)| (name, opened(text, method))));
    }
}

/// Turns predict mode on, and asks for the step after the one that `keys` lead to.
fn asked(text: &str, method: Method, keys: &str) -> App {
    let mut app = opened(text, method);
    app.press(keys).press("P →");
    app
}

const NESTED: &str = "S -> ( L ) | a ;; L -> S L | ε";

#[test]
fn predict_mode_asks_for_the_new_members_of_a_set() {
    let mut app = asked(NESTED, Method::Ll1, "4 →");
    app.shows("What is new in FIRST(L)").type_in("a (").press("Enter").shows("Right.");
    app.shows("so FIRST(L) grows from {} to {'(', a}");
}

#[test]
fn predict_mode_asks_for_closures() {
    let mut app = asked(NESTED, Method::Slr, "5");
    app.shows("Which rules does it add").type_in("1").press("Enter").shows("Missing: `2`");
    let mut app = asked(NESTED, Method::Lr1, "5");
    app.shows("Which lookaheads").type_in("$").press("Enter").shows("Right.");
}

#[test]
fn predict_mode_asks_for_cells() {
    let mut app = asked(NESTED, Method::Ll1, "5 →");
    app.shows("Which columns get the rule  L → S L").type_in("( a").press("Enter").shows("Right.");
    let mut app = asked(NESTED, Method::Slr, "5 End ← ←");
    app.shows("What is ACTION[").type_in("reduce").press("Enter").shows("Right.");
}

#[test]
fn a_lookahead_is_traced_to_the_item_that_gives_it() {
    let mut app = opened("S -> L = R | R ;; L -> * R | id ;; R -> L", Method::Lalr);
    app.press("5 End ← ← ←").shows("so ACTION[8, '='] = r5");
    app.shows("state 4  L → * • R  R can end L").shows("state 0  S → • L = R  '=' follows L");
}

#[test]
fn a_rewritten_grammar_is_saved_from_its_last_step() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.grammar");
    let mut app = opened("S -> S a | b c | b d", Method::Ll1);
    app.press("1 End").shows("press x to save").press("x").shows("left-factored.grammar");
    app.press("Backspace×21").type_in(path.to_str().unwrap()).press("Enter").shows("Wrote");
    let saved = std::fs::read_to_string(path).unwrap();
    assert_eq!(saved, "S -> b S''\nS' -> a S' | ε\nS'' -> c S' | d S'\n");
}

#[test]
fn an_ambiguity_gives_the_stack_at_its_conflict() {
    let mut app = opened("T -> T T | ( T ) | v", Method::Lr1);
    app.press("7 →").shows("`v v` • `( v )`").shows("with the stack  T T");
    app.press("End").shows("`( v v` • `v )`").shows("with the stack  ( T T");
}
