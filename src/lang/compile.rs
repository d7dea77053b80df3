//! The code generator. It follows the course's scheme and optimises nothing, so that students
//! can lay their own compiler's listing beside it.

#[cfg(test)]
mod tests;

use std::rc::Rc;

use indexmap::IndexMap;

use super::Newline;
use super::assigned::doubtful_reads;
use super::ast::*;
use crate::jvm::layout::{Pool, PoolOrder, opposite};
use crate::jvm::machine::Jvm;
use crate::jvm::opcode::{Dispatch, Effect, Opcode, Sort, Takes, Unary};
use crate::jvm::{
    Class, Instruction, Label, Line, MAIN_DESCRIPTOR, Member, Method, Operand, jasmin, verify,
};
use crate::recursion::deeper;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits};

/// The equation of the scheme by which a line is emitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    StartAtZero,
    Number,
    Variable,
    Negate,
    Binary,
    Compare(Comparison),
    False,
    Or,
    Assign,
    Read,
    Write,
    WriteText,
    If,
    IfElse,
    Loop,
    ForStart,
    ForNext,
    Break,
    FarJump,
    End,
}

pub(crate) struct Compiled {
    /// `main` is the last method.
    pub class: Rc<Class>,
    /// For each line of `main`, label or instruction.
    pub schemes: Vec<Scheme>,
    pub warnings: Vec<Problem>,
    /// Why the class cannot be used. The listing is whole even so.
    pub refusal: Option<Problem>,
}

impl Compiled {
    pub fn main(&self) -> &Method {
        &self.class.methods[self.class.methods.len() - 1]
    }

    pub fn machine(&self, source: &Source) -> Result<Jvm> {
        self.refusal.clone().map_or(Ok(()), Err)?;
        Ok(Jvm::new(self.class.clone(), verify::verify(&self.class, source)?))
    }
}

pub(crate) fn compile(
    program: &Program,
    source: &Rc<Source>,
    class_name: &str,
    newline: Newline,
) -> Compiled {
    let mut generator = Generator::new(program, class_name);
    let mut doubtful: IndexMap<Var, Span> = IndexMap::new();
    for (variable, read) in doubtful_reads(program) {
        doubtful.entry(variable).or_insert(program[read].span);
    }
    let mut warnings = Vec::new();
    for (&variable, &span) in &doubtful {
        let message = format!(
            "{} is assigned on only some paths to here, so the compiled program starts it at 0",
            cite(&program[variable])
        );
        warnings.push(
            Problem::warning(span, message)
                .hint("the interpreter stops with an error on the other paths")
                .within(source),
        );
        generator.emit(Effect::Push(None), Operand::Int(0), span, Scheme::StartAtZero);
        generator.emit(Effect::Store(Sort::Int, None), slot(variable), span, Scheme::StartAtZero);
    }
    generator.statement(program.root());
    generator.emit(
        Effect::Return(None),
        Operand::None,
        Span::at(program[program.root()].span.end()),
        Scheme::End,
    );

    let mut class =
        Class { name: class_name.into(), methods: helpers(newline.ends_lines(program)) };
    let mut schemes = generator.schemes;
    class.methods.push(generator.main);
    let refusal = never_assigned(program)
        .map_or_else(|| finish(&mut class, &mut schemes, source).err(), Some);
    warnings.retain(|_| refusal.is_none());
    Compiled {
        class: Rc::new(class),
        schemes,
        warnings,
        refusal: refusal.map(|problem| problem.within(source)),
    }
}

fn never_assigned(program: &Program) -> Option<Problem> {
    let mut assigned = vec![false; program.variables.len()];
    for stmt in &program.stmts {
        if let Stmt::Assign(variable, ..) | Stmt::Read(variable) = stmt.kind {
            assigned[variable.index()] = true;
        }
    }
    program.aexps.iter().find_map(|node| match node.kind {
        AExp::Var(variable) if !assigned[variable.index()] => Some(Problem::at(
            node.span,
            format!("the variable {} is read, but assigned nowhere", cite(&program[variable])),
        )),
        _ => None,
    })
}

fn helpers(ends_lines: bool) -> Vec<Method> {
    let text = include_str!("helpers.j");
    let text = if ends_lines { text.into() } else { text.replacen("/println", "/print", 2) };
    let mut methods = jasmin::read(&text).expect("the built-in helpers are well formed").methods;
    for method in &mut methods {
        method.span = Span::default();
        method.code.iter_mut().for_each(|instruction| instruction.span = Span::default());
        method.labels.iter_mut().for_each(|label| label.span = Span::default());
    }
    methods
}

/// Lengthens far jumps, refuses what does not fit a class file, and works out the limits.
fn finish(class: &mut Class, schemes: &mut Vec<Scheme>, source: &Source) -> Result<()> {
    let (pool, main) = (Pool::of(class), class.methods.len() - 1);
    while class.methods[main].code.len() <= limits::METHOD_SIZE.most {
        let far = pool.far_jumps(&class.methods[main]);
        if far.is_empty() {
            break;
        }
        lengthen(&mut class.methods[main], schemes, &far);
    }
    pool.check(class, PoolOrder::Any)?;
    for index in 0..class.methods.len() {
        (class.methods[index].stack, class.methods[index].locals) = (usize::MAX, usize::MAX);
        let typing = verify::check(class, &class.methods[index], source)?;
        (class.methods[index].stack, class.methods[index].locals) =
            (typing.deepest, typing.slots.last().map_or(0, |&last| last as usize + 1));
    }
    Ok(())
}

/// A far `goto` becomes `goto_w`. A far condition is turned round, to jump over a `goto_w`.
fn lengthen(method: &mut Method, schemes: &mut Vec<Scheme>, far: &[usize]) {
    let old = std::mem::take(method);
    *method = Method { code: Vec::new(), labels: Vec::new(), ..old.clone() };
    let goto_w = Opcode::named("goto_w")
        .filter(|opcode| opcode.takes == Takes::WideLabel)
        .expect("goto_w is in the table");
    for (line, scheme) in old.lines().zip(std::mem::take(schemes)) {
        schemes.push(scheme);
        match line {
            Line::Label(label) => {
                method.labels.push(Label { at: method.code.len(), ..old.labels[label].clone() })
            }
            Line::Instruction(index) if far.binary_search(&index).is_err() => {
                method.code.push(old.code[index].clone())
            }
            Line::Instruction(index) => {
                let jump = Instruction { opcode: goto_w, ..old.code[index].clone() };
                let Some(turned) = opposite(old.code[index].opcode) else {
                    method.code.push(jump);
                    continue;
                };
                let (name, span): (Rc<str>, _) =
                    (format!("Near_{}", old.labels.len() + method.labels.len()).into(), jump.span);
                method.code.extend([
                    Instruction {
                        opcode: turned,
                        operand: Operand::Label(name.clone()),
                        ..jump.clone()
                    },
                    jump,
                ]);
                method.labels.push(Label { name, at: method.code.len(), span });
                schemes.pop();
                schemes.extend([Scheme::FarJump; 3]);
            }
        }
    }
}

/// Variables beyond the JVM's last slot make the method too large long before they matter.
fn slot(variable: Var) -> Operand {
    Operand::Slot(variable.0.min(65_534) as u16)
}

struct Generator<'a> {
    program: &'a Program,
    main: Method,
    schemes: Vec<Scheme>,
    /// `write`, `writes` and `read`.
    helpers: [Operand; 3],
    labels: usize,
    loop_ends: Vec<Rc<str>>,
    begins_statement: bool,
}

impl<'a> Generator<'a> {
    fn new(program: &'a Program, class: &str) -> Generator<'a> {
        let helper = |(name, descriptor): (&str, &str)| {
            Operand::Method(Rc::new(Member {
                class: class.into(),
                name: name.into(),
                descriptor: descriptor.into(),
            }))
        };
        let variables = (0..u16::MAX).zip(program.variables.iter().cloned()).collect();
        Generator {
            program,
            main: Method {
                name: "main".into(),
                descriptor: MAIN_DESCRIPTOR.into(),
                is_static: true,
                variables,
                ..Method::default()
            },
            schemes: Vec::new(),
            helpers: [("write", "(I)V"), ("writes", "(Ljava/lang/String;)V"), ("read", "()I")]
                .map(helper),
            labels: 0,
            loop_ends: Vec::new(),
            begins_statement: false,
        }
    }

    fn emit(&mut self, effect: Effect, operand: Operand, span: Span, scheme: Scheme) {
        let opcode = Opcode::with(effect);
        self.main.code.push(Instruction {
            opcode,
            operand,
            span,
            begins_statement: std::mem::take(&mut self.begins_statement),
        });
        self.schemes.push(scheme);
    }

    fn fresh(&mut self, stem: &str) -> Rc<str> {
        self.labels += 1;
        format!("{stem}_{}", self.labels - 1).into()
    }

    fn label(&mut self, name: Rc<str>, span: Span, scheme: Scheme) {
        self.main.labels.push(Label { name, at: self.main.code.len(), span });
        self.schemes.push(scheme);
    }

    fn goto(&mut self, label: &Rc<str>, span: Span, scheme: Scheme) {
        self.emit(Effect::Goto, Operand::Label(label.clone()), span, scheme);
    }

    fn expression(&mut self, root: AExpId) {
        for Node { kind, span } in
            self.program.postfix(root).into_iter().map(|node| &self.program[node])
        {
            match *kind {
                AExp::Num(number) => {
                    self.emit(Effect::Push(None), Operand::Int(number), *span, Scheme::Number)
                }
                AExp::Var(variable) => self.emit(
                    Effect::Load(Sort::Int, None),
                    slot(variable),
                    *span,
                    Scheme::Variable,
                ),
                AExp::Neg(_) => {
                    self.emit(Effect::Unary(Unary::Negate), Operand::None, *span, Scheme::Negate)
                }
                AExp::Binary(operator, ..) => {
                    self.emit(Effect::Binary(operator), Operand::None, *span, Scheme::Binary)
                }
            }
        }
    }

    /// Jumps to `otherwise` if the condition is false, and else goes on.
    fn condition(&mut self, id: BExpId, otherwise: &Rc<str>) {
        let span = self.program[id].span;
        deeper(|| match self.program[id].kind {
            BExp::Const(true) => {}
            BExp::Const(false) => self.goto(otherwise, span, Scheme::False),
            BExp::Compare(comparison, left, right) => {
                self.expression(left);
                self.expression(right);
                self.emit(
                    Effect::IfCompare(Sort::Int, comparison.opposite()),
                    Operand::Label(otherwise.clone()),
                    span,
                    Scheme::Compare(comparison),
                );
            }
            BExp::Logic(Logic::And, ..) => self
                .program
                .operands(id, Logic::And)
                .into_iter()
                .for_each(|operand| self.condition(operand, otherwise)),
            BExp::Logic(Logic::Or, ..) if !self.program.has_code(id) => {}
            BExp::Logic(Logic::Or, _, last) => {
                let holds = self.fresh("Or_true");
                for operand in self
                    .program
                    .operands(id, Logic::Or)
                    .into_iter()
                    .filter(|&operand| operand != last)
                {
                    let next = self.fresh("Or_next");
                    self.condition(operand, &next);
                    self.goto(&holds, span, Scheme::Or);
                    self.label(next, span, Scheme::Or);
                }
                self.condition(last, otherwise);
                self.label(holds, span, Scheme::Or);
            }
        })
    }

    fn test(&mut self, condition: BExpId, otherwise: &Rc<str>) {
        self.begins_statement = true;
        self.condition(condition, otherwise);
        self.begins_statement = false;
    }

    fn statement(&mut self, id: StmtId) {
        let Node { ref kind, span } = self.program[id];
        self.begins_statement = matches!(
            kind,
            Stmt::Break | Stmt::Assign(..) | Stmt::Read(_) | Stmt::Write(_) | Stmt::WriteText(_)
        );
        let [write, writes, read] = self.helpers.clone();
        deeper(|| match *kind {
            Stmt::Skip => {}
            Stmt::Block(ref statements) => {
                statements.iter().for_each(|&statement| self.statement(statement))
            }
            Stmt::Break => match self.loop_ends.last().cloned() {
                Some(end) => self.goto(&end, span, Scheme::Break),
                None => self.emit(Effect::Return(None), Operand::None, span, Scheme::Break),
            },
            Stmt::Assign(variable, value, written) => {
                let first = self.schemes.len();
                self.expression(value);
                let scheme =
                    if written == Written::ForStart { Scheme::ForStart } else { Scheme::Assign };
                self.emit(Effect::Store(Sort::Int, None), slot(variable), span, scheme);
                if written == Written::ForNext {
                    self.schemes[first..].fill(Scheme::ForNext);
                }
            }
            Stmt::Read(variable) => {
                self.emit(Effect::Invoke(Dispatch::Static), read, span, Scheme::Read);
                self.emit(Effect::Store(Sort::Int, None), slot(variable), span, Scheme::Read);
            }
            Stmt::Write(value) => {
                self.expression(value);
                self.emit(Effect::Invoke(Dispatch::Static), write, span, Scheme::Write);
            }
            Stmt::WriteText(text) => {
                self.emit(
                    Effect::Push(None),
                    Operand::Text(self.program.texts[text as usize].clone()),
                    span,
                    Scheme::WriteText,
                );
                self.emit(Effect::Invoke(Dispatch::Static), writes, span, Scheme::WriteText);
            }
            Stmt::If(condition, then, otherwise) => self.branch(condition, then, otherwise, span),
            Stmt::While(condition, body) => self.repeat(condition, &[body], span),
            Stmt::For { start, test, body, next } => {
                self.statement(start);
                self.repeat(test, &[body, next], span);
            }
        })
    }

    fn branch(&mut self, condition: BExpId, then: StmtId, otherwise: Option<StmtId>, span: Span) {
        let (otherwise, end) =
            (otherwise.map(|otherwise| (otherwise, self.fresh("If_else"))), self.fresh("If_end"));
        self.test(condition, otherwise.as_ref().map_or(&end, |(_, label)| label));
        self.statement(then);
        let Some((otherwise, label)) = otherwise else { return self.label(end, span, Scheme::If) };
        self.goto(&end, span, Scheme::IfElse);
        self.label(label, span, Scheme::IfElse);
        self.statement(otherwise);
        self.label(end, span, Scheme::IfElse);
    }

    fn repeat(&mut self, condition: BExpId, body: &[StmtId], span: Span) {
        let (begin, end) = (self.fresh("Loop_begin"), self.fresh("Loop_end"));
        self.label(begin.clone(), span, Scheme::Loop);
        self.test(condition, &end);
        self.loop_ends.push(end.clone());
        body.iter().for_each(|&statement| self.statement(statement));
        self.loop_ends.pop();
        self.goto(&begin, span, Scheme::Loop);
        self.label(end, span, Scheme::Loop);
    }
}
