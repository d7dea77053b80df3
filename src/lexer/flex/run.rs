//! Lexes as flex does: longest match among the rules of the start condition, and then the action,
//! until one returns a token.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::c::{Dependence, Ending, Machine, Returned, Stop};
use super::{Action, Deed, Spec};
use crate::lexer::matcher::{Firing, Kinds, Matcher};
use crate::lexer::scanner::Dfa;
use crate::lexer::{EntryId, KindId, Lexing, Sink, Token};
use crate::regex::Regex;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits};

/// So many stretches of text that no rule matches get a warning.
const MOST_WARNINGS: usize = 5;
/// So many lexemes are remembered.
const MOST_LEXEMES: usize = 1 << 16;

/// What comes of an action.
#[derive(Clone, Copy)]
enum Upshot {
    GoesOn,
    Token(KindId),
    End,
}

struct Run<'a, S> {
    spec: &'a Spec,
    machine: Machine<'a>,
    lexing: Lexing<S>,
    kinds: Kinds,
    /// For the prologue and then each action that has turned out to depend on nothing.
    constants: Vec<Option<Upshot>>,
    /// The same for an action and a lexeme, where it has depended on just that.
    by_lexeme: FxHashMap<(usize, &'a [u8]), Upshot>,
    /// Of the two parts of each rule with a trailing context.
    automata: FxHashMap<Regex, Dfa>,
    /// Where the latest token ends.
    covered: usize,
}

pub(in crate::lexer) fn lex<S: Sink>(spec: &Spec, input: &Rc<Source>) -> Lexing<S> {
    let entries = (0..spec.contests.len()).map(|index| spec.entry(EntryId::new(index)));
    let conditions = spec.conditions.iter().map(|condition| condition.name.as_str());
    let mut lexing = Lexing::<S>::default();
    let mut run = Run {
        spec,
        machine: Machine::new(&spec.program, conditions, Matcher::new::<S>(entries, input)),
        kinds: Kinds::new(&mut lexing),
        lexing,
        constants: vec![None; 1 + spec.actions.len()],
        by_lexeme: FxHashMap::default(),
        automata: FxHashMap::default(),
        covered: 0,
    };
    let error = run.tokens().err();
    let matcher = run.machine.scanner.matcher;
    let end = matcher
        .latest
        .filter(|_| error.is_some())
        .map_or(matcher.at, |firing| firing.lexeme.start());
    Kinds::skip(matcher.shown(Span::new(run.covered, end)), &mut run.lexing.tokens);
    Lexing { error, matches: matcher.matches, ..run.lexing }
}

impl<S: Sink> Run<'_, S> {
    fn tokens(&mut self) -> Result<()> {
        let mut empty_tokens = 0;
        loop {
            let before = self.covered;
            let Some(kind) = self.next_token()? else { return Ok(()) };
            let scanner = &self.machine.scanner;
            let start = scanner.text_start.min(scanner.matcher.at).max(before);
            self.covered = scanner.matcher.at.max(start);
            Kinds::skip(scanner.matcher.shown(Span::new(before, start)), &mut self.lexing.tokens);
            let span = scanner.matcher.shown(Span::new(start, self.covered));
            self.lexing.tokens.take(Token { kind, span }, false);
            empty_tokens = if self.covered == before { empty_tokens + 1 } else { 0 };
            limits::LEXER_CALLS.check(empty_tokens).map_err(|problem| problem.or_at(span))?;
            // An action for the end that depends on nothing would give its token for ever.
            if scanner.matcher.took_eof && !self.machine.has_changed {
                return Ok(());
            }
        }
    }

    /// One call of `yylex`.
    #[inline]
    fn next_token(&mut self) -> Result<Option<KindId>> {
        let mut upshot = match self.constants[0] {
            Some(upshot) => upshot,
            None => self.begin()?,
        };
        loop {
            match upshot {
                Upshot::Token(kind) => return Ok(Some(kind)),
                Upshot::End => return Ok(None),
                Upshot::GoesOn => {}
            }
            let scanner = &mut self.machine.scanner;
            let condition = &self.spec.conditions[scanner.condition];
            let entry = if scanner.is_at_line_start {
                condition.at_line_start
            } else {
                condition.within_line
            };
            let Some(firing) = scanner.matcher.next_match(entry)? else { return Ok(None) };
            let clause = self.spec.clause(entry, firing.rule);
            if let Some(parts) = clause.context {
                let end = self.end_of_head(parts, firing.lexeme)?;
                self.machine.scanner.matcher.give_back(end);
            }
            self.machine.scanner.begin_text(firing.lexeme.start());
            self.machine.has_changed = false;
            upshot = match self.constants[1 + clause.action] {
                Some(upshot) => upshot,
                None => self.act(clause.action, firing)?,
            };
        }
    }

    #[cold]
    fn begin(&mut self) -> Result<Upshot> {
        let Action { span, deed: Deed::Code(code) } = &self.spec.prologue else {
            unreachable!("it is code")
        };
        let scanner = &mut self.machine.scanner;
        scanner.text_start = scanner.matcher.at;
        let upshot = match self.machine.run([code]) {
            Ok(ending) => self.upshot(&ending),
            Err(_) => None,
        };
        let refusal =
            || Problem::at(*span, "this code is not understood").within(&self.spec.source);
        self.constants[0] = upshot.filter(|_| self.machine.dependence == Dependence::None);
        upshot.ok_or_else(refusal)
    }

    fn act(&mut self, place: usize, firing: Firing) -> Result<Upshot> {
        let text = self.machine.scanner.text_bytes();
        if let Some(&known) = self.by_lexeme.get(&(place, text)) {
            return Ok(known);
        }
        let Action { span, deed } = &self.spec.actions[place];
        let matcher = &self.machine.scanner.matcher;
        let lexeme = matcher.shown(firing.lexeme);
        let input = matcher.input;
        let unmatched = || format!("no rule matches {}", cite(input.slice(lexeme)));
        let ran = match deed {
            Deed::Code(code) if matcher.took_eof => self.machine.run([code]),
            Deed::Code(code) => self.machine.run([&self.spec.before_each, code]),
            Deed::Jam => return Err(Problem::at(lexeme, unmatched())),
            Deed::Echo => {
                if self.lexing.warnings.len() < MOST_WARNINGS && !lexeme.is_empty() {
                    let warning = Problem::warning(lexeme, unmatched());
                    self.lexing
                        .warnings
                        .push(warning.hint("flex copies it to the output, and goes on"));
                }
                let ran = self.machine.run([&self.spec.before_each]);
                self.machine.dependence = Dependence::State;
                ran
            }
        };
        let reason = match ran.map(|ending| self.upshot(&ending)) {
            Ok(Some(upshot)) => {
                match self.machine.dependence {
                    Dependence::None => self.constants[1 + place] = Some(upshot),
                    Dependence::Lexeme if self.by_lexeme.len() < MOST_LEXEMES => {
                        self.by_lexeme.insert((place, text), upshot);
                    }
                    Dependence::Lexeme | Dependence::State => {}
                }
                return Ok(upshot);
            }
            Ok(None) => "it returns no token that whilst can name".into(),
            Err(Stop::Unknown(reason)) => reason,
            Err(Stop::Limit(problem)) => return Err(problem.or_at(lexeme)),
            Err(Stop::Exit) => {
                let (line, _) = self.spec.source.place(span.start());
                let hint = format!("in the action at {}:{line}", self.spec.source.name);
                return Err(Problem::at(lexeme, "the lexer exits here").hint(hint));
            }
        };
        Err(self
            .machine
            .scanner
            .matcher
            .not_understood(firing, *span, &reason)
            .within(&self.spec.source))
    }

    fn upshot(&mut self, ending: &Ending) -> Option<Upshot> {
        Some(match ending {
            Ending::GoesOn => Upshot::GoesOn,
            Ending::Returns(Returned::End) => Upshot::End,
            Ending::Returns(Returned::Kind(name)) => {
                Upshot::Token(self.kinds.named(name, &mut self.lexing))
            }
            Ending::Returns(Returned::Unknown) => return None,
        })
    }

    /// Where the longest head ends after which the rest of `lexeme` is the context.
    #[cold]
    fn end_of_head(&mut self, (head, context): (Regex, Regex), lexeme: Span) -> Result<usize> {
        let bytes = self.machine.scanner.matcher.bytes(lexeme);
        for length in self.matching_lengths(head, bytes)?.into_iter().rev() {
            let rest = &bytes[length..];
            if self.matching_lengths(context, rest)?.last() == Some(&rest.len()) {
                return Ok(lexeme.start() + length);
            }
        }
        unreachable!("the two parts have matched, one after the other")
    }

    /// Of the beginnings of `bytes` that `r` matches, in rising order.
    fn matching_lengths(&mut self, r: Regex, bytes: &[u8]) -> Result<Vec<usize>> {
        let dfa = self.automata.entry(r).or_insert_with(|| Dfa::new([r]));
        let mut lengths = if r.nullable() { vec![0] } else { Vec::new() };
        let mut state = dfa.start();
        for (&byte, length) in bytes.iter().zip(1..) {
            let Some(next) = dfa.next(state, byte.into())? else { break };
            state = next;
            lengths.extend(dfa.winner(state).map(|_| length));
        }
        Ok(lengths)
    }
}
