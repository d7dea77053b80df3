//! What every object can do, and exceptions, enums and `System`.

use super::call::{Call, Given, Interruption, Stop, Thrown, give, thrown};
use super::numbers::unboxed;
use super::{Native, function, method, writers};
use crate::jvm::descriptor::{self, Declared, Primitive, STRING, THROWABLE, simple_name};
use crate::jvm::heap::{Body, Heap, NULL, Reference, Text, text_of};
use crate::jvm::number::Number;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

/// The cells of an exception.
pub(crate) const MESSAGE: usize = 0;
const CAUSE: usize = 1;
/// The cells of a constant of an enum.
const NAME: usize = 0;
const ORDINAL: usize = 1;

pub(crate) const GIVES_TEXT: &str = "()Ljava/lang/String;";
const HASH_FACTOR: i32 = 31;

pub(super) const OBJECT: &[Native] = &[
    method("void new()", "does nothing, but the object may now be used", |_| give(())),
    method("String toString()", "gives the object as text", |call| {
        if &*call.heap[call.this()].class == STRING {
            give(call.this())
        } else {
            give(own_text(call, call.this())?)
        }
    }),
    method("boolean equals(Object)", "gives 1 for equal contents, and otherwise 0", |call| {
        give(equals(call, call.this(), call.reference(0))?)
    }),
    method("int hashCode()", "gives an int that equal objects share", hash_code),
    method("Class getClass()", "gives the object that stands for its class", |call| {
        let name = text_of(&call.heap[call.this()].class);
        if let Some(known) = call.heap.unique(descriptor::CLASS, &name) {
            return give(known);
        }
        let made = call.heap.make(descriptor::CLASS, Body::Text(name.clone()))?;
        call.heap.make_unique(descriptor::CLASS, name, made);
        give(made)
    }),
    method("Object clone()", "gives a new array with the same elements", |call| {
        let object = call.heap[call.this()].clone();
        if !call.program.is_subclass(&object.class, "java/lang/Cloneable") {
            return Err(call.unfit(call.this()));
        }
        give(call.heap.make(object.class, object.body)?)
    }),
];

pub(super) const RECORD: &[Native] =
    &[method("void new()", "does nothing, but the object may now be used", |_| give(()))];

pub(super) const OBJECTS: &[Native] = &[function(
    "Object requireNonNull(Object)",
    "gives its argument back, unless that is null",
    |call| give(call.object(0)?),
)];

pub(super) const CLASS: &[Native] = &[
    method("String getName()", "gives the name with its package", |call| {
        give(class_name(call)?.replace('/', "."))
    }),
    method("String getSimpleName()", "gives the name without its package", |call| {
        give(simple_name(&class_name(call)?).rsplit('$').next().unwrap_or_default().to_owned())
    }),
    method("boolean desiredAssertionStatus()", "gives 0, as assertions are off", |_| give(false)),
];

pub(super) const ENUM: &[Native] = &[
    method("void new(String, int)", "gives the constant its name and its number", |call| {
        set_cells(call, [call.int(NAME), call.int(ORDINAL)])
    }),
    method("String name()", "gives the name of the constant", |call| {
        give(Reference::in_cell(cell(call, call.this(), NAME)?))
    }),
    method("int ordinal()", "gives the number of the constant, from 0", |call| {
        give(cell(call, call.this(), ORDINAL)?)
    }),
];

pub(super) const EXCEPTION: &[Native] = &[
    method("void new(String?, Throwable?)", "keeps the message; nothing is thrown yet", |call| {
        set_cells(call, [call.int_or(MESSAGE, NULL), call.int_or(CAUSE, NULL)])
    }),
    method("void new(Throwable)", "keeps the cause; nothing is thrown yet", |call| {
        let message = match call.reference(0) {
            Some(cause) => call.heap.make_string(text(call, Some(cause))?)?.cell(),
            None => NULL,
        };
        set_cells(call, [message, call.int(0)])
    }),
    method("String getMessage()", "gives the message that it was made with", |call| {
        give(Reference::in_cell(cell(call, call.this(), MESSAGE)?))
    }),
    method("Throwable getCause()", "gives the exception that led to it", |call| {
        give(Reference::in_cell(cell(call, call.this(), CAUSE)?))
    }),
    method("void printStackTrace()", "writes its class and message to System.err", |call| {
        let line = [text(call, Some(call.this()))?, text_of("\n")].concat();
        give(writers::write(call, Reference::ERR, line)?)
    }),
];

pub(super) const SYSTEM: &[Native] = &[
    function("void exit(int)", "ends the run; the status 0 says that all went well", |call| {
        match call.int(0) {
            0 => Err(Interruption::Exits),
            status => {
                Err(Problem::new(format!("the program stops with System.exit({status})")).into())
            }
        }
    }),
    function("String lineSeparator()", "gives the text that ends a line", |_| give(text_of("\n"))),
    function(
        "void arraycopy(Object, int, Object, int, int)",
        "copies elements from the first array to the second",
        copy_elements,
    ),
];

/// The object for what the machine or the library throws.
pub(crate) fn exception(thrown: &Thrown, heap: &mut Heap) -> Result<Reference> {
    let message = match &thrown.message {
        Some(message) => heap.make_string(text_of(message))?.cell(),
        None => NULL,
    };
    heap.make(thrown.class, Body::Fields(vec![message, NULL]))
}

fn class_name(call: &Call) -> Stop<String> {
    Ok(String::from_utf16_lossy(call.this_text()?))
}

fn cell(call: &Call, object: Reference, index: usize) -> Stop<i32> {
    match &call.heap[object].body {
        Body::Fields(cells) if index < cells.len() => Ok(cells[index]),
        _ => Err(call.unfit(object)),
    }
}

fn set_cells(call: &mut Call, first: [i32; 2]) -> Stop<Given> {
    let this = call.this();
    match &mut call.heap[this].body {
        Body::Fields(cells) if first.len() <= cells.len() => {
            cells[..first.len()].copy_from_slice(&first);
            give(())
        }
        _ => Err(call.unfit(this)),
    }
}

/// The library cannot call back into the program, and must not answer in its place.
fn refuse_override(call: &Call, object: Reference, name: &str, descriptor: &str) -> Stop<()> {
    if call.program.overriding(&call.heap[object].class, name, descriptor).is_none() {
        return Ok(());
    }
    Err(Interruption::lacking(&format!(
        "a call of the program's `{name}` from within {}",
        cite(&call.callee.name)
    )))
}

pub(super) fn number_text(number: Number, primitive: Primitive) -> Text {
    match primitive {
        Primitive::Char => vec![number.bits() as u16],
        Primitive::Boolean => text_of(&(number.bits() != 0).to_string()),
        _ => text_of(&number.to_string()),
    }
}

/// An argument of any type as `print` writes it.
pub(super) fn printed(call: &Call, index: usize) -> Stop<Text> {
    match &call.signature.parameters[index] {
        Declared::Primitive(primitive) => Ok(number_text(call.arguments[index], *primitive)),
        characters if characters.is_class("[C") => call.text(index),
        Declared::Class(_) => text(call, call.reference(index)),
    }
}

pub(super) fn text(call: &Call, object: Option<Reference>) -> Stop<Text> {
    let Some(object) = object else { return Ok(text_of("null")) };
    refuse_override(call, object, "toString", GIVES_TEXT)?;
    own_text(call, object)
}

/// What the library's `toString` gives.
fn own_text(call: &Call, object: Reference) -> Stop<Text> {
    let class = &*call.heap[object].class;
    let name = || class.replace('/', ".");
    let is = |wanted| call.program.is_subclass(class, wanted);
    match (&call.heap[object].body, unboxed(class)) {
        (Body::Text(text), _) if class != descriptor::CLASS => Ok(text.clone()),
        (&Body::Boxed(number), Some(primitive)) => Ok(number_text(number, primitive)),
        (Body::List(cells), _) => {
            let mut parts = Vec::new();
            for element in cells.iter().map(|&cell| Reference::in_cell(cell)) {
                if element.is_some_and(|own| matches!(call.heap[own].body, Body::List(_))) {
                    return Err(Interruption::lacking("printing a list of lists"));
                }
                let part = text(call, element)?;
                call.heap.check_room(parts.len() + part.len())?;
                parts.extend(if parts.is_empty() { part } else { [text_of(", "), part].concat() });
            }
            Ok([text_of("["), parts, text_of("]")].concat())
        }
        (Body::Fields(_), _) if is("java/lang/Enum") => {
            text(call, Reference::in_cell(cell(call, object, NAME)?))
        }
        (Body::Fields(_), _) if is(THROWABLE) => {
            refuse_override(call, object, "getMessage", GIVES_TEXT)?;
            match Reference::in_cell(cell(call, object, MESSAGE)?) {
                None => Ok(text_of(&name())),
                message => Ok([text_of(&format!("{}: ", name())), text(call, message)?].concat()),
            }
        }
        (Body::Fields(_) | Body::Array(..), _) => {
            refuse_override(call, object, "hashCode", "()I")?;
            Ok(text_of(&format!("{}@{:x}", name(), object.cell())))
        }
        _ => Err(call.unfit(object)),
    }
}

pub(super) fn equals(call: &Call, one: Reference, other: Option<Reference>) -> Stop<bool> {
    let Some(other) = other else { return Ok(false) };
    let object = &call.heap[one];
    match object.body {
        Body::Text(_) if &*object.class == STRING => Ok(*object == call.heap[other]),
        Body::Boxed(_) => Ok(*object == call.heap[other]),
        Body::List(_) => Err(call.unfit(one)),
        _ => Ok(one == other),
    }
}

/// As [`equals`], for an object that the program has handed to the library.
pub(super) fn equals_element(
    call: &Call,
    wanted: Option<Reference>,
    element: Option<Reference>,
) -> Stop<bool> {
    let Some(wanted) = wanted else { return Ok(element.is_none()) };
    refuse_override(call, wanted, "equals", "(Ljava/lang/Object;)Z")?;
    equals(call, wanted, element)
}

fn hash_code(call: &mut Call) -> Stop<Given> {
    let object = &call.heap[call.this()];
    match (&object.body, unboxed(&object.class)) {
        (Body::Text(text), _) if &*object.class == STRING => {
            give(text.iter().fold(0, |hash: i32, &unit| {
                hash.wrapping_mul(HASH_FACTOR).wrapping_add(unit.into())
            }))
        }
        (Body::List(_), _) | (_, Some(Primitive::Boolean)) => Err(call.unfit(call.this())),
        (Body::Boxed(number), _) if number.sort().slots() == 2 => {
            give((number.bits() ^ (number.bits() >> i32::BITS)) as i32)
        }
        (Body::Boxed(number), _) => give(number.bits() as i32),
        _ => give(call.this().cell()),
    }
}

fn copy_elements(call: &mut Call) -> Stop<Given> {
    let (from, to) = (call.object(0)?, call.object(2)?);
    let (Body::Array(element, source), Body::Array(_, target)) =
        (&call.heap[from].body, &call.heap[to].body)
    else {
        return Err(thrown("ArrayStoreException", None, "`arraycopy` is given what is no array"));
    };
    if !call.program.is_subclass(&call.heap[from].class, &call.heap[to].class) {
        return Err(Interruption::lacking("`arraycopy` between arrays of different types"));
    }
    let range = |start: i32, cells: &[i32]| {
        let [start, count] = [start, call.int(4)].map(|own| usize::try_from(own).ok());
        let width = element.sort().slots();
        Some(start? * width..(start? + count?) * width).filter(|range| range.end <= cells.len())
    };
    let (Some(read), Some(written)) = (range(call.int(1), source), range(call.int(3), target))
    else {
        return Err(thrown(
            "ArrayIndexOutOfBoundsException",
            None,
            "`arraycopy` reaches outside an array",
        ));
    };
    let copied = source[read].to_vec();
    if let Body::Array(_, target) = &mut call.heap[to].body {
        target[written].copy_from_slice(&copied);
    }
    give(())
}
