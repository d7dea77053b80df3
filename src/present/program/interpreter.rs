//! The Interpreter pane: the variables, the latest steps with their values filled in, and input and output.

use std::rc::Rc;

use super::syntax_tree::Expressions;
use crate::lang::Newline;
use crate::lang::ast::{Program, Stmt, Var, Written};
use crate::lang::flow::Step;
use crate::lang::interpret::{Effect, Interpreter, State};
use crate::machine::{Clock, Tape};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Mark, Role, divider, labelled, styled};
use crate::present::regex::terms::quoted;
use crate::present::scene::{Body, Explanation, POINTER, Pane, Row, Viewport};
use crate::source::escape::{counted, grouped};
use crate::source::{Result, Source, Span, boundary};
use crate::timeline::replay::{Ending, Replay};

/// A step that was taken, or that is about to fail or to wait.
struct Taken {
    step: Step,
    effect: Option<Effect>,
    text: Line,
    /// The width of the result at the end of `text`.
    result: usize,
    skips: bool,
}

/// A position in a run, with the steps that led up to it.
pub(crate) struct Moment<'a> {
    run: &'a Replay<Interpreter>,
    source: &'a Source,
    latest: Vec<Taken>,
    /// After the step.
    state: State,
    written_before: usize,
    pub ending: Option<Ending>,
}

/// Exports list at most this many steps of a run.
pub(crate) const EXPORTED_STEPS: u64 = 2000;

impl<'a> Moment<'a> {
    pub fn at(
        run: &'a Replay<Interpreter>,
        source: &'a Source,
        position: u64,
        history: u64,
        glyphs: Glyphs,
    ) -> Moment<'a> {
        let (first, ending) = (position.saturating_sub(history), run.ending_at(position));
        let mut moment = Moment {
            run,
            source,
            latest: Vec::new(),
            state: run.state(first),
            written_before: 0,
            ending,
        };
        for at in first..=position {
            let Some(&step) = run.machine.upcoming(&moment.state) else { break };
            let (plain, (filled, skips)) = (
                describe(&run.machine.program, &step, glyphs),
                fill_in(&run.machine, &step, &moment.state),
            );
            moment.written_before = moment.state.clock.written;
            let effect = run
                .with_tape(|tape| {
                    (at < run.frontier()).then(|| run.machine.step(&mut moment.state, tape).ok())
                })
                .flatten()
                .flatten();
            let (text, result) = with_result(plain, filled, effect, glyphs);
            moment.latest.push(Taken { step, effect, text, result, skips });
        }
        moment
    }

    fn program(&self) -> &'a Program {
        &self.run.machine.program
    }

    fn current(&self) -> Option<&Taken> {
        self.latest.last().filter(|_| !matches!(self.ending, Some(Ending::Finished)))
    }

    pub fn span(&self) -> Option<Span> {
        self.current().map(|taken| taken.step.span(self.program()))
    }

    pub fn pane(self, newline: Newline) -> Pane<'a> {
        let this = Rc::new(self);
        Pane::new("Interpreter", move |view| {
            let lines = if this.run.machine.ends_lines {
                "each write ends its line"
            } else {
                "write adds no line end"
            };
            let caption =
                format!("output: {lines}{}", if newline == Newline::Auto { " (auto)" } else { "" });
            let fresh = if this.current().is_some() { this.written_before } else { usize::MAX };
            let footer = console(
                &this.run.tape(),
                this.state.clock,
                fresh,
                &caption,
                view.width,
                (view.height / 4).max(1),
                view.glyphs,
            );
            let (moment, digits) = (this.clone(), this.source.line_count().to_string().len());
            let row = move |index: usize| {
                let (Taken { step, text, result, .. }, is_current) = (
                    &moment.latest[index],
                    index + 1 == moment.latest.len() && moment.current().is_some(),
                );
                let span = step.span(moment.program());
                let number =
                    styled![Faint format!("{:>digits$} ", moment.source.line_of(span.start()) + 1)];
                let text = if is_current {
                    text.clone()
                } else {
                    let (working, result) = text
                        .clone()
                        .with_role(Role::Faint)
                        .split_at(text.width(view.glyphs) - result, view.glyphs);
                    let room = view.width.saturating_sub(POINTER + digits + 1);
                    working
                        .clipped(room.saturating_sub(result.width(view.glyphs)), view.glyphs)
                        .then(result)
                        .clipped(room, view.glyphs)
                };
                let is_linked = !is_current
                    && view.span().is_some_and(|selected| {
                        selected.overlaps(span) && Some(selected) != moment.span()
                    });
                Row::from(labelled(
                    number,
                    text.marked_if(is_linked, Mark::Linked),
                    view.width.saturating_sub(POINTER),
                    view.glyphs,
                ))
                .at(span)
            };
            let body = Body {
                header: this.variables(view),
                footer,
                ..Body::new(this.latest.len(), row).pointing(this.latest.len().checked_sub(1))
            };
            Body { pointer: Some(this.current().is_some()), ..body }
        })
    }

    fn variables(&self, view: Viewport) -> Vec<Line> {
        let changed = self.latest.iter().rev().find_map(|taken| {
            if let Some(Effect::Assigned(variable, _)) = taken.effect {
                Some(variable)
            } else {
                None
            }
        });
        let entry = |variable: Var| {
            let value = self
                .state
                .value(variable)
                .map_or(styled![Faint "?"], |value| styled![Number value.to_string()]);
            styled![Name self.program()[variable]]
                .clipped(20, view.glyphs)
                .and(Role::Faint, " = ")
                .then(value)
                .marked_if(changed == Some(variable), Mark::Changed)
        };
        let count = self.program().variables.len();
        let mut lines = flowed(
            count,
            changed.map_or(0, Var::index),
            |index| entry(Var::new(index)),
            view.width,
            (view.height / 4).max(1),
            view.glyphs,
        );
        lines.extend((count > 0).then(|| divider("steps", view.width, view.glyphs)));
        lines
    }

    pub fn explain(&self) -> Explanation {
        let (program, steps) = (self.program(), self.state.clock.steps);
        let (Taken { step, effect, skips, .. }, ending) = match (self.current(), &self.ending) {
            (_, Some(Ending::Failed(problem))) => return Explanation::problem(problem),
            (Some(taken), ending) => (taken, ending),
            (None, _) => {
                return Explanation::verdict(
                    true,
                    "the program has ended",
                    format!("It took {}.", counted(steps as usize, "step")),
                );
            }
        };
        let name = |variable: Var| format!("`{}`", program[variable]);
        let (rule, why) = match (&program[step.stmt].kind, *effect) {
            _ if ending.is_some() => (
                "eval(read x, env) = env[x ↦ the next integer]",
                "The program waits for a number.".into(),
            ),
            (Stmt::If(..), Some(Effect::Tested(true))) => (
                "eval(if b then s1 else s2, env) = eval(s1, env), if b is true",
                "The condition holds, so the `then` branch runs.".into(),
            ),
            (Stmt::If(_, _, None), _) => (
                "eval(if b then s, env) = env, if b is false",
                "The condition fails and there is no `else`, so nothing runs.".into(),
            ),
            (Stmt::If(..), _) => (
                "eval(if b then s1 else s2, env) = eval(s2, env), if b is false",
                "The condition fails, so the `else` branch runs.".into(),
            ),
            (Stmt::For { .. }, Some(Effect::Tested(holds))) => (
                FOR,
                format!(
                    "The bound is worked out afresh, and {}.",
                    if holds {
                        "the counter is within it"
                    } else {
                        "the counter has passed it, so the loop ends"
                    }
                ),
            ),
            (_, Some(Effect::Tested(true))) => (
                "eval(while b do s, env) = eval(while b do s, eval(s, env)), if b is true",
                "The condition holds, so the body runs, and then the loop again.".into(),
            ),
            (_, Some(Effect::Tested(false))) => (
                "eval(while b do s, env) = env, if b is false",
                "The condition fails, so the loop ends.".into(),
            ),
            (Stmt::Assign(.., written), Some(Effect::Assigned(variable, value))) => match written {
                Written::Plain => (
                    "eval(x := a, env) = env[x ↦ eval(a, env)]",
                    format!("The right side comes to {value}, which {} now holds.", name(variable)),
                ),
                Written::Update => (
                    "x op= a means x := x op a",
                    format!("The right side comes to {value}, which {} now holds.", name(variable)),
                ),
                Written::ForStart => {
                    (FOR, format!("The counter {} starts at {value}.", name(variable)))
                }
                Written::ForNext => {
                    (FOR, format!("The round is over, so {} goes up to {value}.", name(variable)))
                }
            },
            (_, Some(Effect::Assigned(variable, value))) => (
                "eval(read x, env) = env[x ↦ the next integer]",
                format!("The input gives {value}, which {} now holds.", name(variable)),
            ),
            (_, Some(Effect::Wrote(_))) => (
                "eval(write a, env) = env, and a is printed",
                "Writing adds to the output and changes no variable.".into(),
            ),
            (Stmt::Break, _) => (
                "break leaves the innermost loop",
                if self.run.machine.upcoming(&self.state).is_some() {
                    "The run goes on after the loop."
                } else {
                    "Nothing comes after it, so the program ends."
                }
                .into(),
            ),
            _ => ("eval(skip, env) = env", "`skip` does nothing.".into()),
        };
        Explanation::new(
            rule,
            why + if *skips { " A right side is skipped once the left has decided." } else { "" },
        )
    }

    pub fn figure(&self) -> Result<Figure> {
        let first = self.state.clock.steps.saturating_sub(
            self.latest.iter().filter(|taken| taken.effect.is_some()).count() as u64,
        );
        let row = |(taken, number): (&Taken, u64)| {
            vec![
                grouped(number),
                (self.source.line_of(taken.step.span(self.program()).start()) + 1).to_string(),
                taken.text.plain(),
            ]
        };
        Figure::table(
            "Steps of the interpreter",
            &["step", "line", "statement"],
            self.latest.iter().zip(first + 1..).map(row),
        )
    }
}

pub(super) const FOR: &str =
    "for i := a upto b do s  means  i := a; while i <= b do { s; i := i + 1 }";

fn describe(program: &Program, step: &Step, glyphs: Glyphs) -> (Line, Line) {
    let mut plain = Expressions::new(program, None);
    match (step.test, &program[step.stmt].kind) {
        (Some((condition, _)), kind) => {
            let keyword = if matches!(kind, Stmt::If(..)) {
                "if "
            } else if matches!(kind, Stmt::While(..)) {
                "while "
            } else {
                "for "
            };
            (styled![Keyword keyword], plain.condition(condition, 0))
        }
        (_, &Stmt::Assign(variable, value, _)) => {
            (styled![Name program[variable], Operator " := "], plain.arithmetic(value, 0))
        }
        (_, &Stmt::Write(value)) => (styled![Keyword "write "], plain.arithmetic(value, 0)),
        (_, &Stmt::WriteText(text)) => (
            styled![Keyword "write "],
            styled![Literal quoted(program.texts[text as usize].chars(), 40, glyphs)],
        ),
        (_, &Stmt::Read(variable)) => (styled![Keyword "read "], styled![Name program[variable]]),
        (_, kind) => {
            (styled![Keyword if *kind == Stmt::Break { "break" } else { "skip" }], Line::default())
        }
    }
}

/// Also tells whether a part of a condition is skipped.
fn fill_in(interpreter: &Interpreter, step: &Step, state: &State) -> (Option<Line>, bool) {
    let mut filled = Expressions::new(&interpreter.program, Some((interpreter, state)));
    let line = match (step.test, &interpreter.program[step.stmt].kind) {
        (Some((condition, _)), _) => Some(filled.condition(condition, 0)),
        (_, &Stmt::Assign(_, value, _) | &Stmt::Write(value)) => Some(filled.arithmetic(value, 0)),
        _ => None,
    };
    (line, filled.skipped)
}

/// `x := a + b → 1 + 2 → 3`, leaving out a stage that says nothing new, and the width of ` → 3`.
fn with_result(
    (head, expression): (Line, Line),
    filled: Option<Line>,
    effect: Option<Effect>,
    glyphs: Glyphs,
) -> (Line, usize) {
    let result = match effect {
        Some(Effect::Assigned(_, value) | Effect::Wrote(Some(value))) => {
            Some(styled![Number value.to_string()])
        }
        Some(Effect::Tested(holds)) => Some(styled![Keyword holds.to_string()]),
        _ => None,
    };
    let mut stages: Vec<Line> = [Some(expression), filled, result].into_iter().flatten().collect();
    stages.dedup_by_key(|stage| stage.plain());
    let arrow = |index: usize| styled![Faint if index > 0 { " → " } else { "" }];
    let parts: Vec<Line> =
        stages.into_iter().enumerate().map(|(index, stage)| arrow(index).then(stage)).collect();
    let result = parts
        .last()
        .filter(|_| parts.len() > 1 && effect.is_some())
        .map_or(0, |line| line.width(glyphs));
    (head.then(Line::joined(parts, "")), result)
}

/// Entries side by side on at most `most` lines, among them the one at `focus`.
pub(crate) fn flowed(
    count: usize,
    focus: usize,
    entry: impl Fn(usize) -> Line,
    width: usize,
    most: usize,
    glyphs: Glyphs,
) -> Vec<Line> {
    let from = |first: usize| {
        let mut lines = vec![styled![Faint if first > 0 { "… " } else { "" }]];
        for (index, entry) in (first..count).map(|index| (index, entry(index))) {
            let last = lines.len() - 1;
            if index == first || lines[last].width(glyphs) + entry.width(glyphs) + 5 <= width {
                lines[last] = std::mem::take(&mut lines[last])
                    .and(Role::Plain, if index == first { "" } else { "   " })
                    .then(entry);
            } else if lines.len() < most {
                lines.push(entry);
            } else {
                lines[last].push(Role::Faint, " …");
                return (lines, index);
            }
        }
        (lines, count)
    };
    match from(0) {
        (_, 0) => Vec::new(),
        (lines, shown) if focus < shown => lines,
        _ => from(focus).0,
    }
}

/// The input with what has been read struck out, and the end of the output with what is `fresh` marked.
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
        let at = boundary(&tape.input, clock.read);
        let part = |from: usize, to: usize| {
            tape.input[boundary(&tape.input, from)..boundary(&tape.input, to)]
                .replace(['\n', '\t'], " ")
        };
        let read = styled![Faint part(at.saturating_sub(width), at)]
            .marked(Mark::Dropped)
            .clipped_left(width / 3, glyphs);
        lines.push(styled![Faint "input  "].then(read).and(Role::Number, part(at, at + width)));
    }
    let output = &tape.output[..clock.written];
    let shown = output.strip_suffix('\n').unwrap_or(output);
    let mut start = boundary(shown, shown.len().saturating_sub(most * width * 2));
    let mut written = Vec::new();
    for line in shown[start..].split('\n').filter(|_| !output.is_empty()) {
        let (old, new) = line.split_at(boundary(line, fresh.saturating_sub(start)));
        written.extend(
            styled![Plain old.replace('\t', "    ")]
                .then(styled![Plain new.replace('\t', "    ")].marked(Mark::Changed))
                .wrapped(width, glyphs),
        );
        start += line.len() + 1;
    }
    let more = if written.len() > most || shown.len() > most * width * 2 { " ▲" } else { "" };
    lines.push(
        divider(caption, width.saturating_sub(more.chars().count()), glyphs).and(Role::Plain, more),
    );
    written.resize(written.len().max(1), Line::default());
    lines.extend(written.split_off(written.len().saturating_sub(most)));
    lines
}
