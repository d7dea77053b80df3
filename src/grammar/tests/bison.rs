use std::fs;
use std::process::Command;

use proptest::array::uniform3;
use proptest::prelude::*;
use proptest::sample::select;

use super::figures;
use crate::grammar::lr::Method;
use crate::grammar::oracle::{TERMINALS, grammars, read_as};
use crate::property::seeded;

/// `token` is there twice, so that a third of the terminals have no precedence.
const DIRECTIVES: [&str; 6] = ["token", "token", "left", "right", "nonassoc", "precedence"];

fn yacc_files() -> impl Strategy<Value = String> {
    (uniform3(select(&DIRECTIVES[..])), grammars()).prop_map(|(directives, sample)| {
        let mut lines = Vec::new();
        for (directive, terminal) in directives.iter().zip(TERMINALS) {
            lines.push(format!("%{directive} {terminal}"));
        }
        lines.push("%%".to_owned());
        for rule in sample.text.lines() {
            lines.push(format!("{};", rule.replace("->", ":")));
        }
        lines.join("\n")
    })
}

/// What `bison -v` writes about `file`.
fn report(file: &str, kind_of_table: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.y"), file).unwrap();
    let status = Command::new("bison")
        .args(["-v", "-Wnone", "-Dlr.keep-unreachable-state"])
        .arg(format!("-Dlr.type={kind_of_table}"))
        .arg("g.y")
        .env("LC_ALL", "C")
        .current_dir(&folder)
        .status();
    assert!(status.unwrap().success());
    fs::read_to_string(folder.path().join("g.output")).unwrap()
}

/// Adds up the lines such as `State 4 conflicts: 1 shift/reduce, 2 reduce/reduce`.
fn conflicts_in(report: &str, kind: &str) -> usize {
    let mut sum = 0;
    for line in report.lines() {
        let Some((_, counts)) = line.split_once(" conflicts: ") else { continue };
        for count in counts.split(", ") {
            if let Some(number) = count.strip_suffix(kind) {
                sum += number.trim().parse::<usize>().unwrap();
            }
        }
    }
    sum
}

fn figures_in(report: &str) -> [usize; 3] {
    let is_heading = |line: &&str| line.starts_with("State ") && !line.contains("conflict");
    // Bison shifts `$`, and has one more state for that.
    let states = report.lines().filter(is_heading).count() - 1;
    [states, conflicts_in(report, "shift/reduce"), conflicts_in(report, "reduce/reduce")]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    #[ignore = "needs bison"]
    fn states_and_conflicts_agree_with_bison(file in yacc_files()) {
        let grammar = read_as("g.y", &file);
        for (method, kind) in [(Method::Lalr, "lalr"), (Method::Lr1, "canonical-lr")] {
            let expected = figures_in(&report(&file, kind));
            prop_assert_eq!(figures(&grammar, method), expected, "{}", kind);
        }
    }
}
