//! The stack and the input of a parser, before a move and after it.
//!
//! ```text
//! before  symbols     Id  *  t      + Id $
//!         states   0  3   5  7
//! after   symbols     t             + Id $
//!         states   0  2
//! ```

use super::configuration::{Configuration, DEPTH};
use crate::grammar::action::Value;
use crate::grammar::trace::{Frame, Move};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::scene::Look;
use crate::source::escape::excerpt;
use crate::timeline::grammar::Table;

/// The columns for the word that says which moment a row is of.
const MOMENT_WIDTH: usize = " before ".len();

/// The columns before the first entry.
const MARGIN: usize = MOMENT_WIDTH + "symbols  ".len();

/// The blanks after an entry.
const GAP: usize = 1;

/// The columns for a value. The working has more of those that the step uses.
const WIDEST_VALUE: usize = 10;

/// The columns for the title of the input.
const NARROWEST_INPUT: usize = 16;

/// Something that each entry of the stack holds, and that has a row to itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Track {
    Symbols,
    States,
    /// Each symbol with its state, which saves a line for the values.
    Both,
    Values,
}

impl Track {
    fn all(parser: Configuration) -> &'static [Track] {
        match parser.table {
            Table::Ll(_) => &[Track::Symbols],
            Table::Lr(_) if parser.has_values() => &[Track::Both, Track::Values],
            Table::Lr(_) => &[Track::Symbols, Track::States],
        }
    }

    fn label(self) -> &'static str {
        match self {
            Track::Symbols => "symbols  ",
            Track::States => "states   ",
            Track::Both => "entries  ",
            Track::Values => "values   ",
        }
    }

    fn cell(self, parser: Configuration, frame: Frame) -> Line {
        match (self, parser.symbol_of(frame), parser.table) {
            (Track::Symbols, Some(symbol), _) => parser.grammar().symbol_line(symbol),
            (Track::Symbols, None, Table::Ll(_)) => styled![Faint "$"],
            (Track::Symbols, None, Table::Lr(_)) => Line::default(),
            (Track::States, ..) => styled![Number frame.state.index().to_string()],
            (Track::Both, symbol, _) => {
                let symbol = symbol.map(|symbol| parser.grammar().symbol_line(symbol));
                let state = Track::States.cell(parser, frame);
                symbol.unwrap_or_default().and(Role::Faint, "[").then(state).and(Role::Faint, "]")
            }
            (Track::Values, ..) => match parser.value_of(frame) {
                Some(Value::Token(text)) => styled![Literal excerpt(text, WIDEST_VALUE)],
                Some(Value::Failed(_)) => styled![Bad "✗"],
                Some(value) => parser.grammar().value_line(value, WIDEST_VALUE),
                None => Line::default(),
            },
        }
    }
}

/// An entry of the stack: a cell for each track.
#[derive(Clone)]
struct Entry(Vec<Line>);

impl Entry {
    fn of(parser: Configuration, frame: Frame, is_marked: impl Fn(Track) -> bool) -> Entry {
        let cell =
            |&track: &Track| track.cell(parser, frame).marked_if(is_marked(track), Mark::Changed);
        Entry(Track::all(parser).iter().map(cell).collect())
    }

    fn width(&self, glyphs: Glyphs) -> usize {
        self.0.iter().map(|cell| cell.width(glyphs)).max().unwrap_or(0) + GAP
    }
}

fn width_of(entries: &[Entry], glyphs: Glyphs) -> usize {
    entries.iter().map(|entry| entry.width(glyphs)).sum()
}

/// The columns for what a move pops and the entry under that, with a `…` before them.
fn least_width(now: Configuration, glyphs: Glyphs) -> usize {
    let (popped, _) = now.exchange();
    let entries = now.stack().take(popped + 1).map(|frame| Entry::of(now, frame, |_| false));
    "… ".chars().count() + width_of(&entries.collect::<Vec<_>>(), glyphs)
}

/// The stack beside the input, with the rows of each moment level.
pub(super) fn panes<'a>(now: Configuration<'a>, look: Look) -> Layout<'a> {
    let whole_input = now.at(0).input_line().width(look.glyphs);
    let beside = |input_width: usize| look.width.saturating_sub(input_width + 2 * FRAME);
    let mut input_width = (whole_input + 1).min(look.width / 3).max(NARROWEST_INPUT);
    if MARGIN + least_width(now, look.glyphs) > beside(input_width) {
        input_width = NARROWEST_INPUT;
    }
    let stack_width = beside(input_width);
    let height = 2 * Track::all(now).len();
    let signs = now.grammar().signs();

    let stack = move |view| Body::of(moments(now, view).concat()).whole();
    let input = move |view: Viewport| {
        let stacks = moments(now, Viewport { width: stack_width, ..view });
        let mut lines = Vec::new();
        for (parser, stack) in [now, now.after()].into_iter().zip(stacks) {
            let end = lines.len() + stack.len();
            lines.push(input_line(parser, parser.step == now.step, view));
            lines.resize(end, Line::default());
        }
        Body::of(lines).whole().keyed(signs.clone())
    };
    let caption =
        if now.has_values() { "symbol[state], top on the right" } else { "top on the right" };
    arranged!(Beside:
        Pane::new("Stack", stack).captioned(caption).wide(stack_width).strip(height).active(true),
        Pane::new("Input", input).captioned("unread").wide(input_width).strip(height),
    )
}

fn input_line(parser: Configuration, is_looked_at: bool, view: Viewport) -> Line {
    let mut tokens = parser.input();
    if let Some(text) = parser.text_of_token() {
        tokens[0] =
            tokens[0].clone().and(Role::Literal, format!("({})", excerpt(text, WIDEST_VALUE)));
    }
    if is_looked_at {
        let mark = if parser.action() == Move::Error { Mark::Wrong } else { Mark::Changed };
        tokens[0] = tokens[0].clone().marked(mark);
    }
    let mut line = Line::default();
    for (place, token) in tokens.iter().enumerate() {
        let more = if place + 1 < tokens.len() { styled![Faint " …"] } else { Line::default() };
        let longer = line.clone().then(Line::blanks(1)).then(token.clone());
        if place > 0 && longer.width(view.glyphs) + more.width(view.glyphs) > view.width {
            return line.then(styled![Faint " …"]);
        }
        line = longer;
    }
    line
}

/// The lines of the stack before the move, and after it unless it ends the parse.
fn moments(now: Configuration, view: Viewport) -> Vec<Vec<Line>> {
    let (popped, pushed) = now.exchange();
    let top_entries = |parser: Configuration, count| -> Vec<Entry> {
        parser.stack().take(count).map(|frame| Entry::of(parser, frame, |_| true)).collect()
    };
    let mut before = top_entries(now, popped);
    let mut after = top_entries(now.after(), pushed);

    // Of what stays on the stack, as much is shown as leaves room for the longer of those.
    let room = view.width.saturating_sub(MARGIN);
    let mut used = width_of(&before, view.glyphs).max(width_of(&after, view.glyphs));
    let is_last = now.step == now.trace.last_step();
    for (depth, frame) in now.stack().skip(popped).enumerate() {
        let plain = Entry::of(now, frame, |_| false);
        let cut = Entry(vec![styled![Faint "…"]; plain.0.len()]);
        used += plain.width(view.glyphs);
        if depth > 0 && (used + cut.width(view.glyphs) > room || depth == DEPTH) {
            before.push(cut.clone());
            after.push(cut);
            break;
        }
        // The parser looks at the top before its move, and a reduction at the state it uncovers.
        let looked_at = match now.table {
            Table::Ll(_) => Track::Symbols,
            Table::Lr(_) if now.has_values() => Track::Both,
            Table::Lr(_) => Track::States,
        };
        let marked = Entry::of(now, frame, |track| depth == 0 && track == looked_at);
        let is_reduction = matches!(now.action(), Move::Reduce(_));
        before.push(if popped == 0 { marked.clone() } else { plain.clone() });
        after.push(if is_reduction { marked } else { plain });
    }
    let lines = |moment, entries: &[Entry]| {
        moment_lines(moment, entries, Track::all(now), room, view.glyphs)
    };
    if is_last {
        vec![lines("now", &before)]
    } else {
        vec![lines("before", &before), lines("after", &after)]
    }
}

/// `entries` go from the top down. If they take more than `room`, they run on to further lines.
fn moment_lines(
    moment: &str,
    entries: &[Entry],
    tracks: &[Track],
    room: usize,
    glyphs: Glyphs,
) -> Vec<Line> {
    if tracks.contains(&Track::Values) && width_of(entries, glyphs) > room + GAP {
        // The entries take the line of the values, of which the working has those that matter.
        let bare: Vec<Entry> = entries.iter().map(|own| Entry(own.0[..1].to_vec())).collect();
        return moment_lines(moment, &bare, &tracks[..1], room, glyphs);
    }
    let mut stretches: Vec<Vec<Entry>> = Vec::new();
    for entry in entries.iter().rev() {
        match stretches.last_mut() {
            Some(last) if width_of(last, glyphs) + entry.width(glyphs) <= room + GAP => {
                last.push(entry.clone());
            }
            _ => stretches.push(vec![entry.clone()]),
        }
    }
    let mut lines = Vec::new();
    for stretch in stretches {
        for (row, track) in tracks.iter().enumerate() {
            let moment = if lines.is_empty() { moment } else { "" };
            let mut line = styled![Plain " ", Heading moment].padded(MOMENT_WIDTH, glyphs);
            line = line.then(styled![Faint track.label()]);
            let mut column = line.width(glyphs);
            for entry in &stretch {
                line = line.padded(column, glyphs).then(entry.0[row].clone());
                column += entry.width(glyphs);
            }
            lines.push(line);
        }
    }
    lines
}
