//! The one table of keys. The dispatch, the footer, the help and the manual all come from it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::present::view::Command;
use crate::timeline::Direction;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Step { forward: bool },
    Leap { forward: bool },
    End { forward: bool },
    Stage,
    Focus { forward: bool },
    Cursor { forward: bool },
    Pan { forward: bool },
    Open,
    Close,
    View(Command),
    Zoom,
    Play,
    Speed { faster: bool },
    GoTo,
    Search,
    Breakpoint,
    Continue { forward: bool },
    Predict,
    Edit,
    Save,
    Gallery,
    Export,
    Theme,
    Help,
    Suspend,
    Quit,
}

/// Keys by the names that [`name`] gives them, with `0…7` for the digits.
#[rustfmt::skip]
pub(super) const KEYS: &[(&str, Action, &str)] = &[
    ("→ l Space PageDown", Action::Step { forward: true }, "next step, running on into the next stage"),
    ("← h PageUp", Action::Step { forward: false }, "previous step"),
    ("L", Action::Leap { forward: true }, "a large step: a token, a statement, a state, a call"),
    ("H", Action::Leap { forward: false }, "a large step back"),
    ("Home g", Action::End { forward: false }, "first step of this stage"),
    ("End G", Action::End { forward: true }, "last step of this stage; Esc stops a long run"),
    ("0…7", Action::Stage, "go to a stage"),
    (":", Action::GoTo, "go to a step by number, or with t first to a tree"),
    ("p", Action::Play, "play or pause"),
    ("+ =", Action::Speed { faster: true }, "play faster"),
    ("-", Action::Speed { faster: false }, "play slower"),
    ("b", Action::Breakpoint, "set or clear a breakpoint on the selected line"),
    ("c", Action::Continue { forward: true }, "continue to the next breakpoint"),
    ("C", Action::Continue { forward: false }, "continue back to the previous breakpoint"),
    ("Tab", Action::Focus { forward: true }, "focus the next pane"),
    ("Shift-Tab", Action::Focus { forward: false }, "focus the previous pane"),
    ("↓ j", Action::Cursor { forward: true }, "move down in the pane; the other panes follow"),
    ("↑ k", Action::Cursor { forward: false }, "move up in the pane"),
    (">", Action::Pan { forward: true }, "scroll a wide table or drawing to the right"),
    ("<", Action::Pan { forward: false }, "scroll it to the left"),
    ("Enter", Action::Open, "open a term in full, with its recursive calls"),
    ("Esc", Action::Close, "close, or clear the selection, search and zoom"),
    ("z", Action::Zoom, "zoom the pane"),
    ("/", Action::Search, "search the pane, or find a symbol or state in a table"),
    ("n", Action::View(Command::Another(Direction::Forward)), "next search hit, tree or conflict"),
    ("N", Action::View(Command::Another(Direction::Back)), "previous search hit, tree or conflict"),
    ("s", Action::View(Command::Simplification), "simplification: none, basic or full"),
    ("a", Action::View(Command::Ambiguity), "parse WHILE with the ambiguous grammar, or not"),
    ("m", Action::View(Command::Method), "parsing method; for WHILE, the longest-match table"),
    ("v", Action::View(Command::OtherAction), "take the other action at a conflict"),
    ("P", Action::Predict, "predict mode: be asked for each next step"),
    ("e", Action::Edit, "edit the program, pattern, string, rules or grammar"),
    ("Ctrl-S", Action::Save, "save what was edited"),
    ("o", Action::Gallery, "open the gallery of examples"),
    ("x", Action::Export, "export as LaTeX, DOT, SVG, JSON or text"),
    ("t", Action::Theme, "next theme"),
    ("? F1", Action::Help, "help"),
    ("Ctrl-Z", Action::Suspend, "suspend"),
    ("q Ctrl-C", Action::Quit, "quit"),
];

/// The character that a key types. On Windows, AltGr arrives as Ctrl and Alt together.
pub(super) fn typed(key: KeyEvent) -> Option<char> {
    let is_shortcut =
        key.modifiers.contains(KeyModifiers::CONTROL) != key.modifiers.contains(KeyModifiers::ALT);
    key.code.as_char().filter(|_| !is_shortcut)
}

fn name(key: KeyEvent) -> Option<String> {
    let name = match (key.code, typed(key)) {
        (_, Some(' ')) => "Space",
        (_, Some('0'..='9')) => "0…7",
        (_, Some(c)) => return Some(c.into()),
        (KeyCode::Char(c), _) => {
            return key
                .modifiers
                .contains(KeyModifiers::CONTROL)
                .then(|| format!("Ctrl-{}", c.to_ascii_uppercase()));
        }
        (KeyCode::Right, _) => "→",
        (KeyCode::Left, _) => "←",
        (KeyCode::Up, _) => "↑",
        (KeyCode::Down, _) => "↓",
        (KeyCode::BackTab, _) => "Shift-Tab",
        (code, _) => return Some(format!("{code:?}").replace(['(', ')'], "")),
    };
    Some(name.into())
}

pub(super) fn action(key: KeyEvent) -> Option<Action> {
    let name = name(key)?;
    KEYS.iter()
        .find(|(keys, ..)| keys.split(' ').any(|known| known == name))
        .map(|binding| binding.1)
}

/// The first key for an action.
pub(super) fn key_for(action: Action) -> &'static str {
    KEYS.iter()
        .find(|binding| binding.1 == action)
        .and_then(|binding| binding.0.split(' ').next())
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_this_table() {
        let row = |(keys, _, does): &(&str, Action, &str)| {
            format!("| `{}` | {does} |\n", keys.replace(' ', "` `"))
        };
        let table: String = KEYS.iter().map(row).collect();
        assert!(
            include_str!("../../docs/screen.md").contains(&table),
            "docs/screen.md should hold:\n{table}"
        );
    }
}
