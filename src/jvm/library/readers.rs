//! `System.in`, and the readers and scanners that can be put over it.
//!
//! These take the input in a line at a time, as they do when it is typed at a terminal.

use super::call::{Call, Given, Interruption, Stop, give, thrown};
use super::numbers::{DECIMAL, is_blank, parsed};
use super::{Native, method};
use crate::jvm::descriptor::{Primitive, STRING};
use crate::jvm::heap::{Body, Reader, Reference, Text, string_of};
use crate::jvm::number::Number;
use crate::machine::Input;
use crate::source::Problem;
use crate::source::escape::cite;

/// What `read` gives once the input is over.
const END_OF_INPUT: i32 = -1;
/// A program that has been told this often that its input is over is taken to hang.
const MOST_READS_PAST_END: u32 = 1000;
const LINE_FEED: u16 = b'\n' as u16;
const RETURN: u16 = b'\r' as u16;

const CLOSE: Native = method("void close()", "closes it, and the input under it", |call| {
    let this = call.this();
    reader(call, this)?.is_closed = true;
    if reader(call, this)?.has_source {
        reader(call, Reference::IN)?.is_closed = true;
    }
    give(())
});

pub(super) const BYTES: &[Native] = &[
    method("int read()", "gives the code of one byte, or -1 at the end of the input", |call| {
        match open(call)?.held.pop_back() {
            Some(byte) => give(byte),
            None => read_byte(call),
        }
    }),
    CLOSE,
];

pub(super) const PUSHBACK: &[Native] = &[
    method("void new(InputStream, int?)", "makes a stream that can take a byte back", begin),
    method("void unread(int)", "takes the byte back, so that it is read next", |call| {
        let byte = call.int(0) as u8;
        call.heap.take_room(1)?;
        open(call)?.held.push_back(byte.into());
        give(())
    }),
];

pub(super) const CHARACTERS: &[Native] = &[
    method(
        "int read()",
        "gives the code of one character, or -1 at the end of the input",
        |call| match peek(call, 0)? {
            Some(_) => give(take(call, 1)?[0]),
            None => give(END_OF_INPUT),
        },
    ),
    CLOSE,
];

pub(super) const LINES: &[Native] = &[
    method(
        "void new(InputStream|Reader)",
        "makes a reader of the input; nothing is read yet",
        begin,
    ),
    method(
        "String readLine()",
        "gives the next line without its end, or null if there is none",
        |call| match line(call)? {
            Some(line) => give(line),
            None => give(None),
        },
    ),
];

const TESTS: &str = "looks at the next word without taking it, and gives 1 if it fits";
const TAKES: &str = "takes the next word, and gives its value";

pub(super) const SCANNER: &[Native] = &[
    method("void new(InputStream|Readable|String)", "makes a scanner; nothing is read yet", begin),
    method("boolean hasNext()", "gives 1 if another word comes", |call| {
        give(!word(call)?.is_empty())
    }),
    method("boolean hasNextLine()", "gives 1 if anything more comes", |call| {
        give(peek(call, 0)?.is_some())
    }),
    method(
        "boolean hasNextInt|hasNextLong|hasNextFloat|hasNextDouble|hasNextBoolean()",
        TESTS,
        |call| give(value(call)?.is_some()),
    ),
    method("int nextInt()", TAKES, next_value),
    method("long nextLong()", TAKES, next_value),
    method("float nextFloat()", TAKES, next_value),
    method("double nextDouble()", TAKES, next_value),
    method("boolean nextBoolean()", TAKES, next_value),
    method("String|Object next()", "takes the next word", |call| {
        let length = skip_to_word(call)?;
        give(take(call, length)?)
    }),
    method(
        "String nextLine()",
        "takes the rest of the line, and gives it without its end",
        |call| match line(call)? {
            Some(line) => give(line),
            None => Err(thrown(
                "NoSuchElementException",
                Some("No line found".into()),
                "the input has no line left",
            )),
        },
    ),
    CLOSE,
];

fn begin(call: &mut Call) -> Stop<Given> {
    let source = call.object(0)?;
    if &*call.heap[source].class == STRING {
        return call
            .becomes(Body::Reader(Reader { held: call.text(0)?.into(), ..Reader::default() }));
    }
    let Reader { held, has_source, .. } = reader(call, source)?;
    let own = Reader { held: std::mem::take(held), has_source: *has_source, is_closed: false };
    call.becomes(Body::Reader(own))
}

fn reader<'a>(call: &'a mut Call, object: Reference) -> Stop<&'a mut Reader> {
    if !matches!(call.heap[object].body, Body::Reader(_)) {
        return Err(call.unfit(object));
    }
    let Body::Reader(reader) = &mut call.heap[object].body else { unreachable!("it is a reader") };
    Ok(reader)
}

/// The reader that the method is called on.
fn open<'a>(call: &'a mut Call) -> Stop<&'a mut Reader> {
    let this = call.this();
    let is_scanner = call.heap[this].class.ends_with("Scanner");
    match (reader(call, this)?, is_scanner) {
        (Reader { is_closed: true, .. }, true) => Err(thrown(
            "IllegalStateException",
            Some("Scanner closed".into()),
            "this scanner has been closed",
        )),
        (Reader { is_closed: true, .. }, false) => {
            Err(thrown("IOException", Some("Stream closed".into()), "this input has been closed"))
        }
        (open, _) => Ok(open),
    }
}

/// The byte so far ahead in the input, if it has one.
fn byte(call: &mut Call, ahead: usize) -> Stop<Option<u8>> {
    match call.console.read(call.clock.read + ahead)? {
        Input::Awaited => Err(Interruption::AwaitsInput),
        Input::Byte(byte) => Ok(Some(byte)),
        Input::Ended if *call.reads_past_end < MOST_READS_PAST_END => {
            *call.reads_past_end += 1;
            Ok(None)
        }
        Input::Ended => Err(Problem::new("the program keeps reading after the input has ended")
            .hint(
                "read() gives -1 from then on, so a real JVM hangs; \
             does the loop stop at -1, and at a newline (10) as well as a CR (13)?",
            )
            .into()),
    }
}

fn read_byte(call: &mut Call) -> Stop<Given> {
    let Some(byte) = byte(call, 0)? else { return give(END_OF_INPUT) };
    call.clock.read += 1;
    give(u16::from(byte))
}

/// The character so far ahead of the reader, for which it may take in another line.
fn peek(call: &mut Call, ahead: usize) -> Stop<Option<u16>> {
    if ahead == open(call)?.held.len()
        && open(call)?.has_source
        && !reader(call, Reference::IN)?.is_closed
    {
        let mut line = Vec::new();
        while line.last() != Some(&b'\n')
            && let Some(next) = byte(call, line.len())?
        {
            line.push(next);
            call.heap.check_room(ahead + line.len())?;
        }
        call.clock.read += line.len();
        open(call)?.held.extend(String::from_utf8_lossy(&line).encode_utf16());
    }
    Ok(open(call)?.held.get(ahead).copied())
}

fn take(call: &mut Call, count: usize) -> Stop<Text> {
    Ok(open(call)?.held.drain(..count).collect())
}

/// How far ahead the first character from `start` on is that is not `passed`.
fn run_end(call: &mut Call, start: usize, passed: impl Fn(u16) -> bool) -> Stop<usize> {
    let mut end = start;
    while peek(call, end)?.is_some_and(&passed) {
        end += 1;
    }
    Ok(end)
}

fn line(call: &mut Call) -> Stop<Option<Text>> {
    let length = run_end(call, 0, |unit| unit != LINE_FEED && unit != RETURN)?;
    let held = &open(call)?.held;
    let line_end = match (held.get(length), held.get(length + 1)) {
        (None, _) if length == 0 => return Ok(None),
        (None, _) => 0,
        (Some(&RETURN), Some(&LINE_FEED)) => 2,
        (Some(_), _) => 1,
    };
    let line = take(call, length)?;
    take(call, line_end)?;
    Ok(Some(line))
}

/// The next word, which is not taken. It is empty at the end of the input.
fn word(call: &mut Call) -> Stop<Text> {
    let start = run_end(call, 0, is_blank)?;
    let end = run_end(call, start, |unit| !is_blank(unit))?;
    Ok(open(call)?.held.range(start..end).copied().collect())
}

/// Takes the blanks before the next word, and gives the word's length.
fn skip_to_word(call: &mut Call) -> Stop<usize> {
    let length = word(call)?.len();
    if length == 0 {
        return Err(thrown("NoSuchElementException", None, "the input has no word left"));
    }
    let blanks = run_end(call, 0, is_blank)?;
    take(call, blanks)?;
    Ok(length)
}

/// The type that the name of the method ends in.
fn wanted(call: &Call) -> Primitive {
    let name = call.callee.name.trim_start_matches("hasNext").trim_start_matches("next");
    Primitive::named(&name.to_lowercase()).expect("the table has only such names")
}

fn value(call: &mut Call) -> Stop<Option<Number>> {
    Ok(parsed(&string_of(&word(call)?), wanted(call), DECIMAL))
}

fn next_value(call: &mut Call) -> Stop<Given> {
    let length = skip_to_word(call)?;
    let Some(number) = value(call)? else {
        let cause =
            format!("the input {} is no {}", cite(&string_of(&word(call)?)), wanted(call).name());
        return Err(thrown("InputMismatchException", None, cause));
    };
    take(call, length)?;
    give(number)
}
