//! The types of the locals and of the stack at each instruction, and their merge where paths meet.

use indexmap::IndexSet;

use super::locals::Locals;
use crate::jvm::program::Program;
use crate::jvm::types::Type;

/// What the verifier found out about a method.
#[derive(Default)]
pub(crate) struct Typing {
    /// The locals that the method uses, in order.
    pub slots: Vec<u16>,
    /// The frame before each instruction, or `None` if no path reaches it.
    pub frames: Vec<Option<Frame>>,
    /// The most slots that the stack ever takes.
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

    /// The types in the slots of the stack, from the top down.
    pub fn stack(&self, frame: &Frame) -> impl Iterator<Item = Type> {
        self.stacks.types(frame.stack)
    }

    /// `arguments` has a type for each slot.
    pub(super) fn first_frame(&self, mut arguments: Vec<Type>) -> Frame {
        let is_this_raw = matches!(arguments.first(), Some(Type::Raw { .. }));
        arguments.resize(self.slots.len(), Type::Unusable);
        Frame { stack: Stack::EMPTY, locals: Locals::new(&arguments), is_this_raw }
    }

    /// The frame in which a handler begins, if an exception is thrown in `frame`.
    pub(super) fn catching(&mut self, frame: &Frame, exception: Type) -> Frame {
        Frame { stack: self.stacks.push(Stack::EMPTY, exception), ..frame.clone() }
    }
}

/// The types just before an instruction.
#[derive(Clone)]
pub(crate) struct Frame {
    pub(super) stack: Stack,
    pub locals: Locals,
    /// In a constructor: has some path not yet called that of the superclass?
    pub(super) is_this_raw: bool,
}

/// Why two frames cannot be merged.
pub(super) enum Clash {
    Heights { arriving: usize, known: usize },
    Types { arriving: Type, known: Type },
}

impl Frame {
    /// The number of slots that the stack takes.
    pub fn depth(&self) -> usize {
        self.stack.depth
    }

    /// What is known once another path arrives.
    pub(super) fn merged(
        &self,
        arriving: &Frame,
        stacks: &mut Stacks,
        program: &Program,
    ) -> Result<Frame, Clash> {
        Ok(Frame {
            stack: stacks.merged(self.stack, arriving.stack, program)?,
            locals: self.locals.merged(&arriving.locals, program),
            is_this_raw: self.is_this_raw || arriving.is_this_raw,
        })
    }

    /// For a frame and its merge.
    pub(super) fn is_same(&self, other: &Frame) -> bool {
        self.stack == other.stack
            && self.locals.is_same(&other.locals)
            && self.is_this_raw == other.is_this_raw
    }

    /// Puts `new` wherever `old` stands.
    pub(super) fn replace_all(&mut self, old: &Type, new: &Type, stacks: &mut Stacks) {
        let replaced = |own: Type| if own == *old { new.clone() } else { own };
        let from_top = stacks.types(self.stack).map(replaced).collect();
        self.stack = stacks.built(from_top);
        for (place, own) in self.locals.clone().iter().enumerate() {
            if own == old {
                self.locals.set(place, new.clone());
            }
        }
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
        Some(self.0[stack.top_entry?].clone())
    }

    /// From the top down.
    fn types(&self, stack: Stack) -> impl Iterator<Item = Type> {
        std::iter::successors(self.pop(stack), |&(_, below)| self.pop(below)).map(|(top, _)| top)
    }

    fn merged(&mut self, known: Stack, arriving: Stack, program: &Program) -> Result<Stack, Clash> {
        if known == arriving {
            return Ok(known);
        }
        if known.depth != arriving.depth {
            return Err(Clash::Heights { arriving: arriving.depth, known: known.depth });
        }
        let mut from_top = Vec::new();
        for (known, arriving) in self.types(known).zip(self.types(arriving)) {
            match known.merged(&arriving, program) {
                Type::Unusable => return Err(Clash::Types { arriving, known }),
                both => from_top.push(both),
            }
        }
        Ok(self.built(from_top))
    }

    fn built(&mut self, from_top: Vec<Type>) -> Stack {
        from_top.into_iter().rev().fold(Stack::EMPTY, |below, top| self.push(below, top))
    }
}
