//! The lines that hold a label or an instruction.

use super::words::{Word, Words};
use super::{Dialect, Reader};
use crate::jvm::Instruction;
use crate::jvm::jasmin::names::{is_reserved, opcode_named};
use crate::jvm::opcode::{Opcode, Takes};
use crate::source::cursor::is_name_char;
use crate::source::escape::cite;
use crate::source::{Problem, Result, limits};
use crate::spelling::closest;

const HOW_TO_COMMENT: &str = "a comment begins with `;`";

impl<'a> Reader<'a> {
    pub(super) fn label(&mut self, name: Word) -> Result<()> {
        if !self.open_method(name.span)?.add_label(name) {
            let message = format!(
                "the label {} is defined twice, and every jump goes to the last",
                cite(name.text)
            );
            self.warn(name.span, message, "take each label from a counter, so that it is fresh");
        }
        // Jasmin takes a plain number, such as the offset that `javap` prints.
        let is_bad_number = name.text.starts_with(|c: char| c.is_ascii_digit())
            && name.text.parse::<u32>().is_err();
        if self.dialect == Dialect::Jasmin && (is_reserved(name.text) || is_bad_number) {
            let message = format!("Jasmin refuses {} as a label", cite(name.text));
            self.warn(
                name.span,
                message,
                "a label must not be a keyword or an instruction, or begin with a digit",
            );
        }
        Ok(())
    }

    pub(super) fn instruction(&mut self, name: Word<'a>, mut words: Words<'a>) -> Result<()> {
        let opcode = opcode_named(name.text).ok_or_else(|| no_such_instruction(name))?;
        let operand = self.operand(opcode, name, &mut words)?;
        let span = words.since(name);
        if let Some(extra) = words.next() {
            let message =
                format!("{} is one operand too many for `{}`", cite(extra.text), name.text);
            return Err(Problem::at(extra.span, message).hint(HOW_TO_COMMENT));
        }
        let instruction = Instruction { opcode, operand, span, begins_statement: false };
        if instruction.slot() == Some(u16::MAX - 1) && instruction.slots().count() > 1 {
            return Err(Problem::at(span, "the last local has no second slot above it"));
        }
        let method = &mut self.open_method(name.span)?.method;
        // The comment of `iload 0 ; n` names the local.
        if let Some(slot) = instruction.slot()
            && is_name(words.comment)
        {
            method.variables.entry(slot).or_insert_with(|| words.comment.into());
        }
        method.code.push(instruction);
        limits::METHOD_SIZE.check(method.code.len()).map_err(|problem| problem.or_at(span))
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(is_name_char)
}

fn no_such_instruction(name: Word) -> Problem {
    let problem = Problem::at(name.span, format!("there is no instruction {}", cite(name.text)));
    // Only the first few locals and numbers have instructions of their own.
    if let Some((stem, number)) = name.text.rsplit_once('_')
        && number.parse::<i32>().is_ok()
    {
        if Opcode::named(stem).is_some_and(|own| own.takes == Takes::Slot) {
            return problem.hint(format!("write `{stem} {number}`"));
        }
        if stem == "iconst" {
            return problem.hint(format!("write `ldc {number}`"));
        }
    }
    match closest(name.text, Opcode::all().map(|opcode| opcode.name)) {
        Some(similar) => problem.hint(format!("did you mean `{similar}`?")),
        None if name.text.starts_with(['/', '#']) => problem.hint(HOW_TO_COMMENT),
        None => problem.hint("a label needs a `:` after it"),
    }
}
