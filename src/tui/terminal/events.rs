//! Keys and signals, as messages from threads of their own, so that long work can look at them.

use std::io::{self, Write};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use crossterm::event::{self, Event, KeyModifiers};

use super::modes;
use crate::tui::theme::Background;

/// The longest pause within the terminal's answer to a question.
const ANSWER_PAUSE: Duration = Duration::from_millis(200);

pub(super) enum Message {
    Terminal(Event),
    Background(Background),
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has the signal"))]
    Suspend,
    Gone,
}

/// Signals are caught before the terminal is taken over, so that it is never left raw.
pub(super) fn take_over_and_listen() -> io::Result<Receiver<Message>> {
    let (sender, receiver) = channel();
    #[cfg(unix)]
    listen_for_signals(sender.clone())?;
    modes::take_over().inspect_err(|_| modes::give_back())?;
    std::thread::spawn(move || {
        read_keys(&sender).ok();
        sender.send(Message::Gone).ok();
    });
    Ok(receiver)
}

/// Asks the terminal for its background colour. Nothing waits for the answer: it comes among the
/// keys, or never.
pub(super) fn ask_for_background() {
    let understands =
        cfg!(unix) && !matches!(std::env::var("TERM").as_deref(), Ok("linux" | "dumb"));
    if understands {
        io::stdout().write_all(b"\x1b]11;?\x1b\\").ok();
    }
}

fn read_keys(sender: &Sender<Message>) -> io::Result<()> {
    loop {
        let message = match event::read()? {
            Event::Key(key) if key.code.is_char(']') && key.modifiers == KeyModifiers::ALT => {
                match background(&read_answer()?) {
                    Some(background) => Message::Background(background),
                    None => continue,
                }
            }
            event => Message::Terminal(event),
        };
        sender.send(message).map_err(io::Error::other)?;
    }
}

/// The answer reaches us as Alt-], plain keys, and then Alt-\ or Ctrl-G.
fn read_answer() -> io::Result<String> {
    let mut answer = String::new();
    while event::poll(ANSWER_PAUSE)?
        && let Event::Key(key) = event::read()?
        && (key.modifiers - KeyModifiers::SHIFT).is_empty()
    {
        answer.extend(key.code.as_char());
    }
    Ok(answer)
}

/// Reads `11;rgb:ffff/ffff/ffff`.
fn background(answer: &str) -> Option<Background> {
    /// How much red, green and blue add to brightness, in tenths.
    const WEIGHTS: [u32; 3] = [3, 6, 1];
    /// Half of 16 levels, in tenths.
    const HALF_BRIGHT: u32 = 80;

    let (_, channels) = answer.strip_prefix("11;")?.split_once(':')?;
    let mut brightness = 0;
    for (channel, weight) in channels.split('/').zip(WEIGHTS) {
        // A channel has from one to four digits, and the first is exact enough.
        brightness += weight * channel.chars().next()?.to_digit(16)?;
    }
    Some(if brightness >= HALF_BRIGHT { Background::Light } else { Background::Dark })
}

#[cfg(unix)]
fn listen_for_signals(sender: Sender<Message>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    std::thread::spawn(move || {
        for signal in &mut signals {
            if signal == SIGTSTP {
                sender.send(Message::Suspend).ok();
            } else {
                // Holding the lock keeps the main thread from drawing on the restored screen.
                let _output = io::stdout().lock();
                modes::give_back();
                // As a shell reports death by a signal.
                std::process::exit(128 + signal);
            }
        }
    });
    Ok(())
}

/// Returns when the shell has resumed the program.
pub(super) fn suspend() {
    #[cfg(unix)]
    signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP).ok();
}
