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
        let mut alive = Some(state);
        for unit in units(by, entry) {
            alive = alive.map_or(Ok(None), |state| dfa.next(state, unit))?;
            if let Some(rule) = alive.and_then(|state| dfa.winner(state)) {
                accepted = Some(Accepted { read: reads.len(), rule });
            }
        }
        reads.push(Read { by, end, state: alive, accepted });
        let Some(next) = alive else { break };
        state = next;
        if entry.preference == Preference::Shortest && accepted.is_some() {
            break;
        }
    }
    Ok(reads)
}

/// What the rules of `entry` take a character for: itself, or its bytes.
fn units(c: char, entry: Entry) -> impl Iterator<Item = char> {
    let is_whole = c == EOF || !entry.reads_eof();
    let mut bytes = [0; char::MAX.len_utf8()];
    let length = if is_whole { 0 } else { c.encode_utf8(&mut bytes).len() };
    bytes.into_iter().take(length).map(char::from).chain(Some(c).filter(|_| is_whole))
}
