//! Tests that drive the whole screen by keys, with no terminal.

mod exports;
mod features;
mod fuzz;
mod panic;
mod stepping;
mod steps;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::command::{self, frame, opening, travel};
use super::state::App;
use super::theme::Themes;
use crate::gallery;
use crate::present::export::Format;
use crate::present::kit::glyphs::Glyphs;
use crate::present::subject::Subject;
use crate::source::Result;
use crate::timeline::Direction;
use crate::workspace::Workspace;
use crate::workspace::document::Document;

fn themes() -> Themes {
    Themes::new(None, |_| None).unwrap()
}

fn example(name: &str) -> App {
    example_in(Glyphs::Unicode, name)
}

fn example_in(glyphs: Glyphs, name: &str) -> App {
    let example = gallery::find(name).unwrap();
    let mut app = opening::open(example.workspace(), example.settings(), themes(), glyphs);
    opening::open_example(&mut app, example);
    app.notice = None;
    app
}

/// `name` is that of the main text.
fn open(subject: Subject, name: &str, text: &str, input: &str) -> App {
    let main = match subject {
        Subject::Regex | Subject::Automaton | Subject::Combinator => {
            Document::line(name, Some(text))
        }
        _ => Document::built_in(name, text),
    };
    open_documents(subject, main, Document::line("input", Some(input)))
}

fn open_documents(subject: Subject, main: Document, input: Document) -> App {
    let workspace = Workspace { subject, main, input, rules: None };
    opening::open(workspace, subject.default_settings(), themes(), Glyphs::Unicode)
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
                self.send(&key(name));
            }
        }
        self
    }

    fn type_in(&mut self, text: &str) -> &mut App {
        self.send(&Event::Paste(text.into()))
    }

    fn send(&mut self, event: &Event) -> &mut App {
        command::handle(self, event);
        opening::catch_up(self);
        self
    }

    fn exported(&mut self, format: Format) -> Result<String> {
        super::exported(self, format)
    }

    fn has_next_step(&self) -> bool {
        travel::neighbour(self, Direction::Forward).unwrap().is_some()
    }

    fn frame(&mut self, width: u16, height: u16) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        frame::render(self, &mut buffer);
        buffer
    }

    fn screen(&mut self, width: u16, height: u16) -> String {
        let line = |cells: &[ratatui::buffer::Cell]| {
            let mut line = String::new();
            // A wide character covers the cell after it.
            let mut covered = 0;
            for (column, cell) in cells.iter().enumerate() {
                if covered <= column {
                    line += cell.symbol();
                    covered += cell.symbol().width();
                }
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
