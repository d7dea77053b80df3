//! The steps at which an instruction does not do its usual work: it throws an exception that is
//! caught, or has to wait for another method first.

use super::instance::{pops, top, written_out};
use super::values::{Shown, method_name};
use crate::jvm::descriptor::simple_name;
use crate::jvm::machine::{Catch, Value, Wait};
use crate::jvm::opcode::Effect;
use crate::present::kit::text::{Role, styled};
use crate::present::kit::working::Working;
use crate::source::escape::counted;
use crate::timeline::execution::Tick;

pub(super) fn working(tick: &Tick) -> Option<Working> {
    match tick.catch() {
        Some(catch) => Some(caught(tick, catch)),
        None => tick.detour().map(|wait| waiting(tick, wait)),
    }
}

fn caught(tick: &Tick, catch: Catch) -> Working {
    let place = tick.next_place();
    let handler = &tick.jvm().method(place).handlers[catch.handler];
    let exception = Shown::of(Value::Object(catch.exception), &tick.after).cited();
    let popped = top(tick, &tick.before, tick.pops());
    let deed = match (tick.instruction().opcode.effect, &popped[..]) {
        (Effect::Throw, _) | (_, []) => format!(" throws {exception}"),
        _ => format!(" {}, and throws {exception}", pops(&popped)),
    };
    let (thrown, named) =
        (simple_name(&tick.after.heap[catch.exception].class), simple_name(&handler.class));
    let taken = format!(
        "{} has  .catch {named} from {} to {} using {}",
        method_name(tick.jvm(), place),
        handler.from.name,
        handler.to.name,
        handler.using.name
    );
    let mut why = match tick.before.call_depth() - tick.after.call_depth() {
        0 => String::new(),
        1 => format!("{} has no such handler, so it ends. ", method_name(tick.jvm(), tick.place)),
        ended => format!("{} have no such handler, and end. ", counted(ended, "call")),
    };
    if thrown != named {
        why = format!("{why}{thrown} is a subclass of {named}. ");
    }
    let thrown_at = tick.jvm().place_at_depth(&tick.before, tick.after.call_depth()).index;
    let why = format!(
        "{why}This is instruction {} of {} from {} to {}, so {} gets it.",
        thrown_at - handler.from.at + 1,
        handler.to.at - handler.from.at,
        handler.from.name,
        handler.to.name,
        handler.using.name
    );
    let mut here = styled![Keyword tick.instruction().opcode.name];
    // The listing is that of the method that catches, where only the call is to be seen.
    if tick.after.call_depth() < tick.before.call_depth() {
        here.push(Role::Plain, &format!(", inside {},", method_name(tick.jvm(), tick.place)));
    }
    let here = here.and(Role::Plain, deed);
    Working::new("an exception goes to the first .catch for its place and its class", here, why)
        .then(styled![Plain taken])
}

fn waiting(tick: &Tick, wait: Wait) -> Working {
    let started = method_name(tick.jvm(), tick.next_place());
    let (rule, why) = match wait {
        Wait::Initialiser => (
            "a class's <clinit> runs once, just before the class is first used",
            "It sets the static fields. The instruction is run when it has returned.",
        ),
        _ => (
            "to turn an object into text, the library calls that object's toString",
            "Its result takes the object's place, and then the instruction is run.",
        ),
    };
    Working::new(rule, styled![Keyword written_out(tick.instruction())], why)
        .then(styled![Plain format!("waits, and starts {started}")])
}
