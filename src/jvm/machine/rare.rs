//! The ops that the fast loop leaves alone.
//!
//! One that fails or has to wait leaves the frames as they were, so that the step can be shown.

use super::fields::Slot;
use super::link::{Link, Target};
use super::missing::missing;
use super::op::{Cell, Rare};
use super::state::{SECOND_SLOT, State, Wait, tag_of};
use super::{Jvm, arrays, calls};
use crate::jvm::descriptor::{Declared, THROWABLE, simple_name};
use crate::jvm::heap::{Body, Reference};
use crate::jvm::library::{self, Interruption, Stop, thrown};
use crate::jvm::number::Number;
use crate::jvm::opcode::{Effect, Owner};
use crate::jvm::{Instruction, Operand};
use crate::machine::Console;
use crate::source::escape::cite;

impl Jvm {
    #[inline]
    pub(super) fn run_rare(
        &self,
        state: &mut State,
        operands: Cell,
        what: Rare,
        console: &mut dyn Console,
    ) -> Stop<()> {
        let at = state.current.base + operands as usize;
        match what {
            Rare::Call(method) => {
                return Ok(self.call_own(state, method as usize, at, Wait::Result)?);
            }
            Rare::Return(cells, result) => {
                calls::leave(state, at, cells.into(), result);
                return Ok(());
            }
            Rare::Linked(link) => {
                return self.run_linked(state, at, &self.code.links[link as usize], console);
            }
            Rare::ArrayLoad => arrays::load(state, at)?,
            Rare::ArrayStore => arrays::store(state, at, &self.program)?,
            Rare::Other => {
                let instruction = self.instruction(self.next_place(state));
                match &instruction.operand {
                    Operand::Recipe(recipe) => return self.join(state, at, recipe, console),
                    Operand::Switch(switch) => {
                        state.current.pc =
                            self.code.switches[&state.current.pc][switch.chosen(state.cells[at])];
                        return Ok(());
                    }
                    _ => self.run_other(state, at, instruction)?,
                }
            }
        }
        state.current.pc += 1;
        Ok(())
    }

    /// The instruction pops the cells from `at`, and pushes there.
    fn run_other(&self, state: &mut State, at: usize, instruction: &Instruction) -> Stop<()> {
        let operand = |sort, cell: usize| Number::in_cells(sort, &state.cells[at + cell..]);
        let pushed = match (instruction.opcode.effect, &instruction.operand) {
            (_, Operand::Lacking(what)) => return Err(Interruption::lacking(what)),
            (Effect::Lacking, _) => {
                return Err(Interruption::lacking(&format!(
                    "the instruction `{}`",
                    instruction.opcode.name
                )));
            }
            (Effect::Push(_), _) => instruction.number().expect("any other constant has an op"),
            (Effect::Get(_), Operand::Field(field)) => {
                library::constant(field).expect("any other field is linked")
            }
            (Effect::Load(sort, _), _) => {
                Number::in_cells(sort, &state.cells[self.local(state, instruction)..])
            }
            (Effect::Store(sort, _), _) => {
                let local = self.local(state, instruction);
                let tags = local + self.code.routines[self.next_place(state).method].locals;
                state.cells.copy_within(at..at + 2, local);
                state.cells[tags..tags + 2].copy_from_slice(&[tag_of(sort), SECOND_SLOT]);
                return Ok(());
            }
            (Effect::Binary(sort, how), _) => {
                let right = operand(how.right_sort(sort), sort.slots());
                operand(sort, 0).combined(how, right).ok_or_else(Interruption::division_by_zero)?
            }
            (Effect::Negate(sort), _) => operand(sort, 0).negated(),
            (Effect::Convert(from, to), _) => operand(from, 0).converted(to),
            (Effect::Compare(sort, with_nan), _) => Number::Int(
                operand(sort, 0).compared(operand(sort, sort.slots())).unwrap_or(with_nan) as i32,
            ),
            (Effect::Shuffle(taken, order), _) => {
                let popped = state.cells[at..][..taken.into()].to_vec();
                for (cell, &place) in state.cells[at..].iter_mut().zip(order) {
                    *cell = popped[usize::from(place)];
                }
                return Ok(());
            }
            (Effect::NewArray, Operand::Array(class, dimensions)) => {
                Number::Int(arrays::make(state, at, class, (*dimensions).into())?.cell())
            }
            (Effect::ArrayLength, _) => Number::Int(arrays::length(state, at)? as i32),
            (Effect::InstanceOf, Operand::Class(class)) => {
                let object = Reference::in_cell(state.cells[at]);
                Number::Int(
                    object
                        .map_or(Ok(false), |own| self.is_instance(state, own, class, instruction))?
                        .into(),
                )
            }
            (Effect::CheckCast, Operand::Class(class)) => {
                return self.cast(state, at, class, instruction);
            }
            (Effect::Throw, _) => {
                self.cast(state, at, THROWABLE, instruction)?;
                let exception = Reference::in_cell(state.cells[at]);
                return Err(exception.map_or_else(
                    || Interruption::null("what is thrown is null"),
                    Interruption::ThrowsObject,
                ));
            }
            _ => unreachable!("any other instruction has an op or a link"),
        };
        pushed.write(&mut state.cells[at..]);
        Ok(())
    }

    /// The cell of the local that the running instruction names.
    fn local(&self, state: &State, instruction: &Instruction) -> usize {
        let slot = instruction.slot().expect("a load or a store names a local");
        state.current.base + self.verified.typings[self.next_place(state).method].place_of(slot)
    }

    /// It can be told that an object is of a class that is not at hand, but not that it is not.
    fn is_instance(
        &self,
        state: &State,
        object: Reference,
        class: &str,
        instruction: &Instruction,
    ) -> Stop<bool> {
        let is_instance = self.program.is_subclass(&state.heap[object].class, class);
        if is_instance || self.program.knows(class) {
            Ok(is_instance)
        } else {
            Err(missing(&self.program, instruction, class))
        }
    }

    fn cast(&self, state: &State, at: usize, class: &str, instruction: &Instruction) -> Stop<()> {
        match Reference::in_cell(state.cells[at]) {
            Some(object) if !self.is_instance(state, object, class, instruction)? => {
                Err(miscast(&state.heap[object].class, class))
            }
            _ => Ok(()),
        }
    }

    fn run_linked(
        &self,
        state: &mut State,
        at: usize,
        link: &Link,
        console: &mut dyn Console,
    ) -> Stop<()> {
        if link.uses.iter().any(|&class| !state.initialised.contains(class)) {
            self.begin_initialisers(state, &link.uses);
            return Ok(());
        }
        let instruction = self.instruction(self.next_place(state));
        match &link.target {
            Target::Method(..) | Target::Choice(..) => {
                return self.invoke(state, at, instruction, &link.target, console);
            }
            Target::Missing => {
                return Err(missing(
                    &self.program,
                    instruction,
                    instruction.class().unwrap_or_default(),
                ));
            }
            Target::Class(class, cells) => {
                state.cells[at] =
                    state.heap.make(class.clone(), Body::Fields(vec![0; *cells]))?.cell();
            }
            Target::Field(slot) => self.access(state, at, instruction.opcode.effect, slot)?,
        }
        state.current.pc += 1;
        Ok(())
    }

    fn access(&self, state: &mut State, at: usize, effect: Effect, slot: &Slot) -> Stop<()> {
        let State { cells, statics, heap, .. } = state;
        let holder = match (effect, Reference::in_cell(cells[at])) {
            (Effect::Get(Owner::Class) | Effect::Put(Owner::Class), _) => None,
            (_, None) => return Err(Interruption::null("the object whose field is used is null")),
            // The verifier lets a class pass that is not at hand.
            (_, Some(object))
                if !self.program.is_subclass(&heap[object].class, &slot.class_name) =>
            {
                return Err(miscast(&heap[object].class, &slot.class_name));
            }
            (_, object) => object,
        };
        let sort = slot.declared.sort();
        if let Effect::Get(_) = effect {
            let fields = match holder.map(|object| &heap[object].body) {
                Some(Body::Fields(fields)) => fields,
                _ => statics,
            };
            Number::in_cells(sort, &fields[slot.cell..]).write(&mut cells[at..]);
        } else {
            let fields = match holder.map(|object| &mut heap[object].body) {
                Some(Body::Fields(fields)) => fields,
                _ => statics,
            };
            kept_as(&slot.declared, &cells[at + usize::from(holder.is_some())..])
                .write(&mut fields[slot.cell..]);
        }
        Ok(())
    }
}

/// The value at the start of `cells`, as a field or an element of this type keeps it.
#[inline]
pub(super) fn kept_as(declared: &Declared, cells: &[i32]) -> Number {
    match (Number::in_cells(declared.sort(), cells), declared) {
        (Number::Int(int), Declared::Primitive(primitive)) => Number::Int(primitive.narrowed(int)),
        (whole, _) => whole,
    }
}

pub(super) fn miscast(class: &str, wanted: &str) -> Interruption {
    let message = format!("class {class} cannot be cast to class {wanted}").replace('/', ".");
    let cause =
        format!("an object of {} is no {}", cite(&simple_name(class)), cite(&simple_name(wanted)));
    thrown("ClassCastException", Some(message), cause)
}
