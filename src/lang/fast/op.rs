//! The instructions of the register machine. They all have one form, of which the jump is optional:
//!
//! ```text
//! result := a ∘ b;  if result ⋈ c, go to goal
//! ```
//!
//! Going from one op to the next costs more than arithmetic does, and most tests are of a value
//! that has just been worked out. So one op does both.

use super::execute::Handler;
use crate::index::index_type;
use crate::lang::operators::Comparison;

index_type! {
    /// A variable, a constant, or room for a part of an expression.
    Register
}
index_type!(OpId);

#[derive(Clone, Copy)]
pub(super) struct Op {
    /// The function that was made for this op's `∘` and `⋈`.
    pub handler: Handler,
    pub a: Register,
    pub b: Operand,
    pub result: Register,
    pub c: Register,
    pub goal: OpId,
    /// What the jump adds to the count of steps, beyond the difference of the milestones.
    pub detour: i32,
}

/// A register, or a number that is known beforehand. The [`Calculation`] says which.
#[derive(Clone, Copy)]
pub(super) struct Operand(u32);

impl Operand {
    pub const UNUSED: Operand = Operand(0);

    pub fn of_register(register: Register) -> Operand {
        Operand(register.0)
    }

    pub fn of_number(number: i32) -> Operand {
        Operand(number as u32)
    }

    pub fn register(self) -> Register {
        Register(self.0)
    }

    pub fn number(self) -> i32 {
        self.0 as i32
    }
}

/// The `∘` of an op.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Calculation {
    /// Input, output, or the end of the program.
    GiveUp,
    /// `a` as it is, for a jump to test. Nothing is stored.
    Look,
    /// Likewise, but gives up if the variable has no value.
    Check,
    Copy,

    // `b` is a register.
    Add,
    Sub,
    Mul,
    Div,
    Rem,

    // `b` is the number itself.
    AddNumber,
    MulByNumber,

    // `b` is the exponent of a power of two.
    DivByPower,
    RemByPower,

    // `b` is the place of any other number in the table of divisors.
    DivByNumber,
    RemByNumber,
}

impl Calculation {
    /// In the order above, so that `ALL[calculation as usize]` is `calculation`.
    pub const ALL: [Calculation; 15] = [
        Calculation::GiveUp,
        Calculation::Look,
        Calculation::Check,
        Calculation::Copy,
        Calculation::Add,
        Calculation::Sub,
        Calculation::Mul,
        Calculation::Div,
        Calculation::Rem,
        Calculation::AddNumber,
        Calculation::MulByNumber,
        Calculation::DivByPower,
        Calculation::RemByPower,
        Calculation::DivByNumber,
        Calculation::RemByNumber,
    ];
}

/// The `⋈` of an op: when it jumps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum When {
    Never,
    Always,
    If(Comparison),
}

impl When {
    pub const ALL: [When; 8] = [
        When::Never,
        When::Always,
        When::If(Comparison::Eq),
        When::If(Comparison::Ne),
        When::If(Comparison::Lt),
        When::If(Comparison::Ge),
        When::If(Comparison::Gt),
        When::If(Comparison::Le),
    ];
}
