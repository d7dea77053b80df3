//! The sentence that says why a step went as it did, or what is worth seeing in it.

use super::instance::in_local;
use super::values::method_name;
use crate::jvm::library::{Builtin, Printed};
use crate::jvm::machine::Value;
use crate::jvm::opcode::{Arithmetic, Effect, Sort, Unary};
use crate::jvm::{Operand, jasmin};
use crate::source::escape::{cite, counted};
use crate::timeline::execution::Tick;

const CODE_OF_ZERO: i16 = b'0' as i16;

pub(super) fn reason(tick: &Tick) -> String {
    let fixed = match (tick.instruction().opcode.effect, &tick.popped()[..]) {
        (Effect::Push(_) | Effect::PushNull, _) => {
            "A value has to be on the stack before an instruction can use it."
        }
        (Effect::Load(Sort::Int, _), _) => "The stack gets a copy, and the local keeps its value.",
        (Effect::Load(..), _) => "Only the reference is copied, not what it refers to.",
        (Effect::Store(..), _) => return store(tick),
        (Effect::Increment, _) => increment(tick),
        (Effect::Binary(how), &[Value::Int(left), Value::Int(right)]) => {
            return arithmetic(how, left, right);
        }
        (Effect::Unary(Unary::Negate), &[Value::Int(i32::MIN)]) => {
            "The smallest int has no positive twin, so it stays as it is."
        }
        (Effect::Unary(Unary::Negate), _) => "The result takes the place of its operand.",
        (Effect::Binary(_) | Effect::Unary(_), _) => {
            "The higher bits are lost, but it stays an int."
        }
        (Effect::Shuffle(0, _), _) => "It only takes up a place in the code.",
        (Effect::Shuffle(_, []), _) => "That clears away what no instruction is going to use.",
        (Effect::Shuffle(taken, order), _) if order.len() == usize::from(taken) => {
            "That puts the two in the order that a later instruction needs."
        }
        (Effect::Shuffle(..), _) => {
            "An instruction uses up what it pops, so a second use needs a copy."
        }
        (Effect::IfZero(..) | Effect::IfCompare(..) | Effect::Goto, _) => return jump(tick),
        (Effect::NewArray, _) => "The array lies outside the stack, which holds a reference to it.",
        (Effect::ArrayLoad, _) => "Indices count from 0, and the array stays as it is.",
        (Effect::ArrayStore, _) => "The array itself changes, so every reference to it sees that.",
        (Effect::ArrayLength, _) => "An array keeps the length that it was made with.",
        (Effect::GetStatic, _) => {
            "A stream has to be on the stack before its method can be called."
        }
        (Effect::Invoke(_), _) => return call(tick),
        (Effect::Return(_), _) if tick.returns_to_caller() => {
            "The call's locals and stack are gone; the caller goes on after the call."
        }
        (Effect::Return(_), _) => {
            "Nothing called main, so this is the last instruction of the run."
        }
    };
    fixed.into()
}

fn store(tick: &Tick) -> String {
    match in_local(tick, &tick.before) {
        None => "The local was not set before, and can be loaded from here on.".into(),
        Some(old) if old.value == Value::Arguments => {
            "It held args, the arguments of main, which are overwritten.".into()
        }
        Some(old) => format!("The local held {} before, which is overwritten.", old.cited()),
    }
}

fn increment(tick: &Tick) -> &'static str {
    match tick.instruction().operand {
        Operand::Increment(slot, amount)
            if amount == -CODE_OF_ZERO
                && tick.execution.characters(tick.place).is_in_local(slot) =>
        {
            "48 is the code of '0', so this turns the code of a digit into its value."
        }
        _ => "It changes the local where it is, and does not use the stack.",
    }
}

fn arithmetic(how: Arithmetic, left: i32, right: i32) -> String {
    if let Some(exact) = how.unbounded(left, right)
        && i32::try_from(exact).is_err()
    {
        return format!("The true result, {exact}, does not fit in 32 bits, and wraps round.");
    }
    match how {
        Arithmetic::Add | Arithmetic::Mul => {
            "The result takes the place of its two operands.".into()
        }
        Arithmetic::Sub => "The right operand was pushed last, so it is popped first.".into(),
        Arithmetic::Div => "Division of ints drops the fraction, rounding towards 0.".into(),
        Arithmetic::Rem => {
            let quotient = left.wrapping_div(right);
            format!(
                "% gives the remainder, which is {left} - ({quotient} * {right}), as {left} / {right} is {quotient}."
            )
        }
        Arithmetic::And | Arithmetic::Or | Arithmetic::Xor => {
            format!("In binary, v1 is {left:b} and v2 is {right:b}.")
        }
        Arithmetic::Shl => "Each place that the bits move to the left doubles the value.".into(),
        Arithmetic::Shr => "Each place that the bits move right halves it, rounding down.".into(),
        Arithmetic::Ushr => format!("The bits {left:b} move right, and zeros come in on the left."),
    }
}

fn jump(tick: &Tick) -> String {
    let label = cite(&jasmin::operand(tick.instruction()));
    if tick.jumps() {
        let way =
            if tick.next_place().index > tick.place.index { "further down" } else { "further up" };
        format!("The label {label} names a place {way}; the run goes on there.")
    } else {
        format!("The run goes on with the next line, not at the label {label}.")
    }
}

fn call(tick: &Tick) -> String {
    if let Some(steps) = tick.passed_over {
        let name = tick.instruction().callee().map_or("", |callee| &callee.name);
        let steps = counted(steps as usize, "step");
        return format!("`{name}` is a helper of the compiler's; Enter steps in to its {steps}.");
    }
    let fixed = match tick.instruction().builtin() {
        None => {
            let caller = method_name(tick.jvm().method(tick.place));
            return format!(
                "The new call has its own locals and an empty stack; {caller} waits for it."
            );
        }
        Some(Builtin::Print(Printed::Char) | Builtin::PrintLine(Printed::Char)) => {
            "This method of Java's library writes the character that has this code."
        }
        Some(Builtin::Print(Printed::Boolean) | Builtin::PrintLine(Printed::Boolean)) => {
            "A boolean is an int on the stack: 0 is false, and 1 is true."
        }
        Some(Builtin::Print(_)) => "Java's `print` writes its argument, and does not end the line.",
        Some(Builtin::PrintLine(_)) => "Java's `println` ends what it writes with a new line, \\n.",
        Some(Builtin::Flush) => "This machine holds no output back, so nothing changes.",
        Some(Builtin::Read) => {
            "Java's `read` gives the code of one byte, or -1 at the end of the input."
        }
        Some(Builtin::Exit) => "The status 0 says that all went well.",
    };
    fixed.into()
}
