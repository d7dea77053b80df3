//! What an instruction did at one step, with the values that it found.

use super::values::{self, CITED_TEXT, Shown, method_name, name_of, quoted};
use crate::jvm::library::Builtin;
use crate::jvm::machine::{State, Value};
use crate::jvm::opcode::{Comparison, Effect, Sort};
use crate::jvm::{Instruction, Operand, jasmin};
use crate::source::escape::excerpt;
use crate::timeline::execution::Tick;

/// The characters of an operand that are written out. No call of the library has more.
const LONGEST_OPERAND: usize = 120;
/// Of a call with more arguments, the rest are left to the panes.
const MOST_ARGUMENTS: usize = 8;

/// An instruction as it stands in a listing.
pub(super) fn written_out(instruction: &Instruction) -> String {
    let operand = match &instruction.operand {
        Operand::Text(text) => quoted(text, CITED_TEXT),
        _ => excerpt(&jasmin::operand(instruction), LONGEST_OPERAND),
    };
    format!("{} {operand}", instruction.opcode.name).trim_end().into()
}

/// The rest of a sentence that begins with the instruction.
pub(super) fn instance(tick: &Tick) -> String {
    let popped = top(tick, &tick.before, tick.pops());
    let pushed = top(tick, &tick.after, tick.pushes());
    let result = in_turn(pushed.iter());
    let instruction = tick.instruction();
    let deed = match (instruction.opcode.effect, &popped[..]) {
        (Effect::Load(..), _) => format!("pushes {result}, from {}", local(tick)),
        (Effect::Store(..), &[stored]) => {
            return format!("pops {} into {}", stored.cited(), local(tick));
        }
        (Effect::Increment, _) => increment(tick),
        (Effect::Binary(how), &[left, right]) => {
            format!("pushes {} {} {} = {result}", bare(left), how.sign(), bracketed(right))
        }
        (Effect::IfZero(sort, test), &[left]) => {
            let right = if sort == Sort::Int { "0" } else { "null" };
            return format!("{}; {}", pops(&popped), decision(tick, &bare(left), test, right));
        }
        (Effect::IfCompare(_, test), &[left, right]) => {
            let decision = decision(tick, &bare(left), test, &bare(right));
            return format!("{}; {decision}", pops(&popped));
        }
        (Effect::Goto, _) => format!("jumps to {}", landing(tick)),
        (Effect::NewArray, &[length]) => format!("pushes {result}, of length {}", bare(length)),
        (Effect::ArrayLoad, &[_, index]) => {
            format!("pushes {result}, the element at index {}", bare(index))
        }
        (Effect::ArrayStore, &[_, index, stored]) => {
            format!("sets the element at index {} to {}", bare(index), bare(stored))
        }
        (Effect::ArrayLength, _) => format!("pushes its length, {result}"),
        (Effect::Invoke(_), _) => call(tick, &result),
        (Effect::Return(_), _) => leaving(tick, &result),
        _ if !pushed.is_empty() => format!("pushes {result}"),
        _ if !popped.is_empty() => return pops(&popped),
        _ => "leaves the stack as it is".into(),
    };
    if popped.is_empty() {
        return deed;
    }
    // A read and a return do two things besides, and have an `and` of their own.
    let has_and = tick.returns_to_caller() || instruction.builtin() == Some(Builtin::Read);
    format!("{}, {}{deed}", pops(&popped), if has_and { "" } else { "and " })
}

/// So many values of a stack, with the top last.
fn top<'a>(tick: &Tick<'a>, state: &State, count: usize) -> Vec<Shown<'a>> {
    values::stack(tick, state).into_iter().take(count).rev().collect()
}

fn pops(popped: &[Shown]) -> String {
    if popped.len() > MOST_ARGUMENTS {
        return format!("pops {} values", popped.len());
    }
    format!("pops {}", in_turn(popped.iter().rev()))
}

/// `1, 2, then 3`
fn in_turn<'a>(values: impl Iterator<Item = &'a Shown<'a>>) -> String {
    let mut cited: Vec<String> = values.map(|value| value.cited()).collect();
    if let [_, .., last] = &mut cited[..] {
        last.insert_str(0, "then ");
    }
    cited.join(", ")
}

/// Without the character, which would be in the way of a sum.
fn bare(shown: Shown) -> String {
    Shown { is_code: false, ..shown }.cited()
}

fn bracketed(shown: Shown) -> String {
    match shown.value {
        Value::Int(number @ ..0) => format!("({number})"),
        _ => bare(shown),
    }
}

/// The local that the instruction names.
fn local(tick: &Tick) -> String {
    let slot = tick.instruction().slot().expect("a load, a store or an increment names a local");
    match name_of(tick.jvm().method(tick.place), slot) {
        Some(name) => format!("local {slot} ({name})"),
        None => format!("local {slot}"),
    }
}

/// What the local that the instruction names holds in `state`.
pub(super) fn in_local<'a>(tick: &Tick<'a>, state: &State) -> Option<Shown<'a>> {
    let slot = tick.instruction().slot()?;
    let locals = tick.jvm().locals(state);
    values::held(tick, state, locals.iter().find(|local| local.slot == slot)?)
}

fn increment(tick: &Tick) -> String {
    let held = |state| in_local(tick, state).map(bare).unwrap_or_default();
    let Operand::Increment(_, amount) = tick.instruction().operand else {
        unreachable!("an increment has an amount")
    };
    let amount = bracketed(Shown { value: Value::Int(amount.into()), is_code: false });
    format!("sets {} to {} + {amount} = {}", local(tick), held(&tick.before), held(&tick.after))
}

fn decision(tick: &Tick, left: &str, test: Comparison, right: &str) -> String {
    let outcome = if tick.jumps() { "true, so it jumps" } else { "false, so it does not jump" };
    format!("{left} {} {right} is {outcome}", test.sign())
}

fn landing(tick: &Tick) -> String {
    let next = tick.jvm().instruction(tick.next_place()).opcode.name;
    format!("the {next} under that label")
}

fn call(tick: &Tick, result: &str) -> String {
    if tick.enters_method() {
        return entering(tick);
    }
    let read = tick.read();
    let written = tick.written();
    match tick.instruction().builtin() {
        Some(Builtin::Exit) => "ends the run".into(),
        Some(Builtin::Flush) => "sends on what was written".into(),
        _ if result.is_empty() => format!("writes {}", quoted(&written, CITED_TEXT)),
        _ if read.is_empty() => format!("finds that the input has ended, and pushes {result}"),
        _ => format!("reads {} from the input, and pushes {result}", quoted(&read, CITED_TEXT)),
    }
}

fn entering(tick: &Tick) -> String {
    let name = method_name(tick.jvm().method(tick.next_place()));
    let locals = tick.jvm().locals(&tick.after);
    let mut bindings = Vec::new();
    for local in locals.iter().take(tick.pops().min(MOST_ARGUMENTS)) {
        if let Some(held) = values::held(tick, &tick.after, local) {
            bindings.push(format!("{} in local {}", held.cited(), local.slot));
        }
    }
    if bindings.is_empty() {
        format!("starts {name}, which takes no arguments")
    } else {
        format!("starts {name} with {}", bindings.join(", "))
    }
}

fn leaving(tick: &Tick, result: &str) -> String {
    let own = method_name(tick.jvm().method(tick.place));
    let caller = method_name(tick.jvm().method(tick.next_place()));
    if !tick.returns_to_caller() {
        format!("ends {own}")
    } else if result.is_empty() {
        format!("ends {own}, and goes back to its caller, {caller}")
    } else {
        format!("ends {own}, and pushes {result} for its caller, {caller}")
    }
}
