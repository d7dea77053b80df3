//! What a method of the library is given, and the ways in which it can end.

use crate::jvm::Member;
use crate::jvm::descriptor::{Declared, Signature, simple_name};
use crate::jvm::heap::{Body, Heap, NULL, Reference, Text, string_of, text_of};
use crate::jvm::number::Number;
use crate::jvm::program::Program;
use crate::machine::{Clock, Console};
use crate::source::Problem;
use crate::source::escape::cite;

/// Why an instruction does not simply lead to the next.
pub(crate) enum Interruption {
    AwaitsInput,
    Exits,
    /// The machine or the library throws an exception.
    Throws(Box<Thrown>),
    /// The program throws one.
    ThrowsObject(Reference),
    /// Nothing that the program could catch.
    Fails(Problem),
}

pub(crate) type Stop<T> = Result<T, Interruption>;

pub(crate) struct Thrown {
    pub class: &'static str,
    /// What Java's `getMessage` gives.
    pub message: Option<String>,
    /// What the user is told if nothing catches it.
    pub cause: String,
}

/// `class` is the name without its package.
#[cold]
pub(crate) fn thrown(
    class: &str,
    message: Option<String>,
    cause: impl Into<String>,
) -> Interruption {
    let mut names = super::classes().map(|own| own.name);
    let class =
        names.find(|own| simple_name(own) == class).expect("the library has what it throws");
    Interruption::Throws(Box::new(Thrown { class, message, cause: cause.into() }))
}

impl From<Problem> for Interruption {
    fn from(problem: Problem) -> Interruption {
        Interruption::Fails(problem)
    }
}

impl Interruption {
    /// For what a real JVM can do and this one cannot.
    pub fn lacking(what: &str) -> Interruption {
        Problem::new(format!("{what} is not supported by the built-in machine"))
            .hint("the steps up to here are right; the manual lists what it has")
            .into()
    }

    pub fn division_by_zero() -> Interruption {
        thrown("ArithmeticException", Some("/ by zero".into()), "division by zero")
    }

    pub fn null(what: &str) -> Interruption {
        thrown("NullPointerException", Some(what.into()), what)
    }

    pub fn outside(class: &str, index: i32, what: &str, length: usize) -> Interruption {
        let message = format!("Index {index} out of bounds for length {length}");
        thrown(class, Some(message), format!("index {index} is outside {what} of length {length}"))
    }
}

/// The result of a method.
pub(crate) enum Given {
    Nothing,
    /// It is converted to the type that the descriptor asks for.
    Number(Number),
    NewString(Text),
    Reference(Option<Reference>),
}

macro_rules! given {
    ($($type:ty: |$value:pat_param| $given:expr;)*) => {
        $(impl From<$type> for Given {
            fn from($value: $type) -> Given {
                $given
            }
        })*
    };
}

given! {
    (): |()| Given::Nothing;
    Number: |number| Given::Number(number);
    i32: |int| Number::Int(int).into();
    usize: |count| (count as i32).into();
    bool: |truth| i32::from(truth).into();
    u16: |unit| i32::from(unit).into();
    f64: |real| Number::Double(real).into();
    Text: |text| Given::NewString(text);
    String: |text| text_of(&text).into();
    Option<Reference>: |reference| Given::Reference(reference);
    Reference: |reference| Some(reference).into();
}

#[expect(clippy::unnecessary_wraps, reason = "it ends the methods of the tables, which may fail")]
pub(super) fn give(result: impl Into<Given>) -> Stop<Given> {
    Ok(result.into())
}

pub(crate) struct Call<'a> {
    pub program: &'a Program,
    pub callee: &'a Member,
    pub signature: &'a Signature,
    /// The cell of the object that it is called on. Null if it is static.
    pub receiver: i32,
    /// A reference is the int that stands for it.
    pub arguments: Vec<Number>,
    pub heap: &'a mut Heap,
    pub console: &'a mut dyn Console,
    pub clock: &'a mut Clock,
    pub reads_past_end: &'a mut u32,
}

impl Call<'_> {
    pub(super) fn this(&self) -> Reference {
        Reference::in_cell(self.receiver).expect("the machine calls no method on null")
    }

    /// Ends a constructor.
    pub(super) fn becomes(&mut self, body: Body) -> Stop<Given> {
        give(self.heap.fill(self.this(), body)?)
    }

    pub(super) fn int(&self, index: usize) -> i32 {
        self.arguments[index].bits() as i32
    }

    pub(super) fn int_or(&self, index: usize, default: i32) -> i32 {
        if index < self.arguments.len() { self.int(index) } else { default }
    }

    pub(super) fn double(&self, index: usize) -> f64 {
        self.arguments[index].as_double()
    }

    /// `None` if the argument is null, or is left out.
    pub(super) fn reference(&self, index: usize) -> Option<Reference> {
        Reference::in_cell(self.int_or(index, NULL))
    }

    pub(super) fn object(&self, index: usize) -> Stop<Reference> {
        let name = cite(&self.callee.name);
        self.reference(index)
            .ok_or_else(|| Interruption::null(&format!("an argument of {name} is null")))
    }

    pub(super) fn takes_object(&self, index: usize) -> bool {
        matches!(self.signature.parameters.get(index), Some(Declared::Class(_)))
    }

    pub(super) fn this_text(&self) -> Stop<&Text> {
        match &self.heap[self.this()].body {
            Body::Text(text) => Ok(text),
            _ => Err(self.unfit(self.this())),
        }
    }

    /// An argument that is a string, a builder or an array of chars, or else a char.
    pub(super) fn text(&self, index: usize) -> Stop<Text> {
        if !self.takes_object(index) {
            return Ok(vec![self.int(index) as u16]);
        }
        let object = self.object(index)?;
        match &self.heap[object].body {
            Body::Text(text) => Ok(text.clone()),
            Body::Array(_, cells) => Ok(cells.iter().map(|&cell| cell as u16).collect()),
            _ => Err(self.unfit(object)),
        }
    }

    pub(super) fn string(&self, index: usize) -> Stop<String> {
        Ok(string_of(&self.text(index)?))
    }

    /// For an object that this method cannot work with here.
    pub(super) fn unfit(&self, object: Reference) -> Interruption {
        let class = simple_name(&self.heap[object].class);
        Interruption::lacking(&format!(
            "{} with an object of {}",
            cite(&self.callee.name),
            cite(&class)
        ))
    }
}
