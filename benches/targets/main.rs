//! Measures the binary against each target, with its peer beside it in the same run, and prints a
//! table, of which `docs/performance.md` has a part. `cargo bench -- NAME` runs one group.

mod commands;
mod inputs;
mod measure;
mod readers;
mod running;
mod screen;
#[path = "../../tests/common/terminal.rs"]
#[expect(dead_code, reason = "the tests use more of it")]
mod terminal;

use measure::Bench;

type Group = fn(&Bench);

const GROUPS: [(&str, Group); 13] = [
    ("lex", commands::lexing),
    ("run", running::interpreter),
    ("jvm", running::jvm),
    ("regex", commands::matching),
    ("grammar", commands::grammars),
    ("layout", commands::layout),
    ("scaling", commands::scaling),
    ("frames", screen::frames),
    ("long", screen::long_run),
    ("stages", screen::scaling),
    ("readers", readers::printed),
    ("views", readers::on_screen),
    ("largest", commands::largest),
];

fn main() {
    // Cargo passes options of its own, such as `--bench`.
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let bench = Bench::new();
    println!("| Work | Target | Measured | Met |\n|---|---|---|---|");
    for (name, group) in GROUPS {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            group(&bench);
        }
    }
}
