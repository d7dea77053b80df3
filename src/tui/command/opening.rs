//! Making the view: at the start, for an example, and again when a text has changed.

use super::travel;
use crate::gallery::Example;
use crate::present::failure::FailureView;
use crate::present::kit::glyphs::Glyphs;
use crate::present::stage::LAST_STEP;
use crate::present::view::{Position, StageKey, View};
use crate::source::escape::{cite, either};
use crate::source::{Problem, Result, limits};
use crate::timeline::settings::Settings;
use crate::tui::state::breakpoints::Breakpoints;
use crate::tui::state::browsing::Browsing;
use crate::tui::state::overlay::Content;
use crate::tui::state::prompt::{Leaving, Purpose};
use crate::tui::state::{App, Wish};
use crate::tui::theme::Themes;
use crate::workspace::Workspace;
use crate::workspace::document::Refresh;
use crate::workspace::recovery::{Leftover, Recovery};

/// A text that cannot be read opens too, with its error on show.
fn view_of(workspace: &Workspace, settings: Settings) -> Box<dyn View> {
    match workspace.open(settings.clone()) {
        Ok(view) => view,
        Err(problem) => Box::new(FailureView::new(problem, &workspace.texts(), settings)),
    }
}

/// The screen at the first step that there is.
pub(crate) fn open(
    workspace: Workspace,
    settings: Settings,
    themes: Themes,
    glyphs: Glyphs,
) -> App {
    let view = view_of(&workspace, settings);
    let mut app = App::new(workspace, view, themes, glyphs);
    let start = app.at;
    travel::settle(&mut app, start);
    app
}

pub(crate) fn open_example(app: &mut App, example: &Example) {
    app.workspace = example.workspace();
    app.view = view_of(&app.workspace, example.settings());
    app.browsing = Browsing::default();
    app.breakpoints = Breakpoints::default();
    app.overlay = None;
    introduce(app, example);
}

/// Goes to where an example opens, and says what to watch for.
pub(crate) fn introduce(app: &mut App, example: &Example) {
    let step = if example.opens_on_its_tree() { LAST_STEP } else { 0 };
    travel::settle(app, Position { stage: example.stage, step });
    app.say(example.watch_for);
}

/// Goes to a stage, named by its key or by its name, and a step of it counted from 1.
pub(crate) fn start_at(app: &mut App, word: Option<&str>, step: Option<u64>) -> Result<()> {
    // An error in a text matters more than that its view lacks the stage.
    let has_failed = app.stage_keys().len() == 1 && app.view.error().is_some();
    let stage = match word {
        Some(word) if !has_failed => stage_called(app, word)?,
        _ => app.at.stage,
    };
    let step = match step {
        Some(number) => usize::try_from(number.saturating_sub(1)).unwrap_or(LAST_STEP),
        None if word.is_none() => app.at.step,
        None => 0,
    };
    let at = Position { stage, step };
    travel::settle(app, at);
    if app.at.stage == stage {
        travel::go(app, at)?;
    }
    Ok(())
}

fn stage_called(app: &App, word: &str) -> Result<StageKey> {
    let mut known = Vec::new();
    for (key, stage) in app.view.stages().iter() {
        if word == key.0.to_string() || word.eq_ignore_ascii_case(stage.name()) {
            return Ok(key);
        }
        known.push(format!("{} ({})", key.0, stage.name()));
    }
    let known = either(&known);
    Err(Problem::new(format!("there is no stage {} here; --stage takes {known}", cite(word))))
}

/// Makes the view again from the texts, and keeps the place where it still exists.
pub(super) fn reopen(app: &mut App, settings: Settings) {
    // Whoever looks at a result wants to see the new result, but a run may have no end.
    let is_at_end = app.length() == Some(app.at.step + 1) && app.at.step > 0;
    let stays_at_end = is_at_end && !app.workspace.subject.runs();
    let step = if stays_at_end { LAST_STEP } else { app.at.step };
    let wanted = app.wanted.unwrap_or(Position { step, ..app.at });
    app.view = view_of(&app.workspace, settings);
    travel::settle(app, wanted);
    app.wanted = Some(wanted);
}

/// Closes what belonged to the old view, and makes the new one.
fn texts_changed(app: &mut App) {
    app.breakpoints.follow_edit(&app.workspace);
    app.overlay.take_if(|overlay| matches!(overlay.content, Content::Detail { .. }));
    app.prompt
        .take_if(|prompt| matches!(prompt.purpose, Purpose::Answer(_) | Purpose::Input { .. }));
    reopen(app, app.view.settings().after_edit());
}

/// Makes the view from the edited text. Once a frame is enough, and does not hold up fast typing.
pub(crate) fn catch_up(app: &mut App) {
    let Some(editor) = &mut app.editor else { return };
    if !editor.is_ahead {
        return;
    }
    editor.is_ahead = false;
    match app.workspace.check_sizes(limits::SCREEN_SOURCE_SIZE) {
        Ok(()) => texts_changed(app),
        Err(problem) => app.complain(&problem),
    }
}

/// Reloads files that were changed elsewhere, and tells whether the screen has changed.
pub(crate) fn refresh_files(app: &mut App) -> bool {
    let mut has_changed = false;
    for &part in app.workspace.parts() {
        let refreshed = app.workspace[part].refresh();
        let name = app.workspace[part].source.name.clone();
        match refreshed {
            Ok(Refresh::Unchanged) => continue,
            Ok(Refresh::Kept) => {
                app.say(format!("{name} has changed on disk. Your unsaved edits are kept."));
            }
            Ok(Refresh::Deleted) => {
                app.say(format!("{name} has been deleted. Ctrl-S writes it again."));
            }
            Ok(Refresh::Reloaded) => {
                if let Some(editor) = &mut app.editor {
                    editor.reload(&app.workspace, part);
                }
                texts_changed(app);
                app.say(format!("Reloaded {name}."));
            }
            Err(problem) => app.complain(&problem),
        }
        has_changed = true;
    }
    has_changed
}

/// Keeps a copy of each unsaved edit, and offers those that an earlier run has left.
pub(crate) fn guard_edits(app: &mut App, recovery: &mut Recovery) {
    let is_asking =
        app.prompt.as_ref().is_some_and(|own| matches!(own.purpose, Purpose::Recover(_)));
    if !is_asking && let Some(leftover) = recovery.leftover(&app.workspace) {
        app.ask(Purpose::Recover(leftover), "");
    }
    let outcome = recovery.follow(&app.workspace);
    if app.notice.is_none() {
        app.report(outcome);
    }
}

pub(super) fn restore(app: &mut App, leftover: &Leftover) {
    app.workspace[leftover.part].set_text(leftover.text.clone());
    texts_changed(app);
    app.say("The edits are restored, and not yet saved. Ctrl-S saves them.");
}

/// Asks first if changes would be lost.
pub(super) fn leave_or_ask(app: &mut App, leaving: Leaving) {
    if app.workspace.first_unsaved().is_some() {
        app.ask(Purpose::Discard(leaving), "");
    } else {
        leave(app, leaving);
    }
}

pub(super) fn leave(app: &mut App, leaving: Leaving) {
    match leaving {
        Leaving::Quit => app.wish = Wish::Quit,
        Leaving::ForExample(example) => open_example(app, example),
    }
}
