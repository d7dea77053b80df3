//! `PrintStream`, and the writers that can be put over one.
//!
//! A writer holds its text back until it is flushed, so a program that forgets to flush prints
//! nothing, as on a real JVM.

use super::call::{Call, Given, Stop, give};
use super::format::formatted;
use super::objects::printed;
use super::{Native, method};
use crate::jvm::heap::{Body, Reference, Sink, Text, Writer, string_of, text_of};

/// A writer that holds so many characters passes them on unasked.
const CAPACITY: usize = 8192;
const HIGH_SURROGATES: std::ops::Range<u16> = 0xd800..0xdc00;

const FLUSH: Native = method("void flush|close()", "sends on what was held back", |call| {
    give(flush(call, call.this())?)
});

pub(super) const PRINTER: &[Native] = &[
    method(
        "void new(OutputStream|Writer, boolean?)",
        "makes a writer that holds text back until it is flushed",
        begin,
    ),
    method(
        "void print(int|long|float|double|boolean|char|char[]|String|Object)",
        "writes its argument, and does not end the line",
        |call| give(write(call, call.this(), printed(call, 0)?)?),
    ),
    method(
        "void println(int|long|float|double|boolean|char|char[]|String|Object?)",
        "ends what it writes with a new line, \\n",
        |call| {
            let mut line = if call.arguments.is_empty() { Text::new() } else { printed(call, 0)? };
            line.push(b'\n'.into());
            write_line(call, line)
        },
    ),
    method(
        "this printf|format(String, Object[])",
        "writes the array's elements in place of each %",
        |call| write_line(call, text_of(&formatted(call)?)),
    ),
    FLUSH,
];

pub(super) const WRITER: &[Native] = &[
    method(
        "void write(int|char[]|String)",
        "adds to what is held back until the next flush",
        |call| give(write(call, call.this(), call.text(0)?)?),
    ),
    FLUSH,
];

pub(super) const BUFFER: &[Native] = &[
    method(
        "void new(OutputStream|Writer)",
        "makes a writer that holds text back until it is flushed",
        begin,
    ),
    method("void newLine()", "adds a line end to what is held back", |call| {
        give(write(call, call.this(), text_of("\n"))?)
    }),
];

fn begin(call: &mut Call) -> Stop<Given> {
    let sink = Sink::Writer(call.object(0)?);
    call.becomes(Body::Writer(Writer {
        sink,
        held: Text::new(),
        flushes_lines: call.int_or(1, 0) != 0,
    }))
}

fn writer<'a>(call: &'a mut Call, object: Reference) -> Stop<&'a mut Writer> {
    if !matches!(call.heap[object].body, Body::Writer(_)) {
        return Err(call.unfit(object));
    }
    let Body::Writer(writer) = &mut call.heap[object].body else { unreachable!("it is a writer") };
    Ok(writer)
}

fn write_line(call: &mut Call, line: Text) -> Stop<Given> {
    let this = call.this();
    write(call, this, line)?;
    if writer(call, this)?.flushes_lines {
        flush(call, this)?;
    }
    give(this)
}

/// A `PrintWriter` over another writer holds nothing back itself.
fn holder(call: &mut Call, mut object: Reference) -> Stop<Reference> {
    while let Sink::Writer(next) = writer(call, object)?.sink
        && call.heap[object].class.ends_with("PrintWriter")
        && call.heap[next].class.ends_with("Writer")
    {
        object = next;
    }
    Ok(object)
}

pub(super) fn write(call: &mut Call, object: Reference, text: Text) -> Stop<()> {
    let object = holder(call, object)?;
    let is_direct = call.heap[object].class.ends_with("PrintStream");
    let writer = writer(call, object)?;
    writer.held.extend(text);
    if is_direct || writer.held.len() >= CAPACITY {
        flush(call, object)?;
    }
    Ok(())
}

fn flush(call: &mut Call, mut object: Reference) -> Stop<()> {
    let mut text = Text::new();
    loop {
        let writer = writer(call, object)?;
        writer.held.append(&mut text);
        text = std::mem::take(&mut writer.held);
        match writer.sink {
            Sink::Writer(next) => object = next,
            Sink::Console(stream) => {
                // The first half of a pair waits for the second.
                writer.held.extend(text.pop_if(|last| HIGH_SURROGATES.contains(last)));
                let text = string_of(&text);
                call.console.write(call.clock.written, stream, &text)?;
                call.clock.written += text.len();
                return Ok(());
            }
        }
    }
}
