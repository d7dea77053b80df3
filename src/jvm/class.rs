//! A class as an assembler sees it: methods, each a row of instructions with labels among them.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::library::Builtin;
use super::opcode::{Dispatch, Effect, Opcode};
use super::types::Signature;
use crate::source::escape::cite;
use crate::source::{Problem, Span};
use crate::spelling::closest;

pub(crate) const MAIN_DESCRIPTOR: &str = "([Ljava/lang/String;)V";

#[derive(Clone, Debug, Default)]
pub(crate) struct Class {
    pub name: String,
    pub methods: Vec<Method>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Method {
    pub name: String,
    /// The types of its parameters and result, as in `(II)V`.
    pub descriptor: String,
    pub is_static: bool,
    /// `.limit stack`.
    pub stack: usize,
    /// `.limit locals`.
    pub locals: usize,
    pub code: Vec<Instruction>,
    /// In order of place.
    pub labels: Vec<Label>,
    /// The names of those locals that have one, by slot.
    pub variables: BTreeMap<u16, String>,
    pub span: Span,
    /// The first thing in it that the JVM has and this machine lacks.
    pub unsupported: Option<Problem>,
}

#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub opcode: &'static Opcode,
    pub operand: Operand,
    /// The text that it was read or compiled from. Empty if the user wrote none.
    pub span: Span,
    /// Has a compiler marked it as the first of a statement? The machine's clock counts these.
    pub begins_statement: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    None,
    Int(i32),
    Text(Rc<str>),
    Slot(u16),
    /// A slot, and what to add to it.
    Increment(u16, i16),
    Label(Rc<str>),
    Field(Rc<Member>),
    Method(Rc<Member>),
    IntArray,
}

/// A field or a method of some class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub class: String,
    pub name: String,
    pub descriptor: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub name: Rc<str>,
    /// The index of the instruction after it.
    pub at: usize,
    pub span: Span,
}

/// A line of a method's text, by its index among the labels or in the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Line {
    Label(usize),
    Instruction(usize),
}

/// How many values an instruction takes from the stack, and how many it leaves there.
#[derive(Clone, Copy)]
pub(crate) struct Arity {
    pub pops: usize,
    pub pushes: usize,
}

impl Instruction {
    /// That of a call counts the result, which comes when the method returns.
    pub fn arity(&self) -> Arity {
        let (pops, pushes) = match self.opcode.effect {
            Effect::Increment | Effect::Goto | Effect::Return(None) => (0, 0),
            Effect::Push(_) | Effect::PushNull | Effect::Load(..) | Effect::GetStatic => (0, 1),
            Effect::Store(..) | Effect::IfZero(..) | Effect::Return(Some(_)) => (1, 0),
            Effect::Unary(_) | Effect::NewArray | Effect::ArrayLength => (1, 1),
            Effect::IfCompare(..) => (2, 0),
            Effect::Binary(_) | Effect::ArrayLoad => (2, 1),
            Effect::ArrayStore => (3, 0),
            Effect::Shuffle(taken, order) => (taken.into(), order.len()),
            Effect::Invoke(dispatch) => {
                let signature = self.callee().and_then(|callee| Signature::of(&callee.descriptor));
                let Signature { parameters, result } = signature.unwrap_or_default();
                let receivers = usize::from(dispatch == Dispatch::Virtual);
                (receivers + parameters.len(), usize::from(result.is_some()))
            }
        };
        Arity { pops, pushes }
    }

    /// The method that it calls.
    pub fn callee(&self) -> Option<&Member> {
        if let Operand::Method(callee) = &self.operand { Some(callee) } else { None }
    }

    /// The method of Java's library that it calls.
    pub fn builtin(&self) -> Option<Builtin> {
        Builtin::of(self.callee()?)
    }

    /// The local variable that it reads or writes.
    pub fn slot(&self) -> Option<u16> {
        match self.operand {
            Operand::Slot(slot) | Operand::Increment(slot, _) => Some(slot),
            _ => self.opcode.implied_slot(),
        }
    }
}

impl Method {
    pub fn is_main(&self) -> bool {
        self.is_static && self.name == "main" && self.descriptor == MAIN_DESCRIPTOR
    }

    pub fn is_constructor(&self) -> bool {
        self.name == "<init>"
    }

    /// Has a compiler added it, so that no text of the user's stands for it?
    pub fn is_helper(&self) -> bool {
        self.span.is_empty() && !self.is_main()
    }

    /// Labels and instructions in the order in which they are written.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        let mut label = 0;
        let mut instruction = 0;
        std::iter::from_fn(move || {
            if self.labels.get(label).is_some_and(|next| next.at == instruction) {
                label += 1;
                Some(Line::Label(label - 1))
            } else if instruction < self.code.len() {
                instruction += 1;
                Some(Line::Instruction(instruction - 1))
            } else {
                None
            }
        })
    }

    /// For each instruction, the index of the one that it may jump to.
    pub fn targets(&self) -> Vec<Option<usize>> {
        let places: FxHashMap<&str, usize> =
            self.labels.iter().map(|label| (&*label.name, label.at)).collect();
        let target = |instruction: &Instruction| match &instruction.operand {
            Operand::Label(name) => places.get(&**name).copied(),
            _ => None,
        };
        self.code.iter().map(target).collect()
    }
}

impl Class {
    /// The index of the method that a call names, if it is one of this class.
    pub fn method_for(&self, callee: &Member) -> Option<usize> {
        if callee.class != self.name {
            return None;
        }
        self.method_named(&callee.name, &callee.descriptor)
    }

    pub(super) fn method_named(&self, name: &str, descriptor: &str) -> Option<usize> {
        self.methods
            .iter()
            .position(|method| method.name == name && method.descriptor == descriptor)
    }

    /// The error for a call that [`Class::method_for`] finds no method for.
    pub(super) fn missing_method(&self, callee: &Member) -> Problem {
        if callee.class != self.name {
            return Problem::new(format!("there is no class {}", cite(&callee.class)))
                .hint(format!("this class is called {}", cite(&self.name)));
        }
        let wanted = format!("{}{}", callee.name, callee.descriptor);
        let written = |method: &Method| format!("{}{}", method.name, method.descriptor);
        let known: Vec<String> = self.methods.iter().map(written).collect();
        let problem = Problem::new(format!("this class has no method {}", cite(&wanted)));
        match closest(&wanted, known.iter().map(String::as_str)) {
            Some(similar) => problem.hint(format!("did you mean `{similar}`?")),
            None => problem,
        }
    }
}
