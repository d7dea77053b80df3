//! The real terminal: taking it over, the event loop, and giving it back whatever happens.

mod events;
mod output;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::{App, Wish};
use super::theme::Themes;
use crate::source::progress::{self, Progress};
use crate::source::{Problem, Result};
use events::Message;
use output::Output;

/// How often files are looked at for changes. Nothing is drawn unless one has changed.
const POLL: Duration = Duration::from_millis(500);
/// Work that takes longer than this shows its progress.
const PATIENCE: Duration = Duration::from_millis(120);

fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture, cursor::Hide)?;
    // Old Windows consoles lack bracketed paste, and then pasting is just fast typing.
    execute!(io::stdout(), EnableBracketedPaste).or(Ok(()))
}

/// Errors are ignored: the terminal may be gone, and there is nobody left to tell.
fn give_back() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        execute!(io::stdout(), DisableBracketedPaste).ok();
        execute!(
            io::stdout(),
            DisableMouseCapture,
            style::SetAttribute(style::Attribute::Reset),
            LeaveAlternateScreen,
            cursor::Show
        )
        .ok();
        terminal::disable_raw_mode().ok();
    }
}

/// The messages from the terminal, shared with the watcher of long work.
struct Inbox {
    receiver: Receiver<Message>,
    /// Those that came during long work.
    waiting: RefCell<VecDeque<Message>>,
    /// When the current work began or last showed its progress, and whether it has.
    progress: Cell<(Instant, bool)>,
    stopped: Cell<bool>,
}

impl Inbox {
    fn next(&self, timeout: Duration) -> Option<Message> {
        let message = self
            .waiting
            .borrow_mut()
            .pop_front()
            .map_or_else(|| self.receiver.recv_timeout(timeout), Ok);
        self.progress.set((Instant::now(), self.progress.get().1));
        self.stopped.set(false);
        message.map_or_else(
            |error| (error == RecvTimeoutError::Disconnected).then_some(Message::Gone),
            Some,
        )
    }

    /// Shows progress on the bottom line, and tells whether the work should go on.
    fn watch(&self, progress: Progress) -> bool {
        if self.progress.get().0.elapsed() > PATIENCE && !self.stopped.get() {
            self.progress.set((Instant::now(), true));
            let (width, height) = terminal::size().unwrap_or((80, 24));
            let text: String =
                format!(" {progress}   Esc stops").chars().take(width.into()).collect();
            let is_there = execute!(
                io::stdout(),
                cursor::MoveTo(0, height.saturating_sub(1)),
                Clear(ClearType::CurrentLine),
                style::Print(text)
            )
            .is_ok();
            let mut waiting = self.waiting.borrow_mut();
            waiting.extend(self.receiver.try_iter().chain((!is_there).then_some(Message::Gone)));
            let stop = waiting.iter().position(|message| match message {
                Message::Terminal(Event::Key(key)) => App::interrupts(*key),
                other => matches!(other, Message::Gone),
            });
            // Keys typed before the stop were meant for a screen that will not come. Esc has done its job; q has not.
            if let Some(stop) = stop {
                let is_escape = matches!(waiting[stop], Message::Terminal(Event::Key(key)) if key.code == crossterm::event::KeyCode::Esc);
                waiting.drain(..stop + usize::from(is_escape));
                self.stopped.set(true);
            }
        }
        !self.stopped.get()
    }
}

/// Shows what `open` makes until the user quits. It is made on the screen, so that it can show progress.
pub(crate) fn run(themes: Themes, open: impl FnOnce(Themes) -> Result<App>) -> Result<()> {
    let unusable = |error: io::Error| Problem::new(format!("cannot use the terminal: {error}"));
    let previous_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        previous_hook(panic);
    }));
    let receiver = events::listen(|| take_over().inspect_err(|_| give_back())).map_err(unusable)?;
    if themes.is_automatic() {
        events::ask_for_background();
    }
    let inbox = Rc::new(Inbox {
        receiver,
        waiting: RefCell::default(),
        progress: Cell::new((Instant::now(), false)),
        stopped: Cell::new(false),
    });
    let watcher = inbox.clone();
    progress::watch(Some(Box::new(move |progress| watcher.watch(progress))));
    let outcome = open(themes).and_then(|mut app| {
        let outcome = event_loop(&mut app, &inbox).or_else(|error| {
            if io::stdout().is_terminal() { Err(unusable(error)) } else { Ok(()) }
        });
        // The program is about to end, and freeing a large timeline piece by piece would only keep the user waiting.
        std::mem::forget(app);
        outcome
    });
    progress::watch(None);
    give_back();
    outcome
}

type Screen = Terminal<CrosstermBackend<Output>>;

fn draw(app: &mut App, screen: &mut Screen, inbox: &Inbox) -> io::Result<()> {
    let (width, height) = terminal::size()?;
    let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
    let (cursor, depth) = (app.render(&mut buffer), app.themes.depth);
    let mut fitted = rustc_hash::FxHashMap::default();
    let mut fit = |colour| *fitted.entry(colour).or_insert_with(|| depth.fit(colour));
    buffer.content.iter_mut().for_each(|cell| (cell.fg, cell.bg) = (fit(cell.fg), fit(cell.bg)));
    if inbox.progress.replace((Instant::now(), false)).1 {
        screen.resize(buffer.area)?;
    }
    screen.draw(|frame| {
        if frame.area() == buffer.area {
            *frame.buffer_mut() = buffer;
            if let Some(cursor) = cursor {
                frame.set_cursor_position(cursor);
            }
        }
    })?;
    Ok(())
}

fn event_loop(app: &mut App, inbox: &Inbox) -> io::Result<()> {
    // Never dropped: ratatui would panic on finding the terminal gone, and `give_back` does all that is needed.
    let mut screen = std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(
        Output::new(app.themes.depth),
    ))?);
    let (mut is_stale, mut last_beat) = (true, Instant::now());
    loop {
        // Whatever is waiting is handled first, so that a held key never runs ahead of the screen.
        let mut message = inbox.next(Duration::ZERO);
        if message.is_none() {
            if std::mem::take(&mut is_stale) {
                draw(app, &mut screen, inbox)?;
            }
            message = inbox
                .next(app.beat().map_or(POLL, |beat| beat.saturating_sub(last_beat.elapsed())));
        }
        is_stale |= match message {
            Some(Message::Terminal(event)) => app.handle(event),
            Some(Message::Background { is_light }) => {
                app.themes.terminal_is_light(is_light);
                true
            }
            Some(Message::Suspend) => {
                app.wish = Wish::Suspend;
                true
            }
            Some(Message::Gone) => return Ok(()),
            None if !io::stdout().is_terminal() => return Ok(()),
            None => app.refresh_files(),
        };
        if app.beat().is_some_and(|beat| last_beat.elapsed() >= beat) {
            (last_beat, is_stale) = (Instant::now(), true);
            app.play();
        }
        match std::mem::take(&mut app.wish) {
            Wish::Carry => {}
            Wish::Quit => return io::stdout().flush(),
            Wish::Suspend => {
                give_back();
                events::suspend();
                take_over()?;
                inbox.progress.set((Instant::now(), true));
            }
        }
    }
}
