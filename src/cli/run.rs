//! `run`.

use std::env;
use std::ffi::OsStr;

use super::arguments::{Engine, ProgramChoices};
use super::console::{Standard, warn};
use super::outcome::Outcome;
use super::programs::{compiled, program, read, read_program};
use crate::files;
use crate::files::Origin;
use crate::lang::interpret::Interpreter;
use crate::machine::{Halt, Machine};
use crate::present::subject::Subject;
use crate::source::{Result, Source, progress};
use crate::timeline::execution;
use crate::timeline::program::class_name;
use crate::workspace::class_path::Folders;
use crate::workspace::subject_of;

pub(super) fn run(
    file: Origin,
    engine: Engine,
    choices: &ProgramChoices,
    input: Option<String>,
    class_path: Option<&OsStr>,
) -> Outcome {
    let is_named_listing = matches!(subject_of(file.path), Ok(Subject::Listing));
    let source = if is_named_listing { read(file)? } else { read_program(file)? };
    let ran = if is_named_listing || is_piped_listing(&source) {
        let folders =
            Folders::new(Some(file.path), class_path.into_iter().flat_map(env::split_paths));
        let jvm = execution::load(&source, &folders)?;
        warn(&jvm.verified.warnings);
        execute(&jvm, input)
    } else if engine == Engine::Jvm {
        let class = class_name(&source.name).name;
        execute(&compiled(&source, choices, &class)?.machine(&source)?, input)
    } else {
        let program = program(&source, choices, Engine::Ast)?;
        execute(&Interpreter::new(program, choices.newline), input)
    };
    ran.map_err(|problem| problem.within(&source).into())
}

/// Standard input has no name to go by, but every listing declares its class.
fn is_piped_listing(source: &Source) -> bool {
    source.name == files::STANDARD_INPUT
        && source.text.lines().any(|line| line.starts_with(".class "))
}

fn execute<M: Machine>(machine: &M, input: Option<String>) -> Result<()> {
    /// Output shows at least once in this many steps, which is some milliseconds.
    const FUEL: u64 = 1 << 22;
    let mut state = machine.start();
    let mut console = Standard::new(input);
    loop {
        let halt = machine.advance(&mut state, FUEL, None, &mut console);
        // What was written before an error comes before its message.
        console.flush()?;
        if halt? == Halt::Finished {
            return Ok(());
        }
        progress::report("steps run", M::clock(&state).steps, None)?;
    }
}
