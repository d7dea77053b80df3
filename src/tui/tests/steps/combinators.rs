//! The combinators, on subjects that are not in the gallery.

use super::assert_checkable;
use crate::present::subject::Subject;
use crate::tui::tests::{example, open};

#[test]
fn every_call_of_a_grammar_can_be_checked() {
    let subjects = [
        ("calculator", "E -> T + E | T\nT -> F * T | F\nF -> ( E ) | n", "n * (n + n)"),
        ("left", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", "id + id * id"),
        ("indirect", "A -> N B a | c\nB -> A b\nN -> ε", "cbaba"),
        ("cyclic", "S -> S S | a | ε", "aa"),
        ("ambiguous", "E -> E + E | E * E | n", "n + n * n + n"),
        (
            "commas",
            "List -> [ Items ]\nItems -> Item , Items | Item\nItem -> x | List",
            "[x, [x, x], [[x]], x]",
        ),
        ("rejected", "S -> ( S ) S | ε", "(()))("),
    ];
    let opened = |(name, text, input)| (name, open(Subject::Grammar, "t.grammar", text, input));
    assert_checkable(subjects.map(opened));
}

#[test]
fn every_call_of_an_expression_can_be_checked() {
    let subjects = [
        ("splits", r#"("a" || "ab") ~ ("bc" || "c" || "")"#, "abc"),
        ("punctuation", "'(' ~ [0-9] ~ ',' ~ ' ' ~ [0-9] ~ ')'", "(1, 2) and so on, and so forth"),
        ("twice", "'a' || [a-z]", "a"),
        ("failing", "'a' ~ 'b' ~ 'c'", "a"),
    ];
    let opened = |(name, text, input)| (name, open(Subject::Combinator, "expression", text, input));
    assert_checkable(subjects.map(opened));
}

#[test]
fn every_call_of_a_program_can_be_checked() {
    let subjects = [
        ("short", "x := 1 - 2 - 3; write x"),
        ("nested", "if a < 1 then if (b + 1) > 2 && true then skip else write \"no\""),
        ("loop", "for counter := 1 to limit * 2 do {\n  total += counter;\n}"),
        ("missing", "x := 1;\ny := x + 2 * x\nwrite y + x"),
        ("too large", "x := 2147483648"),
        ("empty", ""),
    ];
    let opened = |(name, text)| (name, open(Subject::Program, "t.while", text, ""));
    assert_checkable(subjects.map(opened));
}

#[test]
fn a_large_step_goes_over_a_call_and_back() {
    let mut app = example("rounds");
    app.press("L").shows("so round 2 follows.");
    assert_eq!(app.press("H").at.step, 0);
    app.press("→").shows("A plain combinator would never return.");

    let mut app = example("handout");
    app.press("→ L").shows("{(a, `bc`)} ∪ {} = {(a, `bc`)}");
    assert_eq!(app.press("H").at.step, 1);
}

#[test]
fn predict_mode_asks_for_the_rests_before_a_return() {
    let mut app = example("two-results");
    app.press("→ → P →").shows(r#"Which rests does "if" || "iffy" return on `iffy`?"#);
    app.type_in("`fy` and ε").press("Enter").shows("Right.");

    let mut app = example("rounds");
    app.press("→ → P →").shows("Which rests does E return on `n - n - n`?");
    app.type_in("none").press("Enter").shows("Not quite.");
}

#[test]
fn a_run_that_passes_a_limit_still_gives_its_verdict() {
    let mut app = open(Subject::Grammar, "t.grammar", "L -> L a | a", &"a".repeat(2_000));
    app.press("2 End").shows("over the combinator memory limit").shows("Accepted");
    app.press("←").shows("round");
}

#[test]
fn actions_make_the_results_of_the_combinators_and_the_values_on_the_stack() {
    let mut app = example("actions");
    let screen = app.press("End ←").screen(80, 24);
    let rows: Vec<String> =
        screen.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for pair in [" 10 ε ", " 6 + 4 ", " 2 * 3 + 4 "] {
        assert!(rows.iter().any(|row| row.contains(pair)), "{pair} on\n{screen}");
    }
    app.press("6 End ←").shows("action { $1 + $3 } with $1 = 6, $3 = 4 gives 10");
}

#[test]
fn every_action_can_be_checked() {
    let tree = "E -> E + T { Add($1, $3) } | T\nT -> id { Var($1) } | num { Lit($1) }";
    let subjects = [
        ("tree", tree, "count + 12 + y"),
        ("zero", "E -> num / E { $1 / $3 } | num", "8 / 1 / 2"),
        ("list", "L -> id L { $1 :: $2 } | { [] } | ! { if $1 then }", "a b !"),
    ];
    let opened = |(name, text, input)| (name, open(Subject::Grammar, "t.grammar", text, input));
    assert_checkable(subjects.map(opened));
}
