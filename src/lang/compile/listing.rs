//! The text of `main` as it is emitted: its lines, and the reason for each.

use std::mem;
use std::rc::Rc;

use crate::jvm::number::Number;
use crate::jvm::opcode::{self, Arithmetic, Dispatch, Effect, Opcode, Sort};
use crate::jvm::{self, Instruction, MAIN_DESCRIPTOR, Method, Operand};
use crate::lang::ast::{AExpId, BExpId, Program, StmtId, Var};
use crate::lang::operators::{Comparison, Operator};
use crate::source::Span;

/// The equation by which a line is emitted, with what its letters stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    /// For a variable that may be read before it is assigned.
    StartAtZero(Var),
    Expression(AExpId),
    /// A comparison, or `false`.
    Test {
        condition: BExpId,
        if_false: Label,
    },
    /// One side of a chain of `||` but the last: `next` follows it, and `if_true` the chain.
    Or {
        chain: BExpId,
        side: BExpId,
        next: Label,
        if_true: Label,
        if_false: Label,
    },
    /// An assignment, a `read` or a `write`.
    Simple(StmtId),
    If {
        stmt: StmtId,
        otherwise: Option<Label>,
        end: Label,
    },
    /// A `while`, or the one that a `for` stands for.
    Loop {
        stmt: StmtId,
        begin: Label,
        end: Label,
    },
    /// With the end of the innermost loop, if there is one.
    Break(Option<Label>),
    /// A part of a conditional jump that has been lengthened.
    FarJump,
    End,
}

/// What a label is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LabelKind {
    OrNext,
    OrTrue,
    /// The end of an `if` that has no `else`.
    IfEnd,
    Else,
    IfElseEnd,
    LoopBegin,
    LoopEnd,
}

impl LabelKind {
    fn stem(self) -> &'static str {
        match self {
            LabelKind::OrNext => "Or_next",
            LabelKind::OrTrue => "Or_true",
            LabelKind::Else => "If_else",
            LabelKind::IfEnd | LabelKind::IfElseEnd => "If_end",
            LabelKind::LoopBegin => "Loop_begin",
            LabelKind::LoopEnd => "Loop_end",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub kind: LabelKind,
    number: u32,
}

impl Label {
    pub fn name(self) -> Rc<str> {
        format!("{}_{}", self.kind.stem(), self.number).into()
    }
}

/// The instructions that the scheme uses.
pub(super) enum Asm {
    Ldc(i32),
    LdcText(Rc<str>),
    Iload(Var),
    Istore(Var),
    Ineg,
    /// `iadd`, `isub`, `imul`, `idiv` or `irem`.
    Iop(Operator),
    IfIcmp(Comparison, Label),
    Goto(Label),
    Invokestatic(Operand),
    Return,
}

impl Asm {
    fn encoded(self) -> (&'static Opcode, Operand) {
        let with = Opcode::with;
        match self {
            Asm::Ldc(number) => (with(Effect::Push(None)), Operand::Number(Number::Int(number))),
            Asm::LdcText(text) => (with(Effect::Push(None)), Operand::Text(text)),
            Asm::Iload(variable) => (with(Effect::Load(Sort::Int, None)), slot(variable)),
            Asm::Istore(variable) => (with(Effect::Store(Sort::Int, None)), slot(variable)),
            Asm::Ineg => (with(Effect::Negate(Sort::Int)), Operand::None),
            Asm::Iop(operator) => (iop(operator), Operand::None),
            Asm::IfIcmp(comparison, to) => (if_icmp(comparison), Operand::Label(to.name())),
            Asm::Goto(to) => (with(Effect::Goto), Operand::Label(to.name())),
            Asm::Invokestatic(method) => (with(Effect::Invoke(Dispatch::Static)), method),
            Asm::Return => (with(Effect::Return(None)), Operand::None),
        }
    }
}

/// The instruction for an operator.
pub(crate) fn iop(operator: Operator) -> &'static Opcode {
    Opcode::with(Effect::Binary(Sort::Int, arithmetic(operator)))
}

fn arithmetic(operator: Operator) -> Arithmetic {
    match operator {
        Operator::Add => Arithmetic::Add,
        Operator::Sub => Arithmetic::Sub,
        Operator::Mul => Arithmetic::Mul,
        Operator::Div => Arithmetic::Div,
        Operator::Rem => Arithmetic::Rem,
    }
}

/// The instruction that jumps if the comparison holds.
pub(crate) fn if_icmp(comparison: Comparison) -> &'static Opcode {
    let test = match comparison {
        Comparison::Eq => opcode::Comparison::Eq,
        Comparison::Ne => opcode::Comparison::Ne,
        Comparison::Lt => opcode::Comparison::Lt,
        Comparison::Ge => opcode::Comparison::Ge,
        Comparison::Gt => opcode::Comparison::Gt,
        Comparison::Le => opcode::Comparison::Le,
    };
    Opcode::with(Effect::IfCompare(Sort::Int, test))
}

/// `E(x)`. Variables beyond the JVM's last slot make the method too large long before they matter.
fn slot(variable: Var) -> Operand {
    const LAST_SLOT: usize = u16::MAX as usize - 1;
    Operand::Slot(variable.index().min(LAST_SLOT) as u16)
}

pub(super) struct Listing {
    pub main: Method,
    /// For each line, label or instruction.
    pub schemes: Vec<Scheme>,
    /// Is the next instruction the first of a statement or a condition?
    pub begins_statement: bool,
    labels_made: u32,
}

impl Listing {
    pub fn new(program: &Program) -> Listing {
        let main = Method {
            name: "main".into(),
            descriptor: MAIN_DESCRIPTOR.into(),
            is_static: true,
            variables: (0..u16::MAX).zip(program.variables.iter().cloned()).collect(),
            ..Method::default()
        };
        Listing { main, schemes: Vec::new(), begins_statement: false, labels_made: 0 }
    }

    pub fn emit(&mut self, asm: Asm, span: Span, scheme: Scheme) {
        let (opcode, operand) = asm.encoded();
        let begins_statement = mem::take(&mut self.begins_statement);
        self.main.code.push(Instruction { opcode, operand, span, begins_statement });
        self.schemes.push(scheme);
    }

    /// A label that is unlike any other.
    pub fn fresh(&mut self, kind: LabelKind) -> Label {
        let number = self.labels_made;
        self.labels_made += 1;
        Label { kind, number }
    }

    pub fn place(&mut self, label: Label, span: Span, scheme: Scheme) {
        let at = self.main.code.len();
        self.main.labels.push(jvm::Label { name: label.name(), at, span });
        self.schemes.push(scheme);
    }
}
