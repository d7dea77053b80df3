//! Lexes as ocamllex does: longest match with no backing off, then the action of the clause that
//! won. Like a parser, it calls the main rule for one token after another.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Spec;
use super::eval::{Evaluator, Stop};
use super::expr::Expr;
use super::matcher::Firing;
use super::state::Run;
use super::value::Value;
use crate::lexer::{EntryId, KindId, Lexing, RuleId, Sink, Token, TokenKind};
use crate::source::{Result, Source, Span};

/// The kind of all that lies between two tokens. It is listed first.
const SKIPPED: KindId = KindId(0);

pub(in crate::lexer) fn lex<S: Sink>(spec: &Spec, input: &Rc<Source>) -> Lexing<S> {
    let mut run = Run::new(spec, input);
    run.set_up_cells();
    let mut lexing = Lexing::<S>::default();
    lexing.kinds.push(TokenKind { name: "SKIPPED".into(), skipped: true });
    lexing.error = run.tokens(&mut lexing).err();
    lexing.matches = Some(run.matcher.matches);
    lexing.warnings = run.assumptions;
    lexing
}

impl Run<'_> {
    fn set_up_cells(&mut self) {
        // The header is no action, but code is only followed as part of one.
        let firing = Firing { entry: EntryId::FIRST, clause: RuleId(0), lexeme: Span::default() };
        for (name, first) in &self.spec.header.cells {
            let mut value = Value::Unknown;
            if is_plain_data(first)
                && let Ok(known) = Evaluator::new(self, firing, Vec::new()).value(first)
            {
                value = known;
            }
            self.cells.insert(name, value);
        }
    }

    fn tokens<S: Sink>(&mut self, lexing: &mut Lexing<S>) -> Result<()> {
        let mut kinds = FxHashMap::default();
        let mut kind_that_took_eof = None;
        while let Some(name) = self.next_token(&mut lexing.tokens)? {
            let kind = *kinds.entry(name).or_insert_with_key(|name| {
                lexing.kinds.push(TokenKind { name: name.to_string(), skipped: false });
                KindId::new(lexing.kinds.len() - 1)
            });
            // `eof` can be read again, so a token that took it in is followed by what the lexer
            // says at the end, unless that is the same.
            if kind_that_took_eof != Some(kind) {
                let span = Span::new(self.token_start, self.matcher.at);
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
    fn next_token(&mut self, sink: &mut impl Sink) -> Result<Option<Rc<str>>> {
        let main = self.spec.main;
        let before = self.matcher.at;
        let arguments = vec![Value::Unknown; self.spec.entry_point(main).parameters.len()];
        let outcome = self.call(main, arguments);
        if self.token_start > before {
            sink.take(Token { kind: SKIPPED, span: Span::new(before, self.token_start) }, true);
        }
        if let Ok(value) = &outcome
            && let Some(name) = value.as_token()
        {
            return Ok(Some(name.clone()));
        }
        match outcome {
            Err(Stop::Failed(problem)) => Err(problem),
            // Without an EOF token, the end is an exception, an exit, or no clause at all.
            _ if self.is_at_end() => Ok(None),
            Ok(_) => {
                Err(self.not_understood(self.latest(), "it gives no token that whilst can name"))
            }
            Err(Stop::Raised(exception)) => Err(self.raised(&exception)),
            Err(Stop::Stuck(problem)) => Err(problem),
        }
    }

    /// Does the coming token start at the end of the input?
    fn is_at_end(&self) -> bool {
        self.token_start == self.input.text.len()
    }
}

/// A number, or a constructor with or without parts.
fn is_plain_data(expr: &Expr) -> bool {
    match expr {
        Expr::Int(_) | Expr::Constructor(_) => true,
        Expr::Apply { head, .. } => matches!(**head, Expr::Constructor(_)),
        _ => false,
    }
}
