//! The listing of the running method, with offsets, bytes, stack depths and jumps.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::instruction::instruction_line;
use super::jumps::{Jump, Margin};
use crate::jvm::machine::Place;
use crate::jvm::{self, Class, Method, Operand};
use crate::present::kit::text::{Line, Mark, Role, styled};

use crate::present::kit::pane::{Body, Row, Viewport};
use crate::source::Span;
use crate::timeline::execution::{Execution, Tick};

const BYTES_WIDTH: usize = 10;
const DEPTH_WIDTH: usize = 2;
/// The columns between an offset and the margin: the bytes, the depth, and three blanks.
const FACTS_WIDTH: usize = BYTES_WIDTH + DEPTH_WIDTH + 3;
/// More bytes than this fit their column only without blanks between them.
const MOST_SPACED_BYTES: usize = 3;

/// The rows of a method, and the arrows beside them.
struct Sheet {
    lines: Vec<jvm::Line>,
    /// The row of each instruction.
    rows: Vec<usize>,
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
        for (instruction, &source) in method.code.iter().zip(&rows) {
            if let Operand::Label(name) = &instruction.operand {
                jumps.push(Jump { source, target: label_rows[&**name] });
            }
        }
        Sheet { lines, rows, margin: Margin::new(jumps) }
    }
}

/// The sheet of each method of one class, made when it is first shown.
#[derive(Default)]
pub(crate) struct Sheets(OnceCell<Vec<OnceCell<Sheet>>>);

impl Sheets {
    fn get(&self, class: &Class, method: usize) -> &Sheet {
        let sheets = self.0.get_or_init(|| class.methods.iter().map(|_| OnceCell::new()).collect());
        sheets[method].get_or_init(|| Sheet::of(&class.methods[method]))
    }
}

pub(super) fn body<'a>(tick: &Tick<'a>, sheets: &'a Sheets, view: Viewport) -> Body<'a> {
    let sheet = sheets.get(&tick.jvm().class, tick.place.method);
    let current = sheet.rows[tick.place.index];
    let size = tick.execution.code_size(tick.place.method);
    let digits = size.to_string().len().max("at".len());
    // What the step itself selects is shown well enough by the pointer.
    let selection = view.span().filter(|&span| Some(span) != tick.span());
    let listing =
        Listing { execution: tick.execution, place: tick.place, sheet, digits, selection, view };
    Body {
        header: vec![styled![Faint format!("  {:>digits$}  bytes  depth", "at")]],
        ..Body::new(sheet.lines.len(), move |row| listing.row(row)).pointing(Some(current))
    }
}

struct Listing<'a> {
    execution: &'a Execution,
    /// The instruction that the step runs.
    place: Place,
    sheet: &'a Sheet,
    /// The width of the offsets.
    digits: usize,
    selection: Option<Span>,
    view: Viewport,
}

impl Listing<'_> {
    fn row(&self, row: usize) -> Row {
        let margin = self.sheet.margin.line(row, self.sheet.rows[self.place.index]);
        match self.sheet.lines[row] {
            jvm::Line::Label(index) => self.label_row(index, margin),
            jvm::Line::Instruction(index) => {
                self.instruction_row(Place { index, ..self.place }, margin)
            }
        }
    }

    fn label_row(&self, index: usize, margin: Line) -> Row {
        let name = &self.execution.jvm().method(self.place).labels[index].name;
        let indent = Line::default().padded(self.digits + FACTS_WIDTH, self.view.glyphs);
        Row::from(indent.then(margin).and(Role::Rule, format!("{name}:")))
    }

    fn instruction_row(&self, place: Place, margin: Line) -> Row {
        let jvm = self.execution.jvm();
        let instruction = jvm.instruction(place);
        let span = instruction.span;
        let is_linked =
            !span.is_empty() && self.selection.is_some_and(|selected| selected.contains(span));
        let text = instruction_line(jvm.method(place), instruction)
            .marked_if(is_linked, Mark::Linked)
            .marked_if(place == self.place, Mark::Changed);
        let row = Row::from(self.facts(place).then(margin).and(Role::Plain, " ").then(text));
        if span.is_empty() { row } else { row.at(span) }
    }

    /// The offset and the bytes of an instruction, and the depth of the stack before it.
    fn facts(&self, place: Place) -> Line {
        let digits = self.digits;
        let offset = self.execution.offset(place);
        let bytes = self.execution.bytes(place);
        let bytes = hex(&bytes).join(if bytes.len() > MOST_SPACED_BYTES { "" } else { " " });
        let depth = match self.execution.jvm().stack_depth(place) {
            Some(depth) => depth.to_string(),
            None => "-".into(),
        };
        styled![
            Plain format!("{offset:>digits$}  "),
            Faint format!("{bytes:<BYTES_WIDTH$}"),
            Number format!("{depth:>DEPTH_WIDTH$} ")
        ]
    }
}

pub(super) fn hex(bytes: &[u8]) -> Vec<String> {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
