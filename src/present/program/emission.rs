//! The Jasmin pane while the listing is emitted, a line a step.

use super::interpreter::FOR;
use crate::jvm::opcode::{Effect, Opcode, Sort};
use crate::jvm::{self, Instruction, Method, Operand, jasmin};
use crate::lang::compile::{Compiled, Scheme};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::scene::{Body, Detail, Explanation, Pane, Row};
use crate::source::escape::{cite, counted};
use crate::source::{Source, Span};
use crate::timeline::Direction;

pub(crate) fn instruction_line(method: &Method, instruction: &Instruction) -> Line {
    let (role, operand) = match &instruction.operand {
        // The class and the descriptor make a call too long for a pane; the explanation gives them.
        Operand::Method(member) if member.class.starts_with("java/") => {
            (Role::Name, format!("…/{}", member.name))
        }
        Operand::Field(member) if member.class.starts_with("java/") => (
            Role::Name,
            format!("…{}/{}", &member.class[member.class.rfind('/').unwrap_or(0)..], member.name),
        ),
        Operand::Method(member) if member.class.len() > 8 => {
            (Role::Name, format!("…/{}{}", member.name, member.descriptor))
        }
        Operand::Method(_) | Operand::Field(_) => (Role::Name, jasmin::operand(instruction)),
        Operand::Text(text) => {
            (Role::Literal, jasmin::quoted(&text[..crate::source::boundary(text, 200)]))
        }
        Operand::Label(name) => (Role::Rule, name.to_string()),
        _ => (Role::Number, jasmin::operand(instruction)),
    };
    let line = styled![Keyword instruction.opcode.name, Plain " "].and(role, operand);
    jasmin::comment(method, instruction)
        .into_iter()
        .fold(line, |line, name| line.and(Role::Comment, format!(" ; {name}")))
}

/// The lines of `main`, and an index from the source to them.
pub(crate) struct Emission {
    lines: Vec<jvm::Line>,
    /// The numbers of the instruction lines, by where their source begins.
    by_source: Vec<u32>,
}

/// The rows above the first line of `main`.
const HEAD: usize = 3;

fn span_of(main: &Method, line: jvm::Line) -> Span {
    match line {
        jvm::Line::Label(index) => main.labels[index].span,
        jvm::Line::Instruction(index) => main.code[index].span,
    }
}

impl Emission {
    pub fn of(compiled: &Compiled) -> Emission {
        let lines: Vec<jvm::Line> = compiled.main().lines().collect();
        let mut by_source: Vec<u32> = (0..lines.len() as u32)
            .filter(|&number| matches!(lines[number as usize], jvm::Line::Instruction(_)))
            .collect();
        by_source.sort_by_key(|&number| span_of(compiled.main(), lines[number as usize]).start());
        Emission { lines, by_source }
    }

    /// The heading, each line, and the limits.
    pub fn steps(&self) -> u64 {
        self.lines.len() as u64 + 2
    }

    pub fn span(&self, compiled: &Compiled, step: usize) -> Option<Span> {
        Some(span_of(compiled.main(), *self.lines.get(step.checked_sub(1)?)?))
    }

    /// The step of the next or previous line that begins a statement.
    pub fn leap(&self, compiled: &Compiled, step: usize, direction: Direction) -> usize {
        let begins = |step: &usize| match self.lines[step - 1] {
            jvm::Line::Instruction(index) => compiled.main().code[index].begins_statement,
            jvm::Line::Label(_) => false,
        };
        if direction == Direction::Forward {
            (step + 1..=self.lines.len()).find(begins).unwrap_or(self.lines.len().max(step) + 1)
        } else {
            (1..step).rfind(begins).unwrap_or(0)
        }
    }

    /// The first line that comes from within `span`, or else the one from the least text round it.
    fn line_for(&self, main: &Method, span: Span) -> Option<usize> {
        let of = |number: &u32| span_of(main, self.lines[*number as usize]);
        let (before, after) = self
            .by_source
            .split_at(self.by_source.partition_point(|number| of(number).start() < span.start()));
        let within = after.iter().take(64).filter(|number| span.contains(of(number))).min();
        let round = || {
            before
                .iter()
                .rev()
                .take(64)
                .chain(after.iter().take(8))
                .filter(|number| of(number).contains(span))
                .min_by_key(|number| of(number).range().len())
        };
        within.or_else(round).map(|&number| number as usize)
    }

    /// With a step, the listing as far as that; without, all of it at the selection.
    pub fn pane<'a>(&'a self, compiled: &'a Compiled, step: Option<usize>) -> Pane<'a> {
        Pane::new("Jasmin", move |view| {
            let (main, is_whole) =
                (compiled.main(), step.is_none_or(|step| step > self.lines.len()));
            let linked = view.span().and_then(|span| self.line_for(main, span));
            let row = move |row: usize| match row
                .checked_sub(HEAD)
                .map(|number| (number, self.lines.get(number)))
            {
                None => [
                    styled![Operator ".class public ", Name compiled.class.name],
                    styled![Comment "; the helpers write, writes and read"],
                    styled![Operator ".method public static ", Name "main"],
                ][row]
                    .clone()
                    .into(),
                Some((_, None)) if compiled.refusal.is_some() => styled![Bad "; refused"].into(),
                Some((_, None)) => {
                    let limit = |name: &str, value: usize| {
                        styled![Operator "  .limit ", Operator name, Number format!(" {value}")]
                            .marked_if(step.is_some(), Mark::Changed)
                    };
                    vec![
                        limit("locals", main.locals),
                        limit("stack", main.stack),
                        styled![Operator ".end method"],
                    ]
                    .into()
                }
                Some((number, Some(&line))) => {
                    let (span, (indent, text)) = (
                        span_of(main, line),
                        match line {
                            jvm::Line::Label(index) => {
                                ("", styled![Rule main.labels[index].name, Rule ":"])
                            }
                            jvm::Line::Instruction(index) => {
                                ("  ", instruction_line(main, &main.code[index]))
                            }
                        },
                    );
                    let is_linked = linked == Some(number)
                        || view.span().is_some_and(|selected| selected.contains(span));
                    Row::from(
                        styled![Plain indent].then(
                            text.marked_if(is_linked, Mark::Linked)
                                .marked_if(step == Some(number + 1), Mark::Changed),
                        ),
                    )
                    .at(span)
                }
            };
            let open = move |_, _| {
                let text = jasmin::write(&compiled.class);
                Some(Detail {
                    title: "The whole listing".into(),
                    parts: vec![(
                        text.lines().take(5000).map(|line| styled![Plain line]).collect(),
                        None,
                    )],
                })
            };
            let rows = HEAD + if is_whole { self.lines.len() + 1 } else { step.unwrap_or(0) };
            Body::new(rows, row)
                .pointing(if step.is_some() {
                    Some(rows - 1)
                } else {
                    linked.map(|number| HEAD + number)
                })
                .opening(open)
        })
    }

    pub fn explain(&self, compiled: &Compiled, source: &Source, step: usize) -> Explanation {
        let main = compiled.main();
        let Some(&line) = step.checked_sub(1).and_then(|number| self.lines.get(number)) else {
            return match (&compiled.refusal, step) {
                (_, 0) => Explanation::new(
                    "compile(program) = a class with the program as its main method",
                    "Three helper methods do the reading and writing; Enter shows them.",
                ),
                (Some(problem), _) => Explanation::problem(problem),
                (None, _) => {
                    let why = format!(
                        "No path needs more than {} on the stack, and the frame has {}.",
                        counted(main.stack, "value"),
                        counted(main.locals, "local")
                    );
                    Explanation::new(
                        ".limit stack and .limit locals are computed from the code",
                        why,
                    )
                }
            };
        };
        let (text, is_label) = (
            cite(source.slice(span_of(main, line)).lines().next().unwrap_or_default()),
            matches!(line, jvm::Line::Label(_)),
        );
        let label = match line {
            jvm::Line::Label(index) => &*main.labels[index].name,
            jvm::Line::Instruction(_) => "",
        };
        let is_store =
            matches!(line, jvm::Line::Instruction(index) if main.code[index].slot().is_some());
        let (rule, why): (&str, String) = match compiled.schemes[step - 1] {
            Scheme::StartAtZero => (
                "ldc 0; istore E(x)",
                format!(
                    "{text} may be read before it is assigned, and the JVM's verifier would refuse that."
                ),
            ),
            Scheme::Number => ("compile(n) = ldc n", "A number is pushed onto the stack.".into()),
            Scheme::Variable => (
                "compile(x) = iload E(x)",
                format!("The value of {text} is pushed from the local that holds it."),
            ),
            Scheme::Negate => (
                "compile(-a) = compile(a); ineg",
                "The operand is on the stack, so it can be negated.".into(),
            ),
            Scheme::Binary => (
                "compile(a1 op a2) = compile(a1); compile(a2); iop",
                format!("Both operands of {text} are on the stack, so the operator comes last."),
            ),
            Scheme::Compare(comparison) => {
                let jump = Opcode::with(Effect::IfCompare(Sort::Int, comparison.opposite())).name;
                return Explanation::new(
                    format!(
                        "compile(a1 {} a2, L) = compile(a1); compile(a2); {jump} L",
                        comparison.sign()
                    ),
                    format!(
                        "A condition jumps when it is false, so `{}` becomes a jump on `{}`.",
                        comparison.sign(),
                        comparison.opposite().sign()
                    ),
                );
            }
            Scheme::False => (
                "compile(false, L) = goto L",
                "A condition jumps when it is false, and this one always is.".into(),
            ),
            Scheme::Or => (
                "compile(b1 || b2, L) = compile(b1, N); goto T; N: compile(b2, L); T:",
                if !is_label {
                    "The left side held, so the right side is skipped."
                } else if label.starts_with("Or_next") {
                    "The right side is tried only if the left was false."
                } else {
                    "Here one of the sides has held."
                }
                .into(),
            ),
            Scheme::Assign => (
                "compile(x := a) = compile(a); istore E(x)",
                "The value is on the stack, and is popped into the variable's local.".into(),
            ),
            Scheme::Read => (
                "compile(read x) = invokestatic read; istore E(x)",
                if is_store {
                    "The number is popped into the variable's local."
                } else {
                    "The helper leaves the number that it reads on the stack."
                }
                .into(),
            ),
            Scheme::Write => (
                "compile(write a) = compile(a); invokestatic write",
                "The value is on the stack, where the helper takes it as its argument.".into(),
            ),
            Scheme::WriteText => (
                "compile(write \"s\") = ldc \"s\"; invokestatic writes",
                "A string is pushed from the constant pool and has a helper of its own.".into(),
            ),
            Scheme::If => (
                "compile(if b then s) = compile(b, End); compile(s); End:",
                "A false condition jumps here, past the branch.".into(),
            ),
            Scheme::IfElse => (
                "compile(if b then s1 else s2) = compile(b, Else); s1; goto End; Else: s2; End:",
                if !is_label {
                    "After the `then` branch, the `else` branch must be skipped."
                } else if label.starts_with("If_else") {
                    "A false condition jumps here."
                } else {
                    "Both branches meet again here."
                }
                .into(),
            ),
            Scheme::Loop => (
                "compile(while b do s) = Begin: compile(b, End); compile(s); goto Begin; End:",
                if !is_label {
                    "After the body, the loop goes back to its test."
                } else if label.starts_with("Loop_begin") {
                    "Each round comes back here, to a label that is fresh from the counter."
                } else {
                    "A false condition jumps here, and so does `break`."
                }
                .into(),
            ),
            Scheme::ForStart => (
                FOR,
                "The counter gets its first value, and the rest is compiled as a `while`.".into(),
            ),
            Scheme::ForNext => {
                (FOR, "This is a part of `i := i + 1`, which ends each round.".into())
            }
            Scheme::Break => (
                "compile(break) = goto End",
                "It jumps to the end of the innermost loop, or returns if there is none.".into(),
            ),
            Scheme::FarJump => (
                "if_not L; goto_w Far; L:",
                "A conditional jump reaches only 32 KiB, so it is turned round to skip a `goto_w`."
                    .into(),
            ),
            Scheme::End => ("return", "A method must not run off its end.".into()),
        };
        Explanation::new(rule, why)
    }
}
