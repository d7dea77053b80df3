//! The line that names the keys that work here: the most useful first, and as many as fit.

use crate::present::kit::text::{Line, styled};
use crate::present::view::Command;
use crate::timeline::Direction::{Back, Forward};
use crate::tui::keys::{Action, key_for};
use crate::tui::state::App;
use crate::tui::state::overlay::Overlay;

pub(super) fn line(app: &App) -> Line {
    let (optional, always) = if let Some(editor) = &app.editor {
        let is_line = app.workspace[editor.current].is_line();
        (if is_line { editing_a_line() } else { editing_a_file() }, Line::default())
    } else if let Some(overlay) = &app.overlay {
        (in_overlay(overlay), hint(Action::Close, "close"))
    } else {
        (stepping(app), hint(Action::Help, "help").then(hint(Action::Quit, "quit")))
    };
    let mut room = usize::from(app.area.width).saturating_sub(always.width(app.glyphs));
    let mut line = Line::default();
    for hint in optional {
        if let Some(left) = room.checked_sub(hint.width(app.glyphs)) {
            room = left;
            line = line.then(hint);
        }
    }
    line.then(always)
}

fn hint(action: Action, word: &str) -> Line {
    keys_hint(&key_for(action).to_string(), word)
}

fn keys_hint(keys: &str, word: &str) -> Line {
    styled![Key " ", Key keys, Faint format!(" {word} ")]
}

fn editing_a_line() -> Vec<Line> {
    vec![
        keys_hint("Enter", "done"),
        keys_hint("Tab", "other text"),
        keys_hint("Ctrl-U", "clear"),
        keys_hint("Ctrl-Z", "undo"),
    ]
}

fn editing_a_file() -> Vec<Line> {
    vec![
        keys_hint("Esc", "done"),
        hint(Action::Save, "save"),
        keys_hint("Tab", "other text"),
        keys_hint("Ctrl-Z", "undo"),
    ]
}

fn in_overlay(overlay: &Overlay) -> Vec<Line> {
    if overlay.is_gallery() {
        return vec![keys_hint("↑ ↓", "choose"), hint(Action::Open, "open")];
    }
    let mut hints = Vec::new();
    if overlay.has_parts() {
        hints.push(hint(Action::Step(Forward), "next"));
        hints.push(hint(Action::Step(Back), "back"));
        hints.push(hint(Action::End(Forward), "all"));
    }
    hints.push(keys_hint("↑ ↓", "scroll"));
    hints
}

fn stepping(app: &App) -> Vec<Line> {
    let is_searching = app.browsing.search.is_some();
    let mut hints = vec![hint(Action::Step(Forward), "next"), hint(Action::Step(Back), "back")];
    if app.inner_step().is_some() {
        hints.push(hint(Action::Open, "step in"));
    }
    if app.playback.is_playing {
        hints.push(hint(Action::Play, "pause"));
        hints.push(keys_hint("+ -", "speed"));
    }
    if is_searching {
        hints.push(hint(Action::View(Command::Another(Forward)), "next hit"));
    }
    if app.browsing.zoomed || app.browsing.cursor.is_some() {
        hints.push(hint(Action::Close, "clear"));
    }
    if !app.breakpoints.lines.is_empty() {
        hints.push(hint(Action::Continue(Forward), "continue"));
    }
    for offer in app.view.offers(app.at) {
        let search_has_the_key = is_searching && matches!(offer.command, Command::Another(_));
        if let Some(word) = offer.hint
            && !search_has_the_key
        {
            hints.push(hint(Action::View(offer.command), word));
        }
    }
    hints.extend([
        hint(Action::Leap(Forward), "leap"),
        hint(Action::Edit, "edit"),
        hint(Action::Gallery, "gallery"),
        hint(Action::Open, "open"),
        hint(Action::Zoom, "zoom"),
        hint(Action::Focus(Forward), "pane"),
        hint(Action::Play, "play"),
        hint(Action::Predict, "predict"),
        hint(Action::Export, "export"),
    ]);
    hints
}
