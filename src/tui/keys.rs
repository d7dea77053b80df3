//! The one table of keys. The dispatch, the footer, the help and the manual all come from it.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use crate::present::view::Command;
use crate::timeline::Direction;

/// What a key asks for. [`BINDINGS`] says what each does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Step(Direction),
    Leap(Direction),
    End(Direction),
    Stage,
    Focus(Direction),
    Cursor(Direction),
    Pan(Direction),
    Open,
    Close,
    View(Command),
    Zoom,
    Play,
    Faster,
    Slower,
    GoTo,
    Search,
    Breakpoint,
    Continue(Direction),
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

/// A key that can be bound to an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Char(char),
    /// With a capital letter.
    Ctrl(char),
    /// Any of the digits.
    Digit,
    Right,
    Left,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    Tab,
    ShiftTab,
    Enter,
    Esc,
    F1,
}

pub(crate) struct Binding {
    /// The footer names the first.
    keys: &'static [Key],
    action: Action,
    pub help: &'static str,
}

const fn bind(keys: &'static [Key], action: Action, help: &'static str) -> Binding {
    Binding { keys, action, help }
}

#[rustfmt::skip]
pub(crate) const BINDINGS: &[Binding] = {
    use Direction::{Back, Forward};
    use Key::{
        Char, Ctrl, Digit, Down, End, Enter, Esc, F1, Home, Left, PageDown, PageUp, Right, ShiftTab,
        Tab, Up,
    };
    &[
        bind(&[Right, Char('l'), Char(' '), PageDown], Action::Step(Forward),
            "next step, running on into the next stage"),
        bind(&[Left, Char('h'), PageUp], Action::Step(Back), "previous step"),
        bind(&[Char('L')], Action::Leap(Forward),
            "a large step: a token, a statement, a state, a call"),
        bind(&[Char('H')], Action::Leap(Back), "a large step back"),
        bind(&[Home, Char('g')], Action::End(Back), "first step of this stage"),
        bind(&[End, Char('G')], Action::End(Forward),
            "last step of this stage; Esc stops a long run"),
        bind(&[Digit], Action::Stage, "go to a stage"),
        bind(&[Char(':')], Action::GoTo, "go to a step by number, or with t first to a tree"),
        bind(&[Char('p')], Action::Play, "play or pause"),
        bind(&[Char('+'), Char('=')], Action::Faster, "play faster"),
        bind(&[Char('-')], Action::Slower, "play slower"),
        bind(&[Char('b')], Action::Breakpoint, "set or clear a breakpoint on the selected line"),
        bind(&[Char('c')], Action::Continue(Forward), "continue to the next breakpoint"),
        bind(&[Char('C')], Action::Continue(Back), "continue back to the previous breakpoint"),
        bind(&[Tab], Action::Focus(Forward), "focus the next pane"),
        bind(&[ShiftTab], Action::Focus(Back), "focus the previous pane"),
        bind(&[Down, Char('j')], Action::Cursor(Forward),
            "move down in the pane; the other panes follow"),
        bind(&[Up, Char('k')], Action::Cursor(Back), "move up in the pane"),
        bind(&[Char('>')], Action::Pan(Forward), "scroll a wide table or drawing to the right"),
        bind(&[Char('<')], Action::Pan(Back), "scroll it to the left"),
        bind(&[Enter], Action::Open, "open a term in full, with its recursive calls, or step in"),
        bind(&[Esc], Action::Close, "close, or clear the selection, search and zoom"),
        bind(&[Char('z')], Action::Zoom, "zoom the pane"),
        bind(&[Char('/')], Action::Search, "search the pane, or find a symbol or state in a table"),
        bind(&[Char('n')], Action::View(Command::Another(Forward)),
            "next search hit, tree or conflict"),
        bind(&[Char('N')], Action::View(Command::Another(Back)),
            "previous search hit, tree or conflict"),
        bind(&[Char('s')], Action::View(Command::Simplification),
            "simplification: none, basic or full"),
        bind(&[Char('a')], Action::View(Command::Ambiguity),
            "parse WHILE with the ambiguous grammar, or not"),
        bind(&[Char('m')], Action::View(Command::Method),
            "parsing method; for WHILE, the longest-match table"),
        bind(&[Char('v')], Action::View(Command::OtherAction),
            "take another action at a conflict, or nonterminal in a derivation"),
        bind(&[Char('d')], Action::View(Command::Drawing),
            "give the drawing of an automaton all the room, or not"),
        bind(&[Char('P')], Action::Predict, "predict mode: be asked for each next step"),
        bind(&[Char('e')], Action::Edit, "edit the program, pattern, string, rules or grammar"),
        bind(&[Ctrl('S')], Action::Save, "save what was edited"),
        bind(&[Char('o')], Action::Gallery, "open the gallery of examples"),
        bind(&[Char('x')], Action::Export, "export as LaTeX, DOT, SVG, JSON or text"),
        bind(&[Char('t')], Action::Theme, "next theme"),
        bind(&[Char('?'), F1], Action::Help, "help"),
        bind(&[Ctrl('Z')], Action::Suspend, "suspend"),
        bind(&[Char('q'), Ctrl('C')], Action::Quit, "quit"),
    ]
};

impl Key {
    fn of(event: KeyEvent) -> Option<Key> {
        if let Some(c) = typed(event) {
            return Some(if c.is_ascii_digit() { Key::Digit } else { Key::Char(c) });
        }
        Some(match event.code {
            KeyCode::Char(c) if event.modifiers.contains(KeyModifiers::CONTROL) => {
                Key::Ctrl(c.to_ascii_uppercase())
            }
            KeyCode::Right => Key::Right,
            KeyCode::Left => Key::Left,
            KeyCode::Up => Key::Up,
            KeyCode::Down => Key::Down,
            KeyCode::Home => Key::Home,
            KeyCode::End => Key::End,
            KeyCode::PageUp => Key::PageUp,
            KeyCode::PageDown => Key::PageDown,
            KeyCode::Tab => Key::Tab,
            KeyCode::BackTab => Key::ShiftTab,
            KeyCode::Enter => Key::Enter,
            KeyCode::Esc => Key::Esc,
            KeyCode::F(1) => Key::F1,
            _ => return None,
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Key::Char(' ') => "Space",
            Key::Char(c) => return write!(out, "{c}"),
            Key::Ctrl(c) => return write!(out, "Ctrl-{c}"),
            Key::Digit => "0…7",
            Key::Right => "→",
            Key::Left => "←",
            Key::Up => "↑",
            Key::Down => "↓",
            Key::Home => "Home",
            Key::End => "End",
            Key::PageUp => "PageUp",
            Key::PageDown => "PageDown",
            Key::Tab => "Tab",
            Key::ShiftTab => "Shift-Tab",
            Key::Enter => "Enter",
            Key::Esc => "Esc",
            Key::F1 => "F1",
        })
    }
}

impl Binding {
    /// The names of its keys, parted by blanks.
    pub fn names(&self) -> String {
        self.keys.iter().map(Key::to_string).collect::<Vec<_>>().join(" ")
    }
}

/// The character that a key types. On Windows, `AltGr` arrives as Ctrl and Alt together.
pub(crate) fn typed(event: KeyEvent) -> Option<char> {
    let has = |modifier| event.modifiers.contains(modifier);
    let is_shortcut = has(KeyModifiers::CONTROL) != has(KeyModifiers::ALT);
    if is_shortcut { None } else { event.code.as_char() }
}

/// Is this the small letter with Ctrl, and nothing else?
pub(crate) fn is_ctrl(event: KeyEvent, letter: char) -> bool {
    event.code == KeyCode::Char(letter) && event.modifiers == KeyModifiers::CONTROL
}

pub(crate) fn action(event: KeyEvent) -> Option<Action> {
    let key = Key::of(event)?;
    Some(BINDINGS.iter().find(|binding| binding.keys.contains(&key))?.action)
}

/// The action of a key that types nothing, and so keeps its meaning while a text is typed.
pub(crate) fn shortcut(event: KeyEvent) -> Option<Action> {
    if typed(event).is_some() { None } else { action(event) }
}

/// Does this key stop long work?
pub(crate) fn interrupts(event: KeyEvent) -> bool {
    event.kind != KeyEventKind::Release
        && matches!(action(event), Some(Action::Close | Action::Quit))
}

/// The first key for an action.
pub(crate) fn key_for(action: Action) -> Key {
    let binding = BINDINGS.iter().find(|binding| binding.action == action);
    binding.expect("every action has a key").keys[0]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_this_table() {
        let row = |binding: &Binding| {
            format!("| `{}` | {} |\n", binding.names().replace(' ', "` `"), binding.help)
        };
        let table: String = BINDINGS.iter().map(row).collect();
        assert!(
            include_str!("../../docs/screen.md").contains(&table),
            "docs/screen.md should hold:\n{table}"
        );
    }

    #[test]
    fn no_key_is_bound_twice() {
        let keys: Vec<Key> = BINDINGS.iter().flat_map(|binding| binding.keys).copied().collect();
        for (index, key) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(key), "{key}");
        }
    }
}
