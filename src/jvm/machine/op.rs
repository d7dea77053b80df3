//! The ops that the machine runs, one for each instruction.

use crate::jvm::descriptor::Primitive;
use crate::jvm::opcode::{Arithmetic, Comparison, Sort};

/// The index of a cell, counted from the start of the frame.
pub(super) type Cell = u32;
/// The index of a step in all the code of the program.
pub(super) type Address = u32;

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub op: Op,
    pub begins_statement: bool,
}

/// An op that pops finds its operands in the cells from `at`, and leaves its result in `at`.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub(super) enum Op {
    Set { to: Cell, value: i32 },
    Copy { to: Cell, from: Cell },
    /// A store that may change the sort of a local, and so sets its tag too.
    Define { to: Cell, from: Cell, tag_distance: u16, sort: Sort },
    Increment { at: Cell, by: i32 },

    // These also run the instruction after them, where the fuel and the breakpoints allow.
    LoadLoad { to: Cell, from: Cell, second: Cell },
    LoadSet { to: Cell, from: Cell, value: i32 },
    AddStore { at: Cell, to: Cell },
    // Likewise for a whole `x := y + 1`, and for a whole test of a variable.
    LoadSetAddStore { at: Cell, from: Cell, value: i32, to: Cell },
    LoadSetIf { at: Cell, from: Cell, value: i32, when: Orderings, to: Address },
    LoadLoadIf { at: Cell, from: Cell, second: Cell, when: Orderings, to: Address },

    // The commonest arithmetic has ops of its own, which saves a second dispatch.
    Add { at: Cell },
    Sub { at: Cell },
    Mul { at: Cell },
    Binary { at: Cell, how: Arithmetic },
    Negate { at: Cell },

    IfZero { at: Cell, when: Orderings, to: Address },
    IfCompare { at: Cell, when: Orderings, to: Address },
    Goto { to: Address },

    Rare { at: Cell, what: Rare },
}

/// What is left to the slower half of the machine.
#[derive(Clone, Copy)]
pub(super) enum Rare {
    /// Of the static method with this number, whose class is known to be in use.
    Call(u32),
    /// With so many cells of result, which may have to be cut down to a type.
    Return(u8, Option<Primitive>),
    ArrayLoad,
    ArrayStore,
    /// An instruction that names a class or a member, by its index among the links.
    Linked(u32),
    /// What to do is looked up in the instruction.
    Other,
}

/// A comparison as the set of orderings in which it holds, so that testing it needs no dispatch.
/// Bits 0, 1 and 2 stand for less, equal and greater.
#[derive(Clone, Copy)]
pub(super) struct Orderings(u8);

impl Orderings {
    pub fn of(comparison: Comparison) -> Orderings {
        let less = u8::from(comparison.holds(0, 1));
        let equal = u8::from(comparison.holds(0, 0));
        let greater = u8::from(comparison.holds(1, 0));
        Orderings(less | (equal << 1) | (greater << 2))
    }

    #[inline]
    pub fn hold_for(self, a: i32, b: i32) -> bool {
        // An ordering is -1, 0 or 1.
        let bit = 1 + a.cmp(&b) as i8;
        (self.0 >> bit) & 1 == 1
    }
}
