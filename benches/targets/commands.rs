//! The printing commands.

use serde_json::Value;

use crate::inputs;
use crate::measure::{Bench, Cost, WHILST, beside, in_project, row, tenfold};

pub fn lexing(bench: &Bench) {
    let file = bench.file("large.while", &inputs::program(30_000_000));
    bench.cost(&["flex", "-Cf", "-8", "-o", "peer.c", &in_project("benches/peers/while.l")], "");
    bench.cost(&["cc", "-O2", "-o", "peer", "peer.c"], "");
    let ours = bench.ours(&["lex", "--count", &file], "");
    let flex = bench.cost(&["./peer", &file], "");
    assert_eq!(ours.output, flex.output);
    beside("`lex --count`, 30 MB", "`flex -Cf`", 1.0, &ours, &flex);

    let rules = in_project("benches/peers/tokens.l");
    bench.cost(&["flex", "-o", "plain.c", &rules], "");
    bench.cost(&["cc", "-O2", "-o", "plain", "plain.c"], "");
    let ours = bench.ours(&["lex", "--count", "--rules", &rules, &file], "");
    let flex = bench.cost(&["./plain", &file], "");
    assert_eq!(ours.output, flex.output);
    beside("the same by a flex file", "`flex`", 2.0, &ours, &flex);
}

pub fn matching(bench: &Bench) {
    let on_as = |pattern: &str, length: usize| {
        bench.ours(&["regex", pattern, "--quiet", "--input-file", "-"], &"a".repeat(length))
    };
    let nested = format!("{}a{}", "(".repeat(20), ")*".repeat(20));
    let patterns =
        [("`(a*)*b`", "(a*)*b"), ("`(a\\|a?)*`", "(a|a?)*"), ("twenty nested stars", &nested)];
    for (name, pattern) in patterns {
        let small = on_as(pattern, 100_000);
        let large = on_as(pattern, 1_000_000);
        tenfold(&format!("`regex --quiet`, {name}, 10⁵ to 10⁶"), &small, &large);
    }

    let ours = on_as("(a?){10000}a{10000}", 10_000);
    let script = "import re; assert re.fullmatch('(a?){28}a{28}', 'a' * 28)";
    let python = bench.cost(&["python3", "-c", script], "");
    beside("`(a?){n}a{n}` at n = 10,000", "Python's `re` at n = 28", 1.0, &ours, &python);
}

pub fn grammars(bench: &Bench) {
    forests(bench);
    large_table(bench);
}

fn json(cost: &Cost) -> Value {
    serde_json::from_str(&cost.output).unwrap()
}

fn forests(bench: &Bench) {
    let parse = |file: &str, input: &str| {
        bench.ours(&["grammar", file, "--input-file", "-", "--format", "json"], input)
    };
    let nodes = |cost: &Cost| json(cost)["forest_nodes"].as_f64().unwrap();

    let catalan = in_project("progs/catalan.grammar");
    let small = parse(&catalan, &"1".repeat(100));
    let large = parse(&catalan, &"1".repeat(200));
    let growth = nodes(&large) / nodes(&small);
    row(
        "trees of `S -> 1 S S \\| ε`, 100 to 200 ones",
        "at most × 8 forest nodes",
        &format!("× {growth:.2} ({:.2} s)", large.seconds),
        growth <= 8.0,
    );

    for (side, text) in [("left", "L -> L a | a"), ("right", "L -> a L | a")] {
        let file = bench.file("list.grammar", text);
        let small = parse(&file, &"a".repeat(10_000));
        let large = parse(&file, &"a".repeat(100_000));
        tenfold(&format!("a {side}-recursive list, 10⁴ to 10⁵ tokens"), &small, &large);
    }
}

fn large_table(bench: &Bench) {
    let file = bench.file("large.y", &inputs::large_grammar());
    let ours = bench.ours(&["grammar", &file, "--format", "json"], "");
    let bison = bench.cost(&["bison", "-Wnone", "-o", "large.c", &file], "");
    let report = json(&ours);
    let rules = report["rules"].as_array().unwrap().len();
    let work = format!("LALR table, {rules} rules and {} states", report["states"]);
    beside(&work, "bison", 0.5, &ours, &bison);
    row("its memory", "under 500 MB", &format!("{:.0} MB", ours.megabytes), ours.megabytes < 500.0);
}

pub fn scaling(bench: &Bench) {
    let rules = in_project("src/lang/while.tokens");
    // A method holds only 64 KiB of code, so what is compiled has to be small.
    let commands: [(&str, &[&str], usize); 8] = [
        ("`lex`", &["lex"], 1000),
        ("`lex --format json`", &["lex", "--format", "json"], 1000),
        ("`lex --rules`", &["lex", "--rules", &rules], 1000),
        ("`parse`", &["parse"], 1000),
        ("`parse --format json`", &["parse", "--format", "json"], 1000),
        ("`run`", &["run"], 1000),
        ("`compile`", &["compile"], 10),
        ("`run --engine jvm`", &["run", "--engine", "jvm"], 10),
    ];
    for (name, command, kilobytes) in commands {
        let cost = |kilobytes: usize| {
            let file = bench.file("t.while", &inputs::program(kilobytes * 1000));
            bench.ours(&[command, &[&file]].concat(), "")
        };
        let work = format!("{name}, {kilobytes} to {} KB", 10 * kilobytes);
        tenfold(&work, &cost(kilobytes), &cost(10 * kilobytes));
    }
    let small = bench.ours(&["automaton", "a{10000}"], "");
    let large = bench.ours(&["automaton", "a{100000}"], "");
    tenfold("`automaton`, 10⁴ to 10⁵ states", &small, &large);
}

/// The TikZ of an automaton is its layout, and little more.
pub fn layout(bench: &Bench) {
    const STATES: usize = 60;
    let mut rng = fastrand::Rng::with_seed(60);
    let mut lines = vec!["start: q0".to_string(), "accept: q1".to_string()];
    for state in 0..STATES {
        lines.push(format!("q{state} -a-> q{}", (state + 1) % STATES));
        lines.push(format!("q{state} -b-> q{}", rng.usize(..STATES)));
    }
    let file = bench.file("sixty.automaton", &lines.join("\n"));
    let export = |format| {
        bench.ours(&["automaton", "--file", &file, "--kind", "nfa", "--format", format], "")
    };
    let ours = export("latex");
    assert!(ours.output.contains("tikzpicture"), "it is drawn");
    let peer = bench.cost(&["dot", "-Tplain"], &export("dot").output);
    let work = "laying out a random DFA of 60 states, beside `dot`";
    row(work, "50 ms", &ours.share_of(&peer), ours.seconds <= 0.05);
}

/// The programs that take most memory, each as large as is allowed.
pub fn largest(bench: &Bench) {
    const SIZE: usize = 64 << 20;
    for (start, unit) in [("write 1", "+1"), ("x:=1;", "x+=1;"), ("", "{};")] {
        let file = bench
            .file("t.while", &(start.to_owned() + &unit.repeat((SIZE - start.len()) / unit.len())));
        for command in [&["run"][..], &["parse", "--format", "json"]] {
            // What `parse` prints is gigabytes, and is not kept.
            let script = format!("exec \"$0\" {} \"$1\" > /dev/null", command.join(" "));
            let megabytes = bench.cost(&["sh", "-c", &script, WHILST, &file], "").megabytes;
            let work = format!("`{}`, 64 MiB of `{unit}`", command.join(" "));
            row(&work, "2,048 MB", &format!("{megabytes:.0} MB"), megabytes <= 2048.0);
        }
    }
}
