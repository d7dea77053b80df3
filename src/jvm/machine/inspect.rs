//! Reads the cells of a state as values, by the types that the verifier found.

use super::state::{ARGUMENTS, Reference, State, UNTAGGED, tag_of};
use super::{Jvm, Place};
use crate::jvm::opcode::Sort;
use crate::jvm::types::Type;
use crate::jvm::verify::Frame;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value<'a> {
    Int(i32),
    Null,
    Text(&'a str),
    /// Arrays are numbered from 1, as they are made.
    Array(usize),
    /// Those of `main`.
    Arguments,
    /// By its name in Java.
    Stream(&'static str),
}

pub(crate) struct Local<'a> {
    pub slot: u16,
    /// `None` until it is set.
    pub value: Option<Value<'a>>,
}

impl Jvm {
    /// How many values the stack holds before an instruction, unless no path reaches it.
    pub fn stack_depth(&self, place: Place) -> Option<usize> {
        self.verified.typings[place.method].frames[place.index].as_ref().map(Frame::depth)
    }

    /// The types before an instruction that a run has come to.
    fn frame(&self, place: Place) -> &Frame {
        let frame = &self.verified.typings[place.method].frames[place.index];
        frame.as_ref().expect("the verifier has followed every path")
    }

    /// The operand stack of the running method, from the top down.
    pub fn stack(&self, state: &State) -> Vec<Value<'_>> {
        if state.is_finished {
            return Vec::new();
        }
        let place = self.next_place(state);
        let frame = self.frame(place);
        let bottom = state.current.base + self.code.routines[place.method].stack_start();
        let cells = &state.cells[bottom..bottom + frame.depth()];
        let types = self.verified.typings[place.method].stack(frame);
        let from_top = types.zip(cells.iter().rev());
        from_top.filter_map(|(held, &cell)| self.value(held, cell)).collect()
    }

    /// The locals that the running method uses.
    pub fn locals(&self, state: &State) -> Vec<Local<'_>> {
        self.locals_at_depth(state, state.call_depth())
    }

    /// The next instruction of the call that has `depth` others under it.
    pub fn place_at_depth(&self, state: &State, depth: usize) -> Place {
        self.place(state.activation(depth).pc)
    }

    /// The locals of the call that has `depth` others under it.
    pub fn locals_at_depth(&self, state: &State, depth: usize) -> Vec<Local<'_>> {
        let method = self.place_at_depth(state, depth).method;
        let slots = &self.verified.typings[method].slots;
        let at_entry = &self.frame(Place { method, index: 0 }).locals;
        let (cells, tags) = state.cells[state.activation(depth).base..].split_at(slots.len());
        let mut locals = Vec::new();
        for (place, &slot) in slots.iter().enumerate() {
            let held = match tags[place] {
                UNTAGGED => at_entry[place],
                tag if tag == tag_of(Sort::Int) => Type::Int,
                _ => Type::Object,
            };
            locals.push(Local { slot, value: self.value(held, cells[place]) });
        }
        locals
    }

    fn value(&self, held: Type, cell: i32) -> Option<Value<'_>> {
        match held {
            Type::Unusable => None,
            Type::Int => Some(Value::Int(cell)),
            _ => Some(match Reference::in_cell(cell) {
                Reference::Null => Value::Null,
                Reference::Array(ARGUMENTS) => Value::Arguments,
                Reference::Array(index) => Value::Array(index),
                Reference::Stream(field) => Value::Stream(field.name()),
                Reference::Text(index) => Value::Text(&self.code.texts[index]),
            }),
        }
    }
}
