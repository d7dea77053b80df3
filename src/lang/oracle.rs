//! For tests: programs from text, and random programs that are sure to end.

use std::rc::Rc;

use fastrand::Rng;

use super::Newline;
use super::ast::Program;
use super::compile::{Compiled, compile};
use super::interpret::Interpreter;
use super::rules::Precedence;
use super::syntax::Syntax;
use super::tokens;
use crate::lexer::Lexing;
use crate::machine::Tape;
use crate::source::{Result, Source};

pub(crate) fn parsed(text: &str) -> Result<(Rc<Source>, Rc<Program>)> {
    let (source, syntax) = (Source::new("t.while", text), Syntax::new(Precedence::Usual)?);
    let lexing: Lexing = tokens::lex(&tokens::rules(), &source);
    lexing.error.clone().map_or(Ok(()), Err)?;
    let program = syntax.parse(&syntax.sentence(&source, &lexing))?;
    Ok((source, Rc::new(program)))
}

pub(crate) fn compiled(text: &str, name: &str) -> Compiled {
    let (source, program) = parsed(text).unwrap_or_else(|problem| panic!("{problem}"));
    compile(&program, &source, name, Newline::Auto)
}

pub(crate) fn interpreter(text: &str) -> Interpreter {
    let (_, program) = parsed(text).unwrap_or_else(|problem| panic!("{problem}"));
    Interpreter::new(program, Newline::Auto)
}

/// A console with this input and no more to come.
pub(crate) fn tape(input: &str) -> Tape {
    Tape { input: input.into(), closed: true, ..Tape::default() }
}

/// The shipped programs, and inputs that are good, bad and too short.
pub(crate) fn examples() -> Vec<(String, &'static str)> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/progs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let texts = files
        .filter(|path| path.extension().unwrap() == "while")
        .map(|path| std::fs::read_to_string(path).unwrap());
    let mut examples: Vec<_> = texts.map(|text| (text, "12\n")).collect();
    examples.push((
        "i := 9; while i > 0 do i -= 2; while i >= -7 do i -= 3; while i < 5 do i += 4; write i"
            .into(),
        "",
    ));
    let inputs = [
        "+7\r\n-2147483648 \t2147483647",
        "1 2147483648",
        "-2147483649",
        "007 4x",
        "- 1",
        "99999999999",
        "3 é",
        "",
    ];
    examples.extend(inputs.map(|input| ("while true do { read x; write x }".into(), input)));
    examples.push((r#"write "é😀 \"; \\u0041\t\n"; x := 0 - 2147483647 - 1; write x / -1; write x % -1; write -7 / 2; write -7 % 4"#.into(), ""));
    examples
}

/// With its input. `d` may be read before it is assigned.
pub(crate) fn random_program(rng: &mut Rng) -> (String, &'static str) {
    let body = (0..rng.usize(1..5)).map(|_| statement(rng, 3)).collect::<Vec<_>>().join(";\n");
    (
        format!("a := 1; b := 7; read c; if a > b then d := 0;\n{body}"),
        ["5 -3 8 0 2 2 2 2", "-40 6", "9 x"][rng.usize(..3)],
    )
}

fn variable(rng: &mut Rng) -> &'static str {
    if rng.u8(..40) == 0 { "d" } else { ["a", "b", "c"][rng.usize(..3)] }
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..if depth == 0 { 3 } else { 9 }) {
        0 => [0, 1, 2, 3, 4, 8, 10, 1 << 30, i32::MAX][rng.usize(..9)].to_string(),
        1 | 2 => variable(rng).into(),
        3 => format!("-{}", expression(rng, depth - 1)),
        4 => format!("({})", expression(rng, depth - 1)),
        _ => format!(
            "{} {} {}",
            expression(rng, depth - 1),
            ["+", "-", "*", "/", "%"][rng.usize(..5)],
            expression(rng, depth - 1)
        ),
    }
}

fn condition(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..if depth == 0 { 4 } else { 8 }) {
        0 => rng.bool().to_string(),
        1..=3 => format!(
            "{} {} {}",
            expression(rng, 1),
            ["<", ">", "<=", ">=", "==", "!="][rng.usize(..6)],
            expression(rng, 1)
        ),
        4 => format!("({})", condition(rng, depth - 1)),
        _ => format!(
            "{} {} {}",
            condition(rng, depth - 1),
            ["&&", "||"][rng.usize(..2)],
            condition(rng, depth - 1)
        ),
    }
}

fn statement(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..if depth == 0 { 9 } else { 20 }) {
        0 => ["skip", "break", "{}", "write(\"s\")"][rng.usize(..4)].into(),
        1 => format!("read {}", variable(rng)),
        2..=4 => format!("write {}", expression(rng, 2)),
        5..=8 => format!(
            "{} {} {}",
            variable(rng),
            [":=", ":=", "+=", "-=", "*="][rng.usize(..5)],
            expression(rng, 2)
        ),
        9..=11 => format!("{{ {}; {} }}", statement(rng, depth - 1), statement(rng, depth - 1)),
        12..=13 => format!("if {} then {}", condition(rng, 2), statement(rng, depth - 1)),
        14..=15 => {
            format!(
                "if {} then {} else {}",
                condition(rng, 2),
                statement(rng, depth - 1),
                statement(rng, depth - 1)
            )
        }
        16..=17 => format!(
            "for i{depth} := 1 {} 3 do {}",
            ["to", "upto"][rng.usize(..2)],
            statement(rng, depth - 1)
        ),
        _ => format!(
            "{{ n{depth} := 0; while {} do {{ n{depth} += 1; if n{depth} > 3 then break; {}; }} }}",
            condition(rng, 2),
            statement(rng, depth - 1)
        ),
    }
}
