//! A program as numbered steps, each a statement or a condition that says which comes next.
//! The whole state of a run is then one number and the variables.

use super::ast::*;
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
    /// The condition, and where to go if it fails.
    pub test: Option<(BExpId, StepId)>,
    pub next: StepId,
}

impl Step {
    pub fn span(&self, program: &Program) -> Span {
        self.test.map_or(program[self.stmt].span, |(condition, _)| program[condition].span)
    }

    pub fn has_code(&self, program: &Program) -> bool {
        self.test.map_or(program[self.stmt].kind != Stmt::Skip, |(condition, _)| {
            program.has_code(condition)
        })
    }
}

/// The steps in the order of the text.
pub(crate) fn steps(program: &Program) -> Vec<Step> {
    let mut builder = Builder { program, steps: Vec::new(), open: Vec::new(), breaks: Vec::new() };
    builder.statement(program.root());
    builder.open.append(&mut builder.breaks);
    builder.lead_to(StepId::new(builder.steps.len()));
    builder.steps
}

/// A way out of a step whose goal is not known yet.
#[derive(Clone, Copy)]
enum Exit {
    Next(StepId),
    Failed(StepId),
}

struct Builder<'a> {
    program: &'a Program,
    steps: Vec<Step>,
    /// The exits that lead to whatever is added next, and those that leave the innermost loop.
    open: Vec<Exit>,
    breaks: Vec<Exit>,
}

impl Builder<'_> {
    fn lead_to(&mut self, goal: StepId) {
        for exit in self.open.drain(..) {
            match exit {
                Exit::Next(step) => self.steps[step.index()].next = goal,
                Exit::Failed(step) => {
                    self.steps[step.index()].test.iter_mut().for_each(|test| test.1 = goal)
                }
            }
        }
    }

    fn add(&mut self, stmt: StmtId, condition: Option<BExpId>) -> StepId {
        let id = StepId::new(self.steps.len());
        self.lead_to(id);
        self.steps.push(Step { stmt, test: condition.map(|condition| (condition, id)), next: id });
        self.open.push(Exit::Next(id));
        id
    }

    fn statement(&mut self, id: StmtId) {
        deeper(|| match self.program[id].kind {
            Stmt::Block(ref statements) => {
                statements.iter().for_each(|&statement| self.statement(statement))
            }
            Stmt::If(condition, then, otherwise) => {
                let test = self.add(id, Some(condition));
                self.statement(then);
                let after_then = std::mem::replace(&mut self.open, vec![Exit::Failed(test)]);
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise);
                }
                self.open.extend(after_then);
            }
            Stmt::While(condition, body) => self.repeat(id, condition, &[body]),
            Stmt::For { start, test, body, next } => {
                self.statement(start);
                self.repeat(id, test, &[body, next]);
            }
            Stmt::Break => {
                self.add(id, None);
                self.breaks.append(&mut self.open);
            }
            _ => drop(self.add(id, None)),
        })
    }

    fn repeat(&mut self, id: StmtId, condition: BExpId, body: &[StmtId]) {
        let (test, outer_breaks) =
            (self.add(id, Some(condition)), std::mem::take(&mut self.breaks));
        body.iter().for_each(|&statement| self.statement(statement));
        self.lead_to(test);
        self.open = std::mem::replace(&mut self.breaks, outer_breaks);
        self.open.push(Exit::Failed(test));
    }
}
