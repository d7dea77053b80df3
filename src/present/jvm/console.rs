//! What the program has still to read, and what it has written.

use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::source::boundary;
use crate::timeline::execution::Tick;

/// No pane shows more bytes than this, so the rest is not even laid out.
const MOST_BYTES: usize = 600;

/// The input from where the step found it, with what the step reads marked.
pub(super) fn input<'a>(tick: &Tick) -> Pane<'a> {
    let tape = tick.execution.replay.tape();
    let part = |from: usize, to: usize| {
        let to = to.min(from + MOST_BYTES);
        tape.input[boundary(&tape.input, from)..boundary(&tape.input, to)]
            .escape_debug()
            .to_string()
    };
    let read = styled![Literal part(tick.before.clock.read, tick.after.clock.read)];
    let left = part(tick.after.clock.read, tape.input.len());
    let text = read.marked(Mark::Changed).and(Role::Literal, left);
    let pane = Pane::new("Input", move |view| {
        if text.is_empty() {
            return Body::note("nothing left", view);
        }
        let room = view.width.saturating_sub("\"…\"".chars().count());
        let (shown, rest) = text.clone().split_at(room, view.glyphs);
        let end = if rest.is_empty() { "\"" } else { "…\"" };
        Body::of(vec![styled![Literal "\""].then(shown).and(Role::Literal, end)])
    });
    pane.captioned("unread")
}

/// The last `height` lines, with what the step writes marked. `width` is the pane's usual one.
pub(super) fn output<'a>(tick: &Tick, width: usize, height: usize) -> Pane<'a> {
    let tape = tick.execution.replay.tape();
    let written = &tape.output[..tick.after.clock.written];
    let is_blank = written.is_empty();
    let written = written.strip_suffix('\n').unwrap_or(written);
    let mut start = boundary(written, written.len().saturating_sub(MOST_BYTES));
    let mut lines = Vec::new();
    for line in written[start..].split('\n') {
        let fresh = tick.before.clock.written.saturating_sub(start);
        let (old, new) = line.split_at(boundary(line, fresh));
        let new =
            styled![Plain new.replace('\t', "    ")].marked_if(!new.is_empty(), Mark::Changed);
        lines.push(styled![Plain old.replace('\t', "    ")].then(new));
        start += line.len() + 1;
    }
    let rows = |line: &Line| line.plain().chars().count().div_ceil(width).max(1);
    let caption = match lines.iter().map(rows).sum::<usize>() {
        all if all <= height => String::new(),
        all if written.len() <= MOST_BYTES => format!("↑ {} more", all - height),
        _ => "last lines".into(),
    };
    let pane = Pane::new("Output", move |view| {
        if is_blank {
            return Body::note("nothing yet", view);
        }
        let wrapped = lines.iter().flat_map(|line| line.clone().wrapped(view.width, view.glyphs));
        let mut shown: Vec<Line> = wrapped.collect();
        Body::of(shown.split_off(shown.len().saturating_sub(height.min(view.height))))
    });
    pane.captioned(caption)
}
