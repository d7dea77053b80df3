//! The semantic actions: from shifts and reductions to abstract syntax.

use std::mem;

use rustc_hash::FxHashMap;

use super::ast::{AExp, AExpId, BExp, BExpId, Program, Stmt, StmtId, TextId, Var, Written};
use super::operators::{Comparison, Operator};
use super::rules::Action;

use crate::grammar::{Grammar, RuleId, Terminal};

use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits};

/// What has been made of a symbol.
#[derive(Clone, Copy)]
enum Made {
    /// Any token but a name. Its text is at its span.
    Token,
    Name(Var),
    AExp(AExpId),
    BExp(BExpId),
    Stmt(StmtId),
    /// So many statements at the end of [`Lowering::listed`].
    Stmts(u32),
}

/// A symbol on the parser's stack.
#[derive(Clone, Copy)]
struct Part {
    span: Span,
    made: Made,
    /// How deep its brackets and statements go.
    nesting: u32,
}

pub(super) struct Lowering<'a> {
    grammar: &'a Grammar,
    /// For each rule.
    actions: &'a [Action],
    source: &'a Source,
    ident: Terminal,
    program: Program,
    variables: FxHashMap<&'a str, Var>,
    stack: Vec<Part>,
    /// The statements of unfinished lists. Those of a `Stmts` stand backwards, as it is reduced from its end.
    listed: Vec<StmtId>,
}

impl Lowering<'_> {
    pub fn shift(&mut self, terminal: Terminal, span: Span) {
        let made =
            if terminal == self.ident { Made::Name(self.variable(span)) } else { Made::Token };
        self.stack.push(Part { span, made, nesting: 0 });
    }

    pub fn reduce(&mut self, rule: RuleId) -> Result<()> {
        let action = self.actions[rule.index()];
        if action == Action::Pass {
            return Ok(());
        }
        let mut stack = mem::take(&mut self.stack);
        let first = stack.len() - self.grammar.rule(rule).rhs.len();
        let parts = &stack[first..];
        let span = match (parts.first(), stack.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            (None, Some(before)) => Span::at(before.span.end()),
            (_, None) => Span::at(0),
        };
        let nesting = nesting(action, parts);
        limits::NESTING.check(nesting as usize).map_err(|problem| problem.or_at(parts[0].span))?;
        let made = self.build(action, parts, span)?;
        stack.truncate(first);
        stack.push(Part { span, made, nesting });
        self.stack = stack;
        Ok(())
    }
}

fn nesting(action: Action, parts: &[Part]) -> u32 {
    let deepest = |parts: &[Part]| parts.iter().map(|part| part.nesting).max().unwrap_or(0);
    match (action, parts) {
        (Action::Brackets | Action::Negate | Action::If | Action::While | Action::For, _) => {
            deepest(parts) + 1
        }
        // A chain of `else if` is length, like a chain of `;` or `+`.
        (Action::IfElse, [before @ .., else_branch]) => {
            (deepest(before) + 1).max(else_branch.nesting)
        }
        _ => deepest(parts),
    }
}

impl<'a> Lowering<'a> {
    pub fn new(grammar: &'a Grammar, actions: &'a [Action], source: &'a Source) -> Self {
        Lowering {
            grammar,
            actions,
            source,
            ident: grammar.terminal_named("IDENT").expect("both grammars have names"),
            program: Program::default(),
            variables: FxHashMap::default(),
            stack: Vec::new(),
            listed: Vec::new(),
        }
    }

    pub fn finish(self) -> Program {
        self.program
    }

    /// Each pattern has the shape of a rule's right side, with `_` for a keyword or a sign.
    fn build(&mut self, action: Action, parts: &[Part], span: Span) -> Result<Made> {
        use Made::{AExp as A, BExp as B, Name, Stmt as S, Stmts};
        const LONGEST_RULE: usize = 8;

        let mut made = [Made::Token; LONGEST_RULE];
        for (made, part) in made.iter_mut().zip(parts) {
            *made = part.made;
        }
        Ok(match (action, &made[..parts.len()]) {
            (Action::Brackets, &[_, inside, _]) => inside,

            (Action::Number, _) => self.aexp(AExp::Num(self.number(span)?), span),
            (Action::Variable, &[Name(x)]) => self.aexp(AExp::Var(x), span),
            (Action::Negate, &[_, A(a)]) => self.aexp(AExp::Neg(a), span),
            (Action::Binary(op), &[A(a1), _, A(a2)]) => self.aexp(AExp::Binary(op, a1, a2), span),

            (Action::Const(value), _) => self.bexp(BExp::Const(value), span),
            (Action::Compare(op), &[A(a1), _, A(a2)]) => self.bexp(BExp::Compare(op, a1, a2), span),
            (Action::Logic(op), &[B(b1), _, B(b2)]) => self.bexp(BExp::Logic(op, b1, b2), span),

            (Action::LastStatement, &[S(statement), ..]) => {
                self.listed.push(statement);
                Stmts(1)
            }
            (Action::MoreStatements, &[S(statement), _, Stmts(count)]) => {
                self.listed.push(statement);
                Stmts(count + 1)
            }
            (Action::NextStatement, &[Stmts(count), _, S(statement)]) => {
                self.listed.push(statement);
                Stmts(count + 1)
            }
            (Action::EndOfList, &[Stmts(count), ..]) => {
                let first = self.listed.len() - count as usize;
                self.listed[first..].reverse();
                Stmts(count)
            }
            (Action::NoStatements, []) => self.stmt(Stmt::Block(Box::default()), span),
            (Action::Block, &[Stmts(count)]) => {
                let first = self.listed.len() - count as usize;
                let statements = self.listed.drain(first..).rev().collect();
                self.stmt(Stmt::Block(statements), span)
            }

            (Action::Skip, _) => self.stmt(Stmt::Skip, span),
            (Action::Break, _) => self.stmt(Stmt::Break, span),
            (Action::Assign, &[Name(variable), _, A(value)]) => {
                self.stmt(Stmt::Assign { variable, value, written: Written::Plain }, span)
            }
            (Action::Update(op), &[Name(variable), _, A(by)]) => {
                let old = self.program.add_aexp(AExp::Var(variable), parts[0].span);
                let value = self.program.add_aexp(AExp::Binary(op, old, by), span);
                self.stmt(Stmt::Assign { variable, value, written: Written::Update }, span)
            }
            (Action::Read, &([_, Name(x)] | [_, _, Name(x), _])) => self.stmt(Stmt::Read(x), span),
            (Action::Write, &[_, A(a)]) => self.stmt(Stmt::Write(a), span),
            (Action::WriteText, _) => {
                let ([_, string] | [_, _, string, _]) = parts else {
                    unreachable!("a string is written with brackets or without")
                };
                let text = self.text(string.span);
                self.stmt(Stmt::WriteText(text), span)
            }
            (Action::If, &[_, B(condition), _, S(then_branch)]) => {
                self.stmt(Stmt::If { condition, then_branch, else_branch: None }, span)
            }
            (Action::IfElse, &[_, B(condition), _, S(then_branch), _, S(otherwise)]) => {
                self.stmt(Stmt::If { condition, then_branch, else_branch: Some(otherwise) }, span)
            }
            (Action::While, &[_, B(condition), _, S(body)]) => {
                self.stmt(Stmt::While { condition, body }, span)
            }
            (Action::For, &[_, Name(counter), _, A(from), _, A(to), _, S(body)]) => {
                let for_loop = self.for_loop(counter, from, to, body, parts);
                self.stmt(for_loop, span)
            }
            _ => unreachable!("a rule has the parts that its action needs"),
        })
    }

    /// Spells out `i := from`, `i <= to` and `i := i + 1`, each at the text that implies it.
    fn for_loop(&mut self, i: Var, from: AExpId, to: AExpId, body: StmtId, parts: &[Part]) -> Stmt {
        let [keyword, name, _, from_part, upto, to_part, _, _] = parts else {
            unreachable!("a for loop has eight parts")
        };
        let program = &mut self.program;
        let assign = |value, written| Stmt::Assign { variable: i, value, written };

        let start = program.add_stmt(assign(from, Written::ForStart), name.span.to(from_part.span));

        let counter = program.add_aexp(AExp::Var(i), name.span);
        let within = BExp::Compare(Comparison::Le, counter, to);
        let condition = program.add_bexp(within, upto.span.to(to_part.span));

        let heading = keyword.span.to(name.span);
        let one = program.add_aexp(AExp::Num(1), heading);
        let old = program.add_aexp(AExp::Var(i), name.span);
        let sum = program.add_aexp(AExp::Binary(Operator::Add, old, one), heading);
        let next = program.add_stmt(assign(sum, Written::ForNext), heading);

        Stmt::For { start, condition, body, next }
    }

    fn aexp(&mut self, kind: AExp, span: Span) -> Made {
        Made::AExp(self.program.add_aexp(kind, span))
    }

    fn bexp(&mut self, kind: BExp, span: Span) -> Made {
        Made::BExp(self.program.add_bexp(kind, span))
    }

    fn stmt(&mut self, kind: Stmt, span: Span) -> Made {
        Made::Stmt(self.program.add_stmt(kind, span))
    }

    fn variable(&mut self, span: Span) -> Var {
        let name = self.source.slice(span);
        *self.variables.entry(name).or_insert_with(|| {
            self.program.variables.push(name.to_owned());
            Var::new(self.program.variables.len() - 1)
        })
    }

    fn number(&self, span: Span) -> Result<i32> {
        let digits = self.source.slice(span);
        digits.parse().map_err(|_| {
            Problem::at(span, format!("{} is too large for a 32-bit integer", cite(digits)))
                .hint("the largest literal is 2147483647")
        })
    }

    fn text(&mut self, span: Span) -> TextId {
        self.program.texts.push(unescaped(self.source.slice(span)).into());
        TextId::new(self.program.texts.len() - 1)
    }
}

/// What a string token stands for.
fn unescaped(literal: &str) -> String {
    let mut text = String::new();
    let mut chars = literal[1..literal.len() - 1].chars();
    while let Some(c) = chars.next() {
        if c != '\\' {
            text.push(c);
            continue;
        }
        text.push(match chars.next().expect("the lexer lets no string end in a backslash") {
            'n' => '\n',
            't' => '\t',
            escaped => escaped,
        });
    }
    text
}
