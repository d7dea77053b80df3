//! How a command ends.

use std::process::ExitCode;

use super::console::tell;
use crate::source::Problem;
use crate::source::escape::visible;

pub(super) type Outcome = Result<(), Failure>;

/// Why a command does not exit with 0.
pub(super) enum Failure {
    /// Exit 1, with a message.
    Input(Problem),
    /// Exit 1: the result has been printed, and it is "no".
    Negative,
    /// Exit 2, as clap does for the mistakes that it finds.
    Usage(String),
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Failure {
        Failure::Input(problem)
    }
}

/// Prints any message that goes with the code.
pub(super) fn exit_code(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever closed the pipe has all that they wanted.
        Err(Failure::Input(problem)) if problem.is_cancelled() => ExitCode::SUCCESS,
        Err(Failure::Input(problem)) => {
            tell(&problem);
            ExitCode::FAILURE
        }
        Err(Failure::Negative) => ExitCode::FAILURE,
        Err(Failure::Usage(message)) => {
            tell(&format_args!("error: {}", visible(&message)));
            ExitCode::from(2)
        }
    }
}
