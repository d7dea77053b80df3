//! Jasmin, the assembly text of the course.

mod read;

use std::fmt::Write;

pub(crate) use read::read;

use super::opcode::{Opcode, is_other_instruction};
use super::{Class, Instruction, Line, Method, Operand};

/// A string constant in ASCII alone, as assemblers read their input in the platform's encoding.
pub(crate) fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(b'\n') => out.push_str("\\n"),
            Ok(b'\t') => out.push_str("\\t"),
            Ok(byte @ (b'"' | b'\\')) => out.extend(['\\', byte as char]),
            Ok(byte @ b' '..=b'~') => out.push(byte as char),
            _ => drop(write!(out, "\\u{unit:04x}")),
        }
    }
    out + "\""
}

pub(crate) fn operand(instruction: &Instruction) -> String {
    match &instruction.operand {
        Operand::None => String::new(),
        Operand::Int(number) => number.to_string(),
        Operand::Text(text) => quoted(text),
        Operand::Slot(slot) => slot.to_string(),
        Operand::Increment(slot, amount) => format!("{slot} {amount}"),
        Operand::Label(name) => name.to_string(),
        Operand::Field(field) => format!("{}/{} {}", field.class, field.name, field.descriptor),
        Operand::Method(method) => format!("{}/{}{}", method.class, method.name, method.descriptor),
        Operand::IntArray => "int".into(),
    }
}

/// The name of the variable that an instruction uses, which stands after it as a comment.
pub(crate) fn comment<'a>(method: &'a Method, instruction: &Instruction) -> Option<&'a str> {
    method.variables.get(&instruction.slot()?).map(String::as_str)
}

pub(super) fn write_line(out: &mut String, method: &Method, instruction: &Instruction, text: &str) {
    match comment(method, instruction) {
        Some(name) => drop(writeln!(out, "    {text:<15} ; {name}")),
        None => drop(writeln!(out, "    {}", text.trim_end())),
    }
}

pub(crate) fn write(class: &Class) -> String {
    let mut out = format!(".class public {}\n.super java/lang/Object\n", class.name);
    for method in &class.methods {
        let Method { name, descriptor, stack, locals, .. } = method;
        out += &format!(
            "\n.method public static {name}{descriptor}\n    .limit locals {locals}\n    .limit stack {stack}\n"
        );
        for line in method.lines() {
            match line {
                Line::Label(label) => out += &format!("{}:\n", method.labels[label].name),
                Line::Instruction(index) => {
                    let instruction = &method.code[index];
                    write_line(
                        &mut out,
                        method,
                        instruction,
                        &format!("{} {}", instruction.opcode.name, operand(instruction)),
                    );
                }
            }
        }
        out += ".end method\n";
    }
    out
}

/// A name for the class of a file with this stem, which both assemblers and `java` take.
pub(crate) fn class_name(stem: &str) -> String {
    const RESERVED: &str = "from method to is using default public private protected static final synchronized volatile \
        transient native interface abstract strictfp annotation enum super bridge varargs strict synthetic module open \
        transitive mandated static_phase";
    let name: String =
        stem.chars().take(200).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("_{name}")
    } else if Opcode::named(&name).is_some()
        || is_other_instruction(&name)
        || RESERVED.split(' ').any(|word| word == name)
    {
        format!("{name}_")
    } else {
        name
    }
}
