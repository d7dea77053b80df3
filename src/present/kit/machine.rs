//! The parts that the panes of all machines have: variables side by side, input and output.

use super::glyphs::Glyphs;
use super::text::{Line, Mark, Role, divider, styled};
use crate::machine::{Clock, Tape};
use crate::source::boundary;

/// Entries side by side on at most `most` lines, among them the one at `focus`.
pub(crate) fn flowed(
    count: usize,
    focus: usize,
    entry: impl Fn(usize) -> Line,
    width: usize,
    most: usize,
    glyphs: Glyphs,
) -> Vec<Line> {
    const GAP: &str = "   ";
    const MORE: &str = " …";
    let spare = GAP.len() + MORE.chars().count();

    // The lines from `first` on, and the first entry that they have no room for.
    let starting_at = |first: usize| {
        let mut lines = Vec::new();
        let mut line = styled![Faint if first > 0 { "… " } else { "" }].then(entry(first));
        for index in first + 1..count {
            let entry = entry(index);
            if line.width(glyphs) + entry.width(glyphs) + spare <= width {
                line = line.and(Role::Plain, GAP).then(entry);
            } else if lines.len() + 1 < most {
                lines.push(line);
                line = entry;
            } else {
                lines.push(line.and(Role::Faint, MORE));
                return (lines, index);
            }
        }
        lines.push(line);
        (lines, count)
    };
    if count == 0 {
        return Vec::new();
    }
    let (lines, first_hidden) = starting_at(0);
    if focus < first_hidden || focus >= count { lines } else { starting_at(focus).0 }
}

/// The input with what has been read struck out, and at most `most` lines from the end of the
/// output, marked from the offset `fresh` on.
pub(crate) fn console(
    tape: &Tape,
    clock: Clock,
    fresh: usize,
    caption: &str,
    width: usize,
    most: usize,
    glyphs: Glyphs,
) -> Vec<Line> {
    let mut lines = Vec::new();
    if !tape.input.is_empty() {
        lines.push(input_line(&tape.input, clock.read, width, glyphs));
    }

    let output = &tape.output[..clock.written];
    let output = output.strip_suffix('\n').unwrap_or(output);
    // Only the end is laid out: two bytes for each cell that there is room for.
    let bytes_shown = most * width * 2;
    let mut start = boundary(output, output.len().saturating_sub(bytes_shown));
    let mut written = Vec::new();
    for line in output[start..].split('\n') {
        let (old, new) = line.split_at(boundary(line, fresh.saturating_sub(start)));
        let old = styled![Plain old.replace('\t', "    ")];
        let new = styled![Plain new.replace('\t', "    ")].marked(Mark::Changed);
        written.extend(old.then(new).wrapped(width, glyphs));
        start += line.len() + 1;
    }
    if clock.written == 0 || written.is_empty() {
        written = vec![Line::default()];
    }

    let more = if written.len() > most || output.len() > bytes_shown { " ▲" } else { "" };
    let rule = divider(caption, width.saturating_sub(more.chars().count()), glyphs);
    lines.push(rule.and(Role::Plain, more));
    lines.extend(written.split_off(written.len().saturating_sub(most)));
    lines
}

/// What has been read gets a third of the width at most.
fn input_line(input: &str, read: usize, width: usize, glyphs: Glyphs) -> Line {
    let part = |from: usize, to: usize| {
        input[boundary(input, from)..boundary(input, to)].replace(['\n', '\t'], " ")
    };
    let at = boundary(input, read);
    let done = styled![Faint part(at.saturating_sub(width), at)].marked(Mark::Dropped);
    styled![Faint "input  "]
        .then(done.clipped_left(width / 3, glyphs))
        .and(Role::Number, part(at, at + width))
}
