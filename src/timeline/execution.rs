//! A class being run by the built-in JVM, with the layout of its code.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::replay::Replay;
use crate::jvm::layout::Pool;
use crate::jvm::machine::{Jvm, Place};
use crate::jvm::{jasmin, verify};
use crate::source::{Result, Source, Span, progress};
use crate::timeline::settings::TypedInput;

pub(crate) struct Execution {
    pub replay: Replay<Jvm>,
    pool: Pool,
    /// For each method, the byte offset and the jump target of each instruction.
    pub offsets: Vec<Vec<usize>>,
    pub targets: Vec<Vec<Option<usize>>>,
}

/// Reads and verifies a `.j` file.
pub(crate) fn load(source: &Rc<Source>) -> Result<Jvm> {
    let class = jasmin::read(&source.text).map_err(|problem| problem.within(source))?;
    let mut verified = verify::verify(&class, source).map_err(|problem| problem.within(source))?;
    verified.warnings =
        verified.warnings.into_iter().map(|warning| warning.within(source)).collect();
    Ok(Jvm::new(Rc::new(class), verified))
}

impl Execution {
    pub fn new(jvm: Jvm, input: &TypedInput) -> Execution {
        let (pool, methods) = (Pool::of(&jvm.class), jvm.class.methods.iter());
        let (offsets, targets) =
            methods.map(|method| (pool.offsets(method), method.targets())).unzip();
        Execution { replay: Replay::new(jvm, input), pool, offsets, targets }
    }

    pub fn jvm(&self) -> &Jvm {
        &self.replay.machine
    }

    pub fn bytes(&self, place: Place) -> Vec<u8> {
        let (offsets, target) =
            (&self.offsets[place.method], self.targets[place.method][place.index]);
        self.pool.bytes(
            self.jvm().instruction(place),
            offsets[target.unwrap_or(place.index)] as i32 - offsets[place.index] as i32,
        )
    }

    /// The next or previous step that is no deeper in calls than `step`.
    pub fn over_calls(&self, step: u64, forward: bool) -> Result<u64> {
        let depth = self.replay.state(step).call_depth();
        let mut stretch = 256;
        loop {
            let (first, last) = if forward {
                (step + 1, self.replay.reach(step + stretch))
            } else {
                (step.saturating_sub(stretch), step.saturating_sub(1))
            };
            let (mut state, mut found) = (self.replay.state(first.min(last)), None);
            for at in first..=last {
                progress::tick("stepping over the call", at as usize, None)?;
                found = if state.call_depth() <= depth { Some(at) } else { found };
                if forward && found.is_some() {
                    break;
                }
                self.replay.rerun(&mut state, u64::from(at < last), None);
            }
            match found {
                Some(at) => return Ok(at),
                None if forward && last < step + stretch => return Ok(last.max(step + 1)),
                None if !forward && first == 0 => return Ok(0),
                None => stretch *= 4,
            }
        }
    }

    /// The instructions at which a breakpoint stops: those on the given lines that begin something there.
    pub fn places_on(&self, is_marked: impl Fn(Span) -> bool) -> FixedBitSet {
        let (jvm, compiled) = (
            self.jvm(),
            self.jvm().places().any(|place| self.jvm().instruction(place).begins_statement),
        );
        let stops = |place: &Place| {
            let instruction = jvm.instruction(*place);
            !instruction.span.is_empty()
                && is_marked(instruction.span)
                && instruction.begins_statement == compiled
        };
        jvm.places().filter(stops).map(|place| jvm.address(place)).collect()
    }
}
