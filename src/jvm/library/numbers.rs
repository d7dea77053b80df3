//! The classes that box a primitive value, and that parse and print one.

use super::call::{Call, Given, Interruption, Stop, give, thrown};
use super::math::total_order;
use super::objects::number_text;
use super::{Native, function, method};
use crate::jvm::descriptor::Primitive;
use crate::jvm::heap::{Body, Object, Reference, string_of, text_of};
use crate::jvm::number::Number;
use crate::source::escape::cite;

const BOXES: [(&str, Primitive); 8] = [
    ("java/lang/Boolean", Primitive::Boolean),
    ("java/lang/Character", Primitive::Char),
    ("java/lang/Byte", Primitive::Byte),
    ("java/lang/Short", Primitive::Short),
    ("java/lang/Integer", Primitive::Int),
    ("java/lang/Long", Primitive::Long),
    ("java/lang/Float", Primitive::Float),
    ("java/lang/Double", Primitive::Double),
];

pub(super) const DECIMAL: i32 = 10;
const RADIXES: std::ops::RangeInclusive<i32> = 2..=36;

const UNBOXES: &str = "gives the value that the object holds";
const BOXES_IT: &str = "gives an object that holds the value";
const COMPARES: &str = "gives a negative int, 0 or a positive one for less, equal or greater";

pub(super) const NUMBER: &[Native] = &[
    method("byte byteValue()", UNBOXES, unbox),
    method("short shortValue()", UNBOXES, unbox),
    method("int intValue()", UNBOXES, unbox),
    method("long longValue()", UNBOXES, unbox),
    method("float floatValue()", UNBOXES, unbox),
    method("double doubleValue()", UNBOXES, unbox),
];

pub(super) const BOX: &[Native] = &[
    method("void new(unboxed|String)", "puts the value into the object", |call| {
        call.becomes(Body::Boxed(argument(call)?))
    }),
    function("this valueOf(unboxed|String)", BOXES_IT, boxed),
    method("unboxed booleanValue()", UNBOXES, unbox),
    function(
        "unboxed parseInt|parseLong|parseShort|parseByte|parseFloat|parseDouble|parseBoolean(String, int?)",
        "gives the value that the string spells",
        |call| give(argument(call)?),
    ),
    function("String toString(unboxed)", "gives the value as text", |call| {
        give(number_text(call.arguments[0], own_box(call).1))
    }),
    function("String toBinaryString(unboxed)", "gives the bits as text", |call| {
        give(format!("{:b}", unsigned(call)))
    }),
    function("String toHexString(int|long)", "gives the bits in hexadecimal", |call| {
        give(format!("{:x}", unsigned(call)))
    }),
    function("int compare(unboxed, same)", COMPARES, |call| {
        compare(call.arguments[0], call.arguments[1], own_box(call).1)
    }),
    method("int compareTo(this|Object)", COMPARES, compare_boxes),
    function("boolean isNaN(float|double)", "gives 1 for what is not a number", |call| {
        give(call.double(0).is_nan())
    }),
];

pub(super) const CHARACTER: &[Native] = &[
    method("void new(char)", "puts the value into the object", |call| {
        call.becomes(Body::Boxed(call.arguments[0]))
    }),
    function("this valueOf(char)", BOXES_IT, boxed),
    method("char charValue()", UNBOXES, unbox),
    method("int compareTo(this|Object)", COMPARES, compare_boxes),
    function("String toString(char)", "gives the character as a string", |call| {
        give(call.text(0)?)
    }),
    function("boolean isDigit(char|int)", "gives 1 for a digit", |call| {
        give(ascii(call)?.is_ascii_digit())
    }),
    function("boolean isLetter(char|int)", "gives 1 for a letter", |call| {
        give(ascii(call)?.is_ascii_alphabetic())
    }),
    function("boolean isLetterOrDigit(char|int)", "gives 1 for a letter or a digit", |call| {
        give(ascii(call)?.is_ascii_alphanumeric())
    }),
    function("boolean isUpperCase(char|int)", "gives 1 for a capital", |call| {
        give(ascii(call)?.is_ascii_uppercase())
    }),
    function("boolean isLowerCase(char|int)", "gives 1 for a small letter", |call| {
        give(ascii(call)?.is_ascii_lowercase())
    }),
    function("boolean isWhitespace(char|int)", "gives 1 for a blank or a line end", |call| {
        give(is_blank(ascii(call)?.into()))
    }),
    function("char toUpperCase(char)", "gives the capital of a letter", |call| {
        give(u16::from(ascii(call)?.to_ascii_uppercase()))
    }),
    function("char toLowerCase(char)", "gives the small form of a letter", |call| {
        give(u16::from(ascii(call)?.to_ascii_lowercase()))
    }),
];

/// What the objects of a class hold, if it is one of the boxes.
pub(super) fn unboxed(class: &str) -> Option<Primitive> {
    BOXES.iter().find(|own| own.0 == class).map(|own| own.1)
}

/// What an object holds, if it is a box.
pub(crate) fn boxed_text(object: &Object) -> Option<String> {
    let Body::Boxed(number) = object.body else { return None };
    Some(string_of(&number_text(number, unboxed(&object.class)?)))
}

fn own_box(call: &Call) -> (&'static str, Primitive) {
    *BOXES.iter().find(|own| own.0 == call.callee.class).expect("only the boxes have these methods")
}

/// Java's white space, as far as ASCII has it.
pub(super) fn is_blank(unit: u16) -> bool {
    matches!(u8::try_from(unit), Ok(b'\t'..=b'\r' | b'\x1c'..=b' '))
}

/// The -1 of an input that has ended is in none of the classes, as NUL is.
fn ascii(call: &Call) -> Stop<u8> {
    match call.int(0) {
        -1 | 0xffff if call.callee.name.starts_with("is") => Ok(0),
        code @ 0..0x80 => Ok(code as u8),
        _ => Err(Interruption::lacking(&format!("{} beyond ASCII", cite(&call.callee.name)))),
    }
}

fn unsigned(call: &Call) -> u64 {
    match call.arguments[0] {
        Number::Int(int) => int.cast_unsigned().into(),
        wide => wide.bits().cast_unsigned(),
    }
}

fn held(call: &Call, object: Reference) -> Stop<Number> {
    if let Body::Boxed(number) = call.heap[object].body {
        Ok(number)
    } else {
        Err(call.unfit(object))
    }
}

fn unbox(call: &mut Call) -> Stop<Given> {
    give(held(call, call.this())?)
}

/// Small integers have one box each, which `==` can tell.
fn boxed(call: &mut Call) -> Stop<Given> {
    let (class, _) = own_box(call);
    let number = argument(call)?;
    let key = text_of(&number.to_string());
    if let Some(known) = call.heap.unique(class, &key) {
        return give(known);
    }
    let made = call.heap.make(class, Body::Boxed(number))?;
    if matches!(number, Number::Int(_) | Number::Long(_)) && i8::try_from(number.bits()).is_ok() {
        call.heap.make_unique(class, key, made);
    }
    give(made)
}

fn compare_boxes(call: &mut Call) -> Stop<Given> {
    let other = call.object(0)?;
    let class = &call.heap[call.this()].class;
    let Some(primitive) = unboxed(class).filter(|_| *class == call.heap[other].class) else {
        return Err(thrown(
            "ClassCastException",
            None,
            "objects of different classes are compared",
        ));
    };
    compare(held(call, call.this())?, held(call, other)?, primitive)
}

fn compare(one: Number, other: Number, primitive: Primitive) -> Stop<Given> {
    match primitive {
        Primitive::Byte | Primitive::Short | Primitive::Char => {
            give((one.bits() - other.bits()) as i32)
        }
        _ => give(total_order(one, other) as i32),
    }
}

/// The first argument, which is parsed if it is a string.
fn argument(call: &Call) -> Stop<Number> {
    if !call.takes_object(0) {
        return Ok(call.arguments[0]);
    }
    let (_, primitive) = own_box(call);
    let text = if call.reference(0).is_some() { call.string(0)? } else { "null".into() };
    if primitive == Primitive::Boolean {
        return Ok(Number::Int(text.eq_ignore_ascii_case("true").into()));
    }
    let is_real = matches!(primitive, Primitive::Float | Primitive::Double);
    let trimmed = text.trim_matches(|c| c <= ' ');
    let bare =
        if is_real { trimmed.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(trimmed) } else { &text };
    parsed(bare, primitive, call.int_or(1, DECIMAL)).ok_or_else(|| {
        let cause = format!("{} is no {}", cite(&text), primitive.name());
        thrown("NumberFormatException", Some(format!("For input string: \"{text}\"")), cause)
    })
}

pub(super) fn parsed(text: &str, primitive: Primitive, radix: i32) -> Option<Number> {
    // Rust would also take `inf` and `nan`.
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_real =
        !unsigned.starts_with(char::is_alphabetic) || ["NaN", "Infinity"].contains(&unsigned);
    match primitive {
        Primitive::Float => text.parse().ok().filter(|_| is_real).map(Number::Float),
        Primitive::Double => text.parse().ok().filter(|_| is_real).map(Number::Double),
        Primitive::Boolean => {
            let place =
                ["false", "true"].iter().position(|word| word.eq_ignore_ascii_case(text))?;
            Some(Number::Int(place as i32))
        }
        _ if !RADIXES.contains(&radix) => None,
        _ => {
            let long = i64::from_str_radix(text, radix as u32).ok()?;
            Some(Number::Long(long).converted(primitive)).filter(|fitted| fitted.bits() == long)
        }
    }
}
