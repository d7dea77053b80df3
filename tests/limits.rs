//! Each limit, from just under and from just over.

#[expect(dead_code, reason = "the other tests use more of it")]
mod common;

use common::{Folder, Ran, whilst};

/// `run` is given a size, which may be `most` but no more.
#[track_caller]
fn holds_at(limit: &str, most: usize, run: impl Fn(usize) -> Ran) {
    let under = run(most);
    assert!(!under.err.contains("error"), "{}", under.err);
    is_refused(&run(most + 1), limit);
}

/// The same where a smaller size may be rejected for another reason, or where only a screen stops.
#[track_caller]
fn is_met_after(limit: &str, most: usize, run: impl Fn(usize) -> Ran) {
    let names_it =
        |ran: &Ran| format!("{}{}", ran.err, ran.out).contains(&format!("over the {limit}"));
    let under = run(most);
    assert!(under.code <= 1 && !under.err.contains("limit") && !names_it(&under), "{}", under.err);
    let over = run(most + 1);
    assert!(over.code <= 1 && names_it(&over), "{}", over.err);
}

/// The last step of a stage, as a picture.
fn end_of(stage: &str, subject: &[&str]) -> Ran {
    let mut ran =
        whilst(&[subject, &["--stage", stage, "--step", "end", "--format", "svg"]].concat(), "");
    // A message may be drawn in several pieces.
    let texts = ran.out.split('<').filter_map(|element| element.split_once('>'));
    ran.out = texts.flat_map(|(_, text)| text.split_whitespace()).collect::<Vec<_>>().join(" ");
    ran
}

#[track_caller]
fn is_refused(ran: &Ran, limit: &str) {
    assert_eq!(ran.code, 1);
    assert!(ran.err.contains(&format!("over the {limit} limit")), "{}", ran.err);
    assert!(ran.err.len() < 1000, "the message quotes too much");
}

#[test]
fn source_size() {
    let folder = Folder::new();
    let file = |size: usize| folder.file("t.while", format!("skip{}", " ".repeat(size - 4)));
    holds_at("source size", 64 << 20, |size| whilst(&["run", &file(size)], ""));
    holds_at("full-screen source size", 4 << 20, |size| {
        whilst(&[&file(size), "--format", "svg"], "")
    });
}

#[test]
fn nesting() {
    for (open, close) in [("{", "}"), ("if x < 2 then ", ""), ("while x < 0 do ", "")] {
        holds_at("nesting", 5000, |depth| {
            whilst(
                &["run", "-", "--engine", "jvm"],
                format!("x := 1; {} skip {}", open.repeat(depth), close.repeat(depth)),
            )
        });
    }
    holds_at("nesting", 5000, |depth| {
        whilst(
            &["parse", "-", "--format", "json"],
            format!("write {}1{}", "(1+".repeat(depth), ")".repeat(depth)),
        )
    });
    holds_at("nesting", 5000, |depth| {
        whilst(&["regex", &format!("{}a{}", "(b|".repeat(depth), ")".repeat(depth)), "a"], "")
    });
}

#[test]
fn length_is_not_nesting() {
    let run = |text: String| whilst(&["run", "-"], text).out;
    assert_eq!(run(format!("x := 0; {} write x", "x += 1;".repeat(100_000))), "100000\n");
    assert_eq!(run(format!("write 0{}", " + 1".repeat(100_000))), "100000\n");
    assert_eq!(run(format!("if true{} then write 1", " && 1 < 2".repeat(100_000))), "1\n");
    assert_eq!(run(format!("{} write 1", "if 1 > 2 then skip else ".repeat(100_000))), "1\n");
    assert_eq!(
        whilst(&["parse", "-"], format!("write 0{}", " + 1".repeat(100_000))).out.lines().count(),
        200_003
    );
    assert_eq!(
        whilst(&["regex", &"a".repeat(100_000), &"a".repeat(100_000), "--quiet"], "").code,
        0
    );
}

#[test]
fn repetition_count() {
    holds_at("repetition count", 100_000, |count| {
        whilst(&["regex", &format!("a{{{count}}}"), &"a".repeat(count), "--quiet"], "")
    });
}

#[test]
fn derivative_size() {
    holds_at("derivative size", 24, |length| {
        whilst(&["regex", "(a|aa)*", &"a".repeat(length), "--simp", "basic", "--quiet"], "")
    });
}

#[test]
fn automaton_size() {
    holds_at("automaton size", 49_999, |rest| {
        whilst(
            &["automaton", &format!("a{{100000}}a{{100000}}a{{{rest}}}"), "--format", "json"],
            "",
        )
    });
}

#[test]
fn parse_forest() {
    holds_at("parse forest", 307, |ones| {
        whilst(&["grammar", "progs/catalan.grammar", &"1".repeat(ones), "--format", "json"], "")
    });
}

#[test]
fn what_a_class_file_can_hold() {
    holds_at("JVM method size", 16_383, |statements| {
        whilst(&["compile", "-"], "x := 1;".repeat(statements))
    });
    holds_at("JVM string constant", 65_535, |length| {
        whilst(
            &["compile", "-", "--emit", "class", "-o", "-"],
            format!("write \"{}\"", "a".repeat(length)),
        )
    });
}

#[test]
fn the_size_of_a_grammar() {
    let folder = Folder::new();
    let report = |text: String| {
        whilst(
            &["grammar", &folder.file("t.grammar", text), "--method", "ll1", "--format", "json"],
            "",
        )
    };
    holds_at("grammar size", 20_000, |rules| report(grammar(&vec![1; rules])));
    holds_at("grammar length", 200_000, |length| {
        // A rule's length counts its left side too.
        let mut right_sides = vec![99; 2000];
        right_sides[0] = length - 1999 * 100 - 1;
        report(grammar(&right_sides))
    });
}

/// One rule for each length of a right side.
fn grammar(right_sides: &[usize]) -> String {
    let mut rules = Vec::new();
    for (index, &length) in right_sides.iter().enumerate() {
        rules.push(format!("N{index} -> {}\n", "a ".repeat(length)));
    }
    rules.concat()
}

#[test]
fn the_machines_calls_and_memory() {
    let listing = |main: String| {
        let down = ".method static down(I)V\n.limit stack 2\niload 0\nifeq E\niload 0\nldc 1\nisub\ninvokestatic t/down(I)V\nE:\nreturn";
        whilst(
            &["run", "-"],
            format!(
                ".class t\n{down}\n.end method\n.method static main([Ljava/lang/String;)V\n{main}\nreturn\n.end method"
            ),
        )
    };
    holds_at("call depth", 20_000, |depth| {
        listing(format!("ldc {}\ninvokestatic t/down(I)V", depth - 1))
    });
    holds_at("machine memory", 64 << 20, |length| listing(format!("ldc {length}\nnewarray int")));
}

#[test]
fn the_trees_of_an_infinite_set() {
    let folder = Folder::new();
    let file = folder.file("t.grammar", "E -> E E E | 1 | ε");
    holds_at("infinite set", 100_000, |tree| {
        whilst(&["grammar", &file, "1", "--tree", &tree.to_string(), "--format", "dot"], "")
    });
}

#[test]
fn what_is_far_over_a_limit_is_refused_while_it_is_read() {
    let folder = Folder::new();
    let huge = |unit: &str| unit.repeat(6_000_000);
    for (name, text, command, limit) in [
        ("t.while", huge("{"), &["run"][..], "nesting"),
        ("t.while", huge("x:=1;"), &["compile"], "JVM method size"),
        ("t.while", huge("{};"), &["parse", "--ambiguous"], "sentence length"),
        ("t.txt", huge("1"), &["grammar", "progs/ones.grammar", "--input-file"], "sentence length"),
        ("t.y", format!("%%\ns: {}", huge("'a'")), &["grammar"], "grammar length"),
        ("t.tokens", format!("A = {}", huge("a")), &["lex", "-", "--rules"], "derivative size"),
        (
            "t.mll",
            format!("rule t = parse \"{}\" {{ A }}", huge("a")),
            &["lex", "-", "--rules"],
            "derivative size",
        ),
    ] {
        let ran = whilst(&[command, &[&folder.file(name, text)]].concat(), "");
        is_refused(&ran, limit);
    }
}

#[test]
fn the_size_of_an_automaton_of_ones_own() {
    let folder = Folder::new();
    let report = |edges: String, kind: &str| {
        let file = folder.file("t.automaton", format!("start: q0\naccept: q0\n{edges}"));
        whilst(&["automaton", "--file", &file, "--kind", kind, "--format", "json"], "")
    };
    holds_at("state elimination", 500, |states| {
        report(
            (0..states)
                .map(|own| format!("q{own} -a-> q{}\n", (own + 1) % states))
                .collect::<Vec<_>>()
                .concat(),
            "regex",
        )
    });
    holds_at("automaton file", 1_000_000, |edges| {
        let edges: Vec<String> =
            (0..edges).map(|own| format!("q{} -a-> q{}\n", own / 1000, own % 1000)).collect();
        report(edges.concat(), "min")
    });
}

#[test]
fn the_length_to_which_grammars_are_compared() {
    let folder = Folder::new();
    let file = folder.file("t.grammar", "S -> a S | a");
    holds_at("compared length", 100, |length| {
        whilst(&["compare", &file, &file, "--length", &length.to_string(), "--format", "json"], "")
    });
}

#[test]
fn the_size_of_a_combinator_expression() {
    // Each alternative after the first is two more parsers.
    holds_at("combinator expression", 1000, |count| {
        whilst(&["combinator", &vec!["'a'"; count].join(" || "), "a", "--format", "json"], "")
    });
}

#[test]
fn the_constant_pool() {
    // Each string takes two entries, and a method has room for only so many.
    holds_at("JVM constant pool", 29_990, |strings| {
        let constants: Vec<String> =
            (0..strings).map(|own| format!("ldc \"{own}\"\npop\n")).collect();
        let methods = constants.chunks(10_000).zip(["main", "b", "c"]).map(|(code, name)| {
            format!(
                ".method public static {name}([Ljava/lang/String;)V\n{}return\n.end method\n",
                code.concat()
            )
        });
        whilst(&["run", "-"], format!(".class t\n{}", methods.collect::<String>()))
    });
}

/// An automaton whose edges each have a letter of their own.
fn with_distinct_letters(edges: impl Iterator<Item = (usize, usize)>) -> String {
    let lines =
        edges.zip('一'..).map(|((from, to), letter)| format!("q{from} -{letter}-> q{to}\n"));
    format!("start: q0\naccept: q0\n{}", lines.collect::<String>())
}

#[test]
fn what_is_made_of_an_automaton() {
    let folder = Folder::new();
    let chain =
        |length: usize| folder.file("t.automaton", with_distinct_letters((0..length).zip(1..)));
    is_met_after("automaton memory", 7070, |length| end_of("subsets", &[&chain(length)]));
    holds_at("printed size", 3275, |length| {
        whilst(&["automaton", "--file", &chain(length), "--kind", "dfa", "--format", "dot"], "")
    });
    holds_at("eliminated pattern", 9, |states| {
        let all_pairs = (0..states).flat_map(|from| (0..states).map(move |to| (from, to)));
        let file = folder.file("t.automaton", with_distinct_letters(all_pairs));
        whilst(&["automaton", "--file", &file, "--kind", "regex", "--format", "json"], "")
    });
}

#[test]
fn stored_terms() {
    // Each character makes a new term of each alternative, as its count goes down.
    let alternatives =
        (0..100).zip('一'..).map(|(less, letter)| format!("a{{{}}}{letter}", 100_000 - less));
    let pattern = format!("({})", alternatives.collect::<Vec<_>>().join("|"));
    is_met_after("stored terms", 6696, |length| {
        whilst(&["regex", &pattern, &"a".repeat(length), "--quiet"], "")
    });
}

#[test]
fn comparison_memory() {
    let folder = Folder::new();
    let file = folder.file("t.grammar", "S -> a S a | b S b | ε");
    holds_at("comparison memory", 38, |length| {
        whilst(&["compare", &file, &file, "--length", &length.to_string(), "--format", "json"], "")
    });
}

#[test]
fn the_sets_of_the_combinators() {
    holds_at("combinator memory", 14, |parts| {
        let expression = vec!["('a' || \"aa\")"; parts].join(" ~ ");
        whilst(&["combinator", &expression, &"aa".repeat(parts), "--format", "json"], "")
    });
    let folder = Folder::new();
    let file = folder.file("t.grammar", "S -> L L\nL -> a L | a");
    is_met_after("combinator sequence", 100, |length| {
        end_of("combinators", &["grammar", &file, &"a".repeat(length)])
    });
}

#[test]
fn what_a_grammar_is_given_and_gives() {
    let folder = Folder::new();
    let single = folder.file("single.grammar", "S -> a");
    is_met_after("sentence length", 5_000_000, |length| {
        whilst(&["grammar", &single, "--input-file", "-", "--format", "json"], "a".repeat(length))
    });
    let unrestricted = folder.file("search.grammar", "S -> a S | b S | c\na b -> a\nb a -> b");
    is_met_after("derivation search", 9, |length| {
        whilst(&["grammar", &unrestricted, &"a".repeat(length), "--format", "json"], "")
    });
    // Each level doubles the tree of the empty input.
    is_met_after("tree size", 19, |levels| {
        let rules = (0..levels).map(|level| format!("N{level} -> N{0} N{0}\n", level + 1));
        let file = folder.file("t.grammar", format!("{}N{levels} -> ε", rules.collect::<String>()));
        end_of("trees", &["grammar", &file, ""])
    });
    holds_at("menhir expansion", 100, |levels| {
        let nested = format!("{}A{}", "option(".repeat(levels), ")".repeat(levels));
        let file =
            folder.file("t.mly", format!("%token A\n%start <unit> s\n%%\ns: {nested} {{ () }}\n"));
        whilst(&["grammar", &file, "--method", "ll1", "--format", "json"], "")
    });
}

#[test]
fn the_calls_and_the_code_of_a_lexer() {
    let folder = Folder::new();
    let count = |rules: &str, text: String| {
        whilst(&["lex", "--count", "--rules", &folder.file("t.mll", rules), "-"], text)
    };
    let nesting = "rule t = parse '(' { inner lexbuf; t lexbuf } | eof { EOF }\n\
                   and inner = parse '(' { inner lexbuf; inner lexbuf } | ')' { () }";
    holds_at("lexer call", 99_999, |depth| count(nesting, "(".repeat(depth) + &")".repeat(depth)));
    holds_at("lexer code", 499_998, |terms| {
        count(
            &format!("{{ let x = 0{} }}\nrule t = parse 'a' {{ A }}", " + 1".repeat(terms)),
            "a".into(),
        )
    });
}

#[test]
fn the_output_that_the_screen_keeps() {
    let folder = Folder::new();
    // With its line end, each is 32 KiB.
    let line = "a".repeat((32 << 10) - 1);
    is_met_after("full-screen output", 2048, |lines| {
        end_of(
            "run",
            &[&folder.file("t.while", format!("for i := 1 upto {lines} do write \"{line}\""))],
        )
    });
}
