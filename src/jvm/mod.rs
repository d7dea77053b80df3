//! The integer part of the Java virtual machine: its instructions, their text, a verifier and a
//! machine. It knows no source language: a compiler hands it names, spans and statement marks.

pub(crate) mod characters;
mod class;
pub(crate) mod jasmin;
pub(crate) mod krakatau;
pub(crate) mod layout;
pub(crate) mod library;
pub(crate) mod machine;
pub(crate) mod opcode;
pub(crate) mod types;
pub(crate) mod verify;

#[cfg(test)]
pub(crate) mod oracle;
#[cfg(test)]
mod tests;

pub(crate) use class::{Class, Instruction, Label, Line, MAIN_DESCRIPTOR, Member, Method, Operand};
