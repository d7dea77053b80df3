//! Longest match for one token, a character at a time, as the table on screen shows it.

use super::Entry;
use super::ocamllex::EOF;
use super::scanner::{Scanner, State};
use crate::source::Result;

/// What the rules have become after one more character.
#[derive(Clone, Copy)]
pub(crate) struct Read {
    pub by: char,
    /// Where that character ends.
    pub end: usize,
    /// `None` once every rule is zeroable.
    pub state: Option<State>,
    /// The last read so far after which a rule was nullable, and the first such rule.
    pub accepted: Option<(usize, usize)>,
}

pub(crate) fn reads(
    scanner: &mut Scanner,
    entry: &Entry,
    text: &str,
    start: usize,
) -> Result<Vec<Read>> {
    let chars = text[start..].char_indices().map(|(offset, c)| (c, start + offset + c.len_utf8()));
    let end_of_file = entry.name.map(|_| (EOF, text.len()));
    let (mut reads, mut state, mut accepted) = (Vec::new(), scanner.start(), None);
    for (by, end) in chars.chain(end_of_file) {
        let next = scanner.next(state, by)?;
        let winner = next.and_then(|next| scanner.winner(next));
        accepted = winner.map(|rule| (reads.len(), rule)).or(accepted);
        reads.push(Read { by, end, state: next, accepted });
        match next {
            Some(next) if !(entry.shortest && winner.is_some()) => state = next,
            _ => break,
        }
    }
    Ok(reads)
}
