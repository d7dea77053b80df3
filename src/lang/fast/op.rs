//! The instructions of the register machine.

use crate::index::index_type;

index_type! {
    /// A variable, a constant, or room for a part of an expression.
    Register
}
index_type!(OpId);

#[derive(Clone, Copy)]
pub(super) struct Op {
    /// The first op of a step pays for the whole step.
    pub begins_step: bool,
    pub action: Action,
}

/// `result := a op b`
#[derive(Clone, Copy)]
pub(super) struct Operands {
    pub a: Register,
    pub b: Register,
    pub result: Register,
}

/// Goes to `goal` if a test of `a` and `b` holds.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub a: Register,
    pub b: Register,
    pub goal: OpId,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    Copy {
        a: Register,
        result: Register,
    },
    Add(Operands),
    Sub(Operands),
    Mul(Operands),
    Div(Operands),
    Rem(Operands),
    /// `result := a + n`
    AddNumber {
        a: Register,
        n: i32,
        result: Register,
    },
    /// `result := a / 2^bits`, which needs no division.
    DivByPower {
        a: Register,
        bits: u32,
        result: Register,
    },
    /// `result := a % 2^bits`, likewise.
    RemByPower {
        a: Register,
        bits: u32,
        result: Register,
    },

    Goto(OpId),
    IfEq(Branch),
    IfNe(Branch),
    IfLt(Branch),
    IfLe(Branch),

    /// `a := a + by`, and then the `IfLe` that comes next: the end of a round of a counting loop.
    CountIfLe {
        by: i16,
        test: Branch,
    },

    /// Gives up if the variable has no value.
    Check(Register),
    /// A step that has no bytecode, which the clock has to know.
    Idle,
    /// Input, output, or the end of the program.
    GiveUp,
}

impl Action {
    pub fn goal_mut(&mut self) -> Option<&mut OpId> {
        match self {
            Action::Goto(goal) => Some(goal),

            Action::IfEq(test) | Action::IfNe(test) | Action::IfLt(test) | Action::IfLe(test) => {
                Some(&mut test.goal)
            }
            _ => None,
        }
    }
}
