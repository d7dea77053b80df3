//! Lexes as ocamllex does: longest match with no backing off, then the action of the clause that
//! won. Like a parser, it calls the main rule for one token after another.

use std::rc::Rc;

use super::Spec;
use super::eval::{Flow, Outcome, Stop};
use super::state::Run;
use super::value::{Function, Value};
use crate::lexer::lexing::no_rule_matches;
use crate::lexer::matcher::{Firing, Kinds, Matcher};
use crate::lexer::{EntryId, Lexing, Sink, Token};
use crate::regex::Kind;
use crate::regex::chain::{Chain, Values};
use crate::regex::simplify::Simp;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits};

pub(in crate::lexer) fn lex<S: Sink>(spec: &Spec, input: &Rc<Source>) -> Lexing<S> {
    let entries = (0..spec.entries.len()).map(|index| spec.entry(EntryId::new(index)));
    let mut run = Run::new(spec, Matcher::new::<S>(entries, input));
    let mut lexing = Lexing::<S>::default();
    run.run_header();
    for (index, entry) in spec.entries.iter().enumerate() {
        run.globals =
            run.globals.with(&entry.name, Value::function(Function::Rule(EntryId::new(index))));
    }
    let error = run.tokens(&mut lexing).err();
    Lexing { error, matches: run.matcher.matches, warnings: run.assumptions, ..lexing }
}

impl<'a> Run<'a> {
    fn tokens<S: Sink>(&mut self, lexing: &mut Lexing<S>) -> Result<()> {
        let mut kinds = Kinds::new(lexing);
        let mut kind_that_took_eof = None;
        let mut has_tokens = false;
        while let Some(name) = self.next_token(&mut lexing.tokens, has_tokens)? {
            has_tokens = true;
            let kind = kinds.named(name, lexing);
            // `eof` can be read again, so a token that took it in is followed by what the lexer
            // says at the end, unless that is the same.
            if kind_that_took_eof != Some(kind) {
                let span = self.matcher.shown(Span::new(self.token_start, self.matcher.at));
                lexing.tokens.take(Token { kind, span }, false);
            }
            if self.matcher.took_eof && self.is_at_end() {
                break;
            }
            kind_that_took_eof = if self.matcher.took_eof { Some(kind) } else { None };
        }
        Ok(())
    }

    /// Calls the main rule, and gives the name of its token. The text that it skips goes to `sink`.
    fn next_token(&mut self, sink: &mut impl Sink, has_tokens: bool) -> Result<Option<&'a str>> {
        let main = self.spec.main;
        let before = self.matcher.at;
        let arguments = vec![Value::Unknown; self.spec.entry_point(main).parameters.len()];
        let outcome = self.call(main, arguments);
        Kinds::skip(self.matcher.shown(Span::new(before, self.token_start)), sink);
        let unnamed =
            || self.not_understood(self.latest(), "it gives no token that whilst can name");
        match outcome {
            Ok(value) if let Some(name) = value.as_token() => Ok(Some(name)),
            Err(Stop::Failed(problem)) => Err(problem),
            Ok(Value::Unknown | Value::Function(..)) if has_tokens => Err(unnamed()),
            // Without an EOF token, the end is an exception, an exit, or no clause at all.
            _ if self.is_at_end() => Ok(None),
            Ok(_) => Err(unnamed()),
            Err(Stop::Raised(exception)) => Err(self.raised(&exception)),
            Err(Stop::Stuck(problem)) => Err(problem),
        }
    }

    /// Does the coming token start at the end of the input?
    fn is_at_end(&self) -> bool {
        self.token_start == self.matcher.input.text.len()
    }

    /// Runs a rule until an action gives a value. Tail calls loop here, so they need no stack.
    pub fn call(
        &mut self,
        mut entry: EntryId,
        mut arguments: Vec<Value<'a>>,
    ) -> Outcome<'a, Value<'a>> {
        loop {
            if entry == self.spec.main && self.waiting == 0 {
                self.token_start = self.matcher.at;
            }
            let Some(firing) = self.matcher.next_match(entry)? else {
                return Err(Stop::Stuck(self.stuck(entry)));
            };
            self.calls = 0;
            self.waiting += 1;
            let caller = self.firing.replace(firing);
            let flow = self.act(firing, arguments);
            self.firing = caller;
            self.waiting -= 1;
            match flow? {
                Flow::Done(value) => return Ok(value),
                Flow::TailCall(next_entry, next_arguments) => {
                    entry = next_entry;
                    arguments = next_arguments;
                }
            }
        }
    }

    fn act(&mut self, firing: Firing, arguments: Vec<Value<'a>>) -> Outcome<'a, Flow<'a>> {
        let action = self.spec.action(firing.entry, firing.rule);
        let Some(body) = &action.body else {
            return Err(self.refuse("it has none of the usual shapes"));
        };
        limits::LEXER_CALLS
            .check(self.waiting)
            .map_err(|problem| problem.or_at(self.matcher.shown(firing.lexeme)))?;
        let mut scope = self.globals.with("lexbuf", Value::Lexbuf);
        for (parameter, argument) in
            self.spec.entry_point(firing.entry).parameters.iter().zip(arguments)
        {
            scope = scope.with(parameter, argument);
        }
        for name in &action.bindings {
            scope = scope.with(name, self.bound_text(firing, name)?);
        }
        self.eval(body, &scope)
    }

    /// The text that `as name` matched, from the POSIX value of the lexeme.
    fn bound_text(&self, firing: Firing, name: &str) -> Result<Value<'a>> {
        let pattern = self.spec.entry(firing.entry).rule(firing.rule).regex;
        let lexeme = Value::of_bytes(self.matcher.bytes(firing.lexeme));
        // Most often the whole pattern is named, which needs no value.
        let (Value::Text(text), false) =
            (&lexeme, matches!(pattern.kind(), Kind::Rec(record, _) if record == name))
        else {
            return Ok(lexeme);
        };
        let mut chain = Chain::new(pattern, Simp::Full, text);
        chain.extend_to(usize::MAX)?;
        // A lexeme does not hold the `eof` that its pattern may have matched.
        if !chain.term(chain.reached()).nullable() {
            return Ok(Value::Unknown);
        }
        let value = Values::new(&chain, chain.reached()).at(&chain, 0)?;
        Ok(match value.env(usize::MAX).filter(|(record, _)| *record == name).last() {
            Some((_, part)) => Value::Text(part.flatten().collect::<String>().into()),
            None => Value::Unknown,
        })
    }

    /// The error for an entry of which no clause matches here.
    fn stuck(&self, entry: EntryId) -> Problem {
        let rule = cite(&self.spec.entry_point(entry).name);
        let text = &self.matcher.input.text;
        if self.matcher.at < text.len() {
            return no_rule_matches(text, text.floor_char_boundary(self.matcher.at))
                .hint(format!("the lexer was in rule {rule}"));
        }
        let message = format!("the input ends inside rule {rule}, which has no clause for `eof`");
        Problem::at(Span::at(self.matcher.at), message)
    }
}
