//! The types that the verifier tells apart, and the descriptors in which methods declare them
//! (JVM specification, §4.3).
//!
//! A type fits those above it:
//!
//! ```text
//!   Int                  Object
//!           ╭─────┬──────┼──────────┬────────────╮
//!          Text  Ints  Texts  PrintStream  InputStream
//!           ╰─────┴──────┼──────────┴────────────╯
//!                       Null
//! ```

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
    /// The type that every value of a sort fits.
    pub fn any_of(sort: Sort) -> Type {
        match sort {
            Sort::Int => Type::Int,
            Sort::Reference => Type::Object,
        }
    }

    pub fn is(self, sort: Sort) -> bool {
        match self {
            Type::Unusable => false,
            Type::Int => sort == Sort::Int,
            _ => sort == Sort::Reference,
        }
    }

    /// Can a value of this type be passed where `wanted` is declared?
    pub fn fits(self, wanted: Type) -> bool {
        match (self, wanted) {
            (Type::Null, _) => wanted.is(Sort::Reference),
            (_, Type::Object) => self.is(Sort::Reference),
            _ => self == wanted,
        }
    }

    /// What is known where two paths meet: the lowest type that both fit.
    pub fn merged(self, other: Type) -> Type {
        for candidate in [self, other, Type::Object] {
            if self.fits(candidate) && other.fits(candidate) {
                return candidate;
            }
        }
        Type::Unusable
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

    /// As Java writes it.
    pub fn name(self) -> &'static str {
        match self {
            Type::Int => "int",
            Type::Null => "null",
            Type::Text => "String",
            Type::Ints => "int[]",
            Type::Texts => "String[]",
            Type::PrintStream => "PrintStream",
            Type::InputStream => "InputStream",
            Type::Object => "Object",
            Type::Unusable => "unusable",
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
        // Booleans, chars, bytes and shorts are ints once they are on the stack.
        if let Some(rest) = descriptor.strip_prefix(['I', 'Z', 'C', 'B', 'S']) {
            return Some((Type::Int, rest));
        }
        for (written, meant) in CLASSES {
            if let Some(rest) = descriptor.strip_prefix(written) {
                return Some((meant, rest));
            }
        }
        None
    }
}

/// The types in a row of descriptors, as Java writes them: `I[C` gives `int` and `char[]`.
pub(crate) fn java_names(descriptors: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut rest = descriptors;
    loop {
        let element = rest.trim_start_matches('[');
        let brackets = "[]".repeat(rest.len() - element.len());
        let Some((letter, after)) = element.split_at_checked(1) else { return names };
        let (name, more) = match (letter, after.split_once(';')) {
            ("I", _) => ("int", after),
            ("Z", _) => ("boolean", after),
            ("C", _) => ("char", after),
            ("B", _) => ("byte", after),
            ("S", _) => ("short", after),
            ("L", Some((class, more))) => (class.rsplit('/').next().unwrap_or(class), more),
            _ => return names,
        };
        names.push(format!("{name}{brackets}"));
        rest = more;
    }
}

/// A method's descriptor, read.
#[derive(Default)]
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
        if result == "V" {
            return Some(Signature { parameters, result: None });
        }
        match Type::read(result)? {
            (result, "") => Some(Signature { parameters, result: Some(result) }),
            _ => None,
        }
    }
}
