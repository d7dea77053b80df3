//! The fast path takes the steps of the interpreter, wherever it is stopped.

use fixedbitset::FixedBitSet;
use proptest::collection::vec;
use proptest::prelude::{Strategy, prop_oneof, proptest};
use proptest::sample::select;

use crate::lang::ast::Var;
use crate::lang::interpret::Interpreter;
use crate::lang::oracle::{interpreter, tape};
use crate::lang::samples::{Sample, examples, programs};
use crate::lang::state::State;
use crate::machine::{Halt, Machine, Tape};
use crate::property::seeded;
use crate::source::Result;

/// What [`Machine::advance`] means, without the fast path.
fn advance_slowly(
    interpreter: &Interpreter,
    state: &mut State,
    fuel: u64,
    breakpoints: Option<&FixedBitSet>,
    tape: &mut Tape,
) -> Result<Halt> {
    let limit = state.clock.steps + fuel;
    while interpreter.upcoming(state).is_some() {
        if state.clock.steps == limit {
            return Ok(Halt::OutOfFuel);
        }
        if breakpoints.is_some_and(|breakpoints| breakpoints.contains(state.next.index())) {
            return Ok(Halt::Breakpoint);
        }
        interpreter.step(state, tape)?;
    }
    Ok(Halt::Finished)
}

/// Runs the program both ways, in stretches of these lengths, and compares after each.
fn assert_same_steps(sample: &Sample, fuels: &[u64], breakpoints: &[usize]) {
    let Sample { text, input } = sample;
    let interpreter = interpreter(text);
    let breakpoints: FixedBitSet = breakpoints.iter().copied().collect();
    let mut slow = interpreter.start();
    let mut fast = interpreter.start();
    let mut slow_tape = tape(input);
    let mut fast_tape = tape(input);
    let mut halt = Some(Halt::OutOfFuel);
    for &fuel in fuels.iter().cycle() {
        let stops = match halt {
            Some(Halt::OutOfFuel) if !breakpoints.is_clear() => Some(&breakpoints),
            Some(Halt::OutOfFuel | Halt::Breakpoint) => None,
            _ => return,
        };
        halt = advance_slowly(&interpreter, &mut slow, fuel, stops, &mut slow_tape).ok();
        let fast_halt = interpreter.advance(&mut fast, fuel, stops, &mut fast_tape).ok();
        assert_eq!((halt, slow.next, slow.clock), (fast_halt, fast.next, fast.clock), "{text}");
        assert_eq!(slow_tape.output, fast_tape.output, "{text}");
        for variable in (0..interpreter.program.variables.len()).map(Var::new) {
            assert_eq!(slow.value(variable), fast.value(variable), "{text}");
        }
    }
}

/// Loops that go round often, with the forms that have ops of their own.
fn long_loops() -> impl Strategy<Value = Sample> {
    let statement = select(&[
        "s += i",
        "s -= 3",
        "s *= i",
        "s := i",
        "s := n * i",
        "s := s * 31 + i",
        "s := i * i % 7 - s / 8",
        "i += 2",
        "n -= 1",
        "skip",
        "if true then s += 2",
        "if s < 0 then break",
        "if (i - 9) % 4 == 0 then s += 1",
        "if s % 3 == 0 || s % 5 != 0 && i > 9 then s += 7",
        "if s % (i - 30) != 0 then s += 1 else s += i",
        "if (0 - 2147483647 - 1) % (i - 41) == 0 then s += 1",
    ]);
    vec(statement, 1..4).prop_map(|body| {
        let body = body.join("; ");
        let loops = "for j := 1 upto 3 do for i := j upto n do";
        Sample::new(format!("s := 1; n := 40; {loops} {{ {body} }}"), "")
    })
}

#[test]
fn the_examples_take_the_same_steps() {
    for sample in examples() {
        assert_same_steps(&sample, &[1, 19, 7, 200, 2], &[]);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_program_takes_the_same_steps(
        sample in prop_oneof![2 => programs(), 1 => long_loops()],
        fuels in vec(prop_oneof![1..20u64, 20..300u64], 1..6),
        breakpoints in vec(0..20usize, 0..3),
    ) {
        assert_same_steps(&sample, &fuels, &breakpoints);
    }
}
