//! The instruction set: the part that the machine has, and the names of the rest.

mod effect;
mod table;

pub(crate) use effect::{Arithmetic, Comparison, Dispatch, Effect, Sort, Unary};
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
    Slot,
    Increment,
    Label,
    WideLabel,
    Field,
    Method,
    ArrayType,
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

    pub fn names() -> impl Iterator<Item = &'static str> {
        OPCODES.iter().map(|opcode| opcode.name)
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
        !matches!(self.effect, Effect::Goto | Effect::Return(_))
    }
}

/// What longs, floats and doubles each have, after the letter `l`, `f` or `d`.
const FAMILIES: &str = "add sub mul div rem neg load store aload astore const return";

/// The rest of the instruction set, as Jasmin names it.
const OTHERS: &str = "aaload aastore anewarray athrow baload bastore breakpoint caload castore \
    checkcast d2f d2i d2l dcmpg dcmpl f2d f2i f2l fcmpg fcmpl getfield i2d i2f i2l instanceof \
    int2byte int2char int2short invokedynamic invokeinterface invokenonvirtual invokespecial jsr \
    jsr_w l2d l2f l2i land lcmp ldc2_w lookupswitch lor lshl lshr lushr lxor monitorenter \
    monitorexit multianewarray new putfield putstatic ret ret_w saload sastore tableswitch wide";

/// Is it an instruction of the JVM that this machine lacks?
pub(crate) fn is_other_instruction(name: &str) -> bool {
    if OTHERS.split(' ').any(|other| other == name) {
        return true;
    }
    let Some(rest) = name.strip_prefix(['l', 'f', 'd']) else { return false };
    // `lload_2` belongs to the family of `lload`.
    let family = rest.trim_end_matches(['_', '0', '1', '2', '3']);
    FAMILIES.split(' ').any(|known| known == family)
}
