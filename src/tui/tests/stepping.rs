//! Walks through whole examples, forward and back and at every size.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::*;
use crate::gallery::EXAMPLES;
use crate::property::seeded;

/// For each kind of view, the keys to a telling step of each of its stages.
const TOURS: [(&str, &[&str]); 8] = [
    ("fib", &["→×3", "2 →×30", "3 →×6", "m →×5", "4 →×52", "End", "5 →×7", "6 →×14", "7 →×73"]),
    ("derivatives", &["→×2", "→×4", "Enter →×2"]),
    ("explosion", &["→×9", "s 2 →"]),
    ("longest-match", &["1 →", "2 →×2", "3 →×2", "4 →×4"]),
    ("automata", &["→×3", "2 →×2", "3 →×2", "4 →", "5 →×3", "6 End"]),
    ("conflicts", &["1 →×8", "2 →×6", "3 →", "→×3", "4 →×2", "5 →×3", "End", "6 n", "7", "→"]),
    ("tiny", &["L×3", "6 →×30"]),
    ("sieve", &["→×14"]),
];

#[test]
fn every_stage_looks_as_it_should() {
    for (name, tour) in TOURS {
        for (width, height) in [(80, 24), (160, 48)] {
            let mut app = example(name);
            app.resize(width, height);
            let screens: Vec<String> =
                tour.iter().map(|keys| app.press(keys).screen(width, height)).collect();
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(format!("{name}-{width}x{height}"), screens.join("\n"));
            });
        }
    }
}

#[test]
fn no_size_from_one_by_one_up_panics() {
    for (name, tour) in TOURS {
        let mut app = example(name);
        for keys in tour.iter().chain(&["Esc ?", "Esc o", "Esc e", "Esc /"]) {
            app.press(keys);
            for (width, height) in [1, 2, 3, 39, 40, 41, 57, 139, 140]
                .into_iter()
                .flat_map(|width| [1, 2, 11, 12, 13, 17, 40].map(|height| (width, height)))
            {
                let screen = app.screen(width, height);
                assert_eq!(screen.contains("whilst  "), width >= 40 && height >= 12, "{screen}");
            }
        }
    }
    assert!(example("fib").screen(30, 8).contains("too small"));
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn steps_forward_and_as_many_back_give_the_same_screen(
        walks in vec((1..250usize, 0..150usize), EXAMPLES.len()),
    ) {
        for (example, (lead, distance)) in EXAMPLES.iter().zip(walks) {
            if example.name != "loops" {
                let mut app = super::example(example.name);
                there_and_back(app.press(&format!("→×{lead} ←")), distance, example.name)?;
            }
        }
    }
}

fn there_and_back(app: &mut App, distance: usize, name: &str) -> TestCaseResult {
    app.notice = None;
    let start = app.at;
    let before = app.frame(160, 48);
    let mut taken = 0;
    while taken < distance && app.has_next_step() {
        app.press("→");
        taken += 1;
    }
    app.frame(160, 48);
    app.press(&format!("←×{taken}"));
    prop_assert_eq!(app.at, start, "{}", name);
    prop_assert_eq!(app.frame(160, 48), before, "{}", name);
    Ok(())
}

#[test]
fn every_example_steps_to_its_end_with_a_reason_at_each_step() {
    /// After so many steps of a stage, only its last is looked at.
    const PATIENCE: usize = 400;
    for example in EXAMPLES.iter() {
        let mut app = super::example(example.name);
        let first_stage = app.stage_keys()[0].0.to_string();
        opening::start_at(&mut app, Some(&first_stage), None).unwrap();
        loop {
            let screen = app.screen(80, 24);
            assert!(
                screen.lines().skip(19).take(4).any(|line| line.starts_with(' ') && line.len() > 8),
                "{screen}"
            );
            assert!(app.prompt.is_none() && !screen.contains(" Error "), "{screen}");
            if !app.has_next_step() {
                break;
            }
            let skips_rest = app.at.step == PATIENCE && app.length() != Some(PATIENCE + 1);
            app.press(if skips_rest { "End" } else { "→" });
        }
        assert_eq!(Some(&app.at.stage), app.stage_keys().last(), "{}", example.name);
    }
}

#[test]
fn a_program_with_an_error_steps_up_to_it() {
    for (text, stage, message) in [
        ("x := 1 @", "Derive", "t.while:1:8: error: `@` cannot begin a token"),
        ("x := 1 y := 2", "Parse", "t.while:1:7: error: a `;` is missing"),
        (
            "write y",
            "Compile",
            "t.while:1:7: error: the variable `y` is read, but assigned nowhere",
        ),
        ("write 1 / 0", "JVM", "t.while:1:7: error: division by zero"),
    ] {
        open(Subject::Program, "t.while", text, "")
            .press("→×300")
            .shows(&format!("{stage}]"))
            .shows(message);
    }
}

#[test]
fn ascii_mode_draws_nothing_else() {
    for (name, tour) in TOURS {
        let mut app = example_in(Glyphs::Ascii, name);
        for keys in tour.iter().chain(&["Esc ?"]) {
            let screen = app.press(keys).screen(160, 48);
            assert!(screen.is_ascii() && !screen.contains("\\u{"), "{screen}");
        }
    }
}
