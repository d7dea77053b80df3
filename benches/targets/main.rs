//! Measures the binary against each target, with its peer beside it in the same run, and prints the
//! table of `docs/performance.md`. `cargo bench -- NAME` runs one group.

mod commands;
mod inputs;
mod measure;
mod screen;
#[path = "../../tests/common/terminal.rs"]
#[expect(dead_code, reason = "the tests use more of it")]
mod terminal;

type Group = fn(&measure::Bench);

fn main() {
    let groups: [(&str, Group); 8] = [
        ("lex", commands::lexing),
        ("run", commands::running),
        ("regex", commands::matching),
        ("grammar", commands::grammars),
        ("scaling", commands::scaling),
        ("frames", screen::frames),
        ("long", screen::long_run),
        ("stages", screen::scaling),
    ];
    let (wanted, bench) = (
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')),
        measure::Bench::new(),
    );
    println!("| Work | Target | Measured | Met |\n|---|---|---|---|");
    groups
        .iter()
        .filter(|group| wanted.as_ref().is_none_or(|wanted| wanted == group.0))
        .for_each(|group| group.1(&bench));
}
