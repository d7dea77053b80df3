//! The sentence that says why a step went as it did, or what is worth seeing in it.

use super::instance::in_local;
use super::values::{self, method_name};
use crate::jvm::descriptor::{Primitive, simple_name};
use crate::jvm::heap::Reference;
use crate::jvm::machine::{Value, Wait};
use crate::jvm::number::Number::{self, Int};
use crate::jvm::opcode::{Arithmetic, Dispatch, Effect, Owner, Sort};
use crate::jvm::types::with_article;
use crate::jvm::{CONSTRUCTOR, Operand, jasmin};
use crate::source::escape::{cite, counted};
use crate::timeline::execution::Tick;

const CODE_OF_ZERO: i16 = b'0' as i16;

pub(super) fn reason(tick: &Tick) -> String {
    let fixed = match (tick.instruction().opcode.effect, &tick.popped()[..]) {
        (Effect::Push(_) | Effect::PushNull, _) => {
            "A value has to be on the stack before an instruction can use it."
        }
        (Effect::Load(Sort::Reference, _), _) => {
            "Only the reference is copied, not what it refers to."
        }
        (Effect::Load(..), _) => "The stack gets a copy, and the local keeps its value.",
        (Effect::Store(..), _) => return store(tick),
        (Effect::Increment, _) => increment(tick),
        (Effect::Binary(_, how), &[Value::Number(Int(left)), Value::Number(Int(right))]) => {
            return arithmetic(how, left, right);
        }
        (Effect::Binary(Sort::Long, _), _) => "Longs are worked with as ints are, but in 64 bits.",
        (Effect::Binary(Sort::Float, _), _) => {
            "Both are floats, so the result is one too, exact to some 7 digits."
        }
        (Effect::Binary(..), _) => {
            "Both are doubles, so the result is one too, exact to some 16 digits."
        }
        (Effect::Negate(_), &[Value::Number(Int(i32::MIN) | Number::Long(i64::MIN))]) => {
            "The smallest number has no positive twin, so it stays as it is."
        }
        (Effect::Negate(_), _) => "The result takes the place of its operand.",
        (Effect::Convert(_, Primitive::Byte | Primitive::Char | Primitive::Short), _) => {
            "The higher bits are lost, but it stays an int."
        }
        (Effect::Convert(..), _) => "The JVM converts no number unless an instruction says so.",
        (Effect::Compare(..), _) => {
            "Only ints can decide a jump, so the order is first made into one."
        }
        (Effect::Shuffle(0, _), _) => "It only takes up a place in the code.",
        (Effect::Shuffle(..), popped) if popped.iter().any(|value| value.slots() == 2) => {
            "The rule counts slots, and the two of a long or a double move together."
        }
        (Effect::Shuffle(_, []), _) => "That clears away what no instruction is going to use.",
        (Effect::Shuffle(taken, order), _) if order.len() == usize::from(taken) => {
            "That puts the two in the order that a later instruction needs."
        }
        (Effect::Shuffle(..), _) => {
            "An instruction uses up what it pops, so a second use needs a copy."
        }
        (Effect::IfZero(..) | Effect::IfCompare(..) | Effect::Goto, _) => return jump(tick),
        (Effect::Switch, _) => return switch(tick),
        (Effect::New, _) => "It cannot be used until `invokespecial` has called its <init>.",
        (Effect::NewArray, _) => "The array lies outside the stack, which holds a reference to it.",
        (Effect::ArrayLoad(_), _) => "Indices count from 0, and the array stays as it is.",
        (Effect::ArrayStore(_), _) => {
            "The array itself changes, so every reference to it sees that."
        }
        (Effect::ArrayLength, _) => "An array keeps the length that it was made with.",
        (Effect::Get(_), _) if tick.instruction().member().class == "java/lang/System" => {
            "A stream has to be on the stack before its method can be called."
        }
        (Effect::Get(Owner::Class) | Effect::Put(Owner::Class), _) => {
            "A static field belongs to its class, so all methods see the same one."
        }
        (Effect::Get(_), _) => {
            "Each object has its own fields, and the stack gets a copy of this one."
        }
        (Effect::Put(_), _) => "The object itself changes, so every reference to it sees that.",
        (Effect::CheckCast | Effect::InstanceOf, popped) => return class_test(tick, popped[0]),
        (Effect::Join, _) => "Each {} in its text stands for one of the values, the deepest first.",
        (Effect::Throw | Effect::Lacking, _) => unreachable!("these are caught, or end the run"),
        (Effect::Invoke(_), _) => return call(tick),
        (Effect::Return(_), _) if tick.before.awaited_as() == Some(Wait::Initialiser) => {
            "The class is ready, and its <clinit> never runs again."
        }
        (Effect::Return(_), _) if matches!(tick.before.awaited_as(), Some(Wait::Text(_))) => {
            "The text takes the place of its object on the caller's stack."
        }
        (Effect::Return(_), _) if tick.returns_to_caller() => return back_to_caller(tick),
        (Effect::Return(_), _) => "main has no caller, so this is the last instruction of the run.",
    };
    fixed.into()
}

fn back_to_caller(tick: &Tick) -> String {
    let caller = method_name(tick.jvm(), tick.next_place());
    let is_constructor = &*tick.jvm().method(tick.place).name == CONSTRUCTOR;
    let this = tick.jvm().locals(&tick.before).first().and_then(|local| local.value);
    match values::stack(tick, &tick.after).get(tick.pushes()) {
        Some(waiting) if is_constructor && Some(waiting.value) == this => format!(
            "{caller} had pushed {} twice, and the call popped just one of them.",
            waiting.cited()
        ),
        Some(waiting) => format!(
            "{caller} had pushed {} before the call, and that has waited on its stack.",
            waiting.cited()
        ),
        None => format!("The call's locals and stack are gone; {caller} goes on after the call."),
    }
}

fn store(tick: &Tick) -> String {
    match in_local(tick, &tick.before) {
        None => "The local was not set before, and can be loaded from here on.".into(),
        Some(old) if old.value == Value::Object(Reference::ARGUMENTS) => {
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
    let callee = tick.instruction().member();
    if let Some(native) = tick.native() {
        let name =
            if callee.name == CONSTRUCTOR { "constructor".into() } else { cite(&callee.name) };
        return match (&*callee.name, &*callee.descriptor) {
            ("print" | "println", "(C)V") => {
                "Java's library writes the character that has this code.".into()
            }
            ("print" | "println", "(Z)V") => {
                "A boolean is an int on the stack: 0 is false, and 1 is true.".into()
            }
            _ => format!("{}'s {name} {}.", simple_name(&callee.class), native.meaning),
        };
    }
    let is_chosen = matches!(
        tick.instruction().opcode.effect,
        Effect::Invoke(Dispatch::Virtual | Dispatch::Interface)
    );
    if let Some(object) =
        tick.popped().first().and_then(|receiver| receiver.object()).filter(|_| is_chosen)
    {
        let class = simple_name(&tick.before.heap[object].class);
        let owner = simple_name(&tick.jvm().unit(tick.next_place()).class.name);
        let how = if class == owner {
            "has this method itself".into()
        } else {
            format!("inherits this method from {owner}")
        };
        return format!("The object's class decides: it is {}, which {how}.", with_article(&class));
    }
    let caller = method_name(tick.jvm(), tick.place);
    format!("The new call has its own locals and an empty stack; {caller} waits for it.")
}

fn switch(tick: &Tick) -> String {
    let is_default = tick.label_index() + 1 == tick.instruction().labels().len();
    let key = tick.popped()[0].int().unwrap_or_default();
    if is_default {
        format!("No case is for {key}, so it takes the default.")
    } else {
        format!("That is the label of the case for {key}.")
    }
}

fn class_test(tick: &Tick, tested: Value) -> String {
    let Some(object) = tested.object() else {
        return "null passes every cast, but is an instance of no class.".into();
    };
    let class = &tick.before.heap[object].class;
    let wanted = tick.instruction().class().unwrap_or_default();
    let relation = match tick.jvm().program.is_subclass(class, wanted) {
        true if **class == *wanted => "the very class that is asked for".into(),
        true => format!("which inherits from {}", simple_name(wanted)),
        false => format!("which does not inherit from {}", simple_name(wanted)),
    };
    format!("The object's class is {}, {relation}.", simple_name(class))
}
