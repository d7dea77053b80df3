//! What lasts from one action to the next, and the messages that point at an action.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Spec;
use super::matcher::{Firing, Matcher};
use super::value::Value;
use crate::source::escape::{cite, excerpt};
use crate::source::{Problem, Source, Span};

/// How many characters of an exception's message are quoted.
const MESSAGE_LENGTH: usize = 80;

/// One lexer at work on one input.
pub(super) struct Run<'a> {
    pub spec: &'a Spec,
    pub input: &'a Rc<Source>,
    /// What each `ref` of the header holds.
    pub cells: FxHashMap<&'a str, Value>,
    /// Warnings of what had to be taken on trust.
    pub assumptions: Vec<Problem>,
    pub matcher: Matcher<'a>,
    /// The start of the coming token: where the main rule last began with no action waiting.
    pub token_start: usize,
    /// How many actions are waiting for a rule that they have called.
    pub waiting: usize,
}

impl<'a> Run<'a> {
    pub fn new(spec: &'a Spec, input: &'a Rc<Source>) -> Run<'a> {
        Run {
            spec,
            input,
            cells: FxHashMap::default(),
            assumptions: Vec::new(),
            matcher: Matcher::new(spec, &input.text),
            token_start: 0,
            waiting: 0,
        }
    }

    /// Does nothing if the header has no such `ref`.
    pub fn set_cell(&mut self, name: &str, value: Value) {
        if let Some(cell) = self.cells.get_mut(name) {
            *cell = value;
        }
    }

    /// Says once for each action what had to be taken on trust.
    pub fn assume(&mut self, firing: Firing, assumption: String) {
        let action = self.action_span(firing);
        if self.assumptions.iter().all(|earlier| earlier.span != Some(action)) {
            let warning = Problem::warning(action, assumption)
                .hint("no OCaml is run, so the real lexer may differ here");
            self.assumptions.push(warning.within(&self.spec.source));
        }
    }

    pub fn not_understood(&self, firing: Firing, reason: &str) -> Problem {
        let lexeme = cite(self.input.slice(firing.lexeme));
        let (line, column) = self.input.place(firing.lexeme.start());
        Problem::at(self.action_span(firing), format!("this action is not understood: {reason}"))
            .hint(format!("it fired on {lexeme} at {}:{line}:{column}", self.input.name))
            .within(&self.spec.source)
    }

    /// The error for an exception that no action has caught.
    pub fn raised(&self, exception: &Value) -> Problem {
        let firing = self.latest();
        let (line, _) = self.spec.source.place(self.action_span(firing).start());
        Problem::at(firing.lexeme, format!("the lexer raises {}", describe(exception)))
            .hint(format!("in the action at {}:{line}", self.spec.source.name))
    }

    /// The clause that has given a value or raised an exception.
    pub fn latest(&self) -> Firing {
        self.matcher.latest().expect("a value or an exception comes from a clause that has fired")
    }

    fn action_span(&self, firing: Firing) -> Span {
        self.spec.action_span(firing.entry, firing.clause)
    }
}

fn describe(exception: &Value) -> String {
    let Value::Constructor(name, parts) = exception else { return "an exception".into() };
    match &**parts {
        [Value::Text(message)] => format!("{name} \"{}\"", excerpt(message, MESSAGE_LENGTH)),
        _ => name.to_string(),
    }
}
