//! The part of Java's library that the machine has. It reaches no file, process or network.
//!
//! [`CLASSES`] lists the classes. To add a method, add a row to the table of its class:
//!
//! ```text
//! method("String substring(int, int?)", "gives the characters from … ", |call| …)
//! ```
//!
//! A heading is written as in Java. `int|long` stands for an overload of each, `int?` for one
//! without that parameter, `same` for the type of the first, `this` for the class itself, and
//! `unboxed` for what it boxes.

mod call;
mod format;
mod lists;
mod math;
mod numbers;
mod objects;
mod readers;
mod strings;
mod writers;

use std::f64::consts;

use super::descriptor::{CLASS, Declared, OBJECT, STRING, Signature, THROWABLE, simple_name};
use super::heap::Reference;
use super::number::Number;
use super::{CONSTRUCTOR, Member};
pub(crate) use call::{Call, Given, Interruption, Stop, Thrown, thrown};
pub(crate) use numbers::boxed_text;
pub(crate) use objects::{GIVES_TEXT, MESSAGE, exception};
pub(crate) use strings::joined;

pub(crate) struct LibraryClass {
    pub name: &'static str,
    /// Its superclass, and then its interfaces.
    pub supertypes: &'static [&'static str],
    pub is_interface: bool,
    /// The cells that it takes in the objects of a subclass, if a program may have one.
    pub inherited_cells: Option<usize>,
    pub methods: &'static [Native],
}

/// A method, with its overloads.
pub(crate) struct Native {
    heading: &'static str,
    pub is_static: bool,
    /// What it does, as the rest of a sentence that begins with its name.
    pub meaning: &'static str,
    pub run: fn(&mut Call) -> Stop<Given>,
}

const fn method(
    heading: &'static str,
    meaning: &'static str,
    run: fn(&mut Call) -> Stop<Given>,
) -> Native {
    Native { heading, is_static: false, meaning, run }
}

const fn function(
    heading: &'static str,
    meaning: &'static str,
    run: fn(&mut Call) -> Stop<Given>,
) -> Native {
    Native { heading, is_static: true, meaning, run }
}

const fn class_of(
    name: &'static str,
    supertypes: &'static [&'static str],
    methods: &'static [Native],
) -> LibraryClass {
    LibraryClass { name, supertypes, is_interface: false, inherited_cells: None, methods }
}

const fn interface(name: &'static str, supertypes: &'static [&'static str]) -> LibraryClass {
    LibraryClass { is_interface: true, ..class_of(name, supertypes, &[]) }
}

const fn throwable(name: &'static str, parent: &'static [&'static str]) -> LibraryClass {
    class_of(name, parent, objects::EXCEPTION).extended_after(2)
}

impl LibraryClass {
    const fn extended_after(self, cells: usize) -> LibraryClass {
        LibraryClass { inherited_cells: Some(cells), ..self }
    }
}

const COMPARABLE: &str = "java/lang/Comparable";
const CHAR_SEQUENCE: &str = "java/lang/CharSequence";
const NUMBER: &str = "java/lang/Number";
const CLOSEABLE: &str = "java/io/Closeable";
const RUNTIME: &[&str] = &["java/lang/RuntimeException"];

#[rustfmt::skip]
static CLASSES: &[LibraryClass] = &[
    class_of(OBJECT, &[], objects::OBJECT).extended_after(0),
    class_of(CLASS, &[OBJECT], objects::CLASS),
    class_of("java/lang/Enum", &[OBJECT, COMPARABLE], objects::ENUM).extended_after(2),
    class_of("java/lang/Record", &[OBJECT], objects::RECORD).extended_after(0),
    class_of("java/lang/System", &[OBJECT], objects::SYSTEM),
    class_of("java/util/Objects", &[OBJECT], objects::OBJECTS),
    class_of("java/lang/Math", &[OBJECT], math::MATH),

    class_of(STRING, &[OBJECT, CHAR_SEQUENCE, COMPARABLE], strings::STRING),
    class_of("java/lang/StringBuilder", &[OBJECT, CHAR_SEQUENCE], strings::BUILDER),
    class_of("java/lang/StringBuffer", &[OBJECT, CHAR_SEQUENCE], strings::BUILDER),
    class_of("java/util/StringTokenizer", &[OBJECT], strings::TOKENIZER),

    class_of(NUMBER, &[OBJECT], numbers::NUMBER),
    class_of("java/lang/Byte", &[NUMBER, COMPARABLE], numbers::BOX),
    class_of("java/lang/Short", &[NUMBER, COMPARABLE], numbers::BOX),
    class_of("java/lang/Integer", &[NUMBER, COMPARABLE], numbers::BOX),
    class_of("java/lang/Long", &[NUMBER, COMPARABLE], numbers::BOX),
    class_of("java/lang/Float", &[NUMBER, COMPARABLE], numbers::BOX),
    class_of("java/lang/Double", &[NUMBER, COMPARABLE], numbers::BOX),
    class_of("java/lang/Boolean", &[OBJECT, COMPARABLE], numbers::BOX),
    class_of("java/lang/Character", &[OBJECT, COMPARABLE], numbers::CHARACTER),

    class_of("java/io/OutputStream", &[OBJECT, CLOSEABLE], &[]),
    class_of("java/io/PrintStream", &["java/io/OutputStream"], writers::PRINTER),
    class_of("java/io/Writer", &[OBJECT, CLOSEABLE], writers::WRITER),
    class_of("java/io/PrintWriter", &["java/io/Writer"], writers::PRINTER),
    class_of("java/io/OutputStreamWriter", &["java/io/Writer"], writers::BUFFER),
    class_of("java/io/BufferedWriter", &["java/io/Writer"], writers::BUFFER),

    class_of("java/io/InputStream", &[OBJECT, CLOSEABLE], readers::BYTES),
    class_of("java/io/PushbackInputStream", &["java/io/InputStream"], readers::PUSHBACK),
    class_of("java/io/Reader", &[OBJECT, CLOSEABLE], readers::CHARACTERS),
    class_of("java/io/InputStreamReader", &["java/io/Reader"], readers::LINES),
    class_of("java/io/BufferedReader", &["java/io/Reader"], readers::LINES),
    class_of("java/util/Scanner", &[OBJECT, CLOSEABLE, "java/util/Iterator"], readers::SCANNER),

    class_of("java/util/ArrayList", &[OBJECT, "java/util/List"], lists::LIST),
    class_of("java/util/Vector", &[OBJECT, "java/util/List"], lists::LIST),
    class_of(lists::ITERATOR_CLASS, &[OBJECT, "java/util/Iterator"], lists::ITERATOR),

    interface(COMPARABLE, &[OBJECT]),
    interface(CHAR_SEQUENCE, &[OBJECT]),
    interface("java/lang/AutoCloseable", &[OBJECT]),
    interface(CLOSEABLE, &[OBJECT, "java/lang/AutoCloseable"]),
    interface("java/lang/Cloneable", &[OBJECT]),
    interface("java/io/Serializable", &[OBJECT]),
    interface("java/lang/Runnable", &[OBJECT]),
    interface("java/lang/Iterable", &[OBJECT]),
    interface("java/util/Iterator", &[OBJECT]),
    interface("java/util/Collection", &[OBJECT, "java/lang/Iterable"]),
    interface("java/util/List", &[OBJECT, "java/util/Collection"]),

    throwable(THROWABLE, &[OBJECT]),
    throwable("java/lang/Error", &[THROWABLE]),
    throwable("java/lang/AssertionError", &["java/lang/Error"]),
    throwable("java/lang/Exception", &[THROWABLE]),
    throwable("java/io/IOException", &["java/lang/Exception"]),
    throwable("java/lang/RuntimeException", &["java/lang/Exception"]),
    throwable("java/lang/ArithmeticException", RUNTIME),
    throwable("java/lang/ArrayStoreException", RUNTIME),
    throwable("java/lang/ClassCastException", RUNTIME),
    throwable("java/lang/IllegalArgumentException", RUNTIME),
    throwable("java/lang/IllegalStateException", RUNTIME),
    throwable("java/lang/IndexOutOfBoundsException", RUNTIME),
    throwable("java/lang/NegativeArraySizeException", RUNTIME),
    throwable("java/lang/NullPointerException", RUNTIME),
    throwable("java/lang/UnsupportedOperationException", RUNTIME),
    throwable("java/util/ConcurrentModificationException", RUNTIME),
    throwable("java/util/NoSuchElementException", RUNTIME),
    throwable("java/util/InputMismatchException", &["java/util/NoSuchElementException"]),
    throwable("java/lang/NumberFormatException", &["java/lang/IllegalArgumentException"]),
    throwable("java/lang/ArrayIndexOutOfBoundsException", &["java/lang/IndexOutOfBoundsException"]),
    throwable("java/lang/StringIndexOutOfBoundsException", &["java/lang/IndexOutOfBoundsException"]),
];

pub(crate) fn classes() -> impl Iterator<Item = &'static LibraryClass> {
    CLASSES.iter()
}

pub(crate) fn class(name: &str) -> Option<&'static LibraryClass> {
    classes().find(|class| class.name == name)
}

/// The method of this very class that has the callee's name and descriptor.
pub(crate) fn native(class_name: &str, callee: &Member) -> Option<&'static Native> {
    let mut namesakes =
        class(class_name)?.methods.iter().filter(|native| native.is_called(&callee.name));
    namesakes.find(|native| native.takes(&Signature::known(&callee.descriptor), class_name))
}

impl Native {
    /// The result, the names and the parameters.
    fn parts(&self) -> [&'static str; 3] {
        let (result, rest) = self.heading.split_once(' ').expect("a heading has a result");
        let (names, parameters) = rest.split_once('(').expect("a heading has parameters");
        [result, names, parameters.trim_end_matches(')')]
    }

    /// A constructor is written `void new(…)`.
    pub fn is_called(&self, name: &str) -> bool {
        let [_, names, _] = self.parts();
        names.split('|').any(|own| own == if name == CONSTRUCTOR { "new" } else { name })
    }

    fn takes(&self, signature: &Signature, class: &str) -> bool {
        let [result, _, parameters] = self.parts();
        let given: Vec<String> = signature.parameters.iter().map(Declared::name).collect();
        let allows = |choices: &str, name: &str| {
            choices.trim_end_matches('?').split('|').any(|choice| match choice {
                "same" => given.first().is_some_and(|first| first == name),
                "this" => name == simple_name(class),
                "unboxed" => {
                    numbers::unboxed(class).is_some_and(|primitive| primitive.name() == name)
                }
                _ => choice == name,
            })
        };
        let parameters: Vec<&str> = parameters.split_terminator(", ").collect();
        let fits = |(index, choices): (usize, &&str)| match given.get(index) {
            Some(name) => allows(choices, name),
            None => choices.ends_with('?'),
        };
        given.len() <= parameters.len()
            && parameters.iter().enumerate().all(fits)
            && allows(result, &signature.result.as_ref().map_or("void".into(), Declared::name))
    }

    /// Does it turn an object into text, so that a `toString` of the program's has to run first?
    pub fn prints_objects(&self) -> bool {
        ["print", "println", "append", "insert", "valueOf"].iter().any(|name| self.is_called(name))
    }

    pub fn heading(&self) -> &'static str {
        self.heading
    }
}

/// What the cells of a static field hold.
pub(crate) fn constant(field: &Member) -> Option<Number> {
    let class = field.class.strip_prefix("java/lang/")?;
    Some(match (class, &*field.name, &*field.descriptor) {
        ("System", "out", "Ljava/io/PrintStream;") => Number::Int(Reference::OUT.cell()),
        ("System", "err", "Ljava/io/PrintStream;") => Number::Int(Reference::ERR.cell()),
        ("System", "in", "Ljava/io/InputStream;") => Number::Int(Reference::IN.cell()),
        ("Integer", "MIN_VALUE", "I") => Number::Int(i32::MIN),
        ("Integer", "MAX_VALUE", "I") => Number::Int(i32::MAX),
        ("Long", "MIN_VALUE", "J") => Number::Long(i64::MIN),
        ("Long", "MAX_VALUE", "J") => Number::Long(i64::MAX),
        ("Math", "PI", "D") => Number::Double(consts::PI),
        ("Math", "E", "D") => Number::Double(consts::E),
        _ => return None,
    })
}
