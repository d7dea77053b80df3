//! The real terminal: the event loop, and giving the terminal back whatever happens.

mod events;
mod inbox;
mod modes;
mod output;

use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::time::{Duration, Instant};

use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use rustc_hash::FxHashMap;

use super::command::{self, frame, opening, travel};
use super::state::{App, Wish};
use super::theme::Themes;
use super::theme::colour::Depth;
use crate::source::{Problem, progress};
use crate::workspace::recovery::Recovery;
use events::Message;
use inbox::Inbox;
use output::Output;

/// How often files are looked at for changes. Nothing is drawn unless one has changed.
const POLL: Duration = Duration::from_millis(500);

type Screen = Terminal<CrosstermBackend<Output>>;

/// Shows what `open` makes until the user quits. It is called with the terminal taken over, so
/// that it can show progress.
pub(crate) fn run<E: From<Problem>>(
    mut themes: Themes,
    open: impl FnOnce(Themes) -> Result<App, E>,
) -> Result<(), E> {
    let unusable = |error: io::Error| Problem::new(format!("cannot use the terminal: {error}"));
    if themes.is_automatic()
        && let Some(background) = modes::background()
    {
        themes.suit(background);
    }
    modes::give_back_on_panic();
    let inbox = Rc::new(Inbox::new(events::take_over_and_listen().map_err(unusable)?));
    let watcher = inbox.clone();
    progress::watch(Some(Box::new(move |progress| watcher.watch(progress))));
    let outcome = open(themes).and_then(|app| {
        // The program ends after this, and freeing a large timeline would keep the user waiting.
        let mut app = ManuallyDrop::new(app);
        match event_loop(&mut app, &inbox) {
            Err(error) if io::stdout().is_terminal() => Err(unusable(error).into()),
            // A terminal that has gone is an end like any other.
            _ => Ok(()),
        }
    });
    progress::watch(None);
    modes::give_back();
    outcome
}

fn event_loop(app: &mut App, inbox: &Inbox) -> io::Result<()> {
    let backend = CrosstermBackend::new(Output::new(app.themes.depth));
    // On being dropped, ratatui would panic if the terminal had gone.
    let mut screen = ManuallyDrop::new(Terminal::new(backend)?);
    let mut recovery = Recovery::new();
    let mut is_stale = true;
    let mut last_beat = Instant::now();
    loop {
        // Whatever is waiting is handled first, so that a held key never runs ahead of the screen.
        let mut message = inbox.next(Duration::ZERO);
        if message.is_none() {
            if is_stale {
                opening::guard_edits(app, &mut recovery);
                draw(app, &mut screen, inbox)?;
                is_stale = false;
            }
            let to_beat = app.playback.beat().map(|beat| beat.saturating_sub(last_beat.elapsed()));
            message = inbox.next(to_beat.unwrap_or(POLL));
        }
        is_stale |= match message {
            Some(Message::Terminal(event)) => command::handle(app, &event),
            Some(Message::Suspend) => {
                app.wish = Wish::Suspend;
                true
            }
            Some(Message::Gone) => {
                return recovery
                    .follow(&app.workspace)
                    .map_err(|problem| io::Error::other(problem.headline()));
            }
            None if !io::stdout().is_terminal() => return Ok(()),
            None => opening::refresh_files(app),
        };
        if app.playback.beat().is_some_and(|beat| last_beat.elapsed() >= beat) {
            last_beat = Instant::now();
            is_stale = true;
            travel::play(app);
        }
        match std::mem::take(&mut app.wish) {
            Wish::CarryOn => {}
            Wish::Quit => {
                recovery.end();
                return io::stdout().flush();
            }
            Wish::Suspend => {
                modes::suspend()?;
                inbox.spoil_screen();
            }
        }
    }
}

fn draw(app: &mut App, screen: &mut Screen, inbox: &Inbox) -> io::Result<()> {
    let (width, height) = crossterm::terminal::size()?;
    let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
    let cursor = frame::render(app, &mut buffer);
    fit_colours(&mut buffer, app.themes.depth);
    if inbox.take_spoilt() {
        // This also makes ratatui forget what it has drawn.
        screen.resize(buffer.area)?;
    }
    screen.draw(|frame| {
        // If the size has changed meanwhile, an event that says so is on its way.
        if frame.area() == buffer.area {
            *frame.buffer_mut() = buffer;
            if let Some(cursor) = cursor {
                frame.set_cursor_position(cursor);
            }
        }
    })?;
    Ok(())
}

fn fit_colours(buffer: &mut Buffer, depth: Depth) {
    let mut fitted = FxHashMap::default();
    let mut fit = |colour| *fitted.entry(colour).or_insert_with(|| depth.fit(colour));
    for cell in &mut buffer.content {
        cell.fg = fit(cell.fg);
        cell.bg = fit(cell.bg);
    }
}
