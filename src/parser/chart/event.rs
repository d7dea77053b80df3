//! What a run can record of itself.

use crate::parser::forest::{CallId, NodeId};

/// One thing that a parser did. Each names the sequence in which it happened.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// A nonterminal's parser starts, and tries its alternatives.
    Alternative(CallId),
    /// It has been started at this place before, so the sequence waits for the same results.
    Remembered { sequence: NodeId, call: CallId },
    /// A terminal's parser looks at the next token.
    Atomic { sequence: NodeId, matched: bool },
    /// A sequence takes a result of its latest part, and goes on with that result's rest.
    Sequence(NodeId),
    /// A finished sequence becomes a result.
    Action { sequence: NodeId, result: NodeId },
}
