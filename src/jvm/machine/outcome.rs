//! How an op outside the fast loop can end.

use crate::source::Problem;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Done,
    /// For input.
    Waiting,
}

/// The error for what a real JVM would throw. The machine has no exceptions to catch.
#[cold]
pub(super) fn thrown(message: &str, exception: &str) -> Problem {
    Problem::new(message).hint(format!("a real JVM throws {exception} here"))
}
