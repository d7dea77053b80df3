//! What lasts from one action to the next, and the messages that point at an action.

use rustc_hash::FxHashMap;

use super::Spec;
use super::value::{Scope, Value};
use crate::lexer::matcher::{Firing, Matcher};
use crate::source::escape::excerpt;
use crate::source::{Problem, Span};

/// How many characters of an exception's message are quoted.
const MESSAGE_LENGTH: usize = 80;

/// One lexer at work on one input.
pub(super) struct Run<'a> {
    pub spec: &'a Spec,
    pub matcher: Matcher<'a>,
    /// What the header defines, and the rules.
    pub globals: Scope<'a>,
    /// What each other name has turned out to be.
    pub outsiders: FxHashMap<&'a str, Value<'a>>,
    /// The clause whose action is being followed. There is none in the header.
    pub firing: Option<Firing>,
    /// Warnings of what had to be taken on trust.
    pub assumptions: Vec<Problem>,
    /// The start of the coming token: where the main rule last began with no action waiting.
    pub token_start: usize,
    /// How many actions are waiting for a rule that they have called.
    pub waiting: usize,
    /// How many `try`s are waiting for the expression in hand.
    pub tries: usize,
    /// How many functions have been called since the latest match.
    pub calls: usize,
}

impl<'a> Run<'a> {
    pub fn new(spec: &'a Spec, matcher: Matcher<'a>) -> Run<'a> {
        Run {
            spec,
            matcher,
            globals: Scope::default(),
            outsiders: FxHashMap::default(),
            firing: None,
            assumptions: Vec::new(),
            token_start: 0,
            waiting: 0,
            tries: 0,
            calls: 0,
        }
    }

    /// Says once for each action what had to be taken on trust.
    pub fn assume(&mut self, assumption: String) {
        let Some(action) = self.firing.map(|firing| self.action_span(firing)) else { return };
        if self.assumptions.iter().all(|earlier| earlier.span != Some(action)) {
            let warning = Problem::warning(action, assumption)
                .hint("no OCaml is run, so the real lexer may differ here");
            self.assumptions.push(warning.within(&self.spec.source));
        }
    }

    pub fn not_understood(&self, firing: Firing, reason: &str) -> Problem {
        self.matcher
            .not_understood(firing, self.action_span(firing), reason)
            .within(&self.spec.source)
    }

    /// The error for an exception that no action has caught.
    pub fn raised(&self, exception: &Value) -> Problem {
        let firing = self.latest();
        let (line, _) = self.spec.source.place(self.action_span(firing).start());
        Problem::at(
            self.matcher.shown(firing.lexeme),
            format!("the lexer raises {}", describe(exception)),
        )
        .hint(format!("in the action at {}:{line}", self.spec.source.name))
    }

    /// The clause that has given a value or raised an exception.
    pub fn latest(&self) -> Firing {
        self.matcher.latest.expect("a value or an exception comes from a clause that has fired")
    }

    fn action_span(&self, firing: Firing) -> Span {
        self.spec.action_span(firing.entry, firing.rule)
    }
}

fn describe(exception: &Value) -> String {
    let Value::Constructor(name, parts) = exception else { return "an exception".into() };
    let [Value::Text(message)] = &*parts.0 else { return (*name).into() };
    let bytes: Vec<u8> = message.chars().map(|byte| byte as u8).collect();
    format!("{name} \"{}\"", excerpt(&String::from_utf8_lossy(&bytes), MESSAGE_LENGTH))
}
