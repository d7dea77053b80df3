//! Opening the editor, and the keys in it.

use crossterm::event::{KeyCode, KeyEvent};

use super::browse::next_round;
use super::opening;
use crate::source::Span;
use crate::timeline::Direction;
use crate::tui::state::App;
use crate::tui::state::editor::Editor;
use crate::workspace::{Part, Workspace};

/// Starts at the error if there is one, and else where a "what if" is most likely.
pub(super) fn begin(app: &mut App) {
    let (part, span) =
        place_of_error(app).unwrap_or_else(|| (likeliest_part(app), app.span_of_interest()));
    let line = span.map_or(0, |span| app.workspace[part].source.line_of(span.start()));
    app.editor = Some(Editor::new(&app.workspace, part, line));
}

fn place_of_error(app: &App) -> Option<(Part, Option<Span>)> {
    let error = app.view.error()?;
    let part = app.workspace.part_named(&error.source.as_ref()?.name)?;
    Some((part, error.span))
}

fn likeliest_part(app: &App) -> Part {
    let stage = app.wanted.unwrap_or(app.at).stage;
    if app.workspace.subject.runs() || app.view.is_about_main_text(stage) {
        Part::Main
    } else {
        Part::Input
    }
}

pub(super) fn press(app: &mut App, key: KeyEvent) {
    let Some(editor) = &mut app.editor else { return };
    match key.code {
        KeyCode::Tab => switch_text(editor, &app.workspace, Direction::Forward),
        KeyCode::BackTab => switch_text(editor, &app.workspace, Direction::Back),
        KeyCode::Esc => close(app),
        KeyCode::Enter if app.workspace[editor.current].is_line() => {
            // Even with nothing typed, as Enter on an empty line gives the empty input.
            editor.store(&mut app.workspace);
            close(app);
        }
        _ => {
            if editor.field_mut().key(key) {
                editor.store(&mut app.workspace);
            }
        }
    }
}

fn switch_text(editor: &mut Editor, workspace: &Workspace, direction: Direction) {
    let parts = workspace.parts();
    let index = parts.iter().position(|&part| part == editor.current);
    editor.current = next_round(parts, index.expect("the edited text is open"), direction);
}

fn close(app: &mut App) {
    opening::catch_up(app);
    app.editor = None;
}
