//! What an instruction does, and what it did to the stack at this step.

use std::rc::Rc;

use super::frame::stack;
use crate::jvm::jasmin;
use crate::jvm::opcode::Effect;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::source::Source;
use crate::source::escape::counted;
use crate::timeline::execution::Tick;
use crate::timeline::replay::Ending;

/// The columns that an instruction may take.
const INSTRUCTION_WIDTH: usize = 70;
/// An instruction narrower than this leaves room for the stacks on its line.
const SHORT_INSTRUCTION: usize = 40;
/// The columns that the values of each of the two stacks may take.
const STACK_WIDTH: usize = 24;

pub(super) fn explain(tick: &Tick, source: &Rc<Source>, glyphs: Glyphs) -> Explanation {
    match &tick.ending {
        None => explain_instruction(tick, glyphs),
        Some(Ending::NeedsInput) => {
            Explanation::styled(written(tick, glyphs), "The program waits for input.")
        }
        Some(Ending::Finished) => {
            let steps = counted(tick.before.clock.steps as usize, "instruction");
            Explanation::verdict(true, "the program has ended", format!("It took {steps}."))
        }
        Some(Ending::Failed(problem)) => Explanation::problem(&problem.clone().within(source)),
    }
}

fn written(tick: &Tick, glyphs: Glyphs) -> Line {
    let instruction = tick.instruction();
    styled![Rule instruction.opcode.name, Rule " ", Rule jasmin::operand(instruction)]
        .clipped(INSTRUCTION_WIDTH, glyphs)
}

fn explain_instruction(tick: &Tick, glyphs: Glyphs) -> Explanation {
    let opcode = tick.instruction().opcode;
    let outcome = match opcode.effect {
        Effect::IfZero(..) | Effect::IfCompare(..) if tick.falls_through() => {
            "; here it goes straight on"
        }
        Effect::IfZero(..) | Effect::IfCompare(..) => ", which it does here",
        _ => "",
    };
    let rule = written(tick, glyphs);
    let why = Line::prose(Role::Plain, &format!("`{}` {}{outcome}.", opcode.name, opcode.meaning));
    // Across a call or a return, the two stacks belong to different methods.
    if tick.before.call_depth() != tick.after.call_depth() {
        return Explanation { rule, why };
    }
    let before = stack(tick.jvm(), &tick.before, STACK_WIDTH, glyphs);
    let after = stack(tick.jvm(), &tick.after, STACK_WIDTH, glyphs);
    let stacks = before.and(Role::Faint, " → ").then(after);
    if rule.width(glyphs) < SHORT_INSTRUCTION {
        Explanation { rule: rule.and(Role::Plain, "    ").then(stacks), why }
    } else {
        Explanation { rule, why: stacks.and(Role::Plain, "  ").then(why) }
    }
}
