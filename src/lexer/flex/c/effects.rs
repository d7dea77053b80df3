//! What a statement may do, whichever way it goes, and through whichever functions of the file.

use rustc_hash::FxHashSet;

use super::library::only_reads;
use super::scanner::steers;
use super::syntax::{Declaration, Expr, Program, Statement, Storage};
use crate::recursion::deeper;

type Names<'a> = FxHashSet<&'a str>;

#[derive(Default)]
pub(super) struct Effects<'a> {
    /// May it read, change the start condition, or stop the lexer?
    pub steers: bool,
    /// May it leave a loop or a `switch` that is round it?
    pub breaks_out: bool,
    /// What each of its own `return`s gives.
    pub results: Vec<Option<&'a Expr>>,
    pub mentioned: Names<'a>,
    /// The variables that it may set, or set a part of.
    pub written: Names<'a>,
    /// Those that may be pointers, and are copied or handed on.
    pub exposed: Names<'a>,
    /// Those whose address is taken.
    pub shared: Names<'a>,
    pub statics: Vec<&'a Declaration>,
}

struct Survey<'a> {
    program: &'a Program,
    effects: Effects<'a>,
    called: Names<'a>,
    /// How many functions, and how many loops, are round the statement in hand.
    calls: usize,
    loops: usize,
    switches: usize,
}

/// What becomes of the value of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Read,
    Kept,
    Written,
    Shared,
}

impl<'a> Effects<'a> {
    pub fn of(statement: &'a Statement, program: &'a Program) -> Effects<'a> {
        let mut survey = Survey {
            program,
            effects: Effects::default(),
            called: Names::default(),
            calls: 0,
            loops: 0,
            switches: 0,
        };
        survey.statement(statement);
        survey.effects
    }

    /// The name that it returns, if it returns that one whichever way it goes.
    pub fn only_result(&self, statement: &Statement) -> Option<&'a Expr> {
        let first = (*self.results.first()?)?;
        let Expr::Name(name) = first else { return None };
        let is_same =
            |result: Option<&Expr>| matches!(result, Some(Expr::Name(own)) if own == name);
        let is_sure = self.results.iter().copied().all(is_same)
            && !self.written.contains(&**name)
            && always_returns(statement);
        if is_sure { Some(first) } else { None }
    }
}

fn always_returns(statement: &Statement) -> bool {
    match statement {
        Statement::Return(_) => true,
        Statement::Block(statements) => statements.iter().any(always_returns),
        Statement::If { then_branch, else_branch, .. } => {
            always_returns(then_branch) && always_returns(else_branch)
        }
        _ => false,
    }
}

impl<'a> Survey<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        deeper(|| match statement {
            Statement::Expr(expr) => self.expr(expr, Use::Read),
            Statement::Declare(declarations) => {
                for declaration in declarations {
                    self.effects.written.insert(&declaration.name);
                    self.effects
                        .statics
                        .extend(Some(declaration).filter(|own| own.storage == Storage::Static));
                    self.exprs(&declaration.value, Use::Kept);
                }
            }
            Statement::Block(statements) | Statement::Prologue(statements) => {
                self.statements(statements);
            }
            Statement::If { condition, then_branch, else_branch } => {
                self.expr(condition, Use::Read);
                self.statement(then_branch);
                self.statement(else_branch);
            }
            Statement::Loop { condition, step, body, .. } => {
                self.exprs(step.iter().chain([condition]), Use::Read);
                self.loops += 1;
                self.statement(body);
                self.loops -= 1;
            }
            Statement::Switch { subject, body } => {
                self.expr(subject, Use::Read);
                self.switches += 1;
                self.statements(body);
                self.switches -= 1;
            }
            Statement::Case(_) => {}
            Statement::Return(value) => {
                self.exprs(value, Use::Kept);
                self.effects.results.extend(Some(value.as_ref()).filter(|_| self.calls == 0));
            }
            Statement::Break => self.effects.breaks_out |= self.loops + self.switches == 0,
            Statement::Continue => self.effects.breaks_out |= self.loops == 0,
            Statement::Unread(names) => {
                for name in names {
                    self.effects.breaks_out |= self.calls == 0
                        && matches!(&**name, "return" | "break" | "continue" | "goto");
                    self.name(name, Use::Shared);
                    self.call(name);
                }
            }
        });
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>, how: Use) {
        for expr in exprs {
            self.expr(expr, how);
        }
    }

    fn expr(&mut self, expr: &'a Expr, how: Use) {
        deeper(|| match expr {
            Expr::Int(_) | Expr::Text(_) | Expr::SizeOf(_) => {}
            Expr::Name(name) => self.name(name, how),
            Expr::Unary("&", target) => self.expr(target, Use::Shared),
            Expr::Unary(_, operand) => self.expr(operand, Use::Read),
            Expr::Cast(_, operand) | Expr::Field(operand, _) => self.expr(operand, how),
            Expr::Binary("+" | "-" | ",", left, right) => self.exprs([&**left, right], how),
            Expr::Binary(_, left, right) => self.exprs([&**left, right], Use::Read),
            Expr::Assign { target, value, .. } => {
                self.expr(target, Use::Written);
                self.expr(value, Use::Kept);
            }
            Expr::Choice { condition, then_value, else_value } => {
                self.expr(condition, Use::Read);
                self.exprs([&**then_value, else_value], how);
            }
            Expr::Call(name, arguments) => {
                self.call(name);
                for (place, argument) in arguments.iter().enumerate() {
                    let is_read =
                        !self.program.functions.contains_key(name) && only_reads(name, place);
                    self.expr(argument, if is_read { Use::Read } else { Use::Kept });
                }
            }
            Expr::Index(array, index) => {
                // A character of `yytext` is no pointer.
                let is_character =
                    how == Use::Kept && matches!(&**array, Expr::Name(name) if &**name == "yytext");
                self.expr(array, if is_character { Use::Read } else { how });
                self.expr(index, Use::Read);
            }
            Expr::List(parts) | Expr::Opaque(parts) => self.exprs(parts, Use::Kept),
        });
    }

    fn name(&mut self, name: &'a str, how: Use) {
        let effects = &mut self.effects;
        effects.steers |= steers(name) || (name == "yyleng" && how == Use::Written);
        effects.mentioned.insert(name);
        match how {
            Use::Read => false,
            Use::Kept => effects.exposed.insert(name),
            Use::Written => effects.written.insert(name),
            Use::Shared => effects.exposed.insert(name) | effects.shared.insert(name),
        };
    }

    fn call(&mut self, name: &'a str) {
        let Some(function) = self.program.functions.get(name) else {
            self.effects.steers |= steers(name);
            return;
        };
        if self.called.insert(name) {
            self.calls += 1;
            self.statement(&function.body);
            self.calls -= 1;
        }
    }
}
