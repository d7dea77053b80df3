//! How time and memory grow with each kind of file that is read, printed and on screen.

use crate::measure::{Bench, Cost, in_project, tenfold};
use crate::screen::opening;

/// Each of `0..count` as a line.
fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

/// A ring that counts the `a`s since the last `b`.
fn ring(states: usize) -> String {
    let edges = lines(states, |own| format!("q{own} -a-> q{}\nq{own} -b-> q0", (own + 1) % states));
    format!("start: q0\naccept: q0\n{edges}")
}

fn ring_for_jflap(states: usize) -> String {
    let state = |own| {
        let kind = if own == 0 { "<initial/><final/>" } else { "" };
        let next = (own + 1) % states;
        format!(
            "<state id=\"{own}\" name=\"q{own}\">{kind}</state>\
             <transition><from>{own}</from><to>{next}</to><read>a</read></transition>"
        )
    };
    format!("<structure><type>fa</type><automaton>{}</automaton></structure>", lines(states, state))
}

fn ebnf(rules: usize) -> String {
    lines(rules, |own| format!("n{own} = \"a\" {{ \"b\" }} [ \"c\" ] n{} ;", own + 1))
        + &format!("n{rules} = \"d\" ;")
}

fn menhir(rules: usize) -> String {
    let chain =
        lines(rules, |own| format!("n{own}: A x = option(B) C y = n{} {{ (x, y) }}", own + 1));
    format!("%token A B C D\n%start <unit> n0\n%%\n{chain}n{rules}: D {{ () }}\n")
}

fn flex(rules: usize) -> String {
    let words = lines(rules, |own| format!("word{own} {{ return WORD{own}; }}"));
    format!("%%\n{words}[ \\n] ;\n")
}

fn left_recursive(rules: usize) -> String {
    lines(rules, |own| format!("N{own} -> N{own} a | b N{}", own + 1)) + &format!("N{rules} -> c")
}

fn alternatives(count: usize) -> String {
    vec!["'a' ~ 'b'"; count].join(" || ")
}

/// Prints a row for `size` and ten times as much.
fn growth(work: &str, size: usize, cost: impl Fn(usize) -> Cost) {
    tenfold(&format!("{work}, {size} to {}", 10 * size), &cost(size), &cost(10 * size));
}

fn class_file(bench: &Bench, statements: usize) -> String {
    let program = bench.file("counting.while", &format!("x := 0;{}", "x += 1;".repeat(statements)));
    bench.ours(&["compile", &program, "--emit", "class"], "");
    program.replace(".while", ".class")
}

pub fn printed(bench: &Bench) {
    let report = |command: &[&str], name: &str, text: String| {
        bench.ours(&[command, &[&bench.file(name, &text), "--format", "json"]].concat(), "")
    };
    growth("EBNF rules", 300, |rules| report(&["grammar"], "t.ebnf", ebnf(rules)));
    growth("menhir rules", 500, |rules| report(&["grammar"], "t.mly", menhir(rules)));
    let automaton = ["automaton", "--kind", "min", "--file"];
    growth("states of an `.automaton`", 10_000, |states| {
        report(&automaton, "t.automaton", ring(states))
    });
    growth("states of a `.jff`", 10_000, |states| {
        report(&automaton, "t.jff", ring_for_jflap(states))
    });
    growth("terms of a sum, with semantic actions", 10_000, |terms| {
        let grammar = bench.file("sum.grammar", "E -> E + num { $1 + $3 } | num");
        bench.ours(
            &["grammar", &grammar, "--input-file", "-", "--format", "json"],
            &vec!["1"; terms].join(" + "),
        )
    });
    growth("alternatives of a `combinator`", 40, |count| {
        bench.ours(&["combinator", &alternatives(count), "ab", "--format", "json"], "")
    });
    growth("flex rules", 300, |rules| {
        let file = bench.file("t.l", &flex(rules));
        bench.ours(
            &["lex", "--count", "--rules", &file, "-"],
            &lines(rules, |own| format!("word{own}")),
        )
    });
    growth("KB lexed by a flex file", 1000, |kilobytes| {
        let file = bench.file("t.while", &crate::inputs::program(kilobytes * 1000));
        bench.ours(&["lex", "--count", "--rules", &in_project("benches/peers/tokens.l"), &file], "")
    });
    growth("statements of a class file", 800, |statements| {
        bench.ours(&["run", &class_file(bench, statements)], "")
    });
}

/// Each view is opened at the end of one of its stages.
pub fn on_screen(bench: &Bench) {
    let at_the_end = |subject: &[&str], stage: &str| {
        opening(&[subject, &["--stage", stage, "--step", "end"]].concat())
    };
    growth("on screen: Minimise, states", 2000, |states| {
        at_the_end(&[&bench.file("t.automaton", &ring(states))], "minimise")
    });
    growth("on screen: Pattern, states", 40, |states| {
        at_the_end(&[&bench.file("t.automaton", &ring(states))], "pattern")
    });
    growth("on screen: `compare`, characters", 2000, |length| {
        at_the_end(&["compare", &format!("a{{{length}}}"), &format!("a{{{length}}}a?")], "compare")
    });
    growth("on screen: `combinator`, alternatives", 40, |count| {
        at_the_end(&["combinator", &alternatives(count), "ab"], "1")
    });
    growth("on screen: rewriting a grammar, rules", 200, |rules| {
        at_the_end(&[&bench.file("t.grammar", &left_recursive(rules))], "grammar")
    });
    growth("on screen: a class file, statements", 800, |statements| {
        at_the_end(&[&class_file(bench, statements)], "jvm")
    });
}
