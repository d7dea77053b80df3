//! Recursion on users' nesting that cannot overflow the stack.

/// More bytes than any one level needs.
const HEADROOM: usize = 128 << 10;
const NEW_STACK: usize = 4 << 20;

/// Runs one level of a recursion over a term, growing the stack when it runs low.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(HEADROOM, NEW_STACK, level)
}
