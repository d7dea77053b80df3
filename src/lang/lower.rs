//! The semantic actions: from shifts and reductions to abstract syntax.

use rustc_hash::FxHashMap;

use super::ast::*;
use super::syntax::{Action, Syntax};
use crate::grammar::lr::dense::Actions;
use crate::grammar::{RuleId, Symbol};
use crate::parser::sentence::Sentence;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, limits};

/// A symbol on the parser's stack.
#[derive(Clone, Copy)]
struct Part {
    span: Span,
    /// The index of its node, or for `Stmts` the number of its statements.
    value: u32,
    nesting: u32,
}

pub(super) struct Lowering<'a> {
    syntax: &'a Syntax,
    sentence: &'a Sentence,
    program: Program,
    variables: FxHashMap<&'a str, Var>,
    parts: Vec<Part>,
    /// The statements of unfinished lists. A list is reduced from its end, so each is backwards.
    listed: Vec<StmtId>,
}

impl Actions for Lowering<'_> {
    fn shift(&mut self, token: usize) {
        let span = self.sentence.span(token);
        let is_name =
            self.sentence.terminals.get(token).is_some_and(|&terminal| {
                self.syntax.grammar().name(Symbol::T(terminal)) == "IDENT"
            });
        let value = if is_name { self.variable(span).0 } else { 0 };
        self.parts.push(Part { span, value, nesting: 0 });
    }

    fn reduce(&mut self, rule: RuleId) -> Result<()> {
        let action = self.syntax.action(rule);
        if action == Action::Pass {
            return Ok(());
        }
        let mut stack = std::mem::take(&mut self.parts);
        let first = stack.len() - self.syntax.grammar().rule(rule).rhs.len();
        let parts = &stack[first..];
        let span = parts
            .first()
            .zip(parts.last())
            .map_or(Span::at(stack.last().map_or(0, |before| before.span.end())), |(a, z)| {
                a.span.to(z.span)
            });
        // A chain of `else if` is length, like a chain of `;` or `+`.
        let nests = |at: usize| {
            matches!(
                action,
                Action::Brackets | Action::Negate | Action::If | Action::While | Action::For
            ) || (action == Action::IfElse && at < 5)
        };
        let nesting = parts
            .iter()
            .enumerate()
            .map(|(at, part)| part.nesting + u32::from(nests(at)))
            .max()
            .unwrap_or(0);
        limits::NESTING.check(nesting as usize).map_err(|problem| problem.or_at(parts[0].span))?;
        let value = self.build(action, parts, span)?;
        stack.truncate(first);
        stack.push(Part { span, value, nesting });
        self.parts = stack;
        Ok(())
    }
}

impl<'a> Lowering<'a> {
    pub fn new(syntax: &'a Syntax, sentence: &'a Sentence) -> Lowering<'a> {
        Lowering {
            syntax,
            sentence,
            program: Program::default(),
            variables: FxHashMap::default(),
            parts: Vec::new(),
            listed: Vec::new(),
        }
    }

    pub fn finish(self) -> Program {
        self.program
    }

    fn variable(&mut self, span: Span) -> Var {
        *self.variables.entry(self.sentence.source.slice(span)).or_insert_with_key(|name| {
            self.program.variables.push(name.to_string());
            Var::new(self.program.variables.len() - 1)
        })
    }

    fn aexp(&mut self, kind: AExp, span: Span) -> AExpId {
        self.program.aexps.push(Node { kind, span });
        AExpId::new(self.program.aexps.len() - 1)
    }

    fn bexp(&mut self, kind: BExp, span: Span) -> BExpId {
        self.program.bexps.push(Node { kind, span });
        BExpId::new(self.program.bexps.len() - 1)
    }

    fn stmt(&mut self, kind: Stmt, span: Span) -> StmtId {
        self.program.stmts.push(Node { kind, span });
        self.program.root()
    }

    fn build(&mut self, action: Action, parts: &[Part], span: Span) -> Result<u32> {
        let (aexp, bexp, stmt) = (
            |at: usize| AExpId(parts[at].value),
            |at: usize| BExpId(parts[at].value),
            |at: usize| StmtId(parts[at].value),
        );
        // In `read x` and `read ( x )`, as in the two forms of `write`, the operand is the middle part.
        let middle = parts.get(parts.len() / 2);
        let statement = match action {
            Action::Pass | Action::Brackets => return Ok(parts[parts.len() / 2].value),
            Action::LastStatement | Action::MoreStatements => {
                self.listed.push(stmt(0));
                return Ok(1 + parts.get(2).map_or(0, |rest| rest.value));
            }
            Action::Number => {
                let digits = self.sentence.source.slice(span);
                let too_large = |_| {
                    Problem::at(span, format!("{} is too large for a 32-bit integer", cite(digits)))
                        .hint("the largest literal is 2147483647")
                };
                return Ok(self.aexp(AExp::Num(digits.parse().map_err(too_large)?), span).0);
            }
            Action::Variable => return Ok(self.aexp(AExp::Var(Var(parts[0].value)), span).0),
            Action::Negate => return Ok(self.aexp(AExp::Neg(aexp(1)), span).0),
            Action::Binary(operator) => {
                return Ok(self.aexp(AExp::Binary(operator, aexp(0), aexp(2)), span).0);
            }
            Action::Const(value) => return Ok(self.bexp(BExp::Const(value), span).0),
            Action::Compare(comparison) => {
                return Ok(self.bexp(BExp::Compare(comparison, aexp(0), aexp(2)), span).0);
            }
            Action::Logic(logic) => {
                return Ok(self.bexp(BExp::Logic(logic, bexp(0), bexp(2)), span).0);
            }
            Action::NoStatements => Stmt::Block(Box::default()),
            Action::Block => Stmt::Block(
                self.listed.drain(self.listed.len() - parts[0].value as usize..).rev().collect(),
            ),
            Action::Skip => Stmt::Skip,
            Action::Break => Stmt::Break,
            Action::Assign(None) => Stmt::Assign(Var(parts[0].value), aexp(2), Written::Plain),
            Action::Assign(Some(operator)) => {
                self.update(parts[0], operator, aexp(2), span, Written::Update)
            }
            Action::Read => Stmt::Read(Var(middle.map_or(0, |name| name.value))),
            Action::Write => Stmt::Write(aexp(1)),
            Action::WriteText => {
                self.program.texts.extend(
                    middle.map(|text| unescaped(self.sentence.source.slice(text.span)).into()),
                );
                Stmt::WriteText(self.program.texts.len() as u32 - 1)
            }
            Action::If => Stmt::If(bexp(1), stmt(3), None),
            Action::IfElse => Stmt::If(bexp(1), stmt(3), Some(stmt(5))),
            Action::While => Stmt::While(bexp(1), stmt(3)),
            Action::For => self.for_loop(parts),
        };
        Ok(self.stmt(statement, span).0)
    }

    fn update(
        &mut self,
        name: Part,
        operator: Arithmetic,
        by: AExpId,
        span: Span,
        written: Written,
    ) -> Stmt {
        let old = self.aexp(AExp::Var(Var(name.value)), name.span);
        Stmt::Assign(Var(name.value), self.aexp(AExp::Binary(operator, old, by), span), written)
    }

    /// The parts are `for IDENT := AExp upto AExp do Stmt`.
    fn for_loop(&mut self, parts: &[Part]) -> Stmt {
        let (name, heading) = (parts[1], parts[0].span.to(parts[1].span));
        let start = self.stmt(
            Stmt::Assign(Var(name.value), AExpId(parts[3].value), Written::ForStart),
            name.span.to(parts[3].span),
        );
        let counter = self.aexp(AExp::Var(Var(name.value)), name.span);
        let test = self.bexp(
            BExp::Compare(Comparison::Le, counter, AExpId(parts[5].value)),
            parts[4].span.to(parts[5].span),
        );
        let one = self.aexp(AExp::Num(1), heading);
        let next = self.update(name, Arithmetic::Add, one, heading, Written::ForNext);
        Stmt::For { start, test, body: StmtId(parts[7].value), next: self.stmt(next, heading) }
    }
}

fn unescaped(literal: &str) -> String {
    let mut chars = literal[1..literal.len() - 1].chars();
    std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next().map(|c| match c {
            'n' => '\n',
            't' => '\t',
            _ => c,
        }),
        c => Some(c),
    })
    .collect()
}
