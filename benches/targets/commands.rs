//! The printing commands.

use serde_json::Value;

use crate::inputs;
use crate::measure::{Bench, beside, in_project, row, tenfold};

pub fn lexing(bench: &Bench) {
    let file = bench.file("large.while", &inputs::program(30_000_000));
    bench.cost(&["flex", "-Cf", "-8", "-o", "peer.c", &in_project("benches/peers/while.l")], "");
    bench.cost(&["cc", "-O2", "-o", "peer", "peer.c"], "");
    let (ours, peer) =
        (bench.ours(&["lex", "--count", &file], ""), bench.cost(&["./peer", &file], ""));
    assert_eq!(ours.output, peer.output);
    beside("`lex --count`, 30 MB", "`flex -Cf`", 1.0, &ours, &peer);
}

pub fn running(bench: &Bench) {
    for (name, input) in [("collatz", "100000"), ("primes", "1000000"), ("loops", "500")] {
        let program = in_project(&format!("progs/{name}.while"));
        let (ours, lua) = (
            bench.ours(&["run", &program], input),
            bench.cost(&["lua5.4", &in_project(&format!("benches/peers/{name}.lua"))], input),
        );
        beside(&format!("`run {name}.while` on {input}"), "Lua 5.4", 0.8, &ours, &lua);
        bench.ours(&["compile", &program, "--emit", "class"], "");
        let (machine, java) = (
            bench.ours(&["run", &program, "--engine", "jvm"], input),
            bench.cost(&["java", "-Xint", "-cp", ".", name], input),
        );
        beside("the same with `--engine jvm`", "`java -Xint`", 2.0, &machine, &java);
        assert!([lua, machine, java].iter().all(|other| other.output == ours.output));
    }
}

pub fn matching(bench: &Bench) {
    let quiet = |pattern: &str, length: usize| {
        bench.ours(&["regex", pattern, "--quiet", "--input-file", "-"], &"a".repeat(length))
    };
    let nested = format!("{}a{}", "(".repeat(20), ")*".repeat(20));
    for (name, pattern) in
        [("`(a*)*b`", "(a*)*b"), ("`(a\\|a?)*`", "(a|a?)*"), ("twenty nested stars", &nested)]
    {
        tenfold(
            &format!("`regex --quiet`, {name}, 10⁵ to 10⁶"),
            &quiet(pattern, 100_000),
            &quiet(pattern, 1_000_000),
        );
    }
    let (ours, python) = (
        quiet("(a?){10000}a{10000}", 10_000),
        bench.cost(
            &["python3", "-c", "import re; assert re.fullmatch('(a?){28}a{28}', 'a' * 28)"],
            "",
        ),
    );
    beside("`(a?){n}a{n}` at n = 10,000", "Python's `re` at n = 28", 1.0, &ours, &python);
}

pub fn grammars(bench: &Bench) {
    let report = |file: &str, input: &str| {
        bench.ours(&["grammar", file, "--input-file", "-", "--format", "json"], input)
    };
    let figure = |output: &str, field: &str| {
        serde_json::from_str::<Value>(output).unwrap()[field].as_f64().unwrap()
    };
    let [small, large] =
        [100, 200].map(|ones| report(&in_project("progs/catalan.grammar"), &"1".repeat(ones)));
    let growth = figure(&large.output, "forest_nodes") / figure(&small.output, "forest_nodes");
    row(
        "trees of `S -> 1 S S \\| ε`, 100 to 200 ones",
        "at most × 8 forest nodes",
        format!("× {growth:.2} ({:.2} s)", large.seconds),
        growth <= 8.0,
    );
    for (side, text) in [("left", "L -> L a | a"), ("right", "L -> a L | a")] {
        let [small, large] = [10_000, 100_000]
            .map(|tokens| report(&bench.file("list.grammar", text), &"a".repeat(tokens)));
        tenfold(&format!("a {side}-recursive list, 10⁴ to 10⁵ tokens"), &small, &large);
    }
    let file = bench.file("large.y", &inputs::large_grammar());
    let (ours, bison) = (
        bench.ours(&["grammar", &file, "--format", "json"], ""),
        bench.cost(&["bison", "-Wnone", "-o", "large.c", &file], ""),
    );
    let rules =
        serde_json::from_str::<Value>(&ours.output).unwrap()["rules"].as_array().unwrap().len();
    beside(
        &format!("LALR table, {rules} rules and {} states", figure(&ours.output, "states")),
        "bison",
        0.5,
        &ours,
        &bison,
    );
    row("its memory", "under 500 MB", format!("{:.0} MB", ours.megabytes), ours.megabytes < 500.0);
}

pub fn scaling(bench: &Bench) {
    let rules = in_project("src/lang/while.tokens");
    let commands: [(&str, &[&str], usize); 8] = [
        ("`lex`", &["lex"], 1_000_000),
        ("`lex --format json`", &["lex", "--format", "json"], 1_000_000),
        ("`lex --rules`", &["lex", "--rules", &rules], 1_000_000),
        ("`parse`", &["parse"], 1_000_000),
        ("`parse --format json`", &["parse", "--format", "json"], 1_000_000),
        ("`run`", &["run"], 1_000_000),
        ("`compile`", &["compile"], 10_000),
        ("`run --engine jvm`", &["run", "--engine", "jvm"], 10_000),
    ];
    for (name, command, bytes) in commands {
        let [small, large] = [bytes, 10 * bytes].map(|bytes| {
            bench.ours(&[command, &[&bench.file("t.while", &inputs::program(bytes))]].concat(), "")
        });
        tenfold(&format!("{name}, {} to {} KB", bytes / 1000, bytes / 100), &small, &large);
    }
    let [small, large] =
        [10_000, 100_000].map(|count| bench.ours(&["automaton", &format!("a{{{count}}}")], ""));
    tenfold("`automaton`, 10⁴ to 10⁵ states", &small, &large);
}
