//! Descriptors, in which fields and methods declare their types (JVM specification, §4.3).
//!
//! ```text
//! type   ::= "Z" | "B" | "C" | "S" | "I" | "J" | "F" | "D" | "L" class ";" | "[" type
//! method ::= "(" type* ")" (type | "V")
//! ```

use std::rc::Rc;

use super::opcode::Sort;

pub(crate) const OBJECT: &str = "java/lang/Object";
pub(crate) const STRING: &str = "java/lang/String";
pub(crate) const THROWABLE: &str = "java/lang/Throwable";
pub(crate) const CLASS: &str = "java/lang/Class";

const MOST_DIMENSIONS: usize = 255;
const MOST_PARAMETER_SLOTS: usize = 255;

/// In the order in which `newarray` numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    Boolean,
    Char,
    Float,
    Double,
    Byte,
    Short,
    Int,
    Long,
}

const PRIMITIVES: [(Primitive, char, &str); 8] = [
    (Primitive::Boolean, 'Z', "boolean"),
    (Primitive::Char, 'C', "char"),
    (Primitive::Float, 'F', "float"),
    (Primitive::Double, 'D', "double"),
    (Primitive::Byte, 'B', "byte"),
    (Primitive::Short, 'S', "short"),
    (Primitive::Int, 'I', "int"),
    (Primitive::Long, 'J', "long"),
];

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        PRIMITIVES.iter().find(|row| row.2 == name).map(|row| row.0)
    }

    pub fn letter(self) -> char {
        PRIMITIVES[self as usize].1
    }

    pub fn name(self) -> &'static str {
        PRIMITIVES[self as usize].2
    }

    /// Booleans, chars, bytes and shorts are ints once they are on the stack.
    pub fn sort(self) -> Sort {
        match self {
            Primitive::Float => Sort::Float,
            Primitive::Double => Sort::Double,
            Primitive::Long => Sort::Long,
            _ => Sort::Int,
        }
    }

    /// What is left of an int that is kept as this type.
    pub fn narrowed(self, value: i32) -> i32 {
        match self {
            Primitive::Boolean => value & 1,
            Primitive::Byte => (value as i8).into(),
            Primitive::Char => (value as u16).into(),
            Primitive::Short => (value as i16).into(),
            _ => value,
        }
    }
}

/// The type of a field, a parameter, a result or an element.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Declared {
    Primitive(Primitive),
    /// The class of an array is named by its descriptor, as `[I` is.
    Class(Rc<str>),
}

impl Declared {
    /// `None` if the descriptor is malformed.
    pub fn of(descriptor: &str) -> Option<Declared> {
        match Declared::read(descriptor)? {
            (declared, "") => Some(declared),
            _ => None,
        }
    }

    /// Takes one type off the front of a descriptor.
    fn read(descriptor: &str) -> Option<(Declared, &str)> {
        let element = descriptor.trim_start_matches('[');
        let (declared, rest) = if let Some(named) = element.strip_prefix('L') {
            let (class, rest) = named.split_once(';')?;
            if class.is_empty() || class.contains(['[', '(', ')']) {
                return None;
            }
            (Declared::Class(class.into()), rest)
        } else {
            let row = PRIMITIVES.iter().find(|row| element.starts_with(row.1))?;
            (Declared::Primitive(row.0), &element[1..])
        };
        match descriptor.len() - element.len() {
            0 => Some((declared, rest)),
            1..=MOST_DIMENSIONS => {
                let array = &descriptor[..descriptor.len() - rest.len()];
                Some((Declared::Class(array.into()), rest))
            }
            _ => None,
        }
    }

    /// The type of the elements, if the class is that of an array.
    pub fn element_of(class: &str) -> Option<Declared> {
        Declared::of(class.strip_prefix('[')?)
    }

    /// The class of the arrays that have elements of this type.
    pub fn array_class(&self) -> Rc<str> {
        match self {
            Declared::Primitive(primitive) => format!("[{}", primitive.letter()).into(),
            Declared::Class(class) if class.starts_with('[') => format!("[{class}").into(),
            Declared::Class(class) => format!("[L{class};").into(),
        }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Declared::Primitive(primitive) => primitive.sort(),
            Declared::Class(_) => Sort::Reference,
        }
    }

    pub fn is_class(&self, name: &str) -> bool {
        matches!(self, Declared::Class(class) if **class == *name)
    }

    /// As Java writes it.
    pub fn name(&self) -> String {
        match self {
            Declared::Primitive(primitive) => primitive.name().into(),
            Declared::Class(class) => simple_name(class),
        }
    }
}

/// A class as Java writes it, without its package: `String`, or `int[]`.
pub(crate) fn simple_name(class: &str) -> String {
    match Declared::element_of(class) {
        Some(element) => element.name() + "[]",
        None => class.rsplit('/').next().unwrap_or(class).into(),
    }
}

/// A method's descriptor, read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Signature {
    pub parameters: Vec<Declared>,
    pub result: Option<Declared>,
}

impl Signature {
    /// `None` if the descriptor is malformed.
    pub fn of(descriptor: &str) -> Option<Signature> {
        let (mut rest, result) = descriptor.strip_prefix('(')?.split_once(')')?;
        let mut parameters = Vec::new();
        while !rest.is_empty() {
            let (parameter, more) = Declared::read(rest)?;
            parameters.push(parameter);
            rest = more;
        }
        let result = if result == "V" { None } else { Some(Declared::of(result)?) };
        Some(Signature { parameters, result })
            .filter(|own| own.parameter_slots() <= MOST_PARAMETER_SLOTS)
    }

    /// For a descriptor that a reader has let pass.
    pub fn known(descriptor: &str) -> Signature {
        Signature::of(descriptor).expect("a malformed descriptor is refused when it is read")
    }

    pub fn parameter_slots(&self) -> usize {
        self.parameters.iter().map(|parameter| parameter.sort().slots()).sum()
    }

    pub fn result_slots(&self) -> usize {
        self.result.as_ref().map_or(0, |result| result.sort().slots())
    }
}
