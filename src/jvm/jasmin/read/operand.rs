//! What is written after the name of an instruction.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::words::{Word, Words};
use crate::jvm::library::{Builtin, SystemField};
use crate::jvm::opcode::{Opcode, Takes};
use crate::jvm::{Member, Operand};
use crate::source::escape::{cite, excerpt};
use crate::source::{Problem, Result, Span};

/// A method has at most 65,535 locals, and they count from 0.
const SLOTS: RangeInclusive<u16> = 0..=u16::MAX - 1;
const BYTES: RangeInclusive<i8> = i8::MIN..=i8::MAX;
const SHORTS: RangeInclusive<i16> = i16::MIN..=i16::MAX;
const INTS: RangeInclusive<i32> = i32::MIN..=i32::MAX;

/// How much of a field or a method a message quotes.
const QUOTED_MEMBER: usize = 80;

pub(super) enum Found {
    Operand(Operand),
    /// One that the JVM takes, and the machine has no use for.
    Unsupported {
        span: Span,
        what: String,
    },
}

/// `name` is the word for `opcode`, which has just been read.
pub(super) fn read(opcode: &Opcode, name: Word, words: &mut Words) -> Result<Found> {
    let mut next = || {
        let lacking = || Problem::at(name.span, format!("`{}` lacks an operand", name.text));
        words.next().ok_or_else(lacking)
    };
    let operand = match opcode.takes {
        Takes::Nothing => Operand::None,
        Takes::Byte => Operand::Int(next()?.number(BYTES)?.into()),
        Takes::Short => Operand::Int(next()?.number(SHORTS)?.into()),
        Takes::Slot => Operand::Slot(next()?.number(SLOTS)?),
        Takes::Increment => Operand::Increment(next()?.number(SLOTS)?, next()?.number(SHORTS)?),
        Takes::Label | Takes::WideLabel => Operand::Label(next()?.text.into()),
        Takes::ArrayType => return Ok(array_type(next()?)),
        Takes::Field => return field(next()?, next()?),
        Takes::Method => return method(next()?),
        Takes::Constant | Takes::WideConstant => return constant(next()?, words),
    };
    Ok(Found::Operand(operand))
}

fn array_type(word: Word) -> Found {
    if word.text == "int" {
        Found::Operand(Operand::IntArray)
    } else {
        Found::Unsupported { span: word.span, what: format!("an array of {}", cite(word.text)) }
    }
}

fn constant(first: Word, words: &mut Words) -> Result<Found> {
    if first.text.starts_with('"') {
        return Ok(Found::Operand(Operand::Text(words.string_at(first)?)));
    }
    let unsuffixed = first.text.trim_end_matches(['f', 'd', 'F', 'D']);
    if unsuffixed.contains('.') && unsuffixed.parse::<f64>().is_ok() {
        return Ok(Found::Unsupported {
            span: first.span,
            what: "a floating-point constant".into(),
        });
    }
    Ok(Found::Operand(Operand::Int(first.number(INTS)?)))
}

/// `java/lang/System/out Ljava/io/PrintStream;`
fn field(path: Word, descriptor: Word) -> Result<Found> {
    if descriptor.text.starts_with('L') && !descriptor.text.ends_with(';') {
        let message = "the name of a class in a descriptor ends with `;`";
        return Err(Problem::at(descriptor.span, message));
    }
    let field = member(path.text, descriptor.text, path.span)?;
    if SystemField::of(&field).is_none() {
        let written = excerpt(&format!("{} {}", path.text, descriptor.text), QUOTED_MEMBER);
        return Ok(Found::Unsupported { span: path.span, what: format!("the field `{written}`") });
    }
    Ok(Found::Operand(Operand::Field(field)))
}

/// `java/io/PrintStream/println(I)V`
fn method(word: Word) -> Result<Found> {
    let bracket = word.text.find('(').ok_or_else(|| malformed_member(word.span))?;
    let (path, descriptor) = word.text.split_at(bracket);
    let method = member(path, descriptor, word.span)?;
    let is_of_library = method.class.starts_with("java/");
    if is_of_library && Builtin::of(&method).is_none() {
        let written = excerpt(word.text, QUOTED_MEMBER);
        return Ok(Found::Unsupported { span: word.span, what: format!("the method `{written}`") });
    }
    Ok(Found::Operand(Operand::Method(method)))
}

/// The parts of `path` may be parted by dots or by slashes.
fn member(path: &str, descriptor: &str, span: Span) -> Result<Rc<Member>> {
    let path = path.replace('.', "/");
    let (class, name) = path.rsplit_once('/').ok_or_else(|| malformed_member(span))?;
    Ok(Rc::new(Member { class: class.into(), name: name.into(), descriptor: descriptor.into() }))
}

fn malformed_member(span: Span) -> Problem {
    Problem::at(span, "expected a class, a name and a descriptor")
        .hint("for example `fib/fib/write(I)V`")
}
