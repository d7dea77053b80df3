use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{figures, refusal, rules};
use crate::grammar::lr::Method;
use crate::grammar::oracle::{grammars, read_as};
use crate::outside::printed_by;
use crate::property::seeded;

const HEAD: &str = "%token A B C \"c\"\n%start <unit> s\n%%\n";

#[test]
fn shorthands_are_expanded_as_menhir_does() {
    for (text, expected) in [
        ("s: A? {}", "s:option(A) option(A): option(A):A"),
        (
            "s: x = \"c\"+ {}",
            "s:nonempty_list(C) nonempty_list(C):C nonempty_list(C):C,nonempty_list(C)",
        ),
        ("s: delimited(A, ioption(B), C) {}", "s:A,C s:A,B,C"),
        ("s: A op A {} %inline op: B | C {}", "s:A,B,A s:A,C,A"),
        ("s: twice(A) {} twice(X): X X {}", "s:twice(A) twice(A):A,A"),
        (
            "s: option(A B {} | C {}) {}",
            "s:option(anonymous1) option(anonymous1): option(anonymous1):A,B option(anonymous1):C",
        ),
        ("let s := ~ = t; B; <> | A let t == C; {}", "s:C,B s:A"),
    ] {
        assert_eq!(rules(&read_as("g.mly", &format!("{HEAD}{text}"))), expected, "{text}");
    }
}

#[test]
fn an_expansion_that_never_ends_stops_at_a_limit() {
    for text in [
        "s: f(A) {} f(X): f(option(X)) {}",
        "s: f(A) {} f(X): f(pair(X, X)) {}",
        "s: t {} %inline t: A t {}",
    ] {
        assert!(
            refusal("g.mly", &format!("{HEAD}{text}")).contains("menhir expansion limit"),
            "{text}"
        );
    }
}

fn uses() -> impl Strategy<Value = String> {
    select(&["A", "B", "C", "t", "u"][..]).prop_map(String::from).prop_recursive(2, 4, 2, |inner| {
        let of_one =
            select(&["list", "nonempty_list", "option", "ioption", "loption", "twice"][..]);
        let of_two = select(&["separated_list", "separated_nonempty_list", "preceded", "pair"][..]);
        prop_oneof![
            (of_one, inner.clone()).prop_map(|(name, x)| format!("{name}({x})")),
            (of_two, inner.clone(), inner).prop_map(|(name, x, y)| format!("{name}({x}, {y})")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    #[ignore = "needs menhir"]
    fn states_agree_with_menhir(sides in vec(vec(uses(), 1..3), 4)) {
        // Each has a first symbol, so that the grammar has no cycle.
        let side = |at: usize| format!("A {} {{}}", sides[at].join(" "));
        let file = format!(
            "{HEAD}s: t u C {{}} | {}\nt: B {{}} | {} | {}\n%inline u: C {{}} | {}\ntwice(X): X B X {{}}",
            side(0), side(1), side(2), side(3).replace('u', "t"),
        );
        let script = "menhir --lalr --table -la 1 g.mly 2>&1 || true";
        let report = printed_by(script, &[("g.mly", &file)]);
        let line = report.lines().find_map(|line| line.strip_prefix("Built an LR(0) automaton with "));
        // menhir refuses some grammars with endless derivations.
        prop_assume!(line.is_some());
        let states = figures(&read_as("g.mly", &file), Method::Lalr)[0];
        prop_assert_eq!(Some(format!("{states} states.")), line.map(String::from), "{}", file);
    }

    #[test]
    #[ignore = "needs ocamlyacc"]
    fn conflicts_agree_with_ocamlyacc(sample in grammars(), directives in vec(select(&["token", "left", "right", "nonassoc"][..]), 3)) {
        let levels: Vec<String> = directives.iter().zip(["a", "b", "c"]).map(|(own, token)| format!("%{own} {token}")).collect();
        let rules = sample.text.replace("->", ":").replace('\n', " {};\n");
        let file = format!("%token a b c\n{}\n%start main\n%type <unit> main\n%%\nmain: {} {{}};\n{rules}", levels.join("\n"), &rules[..1]);
        let report = printed_by("ocamlyacc g.mly 2>&1", &[("g.mly", &file)]);
        let count = |kind: &str| report.split_once(kind).map_or(0, |(before, _)| before.split_whitespace().last().unwrap().parse().unwrap());
        let [_, shift_reduce, reduce_reduce] = figures(&read_as("g.mly", &file), Method::Lalr);
        prop_assert_eq!([shift_reduce, reduce_reduce], [count("shift/reduce"), count("reduce/reduce")], "{}", file);
    }
}
