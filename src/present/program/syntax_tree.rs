//! The abstract syntax of WHILE, drawn as a tree.

use crate::lang::ast::{AExp, AExpId, BExp, BExpId, Node, Program, Stmt, StmtId, Written};
use crate::present::kit::diagram::{Diagram, Label, Visit, walk};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::Role;
use crate::present::regex::terms::quoted;

/// A node of any kind.
#[derive(Clone, Copy)]
enum Id {
    Stmt(StmtId),
    AExp(AExpId),
    BExp(BExpId),
    /// The branches of an `if`, each under its keyword.
    Then(StmtId),
    Else(StmtId),
}

/// Whether `then` and `else` are nodes of their own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Branches {
    /// As scripts know the tree.
    Bare,
    Labelled,
}

/// Strings are cut after `longest` characters.
pub(crate) fn diagram(
    program: &Program,
    longest: usize,
    branches: Branches,
    glyphs: Glyphs,
) -> Diagram {
    Diagram::of(visits(program, longest, branches, glyphs))
}

/// The nodes of [`diagram`] one by one.
pub(crate) fn visits(
    program: &Program,
    longest: usize,
    branches: Branches,
    glyphs: Glyphs,
) -> impl Iterator<Item = Visit> {
    let branch = |keyword, id: StmtId| {
        (Label::new(Role::Faint, keyword, program[id].span), vec![Id::Stmt(id)])
    };
    walk(vec![Id::Stmt(program.root())], usize::MAX, move |id| match id {
        Id::AExp(id) => expression(program, id),
        Id::BExp(id) => condition(program, id),
        Id::Then(id) if branches == Branches::Labelled => branch("then", id),
        Id::Else(id) if branches == Branches::Labelled => branch("else", id),
        Id::Stmt(id) | Id::Then(id) | Id::Else(id) => {
            let (text, children) = statement(program, id, longest, glyphs);
            (Label::new(Role::Keyword, text.as_str(), program[id].span), children)
        }
    })
}

fn expression(program: &Program, id: AExpId) -> (Label, Vec<Id>) {
    let Node { kind, span } = program[id];
    let label = |role, text: &str| Label::new(role, text, span);
    match kind {
        AExp::Num(number) => (label(Role::Number, &number.to_string()), vec![]),
        AExp::Var(variable) => (label(Role::Name, &program[variable]), vec![]),
        AExp::Neg(operand) => (label(Role::Operator, "-"), vec![Id::AExp(operand)]),
        AExp::Binary(operator, left, right) => {
            (label(Role::Operator, operator.sign()), vec![Id::AExp(left), Id::AExp(right)])
        }
    }
}

fn condition(program: &Program, id: BExpId) -> (Label, Vec<Id>) {
    let Node { kind, span } = program[id];
    let label = |role, text: &str| Label::new(role, text, span);
    match kind {
        BExp::Const(value) => (label(Role::Keyword, &value.to_string()), vec![]),
        BExp::Compare(comparison, left, right) => {
            (label(Role::Operator, comparison.sign()), vec![Id::AExp(left), Id::AExp(right)])
        }
        BExp::Logic(logic, left, right) => {
            (label(Role::Operator, logic.sign()), vec![Id::BExp(left), Id::BExp(right)])
        }
    }
}

/// Shows `x += a` and `for` as they were written, and not as what they mean.
fn statement(program: &Program, id: StmtId, longest: usize, glyphs: Glyphs) -> (String, Vec<Id>) {
    match program[id].kind {
        Stmt::Skip => ("skip".into(), vec![]),
        Stmt::Break => ("break".into(), vec![]),
        Stmt::Block(ref statements) => {
            let name = if id == program.root() { "program" } else { "block" };
            (name.into(), statements.iter().copied().map(Id::Stmt).collect())
        }
        Stmt::Read(variable) => (format!("read {}", program[variable]), vec![]),
        Stmt::Write(value) => ("write".into(), vec![Id::AExp(value)]),
        Stmt::WriteText(text) => {
            (format!("write {}", quoted(program[text].chars(), longest, glyphs)), vec![])
        }
        Stmt::Assign { variable, value, written } => match (written, program[value].kind) {
            (Written::Update, AExp::Binary(operator, _, by)) => {
                (format!("{} {}=", program[variable], operator.sign()), vec![Id::AExp(by)])
            }
            _ => (format!("{} :=", program[variable]), vec![Id::AExp(value)]),
        },
        Stmt::If { condition, then_branch, else_branch } => {
            let mut children = vec![Id::BExp(condition), Id::Then(then_branch)];
            children.extend(else_branch.map(Id::Else));
            ("if".into(), children)
        }
        Stmt::While { condition, body } => {
            ("while".into(), vec![Id::BExp(condition), Id::Stmt(body)])
        }
        Stmt::For { start, condition, body, .. } => {
            let Stmt::Assign { variable, value: from, .. } = program[start].kind else {
                unreachable!("a for loop starts with an assignment")
            };
            let BExp::Compare(_, _, to) = program[condition].kind else {
                unreachable!("a for loop compares its counter with its bound")
            };
            let children = vec![Id::AExp(from), Id::AExp(to), Id::Stmt(body)];
            (format!("for {}", program[variable]), children)
        }
    }
}
