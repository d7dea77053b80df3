//! The scanner's fast path, for the stretches of text in which it never has to back up.
//!
//! Each move has to wait for the one before it. So two blocks are read at once, the second from
//! the start of a line and on the guess that the line end before it was whitespace. A wrong guess
//! is found out when the first block gets there, and costs only time.

use super::dfa::{Dfa, Effect, State};
use crate::source::{Result, Span, progress};

/// Offsets into a block fit a byte.
const BLOCK: usize = 255;

const BYTES_BETWEEN_REPORTS: usize = 1 << 20;

/// The end of a token in a block.
#[derive(Clone, Copy, Default)]
struct End {
    rule: u16,
    offset: u8,
}

/// Any `u8` is an index, so the inner loop checks no bound here.
type Ends = [End; BLOCK + 1];

/// How far the reading of a block has come.
#[derive(Clone, Copy)]
struct Lane {
    state: State,
    /// The number of bytes read.
    read: usize,
    /// The number of tokens that have ended.
    found: u8,
}

/// Emits the tokens from `start` on. Gives the start of the first one that needs backing up or
/// that ends the text, which is left to the caller.
pub(super) fn scan(
    dfa: &mut Dfa,
    text: &str,
    mut start: usize,
    emit: &mut impl FnMut(usize, Span) -> Result<()>,
) -> Result<usize> {
    let mut state = dfa.start();
    let mut at = start;
    let mut ends = [[End::default(); BLOCK + 1]; 2];
    // If no token begins with a line end, any guess will do.
    let guess = dfa.next(state, '\n')?.unwrap_or(state);
    while at < text.len() {
        let before = at;
        let blocks = next_blocks(&text.as_bytes()[at..]);
        let lanes = scan_blocks(dfa, blocks, [state, guess], &mut ends);
        let guessed_right = lanes[0].read == blocks[0].len() && lanes[0].state == guess;
        let good_lanes = if guessed_right { 2 } else { 1 };
        for (lane, ends) in lanes.iter().zip(&ends).take(good_lanes) {
            for &End { rule, offset } in &ends[..lane.found.into()] {
                let end = at + usize::from(offset);
                emit(rule.into(), Span::new(start, end))?;
                start = end;
            }
            state = lane.state;
            at += lane.read;
        }
        if at / BYTES_BETWEEN_REPORTS != before / BYTES_BETWEEN_REPORTS {
            progress::report("lexing", at as u64, Some(text.len() as u64))?;
        }

        // The lane may have stopped at a move that is new, or at a character of several bytes.
        let Some(c) = text[at..].chars().next() else { break };
        let step = dfa.move_on(state, c)?;
        match step.effect {
            Effect::GoOn => {}
            Effect::Emit => {
                emit(step.rule.into(), Span::new(start, at))?;
                start = at;
            }
            Effect::Slow => break,
        }
        state = step.to;
        at += c.len_utf8();
    }
    Ok(start)
}

/// The first block ends with a line, if one ends within reach. The second is no longer than it.
#[inline]
fn next_blocks(bytes: &[u8]) -> [&[u8]; 2] {
    let window = &bytes[..bytes.len().min(BLOCK)];
    let length = memchr::memrchr(b'\n', window).map_or(window.len(), |line_end| line_end + 1);
    let (first, rest) = bytes.split_at(length);
    [first, &rest[..rest.len().min(length)]]
}

/// Reads each block up to the first byte that needs the slow path.
/// Nearly all the time of lexing is spent here: measure any change to the shape of these loops.
#[inline(never)]
fn scan_blocks(
    dfa: &Dfa,
    blocks: [&[u8]; 2],
    states: [State; 2],
    [first_ends, second_ends]: &mut [Ends; 2],
) -> [Lane; 2] {
    let [mut first, mut second] = states.map(|state| Lane { state, read: 0, found: 0 });
    let advance = |lane: &mut Lane, byte: u8, ends: &mut Ends| {
        let step = dfa.look_up(lane.state, byte);
        if step.effect == Effect::Slow {
            return false;
        }
        // Every byte writes an end, and only a real one is kept:
        // a branch here would be mispredicted for each token.
        ends[usize::from(lane.found)] = End { rule: step.rule, offset: lane.read as u8 };
        *lane = Lane { state: step.to, read: lane.read + 1, found: lane.found + step.effect as u8 };
        true
    };
    blocks[0].iter().zip(blocks[1]).all(|(&one, &other)| {
        advance(&mut first, one, first_ends) && advance(&mut second, other, second_ends)
    });
    blocks[0][first.read..].iter().all(|&byte| advance(&mut first, byte, first_ends));
    [first, second]
}
