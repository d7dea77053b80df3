//! A step as one line: `x := a + b → 1 + 2 → 3`.

use super::expressions::Writer;
use crate::lang::ast::Stmt;
use crate::lang::flow::{Step, Task};
use crate::lang::interpret::{Effect, Interpreter};
use crate::lang::state::State;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::regex::terms::quoted;

/// A string is cut after this many characters.
const LONGEST_TEXT: usize = 40;

/// What can be written of a step before it is taken.
pub(super) struct Working {
    /// `x := ` or a keyword.
    head: Line,
    /// What follows the head: as in the program, and then with values filled in.
    forms: Vec<Line>,
    skips: bool,
}

/// A step that was taken, or that is about to fail or to wait.
pub(super) struct Taken {
    pub step: Step,
    pub effect: Option<Effect>,
    pub text: Line,
    /// The width of the ` → 3` at the end of `text`.
    pub result_width: usize,
    /// Whether a part of its condition is skipped.
    pub skips: bool,
}

impl Working {
    /// `state` is that before the step.
    pub fn of(interpreter: &Interpreter, step: &Step, state: &State, glyphs: Glyphs) -> Working {
        let program = &interpreter.program;
        let mut plain = Writer::new(interpreter, None);
        let mut filled = Writer::new(interpreter, Some(state));
        let (head, forms) = match step.task {
            Task::Skip => (styled![Keyword "skip"], vec![]),
            Task::Break => (styled![Keyword "break"], vec![]),
            Task::Assign { variable, value } => (
                styled![Name program[variable], Operator " := "],
                vec![plain.expression(value), filled.expression(value)],
            ),
            Task::Read(variable) => {
                (styled![Keyword "read "], vec![styled![Name program[variable]]])
            }
            Task::Write(value) => {
                (styled![Keyword "write "], vec![plain.expression(value), filled.expression(value)])
            }
            Task::WriteText(text) => {
                let text = quoted(program[text].chars(), LONGEST_TEXT, glyphs);
                (styled![Keyword "write "], vec![styled![Literal text]])
            }
            Task::Test { condition, .. } => {
                let keyword = match program[step.stmt].kind {
                    Stmt::If { .. } => "if ",
                    Stmt::While { .. } => "while ",
                    _ => "for ",
                };
                let forms = vec![plain.condition(condition), filled.condition(condition)];
                (styled![Keyword keyword], forms)
            }
        };
        Working { head, forms, skips: filled.has_skipped }
    }

    /// Adds the result, and leaves out each form that says nothing new.
    pub fn concluded(self, step: Step, effect: Option<Effect>, glyphs: Glyphs) -> Taken {
        let Working { head: mut text, mut forms, skips } = self;
        match effect {
            Some(Effect::Assigned(_, value) | Effect::Wrote(value)) => {
                forms.push(styled![Number value.to_string()]);
            }
            Some(Effect::Tested(holds)) => forms.push(styled![Keyword holds.to_string()]),
            Some(Effect::Nothing | Effect::WroteText) | None => {}
        }
        forms.dedup_by_key(|form| form.plain());

        let mut result_width = 0;
        for (index, mut form) in forms.into_iter().enumerate() {
            if index > 0 {
                form = Line::default().and(Role::Faint, " → ").then(form);
                if effect.is_some() {
                    result_width = form.width(glyphs);
                }
            }
            text = text.then(form);
        }
        Taken { step, effect, text, result_width, skips }
    }
}
