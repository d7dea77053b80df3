//! Writing an edited text to its file.

use std::env;
use std::path::{Path, PathBuf};

use crate::source::{Problem, Result};
use crate::tui::state::App;
use crate::tui::state::prompt::{Purpose, Writing};
use crate::workspace::Part;

/// Saves the file being edited, or else the first with unsaved changes.
pub(super) fn save(app: &mut App) -> Result<()> {
    let part = match &app.editor {
        Some(editor) if !app.workspace[editor.current].is_line() => Some(editor.current),
        _ => app.workspace.first_unsaved(),
    };
    let part = part.ok_or_else(|| Problem::new("there are no unsaved changes to a file"))?;
    let document = &app.workspace[part];
    match document.home().map(PathBuf::from) {
        Some(path) if document.is_stale() => {
            app.ask(Purpose::Overwrite(path, Writing::Document(part)), "");
        }
        Some(path) => save_to(app, part, &path)?,
        None => {
            let name = document.source.name.clone();
            app.ask(Purpose::SaveAs(part), &name);
        }
    }
    Ok(())
}

/// Whatever goes wrong, a way to keep the edits is offered.
pub(super) fn save_to(app: &mut App, part: Part, path: &Path) -> Result<()> {
    if !app.workspace[part].fits_its_encoding() {
        app.ask(Purpose::InUtf8(path.into(), part), "");
        return Ok(());
    }
    if let Err(problem) = app.workspace[part].save(path) {
        app.ask(Purpose::SaveAs(part), &other_place(path).to_string_lossy());
        return Err(problem);
    }
    app.say(format!("Saved {}.", path.display()));
    Ok(())
}

/// In the user's home folder, which is the likeliest to be writable.
fn other_place(path: &Path) -> PathBuf {
    let name = format!("copy-of-{}", path.file_name().unwrap_or_default().to_string_lossy());
    env::home_dir().unwrap_or_default().join(name)
}
