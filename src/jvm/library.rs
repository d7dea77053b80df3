//! The part of Java's library that the machine has: printing, reading a byte, and stopping.

use super::Member;
use super::types::Type;

/// What an overload of `print` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Printed {
    Nothing,
    Int,
    Char,
    Boolean,
    Text,
}

impl Printed {
    fn of(descriptor: &str) -> Option<Printed> {
        match descriptor {
            "(I)V" => Some(Printed::Int),
            "(C)V" => Some(Printed::Char),
            "(Z)V" => Some(Printed::Boolean),
            "(Ljava/lang/String;)V" => Some(Printed::Text),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Print(Printed),
    PrintLine(Printed),
    Flush,
    Read,
    Exit,
}

impl Builtin {
    pub fn of(method: &Member) -> Option<Builtin> {
        Some(match (&*method.class, &*method.name, &*method.descriptor) {
            ("java/io/PrintStream", "println", "()V") => Builtin::PrintLine(Printed::Nothing),
            ("java/io/PrintStream", "println", descriptor) => {
                Builtin::PrintLine(Printed::of(descriptor)?)
            }
            ("java/io/PrintStream", "print", descriptor) => {
                Builtin::Print(Printed::of(descriptor)?)
            }
            ("java/io/PrintStream", "flush", "()V") => Builtin::Flush,
            ("java/io/InputStream", "read", "()I") => Builtin::Read,
            ("java/lang/System", "exit", "(I)V") => Builtin::Exit,
            _ => return None,
        })
    }

    /// The object that it is called on, unless it is static.
    pub fn receiver(self) -> Option<Type> {
        match self {
            Builtin::Print(_) | Builtin::PrintLine(_) | Builtin::Flush => Some(Type::PrintStream),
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

    pub fn name(self) -> &'static str {
        match self {
            SystemField::Out => "System.out",
            SystemField::Err => "System.err",
            SystemField::In => "System.in",
        }
    }

    pub fn declared_type(self) -> Type {
        match self {
            SystemField::Out | SystemField::Err => Type::PrintStream,
            SystemField::In => Type::InputStream,
        }
    }
}
