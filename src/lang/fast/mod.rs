//! The interpreter's fast path: the same steps, translated for a register machine.
//! A step that it cannot finish is left untouched, for the interpreter proper.

#[cfg(test)]
mod tests;
mod translate;

use fixedbitset::FixedBitSet;

use super::flow::StepId;
use super::interpret::State;

/// No 32-bit integer has this value.
pub(super) const UNSET: i64 = i64::MIN;

type Register = u32;

#[derive(Clone, Copy)]
enum Kind {
    /// `c := a op b`
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    /// The same for a divisor of `1 << b`, which needs no division.
    Halve,
    LowBits,
    Copy,

    /// `a := a + by`, and then the next op's test of `a` against `b`: the end of a counting loop, in one dispatch.
    CountIfLe,
    CountIfGt,
    /// A `CountIfLe` whose loop has only the op before it as its body. It is run outside the main loop.
    ShortLoop,
    /// Go to `c` if `a` compares so with `b`.
    IfEq,
    IfNe,
    IfLt,
    IfLe,
    /// Go to `c` if `a % b == 0` comes out as `by` says, 1 for true. The second has `b - 1` for a power of two.
    IfDivides,
    IfBitsClear,
    Goto,
    /// Give up if `a` is unset.
    Check,
    /// A step that has no bytecode, which the clock has to know.
    Idle,
    GiveUp,
}

#[derive(Clone, Copy)]
struct Op {
    kind: Kind,
    /// 1 for the first op of a step.
    begins: u8,
    by: i16,
    a: Register,
    b: Register,
    c: u32,
}

pub(super) struct Code {
    ops: Vec<Op>,
    /// For each op its step, and for each step its first op.
    steps: Vec<StepId>,
    entries: Vec<u32>,
    first_registers: Vec<i64>,
}

impl Code {
    pub fn registers(&self) -> Vec<i64> {
        self.first_registers.clone()
    }

    pub fn run(&self, state: &mut State, fuel: u64, breakpoints: Option<&FixedBitSet>) {
        match breakpoints {
            None => self.run_with(state, fuel, |_| false),
            Some(breakpoints) => {
                self.run_with(state, fuel, |pc| breakpoints.contains(self.steps[pc].index()))
            }
        }
    }

    fn run_with(&self, state: &mut State, fuel: u64, stops_at: impl Fn(usize) -> bool + Copy) {
        let limit = state.clock.steps.saturating_add(fuel);
        loop {
            self.run_until(state, limit - state.clock.steps, stops_at);
            let (pc, left) = (self.entries[state.next.index()] as usize, limit - state.clock.steps);
            if !matches!(self.ops[pc].kind, Kind::ShortLoop)
                || left == 0
                || (pc - 1..=pc + 1).any(stops_at)
            {
                return;
            }
            let taken = short_loop(self.ops[pc - 1], self.ops[pc], &mut state.registers, left);
            state.next = self.steps[pc + 1];
            state.clock.steps += taken;
            state.clock.statements += taken;
        }
    }

    #[inline(never)]
    fn run_until(&self, state: &mut State, fuel: u64, stops_at: impl Fn(usize) -> bool) {
        // The registers are a power of two in number, so a mask can stand in for every bounds check.
        let mask = state.registers.len() - 1;
        let (ops, registers) = (&self.ops[..], &mut state.registers[..=mask]);
        let fuel = i64::try_from(fuel).unwrap_or(i64::MAX);
        let (mut pc, mut left, mut idle) = (self.entries[state.next.index()] as usize, fuel, 0);
        loop {
            let op = &ops[pc];
            left -= i64::from(op.begins);
            if left < 0 || (stops_at(pc) && op.begins == 1) {
                break;
            }
            pc += 1;
            macro_rules! get {
                ($operand:ident) => {
                    (registers[op.$operand as usize & mask] as i32)
                };
            }
            macro_rules! set {
                ($result:expr) => {
                    registers[op.c as usize & mask] = i64::from($result)
                };
            }
            // The hints keep a jump a branch that the processor predicts, rather than a move that it waits for.
            macro_rules! jump_if {
                ($condition:expr) => {
                    if $condition {
                        std::hint::cold_path();
                        pc = op.c as usize;
                    }
                };
            }
            macro_rules! count_if {
                ($sign:tt) => {{
                    let counter = get!(a).wrapping_add(op.by.into());
                    registers[op.a as usize & mask] = counter.into();
                    if counter $sign get!(b) && left > 0 && !stops_at(pc) {
                        (pc, left) = (op.c as usize, left - 1);
                    } else {
                        std::hint::cold_path();
                    }
                }};
            }
            match op.kind {
                Kind::Add => set!(get!(a).wrapping_add(get!(b))),
                Kind::Sub => set!(get!(a).wrapping_sub(get!(b))),
                Kind::Mul => set!(get!(a).wrapping_mul(get!(b))),
                // Unsigned division is the quicker, and needs no care for the smallest integer.
                Kind::Rem if get!(a) >= 0 && get!(b) > 0 => set!(get!(a) as u32 % get!(b) as u32),
                Kind::Div if get!(b) != 0 => set!(get!(a).wrapping_div(get!(b))),
                Kind::Rem if get!(b) != 0 => set!(get!(a).wrapping_rem(get!(b))),
                Kind::Halve => set!(halved(get!(a), op.b)),
                Kind::LowBits => set!(get!(a) - (halved(get!(a), op.b) << op.b)),
                Kind::Copy => set!(get!(a)),

                Kind::CountIfLe => count_if!(<=),
                Kind::CountIfGt => count_if!(>),
                Kind::IfEq => jump_if!(get!(a) == get!(b)),
                Kind::IfNe => jump_if!(get!(a) != get!(b)),
                Kind::IfLt => jump_if!(get!(a) < get!(b)),
                Kind::IfLe => jump_if!(get!(a) <= get!(b)),
                Kind::IfDivides if get!(b) != 0 => {
                    jump_if!(
                        get!(a).unsigned_abs().is_multiple_of(get!(b).unsigned_abs())
                            == (op.by == 1)
                    )
                }
                Kind::IfBitsClear => jump_if!((get!(a) as u32 & op.b == 0) == (op.by == 1)),
                Kind::Goto => pc = op.c as usize,
                Kind::Check if registers[op.a as usize] != UNSET => {}
                Kind::Idle => idle += 1,
                Kind::Div
                | Kind::Rem
                | Kind::IfDivides
                | Kind::Check
                | Kind::ShortLoop
                | Kind::GiveUp => {
                    pc -= 1;
                    break;
                }
            }
        }
        // The step in which the loop ended has been paid for, but not taken.
        let taken = (fuel - (left + 1)) as u64;
        state.next = self.steps[pc];
        state.clock.steps += taken;
        state.clock.statements += taken - idle;
    }
}

/// Counts, and while the test holds and the fuel lasts, runs the body and counts again. Gives the steps taken.
/// Fetching an op costs several times what the op does, so here both are fetched once.
fn short_loop(body: Op, count: Op, registers: &mut [i64], fuel: u64) -> u64 {
    let [counter, bound, a, b, result] =
        [count.a, count.b, body.a, body.b, body.c].map(|register| register as usize);
    let mut taken = 1;
    loop {
        let next = (registers[counter] as i32).wrapping_add(count.by.into());
        registers[counter] = next.into();
        if fuel - taken < 3 || next > registers[bound] as i32 {
            return taken;
        }
        let (a, b) = (registers[a] as i32, registers[b] as i32);
        registers[result] = i64::from(match body.kind {
            Kind::Add => a.wrapping_add(b),
            Kind::Sub => a.wrapping_sub(b),
            _ => a.wrapping_mul(b),
        });
        taken += 3;
    }
}

/// `value / 2^times`, rounded towards zero.
#[inline]
fn halved(value: i32, times: u32) -> i32 {
    (value + ((value >> 31) & ((1 << times) - 1))) >> times
}
