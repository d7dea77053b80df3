//! The string of a run, and the place that the run has come to.

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::kit::working::Working;
use crate::present::regex::terms;
use crate::source::Result;
use crate::source::escape::grouped;
use crate::source::{Span, boundary};
use crate::timeline::automaton::{AutomatonTimeline, Read};

/// The columns for the text on either side of the place.
const CONTEXT: usize = 12;

#[derive(Clone, Copy)]
pub(super) enum Place {
    Start,
    At(Read),
    After(Read),
    End,
}

impl Place {
    /// What the banner says of the string when no character is being read.
    pub fn progress(self, timeline: &AutomatonTimeline, glyphs: Glyphs) -> Line {
        const SHOWN: usize = 6;
        let Place::After(read) = self else { return Line::default() };
        match &timeline.text.text[read.span.end()..] {
            "" => styled![Faint ", all read"],
            rest => {
                styled![Faint ", with ", Literal terms::quoted(rest.chars(), SHOWN, glyphs), Faint " unread"]
            }
        }
    }

    pub fn reading(self) -> Option<Span> {
        if let Place::At(read) = self { Some(read.span) } else { None }
    }

    /// The string in three parts, with a heading over each: what is read, being read, and to come.
    pub fn lines(self, timeline: &AutomatonTimeline, glyphs: Glyphs) -> Vec<Line> {
        let text = &timeline.text.text;
        let (start, end) = match self {
            Place::Start => (0, 0),
            Place::At(read) => (read.span.start(), read.span.end()),
            Place::After(read) => (read.span.end(), read.span.end()),
            Place::End => (text.len(), text.len()),
        };
        let bytes = (CONTEXT + 1) * char::MAX.len_utf8();
        let part = |from, to| styled![Literal & text[boundary(text, from)..boundary(text, to)]];
        let before = part(start.saturating_sub(bytes), start).clipped_left(CONTEXT, glyphs);
        let after = part(end, end + bytes).clipped(CONTEXT, glyphs);
        // What lies so far from the place is left out on purpose.
        let [before, after] = [before, after].map(|side| quoted(side.with_role(Role::Literal)));
        let current = if start < end { quoted(part(start, end)) } else { Line::default() };

        let mut headings = Line::default();
        let mut parts = Line::default();
        let columns =
            [("read", before), ("now", current.marked(Mark::Changed)), ("to come", after)];
        for (heading, part) in columns {
            let width = part.width(glyphs).max(heading.len()) + 2;
            headings = headings.then(styled![Faint heading].padded(width, glyphs));
            parts = parts.then(part.padded(width, glyphs));
        }
        vec![headings, parts]
    }
}

fn quoted(text: Line) -> Line {
    styled![Faint "\""].then(text).and(Role::Faint, "\"")
}

/// `character 2 of 4`.
pub(super) fn ordinal(read: Read, timeline: &AutomatonTimeline) -> String {
    format!("character {} of {}", grouped(read.index + 1), grouped(timeline.length()))
}

/// Ends a run with its verdict.
pub(super) fn verdict(
    mut working: Working,
    is_accepted: bool,
    timeline: &AutomatonTimeline,
) -> Working {
    if timeline.length() == 0 {
        working.why.push(Role::Plain, " Press e to type a string.");
    }
    if is_accepted { working.succeeded("Accepted") } else { working.failed("Rejected") }
}

/// The states that a string passes are written out if it has at most so many characters.
pub(super) const LONGEST_PATH: usize = 5;

/// `q0 ─a─▶ q1 ─b─▶ q0`. `place` names where the run is after so many characters.
pub(super) fn path(
    timeline: &AutomatonTimeline,
    place: impl Fn(usize) -> Result<String>,
    glyphs: Glyphs,
) -> Result<Line> {
    let mut path = styled![Plain place(0)?];
    for read in 0..timeline.length() {
        let c = timeline.read(read).expect("the string is this long").c;
        path = path.then(styled![Faint " ─", Literal terms::char_text(c, glyphs), Faint "─▶ ", Plain place(read + 1)?]);
    }
    Ok(path)
}
