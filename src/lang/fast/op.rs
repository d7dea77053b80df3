//! The instructions of the register machine.

use crate::index::index_type;
use crate::lang::operators::Comparison;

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
    /// A copy of the next op, if that is a jump. Choosing an op costs more than a jump does, so the
    /// jump is taken without being chosen.
    pub then: Option<Jump>,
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

/// Any of the jumping actions, in a form that needs no choosing among them.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    pub begins_step: bool,
    pub test: Branch,
    /// Whether it is taken if `a` is less than, equal to, or greater than `b`.
    outcomes: [bool; 3],
}

impl Jump {
    pub fn of(op: Op) -> Option<Jump> {
        let outcomes_of = |comparison: Comparison| [-1, 0, 1].map(|a| comparison.holds(a, 0));
        let (test, outcomes) = match op.action {
            Action::Goto(goal) => (Branch { a: Register(0), b: Register(0), goal }, [true; 3]),
            Action::IfEq(test) => (test, outcomes_of(Comparison::Eq)),
            Action::IfNe(test) => (test, outcomes_of(Comparison::Ne)),
            Action::IfLt(test) => (test, outcomes_of(Comparison::Lt)),
            Action::IfLe(test) => (test, outcomes_of(Comparison::Le)),
            _ => return None,
        };
        Some(Jump { begins_step: op.begins_step, test, outcomes })
    }

    pub fn is_taken(&self, a: i32, b: i32) -> bool {
        self.outcomes[usize::from(a >= b) + usize::from(a > b)]
    }
}
