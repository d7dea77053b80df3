//! Programs that are not in the gallery.

use super::assert_checkable;
use crate::present::kit::text::Mark;
use crate::present::kit::working::Commentary;
use crate::present::scene::Look;
use crate::present::subject::Subject;
use crate::present::view::{Position, StageKey};
use crate::tui::state::App;
use crate::tui::tests::{example, open};

/// A name, a program and its input.
const PROGRAMS: [(&str, &str, &str); 8] = [
    (
        "gcd",
        "read a; read b;\nwhile a != b do\n  if a > b then a -= b else b -= a;\nwrite \"gcd\"; write a",
        "6 4",
    ),
    (
        "either",
        "x := -1;\nif x > 0 || x * x == 1 || false then write -x;\nif true && x / 2 < 0 then skip",
        "",
    ),
    ("leave", "for i := 1 upto 3 do {\n  if i == 2 then break;\n  write i % 2\n};\nbreak", ""),
    ("wraps", "expr := 2000000000;\nvar := expr * 3 + 1", ""),
    ("doubtful", "read n;\nif n > 0 then y := 1;\nwrite y", "0"),
    ("unassigned", "write y", ""),
    ("not-a-number", "read n", "ten"),
    ("no-variables", "skip", ""),
];

fn programs() -> impl Iterator<Item = (&'static str, App)> {
    PROGRAMS
        .into_iter()
        .map(|(name, text, input)| (name, open(Subject::Program, "t.while", text, input)))
}

#[test]
fn every_step_of_further_programs_can_be_checked() {
    assert_checkable(programs());
}

#[test]
fn each_emitted_line_is_the_marked_part_of_its_equation() {
    const COMPILE: StageKey = StageKey('6');
    for (name, app) in programs().chain([("collatz", example("collatz"))]) {
        let stage = app.view.stage(COMPILE);
        let look = Look {
            width: 80,
            height: 24,
            glyphs: app.glyphs,
            predicting: false,
            breakpoints: &app.breakpoints.lines,
        };
        for step in 1..stage.length().unwrap().unwrap() - 1 {
            let Commentary::Working(working) = stage.scene(step, look).unwrap().commentary else {
                panic!("{name} has no working at step {step}")
            };
            let marked = working.here[0].0.iter().filter(|piece| piece.mark == Mark::Changed);
            assert_eq!(marked.count(), 1, "{name}: {}", working.here[0].plain());
        }
    }
}

#[test]
fn a_sum_that_wraps_round_shows_its_true_value() {
    let (_, mut app) = programs().find(|(name, _)| *name == "wraps").unwrap();
    app.press("5 →")
        .shows("6000000000 - 1 * 4294967296 = 1705032704")
        .shows("eval(var' := expr', env)");
}

#[test]
fn choosing_a_line_chooses_its_statement() {
    let mut app = example("fib");
    app.at = Position { stage: StageKey('5'), step: 0 };
    app.browsing.focus_on("Source");
    app.press("↓×6");
    let source = app.view.source().unwrap();
    assert_eq!(source.slice(app.browsing.picked_span().unwrap()), "a := b");
}

#[test]
fn the_first_program_is_short_enough_to_walk() {
    let mut app = example(crate::gallery::FIRST);
    let mut steps = 1;
    while app.has_next_step() {
        app.press("→");
        steps += 1;
    }
    assert!(steps <= 300, "{steps} steps");
}

#[test]
fn each_tree_of_the_ambiguous_example_is_whole_on_a_small_screen() {
    let mut app = example("ambiguity");
    for _ in 0..5 {
        let screen = app.screen(80, 24);
        assert!(screen.contains("Parse trees") && !screen.contains('↓'), "{screen}");
        app.press("n");
    }
}
