//! The Jasmin pane while the listing is emitted. Step 0 is the heading, each line of `main` is a
//! step, and the last step is the limits.

mod explain;

use crate::jvm::{self, Method, jasmin};
use crate::lang::compile::Compiled;
use crate::present::jvm::instruction::instruction_line;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::pane::{Body, Detail, Pane, Row};
use crate::present::kit::text::{Line, Mark, styled};
use crate::source::escape::cite;
use crate::source::{Source, Span};
use crate::timeline::Direction;

/// The rows above the first line of `main`.
const HEAD: usize = 3;

/// Enter shows at most this many lines.
const LONGEST_LISTING: usize = 5000;

/// The lines of `main`, and an index from the source to them.
pub(crate) struct Emission {
    lines: Vec<jvm::Line>,
    /// The numbers of the instruction lines, by where their source begins.
    by_source: Vec<u32>,
}

fn span_of(main: &Method, line: jvm::Line) -> Span {
    match line {
        jvm::Line::Label(index) => main.labels[index].span,
        jvm::Line::Instruction(index) => main.code[index].span,
    }
}

impl Emission {
    pub fn of(compiled: &Compiled) -> Emission {
        let main = compiled.main();
        let lines: Vec<jvm::Line> = main.lines().collect();
        let mut by_source = Vec::new();
        for (number, line) in (0..).zip(&lines) {
            if let jvm::Line::Instruction(_) = line {
                by_source.push(number);
            }
        }
        by_source.sort_by_key(|&number| span_of(main, lines[number as usize]).start());
        Emission { lines, by_source }
    }

    pub fn steps(&self) -> u64 {
        self.last_step() as u64 + 1
    }

    fn last_step(&self) -> usize {
        self.lines.len() + 1
    }

    /// The line that is emitted at this step.
    fn line_at(&self, step: usize) -> Option<jvm::Line> {
        self.lines.get(step.checked_sub(1)?).copied()
    }

    pub fn span(&self, compiled: &Compiled, step: usize) -> Option<Span> {
        Some(span_of(compiled.main(), self.line_at(step)?))
    }

    /// The step of the next or previous line that begins a statement.
    pub fn leap(&self, compiled: &Compiled, step: usize, direction: Direction) -> usize {
        let begins_statement = |&step: &usize| match self.line_at(step) {
            Some(jvm::Line::Instruction(index)) => compiled.main().code[index].begins_statement,
            _ => false,
        };
        let last = self.last_step();
        match direction {
            Direction::Forward => {
                (step + 1..last).find(begins_statement).unwrap_or(last.max(step + 1))
            }
            Direction::Back => (1..step).rfind(begins_statement).unwrap_or(0),
        }
    }

    pub fn explain(&self, compiled: &Compiled, source: &Source, step: usize) -> Explanation {
        match self.span(compiled, step) {
            Some(span) => {
                let first_line = source.slice(span).lines().next().unwrap_or("");
                explain::line(compiled.schemes[step - 1], &cite(first_line))
            }
            None if step == 0 => explain::heading(),
            None => explain::limits(compiled),
        }
    }

    /// With a step, the listing as far as that; without, all of it at the selection.
    pub fn pane<'a>(&'a self, compiled: &'a Compiled, step: Option<usize>) -> Pane<'a> {
        Pane::new("Jasmin", move |view| {
            let selected = view.span();
            let linked = selected.and_then(|span| self.line_for(compiled.main(), span));
            let rows = Rows { lines: &self.lines, compiled, step, selected, linked };
            let count = HEAD + step.unwrap_or(usize::MAX).min(self.last_step());
            let current = match step {
                Some(_) => Some(count - 1),
                None => linked.map(|number| HEAD + number),
            };
            Body::new(count, move |row| rows.row(row))
                .pointing(current)
                .opening(move |_, _| Some(whole_listing(compiled)))
        })
    }

    /// The first line that comes from within `span`, or else the one from the least text round it.
    fn line_for(&self, main: &Method, span: Span) -> Option<usize> {
        // Only lines that begin near `span` are looked at, so that a frame stays cheap.
        const NEAR: usize = 64;
        const AT_THE_SAME_PLACE: usize = 8;

        let source_of = |number: &u32| span_of(main, self.lines[*number as usize]);
        let split =
            self.by_source.partition_point(|number| source_of(number).start() < span.start());
        let (before, after) = self.by_source.split_at(split);
        let within = after.iter().take(NEAR).filter(|number| span.contains(source_of(number)));
        if let Some(&first) = within.min() {
            return Some(first as usize);
        }
        let near = before.iter().rev().take(NEAR).chain(after.iter().take(AT_THE_SAME_PLACE));
        let round = near.filter(|number| source_of(number).contains(span));
        let &least = round.min_by_key(|number| source_of(number).range().len())?;
        Some(least as usize)
    }
}

/// What the rows of one frame are made from.
struct Rows<'a> {
    lines: &'a [jvm::Line],
    compiled: &'a Compiled,
    step: Option<usize>,
    selected: Option<Span>,
    /// The number of the line that stands for the selection.
    linked: Option<usize>,
}

impl Rows<'_> {
    fn row(&self, row: usize) -> Row {
        if row < HEAD {
            self.heading()[row].clone().into()
        } else if row - HEAD < self.lines.len() {
            self.line(row - HEAD)
        } else {
            self.limits().into()
        }
    }

    fn heading(&self) -> [Line; HEAD] {
        [
            styled![Operator ".class public ", Name self.compiled.class.name],
            styled![Comment "; the helpers write, writes and read"],
            styled![Operator ".method public static ", Name "main"],
        ]
    }

    fn line(&self, number: usize) -> Row {
        let main = self.compiled.main();
        let (indent, text) = match self.lines[number] {
            jvm::Line::Label(index) => ("", styled![Rule main.labels[index].name, Rule ":"]),
            jvm::Line::Instruction(index) => ("  ", instruction_line(main, &main.code[index])),
        };
        let span = span_of(main, self.lines[number]);
        let is_linked = self.linked == Some(number)
            || self.selected.is_some_and(|selected| selected.contains(span));
        let is_new = self.step == Some(number + 1);
        let text = text.marked_if(is_linked, Mark::Linked).marked_if(is_new, Mark::Changed);
        Row::from(styled![Plain indent].then(text)).at(span)
    }

    fn limits(&self) -> Vec<Line> {
        if self.compiled.refusal.is_some() {
            return vec![styled![Bad "; refused"]];
        }
        let limit = |name: &str, value: usize| {
            styled![Operator "  .limit ", Operator name, Number format!(" {value}")]
                .marked_if(self.step.is_some(), Mark::Changed)
        };
        let main = self.compiled.main();
        vec![
            limit("locals", main.locals),
            limit("stack", main.stack),
            styled![Operator ".end method"],
        ]
    }
}

fn whole_listing(compiled: &Compiled) -> Detail {
    let text = jasmin::write(&compiled.class);
    let lines = text.lines().take(LONGEST_LISTING).map(|line| styled![Plain line]).collect();
    Detail { title: "The whole listing".into(), parts: vec![(lines, None)] }
}
