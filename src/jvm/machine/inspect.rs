//! Reads the cells of a state as values, by the types that the verifier found.

use super::link::Callee;
use super::op::{Op, Rare};
use super::state::{SECOND_SLOT, State, UNTAGGED, tag_of};
use super::{Jvm, Place};
use crate::jvm::descriptor::THROWABLE;
use crate::jvm::heap::{Body, Reference};
use crate::jvm::library::{MESSAGE, Native};
use crate::jvm::number::Number;
use crate::jvm::opcode::Sort;
use crate::jvm::types::Type;
use crate::jvm::verify::Frame;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Number(Number),
    Null,
    Object(Reference),
}

impl Value {
    /// The one that begins at the first cell.
    pub fn in_cells(sort: Sort, cells: &[i32]) -> Value {
        match sort {
            Sort::Reference => Reference::in_cell(cells[0]).map_or(Value::Null, Value::Object),
            _ => Value::Number(Number::in_cells(sort, cells)),
        }
    }

    pub fn slots(self) -> usize {
        if let Value::Number(number) = self { number.sort().slots() } else { 1 }
    }

    pub fn int(self) -> Option<i32> {
        if let Value::Number(Number::Int(int)) = self { Some(int) } else { None }
    }

    pub fn object(self) -> Option<Reference> {
        if let Value::Object(object) = self { Some(object) } else { None }
    }
}

/// A long or a double is one local here, at its first slot.
pub(crate) struct Local {
    pub slot: u16,
    /// `None` until it is set.
    pub value: Option<Value>,
}

impl Jvm {
    /// How many slots the stack takes before an instruction, unless no path reaches it.
    pub fn stack_depth(&self, place: Place) -> Option<usize> {
        self.verified.typings[place.method].frames.get(place.index)?.as_ref().map(Frame::depth)
    }

    /// The types before an instruction that a run has come to.
    fn frame(&self, place: Place) -> &Frame {
        let frame = &self.verified.typings[place.method].frames[place.index];
        frame.as_ref().expect("the verifier has followed every path")
    }

    /// The operand stack of the running method, from the top down.
    pub fn stack(&self, state: &State) -> Vec<Value> {
        if state.is_finished {
            return Vec::new();
        }
        let place = self.next_place(state);
        let frame = self.frame(place);
        let bottom = state.current.base + self.code.routines[place.method].stack_start();
        let types = self.verified.typings[place.method].stack(frame);
        let from_top = types.zip((bottom..bottom + frame.depth()).rev());
        from_top
            .filter_map(|(held, cell)| Some(Value::in_cells(held.sort()?, &state.cells[cell..])))
            .collect()
    }

    /// The locals that the running method uses.
    pub fn locals(&self, state: &State) -> Vec<Local> {
        self.locals_at_depth(state, state.call_depth())
    }

    /// The next instruction of the call that has `depth` others under it.
    pub fn place_at_depth(&self, state: &State, depth: usize) -> Place {
        self.place(state.activation(depth).pc)
    }

    /// The locals of the call that has `depth` others under it.
    pub fn locals_at_depth(&self, state: &State, depth: usize) -> Vec<Local> {
        let method = self.place_at_depth(state, depth).method;
        let slots = &self.verified.typings[method].slots;
        let (cells, tags) = state.cells[state.activation(depth).base..].split_at(slots.len());
        let at_entry = self.types_at_entry(method);
        let tag = |place: usize| match (tags[place], &at_entry[place]) {
            (UNTAGGED, Type::SecondSlot) => SECOND_SLOT,
            (UNTAGGED, first) => first.sort().map_or(UNTAGGED, tag_of),
            (stored, _) => stored,
        };
        let mut locals = Vec::new();
        let mut place = 0;
        while place < slots.len() {
            let sort = Sort::ALL.into_iter().find(|&sort| tag_of(sort) == tag(place));
            let whole = sort.filter(|sort| sort.slots() == 1 || tag(place + 1) == SECOND_SLOT);
            locals.push(Local {
                slot: slots[place],
                value: whole.map(|sort| Value::in_cells(sort, &cells[place..])),
            });
            place += whole.map_or(1, Sort::slots);
        }
        locals
    }

    /// A jump back to the first instruction may have made more of its frame than the call does.
    fn types_at_entry(&self, method: usize) -> Vec<Type> {
        let mut types =
            self.program.method(method).argument_types(&self.program.unit_of(method).class.name);
        types.resize(self.verified.typings[method].slots.len(), Type::Unusable);
        types
    }

    /// The static fields of a class, by name.
    pub fn statics(&self, state: &State, class: usize) -> Vec<(&str, Value)> {
        let fields =
            self.code.fields.declared_by(&self.program, class).filter(|(field, _)| field.is_static);
        fields
            .map(|(field, cell)| {
                (&*field.name, Value::in_cells(field.declared.sort(), &state.statics[cell..]))
            })
            .collect()
    }

    /// The fields of an object, by name, with those of its superclasses first.
    pub fn fields(&self, state: &State, object: Reference) -> Vec<(&str, Value)> {
        let class = &state.heap[object].class;
        let Body::Fields(cells) = &state.heap[object].body else { return Vec::new() };
        let mut named = Vec::new();
        if self.program.is_subclass(class, THROWABLE) {
            named.push(("message", Value::in_cells(Sort::Reference, &cells[MESSAGE..])));
        }
        for ancestor in self.program.own_ancestors(class).rev() {
            let fields = self
                .code
                .fields
                .declared_by(&self.program, ancestor)
                .filter(|(field, _)| !field.is_static);
            named.extend(fields.map(|(field, cell)| {
                (&*field.name, Value::in_cells(field.declared.sort(), &cells[cell..]))
            }));
        }
        named
    }

    /// The method of the library that the next instruction calls, if it calls one.
    pub fn next_native(&self, state: &State) -> Option<&'static Native> {
        let Op::Rare { at, what: Rare::Linked(link) } = self.code.steps[state.current.pc].op else {
            return None;
        };
        let instruction = self.instruction(self.next_place(state));
        instruction.callee()?;
        let target = &self.code.links[link as usize].target;
        match self.callee(state, state.current.base + at as usize, instruction, target) {
            Ok((Callee::Library(native), _)) => Some(native),
            _ => None,
        }
    }
}
