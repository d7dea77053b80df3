//! `run`, on both engines, beside Lua and the JVM's own interpreter.

use std::path::Path;

use crate::measure::{Bench, beside, in_project, row};

/// A WHILE program and its input. Its twin in Lua has the same name, in `benches/peers`.
struct Program {
    path: &'static str,
    input: &'static str,
}

impl Program {
    fn name(&self) -> &'static str {
        Path::new(self.path).file_stem().unwrap().to_str().unwrap()
    }
}

const EXAMPLES: [Program; 3] = [
    Program { path: "progs/collatz.while", input: "100000" },
    Program { path: "progs/primes.while", input: "1000000" },
    Program { path: "progs/loops.while", input: "500" },
];

const OTHERS: [Program; 7] = [
    Program { path: "benches/peers/copies.while", input: "400" },
    Program { path: "benches/peers/dates.while", input: "10000000" },
    Program { path: "benches/peers/digits.while", input: "4000000" },
    Program { path: "benches/peers/gcds.while", input: "2000" },
    Program { path: "benches/peers/powers.while", input: "30" },
    Program { path: "benches/peers/roots.while", input: "1000000" },
    Program { path: "benches/peers/walk.while", input: "10000000" },
];

/// The target is for the geometric mean, so that no one program can decide it.
pub fn interpreter(bench: &Bench) {
    const MOST: f64 = 0.6;
    let mut ratios = Vec::new();
    for program in EXAMPLES.iter().chain(&OTHERS) {
        let name = program.name();
        let twin = in_project(&format!("benches/peers/{name}.lua"));
        let ours = bench.ours(&["run", &in_project(program.path)], program.input);
        let lua = bench.cost(&["lua5.4", &twin], program.input);
        assert_eq!(ours.output, lua.output, "{name}");
        println!(
            "| `run {name}.while` on {}, beside Lua 5.4 | | {} | |",
            program.input,
            ours.share_of(&lua)
        );
        ratios.push(ours.seconds / lua.seconds);
    }
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    row(
        &format!("`run`, geometric mean of these {}", ratios.len()),
        &format!("at most {MOST} × Lua 5.4"),
        &format!("{mean:.2}"),
        mean <= MOST,
    );
}

pub fn jvm(bench: &Bench) {
    for program in &EXAMPLES {
        let name = program.name();
        let path = in_project(program.path);
        bench.ours(&["compile", &path, "--emit", "class"], "");
        let ours = bench.ours(&["run", &path, "--engine", "jvm"], program.input);
        let java = bench.cost(&["java", "-Xint", "-cp", ".", name], program.input);
        assert_eq!(ours.output, java.output, "{name}");
        let work = format!("`run {name}.while --engine jvm` on {}", program.input);
        beside(&work, "`java -Xint`", 1.0, &ours, &java);
    }
}
