//! The steps of running the NFA and the DFA on the string.

use super::AutomatonTimeline;
use crate::automata::nfa::StateSet;
use crate::automata::{DfaState, NfaState};
use crate::source::{Result, Span};

/// A character of the string, and its place.
#[derive(Clone, Copy)]
pub(crate) struct Read {
    pub c: char,
    pub span: Span,
    /// How many characters come before it.
    pub index: usize,
}

/// Closures and moves take turns, and a verdict comes last.
pub(crate) enum NfaStep<'a> {
    /// The first closure comes `after` no character.
    Closure {
        after: Option<Read>,
        from: StateSet,
        to: &'a [NfaState],
    },
    Move {
        on: Read,
        from: &'a [NfaState],
        to: StateSet,
    },
    /// The string is used up, or no state is left.
    Verdict {
        states: &'a [NfaState],
    },
}

impl NfaStep<'_> {
    /// A move and a closure.
    pub const PER_CHARACTER: usize = 2;

    /// Where the NFA may be after this step.
    pub fn states(&self) -> &[NfaState] {
        match self {
            NfaStep::Closure { to, .. } => to,
            NfaStep::Move { to, .. } => to,
            NfaStep::Verdict { states } => states,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum DfaStep {
    /// The DFA has only the dead state.
    NoStart,
    Start(DfaState),
    Move {
        from: DfaState,
        on: Read,
        to: DfaState,
    },
    /// There is no edge for the character.
    Stuck {
        from: DfaState,
        on: Read,
    },
    /// The string is used up.
    End(DfaState),
}

impl DfaStep {
    /// The last state that the run has come to.
    pub fn state(self) -> Option<DfaState> {
        match self {
            DfaStep::NoStart => None,
            DfaStep::Start(state) | DfaStep::End(state) => Some(state),
            DfaStep::Move { to, .. } => Some(to),
            DfaStep::Stuck { from, .. } => Some(from),
        }
    }

    /// The state and the character whose move is looked up.
    pub fn lookup(self) -> Option<(DfaState, Read)> {
        match self {
            DfaStep::Move { from, on, .. } | DfaStep::Stuck { from, on } => Some((from, on)),
            DfaStep::NoStart | DfaStep::Start(_) | DfaStep::End(_) => None,
        }
    }
}

impl AutomatonTimeline {
    pub fn read(&self, index: usize) -> Option<Read> {
        let offset = *self.offsets.get(index)?;
        let c = self.text.text[offset..].chars().next()?;
        Some(Read { c, span: self.text.char_span(offset), index })
    }

    /// The number of characters in the string.
    pub fn length(&self) -> usize {
        self.offsets.len()
    }

    /// Where the NFA may be after so many characters.
    pub fn states_after(&self, characters: usize) -> Result<&[NfaState]> {
        Ok(self.simulation()?.get(characters).map_or(&[], Vec::as_slice))
    }

    /// Where the DFA is then, unless that is the dead state.
    pub fn state_after(&self, characters: usize) -> Result<Option<DfaState>> {
        Ok(self.path()?.get(characters).copied())
    }

    pub fn nfa_steps(&self) -> Result<usize> {
        Ok(NfaStep::PER_CHARACTER * self.simulation()?.len())
    }

    pub fn nfa_step(&self, step: usize) -> Result<NfaStep<'_>> {
        let sets = self.simulation()?;
        if step == 0 {
            return Ok(NfaStep::Closure {
                after: None,
                from: self.nfa()?.starts().to_vec(),
                to: &sets[0],
            });
        }
        let index = (step - 1) / NfaStep::PER_CHARACTER;
        let before = &sets[index];
        let Some(closed) = sets.get(index + 1) else {
            return Ok(NfaStep::Verdict { states: before });
        };
        let read = self.read(index).expect("a character leads from each set to the next");
        let moved = self.nfa()?.step(before, read.c);
        Ok(if step.is_multiple_of(NfaStep::PER_CHARACTER) {
            NfaStep::Closure { after: Some(read), from: moved, to: closed }
        } else {
            NfaStep::Move { on: read, from: before, to: moved }
        })
    }

    /// One for each state on the way, and one for the verdict.
    pub fn dfa_steps(&self) -> Result<usize> {
        Ok(self.path()?.len() + 1)
    }

    pub fn dfa_step(&self, step: usize) -> Result<DfaStep> {
        let path = self.path()?;
        if step == 0 {
            return Ok(path.first().map_or(DfaStep::NoStart, |&start| DfaStep::Start(start)));
        }
        let from = path[step - 1];
        Ok(match (self.read(step - 1), path.get(step)) {
            (Some(on), Some(&to)) => DfaStep::Move { from, on, to },
            (Some(on), None) => DfaStep::Stuck { from, on },
            (None, _) => DfaStep::End(from),
        })
    }
}
