//! The types that the verifier tells apart, and the part of Java's library that the machine has.

use super::Member;
use super::opcode::Sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Int,
    Null,
    Text,
    Ints,
    /// The argument of `main`.
    Texts,
    PrintStream,
    InputStream,
    /// References of different types have met.
    Object,
    /// A local that on some path has no value, or one of the other sort.
    Unusable,
}

impl Type {
    pub fn is(self, sort: Sort) -> bool {
        self != Type::Unusable && (self == Type::Int) == (sort == Sort::Int)
    }

    /// Can a value of this type be passed where `wanted` is declared?
    pub fn fits(self, wanted: Type) -> bool {
        self == wanted
            || (self.is(Sort::Reference)
                && wanted != Type::Int
                && (self == Type::Null || wanted == Type::Object))
    }

    /// What is known where two paths meet.
    pub fn merged(self, other: Type) -> Type {
        [self, other, Type::Object]
            .into_iter()
            .find(|&both| both != Type::Null && self.fits(both) && other.fits(both))
            .unwrap_or(if self == other { self } else { Type::Unusable })
    }

    pub fn described(self) -> &'static str {
        match self {
            Type::Int => "an int",
            Type::Null => "null",
            Type::Text => "a String",
            Type::Ints => "an int array",
            Type::Texts => "the String array of main's arguments",
            Type::PrintStream => "a PrintStream",
            Type::InputStream => "an InputStream",
            Type::Object => "a reference",
            Type::Unusable => "nothing usable",
        }
    }

    /// Takes one type off the front of a descriptor.
    fn read(descriptor: &str) -> Option<(Type, &str)> {
        const CLASSES: [(&str, Type); 6] = [
            ("[I", Type::Ints),
            ("[Ljava/lang/String;", Type::Texts),
            ("Ljava/lang/String;", Type::Text),
            ("Ljava/lang/Object;", Type::Object),
            ("Ljava/io/PrintStream;", Type::PrintStream),
            ("Ljava/io/InputStream;", Type::InputStream),
        ];
        let int = descriptor.strip_prefix(['I', 'Z', 'C', 'B', 'S']).map(|rest| (Type::Int, rest));
        int.or_else(|| {
            CLASSES
                .iter()
                .find_map(|&(written, meant)| Some((meant, descriptor.strip_prefix(written)?)))
        })
    }
}

pub(crate) struct Signature {
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
}

impl Signature {
    /// `None` if the descriptor is malformed, or has a type that the machine lacks.
    pub fn of(descriptor: &str) -> Option<Signature> {
        let (mut rest, result) = descriptor.strip_prefix('(')?.split_once(')')?;
        let mut parameters = Vec::new();
        while !rest.is_empty() {
            let (parameter, more) = Type::read(rest)?;
            parameters.push(parameter);
            rest = more;
        }
        let result = if result == "V" {
            None
        } else {
            Some(Type::read(result).filter(|(_, rest)| rest.is_empty())?.0)
        };
        Some(Signature { parameters, result })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Printed {
    Nothing,
    Int,
    Char,
    Boolean,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Print { what: Printed, newline: bool },
    Flush,
    Read,
    Exit,
}

impl Builtin {
    pub fn of(method: &Member) -> Option<Builtin> {
        let print = |what| Builtin::Print { what, newline: method.name == "println" };
        Some(match (&*method.class, &*method.name, &*method.descriptor) {
            ("java/io/PrintStream", "print" | "println", "(I)V") => print(Printed::Int),
            ("java/io/PrintStream", "print" | "println", "(C)V") => print(Printed::Char),
            ("java/io/PrintStream", "print" | "println", "(Z)V") => print(Printed::Boolean),
            ("java/io/PrintStream", "print" | "println", "(Ljava/lang/String;)V") => {
                print(Printed::Text)
            }
            ("java/io/PrintStream", "println", "()V") => print(Printed::Nothing),
            ("java/io/PrintStream", "flush", "()V") => Builtin::Flush,
            ("java/io/InputStream", "read", "()I") => Builtin::Read,
            ("java/lang/System", "exit", "(I)V") => Builtin::Exit,
            _ => return None,
        })
    }

    /// The object that it is called on, unless it is static.
    pub fn receiver(self) -> Option<Type> {
        match self {
            Builtin::Print { .. } | Builtin::Flush => Some(Type::PrintStream),
            Builtin::Read => Some(Type::InputStream),
            Builtin::Exit => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SystemField {
    Out,
    Err,
    In,
}

impl SystemField {
    pub fn of(field: &Member) -> Option<SystemField> {
        Some(match (&*field.class, &*field.name, &*field.descriptor) {
            ("java/lang/System", "out", "Ljava/io/PrintStream;") => SystemField::Out,
            ("java/lang/System", "err", "Ljava/io/PrintStream;") => SystemField::Err,
            ("java/lang/System", "in", "Ljava/io/InputStream;") => SystemField::In,
            _ => return None,
        })
    }
}
