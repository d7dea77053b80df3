//! Damaged texts and random keys. `WHILST_FUZZ=n` makes each test n times as long.

use std::cell::Cell;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{TestCaseResult, TestRunner};

use super::*;
use crate::gallery::EXAMPLES;
use crate::property::seeded;
use crate::source::progress;
use crate::tui::state::prompt::Purpose;

/// Stops long work after a while, as a user would.
fn lose_patience() {
    let mut reports = 0..1500;
    progress::watch(Some(Box::new(move |_| reports.next().is_some())));
}

/// One slip in a text, at one of its words or signs.
#[derive(Clone, Debug)]
enum Damage {
    CutOff(Index),
    Delete { at: Index, count: usize },
    Copy { from: Index, to: Index },
    Insert(Index, &'static str),
}

fn damages() -> impl Strategy<Value = Vec<Damage>> {
    const SIGNS: &[&str] = &[
        "(", ")", "{", "}", "[", "]", "\"", "'", "\\", "|", "*", "%", "\n", " ", ";", ":", "é",
        "日", "\x1b", "ε", "<", "-", "99999", "~",
    ];
    let place = any::<Index>;
    let damage = prop_oneof![
        1 => place().prop_map(Damage::CutOff),
        3 => (place(), 1..3usize).prop_map(|(at, count)| Damage::Delete { at, count }),
        2 => (place(), place()).prop_map(|(from, to)| Damage::Copy { from, to }),
        2 => (place(), select(SIGNS)).prop_map(|(at, sign)| Damage::Insert(at, sign)),
    ];
    vec(damage, 1..4)
}

fn damaged(text: &str, damages: &[Damage]) -> String {
    let mut pieces: Vec<&str> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    for damage in damages {
        let gaps = pieces.len() + 1;
        match damage {
            Damage::CutOff(at) => pieces.truncate(at.index(gaps)),
            Damage::Delete { at, count } => {
                let start = at.index(gaps);
                pieces.drain(start..pieces.len().min(start + count));
            }
            Damage::Copy { .. } if pieces.is_empty() => {}
            Damage::Copy { from, to } => pieces.insert(to.index(gaps), *from.get(&pieces)),
            Damage::Insert(at, sign) => pieces.insert(at.index(gaps), sign),
        }
    }
    pieces.concat()
}

#[test]
fn damaged_texts_open_and_step() {
    let names: Vec<&str> = EXAMPLES.iter().map(|example| example.name).collect();
    let widths = prop_oneof![3 => Just(80), 1 => Just(150)];
    let formats = select(&[Format::Text, Format::Json, Format::Latex, Format::Dot]);
    let cases = (select(names), any::<Index>(), damages(), widths, formats);
    let errors = Cell::new(0);
    let outcome =
        TestRunner::new(seeded(500)).run(&cases, |(name, part, damages, width, format)| {
            let example = gallery::find(name).unwrap();
            let mut workspace = example.workspace();
            let part = *part.get(workspace.parts());
            let text = damaged(&workspace[part].source.text, &damages);
            println!("{name}:\n{text}");
            workspace[part].set_text(text);
            lose_patience();
            let mut app = opening::open(workspace, example.settings(), themes(), Glyphs::Unicode);
            if app.view.error().is_some_and(|error| error.to_string().contains("error: ")) {
                errors.set(errors.get() + 1);
            }
            visit_every_stage(&mut app, width, format)
        });
    outcome.unwrap();
    assert!(errors.get() > 50, "the damage is too slight to test errors");
}

fn visit_every_stage(app: &mut App, width: u16, format: Format) -> TestCaseResult {
    for stage in app.stage_keys() {
        for keys in [&format!("Esc {}", stage.0), "→×3", "Esc End", "Esc ←"] {
            lose_patience();
            prop_assert!(!app.press(keys).screen(width, 40).contains('\x1b'));
        }
        // It may be refused, but must not panic.
        app.exported(format).ok();
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn damaged_themes_are_read_or_refused_with_their_place(damages in damages()) {
        let file = tempfile::NamedTempFile::new().unwrap();
        let text = damaged(include_str!("../../../themes/dark.toml"), &damages);
        std::fs::write(&file, text).unwrap();
        if let Err(problem) = Themes::new(file.path().to_str(), |_| None) {
            prop_assert!(problem.span.is_some() && !problem.to_string().contains('\x1b'));
        }
    }
}

/// Something that a user does.
#[derive(Clone, Debug)]
enum Deed {
    Press(&'static str),
    Mouse { kind: MouseEventKind, column: Index, row: Index },
    Resize(u16, u16),
}

fn deed() -> impl Strategy<Value = Deed> {
    /// A key is as likely as it is often here.
    const KEYS: &str = "→ → → → ← L L H Home End 0 1 2 3 4 5 6 7 9 Tab Tab ↓ ↓ ↑ < > \
        Enter Enter Esc Esc Esc z / : n N s a m v P b c C e o t ? p + q ( * é Space Backspace \
        Ctrl-d Ctrl-z Ctrl-u";
    let keys = select(KEYS.split(' ').collect::<Vec<_>>());
    let kinds = select(&[
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::ScrollDown,
        MouseEventKind::ScrollUp,
    ]);
    let mouse = (kinds, any::<Index>(), any::<Index>());
    prop_oneof![
        12 => keys.prop_map(Deed::Press),
        1 => mouse.prop_map(|(kind, column, row)| Deed::Mouse { kind, column, row }),
        1 => (35..180u16, 10..55u16).prop_map(|(width, height)| Deed::Resize(width, height)),
    ]
}

#[test]
fn random_keys_clicks_and_sizes_leave_a_valid_step() {
    // Every example is tried, and each with deeds of its own.
    let mut seeds = TestRunner::new(seeded(1));
    for example in EXAMPLES.iter() {
        let mut runner = TestRunner::new_with_rng(seeded(2), seeds.new_rng());
        let outcome = runner.run(&vec(deed(), 1..300), |deeds| do_all(example.name, &deeds));
        outcome.unwrap_or_else(|failure| panic!("{}: {failure}", example.name));
    }
}

fn do_all(name: &str, deeds: &[Deed]) -> TestCaseResult {
    let mut app = example(name);
    for deed in deeds {
        lose_patience();
        app.send(&match *deed {
            Deed::Press(name) => key(name),
            Deed::Resize(width, height) => Event::Resize(width, height),
            Deed::Mouse { kind, ref column, ref row } => Event::Mouse(MouseEvent {
                kind,
                column: column.index(app.area.width.into()) as u16,
                row: row.index(app.area.height.into()) as u16,
                modifiers: KeyModifiers::NONE,
            }),
        });
        // This test writes no files.
        app.prompt.take_if(|prompt| matches!(prompt.purpose, Purpose::SaveAs(_)));
        app.frame(app.area.width, app.area.height);
        progress::watch(None);
        prop_assert_eq!(app.reach(app.at).unwrap(), Some(app.at.step));
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(200))]

    /// The gallery has no such file.
    #[test]
    fn damaged_jflap_files_open_and_step(damages in damages()) {
        let whole = "<structure><type>fa</type><automaton>\n\
            <state id=\"0\" name=\"p\"><initial/></state><state id=\"1\" name=\"q\"><final/></state>\n\
            <transition><from>0</from><to>1</to><read>ab</read></transition>\n\
            <transition><from>1</from><to>0</to><read/></transition></automaton></structure>";
        let mut app = open(Subject::OwnAutomaton, "t.jff", &damaged(whole, &damages), "ab");
        visit_every_stage(&mut app, 80, Format::Json)?;
    }
}
