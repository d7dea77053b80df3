//! The messages from the terminal, shared by the event loop and the watcher of long work.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute, style};

use super::events::Message;
use crate::source::progress::Progress;
use crate::tui::keys;
use crate::tui::state::USUAL_SCREEN;

/// Work that takes longer than this shows its progress.
const PATIENCE: Duration = Duration::from_millis(120);

pub(super) struct Inbox {
    receiver: Receiver<Message>,
    /// Those that came during long work.
    waiting: RefCell<VecDeque<Message>>,
    /// When the current work began, or last showed its progress.
    quiet_since: Cell<Instant>,
    /// The user has stopped the current work.
    is_stopped: Cell<bool>,
    /// The terminal does not show the last frame, so the next has to be drawn whole.
    is_screen_spoilt: Cell<bool>,
}

impl Inbox {
    pub fn new(receiver: Receiver<Message>) -> Inbox {
        Inbox {
            receiver,
            waiting: RefCell::default(),
            quiet_since: Cell::new(Instant::now()),
            is_stopped: Cell::new(false),
            is_screen_spoilt: Cell::new(false),
        }
    }

    /// The next message, if one comes in time. What is done after it counts as new work.
    pub fn next(&self, timeout: Duration) -> Option<Message> {
        let waiting = self.waiting.borrow_mut().pop_front();
        let message = waiting.or_else(|| match self.receiver.recv_timeout(timeout) {
            Ok(message) => Some(message),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Message::Gone),
        });
        self.quiet_since.set(Instant::now());
        self.is_stopped.set(false);
        message
    }

    pub fn spoil_screen(&self) {
        self.is_screen_spoilt.set(true);
    }

    /// Tells whether the screen has been spoilt since the last call.
    pub fn take_spoilt(&self) -> bool {
        self.is_screen_spoilt.take()
    }

    /// Shows progress on the bottom line, and tells whether the work should go on.
    pub fn watch(&self, progress: Progress) -> bool {
        if self.quiet_since.get().elapsed() > PATIENCE && !self.is_stopped.get() {
            self.quiet_since.set(Instant::now());
            self.spoil_screen();
            let shown = show(progress);
            let mut waiting = self.waiting.borrow_mut();
            waiting.extend(self.receiver.try_iter());
            if shown.is_err() {
                waiting.push_back(Message::Gone);
            }
            if let Some(stop) = waiting.iter().position(stops_work) {
                // Keys typed before the stop were meant for a screen that will not come.
                waiting.drain(..stop);
                // Esc has done its job; q has not.
                waiting.pop_front_if(|message| is_escape(message));
                self.is_stopped.set(true);
            }
        }
        !self.is_stopped.get()
    }
}

fn show(progress: Progress) -> io::Result<()> {
    let (width, height) = terminal::size().unwrap_or((USUAL_SCREEN.width, USUAL_SCREEN.height));
    let text: String = format!(" {progress}   Esc stops").chars().take(width.into()).collect();
    let to_last_line = cursor::MoveTo(0, height.saturating_sub(1));
    execute!(io::stdout(), to_last_line, Clear(ClearType::CurrentLine), style::Print(text))
}

fn stops_work(message: &Message) -> bool {
    match message {
        Message::Terminal(Event::Key(key)) => keys::interrupts(*key),
        other => matches!(other, Message::Gone),
    }
}

fn is_escape(message: &Message) -> bool {
    matches!(message, Message::Terminal(Event::Key(key)) if key.code == KeyCode::Esc)
}
