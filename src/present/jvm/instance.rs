//! What an instruction did at one step, with the values that it found.

use super::values::{self, CITED_TEXT, LONGEST_NAME, Shown, method_name, quoted};
use crate::jvm::machine::{State, Value, Wait};
use crate::jvm::opcode::{Comparison, Effect, Owner, Sort};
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
        Operand::Switch(_) => String::new(),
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
        (Effect::Store(..), [stored]) => {
            return format!("pops {} into {}", stored.cited(), local(tick));
        }
        (Effect::Increment, _) => increment(tick),
        (Effect::Binary(_, how), [left, right]) => {
            format!("pushes {} {} {} = {result}", left.bare(), how.sign(), bracketed(right.bare()))
        }
        (Effect::Compare(..), [left, right]) => {
            format!("pushes {result}, as {}", order(left, right))
        }
        (Effect::IfZero(sort, test), [left]) => {
            let right = if sort == Sort::Int { "0" } else { "null" };
            return format!("{}; {}", pops(&popped), decision(tick, &left.bare(), test, right));
        }
        (Effect::IfCompare(_, test), [left, right]) => {
            let decision = decision(tick, &left.bare(), test, &right.bare());
            return format!("{}; {decision}", pops(&popped));
        }
        (Effect::Goto, _) => format!("jumps to {}", landing(tick)),
        (Effect::Switch, _) => format!("jumps to {}", instruction.labels()[tick.label_index()]),
        (Effect::NewArray, [length, ..]) => format!("pushes {result}, of length {}", length.bare()),
        (Effect::ArrayLoad(_), [_, index]) => {
            format!("pushes {result}, the element at index {}", index.bare())
        }
        (Effect::ArrayStore(_), [_, index, stored]) => {
            format!("sets the element at index {} to {}", index.bare(), stored.bare())
        }
        (Effect::ArrayLength, _) => format!("pushes its length, {result}"),
        (Effect::Get(Owner::Object), _) => {
            format!("pushes its {}, which is {result}", instruction.member().name)
        }
        (Effect::Put(_), [.., stored]) => {
            format!("sets {} to {}", instruction.member().name, stored.cited())
        }
        (Effect::CheckCast, [object]) => {
            return format!("finds {} fit, and leaves it on the stack", object.cited());
        }
        (Effect::Invoke(_), _) => call(tick, &result),
        (Effect::Return(_), _) => leaving(tick, &result),
        _ if !pushed.is_empty() => format!("pushes {result}"),
        _ if !popped.is_empty() => return pops(&popped),
        _ => "leaves the stack as it is".into(),
    };
    if popped.is_empty() {
        return deed;
    }
    format!("{}, {}{deed}", pops(&popped), if deed.contains(", and ") { "" } else { "and " })
}

fn order(left: &Shown, right: &Shown) -> String {
    let (Value::Number(one), Value::Number(other)) = (left.value, right.value) else {
        unreachable!("only numbers have an order")
    };
    match one.compared(other) {
        Some(order) => format!(
            "{} {} {}",
            left.bare(),
            ["<", "=", ">"][(order as isize + 1) as usize],
            right.bare()
        ),
        None => "NaN has no order".into(),
    }
}

/// So many values of a stack, with the top last.
pub(super) fn top(tick: &Tick, state: &State, count: usize) -> Vec<Shown> {
    values::stack(tick, state).into_iter().take(count).rev().collect()
}

pub(super) fn pops(popped: &[Shown]) -> String {
    if popped.len() > MOST_ARGUMENTS {
        return format!("pops {} values", popped.len());
    }
    format!("pops {}", in_turn(popped.iter().rev()))
}

/// `1, 2, then 3`
fn in_turn<'a>(values: impl Iterator<Item = &'a Shown>) -> String {
    let mut cited: Vec<String> = values.map(Shown::cited).collect();
    if let [_, .., last] = &mut cited[..] {
        last.insert_str(0, "then ");
    }
    cited.join(", ")
}

fn bracketed(number: String) -> String {
    if number.starts_with('-') { format!("({number})") } else { number }
}

/// The local that the instruction names.
fn local(tick: &Tick) -> String {
    let slot = tick.instruction().slot().expect("a load, a store or an increment names a local");
    let locals = match tick.instruction().slots().count() {
        1 => format!("local {slot}"),
        _ => format!("locals {slot} and {}", slot + 1),
    };
    match tick.jvm().method(tick.place).variable_of(tick.instruction()) {
        Some(name) => format!("{locals} ({})", excerpt(name, LONGEST_NAME)),
        None => locals,
    }
}

/// What the local that the instruction names holds in `state`.
pub(super) fn in_local(tick: &Tick, state: &State) -> Option<Shown> {
    let slot = tick.instruction().slot()?;
    let locals = tick.jvm().locals(state);
    values::held(tick, state, locals.iter().find(|local| local.slot == slot)?)
}

fn increment(tick: &Tick) -> String {
    let held = |state| in_local(tick, state).map(|own| own.bare()).unwrap_or_default();
    let Operand::Increment(_, amount) = tick.instruction().operand else {
        unreachable!("an increment has an amount")
    };
    let amount = bracketed(amount.to_string());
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
    let mut deeds = Vec::new();
    if !read.is_empty() {
        deeds.push(format!("reads {} from the input", quoted(&read, CITED_TEXT)));
    }
    if !written.is_empty() && (result.is_empty() || tick.passed_over.is_none()) {
        deeds.push(format!("writes {}", quoted(&written, CITED_TEXT)));
    }
    if !result.is_empty() {
        deeds.push(format!("pushes {result}"));
    }
    match &deeds[..] {
        _ if tick.after.is_finished() => "ends the run".into(),
        [] => "pushes nothing".into(),
        _ => deeds.join(", and "),
    }
}

fn entering(tick: &Tick) -> String {
    let name = method_name(tick.jvm(), tick.next_place());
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
    let own = method_name(tick.jvm(), tick.place);
    let caller = method_name(tick.jvm(), tick.next_place());
    if !tick.returns_to_caller() {
        format!("ends {own}")
    } else if tick.before.awaited_as() != Some(Wait::Result) {
        format!("ends {own}, and {caller} takes up the instruction that it stood at")
    } else if result.is_empty() {
        format!("ends {own}, and goes back to its caller, {caller}")
    } else {
        format!("ends {own}, and pushes {result} for its caller, {caller}")
    }
}
