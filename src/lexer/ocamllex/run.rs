//! Lexes as ocamllex does: longest match with no backing off, then the action of the clause that won.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::eval::{Flow, Scope, Stop};
use super::value::Value;
use super::{EOF, Spec};
use crate::lexer::lexing::no_rule_matches;
use crate::lexer::scanner::{DeadEnds, Scanner};
use crate::lexer::{EntryId, KindId, Lexing, Match, RuleId, Sink, Taken, Token, TokenKind, table};
use crate::recursion::deeper;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits, progress};

pub(super) struct Run<'a> {
    pub spec: &'a Spec,
    pub input: &'a Rc<Source>,
    pub cells: FxHashMap<&'a str, Value>,
    pub assumptions: Vec<Problem>,
    /// The input, and then the character that stands for `eof`.
    with_end: String,
    scanners: Vec<(Scanner, DeadEnds)>,
    matches: Vec<Match>,
    at: usize,
    /// Where the main rule last began to match with nobody waiting for it: the start of the coming token.
    token_start: usize,
    /// Whether the latest match took in the end of the file.
    ended: bool,
    waiting: usize,
    idle_matches: usize,
}

impl Spec {
    pub(in crate::lexer) fn lex<S: Sink>(&self, input: &Rc<Source>) -> Lexing<S> {
        let scanner = |entry: &super::EntryPoint| {
            (Scanner::new(entry.rules.iter().map(|rule| rule.regex)), DeadEnds::default())
        };
        let mut run = Run {
            spec: self,
            input,
            cells: FxHashMap::default(),
            assumptions: Vec::new(),
            with_end: format!("{}{EOF}", input.text),
            scanners: self.entries.iter().map(scanner).collect(),
            matches: Vec::new(),
            at: 0,
            token_start: 0,
            ended: false,
            waiting: 0,
            idle_matches: 0,
        };
        let mut lexing = Lexing::<S>::default();
        lexing.kinds.push(TokenKind { name: "SKIPPED".into(), skipped: true });
        run.set_cells();
        lexing.error = run.tokens(&mut lexing).err();
        (lexing.matches, lexing.warnings) = (Some(run.matches), run.assumptions);
        lexing
    }
}

impl Run<'_> {
    fn tokens<S: Sink>(&mut self, lexing: &mut Lexing<S>) -> Result<()> {
        let mut kinds = FxHashMap::default();
        let mut at_eof = None;
        loop {
            let before = self.at;
            let arguments =
                vec![Value::Unknown; self.spec.entries[self.spec.main].parameters.len()];
            let result = self.call(self.spec.main, arguments);
            if self.token_start > before {
                lexing.tokens.take(
                    Token { kind: KindId(0), span: Span::new(before, self.token_start) },
                    true,
                );
            }
            let at_end = self.token_start == self.input.text.len();
            let name = match result {
                Ok(Value::Constructor(name, _))
                    if name.starts_with(char::is_uppercase)
                        && !matches!(&*name, "Some" | "None") =>
                {
                    name
                }
                // Without an EOF token, the end of the input is an exception, an exit, or no clause at all.
                Ok(_) | Err(Stop::Raised(..) | Stop::Stuck(_))
                    if at_end && self.at == self.token_start =>
                {
                    break;
                }
                Ok(_) => return Err(self.not_understood("it gives no token that whilst can name")),
                Err(Stop::Raised(_, message)) => return Err(self.raised(&message)),
                Err(Stop::Stuck(problem) | Stop::Failed(problem)) => return Err(problem),
            };
            let kind = *kinds.entry(name).or_insert_with_key(|name| {
                lexing.kinds.push(TokenKind { name: name.to_string(), skipped: false });
                KindId::new(lexing.kinds.len() - 1)
            });
            // `eof` can be read again, so a token that took it in is followed by what the lexer says at the end.
            if at_eof != Some(kind) {
                lexing
                    .tokens
                    .take(Token { kind, span: Span::new(self.token_start, self.at) }, false);
            }
            if self.ended && at_end {
                break;
            }
            at_eof = self.ended.then_some(kind);
        }
        Ok(())
    }

    /// Runs a rule until an action gives a value. Tail calls loop here, so they need no stack.
    pub fn call(
        &mut self,
        mut entry: usize,
        mut arguments: Vec<Value>,
    ) -> std::result::Result<Value, Stop> {
        loop {
            if entry == self.spec.main && self.waiting == 0 {
                self.token_start = self.at;
            }
            let start = self.at;
            let clause = self.next_match(entry)?;
            let point = &self.spec.entries[entry];
            let lexeme = Span::new(start, self.at);
            let mut scope = Scope::new(point, clause, lexeme, arguments);
            let Some(body) = &point.actions[clause].body else {
                return Err(self.not_understood("it has none of the usual shapes").into());
            };
            self.waiting += 1;
            limits::LEXER_CALLS.check(self.waiting).map_err(|problem| problem.or_at(lexeme))?;
            let flow = deeper(|| self.eval(body, &mut scope));
            self.waiting -= 1;
            match flow? {
                Flow::Done(value) => return Ok(value),
                Flow::TailCall(next, given) => (entry, arguments) = (next, given),
            }
        }
    }

    fn next_match(&mut self, entry: usize) -> std::result::Result<usize, Stop> {
        let (text, start) = (&self.input.text, self.at);
        progress::tick("lexing", self.matches.len(), None)?;
        let (scanner, dead_ends) = &mut self.scanners[entry];
        let empty = scanner.dfa.winner(scanner.dfa.start()).map(|clause| (clause.index(), start));
        let taken = match self.spec.entries[entry].shortest {
            false => scanner.longest(&self.with_end, start, dead_ends, |_| true)?,
            true if empty.is_some() => None,
            true => {
                table::reads(&mut scanner.dfa, self.spec.entry(EntryId::new(entry)), text, start)?
                    .last()
                    .and_then(|last| {
                        Some((
                            last.accepted?.rule.index(),
                            if last.by == EOF { self.with_end.len() } else { last.end },
                        ))
                    })
            }
        };
        self.ended = taken.is_some_and(|(_, end)| end > text.len());
        let taken = taken.map(|(clause, end)| (clause, end.min(text.len()))).or(empty);
        self.matches.push(Match {
            entry: EntryId::new(entry),
            start,
            taken: taken.map(|(rule, end)| Taken { rule: RuleId::new(rule), end }),
        });
        let Some((clause, end)) = taken else {
            let rule = cite(&self.spec.entries[entry].name);
            return Err(Stop::Stuck(if start < text.len() {
                no_rule_matches(text, start).hint(format!("the lexer was in rule {rule}"))
            } else {
                Problem::at(
                    Span::at(start),
                    format!("the input ends inside rule {rule}, which has no clause for `eof`"),
                )
            }));
        };
        self.idle_matches = if end == start { self.idle_matches + 1 } else { 0 };
        limits::LEXER_CALLS
            .check(self.idle_matches)
            .map_err(|problem| problem.or_at(Span::at(start)))?;
        self.at = end;
        Ok(clause)
    }

    /// The action and the text of the latest match.
    fn latest(&self) -> (Span, Span) {
        let taken = self.matches.iter().rev().find_map(|found| Some((found, found.taken?)));
        taken.map_or_else(Default::default, |(found, Taken { rule, end })| {
            (
                self.spec.entries[found.entry.index()].actions[rule.index()].span,
                Span::new(found.start, end),
            )
        })
    }

    pub fn not_understood(&self, reason: &str) -> Problem {
        let (action, lexeme) = self.latest();
        self.action_not_understood(action, lexeme, reason)
    }

    pub fn action_not_understood(&self, action: Span, lexeme: Span, reason: &str) -> Problem {
        let (line, column) = self.input.place(lexeme.start());
        let fired = format!(
            "it fired on {} at {}:{line}:{column}",
            cite(self.input.slice(lexeme)),
            self.input.name
        );
        Problem::at(action, format!("this action is not understood: {reason}"))
            .hint(fired)
            .within(&self.spec.source)
    }

    fn raised(&self, message: &str) -> Problem {
        let (action, lexeme) = self.latest();
        let place =
            format!("{}:{}", self.spec.source.name, self.spec.source.place(action.start()).0);
        Problem::at(lexeme, format!("the lexer raises {message}"))
            .hint(format!("in the action at {place}"))
    }
}
