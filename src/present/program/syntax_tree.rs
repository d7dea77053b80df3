//! The abstract syntax of WHILE, as a tree and as text.

use crate::lang::ast::*;
use crate::lang::interpret::{Interpreter, State};
use crate::present::kit::diagram::{Diagram, Label};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::regex::terms::quoted;
use crate::recursion::deeper;
use crate::source::Span;

#[derive(Clone, Copy)]
enum Id {
    Stmt(StmtId),
    AExp(AExpId),
    BExp(BExpId),
}

/// The right side as it was written: of `x += e`, just the `e`.
fn written_value(program: &Program, value: AExpId, written: Written) -> (String, AExpId) {
    match (written, program[value].kind) {
        (Written::Update, AExp::Binary(operator, _, by)) => (format!("{}=", operator.sign()), by),
        _ => (":=".into(), value),
    }
}

/// Strings are cut after `longest` characters.
pub(crate) fn diagram(program: &Program, longest: usize, glyphs: Glyphs) -> Diagram {
    Diagram::build(vec![Id::Stmt(program.root())], usize::MAX, |id| {
        let label = |role, text: &str, span: Span| Label::new(role, text, span);
        match id {
            Id::AExp(id) => match (program[id].kind, program[id].span) {
                (AExp::Num(number), span) => {
                    (label(Role::Number, &number.to_string(), span), vec![])
                }
                (AExp::Var(variable), span) => {
                    (label(Role::Name, &program[variable], span), vec![])
                }
                (AExp::Neg(operand), span) => {
                    (label(Role::Operator, "-", span), vec![Id::AExp(operand)])
                }
                (AExp::Binary(operator, left, right), span) => (
                    label(Role::Operator, operator.sign(), span),
                    vec![Id::AExp(left), Id::AExp(right)],
                ),
            },
            Id::BExp(id) => match (program[id].kind, program[id].span) {
                (BExp::Const(value), span) => {
                    (label(Role::Keyword, &value.to_string(), span), vec![])
                }
                (BExp::Compare(how, left, right), span) => {
                    (label(Role::Operator, how.sign(), span), vec![Id::AExp(left), Id::AExp(right)])
                }
                (BExp::Logic(logic, left, right), span) => (
                    label(Role::Operator, logic.sign(), span),
                    vec![Id::BExp(left), Id::BExp(right)],
                ),
            },
            Id::Stmt(id) => {
                let (text, children) = statement(program, id, longest, glyphs);
                (label(Role::Keyword, &text, program[id].span), children)
            }
        }
    })
}

fn statement(program: &Program, id: StmtId, longest: usize, glyphs: Glyphs) -> (String, Vec<Id>) {
    match program[id].kind {
        Stmt::Skip => ("skip".into(), vec![]),
        Stmt::Break => ("break".into(), vec![]),
        Stmt::Block(ref statements) => (
            if id == program.root() { "program" } else { "block" }.into(),
            statements.iter().copied().map(Id::Stmt).collect(),
        ),
        Stmt::Read(variable) => (format!("read {}", program[variable]), vec![]),
        Stmt::Write(value) => ("write".into(), vec![Id::AExp(value)]),
        Stmt::WriteText(text) => (
            format!("write {}", quoted(program.texts[text as usize].chars(), longest, glyphs)),
            vec![],
        ),
        Stmt::Assign(variable, value, written) => {
            let (sign, value) = written_value(program, value, written);
            (format!("{} {sign}", program[variable]), vec![Id::AExp(value)])
        }
        Stmt::If(condition, then, otherwise) => (
            "if".into(),
            [Id::BExp(condition), Id::Stmt(then)]
                .into_iter()
                .chain(otherwise.map(Id::Stmt))
                .collect(),
        ),
        Stmt::While(condition, body) => ("while".into(), vec![Id::BExp(condition), Id::Stmt(body)]),
        Stmt::For { start, test, body, .. } => match (&program[start].kind, program[test].kind) {
            (&Stmt::Assign(counter, from, _), BExp::Compare(_, _, to)) => (
                format!("for {}", program[counter]),
                vec![Id::AExp(from), Id::AExp(to), Id::Stmt(body)],
            ),
            _ => unreachable!("a for loop starts with an assignment and tests with <="),
        },
    }
}

/// Writes expressions with just the brackets that their tree needs, and perhaps with values for variables.
pub(crate) struct Expressions<'a> {
    program: &'a Program,
    run: Option<(&'a Interpreter, &'a State)>,
    /// Whether a side of `&&` or `||` has been written as skipped.
    pub skipped: bool,
    /// After this many nodes, `…` stands for the rest.
    budget: usize,
}

impl<'a> Expressions<'a> {
    pub fn new(program: &'a Program, run: Option<(&'a Interpreter, &'a State)>) -> Expressions<'a> {
        Expressions { program, run, skipped: false, budget: 40 }
    }

    fn part(&mut self, needs_brackets: bool, write: impl FnOnce(&mut Self) -> Line) -> Line {
        let Some(left) = self.budget.checked_sub(1) else { return styled![Faint "…"] };
        self.budget = left;
        let line = deeper(|| write(self));
        if needs_brackets { styled![Faint "("].then(line).and(Role::Faint, ")") } else { line }
    }

    /// `weakest` is the loosest operator that may stand here without brackets: 0 for a sum, 1 for a product.
    pub fn arithmetic(&mut self, id: AExpId, weakest: u8) -> Line {
        let strength = |operator| u8::from(!matches!(operator, Arithmetic::Add | Arithmetic::Sub));
        let kind = self.program[id].kind;
        self.part(
            matches!(kind, AExp::Binary(operator, ..) if strength(operator) < weakest),
            |this| match kind {
                AExp::Num(number) => styled![Number number.to_string()],
                AExp::Var(variable) => match this.run.map(|(_, state)| state.value(variable)) {
                    Some(Some(value)) if value < 0 && weakest > 0 => {
                        styled![Number format!("({value})")]
                    }
                    Some(Some(value)) => styled![Number value.to_string()],
                    Some(None) => styled![Bad this.program[variable]],
                    None => styled![Name this.program[variable]],
                },
                AExp::Neg(operand) => styled![Operator "-"].then(this.arithmetic(operand, 2)),
                AExp::Binary(operator, left, right) => {
                    let left = this.arithmetic(left, strength(operator));
                    left.and(Role::Operator, format!(" {} ", operator.sign()))
                        .then(this.arithmetic(right, strength(operator) + 1))
                }
            },
        )
    }

    pub fn condition(&mut self, id: BExpId, weakest: u8) -> Line {
        let (strength, kind) = (|logic| u8::from(logic == Logic::And), self.program[id].kind);
        self.part(matches!(kind, BExp::Logic(logic, ..) if strength(logic) < weakest), |this| {
            match kind {
                BExp::Const(value) => styled![Keyword value.to_string()],
                BExp::Compare(how, left, right) => this
                    .arithmetic(left, 0)
                    .and(Role::Operator, format!(" {} ", how.sign()))
                    .then(this.arithmetic(right, 0)),
                BExp::Logic(logic, left, right) => {
                    // Working this out again for every operator of a huge condition would hold up the screen.
                    let run = this.run.filter(|_| this.program[left].span.range().len() < 2000);
                    let is_settled = run.is_some_and(|(interpreter, state)| {
                        interpreter.holds(left, state).ok() == Some(logic == Logic::Or)
                    });
                    this.skipped |= is_settled;
                    let left = this
                        .condition(left, strength(logic))
                        .and(Role::Operator, format!(" {} ", logic.sign()));
                    left.then(if is_settled {
                        styled![Faint "(skipped)"]
                    } else {
                        this.condition(right, strength(logic) + 1)
                    })
                }
            }
        })
    }
}
