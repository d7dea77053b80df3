//! A class as an assembler sees it: fields, and methods that are each a row of instructions with
//! labels among them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::descriptor::{Declared, Signature};
use super::instruction::{CONSTRUCTOR, Instruction, Operand};
use super::types::Type;
use crate::source::{Problem, Span};

pub(crate) const MAIN_DESCRIPTOR: &str = "([Ljava/lang/String;)V";

#[derive(Clone, Debug, Default)]
pub(crate) struct Class {
    pub name: String,
    /// `None` stands for `Object`.
    pub parent: Option<String>,
    pub interfaces: Vec<String>,
    pub kind: Kind,
    pub fields: Vec<Field>,
    pub methods: Vec<Method>,
    /// The name of the file that it was compiled from.
    pub source_file: Option<String>,
    pub span: Span,
    /// About what the real tools would say to its text.
    pub warnings: Vec<Problem>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Concrete,
    Abstract,
    Interface,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub name: String,
    pub declared: Declared,
    pub is_static: bool,
    /// A number or a string.
    pub first_value: Option<Operand>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Method {
    pub name: String,
    /// The types of its parameters and result, as in `(II)V`.
    pub descriptor: String,
    pub is_static: bool,
    pub is_private: bool,
    /// Is it abstract or native, and so without code?
    pub is_abstract: bool,
    /// `.limit stack`.
    pub stack: usize,
    /// `.limit locals`.
    pub locals: usize,
    pub code: Vec<Instruction>,
    /// In order of place.
    pub labels: Vec<Label>,
    /// In the order in which they are tried.
    pub handlers: Vec<Handler>,
    /// The names of those locals that have one, by slot.
    pub variables: BTreeMap<u16, String>,
    /// More names, each for a part of the code.
    pub scopes: Vec<Scope>,
    /// Lines of the class's source file, counted from 1, by the instruction that each begins at.
    pub source_lines: BTreeMap<usize, usize>,
    pub span: Span,
}

/// A slot may hold one variable after another.
#[derive(Clone, Debug)]
pub(crate) struct Scope {
    pub slot: u16,
    pub name: String,
    pub instructions: Range<usize>,
}

/// A `.catch` line.
#[derive(Clone, Debug)]
pub(crate) struct Handler {
    pub class: Rc<str>,
    /// It guards the instructions from this label to just before `to`.
    pub from: Label,
    pub to: Label,
    pub using: Label,
    pub span: Span,
}

impl Handler {
    pub fn guards(&self, index: usize) -> bool {
        (self.from.at..self.to.at).contains(&index)
    }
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

impl Method {
    pub fn is_main(&self) -> bool {
        self.is_static
            && !self.is_abstract
            && self.name == "main"
            && self.descriptor == MAIN_DESCRIPTOR
    }

    pub fn is_constructor(&self) -> bool {
        self.name == CONSTRUCTOR
    }

    /// Is it run once, when its class is first used?
    pub fn is_initialiser(&self) -> bool {
        self.name == "<clinit>" && self.descriptor == "()V" && !self.is_abstract
    }

    /// Can a call come to it by the class of an object?
    pub fn is_virtual(&self) -> bool {
        !self.is_static && !self.is_private && !self.is_abstract
    }

    pub fn signature(&self) -> Signature {
        Signature::known(&self.descriptor)
    }

    /// The locals that a call fills, with `this` and the arguments.
    pub fn argument_slots(&self) -> usize {
        usize::from(!self.is_static) + self.signature().parameter_slots()
    }

    /// The types in those locals, for a method of this class.
    pub fn argument_types(&self, class: &str) -> Vec<Type> {
        let mut types = Vec::new();
        if self.is_constructor() {
            types.push(Type::Raw { class: class.into(), made_at: None });
        } else if !self.is_static {
            types.push(Type::class(class));
        }
        types.extend(self.signature().parameters.iter().map(Type::from).flat_map(Type::in_slots));
        types
    }

    /// The name of a local just before the instruction with this index.
    pub fn variable(&self, slot: u16, index: usize) -> Option<&str> {
        let scope =
            self.scopes.iter().find(|own| own.slot == slot && own.instructions.contains(&index));
        scope.map(|own| &own.name).or(self.variables.get(&slot)).map(String::as_str)
    }

    /// That of the local which one of its instructions uses. A scope begins after its first store.
    pub fn variable_of(&self, instruction: &Instruction) -> Option<&str> {
        let index = self.code.partition_point(|own| own.span.start() < instruction.span.start());
        let slot = instruction.slot()?;
        self.variable(slot, index).or_else(|| self.variable(slot, index + 1))
    }

    /// The line of the source file that an instruction was compiled from.
    pub fn source_line(&self, index: usize) -> Option<usize> {
        self.source_lines.range(..=index).next_back().map(|(_, &line)| line)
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

    /// For each instruction, the index of the one under each of its [`Instruction::labels`].
    pub fn targets(&self) -> Vec<Vec<usize>> {
        // Of two labels with one name the later counts, as it does for Jasmin.
        let places: FxHashMap<&str, usize> =
            self.labels.iter().map(|label| (&*label.name, label.at)).collect();
        let targets = |instruction: &Instruction| {
            instruction.labels().into_iter().map(|name| places[&**name]).collect()
        };
        self.code.iter().map(targets).collect()
    }
}
