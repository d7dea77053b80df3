//! What predict mode asks: where a conditional jump leads, or else the stack after an instruction.

use super::instance::written_out;
use super::values::{self, GLIMPSED_TEXT, Shown};
use crate::jvm::jasmin;
use crate::jvm::machine::{Place, State};
use crate::jvm::opcode::Effect;
use crate::present::kit::working::Remark;
use crate::present::predict::{Answer, Question, right, wrong};
use crate::source::escape::cite;
use crate::source::{Problem, Result};
use crate::timeline::execution::{Execution, Tick};

pub(crate) const ASKS_FOR: &str = "the stack, or a jump";

/// A deeper stack is too much to type, and may not be in view.
const MOST_VALUES: usize = 6;
const EMPTY: &str = "empty";

/// Nothing is asked where the screen before the step does not hold the answer.
pub(crate) fn question(execution: &Execution, step: usize) -> Option<Question> {
    let tick = execution.whole_tick(step as u64).ok()?;
    let reads = tick.after.clock.read > tick.before.clock.read;
    if tick.ending.is_some() || reads || tick.enters_method() || tick.catch().is_some() {
        return None;
    }
    match tick.instruction().opcode.effect {
        Effect::Goto | Effect::Switch | Effect::Increment | Effect::Return(_) => None,
        Effect::IfZero(..) | Effect::IfCompare(..) => where_to(&tick),
        _ => stack_after(&tick),
    }
}

fn where_to(tick: &Tick) -> Option<Question> {
    let at = |place| written_out(tick.jvm().instruction(place));
    let label = jasmin::operand(tick.instruction());
    let below =
        format!("{} on the next line", at(Place { index: tick.place.index + 1, ..tick.place }));
    let target = format!("{} at {label}", at(*tick.execution.targets(tick.place).first()?));
    let (right, other) = if tick.jumps() { (target, below) } else { (below, target) };
    let prompt = format!("`{}` is next. Which instruction runs after it?", at(tick.place));
    Some(Question::choice(&prompt, right, [other]))
}

fn stack_after(tick: &Tick) -> Option<Question> {
    let from_bottom =
        |state: &State| -> Vec<Shown> { values::stack(tick, state).into_iter().rev().collect() };
    let after = from_bottom(&tick.after);
    if after.len() > MOST_VALUES {
        return None;
    }
    let prompt = format!(
        "`{}` is next. What is on the stack after it, from the bottom up?",
        written_out(tick.instruction())
    );
    if let Some(ints) = after.iter().map(|shown| shown.value.int()).collect() {
        return Some(Question::new(format!("{prompt} Type ints, or `{EMPTY}`."), Ints(ints)));
    }
    // Only ints can be typed, so such a stack is picked from some likely mistakes.
    let before = from_bottom(&tick.before);
    let upside_down = after.iter().rev().cloned().collect();
    let nothing_popped = [&before, &after[after.len() - tick.pushes()..]].concat();
    let others = [before, upside_down, nothing_popped, Vec::new()];
    Some(Question::choice(&prompt, listed(&after), others.iter().map(|other| listed(other))))
}

fn listed(stack: &[Shown]) -> String {
    let values: Vec<String> = stack.iter().map(|own| own.line(GLIMPSED_TEXT).plain()).collect();
    if values.is_empty() { EMPTY.into() } else { values.join(", ") }
}

/// A stack, from the bottom up.
struct Ints(Vec<i32>);

impl Answer for Ints {
    fn mark(&self, typed: &str) -> Result<Remark> {
        let mut given = Vec::new();
        for word in
            typed.split([' ', ',', '[', ']']).filter(|word| !word.is_empty() && *word != EMPTY)
        {
            let unreadable =
                |_| Problem::new(format!("{} is not an int; type as in `5 1`", cite(word)));
            given.push(word.parse::<i32>().map_err(unreadable)?);
        }
        if given == self.0 {
            return Ok(right());
        }
        let written: Vec<String> = self.0.iter().map(i32::to_string).collect();
        Ok(wrong(&if written.is_empty() {
            "The stack is empty.".into()
        } else if given.iter().rev().eq(&self.0) {
            format!("The top comes last: `{}`.", written.join(" "))
        } else {
            format!("The stack is `{}`.", written.join(" "))
        }))
    }
}
