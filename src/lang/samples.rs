//! For tests: programs that are sure to end, each with its input.

use std::fs;

use proptest::prelude::{BoxedStrategy, Strategy, prop_oneof};
use proptest::sample::select;

#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub text: String,
    pub input: &'static str,
}

impl Sample {
    pub fn new(text: impl Into<String>, input: &'static str) -> Sample {
        Sample { text: text.into(), input }
    }
}

/// The shipped programs, some corners of the language, and inputs that are good, bad and too short.
pub(crate) fn examples() -> Vec<Sample> {
    const CORNERS: [&str; 2] = [
        "i := 9; while i > 0 do i -= 2; while i >= -7 do i -= 3; while i < 5 do i += 4; write i",
        r#"write "é😀 \"; \\u0041\t\n"; x := 0 - 2147483647 - 1;
           write x / -1; write x % -1; write -7 / 2; write -7 % 4"#,
    ];
    const INPUTS: [&str; 8] = [
        "+7\r\n-2147483648 \t2147483647",
        "1 2147483648",
        "-2147483649",
        "007 4x",
        "- 1",
        "99999999999",
        "3 é",
        "",
    ];
    let mut examples = Vec::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/progs")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() == "while" {
            examples.push(Sample::new(fs::read_to_string(path).unwrap(), "12\n"));
        }
    }
    for text in CORNERS {
        examples.push(Sample::new(text, ""));
    }
    for input in INPUTS {
        examples.push(Sample::new("while true do { read x; write x }", input));
    }
    examples
}

/// Programs over `a`, `b` and `c`, and over `d`, which may be read before it is assigned.
pub(crate) fn programs() -> impl Strategy<Value = Sample> {
    let body = proptest::collection::vec(statement(3), 1..5);
    let input = select(&["5 -3 8 0 2 2 2 2", "-40 6", "9 x"]);
    (body, input).prop_map(|(body, input)| {
        let body = body.join(";\n");
        Sample::new(format!("a := 1; b := 7; read c; if a > b then d := 0;\n{body}"), input)
    })
}

type Text = BoxedStrategy<String>;

fn one_of(words: &'static [&'static str]) -> Text {
    select(words).prop_map(String::from).boxed()
}

fn infix(left: Text, signs: &'static [&'static str], right: Text) -> Text {
    let parts = (left, select(signs), right);
    parts.prop_map(|(left, sign, right)| format!("{left} {sign} {right}")).boxed()
}

fn between(before: &'static str, inner: Text, after: &'static str) -> Text {
    inner.prop_map(move |inner| format!("{before}{inner}{after}")).boxed()
}

fn variable() -> Text {
    prop_oneof![39 => one_of(&["a", "b", "c"]), 1 => one_of(&["d"])].boxed()
}

fn expression(depth: u32) -> Text {
    let number = one_of(&["0", "1", "2", "3", "4", "8", "10", "1073741824", "2147483647"]);
    let leaf = prop_oneof![1 => number, 2 => variable()].boxed();
    if depth == 0 {
        return leaf;
    }
    let inner = expression(depth - 1);
    prop_oneof![
        3 => leaf,
        1 => between("-", inner.clone(), ""),
        1 => between("(", inner.clone(), ")"),
        4 => infix(inner.clone(), &["+", "-", "*", "/", "%"], inner),
    ]
    .boxed()
}

fn condition(depth: u32) -> Text {
    let comparison = infix(expression(1), &["<", ">", "<=", ">=", "==", "!="], expression(1));
    let leaf = prop_oneof![1 => one_of(&["true", "false"]), 3 => comparison].boxed();
    if depth == 0 {
        return leaf;
    }
    let inner = condition(depth - 1);
    prop_oneof![
        4 => leaf,
        1 => between("(", inner.clone(), ")"),
        3 => infix(inner.clone(), &["&&", "||"], inner),
    ]
    .boxed()
}

fn simple_statement() -> Text {
    prop_oneof![
        1 => one_of(&["skip", "break", "{}", "write(\"s\")"]),
        1 => between("read ", variable(), ""),
        3 => between("write ", expression(2), ""),
        4 => infix(variable(), &[":=", ":=", "+=", "-=", "*="], expression(2)),
    ]
    .boxed()
}

/// Each depth has loop counters of its own, which no body assigns, so that every loop ends.
fn statement(depth: u32) -> Text {
    if depth == 0 {
        return simple_statement();
    }
    let inner = statement(depth - 1);
    let block = between("{ ", infix(inner.clone(), &[";"], inner.clone()), " }");
    let if_then = between("if ", infix(condition(2), &["then"], inner.clone()), "");
    let if_else = infix(if_then.clone(), &["else"], inner.clone());
    let for_loop = (select(&["to", "upto"]), inner.clone())
        .prop_map(move |(to, body)| format!("for i{depth} := 1 {to} 3 do {body}"));
    let while_loop = (condition(2), inner).prop_map(move |(condition, body)| {
        let n = format!("n{depth}");
        format!(
            "{{ {n} := 0; while {condition} do {{ {n} += 1; if {n} > 3 then break; {body}; }} }}"
        )
    });
    prop_oneof![
        9 => simple_statement(),
        3 => block,
        2 => if_then,
        2 => if_else,
        2 => for_loop,
        2 => while_loop,
    ]
    .boxed()
}
