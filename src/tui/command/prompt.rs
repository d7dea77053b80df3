//! The keys at a prompt, and what is done with its answer.

use std::path::Path;

use crossterm::event::{KeyCode, KeyEvent};
use num_bigint::BigUint;

use super::{export, opening, requests, saving, search, travel};
use crate::present::predict::Question;
use crate::present::stage::LAST_STEP;
use crate::source::{Problem, Result};
use crate::timeline::Direction;
use crate::tui::keys::{self, Action};
use crate::tui::state::App;
use crate::tui::state::prompt::{Leaving, Prompt, Purpose, Writing};

/// The prompt has been taken off the screen, and is put back if it still waits for its answer.
pub(super) fn press(app: &mut App, prompt: Prompt, key: KeyEvent) -> Result<()> {
    if keys::shortcut(key) == Some(Action::Quit) {
        match prompt.purpose {
            // Quitting twice is answer enough.
            Purpose::Discard(Leaving::Quit) => opening::leave(app, Leaving::Quit),
            _ => opening::leave_or_ask(app, Leaving::Quit),
        }
        return Ok(());
    }
    match prompt.purpose {
        _ if key.code == KeyCode::Esc => Ok(()),
        Purpose::Overwrite(..)
        | Purpose::Discard(_)
        | Purpose::InUtf8(..)
        | Purpose::Recover(_) => press_yes_or_no(app, prompt, key),
        _ => press_in_field(app, prompt, key),
    }
}

fn press_yes_or_no(app: &mut App, prompt: Prompt, key: KeyEvent) -> Result<()> {
    match (&prompt.purpose, key.code) {
        (Purpose::Overwrite(path, writing), KeyCode::Char('y' | 'Y')) => {
            write(app, path, *writing)?;
        }
        (Purpose::Discard(leaving), KeyCode::Char('y' | 'Y')) => opening::leave(app, *leaving),
        (Purpose::Discard(_), KeyCode::Char('s')) => saving::save(app)?,
        (Purpose::InUtf8(path, part), KeyCode::Char('y' | 'Y')) => {
            app.workspace[*part].turn_to_utf8();
            saving::save_to(app, *part, path)?;
        }
        (Purpose::Recover(leftover), KeyCode::Char('y' | 'Y')) => opening::restore(app, leftover),
        (Purpose::Recover(leftover), KeyCode::Char('n' | 'N')) => leftover.discard(),
        (_, KeyCode::Char('n' | 'N') | KeyCode::Enter) => {}
        _ => app.prompt = Some(prompt),
    }
    Ok(())
}

fn press_in_field(app: &mut App, mut prompt: Prompt, key: KeyEvent) -> Result<()> {
    let text = prompt.field.text();
    // A presenter's clicker has only the keys that step, so they work in an empty field.
    let stepping = match keys::shortcut(key) {
        Some(Action::Step(direction)) if text.is_empty() => Some(direction),
        _ => None,
    };
    match (&prompt.purpose, key.code, stepping) {
        (Purpose::Answer(_), _, Some(direction))
        | (Purpose::Input { .. }, _, Some(direction @ Direction::Back)) => {
            travel::step(app, direction)?;
        }
        // It quits as usual, unless the program could read it.
        (Purpose::Input { .. }, KeyCode::Char('q'), _)
            if text.is_empty() && check_input(app, "q").is_err() =>
        {
            opening::leave_or_ask(app, Leaving::Quit);
        }
        (&Purpose::Input { then }, ..) if keys::is_ctrl(key, 'd') => {
            requests::give_input(app, None, then)?;
        }
        (Purpose::Export, KeyCode::Tab, _) => {
            let path = export::with_next_extension(Path::new(&text));
            app.ask(Purpose::Export, &path.to_string_lossy());
        }
        (purpose, KeyCode::Enter, _) => {
            if let Err(problem) = submit(app, purpose, &text) {
                // An answer that cannot be used stays, to be corrected.
                app.prompt = if problem.is_cancelled() { None } else { Some(prompt) };
                return Err(problem);
            }
        }
        _ => {
            let would_break_line = keys::is_ctrl(key, 'm') || keys::is_ctrl(key, 'j');
            if key.code != KeyCode::Tab && !would_break_line {
                prompt.field.key(key);
            }
            app.prompt = Some(prompt);
        }
    }
    Ok(())
}

fn submit(app: &mut App, purpose: &Purpose, text: &str) -> Result<()> {
    let path = Path::new(text.trim());
    match purpose {
        Purpose::Input { then } => {
            check_input(app, text)?;
            requests::give_input(app, Some(text), *then)
        }
        Purpose::Answer(question) => answer(app, question, text),
        _ if text.trim().is_empty() => Ok(()),
        Purpose::GoTo => go_to(app, text.trim()),
        Purpose::Search => {
            app.browsing.search = Some(text.into());
            search::next_hit(app, Direction::Forward)
        }
        Purpose::Export if app.workspace.has_open(path) => {
            Err(Problem::new("that file is open here; export to another"))
        }
        Purpose::Export => write_or_ask(app, path, Writing::Export),
        Purpose::SaveAs(part) => write_or_ask(app, path, Writing::Document(*part)),
        Purpose::Overwrite(..)
        | Purpose::Discard(_)
        | Purpose::InUtf8(..)
        | Purpose::Recover(_) => unreachable!("one key answers these"),
    }
}

fn check_input(app: &App, line: &str) -> Result<()> {
    app.stage().as_run().map_or(Ok(()), |run| run.check_input(line))
}

/// Takes the step that was asked about, and marks the answer if there is one.
fn answer(app: &mut App, question: &Question, text: &str) -> Result<()> {
    if text.trim().is_empty() {
        return travel::step(app, Direction::Forward);
    }
    let verdict = question.mark(text)?;
    travel::step(app, Direction::Forward)?;
    app.announce(verdict);
    Ok(())
}

/// Reads the number of a step, as in `1,200`, or of a tree, as in `t 3` or `tree 3`.
fn go_to(app: &mut App, text: &str) -> Result<()> {
    let digits = text.trim_start_matches(|c: char| c.is_alphabetic() || c == ' ').replace(',', "");
    let index = match digits.parse::<BigUint>() {
        Ok(number) if number > BigUint::ZERO => number - 1u8,
        _ => return Err(Problem::new("type a number from 1 up")),
    };
    if text.starts_with('t') {
        requests::choose_tree(app, index)
    } else {
        travel::go_to_step(app, usize::try_from(index).unwrap_or(LAST_STEP))
    }
}

fn write_or_ask(app: &mut App, path: &Path, writing: Writing) -> Result<()> {
    if path.exists() {
        app.ask(Purpose::Overwrite(path.into(), writing), "");
        return Ok(());
    }
    write(app, path, writing)
}

fn write(app: &mut App, path: &Path, writing: Writing) -> Result<()> {
    match writing {
        Writing::Document(part) => saving::save_to(app, part, path),
        Writing::Export => export::write(app, path),
    }
}
