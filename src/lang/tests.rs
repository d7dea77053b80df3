use std::rc::Rc;

use fastrand::Rng;

use super::ast::Var;
use super::interpret::Interpreter;
use super::oracle::{compiled, examples, parsed, random_program};
use super::syntax::Syntax;
use super::{Newline, tokens};
use crate::lexer::Lexing;
use crate::machine::{Machine, Tape, outcome};
use crate::parser::chart::Pruning;
use crate::regex::chain::{Chain, Values};
use crate::regex::simplify::Simp;
use crate::source::Source;

fn interpreter(text: &str) -> Interpreter {
    Interpreter::new(parsed(text).unwrap_or_else(|problem| panic!("{problem}")).1, Newline::Auto)
}

fn prints(text: &str) -> String {
    outcome(&interpreter(text), "").0.replace('\n', " ")
}

#[test]
fn precedence_grouping_and_arithmetic() {
    assert_eq!(prints("write 1 + 2 * 3 + 4; write 10 - 3 - 2; write -2 * -3"), "11 5 6 ");
    assert_eq!(
        prints(
            "write -7 / 2; write -7 % 2; write 7 % -3; write 2147483647 + 1; write (-2147483647 - 1) / -1"
        ),
        "-3 -1 1 -2147483648 -2147483648 "
    );
    assert_eq!(
        prints("if true || 1 / 0 == 0 && false then write 1; if false && 1 / 0 == 0 then write 2"),
        "1 "
    );
    assert_eq!(prints("if true then if false then write 1 else write 2"), "2 ");
    assert_eq!(
        prints("n := 3; for i := 1 to n do { n -= 1; write i }; write i; break; write 9"),
        "1 2 3 "
    );
    assert_eq!(prints(r#"write 1; write "\n"; write "\\n""#), "1 \\n");
    assert_eq!(prints(""), "");
}

#[test]
fn a_run_stops_at_an_unset_variable_with_its_state_kept() {
    let text = "{ x := 5; y := x * 3; y := x * 4; x := u * 3 }";
    let (interpreter, mut tape) = (interpreter(text), Tape::default());
    let mut state = interpreter.start();
    let problem = interpreter.advance(&mut state, 100, None, &mut tape).unwrap_err();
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
        ("x\u{a0}:= 1", "1:2", "no-break space"),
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

#[test]
fn the_chosen_tree_is_the_one_that_runs() {
    let (source, syntax) = (Source::new("t", "write 1 + 2 * 3 + 4"), Syntax::new(true).unwrap());
    let sentence = syntax.sentence(&source, &tokens::lex(&tokens::rules(), &source));
    let parse = syntax
        .parsers
        .parse(syntax.grammar().start(), &sentence.terminals, Pruning::ByLookahead)
        .unwrap();
    let count = parse.forest.count(parse.root().unwrap()).unwrap();
    assert_eq!(count.to_string(), "5");
    let run = |index: u32| {
        outcome(
            &Interpreter::new(
                Rc::new(
                    syntax
                        .lower(
                            &sentence,
                            &parse
                                .forest
                                .tree(
                                    syntax.grammar(),
                                    parse.root().unwrap(),
                                    &count,
                                    &index.into(),
                                )
                                .unwrap(),
                        )
                        .unwrap(),
                ),
                Newline::Never,
            ),
            "",
        )
        .0
    };
    let mut outputs: Vec<_> = (0..5).map(run).collect();
    outputs.sort();
    assert_eq!(outputs, ["11", "11", "13", "15", "21"]);
}

fn programs(seed: u64, count: usize) -> Vec<(String, &'static str)> {
    let mut rng = Rng::with_seed(seed);
    examples().into_iter().chain((0..count).map(|_| random_program(&mut rng))).collect()
}

#[test]
fn the_scanner_gives_env_of_the_first_value() {
    let rules = tokens::rules();
    let awkward = ["x/*a/*b*/*/y//c \"d\n\"//\"/ /**/001 iffy:=<==to", "/* \"a */ b\" */ \""]
        .map(|text| (text.into(), ""));
    for (text, _) in programs(11, 20).into_iter().chain(awkward) {
        let lexing: Lexing = tokens::lex(&rules, &Source::new("t", &*text));
        assert!(lexing.error.is_none());
        let mut chain = Chain::new(rules.star(), Simp::Full, &text);
        chain.extend_to(usize::MAX).unwrap();
        let value = Values::new(&chain, chain.reached()).at(&chain, 0).unwrap();
        let env: Vec<(&str, String)> =
            value.env(usize::MAX).map(|(record, v)| (record, v.flatten().collect())).collect();
        let tokens: Vec<_> = lexing
            .tokens
            .iter()
            .map(|token| (&*rules.records[token.kind.index()], text[token.span.range()].to_owned()))
            .collect();
        assert_eq!(tokens, env);
    }
}

#[test]
fn the_table_builds_the_one_tree_of_the_combinators() {
    let syntax = Syntax::new(false).unwrap();
    for (text, _) in programs(12, 200) {
        let (source, program) = parsed(&text).unwrap();
        let sentence = syntax.sentence(&source, &tokens::lex(&tokens::rules(), &source));
        let parse = syntax
            .parsers
            .parse(syntax.grammar().start(), &sentence.terminals, Pruning::ByLookahead)
            .unwrap();
        let count = parse.forest.count(parse.root().unwrap()).unwrap();
        assert_eq!(count.to_string(), "1", "{text}");
        assert_eq!(
            syntax
                .lower(
                    &sentence,
                    &parse
                        .forest
                        .tree(syntax.grammar(), parse.root().unwrap(), &count, &0u8.into())
                        .unwrap()
                )
                .unwrap(),
            *program,
            "{text}"
        );
    }
}

#[test]
fn the_fast_path_takes_the_steps_of_the_interpreter() {
    let mut rng = Rng::with_seed(13);
    let bodies = [
        "s += i",
        "s -= 3",
        "s *= i",
        "i += 2",
        "n -= 1",
        "s := n * i",
        "if (i - 9) % 4 == 0 then s += 1",
        "if s % (i - 30) != 0 then s += 1 else s += i",
        "if (0 - 2147483647 - 1) % (i - 41) == 0 then s += 1",
    ];
    let special_forms = bodies.map(|body| {
        (format!("s := 1; n := 40; for j := 1 upto 3 do for i := j upto n do {body}"), "")
    });
    for (text, input) in programs(13, 400).into_iter().chain(special_forms) {
        let interpreter = interpreter(&text);
        let tape = || Tape { input: input.into(), closed: true, output: String::new() };
        let ((mut slow, mut slow_tape), (mut fast, mut fast_tape)) =
            ((interpreter.start(), tape()), (interpreter.start(), tape()));
        loop {
            let fuel = rng.u64(1..20);
            let stepped =
                (0..fuel).try_for_each(|_| interpreter.step(&mut slow, &mut slow_tape).map(drop));
            let advanced = interpreter.advance(&mut fast, fuel, None, &mut fast_tape);
            assert_eq!(
                (slow.next, slow.clock, &slow_tape.output, stepped.is_ok()),
                (fast.next, fast.clock, &fast_tape.output, advanced.is_ok()),
                "{text}"
            );
            assert!(
                (0..interpreter.program.variables.len())
                    .map(Var::new)
                    .all(|variable| slow.value(variable) == fast.value(variable)),
                "{text}"
            );
            if stepped.is_err() || interpreter.upcoming(&slow).is_none() {
                break;
            }
        }
    }
}

#[test]
fn the_compiler_refuses_or_warns_of_unset_variables() {
    assert!(compiled("write x", "t").refusal.unwrap().message.contains("assigned nowhere"));
    let warnings = |text| compiled(text, "t").warnings.len();
    assert_eq!(warnings("read c; if c > 0 then x := 1; write x; write x"), 1);
    assert_eq!(warnings("read c; while c > 0 do { x := 1; c -= 1 }; write x"), 1);
    assert_eq!(warnings("read c; if c > 0 then x := 1 else read x; write x"), 0);
    assert_eq!(warnings("while true do { read x; if x > 0 then break }; write x"), 0);
}

#[test]
fn the_listing_follows_the_scheme_of_the_course() {
    let text = crate::jvm::jasmin::write(
        &compiled("x := 1; while x < 10 do if x == 2 then x := -x else write x", "t").class,
    );
    let main: Vec<_> = text[text.find("main(").unwrap()..]
        .lines()
        .skip(1)
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    let expected = ".limit locals 1|.limit stack 2|ldc 1|istore 0 ; x|Loop_begin_0:|iload 0 ; x|ldc 10|if_icmpge Loop_end_1|\
        iload 0 ; x|ldc 2|if_icmpne If_else_2|iload 0 ; x|ineg|istore 0 ; x|goto If_end_3|If_else_2:|iload 0 ; x|\
        invokestatic t/write(I)V|If_end_3:|goto Loop_begin_0|Loop_end_1:|return|.end method";
    assert_eq!(main.join("|"), expected);
}
