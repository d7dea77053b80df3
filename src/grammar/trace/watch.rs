//! Spots a parser that will never read again, as a cycle or left recursion can make it.
//!
//! Between two tokens the lookahead is fixed, so what a parser does depends on its stack alone.
//! If the same thing comes on top again, with all that mattered to it unchanged, it always will.

use crate::grammar::Nonterminal;
use crate::grammar::lr::LrState;

/// What picks the row of the table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Top {
    State(LrState),
    Nonterminal(Nonterminal),
}

struct Sighting {
    top: Top,
    depth: u32,
    /// Would it be a loop to meet the same top higher up the stack?
    counts_higher_up: bool,
}

/// What has been on top of the stack since the last token, and has not been dug under since.
#[derive(Default)]
pub(super) struct LoopWatch {
    /// In order of depth.
    seen: Vec<Sighting>,
}

impl LoopWatch {
    pub fn forget(&mut self) {
        self.seen.clear();
    }

    /// Notes what is on top of a stack of this depth, and tells whether that closes a loop.
    pub fn repeats(&mut self, top: Top, depth: u32) -> bool {
        self.seen.truncate(self.seen.partition_point(|seen| seen.depth <= depth));

        // An LR parser looks below the top when it reduces, so a state that has been replaced
        // says nothing of what happens higher up. A predictive parser never looks below the top.
        if let Top::State(_) = top {
            for replaced in self.seen.iter_mut().rev().take_while(|seen| seen.depth == depth) {
                replaced.counts_higher_up = false;
            }
        }

        let closes_loop =
            |seen: &Sighting| seen.top == top && (seen.depth == depth || seen.counts_higher_up);
        let repeats = self.seen.iter().any(closes_loop);
        self.seen.push(Sighting { top, depth, counts_higher_up: true });
        repeats
    }
}
