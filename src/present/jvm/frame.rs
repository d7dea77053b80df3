//! What the machine holds after a step, besides the stack: locals and calls.

use std::rc::Rc;

use super::values::{self, GLIMPSED_TEXT, Shown, method_name, name_of};
use crate::jvm::heap::Reference;
use crate::jvm::machine::{Local, Value};
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::source::escape::grouped;
use crate::timeline::execution::Tick;

/// How much further than its start the rest of a wrapped line is indented.
const CONTINUATION: usize = 3;

/// Those of the method that runs after the step, with the ones that the step uses marked.
pub(super) fn locals<'a>(tick: &Rc<Tick<'a>>) -> Pane<'a> {
    let locals = Rc::new(tick.jvm().locals(&tick.after));
    let used = if tick.enters_method() {
        0..tick.pops()
    } else {
        let named = locals.iter().position(|local| Some(local.slot) == tick.instruction().slot());
        named.map_or(0..0, |row| row..row + 1)
    };
    // A step that uses none looks ahead to the one that the next will use.
    let next_slot = tick.jvm().instruction(tick.next_place()).slot();
    let ahead = locals.iter().position(|local| used.is_empty() && Some(local.slot) == next_slot);
    let caption = if tick.enters_method() {
        "new call"
    } else if tick.returns_to_caller() {
        "caller"
    } else if tick.ending.is_none() {
        "after"
    } else {
        ""
    };
    let tick = tick.clone();
    let pane = Pane::new("Locals", move |view| {
        if locals.is_empty() {
            return Body::note("none", view);
        }
        let tick = tick.clone();
        let rows = locals.clone();
        let marked = used.clone();
        let row = move |row: usize| {
            let lines = binding(&tick, &rows[row], view).into_iter();
            let is_used = marked.contains(&row);
            lines.map(|line| line.marked_if(is_used, Mark::Changed)).collect::<Vec<Line>>()
        };
        let body = Body::new(locals.len(), row);
        if used.is_empty() { body.showing(ahead) } else { body.keeping(used.clone()) }
    });
    pane.captioned(caption)
}

/// `0: n = 5`, with the value on a line of its own if need be.
fn binding(tick: &Tick, local: &Local, view: Viewport) -> Vec<Line> {
    let Viewport { width, glyphs, .. } = view;
    let number = match local.value.map(Value::slots) {
        Some(2) => styled![Faint format!("{},{}: ", local.slot, local.slot + 1)],
        _ => styled![Faint format!("{}: ", local.slot)],
    };
    let name = name_of(tick.jvm(), tick.next_place(), local.slot);
    let held = values::held(tick, &tick.after, local);
    let (head, value) = match (name, &held) {
        // Local 0 of `main` holds these until the variable that is named for it is set.
        (name, Some(Shown { value: Value::Object(Reference::ARGUMENTS), .. })) => {
            let remark = match name {
                Some(name) if name != "args" => format!(", later {name}"),
                _ => " of main".into(),
            };
            (number, styled![Name "args", Faint remark])
        }
        (Some(name), Some(held)) => {
            (number.and(Role::Name, name).and(Role::Faint, " = "), held.line(GLIMPSED_TEXT))
        }
        (None, Some(held)) => (number, held.line(GLIMPSED_TEXT)),
        (Some(name), None) => (number.and(Role::Name, name), styled![Faint " not set"]),
        (None, None) => (number, styled![Faint "not set"]),
    };
    if head.width(glyphs) + value.width(glyphs) <= width {
        return vec![head.then(value)];
    }
    let mut lines = head.wrapped_under(CONTINUATION, width, glyphs);
    let fitted = held.map(|held| held.fitted(width.saturating_sub(CONTINUATION), glyphs));
    lines.push(Line::blanks(CONTINUATION).then(fitted.unwrap_or(value)));
    lines
}

/// From `main` down to the one that runs after the step.
pub(super) fn calls<'a>(tick: &Rc<Tick<'a>>) -> Pane<'a> {
    let running = tick.after.call_depth();
    let is_over = tick.after.is_finished();
    let caption = match running {
        0 => String::new(),
        _ => format!("{} deep", grouped(running + 1)),
    };
    let tick = tick.clone();
    let pane = Pane::new("Calls", move |view| {
        if is_over {
            return Body::note("none left", view);
        }
        let tick = tick.clone();
        let row = move |depth| {
            let is_running = depth == running;
            let state = styled![Faint if is_running { " runs" } else { " waits" }];
            let room = view.width.saturating_sub(POINTER + state.width(view.glyphs));
            let name = styled![Name method_name(tick.jvm(), tick.jvm().place_at_depth(&tick.after, depth))];
            let mut call = name.clone().then(arguments(&tick, depth));
            if call.width(view.glyphs) > room {
                call = name;
            }
            call.marked_if(is_running && tick.enters_method(), Mark::Changed).then(state)
        };
        Body::new(running + 1, row).pointing(Some(running))
    });
    pane.captioned(caption)
}

/// `(84, 36)`, if the locals of that call still tell what it was given.
fn arguments(tick: &Tick, depth: usize) -> Line {
    let place = tick.jvm().place_at_depth(&tick.after, depth);
    let Some(count) = tick.execution.lasting_parameters(place).filter(|_| depth > 0) else {
        return Line::default();
    };
    let locals = tick.jvm().locals_at_depth(&tick.after, depth);
    let given = locals
        .iter()
        .take_while(|local| usize::from(local.slot) < count)
        .filter_map(|local| local.value);
    let lines = given.map(|value| Shown::of(value, &tick.after).line(GLIMPSED_TEXT));
    styled![Plain "("].then(Line::joined(lines, ", ")).and(Role::Plain, ")")
}
