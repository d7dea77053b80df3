//! A class being run by the built-in JVM, with the layout of its code.

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::Direction;
use super::replay::{Ending, Replay};
use super::settings::TypedInput;
use crate::jvm::layout::Pool;
use crate::jvm::machine::{Jvm, Place, State};
use crate::jvm::{Instruction, Method, jasmin, verify};
use crate::source::{Result, Source, Span, progress};

/// Most calls are short, so the search for the end of one starts with this many steps.
const FIRST_STRETCH: u64 = 256;
/// Each further try looks this many times as far.
const STRETCH_GROWTH: u64 = 4;

/// Reads and verifies a `.j` file.
pub(crate) fn load(source: &Rc<Source>) -> Result<Jvm> {
    let class = jasmin::read(&source.text).map_err(|problem| problem.within(source))?;
    let mut verified = verify::verify(&class, source).map_err(|problem| problem.within(source))?;
    verified.warnings =
        verified.warnings.into_iter().map(|warning| warning.within(source)).collect();
    Ok(Jvm::new(Rc::new(class), verified))
}

pub(crate) struct Execution {
    pub replay: Replay<Jvm>,
    pool: Pool,
    /// For each method, the byte offset of each instruction, and last the size of the method.
    offsets: Vec<Vec<usize>>,
    /// For each method, the index of the instruction that each may jump to.
    targets: Vec<Vec<Option<usize>>>,
}

impl Execution {
    pub fn new(jvm: Jvm, input: &TypedInput) -> Execution {
        let pool = Pool::of(&jvm.class);
        let offsets = jvm.class.methods.iter().map(|method| pool.offsets(method)).collect();
        let targets = jvm.class.methods.iter().map(Method::targets).collect();
        Execution { replay: Replay::new(jvm, input), pool, offsets, targets }
    }

    pub fn jvm(&self) -> &Jvm {
        &self.replay.machine
    }

    /// Where an instruction begins in its method's code, in bytes.
    pub fn offset(&self, place: Place) -> usize {
        self.offsets[place.method][place.index]
    }

    /// The number of bytes in the code of the method with this index.
    pub fn code_size(&self, method: usize) -> usize {
        *self.offsets[method].last().expect("the offsets end with the size")
    }

    pub fn bytes(&self, place: Place) -> Vec<u8> {
        let distance = match self.targets[place.method][place.index] {
            Some(index) => self.offset(Place { index, ..place }) as i32 - self.offset(place) as i32,
            None => 0,
        };
        self.pool.bytes(self.jvm().instruction(place), distance)
    }

    /// `step` must have been reached.
    pub fn tick(&self, step: u64) -> Tick<'_> {
        let before = self.replay.state(step);
        let ending = self.replay.ending_at(step);
        let mut after = before.clone();
        if ending.is_none() {
            self.replay.rerun(&mut after, 1, None);
        }
        Tick { execution: self, place: self.jvm().next_place(&before), before, after, ending }
    }

    /// The next or previous step that is no deeper in calls than `step`.
    pub fn over_calls(&self, step: u64, direction: Direction) -> Result<u64> {
        let depth = self.replay.state(step).call_depth();
        let mut stretch = FIRST_STRETCH;
        loop {
            let steps = match direction {
                Direction::Forward => step + 1..=self.replay.reach(step + stretch),
                Direction::Back => step.saturating_sub(stretch)..=step.saturating_sub(1),
            };
            if let Some(found) = self.nearest_within_depth(depth, &steps, direction)? {
                return Ok(found);
            }
            match direction {
                Direction::Forward if *steps.end() < step + stretch => {
                    return Ok((*steps.end()).max(step + 1));
                }
                Direction::Back if *steps.start() == 0 => return Ok(0),
                _ => stretch *= STRETCH_GROWTH,
            }
        }
    }

    /// The first of `steps`, or going back the last, that is at most `depth` calls deep.
    fn nearest_within_depth(
        &self,
        depth: usize,
        steps: &RangeInclusive<u64>,
        direction: Direction,
    ) -> Result<Option<u64>> {
        if steps.is_empty() {
            return Ok(None);
        }
        let mut state = self.replay.state(*steps.start());
        let mut found = None;
        for step in steps.clone() {
            progress::tick("stepping over the call", step as usize, None)?;
            if state.call_depth() <= depth {
                found = Some(step);
                if direction == Direction::Forward {
                    break;
                }
            }
            if step < *steps.end() {
                self.replay.rerun(&mut state, 1, None);
            }
        }
        Ok(found)
    }

    /// The instructions at which breakpoints on `lines` stop. Where a compiler has marked
    /// statements, only those that begin one do.
    pub fn places_on(&self, source: &Source, lines: &BTreeSet<usize>) -> FixedBitSet {
        let jvm = self.jvm();
        let has_statements = jvm.places().any(|place| jvm.instruction(place).begins_statement);
        let mut stops = FixedBitSet::new();
        for place in jvm.places() {
            let Instruction { span, begins_statement, .. } = *jvm.instruction(place);
            let is_marked = !span.is_empty() && lines.contains(&source.line_of(span.start()));
            if is_marked && (begins_statement || !has_statements) {
                stops.grow_and_insert(jvm.address(place));
            }
        }
        stops
    }

    /// Moves each of `lines` of a `.j` file on from a label or a comment to the next instruction.
    pub fn next_code_lines(&self, source: &Source, lines: &BTreeSet<usize>) -> BTreeSet<usize> {
        let jvm = self.jvm();
        let line_of = |place| source.line_of(jvm.instruction(place).span.start());
        let code_lines: BTreeSet<usize> = jvm.places().map(line_of).collect();
        lines.iter().filter_map(|line| code_lines.range(line..).next().copied()).collect()
    }
}

/// One step of the machine.
pub(crate) struct Tick<'a> {
    pub execution: &'a Execution,
    /// The instruction that the step runs.
    pub place: Place,
    pub before: State,
    /// The same as `before` at an ending.
    pub after: State,
    pub ending: Option<Ending>,
}

impl<'a> Tick<'a> {
    pub fn jvm(&self) -> &'a Jvm {
        self.execution.jvm()
    }

    pub fn instruction(&self) -> &'a Instruction {
        self.jvm().instruction(self.place)
    }

    fn is_over(&self) -> bool {
        matches!(self.ending, Some(Ending::Finished))
    }

    /// Does the machine go on at the instruction below?
    pub fn falls_through(&self) -> bool {
        self.jvm().next_place(&self.after).index == self.place.index + 1
    }

    /// Once the program has ended, that of its last instruction.
    pub fn place_in_source(&self) -> Span {
        self.jvm().blame(&self.before)
    }

    /// What is being run, if that is anything in the source.
    pub fn span(&self) -> Option<Span> {
        let span = self.place_in_source();
        if span.is_empty() || self.is_over() { None } else { Some(span) }
    }

    /// The number of the statement that this instruction belongs to, counted as they begin.
    pub fn statement(&self) -> u64 {
        let begun = self.before.clock.statements;
        if self.instruction().begins_statement || self.is_over() {
            begun
        } else {
            begun.saturating_sub(1)
        }
    }
}
