//! A program being run by the built-in JVM, with the layout of its code.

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
use crate::jvm::load::{self, ClassPath};
use crate::jvm::machine::{Jvm, Place};
use crate::jvm::opcode::{Dispatch, Effect};
use crate::jvm::program::Program;
use crate::jvm::verify::Refusal;
use crate::jvm::{Instruction, Method, verify};
use crate::source::{Problem, Result, Source};
pub(crate) use tick::Tick;

/// Reads and verifies a listing, with the classes that it needs.
pub(crate) fn load(source: &Rc<Source>, classes: &dyn ClassPath) -> Result<Jvm> {
    Jvm::new(load::load(source, classes)?)
}

/// The program and what the verifier found, if it is the verifier that kept [`load()`] from loading it.
pub(crate) fn refusal(
    source: &Rc<Source>,
    classes: &dyn ClassPath,
    problem: &Problem,
) -> Option<(Program, Refusal)> {
    let program = load::load(source, classes).ok()?;
    let refusal = verify::refusal(&program)?;
    if refusal.problem.message == problem.message { Some((program, refusal)) } else { None }
}

pub(crate) struct Execution {
    pub replay: Replay<Jvm>,
    /// For each class.
    pools: Vec<Pool>,
    /// For each method, the byte offset of each instruction, and last the size of the method.
    offsets: Vec<Vec<usize>>,
    /// For each method, the indices of the instructions that each may jump to.
    targets: Vec<Vec<Vec<usize>>>,
    /// For each method.
    characters: Vec<Characters>,
    /// For each method, how many locals hold its arguments, if it never changes one.
    lasting_parameters: Vec<Option<usize>>,
    /// Can the program have an object, an array or a static field to show?
    pub has_heap: bool,
    /// The call of a helper that the user is stepping through, and so goes back through as well.
    opened_call: Cell<Option<u64>>,
}

fn makes_object(instruction: &Instruction) -> bool {
    match instruction.opcode.effect {
        Effect::Invoke(Dispatch::Virtual) => instruction.member().descriptor.contains(")["),
        effect => matches!(effect, Effect::New | Effect::NewArray),
    }
}

fn lasting_parameters(method: &Method) -> Option<usize> {
    let count = method.argument_slots();
    let changes_one = |instruction: &Instruction| {
        !matches!(instruction.opcode.effect, Effect::Load(..))
            && instruction.slot().is_some_and(|slot| usize::from(slot) < count)
    };
    if method.code.iter().any(changes_one) { None } else { Some(count) }
}

impl Execution {
    pub fn new(jvm: Jvm, input: &TypedInput) -> Execution {
        let program = &jvm.program;
        let pools: Vec<Pool> = program.units.iter().map(|unit| Pool::of(&unit.class)).collect();
        let offsets = program
            .methods()
            .enumerate()
            .map(|(number, method)| pools[program.owner(number)].offsets(method))
            .collect();
        let targets = program.methods().map(Method::targets).collect();
        let typed = program.methods().zip(&jvm.verified.typings);
        let characters = typed.map(|(method, typing)| Characters::of(method, typing)).collect();
        let lasting_parameters = program.methods().map(lasting_parameters).collect();
        let has_heap = program.units.iter().any(|unit| !unit.class.fields.is_empty())
            || program
                .methods()
                .any(|method| !method.handlers.is_empty() || method.code.iter().any(makes_object));
        Execution {
            replay: Replay::new(jvm, input),
            pools,
            offsets,
            targets,
            characters,
            lasting_parameters,
            has_heap,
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

    /// The instruction under each label of the one at `place`.
    pub fn targets(&self, place: Place) -> Vec<Place> {
        self.targets[place.method][place.index]
            .iter()
            .map(|&index| Place { index, ..place })
            .collect()
    }

    pub fn characters(&self, place: Place) -> &Characters {
        &self.characters[place.method]
    }

    /// How many of a method's first locals hold its arguments throughout a call, if all do.
    pub fn lasting_parameters(&self, place: Place) -> Option<usize> {
        self.lasting_parameters[place.method]
    }

    pub fn bytes(&self, place: Place) -> Vec<u8> {
        let offset = self.offset(place);
        let distance = |target| self.offset(target) as i32 - offset as i32;
        let distances: Vec<i32> = self.targets(place).into_iter().map(distance).collect();
        let pool = &self.pools[self.jvm().program.owner(place.method)];
        pool.bytes(self.jvm().instruction(place), offset, &distances)
    }

    /// The instructions of the first class, whose text is the one that is open.
    fn own_places(&self) -> impl Iterator<Item = Place> {
        self.jvm().places().take_while(|place| self.jvm().is_in_main_class(*place))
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
        let has_statements = self.own_places().any(|place| jvm.instruction(place).begins_statement);
        let mut stops = FixedBitSet::new();
        for place in self.own_places() {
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
        let code_lines: BTreeSet<usize> = self.own_places().map(line_of).collect();
        lines.iter().filter_map(|line| code_lines.range(line..).next().copied()).collect()
    }
}
