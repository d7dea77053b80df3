//! Recursion on users' nesting that cannot overflow the stack.

/// Runs one level of a recursion over a term, growing the stack when it runs low.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, level)
}
