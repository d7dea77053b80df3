//! A class being run by the built-in JVM, with the layout of its code.

mod calls;
#[cfg(test)]
mod tests;
mod tick;

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::replay::Replay;
use super::settings::TypedInput;
use crate::jvm::characters::Characters;
use crate::jvm::layout::Pool;
use crate::jvm::machine::{Jvm, Place};
use crate::jvm::opcode::Effect;
use crate::jvm::types::Signature;
use crate::jvm::verify::Refusal;
use crate::jvm::{Class, Instruction, Method, jasmin, verify};
use crate::source::{Problem, Result, Source};
pub(crate) use tick::Tick;

/// Reads and verifies a `.j` file.
pub(crate) fn load(source: &Rc<Source>) -> Result<Jvm> {
    let class = jasmin::read(&source.text).map_err(|problem| problem.within(source))?;
    let mut verified = verify::verify(&class, source).map_err(|problem| problem.within(source))?;
    verified.warnings =
        verified.warnings.into_iter().map(|warning| warning.within(source)).collect();
    Ok(Jvm::new(Rc::new(class), verified))
}

/// The class and what the verifier found, if it is the verifier that kept [`load`] from loading it.
pub(crate) fn refusal(source: &Source, problem: &Problem) -> Option<(Class, Refusal)> {
    let class = jasmin::read(&source.text).ok()?;
    let refusal = verify::refusal(&class, source)?;
    if refusal.problem.message == problem.message { Some((class, refusal)) } else { None }
}

pub(crate) struct Execution {
    pub replay: Replay<Jvm>,
    pool: Pool,
    /// For each method, the byte offset of each instruction, and last the size of the method.
    offsets: Vec<Vec<usize>>,
    /// For each method, the index of the instruction that each may jump to.
    targets: Vec<Vec<Option<usize>>>,
    /// For each method.
    characters: Vec<Characters>,
    /// For each method, how many parameters it has, if it never changes one.
    lasting_parameters: Vec<Option<usize>>,
    /// Has the class an instruction that makes an array?
    pub makes_arrays: bool,
    /// The call of a helper that the user is stepping through, and so goes back through as well.
    opened_call: Cell<Option<u64>>,
}

fn lasting_parameters(method: &Method) -> Option<usize> {
    let count = Signature::of(&method.descriptor)?.parameters.len();
    let changes_one = |instruction: &Instruction| {
        !matches!(instruction.opcode.effect, Effect::Load(..))
            && instruction.slot().is_some_and(|slot| usize::from(slot) < count)
    };
    if method.code.iter().any(changes_one) { None } else { Some(count) }
}

impl Execution {
    pub fn new(jvm: Jvm, input: &TypedInput) -> Execution {
        let pool = Pool::of(&jvm.class);
        let offsets = jvm.class.methods.iter().map(|method| pool.offsets(method)).collect();
        let targets = jvm.class.methods.iter().map(Method::targets).collect();
        let typed = jvm.class.methods.iter().zip(&jvm.verified.typings);
        let characters = typed.map(|(method, typing)| Characters::of(method, typing)).collect();
        let lasting_parameters = jvm.class.methods.iter().map(lasting_parameters).collect();
        let mut code = jvm.class.methods.iter().flat_map(|method| &method.code);
        let makes_arrays = code.any(|instruction| instruction.opcode.effect == Effect::NewArray);
        Execution {
            replay: Replay::new(jvm, input),
            pool,
            offsets,
            targets,
            characters,
            lasting_parameters,
            makes_arrays,
            opened_call: Cell::default(),
        }
    }

    pub fn jvm(&self) -> &Jvm {
        &self.replay.machine
    }

    /// Where an instruction begins in its method's code, in bytes.
    pub fn offset(&self, place: Place) -> usize {
        self.offsets[place.method][place.index]
    }

    /// The instruction that the one at `place` may jump to.
    pub fn target(&self, place: Place) -> Option<Place> {
        Some(Place { index: self.targets[place.method][place.index]?, ..place })
    }

    pub fn characters(&self, place: Place) -> &Characters {
        &self.characters[place.method]
    }

    /// How many of a method's first locals hold its arguments throughout a call, if all do.
    pub fn lasting_parameters(&self, place: Place) -> Option<usize> {
        self.lasting_parameters[place.method]
    }

    pub fn bytes(&self, place: Place) -> Vec<u8> {
        let distance = match self.target(place) {
            Some(target) => self.offset(target) as i32 - self.offset(place) as i32,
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
        let place = self.jvm().next_place(&before);
        Tick { execution: self, place, before, after, ending, passed_over: None }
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
