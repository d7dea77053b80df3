//! Taking the terminal over, and giving it back.

use std::io;

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::style::{Attribute, SetAttribute};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use terminal_colorsaurus::{QueryOptions, background_color};

use crate::tui::theme::Background;

/// Asks the terminal, and waits for its whole answer so that none of it is taken for keys.
pub(super) fn background() -> Option<Background> {
    let is_light = background_color(QueryOptions::default()).ok()?.perceived_lightness() > 0.5;
    Some(if is_light { Background::Light } else { Background::Dark })
}

/// Stops the whole job, which may be a script that has started us, until the shell resumes it.
#[cfg(unix)]
pub(super) fn suspend() -> io::Result<()> {
    use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
    // The job that leads its terminal has no shell above it.
    if getsid(None)? == getpgrp() {
        return Ok(());
    }
    give_back();
    kill_current_process_group(Signal::STOP)?;
    take_over()
}

#[cfg(not(unix))]
pub(super) fn suspend() -> io::Result<()> {
    Ok(())
}

pub(super) fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture, cursor::Hide)?;
    // Old Windows consoles lack bracketed paste, and then pasting is just fast typing.
    execute!(io::stdout(), EnableBracketedPaste).ok();
    Ok(())
}

/// Errors are ignored: the terminal may be gone, and there is nobody left to tell.
pub(super) fn give_back() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let reset = SetAttribute(Attribute::Reset);
        execute!(io::stdout(), DisableBracketedPaste).ok();
        execute!(io::stdout(), DisableMouseCapture, reset, LeaveAlternateScreen, cursor::Show).ok();
        terminal::disable_raw_mode().ok();
    }
}

/// So that the message of a panic can be read.
pub(super) fn give_back_on_panic() {
    let previous_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        previous_hook(panic);
    }));
}
