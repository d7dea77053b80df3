//! The types of the locals and of the stack at each instruction, and their merge where paths meet.
//!
//! A method may have 65,535 instructions and as many locals, so frames share what they can.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::jvm::types::Type;

/// What the verifier found out about a method.
#[derive(Default)]
pub(crate) struct Typing {
    /// The locals that the method uses, in order.
    pub slots: Vec<u16>,
    /// The frame before each instruction, or `None` if no path reaches it.
    pub frames: Vec<Option<Frame>>,
    /// The most values that the stack ever holds.
    pub deepest: usize,
    pub(super) stacks: Stacks,
}

impl Typing {
    pub(super) fn new(slots: Vec<u16>, instructions: usize) -> Typing {
        Typing { slots, frames: vec![None; instructions], ..Typing::default() }
    }

    /// The least `.limit locals` that will do.
    pub fn locals_needed(&self) -> usize {
        self.slots.last().map_or(0, |&last| usize::from(last) + 1)
    }

    /// Where a slot that the method uses stands in [`Frame::locals`].
    pub fn place_of(&self, slot: u16) -> usize {
        self.slots.binary_search(&slot).expect("the method uses this slot")
    }

    /// The types on the stack, from the top down.
    pub fn stack(&self, frame: &Frame) -> impl Iterator<Item = Type> {
        self.stacks.types(frame.stack)
    }

    pub(super) fn first_frame(&self, parameters: &[Type]) -> Frame {
        let mut locals = parameters.to_vec();
        locals.resize(self.slots.len(), Type::Unusable);
        Frame { stack: Stack::EMPTY, locals: Rc::new(locals) }
    }
}

/// The types just before an instruction.
#[derive(Clone)]
pub(crate) struct Frame {
    pub(super) stack: Stack,
    /// In the order of [`Typing::slots`].
    pub locals: Rc<Vec<Type>>,
}

/// Why two frames cannot be merged.
#[derive(Clone, Copy)]
pub(super) enum Clash {
    Heights { arriving: usize, known: usize },
    Types { arriving: Type, known: Type },
}

impl Frame {
    /// The number of values on the stack.
    pub fn depth(&self) -> usize {
        self.stack.depth
    }

    /// What is known once another path arrives. Locals that disagree only become unusable,
    /// which is no mistake until one is read.
    pub(super) fn merged(&self, arriving: &Frame, stacks: &mut Stacks) -> Result<Frame, Clash> {
        let stack = stacks.merged(self.stack, arriving.stack)?;
        Ok(Frame { stack, locals: merged_locals(&self.locals, &arriving.locals) })
    }

    /// For a frame and its merge, which shares all that it has not changed.
    pub(super) fn is_same(&self, other: &Frame) -> bool {
        self.stack == other.stack && Rc::ptr_eq(&self.locals, &other.locals)
    }
}

fn merged_locals(known: &Rc<Vec<Type>>, arriving: &Rc<Vec<Type>>) -> Rc<Vec<Type>> {
    if Rc::ptr_eq(known, arriving) {
        return known.clone();
    }
    let merged: Vec<Type> = known.iter().zip(arriving.iter()).map(|(a, b)| a.merged(*b)).collect();
    if merged == **known {
        known.clone()
    } else if merged == **arriving {
        arriving.clone()
    } else {
        Rc::new(merged)
    }
}

/// A stack of types among the [`Stacks`] of its method. Equal stacks have the same entry.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Stack {
    top_entry: Option<usize>,
    depth: usize,
}

impl Stack {
    const EMPTY: Stack = Stack { top_entry: None, depth: 0 };
}

/// Each entry is a top type and the stack below it.
#[derive(Default)]
pub(super) struct Stacks(IndexSet<(Type, Stack)>);

impl Stacks {
    pub fn push(&mut self, below: Stack, top: Type) -> Stack {
        let (entry, _) = self.0.insert_full((top, below));
        Stack { top_entry: Some(entry), depth: below.depth + 1 }
    }

    /// The top type and the stack below it.
    pub fn pop(&self, stack: Stack) -> Option<(Type, Stack)> {
        Some(self.0[stack.top_entry?])
    }

    /// From the top down.
    fn types(&self, stack: Stack) -> impl Iterator<Item = Type> {
        std::iter::successors(self.pop(stack), |&(_, below)| self.pop(below)).map(|(top, _)| top)
    }

    fn merged(&mut self, known: Stack, arriving: Stack) -> Result<Stack, Clash> {
        if known == arriving {
            return Ok(known);
        }
        if known.depth != arriving.depth {
            return Err(Clash::Heights { arriving: arriving.depth, known: known.depth });
        }
        let mut from_top = Vec::new();
        for (known, arriving) in self.types(known).zip(self.types(arriving)) {
            match arriving.merged(known) {
                Type::Unusable => return Err(Clash::Types { arriving, known }),
                both => from_top.push(both),
            }
        }
        let mut merged = Stack::EMPTY;
        for both in from_top.into_iter().rev() {
            merged = self.push(merged, both);
        }
        Ok(merged)
    }
}
