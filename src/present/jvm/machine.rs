//! The Jasmin pane while the JVM runs: the listing with offsets, bytes, stack depths and jumps,
//! and under it the operand stack, the locals, the calls and the output.

use std::cell::OnceCell;
use std::rc::Rc;

use indexmap::IndexMap;

use crate::jvm::machine::{Place, Shown, State};
use crate::jvm::opcode::Effect;
use crate::jvm::{self, Method, jasmin};
use crate::present::export::Figure;
use crate::present::kit::canvas::{DOWN, LEFT, RIGHT, UP, glyph, stroke};
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, Mark, Role, divider, hanging, styled};
use crate::present::program::emission::instruction_line;
use crate::present::program::interpreter::{console, flowed};
use crate::present::regex::terms::quoted;
use crate::present::scene::{Body, Explanation, Pane, Row, Viewport};
use crate::source::escape::{counted, grouped};
use crate::source::{Result, Span};
use crate::timeline::execution::Execution;
use crate::timeline::replay::Ending;

/// Jumps that would need more lanes than this get no arrow.
const MOST_LANES: usize = 5;

/// All the jumps to one row, which share a lane.
struct Arrow {
    target: usize,
    sources: Vec<usize>,
    top: usize,
    bottom: usize,
}

/// The rows of a method, and the arrows beside them.
struct Sheet {
    lines: Vec<jvm::Line>,
    row_of: Vec<usize>,
    /// From the text outwards, each in order from the top.
    lanes: Vec<Vec<Arrow>>,
}

impl Sheet {
    fn of(method: &Method) -> Sheet {
        let lines: Vec<jvm::Line> = method.lines().collect();
        let row_of: Vec<usize> = (0..lines.len())
            .filter(|&row| matches!(lines[row], jvm::Line::Instruction(_)))
            .collect();
        let label_row = |(row, line): (usize, &jvm::Line)| {
            if let jvm::Line::Label(index) = line {
                Some((&*method.labels[*index].name, row))
            } else {
                None
            }
        };
        let labels: rustc_hash::FxHashMap<&str, usize> =
            lines.iter().enumerate().filter_map(label_row).collect();
        let mut jumps: IndexMap<usize, Vec<usize>> = IndexMap::new();
        for (instruction, &row) in method.code.iter().zip(&row_of) {
            if let jvm::Operand::Label(name) = &instruction.operand {
                jumps.entry(labels[&**name]).or_default().push(row);
            }
        }
        let arrow = |(target, sources): (usize, Vec<usize>)| Arrow {
            target,
            top: sources[0].min(target),
            bottom: sources[sources.len() - 1].max(target),
            sources,
        };
        let mut arrows: Vec<Arrow> = jumps.into_iter().map(arrow).collect();
        arrows.sort_by_key(|arrow| (arrow.bottom - arrow.top, arrow.top));
        let mut lanes: Vec<Vec<Arrow>> = (0..MOST_LANES).map(|_| Vec::new()).collect();
        for arrow in arrows {
            let place = |lane: &Vec<Arrow>| lane.partition_point(|other| other.bottom < arrow.top);
            if let Some(lane) = lanes
                .iter_mut()
                .find(|lane| lane.get(place(lane)).is_none_or(|next| next.top > arrow.bottom))
            {
                lane.insert(place(lane), arrow);
            }
        }
        lanes.retain(|lane| !lane.is_empty());
        Sheet { lines, row_of, lanes }
    }

    /// The arrows' part of a row. That of the jump in row `current` stands out.
    fn margin(&self, row: usize, current: usize) -> Line {
        let (mut line, mut joined) = (Line::default(), None);
        for lane in self.lanes.iter().rev() {
            let arrow = lane
                .get(lane.partition_point(|arrow| arrow.bottom < row))
                .filter(|arrow| arrow.top <= row);
            let mut arms = if joined.is_some() { LEFT | RIGHT } else { 0 };
            let is_active =
                arrow.is_some_and(|arrow| arrow.sources.binary_search(&current).is_ok());
            if let Some(arrow) = arrow {
                arms |= if row > arrow.top { UP } else { 0 }
                    | if row < arrow.bottom { DOWN } else { 0 };
                if row == arrow.target || arrow.sources.binary_search(&row).is_ok() {
                    (arms, joined) = (arms | RIGHT, Some((row == arrow.target, is_active)));
                }
            }
            line =
                line.then(stroke(glyph(arms), is_active || joined.is_some_and(|joined| joined.1)));
        }
        line.then(joined.map_or(stroke(" ", false), |(is_target, is_active)| {
            stroke(if is_target { "▶" } else { "─" }, is_active)
        }))
    }
}

/// The sheet of each method, made when it is first shown.
#[derive(Default)]
pub(crate) struct Sheets(OnceCell<Vec<OnceCell<Sheet>>>);

/// One step of the machine.
pub(crate) struct Tick<'a> {
    execution: &'a Execution,
    sheets: &'a Sheets,
    place: Place,
    before: State,
    pub after: State,
    pub ending: Option<Ending>,
}

fn value(shown: &Shown) -> Line {
    match shown {
        Shown::Int(number) => styled![Number number.to_string()],
        Shown::Null => styled![Keyword "null"],
        Shown::Text(text) => styled![Literal quoted(text.chars(), 12, ambient())],
        Shown::Arguments => styled![Name "args"],
        Shown::Stream(name) => styled![Name name],
        Shown::Array(cells) => {
            let first = cells
                .iter()
                .take(20)
                .map(|cell| styled![Number cell.to_string()])
                .chain((cells.len() > 20).then(|| styled![Faint "…"]));
            styled![Faint "{"].then(Line::joined(first, ",")).and(Role::Faint, "}")
        }
    }
}

impl<'a> Tick<'a> {
    pub fn at(execution: &'a Execution, sheets: &'a Sheets, step: u64) -> Tick<'a> {
        let (before, ending) = (execution.replay.state(step), execution.replay.ending_at(step));
        let mut after = before.clone();
        execution.replay.rerun(&mut after, u64::from(ending.is_none()), None);
        Tick {
            execution,
            sheets,
            place: execution.jvm().next_place(&before),
            before,
            after,
            ending,
        }
    }

    fn is_over(&self) -> bool {
        matches!(self.ending, Some(Ending::Finished))
    }

    /// Once the program has ended, that of its last instruction.
    pub fn place_in_source(&self) -> Span {
        self.execution.jvm().blame(&self.before)
    }

    pub fn span(&self) -> Option<Span> {
        Some(self.place_in_source()).filter(|span| !span.is_empty() && !self.is_over())
    }

    /// The number of the WHILE statement that this instruction belongs to.
    pub fn statement(&self) -> u64 {
        let begins =
            self.execution.jvm().instruction(self.place).begins_statement || self.is_over();
        (self.before.clock.statements + u64::from(begins)).saturating_sub(1)
    }

    pub fn pane(self) -> Pane<'a> {
        let method = &self.execution.jvm().class.methods[self.place.method];
        let this = Rc::new(self);
        Pane::new("Jasmin", move |view| this.body(view)).captioned(&method.name)
    }

    fn body(&self, view: Viewport) -> Body<'a> {
        let (execution, place, jvm) = (self.execution, self.place, self.execution.jvm());
        let method = &jvm.class.methods[place.method];
        let sheet = self
            .sheets
            .0
            .get_or_init(|| jvm.class.methods.iter().map(|_| OnceCell::new()).collect())
            [place.method]
            .get_or_init(|| Sheet::of(method));
        let (current, offsets, own_span) =
            (sheet.row_of[place.index], &execution.offsets[place.method], self.span());
        let digits = offsets[offsets.len() - 1].to_string().len().max(2);
        let row = move |row: usize| match sheet.lines[row] {
            jvm::Line::Label(index) => Row::from(
                Line::default()
                    .padded(digits + 15, view.glyphs)
                    .then(sheet.margin(row, current))
                    .and(Role::Rule, format!("{}:", method.labels[index].name)),
            ),
            jvm::Line::Instruction(index) => {
                let (instruction, bytes) =
                    (&method.code[index], execution.bytes(Place { index, ..place }));
                let hex = bytes
                    .iter()
                    .map(|byte| format!("{byte:02x}"))
                    .collect::<Vec<_>>()
                    .join(if bytes.len() > 3 { "" } else { " " });
                let depth = jvm.verified.typings[place.method].frames[index]
                    .as_ref()
                    .map_or("-".into(), |frame| frame.depth.to_string());
                let is_linked =
                    view.span().filter(|&span| Some(span) != own_span).is_some_and(|span| {
                        !instruction.span.is_empty() && span.contains(instruction.span)
                    });
                let text = instruction_line(method, instruction)
                    .marked_if(is_linked, Mark::Linked)
                    .marked_if(row == current, Mark::Changed);
                let facts = styled![Plain format!("{:>digits$}  ", offsets[index]), Faint format!("{hex:<10}")]
                    .and(Role::Number, format!("{depth:>2} "));
                let row = Row::from(
                    facts.then(sheet.margin(row, current)).and(Role::Plain, " ").then(text),
                );
                if instruction.span.is_empty() { row } else { row.at(instruction.span) }
            }
        };
        let header = vec![styled![Faint format!("  {:>digits$}  bytes  depth", "at")]];
        Body {
            header,
            footer: self.frame(view),
            ..Body::new(sheet.lines.len(), row).pointing(Some(current))
        }
    }

    fn stack(&self, state: &State, width: usize) -> Line {
        let stack = self.execution.jvm().stack(state);
        styled![Faint "["]
            .then(
                Line::joined(
                    stack.iter().take(40).rev().map(|shown| value(shown).clipped(14, ambient())),
                    ", ",
                )
                .clipped_left(width, ambient()),
            )
            .and(Role::Faint, "]")
    }

    fn frame(&self, view: Viewport) -> Vec<Line> {
        let (jvm, width) = (self.execution.jvm(), view.width.saturating_sub(7));
        let (instruction, method) =
            (jvm.instruction(self.place), &jvm.class.methods[jvm.next_place(&self.after).method]);
        let stored =
            instruction.slot().filter(|_| !matches!(instruction.opcode.effect, Effect::Load(..)));
        let locals = jvm.locals(&self.after);
        let local = |index: usize| {
            let (slot, held) = &locals[index];
            let name = method
                .variables
                .get(slot)
                .filter(|_| !matches!(held, Some(Shown::Arguments)))
                .map_or(styled![Faint slot.to_string()], |name| {
                    styled![Name name].clipped(16, view.glyphs)
                });
            name.and(Role::Faint, " = ")
                .then(held.as_ref().map_or(styled![Faint "?"], value))
                .marked_if(stored == Some(*slot), Mark::Changed)
        };
        let focus = locals.iter().position(|local| Some(local.0) == stored).unwrap_or(0);
        let mut calls: Vec<Line> = jvm
            .call_stack(&self.after)
            .take(20)
            .map(|place| styled![Name jvm.class.methods[place.method].name])
            .collect();
        calls.reverse();
        let depth = if calls.len() > 3 {
            format!(" ({} deep)", grouped(self.after.call_depth() + 1))
        } else {
            String::new()
        };
        let calls = Line::joined(calls, " › ")
            .and(Role::Faint, depth)
            .clipped_left(width.saturating_sub(6), view.glyphs);
        let mut lines =
            vec![divider(&format!("calls: {}", calls.plain()), view.width, view.glyphs)];
        lines.push(
            styled![Faint "stack  "]
                .then(self.stack(&self.after, width.saturating_sub(8)))
                .and(Role::Faint, " ← top"),
        );
        lines.extend(hanging(
            styled![Faint "locals "],
            flowed(locals.len(), focus, local, width, (view.height / 8).max(1), view.glyphs),
            view.glyphs,
        ));
        lines.extend(console(
            &self.execution.replay.tape(),
            self.after.clock,
            self.before.clock.written,
            "output",
            view.width,
            (view.height / 8).max(1),
            view.glyphs,
        ));
        lines
    }

    pub fn explain(&self) -> Explanation {
        let instruction = self.execution.jvm().instruction(self.place);
        let written =
            styled![Rule instruction.opcode.name, Rule " ", Rule jasmin::operand(instruction)]
                .clipped(70, ambient());
        let meaning = format!("`{}` {}", instruction.opcode.name, instruction.opcode.meaning);
        let is_jump =
            matches!(instruction.opcode.effect, Effect::IfZero(..) | Effect::IfCompare(..));
        let outcome = match &self.ending {
            Some(Ending::Failed(problem)) => return Explanation::problem(problem),
            Some(Ending::Finished) => {
                return Explanation::verdict(
                    true,
                    "the program has ended",
                    format!(
                        "It took {}.",
                        counted(self.before.clock.steps as usize, "instruction")
                    ),
                );
            }
            Some(Ending::NeedsInput) => {
                return Explanation::styled(written, "The program waits for input.");
            }
            None if is_jump
                && self.execution.jvm().next_place(&self.after).index != self.place.index + 1 =>
            {
                ", which it does here"
            }
            None if is_jump => "; here it goes straight on",
            None => "",
        };
        let stacks =
            self.stack(&self.before, 24).and(Role::Faint, " → ").then(self.stack(&self.after, 24));
        let why = Line::prose(Role::Plain, &format!("{meaning}{outcome}."));
        match (self.before.call_depth() == self.after.call_depth(), written.width(ambient()) < 40) {
            (true, true) => {
                Explanation { rule: written.and(Role::Plain, "    ").then(stacks), why }
            }
            (true, false) => {
                Explanation { rule: written, why: stacks.and(Role::Plain, "  ").then(why) }
            }
            (false, _) => Explanation { rule: written, why },
        }
    }
}

/// A table for each method.
pub(crate) fn figures(execution: &Execution) -> Result<Vec<Figure>> {
    let jvm = execution.jvm();
    let table = |(number, method): (usize, &Method)| {
        let row = |line| match line {
            jvm::Line::Label(index) => {
                vec![
                    String::new(),
                    String::new(),
                    String::new(),
                    format!("{}:", method.labels[index].name),
                ]
            }
            jvm::Line::Instruction(index) => {
                let bytes: Vec<String> = execution
                    .bytes(Place { method: number, index })
                    .iter()
                    .map(|byte| format!("{byte:02x}"))
                    .collect();
                let depth = jvm.verified.typings[number].frames[index]
                    .as_ref()
                    .map(|frame| frame.depth.to_string())
                    .unwrap_or_default();
                let text = format!(
                    "  {} {}",
                    method.code[index].opcode.name,
                    jasmin::operand(&method.code[index])
                );
                vec![execution.offsets[number][index].to_string(), bytes.join(" "), depth, text]
            }
        };
        Figure::table(
            format!("{}{}", method.name, method.descriptor),
            &["offset", "bytes", "depth", "instruction"],
            method.lines().map(row),
        )
    };
    jvm.class
        .methods
        .iter()
        .enumerate()
        .filter(|(_, method)| method.unsupported.is_none())
        .map(table)
        .collect()
}
