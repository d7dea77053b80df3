//! Moving through the steps and the stages.

use crate::present::failure::FailureView;
use crate::present::stage::LAST_STEP;
use crate::present::view::{Position, StageKey};
use crate::source::{Problem, Result};
use crate::timeline::Direction;
use crate::tui::state::App;
use crate::tui::state::prompt::Purpose;

/// `at` is a step that exists.
fn arrive(app: &mut App, at: Position) {
    app.browsing.leave_step();
    if at.stage != app.at.stage {
        app.browsing.leave_stage();
    }
    app.at = at;
    app.wanted = None;
}

/// Goes to `at`, or to the last step before it, and asks for any input that is awaited there.
/// Stays where it is if that stage has no steps.
pub(super) fn go(app: &mut App, at: Position) -> Result<()> {
    let Some(step) = app.reach(at)? else { return Ok(()) };
    arrive(app, Position { step, ..at });
    if awaits_input(app) && app.editor.is_none() {
        app.playback.is_playing = false;
        app.ask(Purpose::Input { then: at.step }, "");
    }
    Ok(())
}

/// Goes to a step of the stage on show.
pub(super) fn go_to_step(app: &mut App, step: usize) -> Result<()> {
    go(app, Position { step, ..app.at })
}

fn awaits_input(app: &App) -> bool {
    app.stage().as_run().is_some_and(|run| run.awaits_input(app.at.step))
}

fn why_empty(app: &App, stage: StageKey) -> String {
    match app.view.stage(stage).length() {
        Err(problem) => problem.message.clone(),
        Ok(_) => "it is empty".into(),
    }
}

/// After the view has changed: goes to `at`, or else to the last step that there is before it,
/// or else to the first that there is at all. A view with no steps gives way to one that says why.
pub(super) fn settle(app: &mut App, mut at: Position) {
    let keys = app.stage_keys();
    if !keys.contains(&at.stage) {
        at.stage = keys[0];
    }
    let earlier = keys.iter().rev().filter(|&&stage| stage < at.stage);
    let mut candidates = vec![at];
    candidates.extend(earlier.map(|&stage| Position { stage, step: LAST_STEP }));
    candidates.extend(keys.iter().map(|&stage| Position { stage, step: 0 }));
    for candidate in candidates {
        if let Ok(Some(step)) = app.reach(candidate) {
            return arrive(app, Position { step, ..candidate });
        }
    }
    let problem = Problem::new(why_empty(app, keys[0]));
    app.view = Box::new(FailureView::new(problem, &app.workspace.texts(), app.view.settings()));
    let stage = app.stage_keys()[0];
    arrive(app, Position { stage, step: 0 });
}

/// The position one step away, which may be in another stage.
pub(crate) fn neighbour(app: &App, direction: Direction) -> Result<Option<Position>> {
    let next = Position { step: app.stage().neighbour(app.at.step, direction)?, ..app.at };
    if let Some(step) = app.reach(next)?
        && step != app.at.step
    {
        return Ok(Some(Position { step, ..next }));
    }
    let mut stages = app.stage_keys();
    if direction == Direction::Back {
        stages.reverse();
    }
    let near_end = end_towards(direction.reversed());
    for stage in stages.into_iter().skip_while(|&stage| stage != app.at.stage).skip(1) {
        if let Some(step) = app.reach(Position { stage, step: near_end })? {
            return Ok(Some(Position { stage, step }));
        }
    }
    Ok(None)
}

fn end_towards(direction: Direction) -> usize {
    match direction {
        Direction::Forward => LAST_STEP,
        Direction::Back => 0,
    }
}

pub(super) fn step(app: &mut App, direction: Direction) -> Result<()> {
    match (direction, neighbour(app, direction)?) {
        (Direction::Forward, _) if awaits_input(app) => go(app, app.at)?,
        (Direction::Forward, Some(next)) => go(app, next)?,
        (Direction::Back, Some(previous)) => arrive(app, previous),
        (_, None) => {
            app.playback.is_playing = false;
            app.say(match direction {
                Direction::Forward => {
                    "This is the last step. ← goes back, and o opens the gallery."
                }
                Direction::Back => "This is the first step.",
            });
        }
    }
    Ok(())
}

/// In predict mode, a step that has a question waits for its answer.
pub(super) fn step_or_ask(app: &mut App) -> Result<()> {
    if app.predicting
        && let Some(next) = neighbour(app, Direction::Forward)?
    {
        let question = app.view.stage(next.stage).question(next.step, app.glyphs);
        if let Some(question) = question {
            app.ask(Purpose::Answer(question), "");
            return Ok(());
        }
    }
    step(app, Direction::Forward)
}

/// One step of playing, which pauses at a question, and on coming to a line with a breakpoint.
pub(crate) fn play(app: &mut App) {
    let line_before = app.view.line_at(app.at);
    app.notice = None;
    let outcome = step_or_ask(app);
    app.report(outcome);
    let line = app.view.line_at(app.at);
    let has_breakpoint = line.is_some_and(|line| app.breakpoints.lines.contains(&line));
    if app.prompt.is_some() || (has_breakpoint && line != line_before) {
        app.playback.is_playing = false;
    }
}

/// A large step that leads nowhere in this stage is a small one into the next.
pub(super) fn leap(app: &mut App, direction: Direction) -> Result<()> {
    let goal = Position { step: app.stage().leap(app.at.step, direction)?, ..app.at };
    if app.reach(goal)? == Some(app.at.step) { step(app, direction) } else { go(app, goal) }
}

pub(super) fn go_to_end(app: &mut App, direction: Direction) -> Result<()> {
    go_to_step(app, end_towards(direction))?;
    if direction == Direction::Forward && app.length().is_none() && app.prompt.is_none() {
        app.say("Stopped here. End runs on.");
    }
    Ok(())
}

pub(super) fn enter_stage(app: &mut App, stage: StageKey) -> Result<()> {
    if !app.stage_keys().contains(&stage) {
        app.say(format!("There is no stage {} here.", stage.0));
        return Ok(());
    }
    if stage == app.at.stage {
        return Ok(());
    }
    let step = app.view.counterpart(app.at, stage)?;
    go(app, Position { stage, step })?;
    if app.at.stage != stage {
        app.wanted = Some(Position { stage, step: 0 });
        let name = app.view.stage(stage).name();
        app.say(format!("{name} has no steps: {}.", why_empty(app, stage)));
    }
    Ok(())
}

pub(super) fn run_to_breakpoint(app: &mut App, direction: Direction) -> Result<()> {
    if app.breakpoints.lines.is_empty() {
        app.say("There is no breakpoint; b sets one.");
        return Ok(());
    }
    let step = app.view.find_breakpoint(app.at, &app.breakpoints.lines, direction)?;
    go_to_step(app, step)
}
