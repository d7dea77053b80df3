//! An instruction as a line of a pane.

use crate::jvm::{Instruction, Member, Method, Operand, jasmin};
use crate::present::kit::text::{Line, Role, styled};
use crate::source::boundary;

/// The name of a class is left out of a call if it has more bytes than this.
const LONGEST_CLASS: usize = 8;

/// A string is cut after this many bytes.
const LONGEST_TEXT: usize = 200;

pub(crate) fn instruction_line(method: &Method, instruction: &Instruction) -> Line {
    let (role, operand) = match &instruction.operand {
        // The class and the descriptor make a call too long for a pane; the explanation gives them.
        Operand::Method(member) if is_of_the_library(member) => {
            (Role::Name, format!("…/{}", member.name))
        }
        Operand::Field(member) if is_of_the_library(member) => {
            let (_, class) = member.class.rsplit_once('/').expect("the library is in a package");
            (Role::Name, format!("…/{class}/{}", member.name))
        }
        Operand::Method(member) if member.class.len() > LONGEST_CLASS => {
            (Role::Name, format!("…/{}{}", member.name, member.descriptor))
        }
        Operand::Method(_) | Operand::Field(_) => (Role::Name, jasmin::operand(instruction)),
        Operand::Text(text) => {
            (Role::Literal, jasmin::quoted(&text[..boundary(text, LONGEST_TEXT)]))
        }
        Operand::Label(_) | Operand::Switch(_) => (Role::Rule, jasmin::operand(instruction)),
        Operand::Class(_) | Operand::Array(..) => (Role::Name, jasmin::operand(instruction)),
        _ => (Role::Number, jasmin::operand(instruction)),
    };
    let mut line = styled![Keyword instruction.opcode.name, Plain " "].and(role, operand);
    if let Some(name) = method.variable_of(instruction) {
        line.push(Role::Comment, &format!(" ; {name}"));
    }
    line
}

/// Is its class in the package `java`, or one within that?
fn is_of_the_library(member: &Member) -> bool {
    matches!(member.class.split_once('/'), Some(("java", _)))
}
