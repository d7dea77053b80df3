//! One match, a character at a time, as the table on the screen shows it.

use super::rule::{EOF, Entry, Preference, RuleId};
use super::scanner::{Dfa, State};
use crate::source::Result;

/// What the rules have become after one more character.
#[derive(Clone, Copy)]
pub(crate) struct Read {
    pub by: char,
    /// Where that character ends. [`EOF`] takes no room.
    pub end: usize,
    /// `None` once every rule is zeroable.
    pub state: Option<State>,
    /// What would be taken if the lexer stopped here.
    pub accepted: Option<Accepted>,
}

/// The latest point at which a rule was nullable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Accepted {
    /// The index of the [`Read`] after which it was.
    pub read: usize,
    /// The first such rule.
    pub rule: RuleId,
}

/// Reads from `start` for as long as the match is undecided. `dfa` has the rules of `entry`.
pub(crate) fn reads(dfa: &mut Dfa, entry: Entry, text: &str, start: usize) -> Result<Vec<Read>> {
    let end_of_file = if entry.reads_eof() { Some(EOF) } else { None };
    let mut reads = Vec::new();
    let mut state = dfa.start();
    let mut end = start;
    let mut accepted = None;
    for by in text[start..].chars().chain(end_of_file) {
        end = text.len().min(end + by.len_utf8());
        let Some(next) = dfa.next(state, by)? else {
            reads.push(Read { by, end, state: None, accepted });
            break;
        };
        state = next;
        if let Some(rule) = dfa.winner(state) {
            accepted = Some(Accepted { read: reads.len(), rule });
        }
        reads.push(Read { by, end, state: Some(state), accepted });
        if entry.preference == Preference::Shortest && accepted.is_some() {
            break;
        }
    }
    Ok(reads)
}
