//! The listing of the running method, with its jumps, and where there is room its bytes.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::instruction::instruction_line;
use super::jumps::{Jump, Margin};
use super::values::{self, GLIMPSED_TEXT, method_name};
use crate::jvm::descriptor::simple_name;
use crate::jvm::machine::Place;
use crate::jvm::number::Number;
use crate::jvm::program::Program;
use crate::jvm::{self, CONSTRUCTOR, Method, Operand};
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::source::Span;
use crate::source::escape::excerpt;
use crate::timeline::execution::{Execution, Tick};

const JUMP: &str = "the way from a jump to its label";
/// A pane that is this wide also has offsets and bytes.
const WIDTH_WITH_BYTES: usize = 50;
const BYTES_WIDTH: usize = 11;
/// Rows that span more than this are not asked to be in view together.
const NEAR_ROWS: usize = 7;
/// The code that a handler guards is in view with it, if they take no more rows than this.
const GUARDED_ROWS: usize = 10;
/// How much further than its start the rest of a wrapped line is indented.
const CONTINUATION: usize = 2;
/// More bytes than this fit their column only without blanks between them.
const MOST_SPACED_BYTES: usize = 3;

/// The rows of a method, and the arrows beside them.
struct Sheet {
    lines: Vec<jvm::Line>,
    /// The row of each instruction.
    rows: Vec<usize>,
    /// The rows of the labels of each jump, by the jump's row.
    targets: FxHashMap<usize, Vec<usize>>,
    /// The row of the label of each handler.
    handlers: Vec<usize>,
    /// The row of the label from which each guards the code.
    guards: Vec<usize>,
    margin: Margin,
}

impl Sheet {
    fn of(method: &Method) -> Sheet {
        let lines: Vec<jvm::Line> = method.lines().collect();
        let mut rows = Vec::new();
        let mut label_rows: FxHashMap<&str, usize> = FxHashMap::default();
        for (row, &line) in lines.iter().enumerate() {
            match line {
                jvm::Line::Instruction(_) => rows.push(row),
                jvm::Line::Label(index) => {
                    label_rows.insert(&method.labels[index].name, row);
                }
            }
        }
        let mut jumps = Vec::new();
        let mut targets = FxHashMap::default();
        for (instruction, &source) in method.code.iter().zip(&rows) {
            let labels: Vec<usize> =
                instruction.labels().into_iter().map(|name| label_rows[&**name]).collect();
            jumps.extend(labels.iter().map(|&target| Jump { source, target }));
            targets.extend((!labels.is_empty()).then_some((source, labels)));
        }
        let handlers = method.handlers.iter().map(|own| label_rows[&*own.using.name]).collect();
        let guards = method.handlers.iter().map(|own| label_rows[&*own.from.name]).collect();
        Sheet { lines, rows, targets, handlers, guards, margin: Margin::new(jumps) }
    }
}

/// The sheet of each method of one program, made when it is first shown.
#[derive(Default)]
pub(crate) struct Sheets(OnceCell<Vec<OnceCell<Sheet>>>);

impl Sheets {
    fn get(&self, program: &Program, method: usize) -> &Sheet {
        let sheets = self.0.get_or_init(|| program.methods().map(|_| OnceCell::new()).collect());
        sheets[method].get_or_init(|| Sheet::of(program.method(method)))
    }
}

/// For a listing that was read from a file, whose lines it is numbered by.
#[derive(Clone, Copy)]
pub(crate) struct Numbering<'a> {
    pub breakpoints: &'a BTreeSet<usize>,
    /// The lines of a class file's text mean nothing unless that text is in view.
    pub has_digits: bool,
}

pub(super) fn pane<'a>(
    tick: &Tick<'a>,
    sheets: &'a Sheets,
    numbering: Option<Numbering<'a>>,
) -> Pane<'a> {
    let Tick { execution, .. } = *tick;
    // An exception is followed into the method that catches it, which stands at its call.
    let catch = tick.catch();
    let depth = if catch.is_some() { tick.after.call_depth() } else { tick.before.call_depth() };
    let place = tick.jvm().place_at_depth(&tick.before, depth);
    let sheet = sheets.get(&tick.jvm().program, place.method);
    let current = sheet.rows[place.index];
    // The row of the label that the step is about, and the instruction under it.
    let goal = match catch {
        Some(catch) => Some((sheet.handlers[catch.handler], tick.next_place())),
        None => sheet
            .targets
            .get(&current)
            .map(|rows| (rows[tick.label_index()], execution.targets(place)[tick.label_index()])),
    };
    let landing = goal.map(|(label, _)| label).filter(|_| catch.is_some() || tick.jumps());
    let guarded_from = catch.map(|catch| sheet.guards[catch.handler]);
    let is_over = tick.is_over();
    let own_span = tick.place_in_source();
    let pane = Pane::new("Jasmin", move |view| {
        // What the step itself selects is shown well enough by the pointer.
        let selection =
            view.span().filter(|&span| span != own_span && execution.jvm().is_in_main_class(place));
        let listing =
            Listing { execution, place, sheet, numbering, landing, is_over, selection, view };
        let mut body =
            Body::new(sheet.lines.len(), move |row| listing.row(row)).pointing(Some(current));
        body.header.extend(listing.heading());
        let body = body.keyed([
            Sign::new("│", JUMP),
            Sign::new("╭", JUMP).shown_as("│"),
            Sign::new("╰", JUMP).shown_as("│"),
            Sign::new("invokedynamic", "here, a + of strings"),
        ]);
        match goal {
            Some((label, _))
                if let Some(first) = guarded_from
                    && label.abs_diff(first) < GUARDED_ROWS =>
            {
                body.keeping(first.min(label)..first.max(label) + 1)
            }
            Some((label, target)) => {
                with_rows_in_view(body, label..sheet.rows[target.index] + 1, NEAR_ROWS, view)
            }
            None => body,
        }
    });
    pane.captioned(method_name(tick.jvm(), place)).active(true)
}

/// Keeps `rows` in view with the current one. If together they span more than `near` rows, they are
/// pinned to the edge of the pane, beyond a line that stands for those between.
pub(super) fn with_rows_in_view(
    body: Body,
    rows: Range<usize>,
    near: usize,
    view: Viewport,
) -> Body {
    let current = body.current.unwrap_or(0);
    let spanned = rows.start.min(current)..rows.end.max(current + 1);
    if spanned.len() <= near && body.header.len() + body.lines_of(spanned).count() <= view.height {
        return body.keeping(rows);
    }
    let window = body.window(view.height, None);
    if rows.clone().all(|row| window.rows.iter().any(|line| line.row == row)) {
        return body;
    }
    let indent = Line::blanks(if body.pointer.is_some() { POINTER } else { 0 });
    let ends = BTreeSet::from([rows.start, rows.end - 1]);
    let lines = ends.into_iter().flat_map(|row| (body.row)(row).lines);
    let pinned: Vec<Line> = lines.map(|line| indent.clone().then(line)).collect();
    let gap = vec![indent.and(Role::Faint, "… lines left out …")];
    if rows.start < current {
        Body { header: [body.header, pinned, gap].concat(), ..body }
    } else {
        Body { footer: [gap, pinned].concat(), ..body }
    }
}

#[derive(Clone, Copy)]
struct Listing<'a> {
    execution: &'a Execution,
    /// The instruction that the step runs.
    place: Place,
    sheet: &'a Sheet,
    numbering: Option<Numbering<'a>>,
    /// The row of the label to which the step jumps.
    landing: Option<usize>,
    is_over: bool,
    selection: Option<Span>,
    view: Viewport,
}

impl Listing<'_> {
    fn has_bytes(&self) -> bool {
        self.view.width >= WIDTH_WITH_BYTES
    }

    fn heading(&self) -> Option<Line> {
        if !self.has_bytes() {
            return None;
        }
        let indent = POINTER + self.line_number(Span::default()).width(self.view.glyphs);
        Some(Line::blanks(indent).then(self.columns("offset", "bytes")))
    }

    fn row(&self, row: usize) -> Row {
        let Viewport { width, glyphs, .. } = self.view;
        let method = self.execution.jvm().method(self.place);
        let line = self.sheet.lines[row];
        let (span, columns) = match line {
            jvm::Line::Label(index) => (method.labels[index].span, self.columns("", "")),
            jvm::Line::Instruction(index) => {
                (method.code[index].span, self.bytes(Place { index, ..self.place }))
            }
        };
        let facts = self.line_number(span).then(columns);
        let jumping = self.landing.map(|_| self.sheet.rows[self.place.index]);
        let further =
            Line::blanks(facts.width(glyphs)).then(self.sheet.margin.line_below(row, jumping));
        let first = facts.then(self.sheet.margin.line(row, jumping));
        let room = width.saturating_sub(POINTER + first.width(glyphs));

        let text = match line {
            jvm::Line::Label(index) => styled![Rule format!("{}:", method.labels[index].name)]
                .marked_if(self.landing == Some(row), Mark::Changed),
            jvm::Line::Instruction(index) => {
                Line::blanks(1).then(self.text(Place { index, ..self.place }, room))
            }
        };
        let margins = std::iter::once(first).chain(std::iter::repeat(further));
        let lines = margins.zip(text.wrapped_under(CONTINUATION, room, glyphs));
        let row = Row::from(lines.map(|(margin, line)| margin.then(line)).collect::<Vec<Line>>());
        if span.is_empty() || !self.execution.jvm().is_in_main_class(self.place) {
            row
        } else {
            row.at(span)
        }
    }

    /// A string constant is cut to fit in `room` columns. The working gives more of it.
    fn text(&self, place: Place, room: usize) -> Line {
        let jvm = self.execution.jvm();
        let instruction = jvm.instruction(place);
        let name = styled![Keyword instruction.opcode.name, Plain " "];
        // A class and a descriptor are too long for a pane. The working gives them.
        let mut text = match &instruction.operand {
            Operand::Field(field) if field.class.starts_with("java/") => {
                name.and(Role::Name, format!("{}/{}", simple_name(&field.class), field.name))
            }
            Operand::Method(member) if member.name == CONSTRUCTOR => {
                name.and(Role::Name, format!("{}/{CONSTRUCTOR}", simple_name(&member.class)))
            }
            Operand::Method(member) | Operand::Field(member) => name.and(Role::Name, &member.name),
            Operand::Class(class) => name.and(Role::Name, simple_name(class)),
            Operand::Recipe(_) | Operand::Lacking(_) => name,
            Operand::Text(text) => {
                let most = room.saturating_sub(" ldc \"…\"".chars().count()).max(GLIMPSED_TEXT);
                name.and(Role::Literal, values::quoted(text, most))
            }
            _ => instruction_line(jvm.method(place), instruction),
        };
        if let Operand::Number(Number::Int(code)) = instruction.operand
            && self.execution.characters(place).is_pushed_by(place.index)
            && let Some(character) = values::character(code)
        {
            text.push(Role::Comment, &format!(" ; {character}"));
        }
        let span = instruction.span;
        let is_linked =
            !span.is_empty() && self.selection.is_some_and(|selected| selected.contains(span));
        text.marked_if(is_linked, Mark::Linked)
            .marked_if(place == self.place && !self.is_over, Mark::Changed)
    }

    /// The line of the file, and a dot if it has a breakpoint.
    fn line_number(&self, span: Span) -> Line {
        let Some(Numbering { breakpoints, has_digits }) = self.numbering else {
            return Line::default();
        };
        let jvm = self.execution.jvm();
        let source = &jvm.unit(self.place).text;
        let digits = source.line_count().to_string().len();
        let line = source.line_of(span.start());
        let dot = if jvm.is_in_main_class(self.place) && breakpoints.contains(&line) {
            "●"
        } else {
            " "
        };
        let number = if has_digits { format!("{:>digits$}", line + 1) } else { String::new() };
        styled![Faint number, Bad dot]
    }

    fn bytes(&self, place: Place) -> Line {
        let bytes = self.execution.bytes(place);
        let bytes = hex(&bytes).join(if bytes.len() > MOST_SPACED_BYTES { "" } else { " " });
        // Only a switch has more than the longest `wide`.
        let bytes =
            if bytes.len() > BYTES_WIDTH + 1 { excerpt(&bytes, BYTES_WIDTH - 1) } else { bytes };
        self.columns(&self.execution.offset(place).to_string(), &bytes)
    }

    fn columns(&self, offset: &str, bytes: &str) -> Line {
        if self.has_bytes() {
            styled![Faint format!("{offset:>6}  {bytes:<BYTES_WIDTH$}")]
        } else {
            Line::default()
        }
    }
}

pub(super) fn hex(bytes: &[u8]) -> Vec<String> {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
