//! Keys and signals, as messages from threads of their own, so that long work can look at them.

use std::io::{self, Write};
use std::sync::mpsc::{Receiver, Sender, channel};

use crossterm::event::{self, Event, KeyModifiers};

pub(super) enum Message {
    Terminal(Event),
    Background {
        is_light: bool,
    },
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has the signal"))]
    Suspend,
    Gone,
}

/// Signals are caught before `take_over` and keys read after it, so that the terminal is never left raw.
pub(super) fn listen(take_over: impl FnOnce() -> io::Result<()>) -> io::Result<Receiver<Message>> {
    let (sender, receiver) = channel();
    #[cfg(unix)]
    listen_for_signals(sender.clone())?;
    take_over()?;
    std::thread::spawn(move || {
        read_keys(&sender).ok();
        sender.send(Message::Gone).ok();
    });
    Ok(receiver)
}

/// Asks the terminal for its background colour. Nothing waits for the answer: it comes among the keys, or never.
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
                match is_light(&read_answer()?) {
                    Some(is_light) => Message::Background { is_light },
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
    while event::poll(std::time::Duration::from_millis(200))?
        && let Event::Key(key) = event::read()?
        && (key.modifiers - KeyModifiers::SHIFT).is_empty()
    {
        answer.extend(key.code.as_char());
    }
    Ok(answer)
}

/// Reads `11;rgb:ffff/ffff/ffff`.
fn is_light(answer: &str) -> Option<bool> {
    let channels = answer
        .strip_prefix("11;")?
        .split_once(':')?
        .1
        .split('/')
        .map(|channel| u32::from_str_radix(channel.get(..1)?, 16).ok());
    Some(
        channels
            .zip([3, 6, 1])
            .map(|(level, weight)| Some(level? * weight))
            .sum::<Option<u32>>()?
            >= 80,
    )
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
                super::give_back();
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
