//! Krakatau's assembly text, and class files, which Krakatau makes from such text and turns back
//! into it.

use krakatau2::{AssemblerOptions, DisassemblerOptions, ParserOptions};

use super::jasmin::{self, code_line, operand, quoted};
use super::layout::Pool;
use super::opcode::Takes;
use super::{Class, Instruction, Line, Method, Operand};
use crate::source::{Problem, Result, Source, boundary, limits};

/// The bytes of a variable's name that a debugger is told, as a class file limits its strings.
const LONGEST_NAME: usize = 1000;

pub(crate) fn write(class: &Class) -> String {
    Writer::text_of(class, Purpose::Listing)
}

/// A class file with line numbers into `source`, and with exactly the bytes that [`Pool`] gives.
pub(crate) fn class_file(class: &Class, source: &Source) -> Result<Vec<u8>> {
    let text = Writer::text_of(class, Purpose::ClassFile(source));
    match krakatau2::assemble(&text, AssemblerOptions::default()) {
        Ok(classes) => Ok(classes.into_iter().flat_map(|class| class.data).collect()),
        Err(error) => {
            let reason = error.format("", &text);
            Err(Problem::new(format!("the assembler refused the class: {reason}")))
        }
    }
}

/// A class file as text, which is how it is read and shown.
pub(crate) fn disassembled(bytes: &[u8]) -> Result<String> {
    const MAGIC: [u8; 4] = [0xca, 0xfe, 0xba, 0xbe];
    if !bytes.starts_with(&MAGIC) {
        return Err(Problem::new(
            "this is no class file: it does not begin with the bytes CAFEBABE",
        ));
    }
    let damaged = |cause: &str| Problem::new(format!("this class file is damaged: {cause}"));
    let class =
        krakatau2::disassemble(bytes, ParserOptions::default(), DisassemblerOptions::default());
    let text = class.map_err(|_| damaged("it is cut short, or its parts do not add up"))?.data;
    limits::SOURCE_SIZE.check(text.len())?;
    jasmin::read(&text).map_err(|problem| damaged(&problem.message))?;
    Ok(text)
}

#[derive(Clone, Copy)]
enum Purpose<'a> {
    /// To be read: constants stand where they are used.
    Listing,
    /// To be assembled: the pool is numbered, and `main` gets debugging tables for this source.
    ClassFile(&'a Source),
}

struct Writer<'a> {
    pool: Pool,
    purpose: Purpose<'a>,
    text: String,
}

impl Writer<'_> {
    fn text_of(class: &Class, purpose: Purpose) -> String {
        let mut writer = Writer { pool: Pool::of(class), purpose, text: String::new() };
        writer.class(class);
        writer.text
    }

    fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }

    fn class(&mut self, class: &Class) {
        // Up to version 49 a class needs no stack maps.
        self.line(".version 49 0");
        self.line(&format!(".class public super {}", class.name));
        self.line(".super java/lang/Object");
        if let Purpose::ClassFile(source) = self.purpose {
            let constants: Vec<String> = self.pool.entries().map(constant).collect();
            for (index, constant) in (1..).zip(constants) {
                self.line(&format!(".const [{index}] = {constant}"));
            }
            let file = source.name.rsplit_once(['/', '\\']).map_or(&*source.name, |(_, file)| file);
            self.line(&format!(".sourcefile {}", quoted(file)));
        }
        for method in &class.methods {
            self.method(method);
        }
        self.line(".end class");
    }

    fn method(&mut self, method: &Method) {
        let Method { name, descriptor, stack, locals, .. } = method;
        self.line("");
        self.line(&format!(".method public static {name} : {descriptor}"));
        self.line(&format!("  .code stack {stack} locals {locals}"));
        let debugged = match self.purpose {
            Purpose::ClassFile(source) if method.is_main() => Some(source),
            _ => None,
        };
        for line in method.lines() {
            match line {
                Line::Label(index) => self.line(&format!("{}:", label(&method.labels[index].name))),
                Line::Instruction(index) => {
                    if debugged.is_some() {
                        // The tables name an instruction by a label.
                        self.line(&format!("L{index}:"));
                    }
                    let instruction = &method.code[index];
                    self.line(&code_line(method, instruction, &self.written(instruction)));
                }
            }
        }
        if let Some(source) = debugged {
            self.line(&format!("L{}:", method.code.len()));
            self.line_number_table(method, source);
            self.variable_table(method);
        }
        self.line("  .end code");
        self.line(".end method");
    }

    fn written(&self, instruction: &Instruction) -> String {
        let takes = instruction.opcode.takes;
        let is_in_pool =
            matches!(takes, Takes::Constant | Takes::WideConstant | Takes::Field | Takes::Method);
        let operand = match (self.purpose, &instruction.operand) {
            (Purpose::ClassFile(_), entry) if is_in_pool => format!("[{}]", self.pool.index(entry)),
            (_, member @ (Operand::Field(_) | Operand::Method(_))) => constant(member),
            (_, Operand::Label(name)) => label(name),
            _ => operand(instruction),
        };
        let name = instruction.opcode.name;
        if !self.pool.widens(instruction) {
            format!("{name} {operand}")
        } else if takes == Takes::Constant {
            format!("ldc_w {operand}")
        } else {
            format!("wide {name} {operand}")
        }
    }

    fn line_number_table(&mut self, method: &Method, source: &Source) {
        self.line(".linenumbertable");
        let mut previous = None;
        for (index, instruction) in method.code.iter().enumerate() {
            let line = (source.line_of(instruction.span.start()) + 1).min(u16::MAX.into());
            if previous != Some(line) {
                self.line(&format!("L{index} {line}"));
            }
            previous = Some(line);
        }
        self.line(".end linenumbertable");
    }

    /// Each named local is declared an int, for the whole of the method.
    fn variable_table(&mut self, method: &Method) {
        self.line(".localvariabletable");
        let end = method.code.len();
        for (slot, name) in &method.variables {
            let name = quoted(&name[..boundary(name, LONGEST_NAME)]);
            self.line(&format!("{slot} is {name} I from L0 to L{end}"));
        }
        self.line(".end localvariabletable");
    }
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
        Operand::Number(number) => format!("Int {number}"),
        _ => unreachable!("a compiled class has only members, strings and ints in its pool"),
    }
}

/// Krakatau's labels have to begin with `L`.
fn label(name: &str) -> String {
    if name.starts_with('L') { name.into() } else { format!("L{name}") }
}
