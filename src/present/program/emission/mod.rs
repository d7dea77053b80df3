//! The compiler at work. Step 0 gives out the slots, each line of `main` is a step, and the last
//! step is the limits.

mod equation;
mod explain;
mod panes;

use crate::jvm::{self, Instruction, Method, Operand, jasmin};
use crate::lang::ast::{Program, Stmt, Written};
use crate::lang::compile::Compiled;
use crate::present::kit::text::{Line, Role, styled};
use crate::source::{Source, Span};
use crate::timeline::Direction;

/// A compiled program, with all that its steps show.
#[derive(Clone, Copy)]
pub(super) struct Listing<'a> {
    pub emission: &'a Emission,
    pub compiled: &'a Compiled,
    pub program: &'a Program,
    pub source: &'a Source,
}

impl<'a> Listing<'a> {
    fn instruction(&self, line: jvm::Line) -> Option<&'a Instruction> {
        match line {
            jvm::Line::Instruction(index) => Some(&self.compiled.main().code[index]),
            jvm::Line::Label(_) => None,
        }
    }

    /// A line as the file has it, without its comment.
    fn text_of(&self, line: jvm::Line) -> Line {
        let main = self.compiled.main();
        let instruction = match line {
            jvm::Line::Label(index) => return styled![Rule main.labels[index].name, Rule ":"],
            jvm::Line::Instruction(index) => &main.code[index],
        };
        let name = styled![Keyword instruction.opcode.name];
        let (role, operand) = match &instruction.operand {
            Operand::None => return name,
            Operand::Text(text) => (Role::Literal, equation::quoted(text)),
            Operand::Label(label) => (Role::Rule, label.to_string()),
            Operand::Method(_) => (Role::Name, jasmin::operand(instruction)),
            _ => (Role::Number, jasmin::operand(instruction)),
        };
        name.and(Role::Plain, " ").and(role, operand)
    }
}

/// The lines of `main`, and an index from the source to them.
pub(super) struct Emission {
    lines: Vec<jvm::Line>,
    /// The numbers of the instruction lines, by where their source begins.
    by_source: Vec<u32>,
    /// The `for i` of each `for`, in order. The code that counts has no other place.
    counters: Vec<Span>,
}

fn span_of(main: &Method, line: jvm::Line) -> Span {
    match line {
        jvm::Line::Label(index) => main.labels[index].span,
        jvm::Line::Instruction(index) => main.code[index].span,
    }
}

impl Emission {
    pub fn of(compiled: &Compiled, program: &Program) -> Emission {
        let main = compiled.main();
        let lines: Vec<jvm::Line> = main.lines().collect();
        let mut by_source = Vec::new();
        for (number, line) in (0..).zip(&lines) {
            if let jvm::Line::Instruction(_) = line {
                by_source.push(number);
            }
        }
        by_source.sort_by_key(|&number| span_of(main, lines[number as usize]).start());
        let mut counters = Vec::new();
        for node in &program.stmts {
            if let Stmt::Assign { written: Written::ForNext, .. } = node.kind {
                counters.push(node.span);
            }
        }
        counters.sort_by_key(|span| span.start());
        Emission { lines, by_source, counters }
    }

    pub fn last_step(&self) -> usize {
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
