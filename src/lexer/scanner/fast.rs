//! The scanner's fast path, for the stretches of text in which it never has to back up.
//!
//! Each move has to wait for the one before it. So two blocks are read at once, the second from
//! the start of a line and on the guess that the line end before it was whitespace. A wrong guess
//! is found out when the first block gets there, and costs only time.

use super::{EMIT, GO_ON, SLOW, Scanner, State};
use crate::source::{Result, Span, progress};

/// Offsets into a block fit a byte.
const BLOCK: usize = 255;

/// The rule and the end of each token in a block.
type Ends = [(u16, u8); BLOCK + 1];

/// How far the reading of a block has come.
#[derive(Clone, Copy)]
struct Lane {
    state: State,
    read: usize,
    found: u8,
}

impl Scanner {
    /// Gives the start of the first token that needs backing up or that ends the text.
    pub(super) fn scan_without_backing_up(
        &mut self,
        text: &str,
        mut start: usize,
        emit: &mut impl FnMut(usize, Span) -> Result<()>,
    ) -> Result<usize> {
        let (mut state, mut at, mut ends) = (self.start, start, [[(0, 0); BLOCK + 1]; 2]);
        let guess = self.next(self.start, '\n')?.unwrap_or(self.start);
        let mut finish = |rule: u16, end: usize| {
            emit(rule.into(), Span::new(std::mem::replace(&mut start, end), end))
        };
        while at < text.len() {
            let (rest, before) = (&text.as_bytes()[at..], at);
            let window = &rest[..rest.len().min(BLOCK)];
            let (first, rest) = rest.split_at(
                memchr::memrchr(b'\n', window).map_or(window.len(), |line_end| line_end + 1),
            );
            let lanes = self.scan_blocks(
                [first, &rest[..rest.len().min(first.len())]],
                [state, guess],
                &mut ends,
            );
            let guessed_right = lanes[0].read == first.len() && lanes[0].state == guess;
            for (lane, ends) in lanes.iter().zip(&ends).take(1 + usize::from(guessed_right)) {
                ends[..lane.found.into()]
                    .iter()
                    .try_for_each(|&(rule, offset)| finish(rule, at + usize::from(offset)))?;
                (state, at) = (lane.state, at + lane.read);
            }
            if at >> 20 != before >> 20 {
                progress::report("lexing", at as u64, Some(text.len() as u64))?;
            }
            let Some(c) = text[at..].chars().next() else { break };
            let step = self.move_on(state, c)?;
            match step.effect {
                GO_ON => {}
                EMIT => finish(step.rule, at)?,
                _ => break,
            }
            (state, at) = (step.to, at + c.len_utf8());
        }
        Ok(start)
    }

    /// Reads each block up to the first byte that needs the slow path.
    #[inline(never)]
    fn scan_blocks(
        &self,
        blocks: [&[u8]; 2],
        states: [State; 2],
        [first_ends, second_ends]: &mut [Ends; 2],
    ) -> [Lane; 2] {
        let [mut first, mut second] = states.map(|state| Lane { state, read: 0, found: 0 });
        let advance = |lane: &mut Lane, byte: u8, ends: &mut Ends| {
            let step = &self.moves[self.columns[usize::from(byte)] as usize + lane.state.index()];
            if step.effect == SLOW {
                return false;
            }
            // Every byte writes an end, and only a real one is kept: a branch here would be mispredicted each token.
            ends[usize::from(lane.found)] = (step.rule, lane.read as u8);
            *lane = Lane { state: step.to, read: lane.read + 1, found: lane.found + step.effect };
            true
        };
        blocks[0].iter().zip(blocks[1]).all(|(&one, &other)| {
            advance(&mut first, one, first_ends) && advance(&mut second, other, second_ends)
        });
        blocks[0][first.read..].iter().all(|&byte| advance(&mut first, byte, first_ends));
        [first, second]
    }
}
