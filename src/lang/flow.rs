//! A program as numbered steps, each a simple statement or a condition, which says what comes next.
//! The whole state of a run is then one number and the variables.
//!
//! ```text
//! while n > 0 do {        0  test n > 0    then 1, otherwise 3
//!   write n;              1  write n       then 2
//!   n := n - 1            2  n := n - 1    then 0
//! }
//! ```

use std::mem;

use super::ast::{AExpId, BExpId, Program, Stmt, StmtId, TextId, Var};
use crate::index::index_type;
use crate::recursion::deeper;
use crate::source::Span;

index_type! {
    /// The number after the last step is the end of the program.
    StepId
}

#[derive(Clone, Copy)]
pub(crate) struct Step {
    /// A simple statement, or the `if` or loop whose condition this is.
    pub stmt: StmtId,
    pub task: Task,
    /// The step after it, unless it is a test that fails.
    pub next: StepId,
}

/// What a step has to do.
#[derive(Clone, Copy)]
pub(crate) enum Task {
    Skip,
    Break,
    Assign { variable: Var, value: AExpId },
    Read(Var),
    Write(AExpId),
    WriteText(TextId),
    Test { condition: BExpId, otherwise: StepId },
}

impl Step {
    pub fn span(&self, program: &Program) -> Span {
        match self.task {
            Task::Test { condition, .. } => program[condition].span,
            _ => program[self.stmt].span,
        }
    }

    /// Does it compile to any instruction?
    pub fn has_code(&self, program: &Program) -> bool {
        match self.task {
            Task::Skip => false,
            Task::Test { condition, .. } => program.has_code(condition),
            _ => true,
        }
    }
}

/// The steps in the order of the text.
pub(crate) fn steps(program: &Program) -> Vec<Step> {
    let mut builder = Builder { program, steps: Vec::new(), open: Vec::new(), breaks: Vec::new() };
    builder.statement(program.root());
    // Outside every loop, `break` ends the program.
    builder.open.append(&mut builder.breaks);
    builder.lead_to(builder.upcoming());
    builder.steps
}

/// A way out of a step whose goal is not known yet.
#[derive(Clone, Copy)]
enum Exit {
    Next(StepId),
    Otherwise(StepId),
}

/// Stands for the goal of an [`Exit`] until it is known.
const UNKNOWN: StepId = StepId(u32::MAX);

struct Builder<'a> {
    program: &'a Program,
    steps: Vec<Step>,
    /// The exits that lead to whatever is added next.
    open: Vec<Exit>,
    /// The exits that leave the innermost loop.
    breaks: Vec<Exit>,
}

impl Builder<'_> {
    fn upcoming(&self) -> StepId {
        StepId::new(self.steps.len())
    }

    /// Closes the open exits.
    fn lead_to(&mut self, goal: StepId) {
        for exit in self.open.drain(..) {
            match exit {
                Exit::Next(step) => self.steps[step.index()].next = goal,
                Exit::Otherwise(step) => match &mut self.steps[step.index()].task {
                    Task::Test { otherwise, .. } => *otherwise = goal,
                    _ => unreachable!("only a test has two exits"),
                },
            }
        }
    }

    fn add(&mut self, stmt: StmtId, task: Task) {
        let id = self.upcoming();
        self.lead_to(id);
        self.steps.push(Step { stmt, task, next: UNKNOWN });
        self.open.push(Exit::Next(id));
    }

    fn add_test(&mut self, stmt: StmtId, condition: BExpId) -> StepId {
        let id = self.upcoming();
        self.add(stmt, Task::Test { condition, otherwise: UNKNOWN });
        id
    }

    fn statement(&mut self, id: StmtId) {
        deeper(|| match self.program[id].kind {
            Stmt::Skip => self.add(id, Task::Skip),
            Stmt::Assign { variable, value, .. } => self.add(id, Task::Assign { variable, value }),
            Stmt::Read(variable) => self.add(id, Task::Read(variable)),
            Stmt::Write(value) => self.add(id, Task::Write(value)),
            Stmt::WriteText(text) => self.add(id, Task::WriteText(text)),
            Stmt::Break => {
                self.add(id, Task::Break);
                self.breaks.append(&mut self.open);
            }
            Stmt::Block(ref statements) => self.sequence(statements),
            Stmt::If { condition, then_branch, else_branch } => {
                let test = self.add_test(id, condition);
                self.statement(then_branch);
                let after_then = mem::replace(&mut self.open, vec![Exit::Otherwise(test)]);
                self.sequence(else_branch.as_slice());
                self.open.extend(after_then);
            }
            Stmt::While { condition, body } => self.repeat(id, condition, &[body]),
            Stmt::For { start, condition, body, next } => {
                self.statement(start);
                self.repeat(id, condition, &[body, next]);
            }
        });
    }

    fn sequence(&mut self, statements: &[StmtId]) {
        for &statement in statements {
            self.statement(statement);
        }
    }

    fn repeat(&mut self, id: StmtId, condition: BExpId, body: &[StmtId]) {
        let test = self.add_test(id, condition);
        let outer_breaks = mem::take(&mut self.breaks);
        self.sequence(body);
        self.lead_to(test);
        self.open = mem::replace(&mut self.breaks, outer_breaks);
        self.open.push(Exit::Otherwise(test));
    }
}
