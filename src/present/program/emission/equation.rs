//! The equations of the compiler's scheme, in general and with a program's own parts.

use crate::jvm::jasmin;
use crate::lang::ast::{AExp, AExpId, BExp, BExpId, Program, Stmt, StmtId, Var};
use crate::lang::compile::{Helper, Label, Scheme, if_icmp, iop};
use crate::lang::operators::Logic;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::program::expressions::{Form, Writer};
use crate::source::boundary;

/// A part of the program is mentioned in this many columns. The source has it in full.
const LONGEST_MENTION: usize = 34;
/// A string is cut after this many bytes.
pub(super) const LONGEST_TEXT: usize = 60;

/// One piece of the right side of an equation.
pub(super) enum Part {
    /// `compile(…)`, which other steps emit.
    Code(Line),
    /// A line that the equation emits itself, as it stands in the listing.
    Own(String),
}

pub(super) struct Equation {
    pub rule: String,
    pub left: Line,
    pub right: Vec<Part>,
}

pub(super) struct Equations<'a> {
    pub program: &'a Program,
    pub class: &'a str,
    pub glyphs: Glyphs,
}

fn equation(rule: impl Into<String>, left: Line, right: Vec<Part>) -> Equation {
    Equation { rule: rule.into(), left, right }
}

fn compile(what: Line) -> Line {
    styled![Plain "compile("].then(what).and(Role::Plain, ")")
}

fn compile_test(condition: Line, if_false: Label) -> Line {
    compile(condition.and(Role::Plain, format!(", {}", if_false.name())))
}

fn place(label: Label) -> Part {
    Part::Own(format!("{}:", label.name()))
}

fn goto(label: Label) -> Part {
    Part::Own(format!("goto {}", label.name()))
}

fn store(variable: Var) -> Part {
    Part::Own(format!("istore {}", variable.index()))
}

impl Equations<'_> {
    /// `None` for a line that stands for no part of the program.
    pub fn of(&self, scheme: Scheme) -> Option<Equation> {
        Some(match scheme {
            Scheme::StartAtZero(variable) => equation(
                "start(var) = ldc 0 ++ istore slot(var)",
                styled![Plain "start(", Name self.program[variable], Plain ")"],
                vec![Part::Own("ldc 0".into()), store(variable)],
            ),
            Scheme::Expression(id) => self.of_expression(id),
            Scheme::Test { condition, if_false } => self.of_test(condition, if_false),
            Scheme::Or { chain, side, next, if_true, if_false } => equation(
                "compile(cond1 || cond2, Label) = compile(cond1, Next) ++ goto True ++ Next: \
                 ++ compile(cond2, Label) ++ True:",
                compile_test(self.sides(chain, side, 0), if_false),
                vec![
                    Part::Code(compile_test(self.condition(side), next)),
                    goto(if_true),
                    place(next),
                    Part::Code(compile_test(self.sides(chain, side, 1), if_false)),
                    place(if_true),
                ],
            ),
            Scheme::Simple(id) => self.of_simple(id),
            Scheme::If { stmt, otherwise, end } => self.of_if(stmt, otherwise, end),
            Scheme::Loop { stmt, begin, end } => self.of_loop(stmt, begin, end),
            Scheme::Break(Some(end)) => equation(
                "compile(break) = goto End,  where End ends the innermost loop",
                compile(styled![Keyword "break"]),
                vec![goto(end)],
            ),
            Scheme::Break(None) => equation(
                "compile(break) = return,  outside every loop",
                compile(styled![Keyword "break"]),
                vec![Part::Own("return".into())],
            ),
            Scheme::End => equation(
                "main = compile(the program's statements) ++ return",
                styled![Plain "main"],
                vec![Part::Code(styled![Plain "the lines so far"]), Part::Own("return".into())],
            ),
            Scheme::FarJump => return None,
        })
    }

    fn of_expression(&self, id: AExpId) -> Equation {
        let left = compile(self.expression(id));
        let code = |operand| Part::Code(compile(self.expression(operand)));
        match self.program[id].kind {
            AExp::Num(number) => equation(
                "compile(number) = ldc number",
                left,
                vec![Part::Own(format!("ldc {number}"))],
            ),
            AExp::Var(variable) => {
                let load = Part::Own(format!("iload {}", variable.index()));
                equation("compile(var) = iload slot(var)", left, vec![load])
            }
            AExp::Neg(operand) => {
                let right = vec![code(operand), Part::Own("ineg".into())];
                equation("compile(-expr) = compile(expr) ++ ineg", left, right)
            }
            AExp::Binary(operator, first, second) => {
                let sign = operator.sign();
                let name = iop(operator).name;
                equation(
                    format!(
                        "compile(expr1 {sign} expr2) = compile(expr1) ++ compile(expr2) ++ {name}"
                    ),
                    left,
                    vec![code(first), code(second), Part::Own(name.into())],
                )
            }
        }
    }

    fn of_test(&self, id: BExpId, if_false: Label) -> Equation {
        let left = compile_test(self.condition(id), if_false);
        let BExp::Compare(comparison, first, second) = self.program[id].kind else {
            return equation("compile(false, Label) = goto Label", left, vec![goto(if_false)]);
        };
        let sign = comparison.sign();
        let jump = if_icmp(comparison.opposite()).name;
        let code = |operand| Part::Code(compile(self.expression(operand)));
        equation(
            format!(
                "compile(expr1 {sign} expr2, Label) = compile(expr1) ++ compile(expr2) ++ {jump} Label"
            ),
            left,
            vec![code(first), code(second), Part::Own(format!("{jump} {}", if_false.name()))],
        )
    }

    fn of_simple(&self, id: StmtId) -> Equation {
        let left = compile(self.statement(id));
        let code = |value| Part::Code(compile(self.expression(value)));
        let call = |helper: Helper| {
            let (name, descriptor) = helper.signature();
            Part::Own(format!("invokestatic {}/{name}{descriptor}", self.class))
        };
        match self.program[id].kind {
            Stmt::Assign { variable, value, .. } => equation(
                "compile(var := expr) = compile(expr) ++ istore slot(var)",
                left,
                vec![code(value), store(variable)],
            ),
            Stmt::Read(variable) => equation(
                "compile(read var) = invokestatic read ++ istore slot(var)",
                left,
                vec![call(Helper::Read), store(variable)],
            ),
            Stmt::Write(value) => equation(
                "compile(write expr) = compile(expr) ++ invokestatic write",
                left,
                vec![code(value), call(Helper::Write)],
            ),
            Stmt::WriteText(text) => equation(
                "compile(write text) = ldc text ++ invokestatic writes",
                left,
                vec![
                    Part::Own(format!("ldc {}", quoted(&self.program[text]))),
                    call(Helper::WriteText),
                ],
            ),
            _ => unreachable!("the other statements have schemes of their own"),
        }
    }

    fn of_if(&self, id: StmtId, otherwise: Option<Label>, end: Label) -> Equation {
        let Stmt::If { condition, then_branch, else_branch } = self.program[id].kind else {
            unreachable!("the scheme of an `if` names one")
        };
        let left = compile(self.statement(id));
        let test = Part::Code(compile_test(self.condition(condition), otherwise.unwrap_or(end)));
        let code = |branch| Part::Code(compile(self.statement(branch)));
        match otherwise.zip(else_branch) {
            None => equation(
                "compile(if cond then stmt) = compile(cond, End) ++ compile(stmt) ++ End:",
                left,
                vec![test, code(then_branch), place(end)],
            ),
            Some((otherwise, else_branch)) => equation(
                "compile(if cond then stmt1 else stmt2) = compile(cond, Else) ++ compile(stmt1) \
                 ++ goto End ++ Else: ++ compile(stmt2) ++ End:",
                left,
                vec![
                    test,
                    code(then_branch),
                    goto(end),
                    place(otherwise),
                    code(else_branch),
                    place(end),
                ],
            ),
        }
    }

    fn of_loop(&self, id: StmtId, begin: Label, end: Label) -> Equation {
        let (condition, body) = match self.program[id].kind {
            Stmt::While { condition, body } => (condition, self.statement(body)),
            Stmt::For { condition, next, .. } => (
                condition,
                styled![Plain "{ …; "].then(self.statement(next)).and(Role::Plain, " }"),
            ),
            _ => unreachable!("the scheme of a loop names one"),
        };
        let test = self.condition(condition);
        equation(
            "compile(while cond do stmt) = Begin: ++ compile(cond, End) ++ compile(stmt) \
             ++ goto Begin ++ End:",
            compile(
                styled![Keyword "while "]
                    .then(test.clone())
                    .then(styled![Keyword " do ", Plain "…"]),
            ),
            vec![
                place(begin),
                Part::Code(compile_test(test, end)),
                Part::Code(compile(body)),
                goto(begin),
                place(end),
            ],
        )
    }

    fn mention(&self, line: Line) -> Line {
        line.shortened(LONGEST_MENTION, self.glyphs)
    }

    fn expression(&self, id: AExpId) -> Line {
        self.mention(Writer::new(self.program, Form::AsWritten).expression(id))
    }

    fn condition(&self, id: BExpId) -> Line {
        self.mention(Writer::new(self.program, Form::AsWritten).condition(id))
    }

    /// The sides of a chain of `||` from `side` on, less the first `skipped` of those.
    fn sides(&self, chain: BExpId, side: BExpId, skipped: usize) -> Line {
        let sides = self.program.operands(chain, Logic::Or).into_iter();
        let rest = sides.skip_while(|&own| own != side).skip(skipped).take(LONGEST_MENTION);
        self.mention(Line::joined(rest.map(|own| self.condition(own)), " || "))
    }

    /// Without the statements within it.
    fn statement(&self, id: StmtId) -> Line {
        let name = |variable: Var| styled![Name self.program[variable]];
        let keyword = |word: &str| styled![Keyword word];
        let headed = |word: &str, rest: &str| keyword(word).and(Role::Plain, rest);
        self.mention(match self.program[id].kind {
            Stmt::Skip => keyword("skip"),
            Stmt::Break => keyword("break"),
            Stmt::Block(_) => styled![Plain "{ … }"],
            Stmt::Assign { variable, value, .. } => {
                name(variable).and(Role::Operator, " := ").then(self.expression(value))
            }
            Stmt::Read(variable) => keyword("read ").then(name(variable)),
            Stmt::Write(value) => keyword("write ").then(self.expression(value)),
            Stmt::WriteText(text) => {
                keyword("write ").and(Role::Literal, quoted(&self.program[text]))
            }
            Stmt::If { condition, .. } => {
                keyword("if ").then(self.condition(condition)).then(headed(" then", " …"))
            }
            Stmt::While { condition, .. } => {
                keyword("while ").then(self.condition(condition)).then(headed(" do", " …"))
            }
            Stmt::For { .. } => headed("for", " …"),
        })
    }
}

/// A string as the listing has it.
pub(super) fn quoted(text: &str) -> String {
    let shown = &text[..boundary(text, LONGEST_TEXT)];
    let more = if shown.len() < text.len() { "…" } else { "" };
    jasmin::quoted(shown) + more
}
