//! The lines that hold an instruction.

use super::Reader;
use super::operand::{self, Found};
use super::words::{Word, Words};
use crate::jvm::Instruction;
use crate::jvm::opcode::{Opcode, is_other_instruction};
use crate::source::cursor::is_name_char;
use crate::source::escape::cite;
use crate::source::{Problem, Result, limits};
use crate::spelling::closest;

const HOW_TO_COMMENT: &str = "a comment begins with `;`";

impl Reader {
    pub(super) fn instruction(&mut self, name: Word, words: &mut Words) -> Result<()> {
        let Some(opcode) = Opcode::named(name.text) else { return self.other_instruction(name) };
        let open = self.open_method(name.span)?;
        let operand = match operand::read(opcode, name, words)? {
            Found::Operand(operand) => operand,
            Found::Unsupported { span, what } => {
                open.note_unsupported(span, &what);
                return Ok(());
            }
        };
        let span = words.since(name);
        if let Some(extra) = words.next() {
            let message =
                format!("{} is one operand too many for `{}`", cite(extra.text), name.text);
            return Err(Problem::at(extra.span, message).hint(HOW_TO_COMMENT));
        }
        let instruction = Instruction { opcode, operand, span, begins_statement: false };
        // The comment of `iload 0 ; n` names the local.
        let comment = words.comment();
        if let Some(slot) = instruction.slot()
            && is_name(comment)
        {
            open.method.variables.entry(slot).or_insert_with(|| comment.into());
        }
        open.method.code.push(instruction);
        limits::METHOD_SIZE.check(open.method.code.len()).map_err(|problem| problem.or_at(span))
    }

    /// An instruction that the machine lacks, or a word that is none.
    fn other_instruction(&mut self, name: Word) -> Result<()> {
        if !is_other_instruction(name.text) {
            return Err(no_such_instruction(name));
        }
        self.is_in_switch = matches!(name.text, "lookupswitch" | "tableswitch");
        let open = self.open_method(name.span)?;
        open.calls_super |= matches!(name.text, "invokespecial" | "invokenonvirtual");
        open.note_unsupported(name.span, &format!("the instruction `{}`", name.text));
        Ok(())
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(is_name_char)
}

fn no_such_instruction(name: Word) -> Problem {
    let problem = Problem::at(name.span, format!("there is no instruction {}", cite(name.text)));
    match closest(name.text, Opcode::names()) {
        Some(similar) => problem.hint(format!("did you mean `{similar}`?")),
        None if name.text.starts_with(['/', '#']) => problem.hint(HOW_TO_COMMENT),
        None => problem.hint("a label needs a `:` after it"),
    }
}
