//! The methods of Java's library, run against a [`Console`].

use super::Jvm;
use super::outcome::{Outcome, thrown};
use super::state::{NULL, Reference, State};
use crate::jvm::library::{Builtin, Printed, SystemField};
use crate::machine::{Console, Input, Stream};
use crate::source::{Problem, Result};

/// What `read` gives once the input is over.
const END_OF_INPUT: i32 = -1;
/// A program that has been told this often that its input is over is taken to hang.
const MOST_READS_PAST_END: u32 = 1000;

impl Jvm {
    /// The receiver, if there is one, and the arguments lie in the cells from `at`.
    pub(super) fn call_builtin(
        &self,
        state: &mut State,
        builtin: Builtin,
        at: usize,
        console: &mut dyn Console,
    ) -> Result<Outcome> {
        if builtin.receiver().is_some() && state.cells[at] == NULL {
            return Err(thrown("a method is called on null", "NullPointerException"));
        }
        match builtin {
            Builtin::Print(what) => {
                let text = self.printed(what, &state.cells[at + 1..]);
                write(state, at, &text, console)?;
            }
            Builtin::PrintLine(what) => {
                let text = self.printed(what, &state.cells[at + 1..]) + "\n";
                write(state, at, &text, console)?;
            }
            Builtin::Flush => {}
            Builtin::Read => return read(state, at, console),
            Builtin::Exit => exit(state, state.cells[at])?,
        }
        Ok(Outcome::Done)
    }

    fn printed(&self, what: Printed, arguments: &[i32]) -> String {
        match what {
            Printed::Nothing => String::new(),
            Printed::Int => arguments[0].to_string(),
            // Java prints `?` for half of a surrogate pair.
            Printed::Char => char::from_u32((arguments[0] as u16).into()).unwrap_or('?').into(),
            Printed::Boolean => (arguments[0] != 0).to_string(),
            Printed::Text => match Reference::in_cell(arguments[0]) {
                Reference::Text(index) => self.code.texts[index].to_string(),
                _ => "null".into(),
            },
        }
    }
}

fn write(state: &mut State, receiver: usize, text: &str, console: &mut dyn Console) -> Result<()> {
    let stream = match Reference::in_cell(state.cells[receiver]) {
        Reference::Stream(SystemField::Err) => Stream::Err,
        _ => Stream::Out,
    };
    console.write(state.clock.written, stream, text)?;
    state.clock.written += text.len();
    Ok(())
}

fn read(state: &mut State, result: usize, console: &mut dyn Console) -> Result<Outcome> {
    match console.read(state.clock.read)? {
        Input::Awaited => return Ok(Outcome::Waiting),
        Input::Byte(byte) => {
            state.cells[result] = byte.into();
            state.clock.read += 1;
        }
        Input::Ended if state.reads_past_end < MOST_READS_PAST_END => {
            state.cells[result] = END_OF_INPUT;
            state.reads_past_end += 1;
        }
        Input::Ended => {
            return Err(Problem::new("the program keeps reading after the input has ended").hint(
                "read() gives -1 from then on, so a real JVM hangs; \
                 does the loop stop at -1, and at a newline (10) as well as a CR (13)?",
            ));
        }
    }
    Ok(Outcome::Done)
}

fn exit(state: &mut State, status: i32) -> Result<()> {
    if status != 0 {
        return Err(Problem::new(format!("the program stops with System.exit({status})")));
    }
    state.is_finished = true;
    Ok(())
}
