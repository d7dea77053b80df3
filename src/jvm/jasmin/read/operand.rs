//! What is written after the name of an instruction.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::constant::Width;
use super::words::{Word, Words};
use super::{Dialect, Reader};
use crate::jvm::descriptor::{Declared, Primitive, STRING, Signature};
use crate::jvm::number::Number;
use crate::jvm::opcode::{Effect, Opcode, Takes};
use crate::jvm::{Member, Operand, Recipe};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

/// A method has at most 65,535 locals, and they count from 0.
const SLOTS: RangeInclusive<u16> = 0..=u16::MAX - 1;
const BYTES: RangeInclusive<i8> = i8::MIN..=i8::MAX;
const SHORTS: RangeInclusive<i16> = i16::MIN..=i16::MAX;

/// In a recipe, these stand for the next argument and for the next constant.
const ARGUMENT: char = '\u{1}';
const CONSTANT: char = '\u{2}';

impl<'a> Reader<'a> {
    /// `name` is the word for `opcode`, which has just been read.
    pub(super) fn operand(
        &mut self,
        opcode: &Opcode,
        name: Word<'a>,
        words: &mut Words<'a>,
    ) -> Result<Operand> {
        let int = |int: i32| Operand::Number(Number::Int(int));
        let mut next = || words.operand(name);
        Ok(match opcode.takes {
            Takes::Nothing => Operand::None,
            Takes::Byte => int(next()?.number(BYTES)?.into()),
            Takes::Short => int(next()?.number(SHORTS)?.into()),
            Takes::Slot => Operand::Slot(next()?.number(SLOTS)?),
            Takes::Increment => Operand::Increment(next()?.number(SLOTS)?, next()?.number(SHORTS)?),
            Takes::Label | Takes::WideLabel => Operand::Label(next()?.text.into()),
            Takes::Class if opcode.effect == Effect::New => {
                Operand::Class(self.plain_class(next()?)?.into())
            }
            Takes::Class => Operand::Class(self.class_name(next()?)?.into()),
            Takes::PrimitiveType => primitive_array(next()?)?,
            Takes::ElementClass => {
                let word = next()?;
                array(Declared::Class(self.class_name(word)?.into()).array_class(), 1, word.span)?
            }
            Takes::Dimensions => {
                let word = next()?;
                array(self.class_name(word)?.into(), next()?.number(1..=u8::MAX)?, word.span)?
            }
            Takes::Field => Operand::Field(field(name, words)?),
            Takes::Method | Takes::InterfaceMethod => {
                let method = method(name, words)?;
                // The count of slots after `invokeinterface` follows from the descriptor.
                if opcode.takes == Takes::InterfaceMethod {
                    words.next().map(|count| count.number(0..=u8::MAX)).transpose()?;
                }
                Operand::Method(method)
            }
            Takes::Constant | Takes::WideConstant => self.constant(name, words, Width::OneSlot)?,
            Takes::TwoSlotConstant => self.constant(name, words, Width::TwoSlots)?,
            Takes::Table | Takes::Cases => self.switch(opcode, name, words)?,
            Takes::Recipe => {
                let words: Vec<Word> =
                    words.filter(|word| !word.is_tag || word.text == "String").collect();
                let lacking =
                    || Operand::Lacking("an `invokedynamic` that does not join strings".into());
                recipe(&words).map_or_else(lacking, |recipe| Operand::Recipe(Rc::new(recipe)))
            }
        })
    }

    /// That of an array is its descriptor.
    pub(super) fn class_name(&mut self, word: Word) -> Result<String> {
        let name = word.unquoted()?;
        if name.contains('.') && self.dialect == Dialect::Jasmin {
            self.warn(
                word.span,
                "Jasmin 2.4 keeps the dots in this name, and a real JVM refuses them",
                "part packages by `/`",
            );
        }
        checked_class(&name, word.span)
    }

    fn plain_class(&mut self, word: Word) -> Result<String> {
        let name = self.class_name(word)?;
        if name.starts_with('[') {
            return Err(Problem::at(word.span, "an array is made by `newarray` or `anewarray`"));
        }
        Ok(name)
    }
}

/// Packages may be parted by dots or by slashes.
pub(super) fn checked_class(name: &str, span: Span) -> Result<String> {
    let descriptor = if name.starts_with('[') { name.into() } else { format!("L{name};") };
    if Declared::of(&descriptor).is_none() {
        return Err(Problem::at(span, format!("{} is not the name of a class", cite(name)))
            .hint("here it is written without `L` and `;`, as `java/lang/String` is"));
    }
    Ok(name.replace('.', "/"))
}

fn primitive_array(word: Word) -> Result<Operand> {
    let Some(element) = Primitive::named(word.text) else {
        return Err(Problem::at(word.span, format!("{} is no primitive type", cite(word.text)))
            .hint("`newarray` takes one such as `int`, and `anewarray` a class"));
    };
    Ok(Operand::Array(Declared::Primitive(element).array_class(), 1))
}

fn array(class: Rc<str>, dimensions: u8, span: Span) -> Result<Operand> {
    let depth = class.len() - class.trim_start_matches('[').len();
    if Declared::of(&class).is_none() || depth < dimensions.into() {
        return Err(Problem::at(span, "this is no array of so many dimensions")
            .hint("for example `multianewarray [[I 2`"));
    }
    Ok(Operand::Array(class, dimensions))
}

/// `java/lang/System/out Ljava/io/PrintStream;`, or `Field` and three words.
fn field(name: Word, words: &mut Words) -> Result<Rc<Member>> {
    let field = if words.count_left() > 2 && words.eat("Field") {
        in_three_words(name, words)?
    } else {
        let path = words.operand(name)?;
        member(path.text, words.operand(name)?.text, path.span)?
    };
    if Declared::of(&field.descriptor).is_none() {
        return Err(malformed_descriptor(&field.descriptor, words.since(name)));
    }
    Ok(Rc::new(field))
}

/// `java/io/PrintStream/println(I)V`, or `Method` and three words.
fn method(name: Word, words: &mut Words) -> Result<Rc<Member>> {
    let method = if words.eat("Method") || words.eat("InterfaceMethod") {
        in_three_words(name, words)?
    } else {
        let word = words.operand(name)?;
        let (path, descriptor) =
            word.text.split_at(word.text.find('(').ok_or_else(|| malformed_member(word.span))?);
        member(path, descriptor, word.span)?
    };
    if Signature::of(&method.descriptor).is_none() {
        return Err(malformed_descriptor(&method.descriptor, words.since(name)));
    }
    Ok(Rc::new(method))
}

fn in_three_words(user: Word, words: &mut Words) -> Result<Member> {
    let mut next = || words.operand(user)?.unquoted();
    Ok(Member { class: checked_class(&next()?, user.span)?, name: next()?, descriptor: next()? })
}

fn member(path: &str, descriptor: &str, span: Span) -> Result<Member> {
    let (class, name) = path.rsplit_once(['/', '.']).ok_or_else(|| malformed_member(span))?;
    Ok(Member {
        class: checked_class(class, span)?,
        name: name.into(),
        descriptor: descriptor.into(),
    })
}

fn malformed_member(span: Span) -> Problem {
    Problem::at(span, "expected a class, a name and a descriptor")
        .hint("for example `fib/fib/write(I)V`")
}

pub(super) fn malformed_descriptor(descriptor: &str, span: Span) -> Problem {
    let problem = Problem::at(span, format!("the descriptor {} is malformed", cite(descriptor)));
    problem.hint("a type is one of I J F D Z B C S, or `[` and a type, or `L` and a class that ends with `;`")
}

/// `… StringConcatFactory … String recipe (String constant)* : name descriptor`
fn recipe(words: &[Word]) -> Option<Recipe> {
    let [bootstrap @ .., Word { text: ":", .. }, _, descriptor] = words else { return None };
    let factory =
        bootstrap.iter().position(|word| word.text == "java/lang/invoke/StringConcatFactory")?;
    let descriptor = descriptor.unquoted().ok()?;
    let signature = Signature::of(&descriptor)
        .filter(|own| own.result.as_ref().is_some_and(|result| result.is_class(STRING)))?;
    // The factory's class is followed by the name and the descriptor of its method.
    let mut constants = bootstrap.get(factory + 3..)?.chunks(2).map(|pair| match pair {
        [Word { text: "String", .. }, text] => text.unquoted().ok(),
        _ => None,
    });
    let mut texts = vec![String::new()];
    for c in constants.next()??.chars() {
        match c {
            ARGUMENT => texts.push(String::new()),
            CONSTANT => texts.last_mut()?.push_str(&constants.next()??),
            _ => texts.last_mut()?.push(c),
        }
    }
    (texts.len() == signature.parameters.len() + 1).then_some(Recipe { descriptor, texts })
}
