//! The program in a pseudo-terminal, with a model of the screen that it draws.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Session {
    pub terminal: Box<dyn MasterPty + Send>,
    pub child: Box<dyn Child + Send + Sync>,
    pub model: vt100::Parser,
    /// Everything that the program has written.
    pub written: Vec<u8>,
    /// What it writes, with the time at which that arrived.
    pub output: Receiver<(Instant, Vec<u8>)>,
    keyboard: Keyboard,
    /// Where the program keeps unsaved edits, unless the test names a place.
    _state: tempfile::TempDir,
}

type Keyboard = Arc<Mutex<Box<dyn Write + Send>>>;

/// The variable that holds the terminal's answer about its background. It pauses at each `|`.
pub const BACKGROUND: &str = "BACKGROUND_ANSWER";

/// Every terminal says what kind it is, and some first say what colour they have.
fn answer_queries(written: &[u8], background: &str, keyboard: &Keyboard) {
    if written.windows(3).any(|bytes| bytes == b"\x1b[c") {
        for (index, piece) in format!("{background}\x1b[?62c").split('|').enumerate() {
            std::thread::sleep(Duration::from_millis(if index == 0 { 0 } else { 300 }));
            keyboard.lock().unwrap().write_all(piece.as_bytes()).ok();
        }
    }
}

impl Session {
    pub fn start(
        command: &[&str],
        variables: &[(&str, &str)],
        (cols, rows): (u16, u16),
    ) -> Session {
        let pair = portable_pty::native_pty_system()
            .openpty(PtySize { rows, cols, ..PtySize::default() })
            .unwrap();
        let mut builder = CommandBuilder::from_argv(command.iter().map(Into::into).collect());
        builder.cwd(env!("CARGO_MANIFEST_DIR"));
        for name in ["NO_COLOR", "COLORTERM", "COLORFGBG"] {
            builder.env_remove(name);
        }
        builder.env("TERM", "xterm-256color");
        let state = tempfile::tempdir().unwrap();
        builder.env("XDG_STATE_HOME", state.path());
        for (name, value) in variables {
            builder.env(name, value);
        }
        let child = pair.slave.spawn_command(builder).unwrap();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = channel();
        let keyboard = Arc::new(Mutex::new(pair.master.take_writer().unwrap()));
        let answerer = keyboard.clone();
        let background =
            variables.iter().find(|own| own.0 == BACKGROUND).map_or("", |own| own.1).to_owned();
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                answer_queries(&buffer[..length], &background, &answerer);
                sender.send((Instant::now(), buffer[..length].to_vec())).ok();
            }
        });
        Session {
            keyboard,
            _state: state,
            terminal: pair.master,
            child,
            model: vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0),
            written: Vec::new(),
            output,
        }
    }

    /// Does the terminal pass on each key at once, and not a line at a time?
    #[cfg(unix)]
    pub fn is_raw(&self) -> bool {
        // The type of the flags is another crate's, so a flag is looked for by its name.
        let flags = self.terminal.get_termios().unwrap().local_flags;
        flags.iter_names().all(|(name, _)| name != "ICANON")
    }

    pub fn send(&mut self, keys: &str) -> &mut Session {
        self.keyboard.lock().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Gives the time at which the screen came to be as wanted.
    #[track_caller]
    pub fn until(&mut self, is_wanted: impl Fn(&vt100::Screen) -> bool) -> Instant {
        let mut arrived = Instant::now();
        let deadline = arrived + PATIENCE;
        while !is_wanted(self.model.screen()) {
            let Ok((time, bytes)) =
                self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()))
            else {
                panic!("the screen stayed at\n{}", self.model.screen().contents());
            };
            self.model.process(&bytes);
            self.written.extend(bytes);
            arrived = time;
        }
        arrived
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Session {
        self.until(|screen| screen.contents().contains(text));
        self
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
