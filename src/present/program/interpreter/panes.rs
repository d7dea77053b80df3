//! The panes of the interpreter.

use std::ops::Range;
use std::rc::Rc;

use super::Moment;
use crate::lang::ast::{Stmt, Var};
use crate::lang::interpret::Effect;
use crate::lang::state::State;
use crate::present::kit::console::Console;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Body, Pane, Row, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::program::expressions::HUGE;
use crate::source::escape::excerpt;

/// A variable's name is cut to this many characters.
const LONGEST_NAME: usize = 14;
const BEFORE: &str = "before";
const AFTER: &str = "after";

const GAP: &str = "  ";
/// The steps so far need this many columns to be worth their room.
const STEPS_WIDTH: usize = 28;
/// A program with more statements is taken to read, without a search in every frame.
const MOST_SEARCHED: usize = 1000;

impl<'a> Moment<'a> {
    /// The panes of the Run stage, in `width` columns with the source.
    pub fn layout(self: Rc<Self>, width: usize) -> Layout<'a> {
        /// With less, the source and the environment need it all.
        const WIDTH_FOR_STEPS: usize = 100;

        let tape = self.run.tape();
        let console = Console { tape: &tape, before: self.before.clock, after: self.after.clock };
        let mut column = vec![self.clone().environment().active(true).into()];
        let streams = if self.may_read() {
            arranged!(Beside: console.input(), console.output())
        } else {
            console.output().into()
        };
        column.push(streams);
        if width >= WIDTH_FOR_STEPS {
            let steps = self.steps("Steps so far").wide(STEPS_WIDTH).extra();
            return arranged!(Beside: Layout::Stacked(column), steps);
        }
        Layout::Stacked(column)
    }

    fn may_read(&self) -> bool {
        let statements = &self.program().stmts;
        statements.len() > MOST_SEARCHED
            || statements.iter().any(|statement| matches!(statement.kind, Stmt::Read(_)))
    }

    fn assigned(&self) -> Option<Var> {
        match self.current()?.effect? {
            Effect::Assigned(variable, _) => Some(variable),
            _ => None,
        }
    }

    /// A row for each variable. What the step reads is marked before it, and what it sets after.
    fn environment(self: Rc<Self>) -> Pane<'a> {
        let used = match self.current() {
            Some(taken) if taken.step.span(self.program()).range().len() < HUGE => {
                self.run.machine.variables_read(&taken.step, &self.before)
            }
            _ => Vec::new(),
        };
        Pane::new("env", move |view| {
            let count = self.program().variables.len();
            if count == 0 {
                return Body::note("no variables", view);
            }
            let rows: Vec<usize> =
                used.iter().copied().chain(self.assigned()).map(Var::index).collect();
            let kept = span_of(&rows);
            let columns = Columns::round(&self, kept.start, view);
            let header =
                vec![columns.line([BEFORE, AFTER].map(|word| styled![Faint word]), "", view)];
            let moment = self.clone();
            let used = used.clone();
            let body = Body::new(count, move |index| {
                let variable = Var::new(index);
                let before = value(&moment.before, variable)
                    .marked_if(used.contains(&variable), Mark::Changed);
                let is_set = moment.assigned() == Some(variable);
                let after = value(&moment.after, variable).marked_if(is_set, Mark::Changed);
                columns.line([before, after], &moment.program()[variable], view)
            });
            let body = body.keeping(kept).showing(self.assigned().map(Var::index));
            Body { header, ..body }
        })
    }

    /// The steps up to this one, a line each.
    fn steps(self: Rc<Self>, name: &'static str) -> Pane<'a> {
        Pane::new(name, move |view| {
            let moment = self.clone();
            let rows = self.latest.len();
            let body = Body::new(rows, move |index| moment.step_row(index, view));
            let sign = Sign::new("→", "came to");
            body.showing(rows.checked_sub(1)).keyed([sign])
        })
    }

    /// The statement gives way before its result does.
    fn step_row(&self, index: usize, view: Viewport) -> Row {
        let taken = &self.latest[index];
        let span = taken.step.span(self.program());
        let digits = self.source.line_count().to_string().len();
        let number = styled![Faint format!("{:>digits$} ", self.line_number(span))];
        let result = match taken.result() {
            Some(result) => styled![Faint " → "].then(result.clone()),
            None => Line::default(),
        };
        let room = view.width.saturating_sub(number.width(view.glyphs) + result.width(view.glyphs));
        let is_linked = view.span().is_some_and(|selected| {
            selected.overlaps(span) && Some(selected) != self.latest_span()
        });
        let text = taken.statement().shortened(room, view.glyphs).then(result);
        Row::from(number.then(text.marked_if(is_linked, Mark::Linked))).at(span)
    }

    /// One pane for the whole run, to stand beside another stage.
    pub fn summary(self) -> Pane<'a> {
        let moment = Rc::new(self);
        let steps = moment.clone().steps("Interpreter");
        Pane::new("Interpreter", move |view| {
            let entry = |(index, name): (usize, &String)| {
                let value = moment.after.value(Var::new(index))?;
                Some(
                    styled![Name excerpt(name, LONGEST_NAME), Faint " = ", Number value.to_string()],
                )
            };
            let entries =
                moment.program().variables.iter().enumerate().take(view.width).filter_map(entry);
            let values = styled![Faint "env  "].then(Line::joined(entries, GAP));
            Body { footer: vec![values.shortened(view.width, view.glyphs)], ..(steps.body)(view) }
        })
    }
}

/// From the least of `rows` to the greatest.
fn span_of(rows: &[usize]) -> Range<usize> {
    match (rows.iter().min(), rows.iter().max()) {
        (Some(&first), Some(&last)) => first..last + 1,
        _ => 0..0,
    }
}

fn value(state: &State, variable: Var) -> Line {
    match state.value(variable) {
        Some(value) => styled![Number value.to_string()],
        None => styled![Faint "unset"],
    }
}

/// The widths of the environment's columns.
#[derive(Clone, Copy)]
struct Columns {
    name: usize,
    value: usize,
}

impl Columns {
    /// Wide enough for the rows that can be in view with `row`.
    fn round(moment: &Moment, row: usize, view: Viewport) -> Columns {
        let names = &moment.program().variables;
        let mut columns = Columns { name: 0, value: BEFORE.len() };
        for index in row.saturating_sub(view.height)..names.len().min(row + view.height) {
            let variable = Var::new(index);
            columns.name = columns
                .name
                .max(excerpt(&moment.program()[variable], LONGEST_NAME).chars().count());
            for state in [&moment.before, &moment.after] {
                columns.value = columns.value.max(value(state, variable).width(view.glyphs));
            }
        }
        columns
    }

    fn line(self, values: [Line; 2], name: &str, view: Viewport) -> Line {
        let mut line = styled![Name excerpt(name, LONGEST_NAME)].padded(self.name, view.glyphs);
        for value in values {
            line = line.and(Role::Plain, GAP).then(value.right_aligned(self.value, view.glyphs));
        }
        line
    }
}
