//! Runs ops as threaded code (Bell 1973): each op names a function, which ends by calling that of
//! the next op. The optimiser makes those calls jumps, and the processor learns to predict each of
//! them apart, as it cannot the one jump of a `match` in a loop.
//!
//! The functions are all instances of [`handle`]. Its `match`es are on constants, so an instance
//! keeps only one arm of each.

use std::hint::cold_path;

use super::divide::{self, Divisor};
use super::op::{Calculation, Op, OpId, Register, When};
use crate::lang::state::Slot;

/// Rust does not promise to make the calls jumps. If it does not, this many fit on the stack.
pub(super) const LONGEST_BURST: usize = 1024;

/// Runs the first of the ops, and goes on from there. It returns the op at which it stopped.
/// The arguments are few enough to stay in the processor's registers throughout.
pub(super) type Handler = for<'a> fn(&mut Run<'a>, &'a [Op], &mut [Slot], i32) -> &'a Op;

/// What only some ops need.
pub(super) struct Run<'a> {
    ops: &'a [Op],
    divisors: &'a [Divisor],
    /// The sum of [`Op::detour`] over the jumps that were taken.
    pub detours: i64,
    /// An op has met something that only the interpreter proper can deal with.
    pub has_given_up: bool,
}

impl<'a> Run<'a> {
    pub fn new(ops: &'a [Op], divisors: &'a [Divisor]) -> Run<'a> {
        Run { ops, divisors, detours: 0, has_given_up: false }
    }

    /// Runs `length` ops, unless one gives up, and returns the op whose turn it is.
    pub fn burst(&mut self, start: OpId, length: usize, slots: &mut [Slot]) -> OpId {
        let ops = &self.ops[start.index()..=start.index() + length];
        // Every result is stored as well as handed on, so a burst can start at any op.
        let latest = slots[ops[0].a.index()].value();
        let stop = (ops[0].handler)(self, ops, slots, latest);
        OpId::new(self.ops.element_offset(stop).expect("a burst stops at one of the ops"))
    }
}

/// The [`Handler`] for one place in [`Calculation::ALL`] and one in [`When::ALL`].
///
/// The slice `ops` is one shorter at each op, also after a jump. So the check of its bounds, which
/// has to be made anyway, is the only check of fuel. The last op of the slice is not run.
///
/// `latest` is the result of the op before. If `A_IS_LATEST`, that saves waiting for memory.
pub(super) fn handle<'a, const CALCULATION: usize, const WHEN: usize, const A_IS_LATEST: bool>(
    run: &mut Run<'a>,
    ops: &'a [Op],
    slots: &mut [Slot],
    latest: i32,
) -> &'a Op {
    let [op, next, ..] = ops else {
        cold_path();
        return &ops[0];
    };
    let get = |register: Register| slots[register.index()].value();
    let a = if A_IS_LATEST { latest } else { get(op.a) };
    let b = || get(op.b.register());
    let number = op.b.number();
    let calculation = const { Calculation::ALL[CALCULATION] };
    let value = match calculation {
        Calculation::Look | Calculation::Copy => a,
        Calculation::Check if slots[op.a.index()] != Slot::UNSET => a,
        Calculation::Add => a.wrapping_add(b()),
        Calculation::Sub => a.wrapping_sub(b()),
        Calculation::Mul => a.wrapping_mul(b()),
        Calculation::Div if b() != 0 => a.wrapping_div(b()),
        Calculation::Rem if b() != 0 => a.wrapping_rem(b()),
        Calculation::AddNumber => a.wrapping_add(number),
        Calculation::MulByNumber => a.wrapping_mul(number),
        Calculation::DivByPower => divide::by_power(a, number),
        Calculation::RemByPower => divide::remainder_by_power(a, number),
        Calculation::DivByNumber => run.divisors[number as usize].quotient(a),
        Calculation::RemByNumber => run.divisors[number as usize].remainder(a),
        Calculation::GiveUp | Calculation::Check | Calculation::Div | Calculation::Rem => {
            cold_path();
            run.has_given_up = true;
            return op;
        }
    };
    if !matches!(calculation, Calculation::Look | Calculation::Check) {
        slots[op.result.index()] = Slot::holding(value);
    }

    let jumps = match const { When::ALL[WHEN] } {
        When::Never => false,
        When::Always => true,
        When::If(comparison) => comparison.holds(value, slots[op.c.index()].value()),
    };
    let rest = &ops[1..];
    if jumps {
        run.detours += i64::from(op.detour);
        let rest = &run.ops[op.goal.index()..op.goal.index() + rest.len()];
        return (rest[0].handler)(run, rest, slots, value);
    }
    (next.handler)(run, rest, slots, value)
}
