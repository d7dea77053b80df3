//! Writes a compiled class as Jasmin, and the operand of any instruction for the screen.

use std::fmt::Write;

use crate::jvm::descriptor::Declared;
use crate::jvm::opcode::Takes;
use crate::jvm::{Class, Instruction, Line, Method, Operand};

/// The columns that an instruction is padded to, so that the comments line up.
const CODE_WIDTH: usize = 15;

pub(crate) fn write(class: &Class) -> String {
    let mut text = format!(".class public {}\n.super java/lang/Object\n", class.name);
    for method in &class.methods {
        write_method(&mut text, method).expect("a string takes any text");
    }
    text
}

fn write_method(text: &mut String, method: &Method) -> std::fmt::Result {
    writeln!(text)?;
    writeln!(text, ".method public static {}{}", method.name, method.descriptor)?;
    writeln!(text, "    .limit locals {}", method.locals)?;
    writeln!(text, "    .limit stack {}", method.stack)?;
    for line in method.lines() {
        match line {
            Line::Label(index) => writeln!(text, "{}:", method.labels[index].name)?,
            Line::Instruction(index) => {
                let instruction = &method.code[index];
                let written = format!("{} {}", instruction.opcode.name, operand(instruction));
                writeln!(text, "{}", code_line(method, instruction, &written))?;
            }
        }
    }
    writeln!(text, ".end method")
}

/// The line for an instruction that is `written` so: indented, and with its comment.
pub(crate) fn code_line(method: &Method, instruction: &Instruction, written: &str) -> String {
    match method.variable_of(instruction) {
        Some(name) => format!("    {written:<CODE_WIDTH$} ; {name}"),
        None => format!("    {}", written.trim_end()),
    }
}

/// What is written after the name of an instruction.
pub(crate) fn operand(instruction: &Instruction) -> String {
    match &instruction.operand {
        Operand::None => String::new(),
        Operand::Number(number) => number.to_string(),
        Operand::Text(text) => quoted(text),
        Operand::Slot(slot) => slot.to_string(),
        Operand::Increment(slot, amount) => format!("{slot} {amount}"),
        Operand::Label(name) => name.to_string(),
        Operand::Field(field) => format!("{}/{} {}", field.class, field.name, field.descriptor),
        Operand::Method(method) => format!("{}/{}{}", method.class, method.name, method.descriptor),
        Operand::Class(class) | Operand::Lacking(class) => class.to_string(),
        Operand::Array(class, count) => {
            match (instruction.opcode.takes, Declared::element_of(class)) {
                (Takes::PrimitiveType, Some(element)) => element.name(),
                (Takes::ElementClass, Some(Declared::Class(element))) => element.to_string(),
                _ => format!("{class} {count}"),
            }
        }
        Operand::Switch(switch) => {
            let cases = switch.cases.iter().map(|(key, label)| format!("{key}:{label} "));
            format!("{}default:{}", cases.collect::<String>(), switch.default)
        }
        Operand::Recipe(recipe) => {
            format!("{} {}", quoted(&recipe.texts.join("{}")), recipe.descriptor)
        }
    }
}

/// A string constant in ASCII alone, as assemblers read their input in the platform's encoding.
pub(crate) fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(b'\n') => out.push_str("\\n"),
            Ok(b'\t') => out.push_str("\\t"),
            Ok(b'"') => out.push_str("\\\""),
            Ok(b'\\') => out.push_str("\\\\"),
            Ok(printable @ b' '..=b'~') => out.push(printable.into()),
            _ => write!(out, "\\u{unit:04x}").expect("a string takes any text"),
        }
    }
    out.push('"');
    out
}
