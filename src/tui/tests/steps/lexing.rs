//! The stages of lexing, on subjects that are not in the gallery.

use super::{assert_checkable, assert_stages_checkable};
use crate::present::subject::Subject;
use crate::present::view::{Position, StageKey};
use crate::tui::state::App;
use crate::tui::tests::{example, open};

const NUMBERS: &str = "let DIGIT = [0-9]\nlet WHOLE = {DIGIT}+\nFLOAT = {WHOLE}\\.{WHOLE}\n\
    INT = {WHOLE}\nRANGE = \\.\\.\nLET = let\nID = [a-z][a-z0-9_]*\nCOMMA = ,\nOPEN = \\(\n\
    skip SPACE = [ ]+\n";
const BACKING_OFF: &str = "A = aa\nB = aaa\nC = b?c{2,3}\n";
const CLAUSES: &str = "rule token = parse\n | [' ' '\\n'] { token lexbuf }\n | \"let\" { LET }\n \
    | ['a'-'z']+ as s { ID s }\n | \"(*\" { comment lexbuf }\n | '(' { OPEN }\n | eof { EOF }\n \
    | _ { failwith \"bad character\" }\n\
    and comment = parse\n | \"*)\" { token lexbuf }\n | _ { comment lexbuf }\n";

fn lexer(name: &str, rules: &str, input: &str) -> App {
    open(Subject::Lexer, name, rules, input)
}

fn screen_at(app: &mut App, stage: char, step: usize) -> String {
    let at = Position { stage: StageKey(stage), step };
    app.at = Position { step: app.reach(at).unwrap().unwrap(), ..at };
    app.screen(80, 24)
}

#[test]
fn every_step_of_these_lexers_can_be_checked() {
    assert_checkable([
        ("numbers", lexer("a.tokens", NUMBERS, "let letter_2 (1..20, 3.14")),
        ("unlexable", lexer("a.tokens", NUMBERS, "x 1.y")),
        ("no-text", lexer("a.tokens", NUMBERS, "")),
        ("backing-off", lexer("a.tokens", BACKING_OFF, "aaaabccc")),
        ("clauses", lexer("a.mll", CLAUSES, "let lets (* a *) (x")),
        ("raising", lexer("a.mll", CLAUSES, "ab 7")),
        ("unclosed", lexer("a.mll", CLAUSES, "a (* b")),
    ]);
}

#[test]
fn every_step_of_lexing_these_programs_can_be_checked() {
    let programs = [
        "for total := 10 upto 20 do { write \"a, (b)\\n\"; break } // to do",
        "if x1 <= 0 then skip /* if* */ else read y",
        "x := 1;\ny : = 2",
        "write \"open",
        "x := 1 /* open",
    ];
    for text in programs {
        let is_lexing = |stage: &str| ["Derive", "Inject", "Tokens"].contains(&stage);
        assert_stages_checkable(
            is_lexing,
            [("program", open(Subject::Program, "a.while", text, ""))],
        );
    }
}

#[test]
fn longest_match_gets_stuck_before_the_lexer_backs_off() {
    let mut app = example("stuck");
    assert!(screen_at(&mut app, '4', 3).contains("AB wins with \"ab\""));
    assert!(screen_at(&mut app, '4', 5).contains("✗ Stuck."));
    let screen = screen_at(&mut app, '4', 6);
    assert!(screen.contains("A wins with \"a\""), "{screen}");
}

#[test]
fn a_limit_is_not_taken_for_a_lexical_error() {
    let mut app = open(Subject::Program, "a.while", &"abc := 1; ".repeat(20), "");
    app.press("s");
    let problem = app.view.stage(StageKey('2')).length().unwrap_err();
    assert!(problem.message.contains("derivative"), "{problem}");
}

#[test]
fn predict_mode_asks_wherever_its_header_says() {
    let app = lexer("a.tokens", NUMBERS, "let x 12");
    let questions = |key| {
        let stage = app.view.stage(StageKey(key));
        assert!(stage.asks_for().is_some());
        let last = stage.reach(usize::MAX).unwrap().unwrap();
        (0..=last).filter(|&step| stage.question(step, app.glyphs).is_some()).count()
    };
    assert_eq!(['1', '2', '3', '4'].map(questions), [8, 8, 3, 3]);
}

#[test]
fn an_injection_names_the_list_that_it_keeps_and_shows_its_inner_call() {
    let mut app = lexer("a.tokens", "WORD = [a-z]+\n", "abcd");
    app.press("2 → → →").shows("Stars(Char('b') :: vs)").shows("vs = 2 values for \"cd\"");
    app.shows("inj [a-z] 'b' Empty = Char('b')");
}

#[test]
fn an_injection_says_which_rules_a_sum_comes_from() {
    let mut app = lexer("a.tokens", "LET = let\nNAME = [a-z]+\n", "lets");
    app.press("2 →").shows("after \"let\":  1 of LET,  [a-z]* of NAME");
}
