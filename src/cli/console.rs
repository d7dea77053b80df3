//! Standard input, output and error, with a line of progress that keeps out of their way.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, BufRead, BufWriter, IsTerminal, Read, StdoutLock, Write};
use std::time::{Duration, Instant};

use crate::machine::{Console, Input, Stream};
use crate::source::{Problem, Result, Severity, encoding, progress};

/// Progress shows after this long without other output, and then this often.
const PATIENCE: Duration = Duration::from_millis(700);
const INTERVAL: Duration = Duration::from_millis(100);

/// Output is gathered up to this many bytes.
const BUFFER_SIZE: usize = 1 << 16;

// Global, as standard error is, so that whatever prints can clear the line of progress first.
thread_local! {
    /// When progress may next be shown. Never, while a program's unfinished line is there.
    static DUE: Cell<Option<Instant>> = const { Cell::new(None) };
    /// Whether a line of progress is on the terminal.
    static SHOWN: Cell<bool> = const { Cell::new(false) };
}

/// Where standard error is a terminal. Ctrl-C is what stops the work.
pub(super) fn show_progress() {
    if io::stderr().is_terminal() {
        clear_progress();
        progress::watch(Some(Box::new(|progress| {
            if DUE.get().is_some_and(|due| Instant::now() >= due) {
                DUE.set(Some(Instant::now() + INTERVAL));
                SHOWN.set(write!(io::stderr(), "\r{progress}   Ctrl-C stops\x1b[K").is_ok());
            }
            true
        })));
    }
}

pub(super) fn clear_progress() {
    DUE.set(Some(Instant::now() + PATIENCE));
    if SHOWN.take() {
        write!(io::stderr(), "\r\x1b[K").ok();
    }
}

/// A message on standard error. If even that cannot be written, there is nobody to tell.
pub(super) fn tell(message: &impl Display) {
    clear_progress();
    io::stderr().write_all(format!("{message}\n").as_bytes()).ok();
}

/// The first few warnings.
pub(super) fn warn(warnings: &[Problem]) {
    const MOST: usize = 20;
    for warning in warnings.iter().take(MOST) {
        tell(warning);
    }
    if warnings.len() > MOST {
        tell(&format_args!("and {} more warnings", warnings.len() - MOST));
    }
}

fn unreadable(error: &io::Error) -> Problem {
    Problem::new(format!("cannot read the input: {}", error.kind()))
}

fn unwritable(error: &io::Error) -> Problem {
    let problem = Problem::new(format!("cannot write the output: {}", error.kind()));
    if error.kind() == io::ErrorKind::BrokenPipe {
        problem.with_severity(Severity::Cancelled)
    } else {
        problem
    }
}

pub(super) fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    print_with(|out| out.write_all(bytes.as_ref()))
}

pub(super) fn print_with(
    write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>,
) -> Result<()> {
    clear_progress();
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(|error| unwritable(&error))
}

/// The console of a program that is run without the screen.
pub(super) struct Standard {
    /// The latest input, which begins at offset `start`.
    chunk: Vec<u8>,
    start: usize,
    /// Whether that is all the input that there is.
    is_last: bool,
    output: Vec<u8>,
}

impl Standard {
    /// With no `input`, standard input is read.
    pub fn new(input: Option<String>) -> Standard {
        Standard {
            is_last: input.is_some(),
            chunk: input.map(|text| (text + "\n").into()).unwrap_or_default(),
            start: 0,
            output: Vec::new(),
        }
    }

    pub fn flush(&mut self) -> Result<()> {
        let Some(&last) = self.output.last() else { return Ok(()) };
        print(std::mem::take(&mut self.output))?;
        if last != b'\n' && io::stdout().is_terminal() {
            DUE.set(None);
        }
        Ok(())
    }

    /// Waits for more of standard input, which begins at `offset`.
    fn read_chunk(&mut self, offset: usize) -> Result<()> {
        clear_progress();
        self.flush()?;
        let mut input = io::stdin().lock();
        let mut chunk = input.fill_buf().map_err(|error| unreadable(&error))?.to_vec();
        input.consume(chunk.len());
        self.is_last = chunk.is_empty();
        // No keyboard sends a byte-order mark, so this is a file, and can be decoded whole.
        if offset == 0 && encoding_rs::Encoding::for_bom(&chunk).is_some() {
            input.read_to_end(&mut chunk).map_err(|error| unreadable(&error))?;
            chunk = encoding::decode(chunk, None)?.text.into_bytes();
            self.is_last = true;
        }
        self.chunk = chunk;
        self.start = offset;
        Ok(())
    }
}

impl Console for Standard {
    fn read(&mut self, offset: usize) -> Result<Input> {
        if offset - self.start == self.chunk.len() && !self.is_last {
            self.read_chunk(offset)?;
        }
        Ok(match self.chunk.get(offset - self.start) {
            Some(&byte) => Input::Byte(byte),
            None => Input::Ended,
        })
    }

    fn write(&mut self, _: usize, stream: Stream, text: &str) -> Result<()> {
        if stream == Stream::Err {
            self.flush()?;
            return io::stderr().write_all(text.as_bytes()).map_err(|error| unwritable(&error));
        }
        self.output.extend_from_slice(text.as_bytes());
        if self.output.len() >= BUFFER_SIZE { self.flush() } else { Ok(()) }
    }
}
