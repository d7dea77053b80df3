//! What each event does to the state. A key goes to the prompt, the editor or the overlay if one
//! is open, and otherwise to [`act`].

mod browse;
mod editing;
pub(super) mod export;
pub(super) mod frame;
mod mouse;
pub(super) mod opening;
mod overlay;
mod prompt;
mod requests;
mod saving;
mod search;
pub(super) mod travel;

use crossterm::event::{Event, KeyEvent, KeyEventKind};

use super::keys::{self, Action};
use super::state::browsing::Browsing;
use super::state::overlay::{Content, Overlay};
use super::state::prompt::{Leaving, Purpose};
use super::state::{App, Wish};
use crate::present::view::{Command, StageKey};
use crate::source::Result;
use crate::source::encoding::plain_line_ends;
use crate::timeline::Direction;

/// Tells whether the event may have changed the screen.
pub(crate) fn handle(app: &mut App, event: &Event) -> bool {
    match *event {
        Event::Key(key) if key.kind != KeyEventKind::Release => {
            app.notice = None;
            let outcome = press(app, key);
            app.report(outcome);
        }
        Event::Paste(ref text) => paste(app, &plain_line_ends(text)),
        Event::Mouse(event) => return mouse::handle(app, event),
        Event::Resize(width, height) => app.resize(width, height),
        _ => return false,
    }
    true
}

fn paste(app: &mut App, text: &str) {
    if let Some(prompt) = &mut app.prompt {
        prompt.field.paste(&text.replace('\n', " "));
    } else if let Some(editor) = &mut app.editor {
        editor.field_mut().paste(text);
        editor.store(&mut app.workspace);
    }
}

fn press(app: &mut App, key: KeyEvent) -> Result<()> {
    if let Some(open) = app.prompt.take() {
        return prompt::press(app, open, key);
    }
    if let Some(action @ (Action::Quit | Action::Save)) = keys::shortcut(key) {
        return act(app, action, key);
    }
    if app.editor.is_some() {
        editing::press(app, key);
        return Ok(());
    }
    let Some(action) = keys::action(key) else { return Ok(()) };
    if app.overlay.is_some() && !matches!(action, Action::Theme | Action::Suspend) {
        overlay::act(app, action);
        return Ok(());
    }
    act(app, action, key)
}

fn act(app: &mut App, action: Action, key: KeyEvent) -> Result<()> {
    if !lets_play_go_on(action) {
        app.playback.is_playing = false;
    }
    match action {
        Action::Step(Direction::Forward) => travel::step_or_ask(app)?,
        Action::Step(Direction::Back) => travel::step(app, Direction::Back)?,
        Action::Leap(direction) => travel::leap(app, direction)?,
        Action::End(direction) => travel::go_to_end(app, direction)?,
        Action::Stage => {
            let digit = keys::typed(key).expect("only digits pick stages");
            travel::enter_stage(app, StageKey(digit))?;
        }
        Action::Continue(direction) => travel::run_to_breakpoint(app, direction)?,
        Action::Breakpoint => toggle_breakpoint(app),
        Action::Focus(direction) => browse::cycle_focus(app, direction)?,
        Action::Cursor(direction) => browse::move_cursor(app, browse::sign(direction))?,
        Action::Pan(direction) => app.browsing.pan += browse::sign(direction),
        Action::Open => match app.inner_step() {
            Some(step) => travel::go_to_step(app, step)?,
            None => browse::open_row(app)?,
        },
        Action::Close => app.browsing = Browsing::default(),
        Action::Zoom => app.browsing.zoomed = !app.browsing.zoomed,
        Action::View(Command::Another(direction)) if app.browsing.search.is_some() => {
            search::next_hit(app, direction)?;
        }
        Action::View(command) => requests::command(app, command)?,
        Action::Play => app.playback.is_playing = !app.playback.is_playing,
        Action::Faster => {
            app.playback.speed_up();
            say_speed(app);
        }
        Action::Slower => {
            app.playback.slow_down();
            say_speed(app);
        }
        Action::Predict => toggle_predicting(app),
        Action::GoTo => app.ask(Purpose::GoTo, ""),
        Action::Search => app.ask(Purpose::Search, ""),
        Action::Export => export::ask_for_path(app),
        Action::Edit => editing::begin(app),
        Action::Save => saving::save(app)?,
        Action::Gallery => app.overlay = Some(Overlay::of(Content::Gallery)),
        Action::Help => app.overlay = Some(Overlay::of(Content::Help)),
        Action::Theme => {
            let name = app.themes.switch_to_next();
            app.say(format!("Theme: {name}."));
        }
        Action::Suspend => app.wish = Wish::Suspend,
        Action::Quit => opening::leave_or_ask(app, Leaving::Quit),
    }
    Ok(())
}

fn lets_play_go_on(action: Action) -> bool {
    use Action::{Faster, Focus, Play, Slower, Theme, Zoom};
    matches!(action, Play | Faster | Slower | Zoom | Theme | Focus(_))
}

fn say_speed(app: &mut App) {
    app.say(format!("Play takes {} steps a second.", app.playback.steps_a_second()));
}

fn toggle_predicting(app: &mut App) {
    app.predicting = !app.predicting;
    app.say(if app.predicting {
        "Predict mode is on: → asks for the next derivative, value, token or parser action."
    } else {
        "Predict mode is off."
    });
}

fn toggle_breakpoint(app: &mut App) {
    let (Some(span), Some(source)) = (app.span_of_interest(), app.view.source()) else {
        return app.say("A breakpoint needs a line of the source: pick one with Tab and ↑ ↓.");
    };
    let line = source.line_of(span.start());
    if app.breakpoints.toggle(line, source) {
        let number = line + 1;
        app.say(format!("Breakpoint on line {number}: c continues to it, and C goes back to it."));
    }
}
