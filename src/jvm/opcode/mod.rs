//! The instruction set.

mod effect;
mod table;

pub(crate) use effect::{Arithmetic, Comparison, Dispatch, Effect, Elements, Owner, Sort};
use table::OPCODES;

#[derive(Debug, PartialEq)]
pub(crate) struct Opcode {
    pub name: &'static str,
    pub byte: u8,
    pub takes: Takes,
    pub effect: Effect,
    /// Its effect on the stack, as the rest of a sentence that begins with its name.
    pub meaning: &'static str,
}

/// What is written after the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Takes {
    Nothing,
    Byte,
    Short,
    Constant,
    WideConstant,
    TwoSlotConstant,
    Slot,
    Increment,
    Label,
    WideLabel,
    Field,
    Method,
    InterfaceMethod,
    Recipe,
    Class,
    PrimitiveType,
    ElementClass,
    /// The class of an array, and how many of its dimensions are made.
    Dimensions,
    /// The labels for a range of ints.
    Table,
    /// Ints, each with a label.
    Cases,
}

impl Opcode {
    pub fn named(name: &str) -> Option<&'static Opcode> {
        OPCODES.iter().find(|opcode| opcode.name == name)
    }

    /// The first, and so the most usual, instruction with this effect that takes any operand.
    ///
    /// # Panics
    /// If no instruction has the effect.
    pub fn with(effect: Effect) -> &'static Opcode {
        let found = OPCODES.iter().find(|opcode| {
            opcode.effect == effect && !matches!(opcode.takes, Takes::Byte | Takes::Short)
        });
        found.expect("only effects that are in the table are asked for")
    }

    pub fn all() -> impl Iterator<Item = &'static Opcode> {
        OPCODES.iter()
    }

    /// The slot that is part of the name, as in `iload_1`.
    pub fn implied_slot(&self) -> Option<u16> {
        match self.effect {
            Effect::Load(_, slot) | Effect::Store(_, slot) => slot,
            _ => None,
        }
    }

    /// Can the instruction below be the next to run?
    pub fn falls_through(&self) -> bool {
        !matches!(
            self.effect,
            Effect::Goto | Effect::Switch | Effect::Throw | Effect::Return(_) | Effect::Lacking
        )
    }
}
