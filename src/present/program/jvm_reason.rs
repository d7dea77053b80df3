//! Why the compiler emitted an instruction, where the source does not show it.

use crate::jvm::jasmin;
use crate::jvm::machine::Value;
use crate::jvm::opcode::Effect;
use crate::lang::compile::{Compiled, Scheme};
use crate::source::escape::cite;
use crate::timeline::execution::Tick;

/// `None` where the machine's own reason says as much.
pub(super) fn reason(tick: &Tick, compiled: &Compiled) -> Option<String> {
    let method = tick.jvm().method(tick.place);
    if !method.is_main() || tick.ending.is_some() {
        return None;
    }
    let index = tick.place.index;
    let labels_above = method.labels.partition_point(|label| label.at <= index);
    let label = cite(&jasmin::operand(tick.instruction()));
    let scheme = compiled.schemes[index + labels_above];
    Some(match (scheme, tick.instruction().opcode.effect, &tick.popped()[..]) {
        (Scheme::StartAtZero(_), ..) => {
            "The compiler starts a variable at 0 if only some paths assign it.".into()
        }
        (Scheme::Test { .. }, Effect::IfCompare(_, test), &[Value::Number(left), Value::Number(right)])
            // A jump that is too long is turned round again, to pass over a `goto_w`.
            if method.code[index + 1].opcode.name != "goto_w" =>
        {
            let verdict = if tick.jumps() { "fails" } else { "holds" };
            format!(
                "The source's test is {left} {} {right}, which {verdict}. It is compiled to its \
                 opposite, so that a test that fails jumps to the label.",
                test.opposite().sign()
            )
        }
        (Scheme::Test { .. }, Effect::Goto, _) => {
            format!("The source's test fails, so the run goes on at the label {label}.")
        }
        (Scheme::Or { .. }, Effect::Goto, _) => {
            "The test just above, left of `||`, made no jump, so it holds. The right side is skipped.".into()
        }
        (Scheme::If { .. }, Effect::Goto, _) => {
            "The `then` branch has ended, so the jump passes over the `else` branch.".into()
        }
        (Scheme::Loop { .. }, Effect::Goto, _) => {
            "The body of the loop has ended, so the run goes back to its test.".into()
        }
        (Scheme::Break(_), Effect::Goto, _) => {
            format!("`break` leaves the loop, whose end has the label {label}.")
        }
        _ => return None,
    })
}
