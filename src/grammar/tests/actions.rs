use proptest::prelude::*;

use super::table;
use crate::grammar::lr::Method;
use crate::grammar::oracle::read_as;
use crate::grammar::trace::{Choices, Trace};
use crate::grammar::tree::TreeNode;
use crate::property::seeded;

const CALCULATOR: &str = "E -> E + T { $1 + $3 } | E - T { $1-$3 } | T\n\
    T -> T * F { $$ = $1 * $3; } | T / F { $1 / $3 } | F\nF -> ( E ) { $2 } | n";

/// Each word of `input` is a terminal, or else stands for the terminal `n`.
fn value(name: &str, text: &str, input: &str) -> String {
    let grammar = read_as(name, text);
    let words: Vec<&str> = input.split_whitespace().collect();
    let terminal = |word: &&str| grammar.terminal_named(word).or(grammar.terminal_named("n"));
    let tokens: Vec<_> = words.iter().map(|word| terminal(word).unwrap()).collect();
    let table = table(&grammar, Method::Lalr);
    let trace = Trace::bottom_up(&grammar, &table, &tokens, &Choices::default()).unwrap();
    assert!(trace.is_accepted(), "{input}");
    let nodes = (0..trace.tree.len()).map(TreeNode::new);
    let values = grammar.actions.values(&trace.tree, nodes, |token| words[token]);
    let written = values.last().unwrap().written(grammar.actions.dialect, 1 << 24);
    written.unwrap_or("too long".into())
}

/// An expression with all its brackets, and its value as Rust has it.
fn sums() -> impl Strategy<Value = (String, Option<i64>)> {
    let leaf = (0..4i64).prop_map(|digit| digit * digit * 99_999);
    leaf.prop_map(|number| (number.to_string(), Some(number))).prop_recursive(4, 24, 2, |inner| {
        (inner.clone(), 0..4usize, inner).prop_map(|((left, x), operator, (right, y))| {
            let operations =
                [i64::checked_add, i64::checked_sub, i64::checked_mul, i64::checked_div];
            let sign = ["+", "-", "*", "/"][operator];
            let value = x.zip(y).and_then(|(x, y)| operations[operator](x, y));
            (format!("( {left} {sign} {right} )"), value)
        })
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_calculator_agrees_with_rust((input, expected) in sums()) {
        let found = value("g", CALCULATOR, &input);
        match expected {
            Some(number) => prop_assert_eq!(found, number.to_string()),
            None => prop_assert!(["overflow", "division by zero"].contains(&&*found), "{found}"),
        }
    }
}

#[test]
fn a_grammar_file_builds_constructors_tuples_and_lists() {
    for (text, input, expected) in [
        ("E -> E + E { Add($1, $3) } | n { Lit($1) }", "1 + 2", "Add(Lit(1), Lit(2))"),
        ("L -> n L { $1 :: $2 } | { [] }", "1 x 2.5", "[1, x, 2.5]"),
        ("S -> n n { [$2, max $1 (-1)] }", "1 2", "[2, max 1 (-1)]"),
        ("S -> ( n , n )", "( 1 , x )", "('(', 1, ',', x, ')')"),
        ("S -> n n { -$1 ^ $2 }", "2 2", "-4"),
        ("S -> n n { $1 + $2 * 2 }", "x 3", "x + 6"),
        ("S -> { S } { $2 } | n", "{ { 7 } }", "7"),
        ("S -> { S } | n", "{ 7 }", "('{', 7, '}')"),
        ("S -> n { $1 || \"|\" } | ε", "x", "x || \"|\""),
        ("S -> n { $2 }", "1", "the action `$2` is not understood"),
        ("S -> n { $1 + 1 }", "99999999999999999999", "overflow"),
    ] {
        assert_eq!(value("g", text, input), expected, "{text}");
    }
}

#[test]
fn an_ocaml_action_has_its_own_syntax_and_numbers() {
    for (rule, input, expected) in [
        ("n n { Ast.Binop (Var $1, Plus, Lit $2) }", "x 2", "Ast.Binop(Var(x), Plus, Lit(2))"),
        ("a = n; b = n { let s = a + b in s * s }", "1 2", "9"),
        ("x = n n { { x; y = [$2; 3] @ [] } }", "1 2", "{x = 1; y = [2; 3]}"),
        ("n n { List.rev [$1, $2] (* ) *) }", "1 2", "List.rev [(1, 2)]"),
        ("n n { $1 /. $2 }", "7 2", "3.5"),
        ("n n { $1 / int_of_string $2 }", "7 2", "3"),
        ("n n { $1 + $2 }", "4611686018427387903 1", "overflow"),
        ("n n { $1 ^ $2 }", "2 3", "2 ^ 3"),
        (
            "n n { if $1 then 1 else 2 }",
            "1 2",
            "the action `if $1 then 1 else 2` is not understood",
        ),
    ] {
        assert_eq!(value("p.mly", &format!("%token n\n%%\ns: {rule}"), input), expected, "{rule}");
    }
}

#[test]
fn a_c_action_gives_what_it_assigns() {
    const NOT_UNDERSTOOD: &str = "not understood";
    for (declarations, rule, expected) in [
        ("", "n n", "7"),
        ("", "n n { printf(\"%d\", $2); }", "7"),
        ("", "n n { $<i>$ = $1 / $2; root = $$; }", "3"),
        ("", "n[a] n[b] { $$ = new Pair($b, $a); }", "Pair(2, 7)"),
        ("", "n { $$ = 5; } n { $$ = $2 * $3; }", "10"),
        ("", "n n { $$ = $1 * 1000000000; }", "overflow"),
        ("%define api.value.type {double}", "n n { $$ = $1 / $2; }", "3.5"),
        ("%union { int i; double d; }", "n n { $$ = $1 / $2; }", NOT_UNDERSTOOD),
        ("", "n n { append($1, $2); $$ = $1; }", NOT_UNDERSTOOD),
        ("", "n n { if ($2) $$ = $1; }", NOT_UNDERSTOOD),
        ("", "n n { $$ = $1 ^ $2; }", NOT_UNDERSTOOD),
    ] {
        let found = value("p.y", &format!("{declarations}\n%token n\n%%\ns: {rule};"), "7 2");
        assert!(
            found == expected || (expected == NOT_UNDERSTOOD && found.contains(expected)),
            "{rule}: {found}"
        );
    }
}

#[test]
fn a_deep_or_doubling_value_is_no_trouble() {
    let input = "1 ".repeat(100_000);
    assert_eq!(value("g", "L -> L n { $1 @ [$2] } | { [] }", &input).len(), 3 * 100_000);
    assert_eq!(value("g", "L -> L n { S($1) } | { Z }", &input).len(), 3 * 100_000 + 1);
    assert_eq!(value("g", "L -> L n { $1, $1 } | n", &input[..200]), "too long");
}
