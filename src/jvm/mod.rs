//! The Java virtual machine: its instructions, their text, a verifier, a machine and a small
//! library. It knows no source language: a compiler hands it names, spans and statement marks.

pub(crate) mod characters;
mod class;
pub(crate) mod descriptor;
pub(crate) mod heap;
mod instruction;
pub(crate) mod jasmin;
pub(crate) mod krakatau;
pub(crate) mod layout;
pub(crate) mod library;
pub(crate) mod load;
pub(crate) mod machine;
pub(crate) mod number;
pub(crate) mod opcode;
pub(crate) mod program;
pub(crate) mod types;
pub(crate) mod verify;

#[cfg(test)]
pub(crate) mod oracle;
#[cfg(test)]
mod tests;

pub(crate) use class::{Class, Field, Handler, Kind, Label, Line, MAIN_DESCRIPTOR, Method, Scope};
pub(crate) use instruction::{CONSTRUCTOR, Instruction, Member, Operand, Recipe, Switch};
