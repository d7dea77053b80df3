//! The integer part of the Java virtual machine: its instructions, their text, a verifier and a machine.

pub(crate) mod jasmin;
pub(crate) mod krakatau;
pub(crate) mod layout;
pub(crate) mod machine;
pub(crate) mod opcode;
pub(crate) mod types;
pub(crate) mod verify;

#[cfg(test)]
pub(crate) mod oracle;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::Span;
use opcode::Opcode;

/// A field or a method of some class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub class: String,
    pub name: String,
    pub descriptor: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    None,
    Int(i32),
    Text(Rc<str>),
    Slot(u16),
    Increment(u16, i16),
    Label(Rc<str>),
    Field(Rc<Member>),
    Method(Rc<Member>),
    IntArray,
}

#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub opcode: &'static Opcode,
    pub operand: Operand,
    /// The line of a `.j` file, or the piece of a WHILE program, that it comes from.
    pub span: Span,
    /// Is it the first of a WHILE statement or condition?
    pub begins_statement: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub name: Rc<str>,
    /// The index of the instruction after it.
    pub at: usize,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Method {
    pub name: String,
    pub descriptor: String,
    pub is_static: bool,
    /// `.limit stack` and `.limit locals`.
    pub stack: usize,
    pub locals: usize,
    pub code: Vec<Instruction>,
    /// In order of place.
    pub labels: Vec<Label>,
    pub variables: BTreeMap<u16, String>,
    pub span: Span,
    /// The first thing in it that the JVM has and this machine lacks.
    pub unsupported: Option<crate::source::Problem>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Class {
    pub name: String,
    pub methods: Vec<Method>,
}

pub(crate) const MAIN_DESCRIPTOR: &str = "([Ljava/lang/String;)V";

/// A line of a method's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Line {
    Label(usize),
    Instruction(usize),
}

impl Instruction {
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

    /// Labels and instructions in the order in which they are written.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        let (mut label, mut instruction) = (0, 0);
        std::iter::from_fn(move || {
            if self.labels.get(label).is_some_and(|next| next.at == instruction) {
                label += 1;
                return Some(Line::Label(label - 1));
            }
            instruction += 1;
            (instruction <= self.code.len()).then_some(Line::Instruction(instruction - 1))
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
    pub fn method_for(&self, called: &Member) -> Option<usize> {
        let own = Some(&self.methods).filter(|_| called.class == self.name)?;
        own.iter()
            .position(|method| method.name == called.name && method.descriptor == called.descriptor)
    }
}
