//! Krakatau's assembly text, and class files, which the Krakatau assembler makes from such text.

use super::jasmin::{operand, quoted, write_line};
use super::layout::Pool;
use super::opcode::Takes;
use super::*;
use crate::source::{Problem, Result, Source};

pub(crate) fn write(class: &Class) -> String {
    text(class, None)
}

/// A class file with line numbers into `source`, and with exactly the bytes that [`Pool`] works out.
pub(crate) fn class_file(class: &Class, source: &Source) -> Result<Vec<u8>> {
    let text = text(class, Some(source));
    let assembled = krakatau2::assemble(&text, Default::default());
    let refused = |error: krakatau2::AssemblerError| {
        Problem::new(format!("the assembler refused the class: {}", error.format("", &text)))
    };
    Ok(assembled.map_err(refused)?.into_iter().flat_map(|class| class.data).collect())
}

fn constant(entry: &Operand) -> String {
    match entry {
        Operand::Field(field) => {
            format!("Field {} {} {}", field.class, field.name, field.descriptor)
        }
        Operand::Method(method) => {
            format!("Method {} {} {}", method.class, method.name, method.descriptor)
        }
        Operand::Text(text) => format!("String {}", quoted(text)),
        Operand::Int(number) => format!("Int {number}"),
        _ => String::new(),
    }
}

fn instruction_text(instruction: &Instruction, pool: &Pool, numbered: bool) -> String {
    let operand = match (&instruction.operand, instruction.opcode.takes) {
        (_, Takes::Constant | Takes::WideConstant | Takes::Field | Takes::Method) if numbered => {
            format!("[{}]", pool.index(&instruction.operand))
        }
        (Operand::Field(_) | Operand::Method(_), _) => constant(&instruction.operand),
        (Operand::Label(name), _) => label(name),
        _ => operand(instruction),
    };
    match (pool.widens(instruction), instruction.opcode.name) {
        (true, "ldc") => format!("ldc_w {operand}"),
        (true, name) => format!("wide {name} {operand}"),
        (false, name) => format!("{name} {operand}"),
    }
}

fn label(name: &str) -> String {
    if name.starts_with('L') { name.into() } else { format!("L{name}") }
}

/// With a source, the pool is numbered here and `main` gets its debugging tables.
fn text(class: &Class, source: Option<&Source>) -> String {
    let (pool, numbered) = (Pool::of(class), source.is_some());
    // Up to version 49 a class needs no stack maps.
    let mut out =
        format!(".version 49 0\n.class public super {}\n.super java/lang/Object\n", class.name);
    if let Some(source) = source {
        out.extend(
            pool.entries()
                .zip(1..)
                .map(|(entry, index)| format!(".const [{index}] = {}\n", constant(entry))),
        );
        let file = source.name.rsplit(['/', '\\']).next().unwrap_or_default();
        out += &format!(".sourcefile {}\n", quoted(file));
    }
    for method in &class.methods {
        let Method { name, descriptor, stack, locals, .. } = method;
        out += &format!(
            "\n.method public static {name} : {descriptor}\n  .code stack {stack} locals {locals}\n"
        );
        let source = source.filter(|_| method.is_main());
        for line in method.lines() {
            match line {
                Line::Label(index) => out += &format!("{}:\n", label(&method.labels[index].name)),
                Line::Instruction(index) => {
                    out.extend(source.map(|_| format!("L{index}:\n")));
                    write_line(
                        &mut out,
                        method,
                        &method.code[index],
                        &instruction_text(&method.code[index], &pool, numbered),
                    );
                }
            }
        }
        out.extend(source.map(|source| debugging_tables(method, source)));
        out += "  .end code\n.end method\n";
    }
    out + ".end class\n"
}

fn debugging_tables(method: &Method, source: &Source) -> String {
    let mut out = format!("L{}:\n.linenumbertable\n", method.code.len());
    let mut previous = None;
    for (index, instruction) in method.code.iter().enumerate() {
        let line = (source.line_of(instruction.span.start()) + 1).min(u16::MAX.into());
        if previous.replace(line) != Some(line) {
            out += &format!("L{index} {line}\n");
        }
    }
    out += ".end linenumbertable\n.localvariabletable\n";
    for (slot, name) in &method.variables {
        out += &format!(
            "{slot} is {} I from L0 to L{}\n",
            quoted(&name[..name.len().min(1000)]),
            method.code.len()
        );
    }
    out + ".end localvariabletable\n"
}
