//! The fast form of [longest match](super::longest_match), which a property test holds equal to it.
//!
//! Three things make it fast. The [`dfa`] derives nothing twice, [`dead_ends`] bound what is read
//! again after backing up, and [`fast`] runs through the stretches that need no backing up.

mod dead_ends;
mod dfa;
mod fast;

use super::rule::{EOF, RuleId, Taken};
use crate::regex::Regex;
use crate::source::{Result, Span, progress};
use dead_ends::Place;
use dfa::Effect;

pub(crate) use dead_ends::DeadEnds;
pub(crate) use dfa::{Dfa, State};

/// Cuts texts by longest match. Its only errors are a limit, and the user's stopping it.
pub(crate) struct Scanner {
    pub(super) dfa: Dfa,
}

impl Scanner {
    /// The rules come in priority order.
    pub fn new(rules: impl IntoIterator<Item = Regex>) -> Scanner {
        Scanner { dfa: Dfa::new(rules) }
    }

    /// Gives `emit` the index of the rule and the span of each token of `text`.
    /// The result is the offset at which no rule matches, if there is one.
    pub fn scan(
        &mut self,
        text: &str,
        mut emit: impl FnMut(usize, Span) -> Result<()>,
    ) -> Result<Option<usize>> {
        let mut dead_ends = DeadEnds::default();
        let mut slow_tokens = 0;
        let mut start = 0;
        while start < text.len() {
            // The fast path knows no dead ends, so it must keep out of what has been read before.
            if start >= dead_ends.furthest {
                start = fast::scan(&mut self.dfa, text, start, &mut emit)?;
            }
            slow_tokens += 1;
            progress::tick("lexing", slow_tokens, None)?;
            let Some(Taken { rule, end }) = self.longest_match(text, start, &mut dead_ends)? else {
                return Ok(Some(start));
            };
            emit(rule.index(), Span::new(start, end))?;
            start = end;
        }
        Ok(None)
    }

    /// The token that begins at `start`. It is never empty.
    pub fn longest_match(
        &mut self,
        text: &str,
        start: usize,
        dead_ends: &mut DeadEnds,
    ) -> Result<Option<Taken>> {
        self.longest_where(text, start, dead_ends, |_| true)
    }

    /// The same where each byte is a character, and [`EOF`] follows the last.
    #[inline]
    pub fn longest_in_bytes(
        &mut self,
        bytes: &[u8],
        start: usize,
        dead_ends: &mut DeadEnds,
    ) -> Result<Option<Taken>> {
        // Most tokens need no backing up, and only moves that are in the table.
        if start >= dead_ends.furthest {
            let mut state = self.dfa.start();
            for (end, &byte) in (start..).zip(&bytes[start..]) {
                let step = self.dfa.look_up(state, byte);
                match step.effect {
                    Effect::GoOn => state = step.to,
                    Effect::Emit => {
                        return Ok(Some(Taken { rule: RuleId::new(step.rule.into()), end }));
                    }
                    Effect::Slow => break,
                }
            }
        }
        let characters = bytes[start..].iter().map(|&byte| char::from(byte)).chain([EOF]);
        self.longest_of(characters.zip(start + 1..), start, dead_ends, |_| true)
    }

    pub(super) fn longest_where(
        &mut self,
        text: &str,
        start: usize,
        dead_ends: &mut DeadEnds,
        may_end: impl Fn(usize) -> bool,
    ) -> Result<Option<Taken>> {
        let characters =
            text[start..].char_indices().map(|(offset, c)| (c, start + offset + c.len_utf8()));
        self.longest_of(characters, start, dead_ends, may_end)
    }

    /// Reads the characters, each with its end, until all rules are dead. Then it backs up to the
    /// last offset at which one was nullable and `may_end` agreed.
    fn longest_of(
        &mut self,
        characters: impl Iterator<Item = (char, usize)>,
        mut from: usize,
        dead_ends: &mut DeadEnds,
        may_end: impl Fn(usize) -> bool,
    ) -> Result<Option<Taken>> {
        let mut state = self.dfa.start();
        let mut longest = None;
        let mut passed_since_longest = Vec::new();
        for (c, end) in characters {
            let Some(next) = self.dfa.next(state, c)? else { break };
            state = next;
            dead_ends.furthest = dead_ends.furthest.max(end);
            if let Some(rule) = self.dfa.winner(state)
                && may_end(end)
            {
                longest = Some(Taken { rule, end });
                passed_since_longest.clear();
            } else if let Some(place) = Place::after_move(state, from, end) {
                if dead_ends.contains(place) {
                    break;
                }
                passed_since_longest.push(place);
            }
            from = end;
        }
        dead_ends.add(passed_since_longest)?;
        Ok(longest)
    }
}
