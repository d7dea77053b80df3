//! What the machine holds after a step: the calls, the operand stack, the locals and the output.

use crate::jvm::Method;
use crate::jvm::machine::{Jvm, Local, State, Value};
use crate::jvm::opcode::Effect;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::machine::{console, flowed};
use crate::present::kit::pane::Viewport;
use crate::present::kit::text::{Line, Mark, Role, divider, hanging, styled};
use crate::present::regex::terms::quoted;
use crate::source::escape::grouped;
use crate::timeline::execution::Tick;

/// The columns of `stack  ` and of `locals `.
const HEADING_WIDTH: usize = 7;
/// The columns of the stack's brackets and of ` ← top`.
const STACK_TRIMMINGS: usize = 8;
/// The columns of a divider's dashes and blanks.
const DIVIDER_TRIMMINGS: usize = 6;
/// The locals and the output may each take one line in so many.
const SHARE_OF_HEIGHT: usize = 8;

const TEXT_WIDTH: usize = 12;
const STACK_VALUE_WIDTH: usize = 14;
const NAME_WIDTH: usize = 16;

// No pane is wide enough for more than these, so the rest is not even written.
const MOST_ELEMENTS: usize = 20;
const MOST_STACK_VALUES: usize = 40;
const MOST_CALLS: usize = 20;

/// More calls than this are also counted.
const CALLS_AT_A_GLANCE: usize = 3;

pub(super) fn lines(tick: &Tick, view: Viewport) -> Vec<Line> {
    let Viewport { glyphs, .. } = view;
    let jvm = tick.jvm();
    let width = view.width.saturating_sub(HEADING_WIDTH);
    let height = (view.height / SHARE_OF_HEIGHT).max(1);

    let calls =
        calls(jvm, &tick.after).clipped_left(width.saturating_sub(DIVIDER_TRIMMINGS), glyphs);
    let stack = stack(jvm, &tick.after, width.saturating_sub(STACK_TRIMMINGS), glyphs);
    let mut lines = vec![
        divider(&format!("calls: {}", calls.plain()), view.width, glyphs),
        styled![Faint "stack  "].then(stack).and(Role::Faint, " ← top"),
    ];
    lines.extend(hanging(styled![Faint "locals "], locals(tick, width, height, glyphs), glyphs));
    lines.extend(console(
        &tick.execution.replay.tape(),
        tick.after.clock,
        tick.before.clock.written,
        "output",
        view.width,
        height,
        glyphs,
    ));
    lines
}

/// `main › f › g`, with the running method last.
fn calls(jvm: &Jvm, state: &State) -> Line {
    let innermost = jvm.call_stack(state).take(MOST_CALLS);
    let mut names: Vec<Line> =
        innermost.map(|place| styled![Name jvm.method(place).name]).collect();
    names.reverse();
    let line = Line::joined(names, " › ");
    let running = state.call_depth() + 1;
    if running > CALLS_AT_A_GLANCE {
        line.and(Role::Faint, format!(" ({} deep)", grouped(running)))
    } else {
        line
    }
}

/// `[1, 2]`, with the top last. The values take at most `width` columns.
pub(super) fn stack(jvm: &Jvm, state: &State, width: usize, glyphs: Glyphs) -> Line {
    let from_top = jvm.stack(state);
    let shown = from_top.iter().take(MOST_STACK_VALUES).rev();
    let values = shown.map(|held| value(held, glyphs).clipped(STACK_VALUE_WIDTH, glyphs));
    let values = Line::joined(values, ", ").clipped_left(width, glyphs);
    styled![Faint "["].then(values).and(Role::Faint, "]")
}

/// The one that the step has changed is marked, and kept in view.
fn locals(tick: &Tick, width: usize, height: usize, glyphs: Glyphs) -> Vec<Line> {
    let jvm = tick.jvm();
    let method = jvm.method(jvm.next_place(&tick.after));
    let changed = match tick.instruction().opcode.effect {
        Effect::Load(..) => None,
        _ => tick.instruction().slot(),
    };
    let locals = jvm.locals(&tick.after);
    let focus = locals.iter().position(|local| Some(local.slot) == changed).unwrap_or(0);
    let entry = |index: usize| {
        let is_changed = changed == Some(locals[index].slot);
        binding(method, &locals[index], glyphs).marked_if(is_changed, Mark::Changed)
    };
    flowed(locals.len(), focus, entry, width, height, glyphs)
}

/// `n = 5`, or `2 = ?` for a local that has neither a name nor a value.
fn binding(method: &Method, local: &Local, glyphs: Glyphs) -> Line {
    // Slot 0 of `main` holds its arguments until the variable that is named for it is set.
    let holds_arguments = matches!(local.value, Some(Value::Arguments));
    let name = match method.variables.get(&local.slot) {
        Some(name) if !holds_arguments => styled![Name name].clipped(NAME_WIDTH, glyphs),
        _ => styled![Faint local.slot.to_string()],
    };
    let held = match &local.value {
        Some(held) => value(held, glyphs),
        None => styled![Faint "?"],
    };
    name.and(Role::Faint, " = ").then(held)
}

fn value(value: &Value, glyphs: Glyphs) -> Line {
    match value {
        Value::Int(number) => styled![Number number.to_string()],
        Value::Null => styled![Keyword "null"],
        Value::Text(text) => styled![Literal quoted(text.chars(), TEXT_WIDTH, glyphs)],
        Value::Arguments => styled![Name "args"],
        Value::Stream(name) => styled![Name name],
        Value::Array(elements) => array(elements),
    }
}

fn array(elements: &[i32]) -> Line {
    let first = elements.iter().take(MOST_ELEMENTS);
    let mut shown: Vec<Line> = first.map(|element| styled![Number element.to_string()]).collect();
    if elements.len() > MOST_ELEMENTS {
        shown.push(styled![Faint "…"]);
    }
    styled![Faint "{"].then(Line::joined(shown, ",")).and(Role::Faint, "}")
}
