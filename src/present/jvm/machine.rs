//! A step of the JVM as a scene, and its code as figures, for any stage that runs a class.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::listing::{self, Numbering, Sheets, hex};
use super::working::working;
use super::{console, frame, heap, stack};
use crate::jvm::machine::Place;
use crate::jvm::{Instruction, Line, jasmin};
use crate::present::export::Figure;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::styled;
use crate::present::scene::{Look, Scene};
use crate::source::{Result, Source};
use crate::timeline::execution::{Execution, Tick};
use crate::timeline::replay::Ending;

/// What the panes ask for. It is the same at every step, so that their borders stay put.
struct Room {
    listing_width: usize,
    locals_width: usize,
    stack_levels: usize,
    /// Between the walls of each stack.
    value_widths: RangeInclusive<usize>,
    output_lines: usize,
    heap_lines: usize,
    origin_lines: usize,
}

/// These fill [`USUAL_COLUMNS`], and `System.out` just fits on the stack.
const SMALL: Room = Room {
    listing_width: 30,
    locals_width: 19,
    stack_levels: 3,
    value_widths: 10..=11,
    output_lines: 2,
    heap_lines: 2,
    origin_lines: 1,
};
/// A listing has no source above it, and so more lines, unless its heap takes them.
const TALL: Room = Room { stack_levels: 6, output_lines: 5, ..SMALL };
const LARGE: Room = Room {
    listing_width: 54,
    locals_width: 24,
    stack_levels: 6,
    output_lines: 6,
    value_widths: 10..=20,
    heap_lines: 8,
    origin_lines: 7,
};
const NARROW: Room = Room { value_widths: 6..=11, ..SMALL };
const USUAL_COLUMNS: usize = 80;
/// The pane of calls lies under the stack, which settles their width.
const CALLS_WIDTH: usize = 16;

/// The running method's listing, and beside it what the machine holds.
pub(crate) fn scene<'a>(
    tick: Tick<'a>,
    sheets: &'a Sheets,
    source: &Rc<Source>,
    numbering: Option<Numbering<'a>>,
    look: Look<'a>,
) -> Scene<'a> {
    let tick = Rc::new(tick);
    let is_narrow = look.width < USUAL_COLUMNS;
    let room = if look.is_roomy() {
        LARGE
    } else if is_narrow {
        NARROW
    } else if numbering.is_some() && !tick.execution.has_heap {
        TALL
    } else {
        SMALL
    };
    let listing = listing::pane(&tick, sheets, numbering).wide(room.listing_width);
    let stack = stack::pane(&tick, room.stack_levels, &room.value_widths, look.glyphs);
    let calls = frame::calls(&tick).wide(CALLS_WIDTH).extra();

    let mut held = vec![frame::locals(&tick)];
    // On a small screen, the input takes the place of the output while it is being read.
    let is_reading = is_reading(&tick);
    if is_reading || (look.is_roomy() && !tick.execution.replay.tape().input.is_empty()) {
        held.push(console::input(&tick).tall(2));
    }
    if !is_reading || look.is_roomy() {
        held.push(
            console::output(&tick, room.locals_width, room.output_lines).tall(room.output_lines),
        );
    }
    // Where not all three columns fit, the listing and the stack come first.
    let sized = |pane: Pane<'a>| Pane { is_extra: is_narrow, ..pane.wide(room.locals_width) };
    let held = held.into_iter().map(|pane| sized(pane).into()).collect();

    let mut layout =
        arranged!(Beside: listing, arranged!(Stacked: stack, calls), Layout::Stacked(held));
    if tick.execution.has_heap {
        let heap = heap::pane(&tick, room.heap_lines).wide(room.listing_width);
        // A catch needs the lines for the code that is guarded, and its working names the exception.
        layout = arranged!(Stacked: layout, Pane { is_extra: tick.catch().is_some(), ..heap });
    }
    if let Some(origin) = origin(&tick, room.origin_lines) {
        layout = arranged!(Stacked: origin, layout);
    }
    let fault = match &tick.ending {
        Some(Ending::Failed(problem)) => problem.clone().within(source).span_in(source),
        _ => None,
    };
    Scene { fault, ..Scene::new(layout, working(&tick, source)) }
}

/// The line of the source file that the instruction was compiled from, if that is known.
fn origin<'a>(tick: &Tick<'a>, height: usize) -> Option<Pane<'a>> {
    let source: &Source = tick.jvm().unit(tick.place).origin.as_ref()?;
    let line = tick.jvm().method(tick.place).source_line(tick.place.index)?.checked_sub(1);
    let line = line.filter(|&line| line < source.line_count())?;
    let row = move |row: usize| {
        styled![Faint format!("{} ", row + 1)].then(SourcePane::of(source).line(row, None))
    };
    let pane = Pane::new("Compiled from", move |_| {
        Body::new(source.line_count(), row).pointing(Some(line))
    });
    Some(pane.captioned(source.file_name()).strip(height).extra())
}

/// Does the step read, or belong to a helper that is there to read?
fn is_reading(tick: &Tick) -> bool {
    let method = tick.jvm().method(tick.place);
    let reads = |instruction: &Instruction| instruction.calls("java/io/InputStream", "read");
    let is_in_reader = method.is_helper() && method.code.iter().any(reads);
    matches!(tick.ending, Some(Ending::NeedsInput))
        || tick.after.clock.read > tick.before.clock.read
        || (is_in_reader && tick.written().is_empty())
}

/// A table for each method of the class that is open.
pub(crate) fn figures(execution: &Execution) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for (number, method) in execution.jvm().program.methods().enumerate() {
        if !execution.jvm().is_in_main_class(Place { method: number, index: 0 }) {
            break;
        }
        let rows = method.lines().map(|line| match line {
            Line::Label(index) => label_cells(&method.labels[index].name),
            Line::Instruction(index) => {
                instruction_cells(execution, Place { method: number, index })
            }
        });
        let title = format!("{}{}", method.name, method.descriptor);
        figures.push(Figure::table(title, &["offset", "bytes", "depth", "instruction"], rows)?);
    }
    Ok(figures)
}

fn label_cells(name: &str) -> Vec<String> {
    vec![String::new(), String::new(), String::new(), format!("{name}:")]
}

fn instruction_cells(execution: &Execution, place: Place) -> Vec<String> {
    let instruction = execution.jvm().instruction(place);
    let depth = execution.jvm().stack_depth(place);
    vec![
        execution.offset(place).to_string(),
        hex(&execution.bytes(place)).join(" "),
        depth.map_or(String::new(), |depth| depth.to_string()),
        format!("  {} {}", instruction.opcode.name, jasmin::operand(instruction)),
    ]
}
