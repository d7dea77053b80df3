//! The types that the verifier tells apart. A type fits those above it:
//!
//! ```text
//!   Int   Long   Float   Double          Object           Raw
//!                                  ╭────────┼────────╮
//!                               String    int[]   a class
//!                                  │        │        │
//!                                  │        │   its subclass
//!                                  ╰────────┼────────╯
//!                                         Null
//! ```
//!
//! Any object fits an interface: that is checked when a method is called on it. A class that is
//! not at hand is given the benefit of the doubt.

use std::rc::Rc;

use super::descriptor::{Declared, OBJECT, simple_name};
use super::opcode::Sort;
use super::program::Program;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Int,
    Long,
    Float,
    Double,
    /// The slot above a long or a double.
    SecondSlot,
    Null,
    Class(Rc<str>),
    /// An object that has not had its `<init>`.
    Raw {
        class: Rc<str>,
        /// The index of its `new`, or `None` for a constructor's `this`.
        made_at: Option<usize>,
    },
    /// A local that on some path has no value, or one of another sort.
    Unusable,
}

impl From<&Declared> for Type {
    fn from(declared: &Declared) -> Type {
        match declared {
            Declared::Primitive(primitive) => Type::any_of(primitive.sort()),
            Declared::Class(class) => Type::Class(class.clone()),
        }
    }
}

impl Type {
    pub fn class(name: &str) -> Type {
        Type::Class(name.into())
    }

    /// The type that every usable value of a sort fits.
    pub fn any_of(sort: Sort) -> Type {
        match sort {
            Sort::Int => Type::Int,
            Sort::Long => Type::Long,
            Sort::Float => Type::Float,
            Sort::Double => Type::Double,
            Sort::Reference => Type::class(OBJECT),
        }
    }

    pub fn sort(&self) -> Option<Sort> {
        match self {
            Type::Int => Some(Sort::Int),
            Type::Long => Some(Sort::Long),
            Type::Float => Some(Sort::Float),
            Type::Double => Some(Sort::Double),
            Type::Null | Type::Class(_) | Type::Raw { .. } => Some(Sort::Reference),
            Type::SecondSlot | Type::Unusable => None,
        }
    }

    pub fn is(&self, sort: Sort) -> bool {
        self.sort() == Some(sort)
    }

    pub fn is_wide(&self) -> bool {
        matches!(self, Type::Long | Type::Double)
    }

    /// What it fills one slot with, or two.
    pub fn in_slots(self) -> impl Iterator<Item = Type> {
        let second = self.is_wide().then_some(Type::SecondSlot);
        std::iter::once(self).chain(second)
    }

    /// Can a value of this type be passed where `wanted` is declared?
    pub fn fits(&self, wanted: &Type, program: &Program) -> bool {
        match (self, wanted) {
            (Type::Null, Type::Class(_)) => true,
            (Type::Class(own), Type::Class(wanted)) => class_fits(own, wanted, program),
            _ => self == wanted,
        }
    }

    /// What is known where two paths meet: the lowest type that both fit.
    pub fn merged(&self, other: &Type, program: &Program) -> Type {
        match (self, other) {
            _ if self == other => self.clone(),
            (Type::Null, class @ Type::Class(_)) | (class @ Type::Class(_), Type::Null) => {
                class.clone()
            }
            (Type::Class(own), Type::Class(other)) => {
                Type::Class(common_class(own, other, program))
            }
            _ => Type::Unusable,
        }
    }

    pub fn described(&self) -> String {
        match self {
            Type::Null => "null".into(),
            Type::SecondSlot => "half of a long or a double".into(),
            Type::Unusable => "nothing usable".into(),
            Type::Class(class) if **class == *OBJECT => "a reference".into(),
            Type::Raw { class, .. } => {
                format!("{} that has not had its `<init>`", with_article(&simple_name(class)))
            }
            _ => with_article(&self.name()),
        }
    }

    /// As Java writes it.
    pub fn name(&self) -> String {
        match self {
            Type::Null => "null".into(),
            Type::Class(class) => simple_name(class),
            Type::Raw { class, .. } => format!("new {}", simple_name(class)),
            _ => self.sort().map_or("unusable", Sort::name).into(),
        }
    }
}

pub(crate) fn with_article(noun: &str) -> String {
    let is_vowel = |c: char| "aeiouAEIOU".contains(c);
    format!("{} {noun}", if noun.starts_with(is_vowel) { "an" } else { "a" })
}

fn class_fits(own: &str, wanted: &str, program: &Program) -> bool {
    match (Declared::element_of(own), Declared::element_of(wanted)) {
        (Some(Declared::Class(own)), Some(Declared::Class(wanted))) => {
            class_fits(&own, &wanted, program)
        }
        (None, None) if program.is_interface(wanted) => true,
        (None, None) if !program.knows(own) || !program.knows(wanted) => true,
        _ => program.is_subclass(own, wanted),
    }
}

fn common_class(one: &Rc<str>, other: &Rc<str>, program: &Program) -> Rc<str> {
    match (Declared::element_of(one), Declared::element_of(other)) {
        _ if one == other => one.clone(),
        (Some(Declared::Class(one)), Some(Declared::Class(other))) => {
            Declared::Class(common_class(&one, &other, program)).array_class()
        }
        _ if **one == *OBJECT || **other == *OBJECT => OBJECT.into(),
        (None, None) if !program.knows(one) => one.clone(),
        (None, None) if !program.knows(other) => other.clone(),
        _ => {
            let is_common =
                |own: &&Rc<str>| !program.is_interface(own) && program.is_subclass(other, own);
            program.ancestors(one).iter().find(is_common).map_or(OBJECT.into(), Rc::clone)
        }
    }
}
