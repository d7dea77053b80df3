//! The fast path takes the steps of the interpreter, wherever it is stopped.

use fixedbitset::FixedBitSet;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any, prop_oneof, proptest};
use proptest::sample::select;

use super::Code;
use super::divide::{self, Divisor};
use super::execute::LONGEST_BURST;
use super::op::Calculation;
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
        "s := s",
        "s := s / 10 - s % 1000 * -3",
        "s := 5 * (s + i) / -7 + s % 1",
        "if s < i then {}",
        "if false || s > i then skip else s -= i",
        "s -= i; if i >= s && s != 0 then s := n",
        "k := i; while k > 0 && k != s do k := k / 3",
        "k := 0; while true do { k += 1; if k * k > i then break }",
        "while s < 0 do { s := s / 2; break }",
        "while false do s += 1",
        "if i == 20 then u := 1; if i > 25 then s += u",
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

/// Each pair of a calculation and a jump has handlers of its own.
#[test]
fn every_handler_takes_the_same_steps() {
    let mut values = vec!["a".to_string()];
    for operator in ["+", "-", "*", "/", "%"] {
        for right in ["b", "4", "7"] {
            values.push(format!("a {operator} {right}"));
        }
    }
    for value in &values {
        for comparison in ["==", "!=", "<", "<=", ">", ">="] {
            // After `b := 3`, `a` has to be fetched. After `a := i`, it is the latest result.
            for before in ["a := i; b := 3", "b := 3; a := i"] {
                let text = format!(
                    "s := 0; for i := -15 upto 15 do {{
                       {before}; x := {value}; if x {comparison} 1 then s += x;
                       {before}; if 1 {comparison} {value} then s += 1;
                       if i < 0 then {{ {before}; x := {value} }} else {{ {before}; x := {value} }};
                       s := s * 3 + x
                     }}"
                );
                assert_same_steps(&Sample::new(text, ""), &[50, 7], &[]);
            }
        }
    }
}

#[test]
fn a_step_may_be_longer_than_a_burst() {
    let sum = " + i".repeat(2 * LONGEST_BURST);
    let tests = " || i + 1 == 0".repeat(2 * LONGEST_BURST);
    let text = format!("for i := 1 upto 3 do {{ s := 1{sum}; if i == 2{tests} then s := s / 0 }}");
    let sample = Sample::new(text, "");
    assert_same_steps(&sample, &[100_000], &[]);
    assert_same_steps(&sample, &[3], &[3]);
}

/// The interpreter proper would hide a fast path that gave up too soon.
#[test]
fn the_fast_path_stops_only_where_it_must() {
    let interpreter = interpreter("s := 0; for i := 1 upto 5000 do { skip; s += i % 7 }; write s");
    let code = Code::of(&interpreter.program, &interpreter.steps);
    for breakpoints in [None, Some(&FixedBitSet::new())] {
        let mut state = interpreter.start();
        code.run(&mut state, u64::MAX, breakpoints);
        assert_eq!(state.next.index(), interpreter.steps.len() - 1);
    }
}

#[test]
fn the_calculations_are_listed_in_order() {
    for (place, calculation) in Calculation::ALL.into_iter().enumerate() {
        assert_eq!(calculation as usize, place);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_program_takes_the_same_steps(
        sample in prop_oneof![2 => programs(), 1 => long_loops()],
        fuels in vec(prop_oneof![1..20u64, 20..300u64, 300..9000u64], 1..6),
        breakpoints in vec(0..30usize, 0..3),
    ) {
        assert_same_steps(&sample, &fuels, &breakpoints);
    }

    /// An error in a reciprocal would show first beside a large multiple of the number.
    #[test]
    fn division_by_a_known_number_is_exact(
        value in prop_oneof![any::<i32>(), select(&[i32::MIN, -1, 0, i32::MAX])],
        number in prop_oneof![Divisor::SMALLEST..100, Divisor::SMALLEST..=i32::MAX],
        bits in 0..31,
    ) {
        let divisor = Divisor::new(number);
        let multiple = value / number * number;
        for value in [value, multiple.wrapping_sub(1), multiple, multiple.wrapping_add(1)] {
            assert_eq!(divisor.quotient(value), value / number);
            assert_eq!(divisor.remainder(value), value % number);
            assert_eq!(divide::by_power(value, bits), value / (1 << bits));
            assert_eq!(divide::remainder_by_power(value, bits), value % (1 << bits));
        }
    }
}
