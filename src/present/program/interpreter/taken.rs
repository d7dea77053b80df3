//! A step that was taken, in words: `x := a + b`, `1 + 2`, `3`.

use crate::lang::ast::{Stmt, Var};
use crate::lang::flow::{Step, Task};
use crate::lang::interpret::{Effect, Interpreter};
use crate::lang::state::State;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::program::expressions::{Form, Writer};
use crate::present::regex::terms::quoted;

/// A string is cut after this many characters.
const LONGEST_TEXT: usize = 40;

/// A step that was taken, or that is about to fail or to wait.
pub(super) struct Taken {
    pub step: Step,
    pub effect: Option<Effect>,
    /// `x := ` or a keyword.
    head: Line,
    /// What follows the head: as in the program, and then worked out as far as it goes.
    pub forms: Vec<Line>,
}

impl Taken {
    /// The step as far as it can be written before it is taken, in `state`.
    pub fn about_to(interpreter: &Interpreter, step: Step, state: &State, glyphs: Glyphs) -> Taken {
        let program = &interpreter.program;
        let forms = [
            Form::AsWritten,
            Form::Filled(interpreter, state),
            Form::LastOperation(interpreter, state),
        ];
        let writers = forms.into_iter().map(|form| Writer::new(program, form));
        let name = |variable: Var| styled![Name program[variable]];
        let (head, forms) = match step.task {
            Task::Skip => (styled![Keyword "skip"], vec![]),
            Task::Break => (styled![Keyword "break"], vec![]),
            Task::Assign { variable, value } => (
                name(variable).and(Role::Operator, " := "),
                writers.map(|writer| writer.expression(value)).collect(),
            ),
            Task::Read(variable) => (styled![Keyword "read "], vec![name(variable)]),
            Task::Write(value) => (
                styled![Keyword "write "],
                writers.map(|writer| writer.expression(value)).collect(),
            ),
            Task::WriteText(text) => {
                let text = quoted(program[text].chars(), LONGEST_TEXT, glyphs);
                (styled![Keyword "write "], vec![styled![Literal text]])
            }
            Task::Test { condition, .. } => {
                let is_if = matches!(program[step.stmt].kind, Stmt::If { .. });
                let keyword = if is_if { "if " } else { "while " };
                (
                    styled![Keyword keyword],
                    writers.map(|writer| writer.condition(condition)).collect(),
                )
            }
        };
        Taken { step, effect: None, head, forms }
    }

    /// Adds the result, and leaves out each form that says nothing new.
    pub fn concluded(mut self, effect: Option<Effect>) -> Taken {
        match effect {
            Some(Effect::Assigned(_, value) | Effect::Wrote(value)) => {
                self.forms.push(styled![Number value.to_string()]);
            }
            Some(Effect::Tested(holds)) => self.forms.push(styled![Keyword holds.to_string()]),
            Some(Effect::Nothing | Effect::WroteText) | None => {}
        }
        self.forms.dedup_by_key(|form| form.plain());
        Taken { effect, ..self }
    }

    /// The statement, or the keyword and the condition.
    pub fn statement(&self) -> Line {
        self.head.clone().then(self.forms.first().cloned().unwrap_or_default())
    }

    /// What it came to, unless the statement says so itself.
    pub fn result(&self) -> Option<&Line> {
        if self.effect.is_some() && self.forms.len() > 1 { self.forms.last() } else { None }
    }

    /// `x := a + b → 1 + 2 → 3`.
    pub fn in_full(&self) -> Line {
        self.head.clone().then(Line::joined(self.forms.clone(), " → "))
    }
}
