//! The test of a step: it can be checked from an 80×24 screen alone.
//!
//! `WHILST_STEPS=fib/Run,slr` narrows the walks to those examples and stages.

mod automata;
mod checks;
mod combinators;
mod jvm;
mod lexing;
mod parsing;
mod programs;
mod regex;
mod tables;

use std::collections::BTreeMap;
use std::fmt::Write;

use super::example;
use crate::gallery::EXAMPLES;
use crate::present::stage::LAST_STEP;
use crate::present::subject::Subject;
use crate::present::view::Position;
use crate::tui::layout::arrange;
use crate::tui::state::App;
use checks::{Fault, faults};

/// A stage that is longer is a loop that goes round and round, of which the two ends are walked.
const MOST_STEPS: usize = 6000;
const STEPS_AT_AN_END: usize = 500;

fn is_wanted(name: &str, stage: &str) -> bool {
    let Ok(wanted) = std::env::var("WHILST_STEPS") else { return true };
    wanted.split(',').any(|one| [name, stage, &format!("{name}/{stage}")].contains(&one))
}

/// Each kind of fault in each stage of `app`, with the first screen that has it.
fn walk(name: &str, app: &mut App, is_walked: impl Fn(&str) -> bool) -> String {
    let mut report = String::new();
    app.resize(80, 24);
    app.notice = None;
    for stage in app.stage_keys() {
        let stage_name = app.view.stage(stage).name();
        if !is_walked(stage_name) || !is_wanted(name, stage_name) {
            continue;
        }
        let Some(last) = app.reach(Position { stage, step: LAST_STEP }).unwrap() else { continue };
        let mut found: BTreeMap<Fault, Vec<usize>> = BTreeMap::new();
        let steps: Vec<usize> = match last {
            ..MOST_STEPS => (0..=last).collect(),
            _ => (0..STEPS_AT_AN_END).chain(last - STEPS_AT_AN_END..=last).collect(),
        };
        for step in steps {
            app.at = Position { stage, step };
            app.reach(app.at).unwrap();
            for fault in faults(app, &arrange(app).unwrap()) {
                found.entry(fault).or_default().push(step);
            }
        }
        for (fault, steps) in &found {
            let (count, first) = (steps.len(), steps[0] + 1);
            writeln!(report, "{name}/{stage_name}: {fault:?} at {count} steps from {first}")
                .unwrap();
        }
        if let Some(&step) = found.values().flatten().min() {
            app.at = Position { stage, step };
            report += &app.screen(80, 24);
        }
    }
    report
}

#[track_caller]
fn assert_checkable<'a>(subjects: impl IntoIterator<Item = (&'a str, App)>) {
    assert_stages_checkable(|_| true, subjects);
}

/// `is_walked` is given the name of a stage.
#[track_caller]
fn assert_stages_checkable<'a>(
    is_walked: impl Fn(&str) -> bool,
    subjects: impl IntoIterator<Item = (&'a str, App)>,
) {
    let report: String =
        subjects.into_iter().map(|(name, mut app)| walk(name, &mut app, &is_walked)).collect();
    assert!(report.is_empty(), "\n{report}");
}

fn gallery_of(subject: Subject) -> impl Iterator<Item = (&'static str, App)> {
    let own = EXAMPLES.iter().filter(move |example| example.workspace().subject == subject);
    own.map(|own| (own.name, example(own.name)))
}

#[test]
fn every_step_of_the_patterns_in_the_gallery_can_be_checked() {
    assert_checkable(gallery_of(Subject::Regex));
}

#[test]
fn every_step_of_the_lexers_in_the_gallery_can_be_checked() {
    assert_checkable(gallery_of(Subject::Lexer));
}

#[test]
fn every_step_of_the_automata_in_the_gallery_can_be_checked() {
    let subjects = [Subject::Automaton, Subject::OwnAutomaton, Subject::Comparison];
    assert_checkable(subjects.into_iter().flat_map(gallery_of));
}

#[test]
fn every_step_of_the_grammars_in_the_gallery_can_be_checked() {
    assert_checkable(gallery_of(Subject::Grammar));
}

#[test]
fn every_step_of_the_expressions_in_the_gallery_can_be_checked() {
    assert_checkable(gallery_of(Subject::Combinator));
}

#[test]
fn every_step_of_the_programs_in_the_gallery_can_be_checked() {
    assert_checkable(gallery_of(Subject::Program));
}

#[test]
fn every_step_of_the_listings_in_the_gallery_can_be_checked() {
    assert_checkable(gallery_of(Subject::Listing));
}
