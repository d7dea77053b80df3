//! What scripts rely on: commands, flags, exit codes and JSON fields.

mod common;

use common::{Folder, json_of, whilst};
use serde_json::{Value, json};

#[test]
fn lex_prints_tokens() {
    assert_eq!(whilst(&["lex", "-"], "if x-3 // c").out, "KEYWORD(if)\nIDENT(x)\nOP(-)\nNUM(3)\n");
    assert_eq!(
        whilst(&["lex", "-", "--all"], "\"\x1b\"\n").out,
        "STRING(\"\\u{1b}\")\nWHITESPACE(\\n)\n"
    );
    assert_eq!(whilst(&["lex", "-", "--count"], "001 /* */").out, "3\n");
    assert_eq!(
        json_of(&["lex", "-"], "\n/*é*/ end").1,
        json!({ "tokens": [{ "kind": "IDENT", "text": "end", "line": 2, "column": 7 }] })
    );
    assert_eq!(
        whilst(&["lex", "-", "--rules", "progs/calc.mll"], "1+2").out,
        "NUMBER(1)\nPLUS(+)\nNUMBER(2)\nEOF()\n"
    );
    let backed_off = whilst(&["lex", "-", "--rules", "progs/stuck.tokens"], "abc");
    assert_eq!((backed_off.code, &*backed_off.out), (0, "A(a)\nBC(bc)\n"));
    assert!(backed_off.err.starts_with("<stdin>:1:1: warning: longest match takes `ab`"));
}

#[test]
fn combinator_gives_the_set_and_fails_only_if_it_is_empty() {
    let json = |string| json_of(&["combinator", "('a' || 'b') ~ 'b'", string], "");
    let pairs = |rest| json!([{ "result": "(a, b)", "rest": rest }]);
    assert_eq!(json("abc"), (0, json!({ "results": pairs("c"), "accepted": false })));
    assert_eq!(json("ab"), (0, json!({ "results": pairs(""), "accepted": true })));
    assert_eq!(json("c"), (1, json!({ "results": [], "accepted": false })));
    assert!(whilst(&["combinator", "('a' || 'b') ~ 'b'", "abc"], "").out.contains("{((a, b), c)}"));
}

#[test]
fn parse_counts_and_picks_trees() {
    assert_eq!(
        whilst(&["parse", "progs/ambiguous.while", "--ambiguous", "--count"], "").out,
        "5\n"
    );
    let leaf = json!({ "label": "1", "children": [] });
    assert_eq!(
        json_of(&["parse", "-"], "write 1").1,
        json!({ "trees": "1", "tree": { "label": "program", "children": [{ "label": "write", "children": [leaf] }] } })
    );
    let outputs = ["1", "2"]
        .map(|tree| whilst(&["run", "-", "--ambiguous", "--tree", tree], "write 10 - 3 - 2").out);
    assert_eq!(outputs, ["5\n", "9\n"]);
}

#[test]
fn both_engines_run_the_examples() {
    for engine in ["ast", "jvm"] {
        let run = |name: &str, input| {
            whilst(&["run", &format!("progs/{name}.while"), "--engine", engine], input)
        };
        assert_eq!(run("fib", "10").out, "Fib of?\n55\n");
        assert_eq!(run("primes", "12").out, "2\n3\n5\n7\n11\n");
        assert_eq!(run("collatz", "30").out, "27 takes 111 steps\n");
        assert_eq!(run("loops", "20").out, "8000\n");
        assert!(run("factorial", "").out.ends_with("479001600\n1932053504\n"));
        let failed = run("divide-by-zero", "");
        assert_eq!((failed.code, &*failed.out), (1, "4\n6\n12\n"));
        assert!(failed.err.starts_with(
            "progs/divide-by-zero.while:4:9: error: division by zero\n 4 |   write 12 / n;\n   |         ^^^^^^"
        ));
        assert_eq!(
            whilst(&["run", "-", "--engine", engine, "--newline", "never"], "write 1; write 2").out,
            "12"
        );
    }
    assert!(whilst(&["run", "progs/unbalanced.j"], "").err.contains("different stack heights"));
}

#[test]
fn compile_never_writes_over_its_source_or_half_a_file() {
    let folder = Folder::new();
    let source = folder.file("goto.while", "write 1");
    let old = folder.file("old.j", "old");
    assert_eq!(whilst(&["compile", &source, "-o", &source], "").code, 1);
    assert_eq!(whilst(&["compile", "-", "-o", &old], "write x").code, 1);
    assert_eq!(
        [&source, &old].map(|path| std::fs::read_to_string(path).unwrap()),
        ["write 1", "old"]
    );
    let renamed = whilst(&["compile", &source, "-o", &old], "");
    assert!(renamed.err.contains("`goto_`") && whilst(&["run", &old], "").out == "1\n");
}

#[test]
fn the_chains_of_the_lecture() {
    let (code, report) = json_of(&["regex", "abc", "abc", "--simp", "none"], "");
    assert_eq!(code, 0);
    assert_eq!(
        report["derivatives"],
        json!([
            "a · (b · c)",
            "1 · (b · c)",
            "(0 · (b · c)) + (1 · c)",
            "(0 · (b · c)) + ((0 · c) + 1)"
        ])
    );
    let values = [
        "Seq(Char(a), Seq(Char(b), Char(c)))",
        "Seq(Empty, Seq(Char(b), Char(c)))",
        "Right(Seq(Empty, Char(c)))",
        "Right(Right(Empty))",
    ];
    assert_eq!(
        (&report["values"], &report["sizes"], &report["matched"]),
        (&json!(values), &json!([5, 5, 9, 11]), &json!(true))
    );
    let (code, report) = json_of(&["regex", "abc", "abd"], "");
    assert_eq!((code, &report["matched"], &report["value"]), (1, &json!(false), &Value::Null));
}

#[test]
fn posix_values_and_records() {
    for (pattern, string, value) in [
        ("(ab + a) · (c + bc)", "abc", "Seq(Left(Seq(Char(a), Char(b))), Left(Char(c)))"),
        ("(a|ab)(c|bc)", "abc", "Seq(Right(Seq(Char(a), Char(b))), Left(Char(c)))"),
        ("((a*|b)|b)*", "ab", "Stars[Left(Left(Stars[Char(a)])), Left(Right(Char(b)))]"),
        ("(a + 1){3}", "aa", "Stars[Left(Char(a)), Left(Char(a)), Right(Empty)]"),
        ("(a*)*", "", "Stars[]"),
        ("~(b)c", "aac", "Seq(Not(\"aa\"), Char(c))"),
    ] {
        for simp in ["none", "basic", "full"] {
            assert_eq!(json_of(&["regex", pattern, string, "--simp", simp], "").1["value"], value);
        }
    }
    let env = |pattern, string| {
        let (_, report) = json_of(&["regex", pattern, string], "");
        let mut entries = Vec::new();
        for entry in report["env"].as_array().unwrap() {
            let [name, text] = ["name", "text"].map(|field| entry[field].as_str().unwrap());
            entries.push(format!("{name}:{text}"));
        }
        entries.join(" ")
    };
    assert_eq!(env("(a · (x: b) + a · (y: c))*", "ababacabacab"), "x:b x:b y:c x:b y:c x:b");
    let address = r"(?<name>[a-z0-9_.-]+)@(?<domain>[a-z0-9-]+)\.(?<top_level>[a-z.]{2,6})";
    assert_eq!(
        env(address, "first.last@example.ac.uk"),
        "name:first.last domain:example top_level:ac.uk"
    );
}

#[test]
fn quiet_gives_the_verdict_alone_even_where_backtracking_stalls() {
    let code = |pattern, string: &str| {
        whilst(&["regex", pattern, "--input-file", "-", "--quiet"], format!("{string}\n")).code
    };
    let comment = "\"/*\" · ~(ALL* · \"*/\" · ALL*) · \"*/\"";
    assert_eq!(["/**/", "/*a/*b*/", "/*a*/b*/"].map(|string| code(comment, string)), [0, 0, 1]);
    assert_eq!(
        ["(a*)*b", "(a?){10000}a{10000}", "(a|aa)*", "(a|a?)*", "([a-z]+)*"]
            .map(|pattern| code(pattern, &"a".repeat(10_000))),
        [1, 0, 0, 0, 0]
    );
}

#[test]
fn automata_have_the_textbook_sizes() {
    for (kind, states) in [("nfa", 11), ("dfa", 5), ("min", 4), ("derivative", 4)] {
        let (code, report) = json_of(&["automaton", "(a|b)*abb", "aabb", "--kind", kind], "");
        assert_eq!(
            (code, &report["states"], &report["accepted"]),
            (0, &json!(states), &json!(true))
        );
    }
    let (code, report) = json_of(&["automaton", "[a-c]|d", "e"], "");
    assert_eq!(
        (code, &report["transitions"]),
        (1, &json!([{ "from": 0, "on": "[a-d]", "to": 1 }]))
    );
    assert!(whilst(&["automaton", "~(a)", "--kind", "nfa"], "").err.contains("complement"));
}

#[test]
fn grammar_reports_sets_tables_and_the_trace() {
    let (code, report) =
        json_of(&["grammar", "progs/sums.grammar", "Id * Id + Id", "--method", "slr"], "");
    let trace: Vec<String> = report["trace"]
        .as_array()
        .unwrap()
        .iter()
        .map(|step| step.get("rule").unwrap_or(&step["action"]).to_string().replace('"', ""))
        .collect();
    assert_eq!(
        (code, trace.join(" ")),
        (0, "shift shift shift 4 3 shift shift 4 2 1 accept".into())
    );
    assert_eq!(
        (&report["first"], &report["follow"]),
        (&json!({ "e": ["Id"], "t": ["Id"] }), &json!({ "e": ["$"], "t": ["+", "$"] }))
    );
    let (code, report) = json_of(&["grammar", "progs/ambiguous.grammar", "n-n*"], "");
    let fields = [
        "accepted",
        "trees",
        "shift_reduce",
        "reduce_reduce",
        "states",
        "left_recursive",
        "unreachable",
    ]
    .map(|field| report[field].clone());
    assert_eq!((code, json!(fields)), (1, json!([false, "0", 16, 0, 11, ["E"], []])));
    assert_eq!(json_of(&["grammar", "-"], "S -> S a | S b").1["unproductive"], json!(["S"]));
    assert_eq!(json_of(&["grammar", "-", "1"], "E -> E E E | 1 | ε").1["trees"], "infinite");
    let lexed = json_of(
        &[
            "grammar",
            "progs/tiny.mly",
            "--rules",
            "progs/tiny.mll",
            "--input-file",
            "progs/sign.tiny",
        ],
        "",
    );
    assert_eq!((lexed.0, &lexed.1["trees"], &lexed.1["shift_reduce"]), (0, &json!("2"), &json!(1)));
    assert_eq!(json_of(&["grammar", "progs/context.grammar", "ababaa"], "").1["accepted"], true);
    assert!(
        whilst(&["grammar", "progs/palindromes.grammar", "abaaba"], "")
            .out
            .contains("⇒ a S a\n  ⇒ a b S b a\n  ⇒ a b a S a b a\n")
    );
}

#[test]
fn exit_codes_tell_wrong_input_from_wrong_usage() {
    for (arguments, code) in [
        (&["run", "missing.while"][..], 1),
        (&["run", "progs"], 1),
        (&["run", env!("CARGO_BIN_EXE_whilst")], 1),
        (&["regex", "(a"], 1),
        (&["parse", "progs/fib.while", "--tree", "2"], 1),
        (&["parse", "progs/fib.while", "--tree", "0"], 2),
        (&["run", "progs/fib.while", "--format", "dot"], 2),
        (&["progs/fib.while"], 2),
        (&["progs/fib.while", "--format", "svg", "--stage", "9"], 2),
        (&["prase"], 2),
        (&["lex"], 2),
    ] {
        let ran = whilst(arguments, "");
        assert_eq!((ran.code, &*ran.out), (code, ""), "{arguments:?}");
        assert!(ran.err.contains("error: "), "{arguments:?}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    use std::process::{Command, Stdio};
    let endless = Folder::new();
    let mut child = Command::new(env!("CARGO_BIN_EXE_whilst"))
        .args(["run", &endless.file("t.while", "while true do write 1")])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let ran = child.wait_with_output().unwrap();
    assert!(ran.status.success() && ran.stderr.is_empty());
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let folder = Folder::new();
    for (name, before, after) in [
        ("fib.while", &["run"][..], &["--input", "9"][..]),
        ("sieve.j", &["run"], &[]),
        ("lecture.tokens", &["lex", "progs/divide-by-zero.while", "--rules"], &[]),
        ("tiny.mll", &["lex", "progs/sign.tiny", "--rules"], &[]),
        ("sums.grammar", &["grammar"], &["Id"]),
        ("tiny.mly", &["grammar"], &["--format", "json"]),
    ] {
        let text = whilst(&["examples", name], "").out;
        let result = |name: &str, bytes: &[u8]| {
            whilst(&[before, &[&folder.file(name, bytes)], after].concat(), "").out
        };
        let utf16: Vec<u8> = format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let forms = [
            format!("\u{feff}{text}").into_bytes(),
            utf16,
            text.replace('\n', "\r").into(),
            text.trim_end().into(),
            format!("{text}\n\t\n").into(),
        ];
        let expected = result(name, text.as_bytes());
        assert!(
            forms
                .iter()
                .all(|bytes| result(&format!("my {}", name.to_uppercase()), bytes) == expected),
            "{name}"
        );
        assert!(!expected.is_empty());
    }
    assert!(
        whilst(&["run", "-"], b"skip;\r\n/* caf\xe9 */ x = 1").err.starts_with("<stdin>:2:14: ")
    );
}

#[test]
fn help_has_examples_and_the_manuals_come_from_it() {
    for command in [
        "lex",
        "parse",
        "run",
        "compile",
        "regex",
        "automaton",
        "grammar",
        "examples",
        "completions",
        "man",
    ] {
        assert!(whilst(&[command, "--help"], "").out.contains("Example"), "{command}");
        assert!(
            whilst(&["completions", "bash"], "").out.contains(command)
                && whilst(&["man"], "").out.contains(command)
        );
    }
}

#[test]
fn a_text_may_begin_with_a_hyphen_but_a_misspelt_flag_is_refused() {
    assert_eq!(whilst(&["regex", "-?[0-9]+", "-12", "--quiet"], "").code, 0);
    assert_eq!(whilst(&["regex", "--quiet", "--", ".*", "--word"], "").code, 0);
    assert_eq!(whilst(&["regex", ".*", "--qiet"], "").code, 2);
}

#[test]
fn ascii_keeps_the_users_characters_and_reads_back() {
    let text = whilst(&["regex", "[ε·]b+", "εb", "--syntax", "ere", "--ascii"], "").out;
    let printed = "[\\u{b7}\\u{3b5}] b^+";
    assert!(text.is_ascii() && text.contains(printed) && text.contains("Char(\\u{3b5})"), "{text}");
    assert_eq!(whilst(&["regex", printed, "εb", "--syntax", "math", "--quiet"], "").code, 0);
    assert_eq!(json_of(&["regex", "ab", "ab", "--ascii"], ""), json_of(&["regex", "ab", "ab"], ""));
}

#[test]
fn a_programs_input_may_come_from_a_file_with_a_byte_order_mark() {
    for input in [&b"\xef\xbb\xbf10\r\n"[..], b"\xff\xfe1\x000\x00"] {
        assert_eq!(whilst(&["run", "progs/fib.while"], input).out, "Fib of?\n55\n");
    }
}

#[test]
fn a_file_of_the_wrong_kind_is_called_that() {
    assert!(
        whilst(&["run", "progs/calc.mly"], "").err.contains("a .mly file is not a WHILE program")
    );
    assert_eq!(
        whilst(&["compile", "progs/fib.while", "-o", &Folder::new().file("fib.class", "")], "")
            .code,
        2
    );
}

#[test]
fn grammar_gives_the_value_that_the_actions_compute() {
    let value =
        |arguments: &[&str]| json_of(&[&["grammar"], arguments].concat(), "").1["value"].clone();
    assert_eq!(value(&["progs/actions.grammar", "2 * 3 + 4"]), "10");
    assert_eq!(value(&["progs/actions.grammar", "2 *"]), Value::Null);
    assert_eq!(value(&["progs/calc.mly", "-2 ^ 3 + 4", "--rules", "progs/calc.mll"]), "-4");
    assert_eq!(value(&["progs/brackets.grammar", "()", "--method", "ll1"]), "('(', (), ')', ())");
    let ran = whilst(&["grammar", "progs/actions.grammar", "(1 + 2.5) * 2"], "");
    assert!(ran.out.contains("Value: 7\n"), "{}", ran.out);
    assert!(ran.err.contains("`1` and its like are read as the terminal `num`"), "{}", ran.err);
}

#[test]
fn numbers_and_names_stand_for_the_terminal_that_is_named_so() {
    let folder = Folder::new();
    let file = folder.file("g.bnf", "E -> E + num_token | id");
    let ran = whilst(&["grammar", &file, "x + 12"], "");
    assert_eq!(ran.code, 0);
    assert!(ran.err.contains("`12` and its like are read as the terminal `num_token`"));
    assert!(ran.err.contains("`x` and its like are read as the terminal `id`"));
}

#[test]
fn a_grammar_without_sentences_says_so() {
    for text in ["S -> S a | S b", "S -> E\nE -> E"] {
        let printed = whilst(&["grammar", "-"], text).out;
        assert!(printed.contains("no sentences") && !printed.contains("terminals  ε"), "{printed}");
    }
}

#[test]
fn no_item_of_a_large_state_is_left_out_in_silence() {
    let sides: Vec<String> = (1..=50).map(|number| format!("t{number}")).collect();
    for (format, expected) in [("dot", " more"), ("json", "• t50")] {
        let arguments = ["grammar", "-", "--stage", "tables", "--step", "end", "--format", format];
        assert!(whilst(&arguments, format!("S -> {}", sides.join(" | "))).out.contains(expected));
    }
}

#[test]
fn an_encoding_is_guessed_with_a_warning_or_given() {
    let russian = b"S -> \xf7\xe8\xf1\xeb\xee \xef\xeb\xfe\xf1 S | \xf7\xe8\xf1\xeb\xee";
    let guessed = whilst(&["grammar", "-"], russian);
    assert!(guessed.err.contains("windows-1251") && guessed.err.contains("--encoding"));
    let given = whilst(&["grammar", "-", "число", "--encoding", "cp1251"], russian);
    assert_eq!((given.code, &*given.err), (0, ""));
}

#[test]
fn a_no_break_space_is_a_blank_outside_strings() {
    assert_eq!(whilst(&["run", "-"], "write\u{a0}\"a\u{a0}b\"").out.trim_end(), "a\u{a0}b");
}

#[test]
fn a_known_kind_that_is_not_read_is_refused_by_name() {
    let folder = Folder::new();
    let refused = whilst(&["grammar", &folder.file("g.g4", "s : 'a' ;")], "");
    assert!(refused.code == 1 && refused.err.contains("ANTLR"));
    assert!(whilst(&["run", &folder.file("f.fun", "write 1")], "").err.contains("Fun"));
}

#[test]
fn yacc_files_are_read_as_their_tools_read_them() {
    let folder = Folder::new();
    let of = |name, text: &str, input| json_of(&["grammar", &folder.file(name, text), input], "").1;
    let two_tokens = of("g.y", "%token N PLUS \"+\"\n%%\ne: N '+' N | N PLUS N | '\\a';", "N");
    assert_eq!(
        (&two_tokens["conflicts"], &two_tokens["first"]["e"]),
        (&json!(0), &json!(["N", "\u{7}"]))
    );
    assert_eq!(of("g.y", "%token A\n%%\ns: A YYEOF ;", "A")["accepted"], true);
    assert_eq!(of("g.y", "%token A, B END 0\n%%\ns: A END | B ;", "A")["accepted"], true);
    assert_eq!(of("g.y", "%token A, B END 0\n%%\ns: A END | B ;", "B")["accepted"], true);
    assert_eq!(
        of("g.y", "%token A B\n#line 9\n%%\ne: A;\n%start f;\nf: B;", "B")["accepted"],
        true
    );

    let misspelt = folder.file("m.y", "%token N\n%left '-' UMINUS\n%%\ne: N | '-' e %prec UMINS;");
    assert!(whilst(&["grammar", &misspelt], "").err.contains("did you mean UMINUS?"));
    let inlined = "%token <int> N %token P M\n%%\ne: a = N o = op b = N { Op (o, a, b) }\n%inline op: P { Add } | M { Sub }";
    assert_eq!(of("g.mly", inlined, "N M N")["value"], "Op(Sub, N, N)");
    let merged = "%token A B C D E\n%%\ns: A x D | B y D | A y E | B x E {}\nx: C {}\ny: C {}";
    assert!(
        whilst(&["grammar", &folder.file("g.mly", merged)], "")
            .err
            .contains("menhir's default method")
    );
}

#[test]
fn the_pictures_in_the_readme_are_the_screens_of_today() {
    let commands =
        include_str!("../docs/export.md").lines().filter_map(|line| line.split_once(" > docs/"));
    let mut checked = 0;
    for (command, file) in commands {
        let arguments: Vec<&str> = command.split_whitespace().skip(1).collect();
        let picture =
            std::fs::read_to_string(format!("{}/docs/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert!(whilst(&arguments, "").out == picture, "make it again by{command}");
        checked += 1;
    }
    assert_eq!(checked, include_str!("../README.md").matches(".svg)").count());
}
