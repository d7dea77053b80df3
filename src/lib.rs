//! whilst steps through a compiler in the terminal, forward and back.
//!
//! The library is there for the binary, and [`run`] is all of its public surface.
//! `docs/architecture.md` explains the layers, which are listed here from the top down.

mod cli;
mod tui;

mod gallery;
mod workspace;

mod files;
mod present;

mod timeline;

mod jvm;
mod lang;

mod lexer;
mod parser;

mod automata;
mod grammar;

mod regex;

mod host_language;
mod machine;

mod source;

mod index;
#[cfg(test)]
mod outside;
#[cfg(test)]
mod property;
mod recursion;
mod spelling;

/// Runs the command line of this process, and gives its exit code.
#[must_use]
pub fn run() -> std::process::ExitCode {
    cli::run()
}
