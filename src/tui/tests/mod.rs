//! Tests that drive the whole screen by keys, with no terminal.

mod exports;
mod features;
mod fuzz;
mod panic;
mod stepping;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{App, Themes};
use crate::gallery;
use crate::present::kit::glyphs::ambient;
use crate::present::subject::Subject;
use crate::workspace::{Document, Workspace};

fn themes() -> Themes {
    Themes::new(None, |_| None).unwrap()
}

fn example(name: &str) -> App {
    let example = gallery::find(name).unwrap();
    let mut app = App::new(example.workspace(), example.settings(), themes(), ambient());
    app.open_example(example);
    app.notice = None;
    app
}

/// The first text is the main one, and the second the input.
fn open(subject: Subject, name: &str, text: &str, input: &str) -> App {
    let main = if name.contains('.') {
        Document::built_in(name, text)
    } else {
        Document::line(name, Some(text))
    };
    App::new(
        Workspace { subject, documents: vec![main, Document::line("input", Some(input))] },
        subject.default_settings(),
        themes(),
        ambient(),
    )
}

fn key(name: &str) -> Event {
    let code = match name {
        "→" => KeyCode::Right,
        "←" => KeyCode::Left,
        "↑" => KeyCode::Up,
        "↓" => KeyCode::Down,
        "End" => KeyCode::End,
        "Home" => KeyCode::Home,
        "Tab" => KeyCode::Tab,
        "Enter" => KeyCode::Enter,
        "Esc" => KeyCode::Esc,
        "Space" => KeyCode::Char(' '),
        "Backspace" => KeyCode::Backspace,
        _ => KeyCode::Char(name.chars().last().unwrap()),
    };
    Event::Key(KeyEvent::new(
        code,
        if name.starts_with("Ctrl-") { KeyModifiers::CONTROL } else { KeyModifiers::NONE },
    ))
}

impl App {
    /// Keys parted by blanks; `→×5` presses one five times.
    fn press(&mut self, keys: &str) -> &mut App {
        for word in keys.split_whitespace() {
            let (name, times) = word
                .split_once('×')
                .map_or((word, 1), |(name, times)| (name, times.parse().unwrap()));
            for _ in 0..times {
                self.handle(key(name));
                self.catch_up();
            }
        }
        self
    }

    fn type_in(&mut self, text: &str) -> &mut App {
        self.handle(Event::Paste(text.into()));
        self.catch_up();
        self
    }

    fn frame(&mut self, width: u16, height: u16) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.render(&mut buffer);
        buffer
    }

    fn screen(&mut self, width: u16, height: u16) -> String {
        let line = |cells: &[ratatui::buffer::Cell]| {
            let mut line = String::new();
            for (column, cell) in cells.iter().enumerate() {
                line += if line.width() <= column { cell.symbol() } else { "" };
            }
            line.trim_end().to_owned() + "\n"
        };
        self.frame(width, height).content.chunks(width.into()).map(line).collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut App {
        let screen = self.screen(120, 36);
        assert!(screen.contains(text), "no {text:?} on\n{screen}");
        self
    }
}
