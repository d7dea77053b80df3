//! From text to output: tokens, trees, mistakes and meaning.

use std::rc::Rc;

use proptest::prelude::proptest;

use super::ast::{Program, Var};
use super::interpret::Interpreter;
use super::oracle::{interpreter, parsed};
use super::rules::Precedence;
use super::samples::{examples, programs};
use super::syntax::Syntax;
use super::{Newline, tokens};
use crate::lexer::Lexing;
use crate::machine::{Machine, Tape, outcome};
use crate::parser::chart::Pruning;
use crate::parser::stepping::{Run, Sets, Step, Tally, total};
use crate::property::seeded;
use crate::regex::chain::{Chain, Values};
use crate::regex::simplify::Simp;
use crate::source::Source;

fn prints(text: &str) -> String {
    let (output, _) = outcome(&interpreter(text), "");
    output.replace('\n', " ")
}

#[test]
fn precedence_grouping_and_arithmetic() {
    for (text, output) in [
        ("write 1 + 2 * 3 + 4; write 10 - 3 - 2; write -2 * -3", "11 5 6 "),
        ("write -7 / 2; write -7 % 2; write 7 % -3", "-3 -1 1 "),
        ("write 2147483647 + 1; write (-2147483647 - 1) / -1", "-2147483648 -2147483648 "),
        ("if true || 1 / 0 == 0 && false then write 1", "1 "),
        ("if false && 1 / 0 == 0 then write 2; write 3", "3 "),
        ("if true then if false then write 1 else write 2", "2 "),
        ("n := 3; for i := 1 to n do { n -= 1; write i }; write i; break; write 9", "1 2 3 "),
        (r#"write 1; write "\n"; write "\\n""#, "1 \\n"),
        ("", ""),
    ] {
        assert_eq!(prints(text), output, "{text}");
    }
}

#[test]
fn a_run_stops_at_an_unset_variable_with_its_state_kept() {
    let text = "{ x := 5; y := x * 3; y := x * 4; x := u * 3 }";
    let interpreter = interpreter(text);
    let mut state = interpreter.start();
    let problem = interpreter.advance(&mut state, 100, None, &mut Tape::default()).unwrap_err();
    assert_eq!(&text[problem.span.unwrap().range()], "u");
    assert_eq!([state.value(Var(0)), state.value(Var(1))], [Some(5), Some(20)]);
}

#[test]
fn each_mistake_has_its_message_and_place() {
    for (text, place, cause) in [
        ("x = 1", "1:3", "assignment is written `:=`"),
        ("if x = 1 then skip", "1:6", "comparison is written `==`"),
        ("x := 1\ny := 2", "1:7", "`;` is missing"),
        ("while true do { skip }\nwrite 1", "1:23", "`;` is missing"),
        ("x := y = 1", "1:8", "found `=`"),
        ("= 1", "1:1", "found `=`"),
        ("if x =< 1 then skip", "1:6", "written `<=`"),
        ("if true then skip end", "1:19", "WHILE has no `end`"),
        ("x := 001", "1:6", "leading zero"),
        ("write \"abc\nskip", "1:7", "string is never closed"),
        ("write \"a\\q\"", "1:9", "no escape"),
        ("skip /* a */ /* b", "1:14", "comment is never closed"),
        ("x := (1 + 2; skip", "1:6", "`(` is never closed"),
        ("if true then { skip;", "1:14", "`{` is never closed"),
        ("skip }", "1:6", "closes nothing"),
        ("do := 1", "1:1", "is a keyword"),
        ("if := 1", "1:1", "is a keyword"),
        ("x := to + 1", "1:6", "is a keyword"),
        ("read for", "1:6", "is a keyword"),
        ("While x < 1 do skip", "1:1", "lower case"),
        ("skip; IF (x < 1) then skip", "1:7", "lower case"),
        ("if x < 1 Then skip", "1:10", "lower case"),
        ("write “a”", "1:7", "curly quote"),
        ("x\u{2009}:= 1", "1:2", "invisible character"),
        ("x := 2 − 1", "1:8", "Unicode minus"),
        ("x := 2147483648", "1:6", "too large"),
        ("if true then skip; else skip", "1:18", "ends the `if`"),
        ("if x then skip", "1:6", "expected a comparison or an operator"),
        ("x := ", "1:5", "expected an expression, but the program ends"),
    ] {
        let headline = parsed(text).expect_err(text).headline();
        assert!(
            headline.starts_with(&format!("t.while:{place}: ")) && headline.contains(cause),
            "{text}: {headline}"
        );
    }
}

/// Every tree that the chart parser finds for `text`.
fn trees(syntax: &Syntax, text: &str) -> Vec<Program> {
    let source = Source::new("t", text);
    let sentence = syntax.sentence(&source, &tokens::lex(&tokens::rules(""), &source));
    let grammar = syntax.grammar();
    let parse =
        syntax.parsers.parse(grammar.start(), &sentence.terminals, Pruning::ByLookahead).unwrap();
    let root = parse.root().unwrap();
    let count = parse.forest.count(root).unwrap();
    let mut programs = Vec::new();
    for index in 0..count.to_string().parse::<u32>().unwrap() {
        let tree = parse.forest.tree(grammar, root, &count, &index.into()).unwrap();
        programs.push(syntax.lower(&sentence, &tree).unwrap());
    }
    programs
}

#[test]
fn the_chosen_tree_is_the_one_that_runs() {
    let mut outputs = Vec::new();
    for program in trees(&Syntax::new(Precedence::Ambiguous).unwrap(), "write 1 + 2 * 3 + 4") {
        let (output, _) = outcome(&Interpreter::new(Rc::new(program), Newline::Never), "");
        outputs.push(output);
    }
    outputs.sort();
    assert_eq!(outputs, ["11", "11", "13", "15", "21"]);
}

fn assert_tokens_are_env_of_the_first_value(text: &str) {
    let rules = tokens::rules("");
    let lexing: Lexing = tokens::lex(&rules, &Source::new("t", text));
    assert!(lexing.error.is_none());
    let mut tokens = Vec::new();
    for token in &lexing.tokens {
        tokens.push((&*rules.records[token.kind.index()], text[token.span.range()].to_owned()));
    }

    let mut chain = Chain::new(rules.star(), Simp::Full, text);
    chain.extend_to(usize::MAX).unwrap();
    let value = Values::new(&chain, chain.reached()).at(&chain, 0).unwrap();
    let env: Vec<(&str, String)> =
        value.env(usize::MAX).map(|(record, v)| (record, v.flatten().collect())).collect();
    assert_eq!(tokens, env);
}

/// The combinators, run to their end on `text`.
fn combinators(syntax: &Syntax, text: &str) -> Run {
    let source = Source::new("t", text);
    let sentence = syntax.sentence(&source, &tokens::lex(&tokens::rules(""), &source));
    let sets = if sentence.len() < 50 { Sets::Whole } else { Sets::LookingAhead };
    let mut run = Run::new(Rc::new(syntax.combinators().unwrap()), Rc::new(sentence), sets);
    run.run(usize::MAX).unwrap();
    run
}

fn assert_the_combinators_build(text: &str, expected: &Program) {
    let syntax = Syntax::new(Precedence::Usual).unwrap();
    let run = combinators(&syntax, text);
    assert!(!run.steps.iter().any(|step| matches!(step, Step::ComeBack(_))));
    let mut set = run.set_of(run.outcome().unwrap());
    set.retain(|pair| pair.tokens.len() == run.sentence.len());
    assert_eq!(total(&set), Tally::ONE, "{text}");
    let tree = run.tree(&set[0], usize::MAX).unwrap();
    assert_eq!(&syntax.lower(&run.sentence, &tree).unwrap(), expected, "{text}");
}

#[test]
fn the_combinators_group_to_the_left_without_left_recursion() {
    for text in [
        "write 1 - 2 - 3",
        "write 1 - (2 - 3) + 4 / 5 * 6",
        "if true then if false then skip else skip",
    ] {
        assert_the_table_builds_the_one_tree(text);
    }
}

#[test]
fn an_assignment_takes_at_most_16_steps() {
    let run = combinators(&Syntax::new(Precedence::Usual).unwrap(), "a := 0");
    let with_parse_all = run.steps.len() + 1;
    assert!(with_parse_all <= 16, "{:?}", run.steps);
}

fn assert_the_table_builds_the_one_tree(text: &str) {
    let (_, by_table) = parsed(text).unwrap();
    assert_the_combinators_build(text, &by_table);
    let by_chart = trees(&Syntax::new(Precedence::Usual).unwrap(), text);
    assert_eq!(by_chart, std::slice::from_ref(&*by_table), "{text}");
}

#[test]
fn the_scanner_and_the_table_are_right_on_the_examples() {
    for sample in examples() {
        assert_tokens_are_env_of_the_first_value(&sample.text);
        assert_the_table_builds_the_one_tree(&sample.text);
    }
    for awkward in ["x/*a/*b*/*/y//c \"d\n\"//\"/ /**/001 iffy:=<==to", "/* \"a */ b\" */ \""] {
        assert_tokens_are_env_of_the_first_value(awkward);
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn the_scanner_gives_env_of_the_first_value(sample in programs()) {
        assert_tokens_are_env_of_the_first_value(&sample.text);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_table_builds_the_one_tree_of_the_combinators(sample in programs()) {
        assert_the_table_builds_the_one_tree(&sample.text);
    }
}
