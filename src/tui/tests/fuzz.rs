//! Seeded fuzzing. `WHILST_FUZZ=n` makes each test n times as long, and gives it other seeds.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use fastrand::Rng;

use super::*;
use crate::gallery::EXAMPLES;
use crate::present::export::Format;
use crate::source::progress;
use crate::tui::prompt::Purpose;

fn seeds(usual: u64) -> std::ops::Range<u64> {
    std::env::var("WHILST_FUZZ").map_or(0..usual, |times| {
        let end = usual * times.parse::<u64>().unwrap();
        end..2 * end
    })
}

/// Stops long work after a while, as a user would.
fn lose_patience() {
    let mut reports = 0..1500;
    progress::watch(Some(Box::new(move |_| reports.next().is_some())));
}

fn mutated(text: &str, rng: &mut Rng) -> String {
    const SIGNS: [&str; 24] = [
        "(", ")", "{", "}", "[", "]", "\"", "'", "\\", "|", "*", "%", "\n", " ", ";", ":", "é",
        "日", "\x1b", "ε", "<", "-", "99999", "~",
    ];
    let mut pieces: Vec<&str> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    for _ in 0..rng.usize(1..4) {
        let (at, other) =
            (rng.usize(..=pieces.len()), rng.choice(pieces.iter().copied()).unwrap_or(""));
        match rng.u8(..8) {
            0 => pieces.truncate(at),
            1..=3 => drop(pieces.drain(at..(at + rng.usize(1..3)).min(pieces.len()))),
            4 | 5 => pieces.insert(at, other),
            _ => pieces.insert(at, SIGNS[rng.usize(..SIGNS.len())]),
        }
    }
    pieces.concat()
}

#[test]
fn damaged_texts_open_and_step() {
    let mut errors = 0;
    for seed in seeds(500) {
        let mut rng = Rng::with_seed(seed);
        let example = &EXAMPLES[rng.usize(..EXAMPLES.len())];
        let mut workspace = example.workspace();
        let document = rng.choice(&mut workspace.documents).unwrap();
        document.set_text(mutated(&document.source.text, &mut rng));
        println!("seed {seed}, {}:\n{}", example.name, document.source.text);
        lose_patience();
        let mut app = App::new(workspace, example.settings(), themes(), ambient());
        errors += usize::from(
            app.view.error().is_some_and(|error| error.to_string().contains("error: ")),
        );
        for stage in app.stage_keys() {
            for keys in [&format!("Esc {}", stage.0), "→×3", "Esc End", "Esc ←"] {
                lose_patience();
                assert!(
                    !app.press(keys)
                        .screen(if rng.u8(..4) == 0 { 150 } else { 80 }, 40)
                        .contains('\x1b')
                );
            }
            app.exported([Format::Text, Format::Json, Format::Latex, Format::Dot][rng.usize(..4)])
                .ok();
        }
    }
    assert!(errors > 50);
}

#[test]
fn damaged_themes_are_read_or_refused_with_their_place() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for seed in seeds(200) {
        std::fs::write(
            &file,
            mutated(include_str!("../../../themes/dark.toml"), &mut Rng::with_seed(seed)),
        )
        .unwrap();
        assert!(
            Themes::new(file.path().to_str(), |_| None)
                .err()
                .is_none_or(
                    |problem| problem.span.is_some() && !problem.to_string().contains('\x1b')
                )
        );
    }
}

#[test]
fn random_keys_clicks_and_sizes_leave_a_valid_step() {
    let keys = "→ → → → ← L L H Home End 0 1 2 3 4 5 6 7 9 Tab Tab ↓ ↓ ↑ < > Enter Enter Esc Esc Esc z / : n N s a m v P b c C e o t ? p + q ( * é Space Backspace Ctrl-d Ctrl-z Ctrl-u";
    let keys: Vec<&str> = keys.split(' ').collect();
    for seed in seeds(EXAMPLES.len() as u64 * 2) {
        let (mut rng, mut size) = (Rng::with_seed(seed), (80, 24));
        let mut app = example(EXAMPLES[seed as usize % EXAMPLES.len()].name);
        print!("\nseed {seed}:");
        for _ in 0..150 {
            lose_patience();
            let kind = [
                MouseEventKind::Down(MouseButton::Left),
                MouseEventKind::ScrollDown,
                MouseEventKind::ScrollUp,
            ][rng.usize(..3)];
            match (rng.u8(..14), keys[rng.usize(..keys.len())]) {
                (0, _) => size = (rng.u16(35..180), rng.u16(10..55)),
                (1, _) => drop(app.handle(Event::Mouse(MouseEvent {
                    kind,
                    column: rng.u16(..size.0),
                    row: rng.u16(..size.1),
                    modifiers: KeyModifiers::NONE,
                }))),
                (_, name) => {
                    print!(" {name}");
                    app.press(name);
                }
            }
            // This test writes no files.
            app.prompt.take_if(|prompt| matches!(prompt.purpose, Purpose::SaveAs(_)));
            app.frame(size.0, size.1);
            progress::watch(None);
            assert_eq!(app.reach(app.at).unwrap(), Some(app.at.step));
        }
    }
}
