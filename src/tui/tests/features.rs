//! One test for each thing that the screen can do.

use super::*;
use crate::tui::state::Wish;

#[test]
fn the_chosen_tree_is_run_and_compiled() {
    let mut app = example("ambiguity");
    let mut outputs: Vec<String> = (0..5)
        .map(|_| app.press("n").screen(120, 36).split("prints `").nth(1).unwrap()[..2].into())
        .collect();
    outputs.sort();
    assert_eq!(outputs, ["11", "11", "13", "15", "21"]);
    let listing = |app: &mut App| app.press("6 End").exported(Format::Text).unwrap();
    assert_ne!(listing(&mut app), listing(app.press("n")));
    let sum = format!("write {}", ["1"; 40].join(" + "));
    open(Subject::Program, "t.while", &sum, "")
        .press("a N")
        .shows("680,425,371,729,975,800,390 of")
        .press(":")
        .type_in("t 1000000000000")
        .press("Enter")
        .shows("tree 1,000,000,000,000 of");
}

#[test]
fn input_is_asked_for_once() {
    let mut app = open(Subject::Program, "t.while", "read a; read b; write a * b", "6");
    app.press("5 →")
        .shows("Input:")
        .press("7 Enter")
        .shows("env[b ↦ 7]")
        .press("←×9 5 →×2")
        .shows("42")
        .press("7 End")
        .shows("42");
    assert!(app.prompt.is_none());
}

#[test]
fn the_interpreter_and_the_machine_keep_their_place() {
    let mut app = example("fib");
    for step in 0..30 {
        app.press(&format!("5 Home →×{step}"));
        let (at, span) = (app.at, app.stage().span(app.at.step).unwrap());
        app.press("7");
        assert!(span.contains(app.stage().span(app.at.step).unwrap()));
        assert_eq!(app.press("5").at, at);
    }
}

#[test]
fn a_large_step_goes_over_a_call() {
    let mut app = example("sieve");
    app.press("→×11").shows("starts write with 2").press("L").shows("pops 2 into local 2");
    app.press("H").shows("step 12/");
}

#[test]
fn a_large_step_goes_over_a_round_of_a_loop() {
    example("fib")
        .press("5 L×4")
        .shows("step 5/")
        .press("L")
        .shows("step 10/")
        .press("L×5")
        .shows("write a → 5")
        .press("H H")
        .shows("step 25/");
}

#[test]
fn breakpoints_stop_in_both_directions() {
    let mut app = example("fib");
    app.press("5 Tab ↓×6 b c")
        .shows("a := b → 1")
        .shows("step 7/")
        .press("c c")
        .shows("step 17/")
        .press("C")
        .shows("step 12/");
    app.press("7 c").shows("iload 2").shows("n = 3").press("3 c").shows("record 48 ");
}

#[test]
fn an_edit_keeps_the_place_and_shows_its_error() {
    let mut app = example("derivatives");
    app.press("→×2 e Backspace d")
        .shows("step 3/5")
        .press("Enter End")
        .shows("No match")
        .press("e Tab (")
        .shows("never closed");
    app.press("Backspace Backspace d Enter").shows("a · (b · d)").shows("step 5/5");
    example("fib")
        .press("5 →×4 e Home @")
        .shows("cannot begin a token")
        .press("Backspace Esc")
        .shows("[5 Run]")
        .shows("step 5/");
}

#[test]
fn unsaved_changes_are_not_lost_without_asking() {
    let mut app = example("fib");
    assert_eq!(
        app.press("e Space Esc q")
            .shows("unsaved changes")
            .press("n o Enter")
            .shows("unsaved changes")
            .press("n Esc")
            .wish,
        Wish::CarryOn
    );
    assert_eq!(app.press("q y").wish, Wish::Quit);
}

#[test]
fn predict_mode_hides_the_next_step_until_it_is_answered() {
    let mut app = example("derivatives");
    assert!(!app.press("P →").shows("What is der a r1").screen(120, 36).contains("r2 = 1 ·"));
    app.type_in("1 . (b . c)")
        .press("Enter")
        .shows("Right.")
        .shows("r2 = 1 ·")
        .press("→ c Enter")
        .shows("not what the clauses give");
    example("slr")
        .press("6 P →")
        .shows("What does the parser do next?")
        .type_in("reduce t → Id")
        .press("Enter")
        .shows("but it is `shift`");
    example("fib").press("3 P → →").shows("What is the next token?").press("→").shows("Rec(str,");
}

#[test]
fn the_other_action_gives_the_other_tree() {
    let mut app = example("conflicts");
    let tree = |app: &mut App| app.exported(Format::Dot).unwrap();
    let by_default = tree(&mut app);
    assert_ne!(
        tree(app.press("n").shows("A conflict").press("v").shows("this is your choice")),
        by_default
    );
    assert_eq!(tree(app.press("v")), by_default);
    example("precedence").press("→×5").shows("binds tighter");
}

#[test]
fn a_large_table_scrolls_to_what_is_searched_for() {
    example("tiny")
        .press("5 End /")
        .type_in("exprs")
        .press("Enter")
        .shows("exprs")
        .press("/ 6 0 Enter")
        .shows("state 60");
    example("fib")
        .press("3 End /")
        .type_in("next")
        .press("Enter n")
        .shows("\"next\"")
        .press("/ Z Z Enter")
        .shows("There is no `ZZ`");
}

#[test]
fn a_parse_that_would_never_end_says_so() {
    open(Subject::Grammar, "t.grammar", "S -> A S a | B\nA -> ε\nB -> ε", "a")
        .press("6 End")
        .shows("round for ever");
}

#[test]
fn a_limit_leaves_the_steps_before_it() {
    let mut app = open(Subject::Regex, "pattern", "(a|aa)*", &"a".repeat(40));
    app.press("s s End").shows("over the derivative size limit").press("←×5").shows("271,442");
}

#[test]
fn control_characters_are_shown_as_escapes() {
    let mut app = open(Subject::Program, "t.while", "write \"\x1b[31m日本e\u{301}\"", "");
    for stage in 1..=7 {
        let screen = app.press(&format!("{stage} End")).screen(160, 48);
        assert!(!screen.contains('\x1b') && screen.contains("\\u{1b}[31m日本"), "{screen}");
        assert!(
            screen.lines().filter(|line| line.starts_with('│')).all(|line| line.width() == 160),
            "{screen}"
        );
    }
}

#[test]
fn the_machine_shows_a_local_that_only_some_paths_set() {
    let text = "i := 0; while i < 2 do { t := i + 5; i += 1 }; if i > 9 then u := 1";
    open(Subject::Program, "t.while", text, "")
        .press("7")
        .shows("t not set")
        .press("End")
        .shows("t = 6")
        .shows("u not set");
}

#[test]
fn each_comparison_is_compiled_by_its_own_rule() {
    open(Subject::Program, "t.while", "if 1 >= 2 then skip", "")
        .press("6 →×3")
        .shows("compile(expr1) ++ compile(expr2) ++ if_icmplt Label");
}

#[test]
fn a_slip_at_the_input_prompt_can_be_mended() {
    let mut app = open(Subject::Program, "t.while", "read a", "");
    app.press("5 1 x Enter")
        .shows("`1x` is not a 32-bit integer")
        .press("Backspace Enter")
        .shows("env[a ↦ 1]");
}

#[test]
fn a_breakpoint_moves_with_its_line() {
    let mut app = example("fib");
    app.press("5 Tab ↓×6 b Esc e Home Enter Esc");
    assert_eq!(app.breakpoints.lines, [7].into());
    app.press("c").shows("a := b → 1");
}

#[test]
fn the_start_symbol_is_never_misnamed() {
    open(Subject::Grammar, "t.grammar", "%start B\nA -> a\nB -> A", "")
        .shows("the start symbol is B, as it was named");
    open(Subject::Grammar, "t.grammar", "S -> S S | ( S ) | ε", "")
        .press("End")
        .shows("S' → S | ε");
}

#[test]
fn a_predictive_parser_does_not_speak_of_shifts() {
    let mut app = open(Subject::Grammar, "t.grammar", "S -> a | a b", "a b");
    app.press("6 m m")
        .shows("the earlier rule is taken")
        .press("End")
        .shows("the stack is used up, but 'b' comes next");
}

#[test]
fn a_stage_that_needs_an_input_opens_once_it_is_typed() {
    let grammar = Document::built_in("t.grammar", "S -> a");
    let mut app = open_documents(Subject::Grammar, grammar, Document::line("input", None));
    app.press("6")
        .shows("press e to type one")
        .press("e a Enter")
        .shows("[6 Parse]")
        .shows("shift");
}

#[test]
fn a_choice_may_be_typed_in_part_and_is_asked_for_before_it_shows() {
    example("slr")
        .press("6 P → x Enter")
        .shows("number of one choice")
        .press("Backspace s Enter")
        .shows("Right.");
    let mut app = example("longest-match");
    assert!(!app.press("P →").shows("What is the next token?").screen(120, 36).contains("if2 as"));
}

#[test]
fn a_small_screen_cuts_off_no_subset_and_no_derivative() {
    let mut app = example("automata");
    assert!(app.press("3 End").screen(80, 24).contains("10}"));
    assert!(app.press("3 Home →×4").screen(80, 24).contains("move(B, 'b') = {5,9}"));
    assert!(app.press("6 End").screen(80, 24).contains("(a + b)* · \"abb\" + 1"));
}

#[test]
fn lr1_steps_through_its_own_automaton() {
    let mut app = example("lalr");
    app.press("m m 5 →×4").shows("FIRST(β t)").shows("L → • id  {'=', $}");
    let steps: String = (0..32).map(|_| app.press("→").screen(160, 48)).collect();
    for goto in [
        "goto(6, R) = state 9",
        "goto(6, L) = state 10",
        "goto(6, '*') = state 11",
        "goto(6, id) = state 12",
        "goto(11, R) = state 13",
    ] {
        assert!(steps.contains(goto), "{goto}");
    }
    assert!(steps.contains("State 4 has these items, but with {"));
}

#[test]
fn a_side_that_is_not_evaluated_is_called_skipped() {
    open(Subject::Program, "t.while", "x := 2; if x == 2 || 1 / 0 == 1 then skip", "")
        .press("5 →")
        .shows("2 == 2 || (skipped)  is  true");
}

#[test]
fn the_pane_of_the_step_scrolls_to_a_selection() {
    assert!(example("fib").press("3 End Tab ↑×20").screen(80, 24).contains("Rec(str,"));
}

#[test]
fn a_search_tells_the_state_b_from_the_column_b() {
    assert_eq!(example("automata").press("3 End / B Enter").browsing.cursor.unwrap().index, 1);
}

#[test]
fn a_stage_that_is_a_trace_exports_its_steps() {
    for (name, stage, wanted) in [
        ("automata", "2", "move({0,1,2,4,7}, 'a') = {3,8}"),
        ("automata", "4", "tells them apart"),
        ("automata", "5", "Accepted"),
        ("combinators", "2", "What S returns"),
    ] {
        assert!(
            example(name).press(stage).exported(Format::Text).unwrap().contains(wanted),
            "{wanted}"
        );
    }
}

#[test]
fn a_rule_of_simplification_keeps_the_blanks_between_its_words() {
    open(Subject::Regex, "pattern", "(a{1,3}){1,3}", "aaa")
        .press("End ←")
        .shows("if s only has narrower counts");
}
