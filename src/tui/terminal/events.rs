//! Keys and signals, as messages from threads of their own, so that long work can look at them.

use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};

use crossterm::event::{self, Event};

use super::modes;

pub(super) enum Message {
    Terminal(Event),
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

fn read_keys(sender: &Sender<Message>) -> io::Result<()> {
    loop {
        sender.send(Message::Terminal(event::read()?)).map_err(io::Error::other)?;
    }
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
