//! The code generator, by the scheme of Christian Urban's "Compilers and Formal Languages".
//! It optimises nothing, so that students can lay their own compiler's listing beside it.
//!
//! An expression leaves its value on the stack. `E(x)` is the local that holds `x`.
//!
//! ```text
//! compile(n)        = ldc n
//! compile(x)        = iload E(x)
//! compile(-a)       = compile(a); ineg
//! compile(a1 op a2) = compile(a1); compile(a2); iop
//! ```
//!
//! A condition jumps to `L` if it is false, and else goes on.
//!
//! ```text
//! compile(true, L)     =
//! compile(false, L)    = goto L
//! compile(a1 < a2, L)  = compile(a1); compile(a2); if_icmpge L        and so on
//! compile(b1 && b2, L) = compile(b1, L); compile(b2, L)
//! compile(b1 || b2, L) = compile(b1, Next); goto True; Next: compile(b2, L); True:
//! ```
//!
//! A statement leaves the stack as it found it. Its labels are fresh each time.
//!
//! ```text
//! compile(skip)         =
//! compile(s1; s2)       = compile(s1); compile(s2)
//! compile(x := a)       = compile(a); istore E(x)
//! compile(read x)       = invokestatic read; istore E(x)
//! compile(write a)      = compile(a); invokestatic write
//! compile(write "s")    = ldc "s"; invokestatic writes
//! compile(if b then s)  = compile(b, End); compile(s); End:
//! compile(if b then s1 else s2)
//!                       = compile(b, Else); compile(s1); goto End; Else: compile(s2); End:
//! compile(while b do s) = Begin: compile(b, End); compile(s); goto Begin; End:
//! compile(break)        = goto End, of the innermost loop, or return if there is none
//! compile(for i := a1 upto a2 do s)
//!                       = compile(i := a1; while i <= a2 do { s; i := i + 1 })
//! ```

mod class;
mod far_jumps;
mod helpers;
mod listing;
#[cfg(test)]
mod tests;

use indexmap::IndexMap;

use super::ast::{AExp, AExpId, BExp, BExpId, Node, Program, Stmt, StmtId, Var};
use super::operators::Logic;
use crate::recursion::deeper;
use crate::source::Span;
pub(crate) use class::{Compiled, compile};
pub(crate) use helpers::Helper;
use listing::{Asm, Listing};
pub(crate) use listing::{Label, LabelKind, Scheme, if_icmp, iop};

/// The code of `main`. The JVM refuses a read of a local that may be unset, so the variables in
/// `doubtful` are started at 0.
fn generate(program: &Program, class_name: &str, doubtful: &IndexMap<Var, Span>) -> Listing {
    let mut code = Listing::new(program);
    for (&variable, &span) in doubtful {
        code.emit(Asm::Ldc(0), span, Scheme::StartAtZero(variable));
        code.emit(Asm::Istore(variable), span, Scheme::StartAtZero(variable));
    }
    let mut generator = Generator { program, class_name, code, loop_ends: Vec::new() };
    generator.statement(program.root());
    let end = Span::at(program[program.root()].span.end());
    generator.code.emit(Asm::Return, end, Scheme::End);
    generator.code
}

struct Generator<'a> {
    program: &'a Program,
    class_name: &'a str,
    code: Listing,
    /// Where `break` goes, with the innermost loop last.
    loop_ends: Vec<Label>,
}

impl Generator<'_> {
    /// In postfix order, the operands of a node have been compiled by the time that it is reached.
    fn expression(&mut self, root: AExpId) {
        for node in self.program.postfix(root) {
            let Node { kind, span } = self.program[node];
            let scheme = Scheme::Expression(node);
            match kind {
                // compile(n) = ldc n
                AExp::Num(n) => self.code.emit(Asm::Ldc(n), span, scheme),
                // compile(x) = iload E(x)
                AExp::Var(x) => self.code.emit(Asm::Iload(x), span, scheme),
                // compile(-a) = compile(a); ineg
                AExp::Neg(_) => self.code.emit(Asm::Ineg, span, scheme),
                // compile(a1 op a2) = compile(a1); compile(a2); iop
                AExp::Binary(op, ..) => self.code.emit(Asm::Iop(op), span, scheme),
            }
        }
    }

    fn condition(&mut self, id: BExpId, if_false: Label) {
        let Node { kind, span } = self.program[id];
        let test = Scheme::Test { condition: id, if_false };
        deeper(|| match kind {
            // compile(true, L) =
            BExp::Const(true) => {}
            // compile(false, L) = goto L
            BExp::Const(false) => self.code.emit(Asm::Goto(if_false), span, test),
            // compile(a1 < a2, L) = compile(a1); compile(a2); if_icmpge L
            BExp::Compare(comparison, a1, a2) => {
                self.expression(a1);
                self.expression(a2);
                let jump = Asm::IfIcmp(comparison.opposite(), if_false);
                self.code.emit(jump, span, test);
            }
            // compile(b1 && b2, L) = compile(b1, L); compile(b2, L)
            BExp::Logic(Logic::And, ..) => {
                for b in self.program.operands(id, Logic::And) {
                    self.condition(b, if_false);
                }
            }
            // compile(true || true, L) =
            BExp::Logic(Logic::Or, ..) if !self.program.has_code(id) => {}
            // compile(b1 || b2, L) = compile(b1, Next); goto True; Next: compile(b2, L); True:
            BExp::Logic(Logic::Or, left, b2) => {
                let if_true = self.code.fresh(LabelKind::OrTrue);
                let mut scheme = test;
                for b1 in self.program.operands(left, Logic::Or) {
                    let next = self.code.fresh(LabelKind::OrNext);
                    scheme = Scheme::Or { chain: id, side: b1, next, if_true, if_false };
                    self.condition(b1, next);
                    self.code.emit(Asm::Goto(if_true), span, scheme);
                    self.code.place(next, span, scheme);
                }
                self.condition(b2, if_false);
                self.code.place(if_true, span, scheme);
            }
        });
    }

    fn statement(&mut self, id: StmtId) {
        let Node { ref kind, span } = self.program[id];
        let simple = Scheme::Simple(id);
        self.code.begins_statement = matches!(
            kind,
            Stmt::Break | Stmt::Assign { .. } | Stmt::Read(_) | Stmt::Write(_) | Stmt::WriteText(_)
        );
        deeper(|| match *kind {
            // compile(skip) =
            Stmt::Skip => {}
            // compile(s1; s2) = compile(s1); compile(s2)
            Stmt::Block(ref statements) => self.sequence(statements),
            // compile(x := a) = compile(a); istore E(x)
            Stmt::Assign { variable, value, .. } => {
                self.expression(value);
                self.code.emit(Asm::Istore(variable), span, simple);
            }
            // compile(read x) = invokestatic read; istore E(x)
            Stmt::Read(x) => {
                self.call(Helper::Read, span, simple);
                self.code.emit(Asm::Istore(x), span, simple);
            }
            // compile(write a) = compile(a); invokestatic write
            Stmt::Write(a) => {
                self.expression(a);
                self.call(Helper::Write, span, simple);
            }
            // compile(write "s") = ldc "s"; invokestatic writes
            Stmt::WriteText(s) => {
                self.code.emit(Asm::LdcText(self.program[s].clone()), span, simple);
                self.call(Helper::WriteText, span, simple);
            }
            // compile(if b then s) = compile(b, End); compile(s); End:
            Stmt::If { condition, then_branch, else_branch: None } => {
                let end = self.code.fresh(LabelKind::IfEnd);
                self.test(condition, end);
                self.statement(then_branch);
                self.code.place(end, span, Scheme::If { stmt: id, otherwise: None, end });
            }
            // compile(if b then s1 else s2) =
            //     compile(b, Else); compile(s1); goto End; Else: compile(s2); End:
            Stmt::If { condition, then_branch, else_branch: Some(else_branch) } => {
                let otherwise = self.code.fresh(LabelKind::Else);
                let end = self.code.fresh(LabelKind::IfElseEnd);
                let scheme = Scheme::If { stmt: id, otherwise: Some(otherwise), end };
                self.test(condition, otherwise);
                self.statement(then_branch);
                self.code.emit(Asm::Goto(end), span, scheme);
                self.code.place(otherwise, span, scheme);
                self.statement(else_branch);
                self.code.place(end, span, scheme);
            }
            Stmt::While { condition, body } => self.while_loop(id, condition, &[body]),
            // compile(for i := a1 upto a2 do s) =
            //     compile(i := a1; while i <= a2 do { s; i := i + 1 })
            Stmt::For { start, condition, body, next } => {
                self.statement(start);
                self.while_loop(id, condition, &[body, next]);
            }
            // compile(break) = goto End, or return outside every loop
            Stmt::Break => match self.loop_ends.last() {
                Some(&end) => self.code.emit(Asm::Goto(end), span, Scheme::Break(Some(end))),
                None => self.code.emit(Asm::Return, span, Scheme::Break(None)),
            },
        });
    }

    /// `compile(while b do s) = Begin: compile(b, End); compile(s); goto Begin; End:`
    fn while_loop(&mut self, stmt: StmtId, condition: BExpId, body: &[StmtId]) {
        let span = self.program[stmt].span;
        let begin = self.code.fresh(LabelKind::LoopBegin);
        let end = self.code.fresh(LabelKind::LoopEnd);
        let scheme = Scheme::Loop { stmt, begin, end };
        self.code.place(begin, span, scheme);
        self.test(condition, end);
        self.loop_ends.push(end);
        self.sequence(body);
        self.loop_ends.pop();
        self.code.emit(Asm::Goto(begin), span, scheme);
        self.code.place(end, span, scheme);
    }

    fn sequence(&mut self, statements: &[StmtId]) {
        for &statement in statements {
            self.statement(statement);
        }
    }

    /// The whole condition of an `if` or a loop, which is a step of the interpreter too.
    fn test(&mut self, condition: BExpId, if_false: Label) {
        self.code.begins_statement = true;
        self.condition(condition, if_false);
        self.code.begins_statement = false;
    }

    fn call(&mut self, helper: Helper, span: Span, scheme: Scheme) {
        self.code.emit(Asm::Invokestatic(helper.within(self.class_name)), span, scheme);
    }
}
