//! What the interpreter and the JVM have in common: they run in steps, and talk to a console.

use fixedbitset::FixedBitSet;

use crate::source::{Result, limits};

/// What a console has at some offset of its input.
pub(crate) enum Input {
    Byte(u8),
    Ended,
    /// Nobody has typed it yet.
    Awaited,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Out,
    Err,
}

/// Reads and writes name their offset, so that a step can be run again without doing them twice.
pub(crate) trait Console {
    fn read(&mut self, offset: usize) -> Result<Input>;
    fn write(&mut self, offset: usize, stream: Stream, text: &str) -> Result<()>;
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Clock {
    pub steps: u64,
    /// The steps that begin a statement. An interpreter and the compiled code count these alike,
    /// so that a place in one run can be found in the other.
    pub statements: u64,
    /// Bytes of input.
    pub read: usize,
    /// Bytes of output, to either stream.
    pub written: usize,
}

/// Why a machine stopped. After an error it stands just before the step that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    OutOfFuel,
    Breakpoint,
    NeedsInput,
    Finished,
}

/// A program that is ready to run. All that a run changes is in its state, which can be copied.
pub(crate) trait Machine {
    type State: Clone;

    fn start(&self) -> Self::State;

    /// Takes up to `fuel` steps, but none at a place in `breakpoints`.
    /// Each machine numbers the places of its program in its own way.
    fn advance(
        &self,
        state: &mut Self::State,
        fuel: u64,
        breakpoints: Option<&FixedBitSet>,
        console: &mut dyn Console,
    ) -> Result<Halt>;

    fn clock(state: &Self::State) -> Clock;

    /// About how many bytes a copy of the state takes.
    fn weight(state: &Self::State) -> usize;
}

/// A console that keeps all input and output.
#[derive(Default)]
pub(crate) struct Tape {
    pub input: String,
    /// No more input will come.
    pub closed: bool,
    pub output: String,
}

impl Console for Tape {
    fn read(&mut self, offset: usize) -> Result<Input> {
        Ok(match self.input.as_bytes().get(offset) {
            Some(&byte) => Input::Byte(byte),
            None if self.closed => Input::Ended,
            None => Input::Awaited,
        })
    }

    fn write(&mut self, offset: usize, _: Stream, text: &str) -> Result<()> {
        // An earlier offset belongs to a step that is being run again.
        if offset == self.output.len() {
            limits::KEPT_OUTPUT.check(offset + text.len())?;
            self.output.push_str(text);
        }
        Ok(())
    }
}

/// Runs to the end on `input`, and gives the standard output and whether all went well.
#[cfg(test)]
pub(crate) fn outcome<M: Machine>(machine: &M, input: &str) -> (String, bool) {
    struct OutOnly(Tape);
    impl Console for OutOnly {
        fn read(&mut self, offset: usize) -> Result<Input> {
            self.0.read(offset)
        }

        fn write(&mut self, _: usize, stream: Stream, text: &str) -> Result<()> {
            if stream == Stream::Out {
                self.0.output.push_str(text);
            }
            Ok(())
        }
    }
    let mut console = OutOnly(Tape { input: input.into(), closed: true, output: String::new() });
    let halt = machine.advance(&mut machine.start(), u64::MAX, None, &mut console);
    (console.0.output, halt.is_ok())
}
