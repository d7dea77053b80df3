//! The working of a step. Its rule is the instruction's effect on the stack.

use std::rc::Rc;

use super::instance::{instance, written_out};
use super::reason::reason;
use super::values::Shown;
use super::{descriptor, detour, heap, values};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::source::escape::counted;
use crate::source::{Problem, Source};
use crate::timeline::execution::Tick;
use crate::timeline::replay::Ending;

/// An instruction with more characters than this gets a line to itself.
const SHORT_INSTRUCTION: usize = 24;

pub(super) fn working(tick: &Tick, source: &Rc<Source>) -> Working {
    let mut working = match &tick.ending {
        None => detour::working(tick)
            .unwrap_or_else(|| of_instruction(tick, &instance(tick), &reason(tick))),
        Some(Ending::NeedsInput) => of_instruction(
            tick,
            "has to read, but the input holds nothing more",
            "The program waits for input: type a line, and press Enter.",
        ),
        Some(Ending::Failed(problem)) => failure(tick, &problem.clone().within(source)),
        Some(Ending::Finished) => return end(tick).keyed(values::usual_signs()),
    };
    if !tick.execution.characters(tick.place).is_empty() {
        working = working.keyed([values::character_sign()]);
    }
    let method = tick.jvm().method(tick.place);
    if method.is_helper() && &*method.name == "read" {
        let meaning = "the number so far, built up negative and negated at the end";
        working = working.keyed([Sign::new("total", meaning)]);
    }
    let stacks = [values::stack(tick, &tick.before), values::stack(tick, &tick.after)].concat();
    let locals = tick.jvm().locals(&tick.after);
    let locals: Vec<Shown> =
        locals.iter().filter_map(|local| values::held(tick, &tick.after, local)).collect();
    let signs = values::signs(stacks.iter().chain(&locals).chain(&heap::values(tick)));
    working.keyed(descriptor::sign(tick.instruction())).keyed(signs).keyed(values::usual_signs())
}

/// `deed` is the rest of a sentence that begins with the instruction.
fn of_instruction(tick: &Tick, deed: &str, why: &str) -> Working {
    let opcode = tick.instruction().opcode;
    let rule = format!("{} {}", opcode.name, opcode.meaning);
    let instruction = written_out(tick.instruction());
    let deed = styled![Plain deed];
    if instruction.chars().count() > SHORT_INSTRUCTION {
        Working::new(rule, styled![Keyword instruction], why).then(deed)
    } else {
        Working::new(rule, styled![Keyword instruction, Plain " "].then(deed), why)
    }
}

fn failure(tick: &Tick, problem: &Problem) -> Working {
    let stack = values::stack(tick, &tick.before);
    let operands: Vec<String> = stack.iter().take(tick.pops()).map(Shown::cited).collect();
    let said = tick.written();
    let deed = if !said.is_empty() {
        format!("gives up, and writes {}", values::quoted(&said, values::CITED_TEXT))
    } else if operands.is_empty() {
        "cannot be carried out".into()
    } else {
        format!("would pop {}, but cannot go on", operands.join(", then "))
    };
    let why = match (&problem.hint, tick.passed_over) {
        (_, Some(_)) => "The helper ends the run; Enter steps into it.".into(),
        (Some(hint), None) => sentence(hint),
        (None, None) => "The run cannot go past this instruction.".into(),
    };
    of_instruction(tick, &deed, &why)
        .then(Line::prose(Role::Bad, &problem.headline()))
        .failed("Stopped")
}

/// A hint, with a capital and a full stop.
pub(super) fn sentence(hint: &str) -> String {
    let (first, rest) = hint.split_at_checked(1).unwrap_or(("", hint));
    let stop = if hint.ends_with('?') { "" } else { "." };
    format!("{}{rest}{stop}", first.to_uppercase())
}

fn end(tick: &Tick) -> Working {
    let steps = counted(tick.before.clock.steps as usize, "instruction");
    let (rule, cause) = match tick.instruction().callee() {
        Some(_) => ("a run ends when System.exit is called", "System.exit(0) was called"),
        None => ("a run ends when main returns", "main has returned"),
    };
    let why = match tick.before.clock.written {
        0 => "It has written nothing.",
        _ => "Output shows the last lines that it wrote.",
    };
    Working::new(rule, format!("{cause}, after {steps} in all"), why)
        .succeeded("The program has ended")
}
